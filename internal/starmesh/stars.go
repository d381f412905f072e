package starmesh

import "slices"

// stars is a sequence of eliminations.
type stars struct {
	runs []run
	// For each star, nodes has its centre and then its neighbours, and shares the inverse pivot and then each neighbour's
	// share of the centre's load. edges has its spokes, and then the mesh edge for each pair of those.
	nodes, edges []int32
	shares       []float64
}

// run is consecutive stars with the same number of spokes.
type run struct{ degree, stars int }

func (s *stars) eliminate(weights, excess []float64, shift float64) {
	nodes, edges, shares := s.nodes, s.edges, s.shares
	var spokes [maxDegree]float64
	for _, run := range s.runs {
		degree := run.degree
		for range run.stars {
			var total float64
			for k, e := range edges[:degree] {
				spokes[k], weights[e] = weights[e], 0
				total += spokes[k]
			}
			own := excess[nodes[0]] + shift*total
			inverse, mesh := reciprocal(own+total), degree
			shares[0] = inverse
			for k, spoke := range spokes[:degree] {
				share := spoke * inverse
				shares[1+k] = share
				excess[nodes[1+k]] += share * own
				for _, other := range spokes[:k] {
					weights[edges[mesh]] += share * other
					mesh++
				}
			}
			nodes, shares, edges = nodes[1+degree:], shares[1+degree:], edges[mesh:]
		}
	}
}

// reciprocal is zero for a node that nothing ties down, whose potential is then zero.
func reciprocal(pivot float64) float64 {
	const leastNormal = 0x1p-1022
	if pivot < leastNormal {
		return 0
	}
	return 1 / pivot
}

// passOn is the forward substitution.
func (s *stars) passOn(b []float64) {
	at := 0
	for _, run := range s.runs {
		length := 1 + run.degree
		for range run.stars {
			nodes, shares := s.nodes[at:][:length], s.shares[at:][:length]
			load := b[nodes[0]]
			for k := 1; k < len(nodes); k++ {
				b[nodes[k]] += shares[k] * load
			}
			at += length
		}
	}
}

// takeBack is the division by the pivots and the backward substitution.
func (s *stars) takeBack(b []float64) {
	at := len(s.nodes)
	for _, run := range slices.Backward(s.runs) {
		length := 1 + run.degree
		for range run.stars {
			at -= length
			nodes, shares := s.nodes[at:][:length], s.shares[at:][:length]
			var x float64
			for k, v := range nodes {
				x += shares[k] * b[v]
			}
			b[nodes[0]] = x
		}
	}
}
