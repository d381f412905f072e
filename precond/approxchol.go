package precond

import (
	"context"
	"slices"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/simd"
	"github.com/dikin-go/dikin/internal/vec"
)

// graphFactor is a factor of a thinned Laplacian: the approximate Cholesky factor, or a spanning tree's exact one.
// Blocks of one level are independent, both in the build and in a solve.
type graphFactor struct {
	graph    *laplacian
	treeOnly bool
	levels   [][]*block
	workers  []eliminator
}

func newGraphFactor(graph *laplacian, treeOnly bool) *graphFactor {
	return &graphFactor{graph, treeOnly, newPartition(graph, !treeOnly), make([]eliminator, graph.pool.Threads())}
}

type levelJob struct {
	*graphFactor
	ctx    context.Context
	level  []*block
	dst, r []float64
}

// update factorises the graph's present weights.
func (f *graphFactor) update(ctx context.Context) error {
	for _, level := range slices.Backward(f.levels) {
		parallel.Tasks(f.graph.pool, len(level), levelJob{graphFactor: f, ctx: ctx, level: level}, levelJob.eliminate)
	}
	return ctx.Err()
}

func (j levelJob) eliminate(task, worker int) {
	if j.ctx.Err() == nil {
		j.workers[worker].eliminateBlock(j.ctx, j.level[task], j.graph, j.treeOnly)
	}
}

// SolveVecTo applies the factor's pseudo-inverse.
func (f *graphFactor) SolveVecTo(dst, r []float64) {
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
		passOnFast(values, b.transfers)
	} else {
		passOnPlain(values, b.transfers)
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
		takeBackFast(values, b.transfers)
	} else {
		takeBackPlain(values, b.transfers)
	}
	vec.Prefetch(j.dst, b.lines)
	for k, i := range b.nodes[:b.own] {
		j.dst[i] = values[k]
	}
}
