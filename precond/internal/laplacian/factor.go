package laplacian

import (
	"context"
	"slices"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/simd"
	"github.com/dikin-go/dikin/internal/vec"
)

// Factor is a factor of a thinned Laplacian: the approximate Cholesky factor, or a spanning tree's exact one.
// Blocks of one level are independent, both in the build and in a solve.
type Factor struct {
	// KeepDominated keeps the light edges of a graph with gains. Large gains along a path can make it far weaker than its
	// weights suggest.
	KeepDominated bool

	graph    *Matrix
	treeOnly bool
	levels   [][]*block
	workers  []eliminator
}

// NewApproxCholesky returns the factor by randomised elimination.
func NewApproxCholesky(graph *Matrix) *Factor { return newFactor(graph, false) }

// NewSpanningTree returns the exact factor of a maximum spanning forest. The graph must have no gains.
func NewSpanningTree(graph *Matrix) *Factor { return newFactor(graph, true) }

func newFactor(graph *Matrix, treeOnly bool) *Factor {
	return &Factor{
		graph: graph, treeOnly: treeOnly,
		levels: newPartition(graph, !treeOnly), workers: make([]eliminator, graph.pool.Threads()),
	}
}

type levelJob struct {
	*Factor
	ctx    context.Context
	level  []*block
	dst, r []float64
}

// Update factorises the graph's present weights.
func (f *Factor) Update(ctx context.Context) error {
	for _, level := range slices.Backward(f.levels) {
		parallel.Tasks(f.graph.pool, len(level), levelJob{Factor: f, ctx: ctx, level: level}, levelJob.eliminate)
	}
	return ctx.Err()
}

func (j levelJob) eliminate(task, worker int) {
	if j.ctx.Err() == nil {
		j.workers[worker].eliminateBlock(j.ctx, j.level[task], j.graph, j.thinning())
	}
}

func (f *Factor) thinning() thinning {
	switch {
	case f.treeOnly:
		return keepTree
	case f.KeepDominated && f.graph.gains != nil:
		return keepAll
	}
	return keepUndominated
}

// SolveVecTo applies the factor's pseudo-inverse.
func (f *Factor) SolveVecTo(dst, r []float64) {
	for _, level := range slices.Backward(f.levels) {
		parallel.Tasks(f.graph.pool, len(level), levelJob{level: level, r: r}, levelJob.forward)
	}
	for _, level := range f.levels {
		parallel.Tasks(f.graph.pool, len(level), levelJob{level: level, dst: dst}, levelJob.backward)
	}
}

func (j levelJob) forward(task, _ int) {
	b := j.level[task]
	values := b.values
	vec.Prefetch(j.r, b.lines)
	for k, i := range b.nodes[:b.own] {
		values[k] = j.r[i]
	}
	clear(values[b.own:])
	for _, child := range b.children {
		for k, v := range child.up {
			values[v] += child.values[child.own+k]
		}
	}
	if simd.Enabled() && len(b.transfers) > 0 {
		forwardFast(values, b.transfers)
	} else {
		forwardPlain(values, b.transfers)
	}
	vec.Mul(nil, values[:b.own], values[:b.own], b.inverse)
}

func (j levelJob) backward(task, _ int) {
	b := j.level[task]
	values := b.values
	for k, v := range b.up {
		values[b.own+k] = b.parent.values[v]
	}
	if simd.Enabled() && len(b.transfers) > 0 {
		backwardFast(values, b.transfers)
	} else {
		backwardPlain(values, b.transfers)
	}
	vec.Prefetch(j.dst, b.lines)
	for k, i := range b.nodes[:b.own] {
		j.dst[i] = values[k]
	}
}
