package flow

import (
	"context"
	"math"
	"slices"
)

// NegativeCycle finds a simple cycle along which flow can grow for ever, and whose cost is negative beyond rounding.
// The result is +1 on the arcs that the cycle follows forward, -1 on those that it follows backward and 0 elsewhere,
// or nil if there is no such cycle.
//
// The method is Bellman and Ford's, with Tarjan's subtree disassembly.
func NegativeCycle(ctx context.Context, n *Network) ([]float64, error) {
	for a, cost := range n.Cost {
		if cost < 0 && math.IsInf(n.Upper[a], 1) || cost > 0 && math.IsInf(n.Lower[a], -1) {
			return newPathTree(n).findCycle(ctx)
		}
	}
	return nil, nil
}

// step is a direction in which an arc can carry any amount.
type step struct {
	from, to int32
	arc      int32
	sign     int32
	cost     float64 // raised by the allowance for rounding
}

// pathTree is a tree of shortest paths from an extra root that reaches every node at no cost.
type pathTree struct {
	arcs       int
	first      []int32 // the steps out of v are steps[first[v]:first[v+1]]
	steps      []step
	distance   []float64
	via        []int32 // the step into each node
	depth      []int32 // none for a node that is out of the tree
	next, prev []int32 // the tree in preorder, as a ring
}

func eachStep(n *Network, visit func(step)) {
	for a, cost := range n.Cost {
		tail, head := n.ends(a)
		margin := float64(rounding * math.Abs(cost))
		if math.IsInf(n.Upper[a], 1) {
			visit(step{tail, head, int32(a), 1, margin + cost})
		}
		if math.IsInf(n.Lower[a], -1) {
			visit(step{head, tail, int32(a), -1, margin - cost})
		}
	}
}

func newPathTree(n *Network) *pathTree {
	root := len(n.Supply) + 1
	t := &pathTree{
		arcs: len(n.Cost), first: make([]int32, root+1), distance: make([]float64, root),
		via: slices.Repeat([]int32{none}, root), depth: slices.Repeat([]int32{1}, root+1),
		next: make([]int32, root+1), prev: make([]int32, root+1),
	}
	eachStep(n, func(s step) { t.first[s.from]++ })
	t.steps = make([]step, accumulate(t.first))
	eachStep(n, func(s step) {
		t.first[s.from]--
		t.steps[t.first[s.from]] = s
	})
	t.depth[root] = 0
	for v := range t.next {
		t.link(int32(v), int32((v+1)%len(t.next)))
	}
	return t
}

func (t *pathTree) link(u, v int32) { t.next[u], t.prev[v] = v, u }

func (t *pathTree) findCycle(ctx context.Context) ([]float64, error) {
	nodes := len(t.distance)
	queue, queued := make([]int32, nodes), make([]bool, nodes)
	for v := range queue {
		queue[v], queued[v] = int32(v), true
	}
	for front, back, work := 0, nodes, workPerCheck; front < back; front++ {
		work++
		if work > workPerCheck {
			work = 0
			if ctx.Err() != nil {
				return nil, ctx.Err()
			}
		}
		u := queue[front%nodes]
		queued[u] = false
		if t.depth[u] == none {
			continue
		}
		work += int(t.first[u+1] - t.first[u])
		for i := t.first[u]; i < t.first[u+1]; i++ {
			s := t.steps[i]
			// A node out of the tree is owed a shorter path, but rounding may hide the gain.
			if d := t.distance[u] + s.cost; d > t.distance[s.to] || d == t.distance[s.to] && t.depth[s.to] != none {
				continue
			}
			if t.isAncestor(s.to, u) {
				if cycle := t.cycleClosedBy(s); cycle != nil {
					return cycle, nil
				}
				continue
			}
			t.attach(i)
			if !queued[s.to] {
				queue[back%nodes], queued[s.to] = s.to, true
				back++
			}
		}
	}
	return nil, nil
}

// isAncestor reports whether u is v or lies below it. Taking v's subtree apart afterwards pays for the search.
func (t *pathTree) isAncestor(v, u int32) bool {
	if t.depth[v] == none || t.depth[u] <= t.depth[v] {
		return u == v
	}
	for w := t.next[v]; t.depth[w] > t.depth[v]; w = t.next[w] {
		if w == u {
			return true
		}
	}
	return false
}

// attach makes step i the way into its end, and takes that node's descendants out of the tree.
func (t *pathTree) attach(i int32) {
	s := t.steps[i]
	if t.depth[s.to] != none {
		w := t.next[s.to]
		for ; t.depth[w] > t.depth[s.to]; w = t.next[w] {
			t.depth[w] = none
		}
		t.link(t.prev[s.to], w)
	}
	t.distance[s.to], t.via[s.to], t.depth[s.to] = t.distance[s.from]+s.cost, i, t.depth[s.from]+1
	t.link(s.to, t.next[s.from])
	t.link(s.from, s.to)
}

// cycleClosedBy returns the cycle of a step to an ancestor, or nil if only rounding in the distances made it negative.
func (t *pathTree) cycleClosedBy(last step) []float64 {
	cost := last.cost
	for v := last.from; v != last.to; v = t.steps[t.via[v]].from {
		cost += t.steps[t.via[v]].cost
	}
	if cost >= 0 {
		return nil
	}
	cycle := make([]float64, t.arcs)
	for s := last; ; s = t.steps[t.via[s.from]] {
		cycle[s.arc] = float64(s.sign)
		if s.from == last.to {
			return cycle
		}
	}
}
