package flow

import "github.com/dikin-go/dikin/internal/vec"

// tour holds the potentials of a spanning tree, so that those of a subtree can be shifted, and the subtree hung
// elsewhere, in about √n steps where a threaded tree takes n.
//
// It is an Euler tour, with an item for each node and one for each direction of each tree arc. Items up to the root
// are nodes, and the two items of an arc differ in their last bit. A subtree is the stretch between its arc's items.
// The tour is a ring of pieces, each a range of one array with an offset for the potentials in it. Moves split
// pieces, and when walking the ring has cost as much as laying the array out afresh, that is done.
type tour struct {
	place        []place // of each item
	offset       []int64 // of each piece
	pieces       []piece
	items, spare []int32
	root         int32
	walked       int // pieces passed since the last layout
}

type place struct {
	base         int64 // a node's potential, less its piece's offset
	index, piece int32
}

type piece struct{ lo, hi, prev, next int32 }

const (
	// pieceBits sets the length of fresh pieces. Long ones are slow to split, and short ones slow to walk.
	pieceBits = 8
	// layoutCost is the number of pieces that can be walked in the time that laying out one item takes.
	layoutCost = 2
	// minPieceLength, on average, keeps the offsets few enough to stay in cache.
	minPieceLength = 4
)

// reset takes the nodes' potentials, of which the last is the root's. The tour has no order until it follows a tree.
func (t *tour) reset(potential []int64) {
	items := 3*len(potential) - 2
	*t = tour{
		root: int32(len(potential) - 1), offset: append(t.offset[:0], 0), pieces: t.pieces[:0],
		items: vec.Resize(t.items, items), spare: vec.Resize(t.spare, items), place: zeroed(t.place, items+1),
	}
	for v, p := range potential {
		t.place[v].base = p
	}
}

// itemAbove is the item that leads down to a node, when the tour has just followed the tree.
func (t *tour) itemAbove(v int32) int32 { return (t.root+2)&^1 + 2*v }

// follow lays out the tour of a tree whose nodes are numbered in preorder, but for the root.
func (t *tour) follow(nodes []node, potential []int64) {
	items, starts := t.items, t.spare
	items[0], t.place[t.root].base = t.root, potential[t.root]
	for v := range t.root {
		link, start := &nodes[v], 1+3*v
		if link.parent != t.root {
			start = starts[link.parent] + 3*(v-link.parent) - 1
		}
		items[start], items[start+1], items[start+3*link.size-1] = link.item, v, link.item^1
		starts[v], t.place[v].base = start, potential[v]
	}
	t.chop()
}

// potential is right up to a constant that is common to all nodes. It may wrap round, but differences are exact.
func (t *tour) potential(v int32) int64 { return t.place[v].base + t.offset[t.place[v].piece] }

// chop cuts the array into equal pieces.
func (t *tour) chop() {
	count := int32((len(t.items)-1)>>pieceBits + 1)
	t.pieces, t.offset, t.walked = t.pieces[:0], t.offset[:0], 0
	for p := range count {
		hi := min((p+1)<<pieceBits, int32(len(t.items)))
		t.pieces = append(t.pieces, piece{p << pieceBits, hi, (p + count - 1) % count, (p + 1) % count})
		t.offset = append(t.offset, 0)
	}
	places := t.place
	for i, item := range t.items {
		places[item].index, places[item].piece = int32(i), int32(i>>pieceBits)
	}
}

// layOut puts the array in the tour's order from the root, and leaves the potentials in base, with the root's zero.
func (t *tour) layOut() {
	origin := t.potential(t.root)
	for v := range t.root + 1 {
		t.place[v].base = t.potential(v) - origin
	}
	ordered := t.spare[:0]
	for p := t.startAt(t.root); len(ordered) < len(t.items); p = t.pieces[p].next {
		ordered = append(ordered, t.items[t.pieces[p].lo:t.pieces[p].hi]...)
	}
	t.items, t.spare = ordered, t.items
	t.chop()
}

func (t *tour) link(p, q int32) { t.pieces[p].next, t.pieces[q].prev = q, p }

// split cuts piece p before the given index, unless that is one of its ends. The shorter part gets the new number.
func (t *tour) split(p, index int32) {
	old, q := t.pieces[p], int32(len(t.pieces))
	if index == old.lo || index == old.hi {
		return
	}
	part := piece{index, old.hi, p, old.next}
	if index-old.lo < old.hi-index {
		part = piece{old.lo, index, old.prev, p}
		t.pieces[p].lo = index
	} else {
		t.pieces[p].hi = index
	}
	t.pieces, t.offset = append(t.pieces, part), append(t.offset, t.offset[p])
	t.pieces[part.prev].next, t.pieces[part.next].prev = q, q
	places := t.place
	for _, item := range t.items[part.lo:part.hi] {
		places[item].piece = q
	}
}

// startAt makes an item the first of its piece, and returns that.
func (t *tour) startAt(item int32) int32 {
	t.split(t.place[item].piece, t.place[item].index)
	return t.place[item].piece
}

// isolate gives an item a piece of its own, and returns that.
func (t *tour) isolate(item int32) int32 {
	t.split(t.startAt(item), t.place[item].index+1)
	return t.place[item].piece
}

// move cuts off the subtree that the item down leads into, raises its potentials by shift, and hangs it by its node
// inner from the node outer. The items of the old arc serve the new one. small tells whether the subtree is the
// lesser part of the tree; if not, the rest is lowered instead. move returns the number of pieces that it shifted.
func (t *tour) move(down, inner, outer int32, shift int64, small bool) (shifted int) {
	t.startAt(inner)
	t.startAt(outer)
	enter, leave := t.isolate(down), t.isolate(down^1)
	if small {
		shifted = t.raise(enter, leave, shift)
	} else {
		shifted = t.raise(leave, enter, -shift)
	}
	a, b := t.pieces[enter], t.pieces[leave]
	t.link(a.prev, b.next)
	t.link(b.prev, a.next)

	in, out := t.place[inner].piece, t.place[outer].piece
	beforeIn, beforeOut := t.pieces[in].prev, t.pieces[out].prev
	t.link(beforeOut, enter)
	t.link(enter, in)
	t.link(beforeIn, leave)
	t.link(leave, out)
	t.walked += shifted
	if t.walked/layoutCost > len(t.items) || len(t.pieces) > len(t.items)/minPieceLength+1<<pieceBits {
		t.layOut()
	}
	return shifted
}

// raise adds to the offsets of the pieces between two others, and counts them.
func (t *tour) raise(after, before int32, shift int64) int {
	pieces, offset, walked := t.pieces, t.offset, 0
	for p := pieces[after].next; p != before; p = pieces[p].next {
		offset[p] += shift
		walked++
	}
	return walked
}
