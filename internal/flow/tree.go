package flow

import "math"

// node is a node of the basis tree, with the arc to its parent.
type node struct {
	parent   int32
	size     int32 // of the subtree
	up, down int64 // how much more the arc can carry to the parent, and from it
	way      way   // to the parent
	item     int32 // the item of the tour that leads down the arc
}

// pivot sends flow along the opening, which has so much room behind, and back through the tree, until some
// arc blocks. It replaces o and c with the way back along that arc, or changes nothing and reports that none blocks.
//
// Of the arcs that block, the last from the apex leaves. That keeps the tree strongly feasible (every node can send
// flow to the root), which rules out cycling (Cunningham 1976).
func (s *simplex) pivot(o *opening, c *candidate, behind int64) bool {
	w, ahead := &o.way, o.room
	rising, falling := s.cycle(c.to, c.from)
	riseAt, rise := s.lastBlockUp(rising)
	fallAt, fall := s.firstBlockDown(falling)
	amount := min(fall, ahead, rise)
	if amount > unlimited/2 {
		return false
	}
	s.pivots++
	length := len(falling) + len(rising)
	s.climbed += length
	s.recentCycles += length - s.recentCycles/cycleMemory
	s.work += int64(length) + pivotWork
	if amount > 0 {
		s.send(falling, -amount)
		s.send(rising, amount)
	}
	ahead, behind = ahead-amount, behind+amount
	price := s.reducedCost(*c)
	s.state[w.arc()] = settled
	switch {
	case rise == amount:
		link := node{parent: c.from, up: behind, down: ahead, way: *w ^ 1}
		*w, *c = reverse(s.wayUp(rising[riseAt]))
		o.room = s.nodes[rising[riseAt]].down
		s.rehang(rising, riseAt, falling, link, -price)
	case ahead == 0:
		*w, *c = reverse(*w, *c)
		o.room = behind
	default:
		link := node{parent: c.to, up: ahead, down: behind, way: *w}
		*w, *c = s.wayUp(falling[fallAt])
		o.room = s.nodes[falling[fallAt]].up
		s.rehang(falling, fallAt, rising, link, price)
	}
	switch {
	case *w < 0:
		*c = candidate{} // an artificial arc never returns
	case w.backward():
		s.state[w.arc()] = atUpper
	default:
		s.state[w.arc()] = atLower
	}
	return true
}

func (s *simplex) wayUp(v int32) (way, candidate) {
	link := &s.nodes[v]
	return link.way, candidate{v, link.parent, s.tour.potential(v) - s.tour.potential(link.parent)}
}

// cycle returns the paths from two nodes to just below their lowest common ancestor, the apex.
func (s *simplex) cycle(u, v int32) (fromU, fromV []int32) {
	nodes := s.nodes
	fromU, fromV = s.paths[0][:0], s.paths[1][:0]
	for u != v {
		if a, b := &nodes[u], &nodes[v]; a.size < b.size {
			fromU, u = append(fromU, u), a.parent
		} else {
			fromV, v = append(fromV, v), b.parent
		}
	}
	return fromU, fromV
}

// lastBlockUp finds the highest of a path's arcs with the least room upward.
func (s *simplex) lastBlockUp(path []int32) (at int, room int64) {
	nodes, room := s.nodes, int64(math.MaxInt64)
	for i, v := range path {
		if up := nodes[v].up; up <= room {
			at, room = i, up
		}
	}
	return at, room
}

// firstBlockDown finds the lowest of a path's arcs with the least room downward.
func (s *simplex) firstBlockDown(path []int32) (at int, room int64) {
	nodes, room := s.nodes, int64(math.MaxInt64)
	for i, v := range path {
		if down := nodes[v].down; down < room {
			at, room = i, down
		}
	}
	return at, room
}

// send moves flow up a path of the tree.
func (s *simplex) send(path []int32, amount int64) {
	nodes := s.nodes
	for _, v := range path {
		nodes[v].up -= amount
		nodes[v].down += amount
	}
}

// rehang cuts the arc above path[cut], and hangs that subtree by path[0] from a new arc. path and other lead from
// the new arc's two ends to just below their apex.
func (s *simplex) rehang(path []int32, cut int, other []int32, link node, shift int64) {
	nodes := s.nodes
	top := nodes[path[cut]]
	s.working.moved = path[cut]
	s.work += int64(s.tour.move(top.item, path[0], link.parent, shift, int(top.size) <= len(nodes)/2))
	for _, v := range path[cut+1:] {
		nodes[v].size -= top.size
	}
	for _, v := range other {
		nodes[v].size += top.size
	}
	link.size, link.item = top.size, top.item
	for _, v := range path[:cut+1] {
		old := nodes[v]
		nodes[v] = link
		link = node{
			parent: v, size: top.size - old.size, up: old.down, down: old.up, way: old.way ^ 1, item: old.item ^ 1,
		}
	}
}

func (s *simplex) reducedCost(c candidate) int64 {
	return c.cost - s.tour.potential(c.from) + s.tour.potential(c.to)
}
