package flow

// unlimited is the room in a direction with no bound. Flows change it, but never by as much as half.
const unlimited = 1 << 62

// way is an arc with a direction: twice its number, plus one if backward. Its last bit reverses it.
type way int32

// artificial is the way between the root and any of its children.
const artificial way = -1

func (w way) arc() int       { return int(w >> 1) }
func (w way) backward() bool { return w&1 == 1 }

// candidate is a way outside the tree along which flow can grow.
type candidate struct {
	from, to int32
	cost     int64
}

// opening is the rest of what a pivot needs to know of a candidate, which pricing does not read.
type opening struct {
	way  way
	room int64
}

func reverse(w way, c candidate) (way, candidate) { return w ^ 1, candidate{c.to, c.from, -c.cost} }

func (n *Network) candidate(w way) candidate {
	tail, head := n.ends(w.arc())
	if w.backward() {
		return candidate{head, tail, -int64(n.Cost[w.arc()])}
	}
	return candidate{tail, head, int64(n.Cost[w.arc()])}
}

// limits returns the bounds on the flow along a way.
func (n *Network) limits(w way) (lower, upper int64) {
	lower, upper = n.bounds(w.arc())
	if w.backward() {
		return -upper, -lower
	}
	return lower, upper
}

// bounds returns an arc's bounds, with unlimited for infinity.
func (n *Network) bounds(arc int) (lower, upper int64) {
	lower, upper = -unlimited, unlimited
	if l := n.Lower[arc]; l > -maxExact {
		lower = int64(l)
	}
	if u := n.Upper[arc]; u < maxExact {
		upper = int64(u)
	}
	return lower, upper
}
