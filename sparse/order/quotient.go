package order

import (
	"math"
	"math/bits"
)

// The marks of nodes that no stamp has touched, and of elements that another has absorbed.
const (
	absorbed = 0
	unmarked = 1
)

// node is a variable or, once eliminated, an element: the clique of its former neighbours.
type node struct {
	start, length int32 // its list; an element lists variables
	elements      int32 // a variable lists this many elements, then variables
	weight        int32 // how many vertices a variable stands for; 0 for elements and merged variables
	degree        int32 // a bound on a variable's external degree, or the weight of an element's variables
	mark          int32
	next, prev    int32 // links in the queue; during an update, the link in a hash bucket and that bucket
}

func (x *node) absorb() { x.mark, x.length = absorbed, 0 }

// quotient is the graph of a partly eliminated matrix. It never needs more room than the original graph.
// The zero value is ready for use, and keeps its storage from one graph to the next.
type quotient struct {
	nodes   []node
	lists   []int32
	used    int32   // lists[used:] is spare
	ring    []int32 // joins the vertices that are eliminated together in a cycle
	queue   []int32 // the first variable of each degree
	lowest  int32   // no variable has a lower degree
	buckets []int32

	free      int32 // vertices from here on are the halo
	remaining int32 // the weight of all variables
	largest   int32 // the greatest weight that an element has had
	stamp     int32 // above every mark of earlier steps
	scanned   int
}

func (q *quotient) list(x *node) []int32 { return q.lists[x.start : x.start+x.length] }

func (q *quotient) load(g *graph, free int) {
	n := g.size()
	q.nodes, q.ring = resized(q.nodes, n), resized(q.ring, n)
	q.lists = resized(q.lists, len(g.adj)+len(g.adj)/3+n) // the spare third makes compaction rare
	q.used = int32(copy(q.lists, g.adj))
	q.queue = filled(q.queue, n+1, none)
	q.buckets = filled(q.buckets, 1<<bits.Len(uint(n/2)), none)
	q.free, q.remaining = int32(free), int32(n)
	q.lowest, q.largest, q.stamp, q.scanned = 0, 0, unmarked+1, pollInterval
	for v := range int32(n) {
		q.nodes[v] = node{start: g.ptr[v], length: g.degree(v), weight: 1, degree: g.degree(v), mark: unmarked}
		q.ring[v] = v
		if v < q.free {
			q.enqueue(v, g.degree(v))
		}
	}
}

// enqueue puts v first among those with its score. The first has the score's complement in place of a link.
func (q *quotient) enqueue(v, score int32) {
	x := &q.nodes[v]
	x.next, x.prev = q.queue[score], ^score
	if x.next != none {
		q.nodes[x.next].prev = v
	}
	q.queue[score] = v
	q.lowest = min(q.lowest, score)
}

func (q *quotient) dequeue(x *node) {
	if x.next != none {
		q.nodes[x.next].prev = x.prev
	}
	if x.prev >= 0 {
		q.nodes[x.prev].next = x.next
	} else {
		q.queue[^x.prev] = x.next
	}
}

func (q *quotient) popMinimum() int32 {
	for q.queue[q.lowest] == none {
		q.lowest++
	}
	v := q.queue[q.lowest]
	q.dequeue(&q.nodes[v])
	return v
}

// merge removes the variable v, whose vertices will be eliminated with those of into.
func (q *quotient) merge(into, v int32) {
	q.nodes[v].weight, q.nodes[v].length = 0, 0
	q.ring[into], q.ring[v] = q.ring[v], q.ring[into]
}

// advanceStamp raises the stamp, and starts again from the bottom before a mark could overflow.
func (q *quotient) advanceStamp(by int32) {
	if int64(q.stamp)+int64(by)+int64(len(q.nodes)) < math.MaxInt32 {
		q.stamp += by
		return
	}
	for v := range q.nodes {
		q.nodes[v].mark = min(q.nodes[v].mark, unmarked)
	}
	q.stamp = unmarked + 1
}

// reserve makes room for the element that p is to become.
func (q *quotient) reserve(p *node) {
	need := int64(p.length)
	for _, e := range q.list(p)[:p.elements] {
		need += int64(q.nodes[e].length)
	}
	if int(q.used)+int(min(need, int64(q.remaining))) > len(q.lists) {
		q.compact()
	}
}

// compact closes the gaps between lists. To find each list's owner, it swaps the first entry for a negative tag.
func (q *quotient) compact() {
	for v := range q.nodes {
		if x := &q.nodes[v]; x.length > 0 {
			x.start, q.lists[x.start] = q.lists[x.start], ^int32(v)
		} else {
			x.start = 0
		}
	}
	var to int32
	for from := int32(0); from < q.used; {
		if q.lists[from] >= 0 {
			from++
			continue
		}
		x := &q.nodes[^q.lists[from]]
		q.lists[from], x.start = x.start, to
		copy(q.lists[to:], q.lists[from:from+x.length])
		from, to = from+x.length, to+x.length
	}
	for k := to; k < q.used; k++ {
		q.lists[k] = 0
	}
	q.used = to
}
