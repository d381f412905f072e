package laplacian

import (
	"context"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/starmesh"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/sparse"
)

// StarMesh is a network's Laplacian without the nodes that have few neighbours. It is what a direct factor is made of.
type StarMesh struct {
	*starmesh.Reduction
	pool *sparse.Pool
	// Edge e has the arcs arcs[starts[e]:starts[e+1]].
	starts, arcs []int32
	grounded     []groundedArc
	w, excess    []float64
}

type groundedArc struct{ node, arc int32 }

// NewStarMesh chooses the nodes to eliminate. Its vectors are in the network's own order.
func NewStarMesh(ctx context.Context, network *Network) (p *StarMesh, err error) {
	n := network.Nodes()
	p = &StarMesh{
		pool: network.pool, excess: memory.Make[float64](n),
		starts: memory.Make[int32](network.edges + 1)[:0], arcs: memory.Make[int32](len(network.arcs) / 2)[:0],
	}
	edges := memory.Make[starmesh.Edge](network.edges + n/4)[:0] // with room for the spare ones
	for i := range int32(n) {
		slot, _ := network.slots(i)
		other := int32(sparse.Ground)
		for _, arc := range network.arcs[network.starts[i]:network.starts[i+1]] {
			if arc < 0 {
				if other, slot = network.neighbor[slot], slot+sliceRows; other > i {
					edges, p.starts = append(edges, starmesh.Edge{i, other}), append(p.starts, int32(len(p.arcs)))
				}
			}
			if other > i {
				p.arcs = append(p.arcs, arc&^opensEdge)
			} else if other == sparse.Ground {
				p.grounded = append(p.grounded, groundedArc{i, arc})
			}
		}
	}
	p.starts = append(p.starts, int32(len(p.arcs)))
	p.Reduction, err = starmesh.New(ctx, n, edges, p.pool)
	return p, err
}

// Assemble returns the matrix of the nodes that stay.
func (p *StarMesh) Assemble(w []float64, shift float64) *sparse.CSR {
	p.w = w
	parallel.For(p.pool, len(p.Weights()), p, (*StarMesh).sumWeights)
	vec.Fill(p.excess, shift)
	for _, g := range p.grounded {
		p.excess[g.node] += w[g.arc]
	}
	p.Eliminate(p.excess, RoundingShift)
	return p.Matrix()
}

func (p *StarMesh) sumWeights(lo, hi int) {
	weights := p.Weights()
	for e := lo; e < hi; e++ {
		var sum float64
		for _, arc := range p.arcs[p.starts[e]:p.starts[e+1]] {
			sum += p.w[arc]
		}
		weights[e] = sum
	}
}
