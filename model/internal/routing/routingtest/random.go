// Package routingtest has random problems, and slow oracles, for the tests of package routing and those below it.
package routingtest

import (
	"math"
	"math/rand/v2"

	"github.com/dikin-go/dikin/model/internal/routing/mcf"
)

// Sparse has whole costs, many of them 0, so that there are ties and free cycles. It has loops, parallel and closed
// arcs, and some pairs have no route.
func Sparse(rng *rand.Rand, nodes int) *mcf.Problem {
	p := &mcf.Problem{}
	for i := range nodes {
		p.Keys = append(p.Keys, float64(i))
	}
	node := func() int32 { return rng.Int32N(int32(nodes)) }
	for range 3 * nodes {
		p.Arcs = append(p.Arcs, mcf.Arc{Tail: node(), Head: node(), Capacity: float64(rng.IntN(9)), Cost: float64(rng.IntN(3))})
		p.Pairs = append(p.Pairs, mcf.Pair{Origin: node(), Destination: node(), Demand: float64(1 + rng.IntN(2))})
	}
	p.Pairs = mcf.MergePairs(p.Pairs)
	return p
}

// Feasible adds to [Sparse] a dear ring with no limit.
func Feasible(rng *rand.Rand, nodes int) *mcf.Problem {
	p := Sparse(rng, nodes)
	for i := range int32(nodes) {
		p.Arcs = append(p.Arcs, mcf.Arc{Tail: i, Head: (i + 1) % int32(nodes), Capacity: math.Inf(1), Cost: 5})
	}
	return p
}

// Lengths returns a small whole length for each arc, so that their sums are exact.
func Lengths(rng *rand.Rand, p *mcf.Problem) []float64 {
	lengths := make([]float64, len(p.Arcs))
	for j := range lengths {
		lengths[j] = float64(rng.IntN(4))
	}
	return lengths
}

// Distances returns each pair's distance, by the algorithm of Bellman and Ford.
func Distances(p *mcf.Problem, lengths []float64) (distances []float64) {
	from := make([]float64, len(p.Keys))
	for _, pair := range p.Pairs {
		for i := range from {
			from[i] = math.Inf(1)
		}
		from[pair.Origin] = 0
		for changed := true; changed; {
			changed = false
			for j := range p.Arcs {
				if a := &p.Arcs[j]; a.Capacity > 0 && from[a.Tail]+lengths[j] < from[a.Head] {
					from[a.Head], changed = from[a.Tail]+lengths[j], true
				}
			}
		}
		distances = append(distances, from[pair.Destination])
	}
	return distances
}

// Parallel sends a demand from node 0 to node 1 over these arcs.
func Parallel(demand float64, arcs ...mcf.Arc) *mcf.Problem {
	for j := range arcs {
		arcs[j].Head = 1
	}
	return &mcf.Problem{Keys: []float64{0, 1}, Arcs: arcs, Pairs: []mcf.Pair{{Destination: 1, Demand: demand}}}
}
