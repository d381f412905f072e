package order

import "context"

const (
	// maxSideShare bounds the heavier side's share of the weight, and so the depth of the dissection.
	maxSideShare = 0.8
	// Later passes than these gain little.
	maxPasses = 5
	// A pass gives up after patience fruitless moves for each vertex of the separator, or maxPatience in all.
	patience    = 3
	maxPatience = 400
)

// split is the weight of each side.
type split [3]int32

// cost weighs the separator against each side, so that a smaller separator is worth some imbalance.
// The halves keep it finite when a side is empty.
func (s split) cost() float64 {
	l, r := float64(s[left])+0.5, float64(s[right])+0.5
	return float64(s[separator]) * (l + r) / (l * r)
}

// refiner improves a separator by passes in the manner of Fiduccia and Mattheyses. A move takes a vertex from the
// separator to one side, and pulls its neighbours on the other side into the separator. All moves of a pass go to the
// same side, which lets the separator sweep across a bulge.
type refiner struct {
	split    split
	boundary []int32 // the separator's vertices
	gains    gainQueue
	changes  []int32 // a vertex that left the separator, or the complement of one that joined it
}

func (r *refiner) refine(ctx context.Context, l *level) {
	r.split, r.boundary = split{}, r.boundary[:0]
	for v, s := range l.side {
		r.split[s] += l.weight[v]
		if s == separator {
			r.boundary = append(r.boundary, int32(v))
		}
	}
	r.gains.reset(l.size())
	to := uint8(left)
	if r.split[right] < r.split[left] {
		to = right
	}
	for pass, failures := 0, 0; pass < maxPasses && failures < 2 && ctx.Err() == nil; pass++ {
		failures++
		if r.sweep(l, to) {
			failures = 0
		}
		to ^= 1
	}
}

// sweep makes one pass towards a side, keeps the best separator that it meets, and reports whether that is new.
func (r *refiner) sweep(l *level, to uint8) bool {
	for _, v := range r.boundary {
		r.gains.push(v, l.gain(v, to^1))
	}
	r.changes = r.changes[:0]
	limit := int32(maxSideShare * float64(r.split[left]+r.split[right]+r.split[separator]))
	best, lowest, kept := r.split, r.split.cost(), 0
	for idle := 0; idle < min(patience*len(r.boundary), maxPatience) && !r.gains.empty(); idle++ {
		v := r.gains.pop()
		if r.split[to]+l.weight[v] > limit {
			break
		}
		r.move(l, v, to)
		if cost := r.split.cost(); cost < lowest {
			best, lowest, kept, idle = r.split, cost, len(r.changes), -1
		}
	}
	r.gains.clear()
	r.split = best
	r.keep(l, kept, to^1)
	return kept > 0
}

// gain is the weight that the separator loses if v leaves it, and v's neighbours on the given side join.
func (l *level) gain(v int32, from uint8) int32 {
	gain := l.weight[v]
	for _, u := range l.neighbours(v) {
		if l.side[u] == from {
			gain -= l.weight[u]
		}
	}
	return gain
}

func (r *refiner) move(l *level, v int32, to uint8) {
	side, from := l.side, to^1
	side[v] = to
	r.split[to] += l.weight[v]
	r.split[separator] -= l.weight[v]
	r.changes = append(r.changes, v)
	for _, u := range l.neighbours(v) {
		if side[u] != from {
			continue
		}
		weight := l.weight[u]
		gain := weight
		for _, w := range l.neighbours(u) {
			switch side[w] {
			case from:
				gain -= l.weight[w]
			case separator:
				r.gains.raise(w, weight)
			}
		}
		side[u] = separator
		r.split[from] -= weight
		r.split[separator] += weight
		r.changes = append(r.changes, ^u)
		r.gains.push(u, gain)
	}
}

// keep undoes all but the first count changes, and brings the boundary up to date.
func (r *refiner) keep(l *level, count int, from uint8) {
	for k := len(r.changes) - 1; k >= count; k-- {
		if v := r.changes[k]; v >= 0 {
			l.side[v] = separator
		} else {
			l.side[^v] = from
		}
	}
	for _, v := range r.changes[:count] {
		if v < 0 {
			r.boundary = append(r.boundary, ^v)
		}
	}
	kept := r.boundary[:0]
	for _, v := range r.boundary {
		if l.side[v] == separator {
			kept = append(kept, v)
		}
	}
	r.boundary = kept
}
