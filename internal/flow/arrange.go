package flow

import "github.com/dikin-go/dikin/internal/vec"

// The tree is arranged again once its cycles add up to climbsPerArrangement times the nodes and slots to renumber.
// Between rounds there are no slots, and climbsPerRound applies.
const climbsPerArrangement, climbsPerRound = 8, 2

// arrangement numbers the nodes of the tree in preorder, with each node's largest child first. A path to the root is
// then a few runs of consecutive numbers, and so is what a pivot touches in the tour. In the network's own numbering,
// nearly every step round a cycle would miss the cache. The root keeps the last number.
type arrangement struct {
	position []int32 // in the tree, of each node of the network
	renamed  []int32 // the new number for each old one
	slots    []slot
	spare    []node
}

// slot tells where a node's children go.
type slot struct {
	largest int32 // the size of the largest child, until that has its number
	next    int32 // the number for the next of the others
}

func (a arrangement) renewed(nodes int) arrangement {
	a = arrangement{
		position: vec.Resize(a.position, nodes), renamed: vec.Resize(a.renamed, nodes),
		slots: vec.Resize(a.slots, nodes), spare: vec.Resize(a.spare, nodes),
	}
	for v := range a.position {
		a.position[v] = int32(v)
	}
	return a
}

// keepArranged restores the order of the tree and the working set, once pivots have worn it enough.
func (s *simplex) keepArranged() {
	if s.climbed > climbsPerArrangement*(len(s.nodes)+len(s.working.ways)) {
		s.arrange()
		if s.working.sorted {
			s.working.sort(len(s.nodes))
		}
	}
}

// arrange renumbers the tree, and lays out its tour afresh.
func (s *simplex) arrange() {
	s.numberInPreorder()
	renamed, potential := s.renamed, s.working.potential
	for v, link := range s.nodes {
		at := renamed[v]
		link.parent, link.item = renamed[link.parent], s.tour.itemAbove(at)
		s.spare[at], potential[at] = link, s.tour.potential(int32(v))
	}
	s.nodes, s.spare = s.spare, s.nodes
	for v, old := range s.position {
		s.position[v] = renamed[old]
	}
	for slot, c := range s.working.candidates {
		s.working.candidates[slot] = candidate{renamed[c.from], renamed[c.to], c.cost}
	}
	s.tour.follow(s.nodes, potential)
	s.climbed = 0
}

func (s *simplex) numberInPreorder() {
	nodes, renamed, slots, root := s.nodes, s.renamed, s.slots, s.root()
	clear(slots)
	for v := range root {
		link := &nodes[v]
		renamed[v], slots[link.parent].largest = none, max(slots[link.parent].largest, link.size)
	}
	renamed[root], slots[root] = root, slot{}
	for v := range root {
		path := s.paths[0][:0]
		for u := v; renamed[u] == none; u = nodes[u].parent {
			path = append(path, u)
		}
		for i := len(path) - 1; i >= 0; i-- {
			u := path[i]
			link := &nodes[u]
			if above := &slots[link.parent]; link.size == above.largest {
				renamed[u], above.largest = renamed[link.parent]+1, 0
			} else {
				renamed[u] = above.next
				above.next += link.size
			}
			slots[u].next = renamed[u] + 1 + slots[u].largest
		}
	}
}

// candidate returns a way with its ends numbered as in the tree.
func (s *simplex) candidate(w way) candidate {
	c := s.net.candidate(w)
	return candidate{s.position[c.from], s.position[c.to], c.cost}
}
