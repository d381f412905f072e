package order

import (
	"context"
	"math"

	"github.com/dikin-go/dikin/sparse"
)

// pollInterval is about how many list entries are scanned between two looks at the context.
const pollInterval = 1 << 16

// MinimumDegree returns the approximate minimum degree order of Amestoy, Davis and Duff (1996), with the degrees
// weighed by the fill that they stand for. Dense rows come after all their neighbours.
func MinimumDegree(ctx context.Context, a *sparse.CSR) ([]int32, error) {
	g, err := graphOf(a)
	if err != nil {
		return nil, err
	}
	return g.withDenseAside(func(perm []int32, g *graph) error { return new(quotient).order(ctx, perm, g) })
}

// order sets perm to an order of the first len(perm) vertices of g. Any others form a halo: they count in degrees
// but are never eliminated (Pellegrini, Roman and Amestoy 2000).
func (q *quotient) order(ctx context.Context, perm []int32, g *graph) error {
	q.load(g, len(perm))
	_, err := q.eliminateUpTo(ctx, perm, math.MaxInt32)
	return err
}

// eliminateUpTo fills perm until every score is above the limit, and returns how far it got.
func (q *quotient) eliminateUpTo(ctx context.Context, perm []int32, limit int32) (done int, err error) {
	for done < len(perm) {
		if q.scanned >= pollInterval {
			if err := ctx.Err(); err != nil {
				return done, err
			}
			q.scanned = 0
		}
		pivot := q.popMinimum()
		if q.lowest > limit {
			break
		}
		q.eliminate(pivot)
		done = len(appendRing(perm[:done], q.ring, pivot))
	}
	return done, nil
}

// eliminate turns the pivot into an element and updates the variables next to it.
func (q *quotient) eliminate(pivot int32) {
	p := &q.nodes[pivot]
	q.remaining -= p.weight
	q.formElement(pivot)
	members := q.list(p)
	q.measureElements(members)
	for _, v := range members {
		q.updateVariable(v, pivot)
	}
	q.largest = max(q.largest, p.degree)
	q.advanceStamp(q.largest + 1)
	q.mergeTwins(members)
	q.requeue(p)
}

// formElement lists the pivot's neighbours, direct or through elements, and absorbs those elements.
// The neighbours leave the queue, and their weights are negated to mark them.
func (q *quotient) formElement(pivot int32) {
	p := &q.nodes[pivot]
	p.weight, p.degree = 0, 0
	if p.elements == 0 {
		p.length = q.collect(p, p.start, q.list(p)) - p.start
		return
	}
	q.reserve(p)
	list, end := q.list(p), q.used
	for _, e := range list[:p.elements] {
		element := &q.nodes[e]
		end = q.collect(p, end, q.list(element))
		element.absorb()
	}
	end = q.collect(p, end, list[p.elements:])
	p.start, p.length, q.used = q.used, end-q.used, end
}

// collect writes the unmarked variables of a list from q.lists[end] on, and returns the new end.
func (q *quotient) collect(p *node, end int32, list []int32) int32 {
	nodes, lists := q.nodes, q.lists
	for _, v := range list {
		if x := &nodes[v]; x.weight > 0 {
			p.degree += x.weight
			x.weight = -x.weight
			lists[end] = v
			end++
			if v < q.free {
				q.dequeue(x)
			}
		}
	}
	return end
}

// measureElements sets mark - stamp, for each element that meets the new one, to its weight outside the new one.
func (q *quotient) measureElements(members []int32) {
	nodes, stamp := q.nodes, q.stamp
	for _, v := range members {
		x := &nodes[v]
		weight := x.weight
		q.scanned += int(x.length)
		for _, e := range q.lists[x.start : x.start+x.elements] {
			element := &nodes[e]
			mark := element.mark
			if mark < stamp {
				mark = element.degree + stamp
			}
			if element.mark != absorbed {
				element.mark = mark + weight
			}
		}
	}
}

// updateVariable prunes v's list, bounds its degree outside the new element, and files it under its list's hash.
func (q *quotient) updateVariable(v, pivot int32) {
	nodes, stamp := q.nodes, q.stamp
	x := &nodes[v]
	list := q.list(x)
	var degree int64
	var hash uint32
	kept := 0
	for _, e := range list[:x.elements] {
		element := &nodes[e]
		if outside := element.mark - stamp; outside > 0 {
			degree += int64(outside)
			hash += uint32(e)
			list[kept] = e
			kept++
		} else {
			element.absorb() // it lies within the new element
		}
	}
	elements := kept
	for _, u := range list[x.elements:] {
		if weight := nodes[u].weight; weight > 0 {
			degree += int64(weight)
			hash += uint32(u)
			list[kept] = u
			kept++
		}
	}
	if kept == 0 && v < q.free { // eliminating v with the pivot adds no fill
		nodes[pivot].degree += x.weight
		q.remaining += x.weight
		q.merge(pivot, v)
		return
	}
	// There is room for the pivot, since the list has lost either it or an element that it absorbed.
	list[kept] = list[elements]
	list[elements] = list[0]
	list[0] = pivot
	x.elements, x.length = int32(elements+1), int32(kept+1)
	x.degree = int32(min(int64(x.degree), degree))
	if v < q.free {
		x.prev = int32(hash & uint32(len(q.buckets)-1))
		x.next, q.buckets[x.prev] = q.buckets[x.prev], v
	}
}

// mergeTwins merges the variables that have equal lists into supervariables.
func (q *quotient) mergeTwins(members []int32) {
	nodes := q.nodes
	for _, v := range members {
		if v >= q.free || nodes[v].weight == 0 {
			continue
		}
		bucket := &q.buckets[nodes[v].prev]
		for u := *bucket; u != none && nodes[u].next != none; u = nodes[u].next {
			q.mergeTwinsOf(u)
		}
		*bucket = none
	}
}

// mergeTwinsOf compares v with the variables after it in its bucket.
func (q *quotient) mergeTwinsOf(v int32) {
	nodes := q.nodes
	x := &nodes[v]
	marked := false
	for link := &x.next; *link != none; {
		y := &nodes[*link]
		if y.length == x.length && y.elements == x.elements {
			if !marked {
				for _, u := range q.list(x)[1:] {
					nodes[u].mark = q.stamp
				}
				marked = true
			}
			if q.allMarked(q.list(y)[1:]) {
				x.weight += y.weight
				q.merge(v, *link)
				*link = y.next
				continue
			}
		}
		link = &y.next
	}
	q.advanceStamp(1)
}

func (q *quotient) allMarked(list []int32) bool {
	for _, u := range list {
		if q.nodes[u].mark != q.stamp {
			return false
		}
	}
	return true
}

// score is the degree that would make as much fill, given that the variable's neighbours in the latest element are a
// clique already. A supervariable's fill is shared by its vertices (Rothberg and Eisenstat 1998).
func score(degree, clique, weight int32) int32 {
	fill := float64(int64(degree)*int64(degree-1) - int64(clique)*int64(clique-1))
	if weight > 1 {
		fill /= math.Sqrt(float64(weight))
	}
	return min(degree, int32(math.Sqrt(max(fill, 0)))+1)
}

// requeue completes the degrees of the new element's variables, and drops the merged ones from it.
func (q *quotient) requeue(p *node) {
	list := q.list(p)
	kept := 0
	for _, v := range list {
		x := &q.nodes[v]
		if x.weight == 0 {
			continue
		}
		x.weight = -x.weight
		x.degree = min(x.degree, q.remaining-p.degree) + p.degree - x.weight
		if v < q.free {
			q.enqueue(v, score(x.degree, p.degree-x.weight, x.weight))
		}
		list[kept] = v
		kept++
	}
	if p.start+p.length == q.used {
		q.used = p.start + int32(kept)
	}
	p.length = int32(kept)
}
