package order

// matchWindow is how many consecutive vertices are shuffled together for matching. A shuffle of all would match
// no better, and miss the cache at every vertex.
const matchWindow = 512

// level is a weighted graph in a hierarchy of ever coarser ones.
type level struct {
	graph
	weight []int32 // of each vertex
	bond   []int32 // the weight of each edge end
	coarse []int32 // each vertex's number on the next level
	side   []uint8
}

func (l *level) bonds(v int32) []int32 { return l.bond[l.ptr[v]:l.ptr[v+1]] }

// match pairs each vertex with the free neighbour that it is bound to most heavily, or else with itself.
// No pair weighs more than limit.
func (b *bisector) match(l *level, limit int32) {
	n := l.size()
	mate := filled(b.mate, n, none)
	single := 0
	var visits [matchWindow]int32
	for start := 0; start < n; start += matchWindow {
		count := min(matchWindow, n-start)
		for k := range count {
			other := b.random.below(k + 1)
			visits[k] = visits[other]
			visits[other] = int32(start + k)
		}
		for _, v := range visits[:count] {
			if mate[v] != none {
				continue
			}
			best, heaviest, room, bonds := v, int32(0), limit-l.weight[v], l.bonds(v)
			for k, u := range l.neighbours(v) {
				if bonds[k] > heaviest && mate[u] == none && l.weight[u] <= room {
					best, heaviest = u, bonds[k]
				}
			}
			mate[v], mate[best] = best, v
			if best == v {
				single++
			}
		}
	}
	b.mate = mate
	if single > n/3 {
		b.matchSiblings(l, limit)
	}
}

// matchSiblings pairs single vertices that share a neighbour. Without it, graphs with hubs would hardly shrink.
func (b *bisector) matchSiblings(l *level, limit int32) {
	for hub := range int32(l.size()) {
		waiting := int32(none)
		for _, v := range l.neighbours(hub) {
			switch {
			case b.mate[v] != v || 2*l.weight[v] > limit:
			case waiting == none:
				waiting = v
			default:
				b.mate[v], b.mate[waiting], waiting = waiting, v, none
			}
		}
	}
}

// contract sets next to the graph whose vertices are the matched pairs of l.
func (b *bisector) contract(next, l *level) {
	coarse, n := resized(l.coarse, l.size()), int32(0)
	for v, u := range b.mate {
		if int(u) >= v {
			coarse[v], coarse[u] = n, n
			n++
		}
	}
	l.coarse = coarse
	next.ptr, next.weight = resized(next.ptr, int(n)+1), resized(next.weight, int(n))
	adj, bond := resized(next.adj, len(l.adj)), resized(next.bond, len(l.adj))
	place := filled(b.place, int(n), none) // where a neighbour was last listed
	var end int32
	for first, second := range b.mate {
		if int(second) < first {
			continue
		}
		c, start := coarse[first], end
		next.weight[c] = 0
		for v := int32(first); ; v = second {
			next.weight[c] += l.weight[v]
			bonds := l.bonds(v)
			for k, u := range l.neighbours(v) {
				u = coarse[u]
				if place[u] >= start {
					bond[place[u]] += bonds[k]
				} else if u != c {
					place[u], adj[end], bond[end] = end, u, bonds[k]
					end++
				}
			}
			if v == second {
				break
			}
		}
		next.ptr[c+1] = end
	}
	next.adj, next.bond, b.place = adj[:end], bond[:end], place
}

// random is a small generator whose numbers, and so the orders, are the same in every release of Go.
type random uint64

func (r *random) below(n int) int {
	*r = *r*6364136223846793005 + 1442695040888963407 // Knuth's MMIX constants
	return int(uint64(*r) >> 32 * uint64(n) >> 32)
}
