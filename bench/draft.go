package bench

import "math/rand/v2"

// The ranges of an arc's data, which are uniform on the integers.
const (
	minCapacity, maxCapacity = 10, 1000
	maxCost                  = 10_000
	maxSteepness             = 100
)

// draft is a network before it is given a kind of cost.
type draft struct {
	rng    *rand.Rand
	supply []int64
	arcs   []arc
	// heaviest bounds the flow that an arc with no limit needs, where that may exceed any one supply of the usual size.
	heaviest int64
}

type arc struct {
	from, to int32
	capacity int32 // 0 for no limit
	cost     int32
	// steepness scales the curve, whatever its kind.
	steepness int32
	// flow is what was sent along it.
	flow int32
}

func newDraft(rng *rand.Rand, nodes, arcs int) *draft {
	return &draft{rng: rng, supply: make([]int64, nodes), arcs: make([]arc, 0, arcs)}
}

// between returns an integer from lo to hi, both included.
func (d *draft) between(lo, hi int32) int32 { return lo + d.rng.Int32N(hi-lo+1) }

// connect adds an arc with random data, which the caller may change until the next one is added.
func (d *draft) connect(from, to int) *arc {
	d.arcs = append(d.arcs, arc{
		from: int32(from), to: int32(to),
		capacity:  d.between(minCapacity, maxCapacity),
		cost:      d.between(1, maxCost),
		steepness: d.between(1, maxSteepness),
	})
	return &d.arcs[len(d.arcs)-1]
}

func (d *draft) connectBothWays(a, b int) {
	d.connect(a, b)
	d.connect(b, a)
}

// connectAtRandom adds arcs between different random nodes until there are so many in all.
func (d *draft) connectAtRandom(arcs int) {
	nodes := len(d.supply)
	for len(d.arcs) < arcs {
		from := d.rng.IntN(nodes)
		d.connect(from, (from+1+d.rng.IntN(nodes-1))%nodes)
	}
}

// send adds to the supplies a flow along the arc. A flow that fills no arc of a strongly connected graph gives the
// problem an interior, since a small circulation through every arc can be added to it.
func (d *draft) send(a *arc, flow int32) {
	a.flow += flow
	d.supply[a.from] += int64(flow)
	d.supply[a.to] -= int64(flow)
}

// plantFlow sets the supplies to those of a random flow on a fifth of the arcs.
func (d *draft) plantFlow() {
	for j := range d.arcs {
		if a := &d.arcs[j]; d.rng.IntN(5) == 0 {
			d.send(a, d.rng.Int32N(a.capacity))
		}
	}
}

// byTail returns the arcs' indices, stably sorted by the node that they leave.
func (d *draft) byTail() []int32 {
	next := make([]int32, len(d.supply)+1)
	for _, a := range d.arcs {
		next[a.from+1]++
	}
	for node := range d.supply {
		next[node+1] += next[node]
	}
	order := make([]int32, len(d.arcs))
	for j, a := range d.arcs {
		order[next[a.from]] = int32(j)
		next[a.from]++
	}
	return order
}
