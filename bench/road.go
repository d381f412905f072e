package bench

import (
	"math"
	"math/rand/v2"

	"github.com/dikin-go/dikin/internal/disjoint"
)

const (
	// roadsPerNode is about that of a city's map. Each road is an arc both ways.
	roadsPerNode = 1.38
	// A map has terminalsPerSide·√nodes terminals, of which one in terminalsPerSource is a source.
	terminalsPerSide, terminalsPerSource = 4, 16
	maxRoadDemand                        = 1000
)

// road is a random spanning tree of a square lattice, with some more of its edges. So it is planar and connected, and
// many of its nodes are dead ends or lie on chains. A few sources serve some more sinks.
func road(rng *rand.Rand, arcs int) *draft {
	side := int(math.Round(math.Sqrt(float64(arcs) / (2 * roadsPerNode))))
	nodes := side * side
	d := newDraft(rng, nodes, arcs)
	parts, spare := disjoint.New(nodes), int((roadsPerNode-1)*float64(nodes))
	var detours [][2]int
	for _, edge := range rng.Perm(2 * nodes) {
		node, stride := edge/2, [...]int{1, side}[edge%2]
		switch {
		case node/stride%side == side-1:
		case parts.Join(int32(node), int32(node+stride)):
			d.connectBothWays(node, node+stride)
		default:
			detours = append(detours, [2]int{node, node + stride})
		}
	}
	rng.Shuffle(len(detours), func(i, j int) { detours[i], detours[j] = detours[j], detours[i] })
	for _, ends := range detours[:min(spare, len(detours))] {
		d.connectBothWays(ends[0], ends[1])
	}
	terminals := rng.Perm(nodes)[:min(terminalsPerSide*side, nodes/2)]
	sources := max(len(terminals)/terminalsPerSource, 1)
	d.serve(terminals[:sources], terminals[sources:])
	return d
}

// serve gives each sink a demand, and widens the arcs of a route with the fewest arcs from some source to carry it.
// The routes ignore the costs, so the cheapest ones do not all fit.
func (d *draft) serve(sources, sinks []int) {
	out := make([][]*arc, len(d.supply))
	for j := range d.arcs {
		a := &d.arcs[j]
		out[a.from] = append(out[a.from], a)
	}
	seen, load := make([]bool, len(d.supply)), make([]int32, len(d.supply))
	var routes []*arc // the arc by which each node is first reached, in that order
	reachFrom := func(node int) {
		for _, a := range out[node] {
			if !seen[a.to] {
				seen[a.to], routes = true, append(routes, a)
			}
		}
	}
	for _, source := range sources {
		seen[source] = true
	}
	for _, source := range sources {
		reachFrom(source)
	}
	for k := 0; k < len(routes); k++ {
		reachFrom(int(routes[k].to))
	}
	for _, sink := range sinks {
		load[sink] = d.between(1, maxRoadDemand)
	}
	for k := len(routes) - 1; k >= 0; k-- {
		a := routes[k]
		a.capacity += load[a.to]
		load[a.from] += load[a.to]
		d.send(a, load[a.to])
	}
}
