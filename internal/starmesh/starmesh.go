// Package starmesh eliminates the nodes of a Laplacian that have few neighbours, each by the star-mesh transform.
//
// Those are three quarters of a road map's nodes, and half of a lattice's. A supernodal factorisation spends most of its
// time on their short columns. Here they come in runs of one degree, in flat lists, and nothing is ever subtracted.
package starmesh

import (
	"context"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/sparse"
)

// Edge has its two ends, which differ.
type Edge [2]int32

// Reduction takes L x = b, for a graph's Laplacian plus a diagonal, to a system on the nodes that stay.
type Reduction struct {
	pool *parallel.Pool
	// Each block has the stars that lie within one range of nodes, so the blocks are independent. The seams follow them.
	blocks []stars
	seams  stars
	// weights has the given edges and some spare ones. A mesh takes over the places of edges that have gone.
	weights []float64
	given   int

	core
}

// New chooses the nodes to eliminate. No two edges may join the same nodes, and they must be in the order of their
// lesser ends. It takes over their storage. The pool has no effect on the result.
func New(ctx context.Context, nodes int, edges []Edge, pool *parallel.Pool) (*Reduction, error) {
	r, g := &Reduction{pool: pool, given: len(edges)}, newGraph(nodes, edges, pool)
	if r.blocks, r.seams = g.peel(ctx, pool); ctx.Err() != nil {
		return nil, ctx.Err()
	}
	r.weights = memory.Make[float64](len(g.edges))
	return r, r.collect(g)
}

// Weights is where the caller puts the edges' weights, which are not negative, before each [Reduction.Eliminate].
func (r *Reduction) Weights() []float64 { return r.weights[:r.given] }

// Matrix returns the upper triangle of the smaller system. Its values are those of the last [Reduction.Eliminate].
func (r *Reduction) Matrix() *sparse.CSR { return r.matrix }

// pass is a vector on its way through the blocks.
type pass struct {
	*Reduction
	vector []float64
	shift  float64
}

// Eliminate sets the smaller system. It overwrites the weights, and excess, which is what each diagonal entry has beyond
// its row's weights. Each node's excess first grows by shift times the weights that it has when its turn comes.
func (r *Reduction) Eliminate(excess []float64, shift float64) {
	clear(r.weights[r.given:])
	parallel.Tasks(r.pool, len(r.blocks), pass{r, excess, shift}, func(p pass, block, _ int) {
		p.blocks[block].eliminate(p.weights, p.vector, p.shift)
	})
	r.seams.eliminate(r.weights, excess, shift)
	r.assemble(r.weights, excess, shift)
}

// Restrict sets rest to the smaller system's right-hand side. It overwrites b with what [Reduction.Extend] needs.
func (r *Reduction) Restrict(rest, b []float64) {
	parallel.Tasks(r.pool, len(r.blocks), pass{Reduction: r, vector: b}, func(p pass, block, _ int) {
		p.blocks[block].passOn(p.vector)
	})
	r.seams.passOn(b)
	for k, v := range r.staying {
		rest[k] = b[v]
	}
}

// Extend turns b, as Restrict left it, into the solution, given that of the smaller system.
func (r *Reduction) Extend(b, rest []float64) {
	for k, v := range r.staying {
		b[v] = rest[k]
	}
	r.seams.takeBack(b)
	parallel.Tasks(r.pool, len(r.blocks), pass{Reduction: r, vector: b}, func(p pass, block, _ int) {
		p.blocks[block].takeBack(p.vector)
	})
}
