package traffic

import (
	"context"
	"fmt"
	"math"
	"sync/atomic"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

// bytesPerVariable is a low estimate of a solve's memory. A problem that exceeds even that is refused.
const bytesPerVariable = 150

// assignment is a network as the solver takes it. Each origin has a flow on the links among which it has a choice,
// so A is block diagonal, and the variables are grouped by origin. If no trip has a choice, there are no variables.
type assignment struct {
	*roads
	problem   *tr.Problem
	objective *beckmann
}

// formulate returns a [*NoRouteError] if some trips have no route. The problem's functions run on the pool.
func (r *roads) formulate(ctx context.Context, pool *parallel.Pool) (*assignment, error) {
	blocks, err := r.blocks(ctx, pool)
	if err != nil {
		return nil, err
	}
	var rows, cols int
	var unrouted []Trip
	for _, b := range blocks {
		rows, cols, unrouted = rows+len(b.supply), cols+len(b.links), append(unrouted, b.unrouted...)
	}
	if unrouted != nil {
		return nil, &NoRouteError{unrouted}
	}
	link, tail, head := make([]int32, 0, cols), make([]int32, 0, cols), make([]int32, 0, cols)
	supply, forced := make([]float64, 0, rows), make([]float64, len(r.delays))
	for _, b := range blocks {
		first := int32(len(supply))
		for j := range b.links {
			tail, head = append(tail, first+b.tail[j]), append(head, first+b.head[j])
		}
		link, supply = append(link, b.links...), append(supply, b.supply...)
		for _, f := range b.forced {
			forced[f.link] += f.flow
		}
	}
	a, err := sparse.NewIncidence(rows, tail, head)
	if err != nil {
		return nil, err
	}
	f := newBeckmann(pool, link, forced, r.delays)
	p := &tr.Problem{
		Func: f.value, Grad: f.gradient, HessDiag: f.diagonal, HessProd: f.product, Convex: true,
		A: a, RowLower: supply, RowUpper: supply, Lower: make([]float64, cols), Upper: r.upperBounds(blocks, cols),
		Start: r.start(ctx, pool, blocks, f),
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return &assignment{r, p, f}, nil
}

// blocks builds every origin's block, unless they would not fit in memory.
func (r *roads) blocks(ctx context.Context, pool *parallel.Pool) ([]block, error) {
	blocks, builders := make([]block, len(r.origins)), make([]*blockBuilder, pool.Threads())
	limit := min(memory.Available()/bytesPerVariable, sparse.MaxSize/2)
	var variables atomic.Int64
	parallel.Tasks(pool, len(blocks), r, func(r *roads, k, worker int) {
		if ctx.Err() != nil || variables.Load() > limit {
			return
		}
		if builders[worker] == nil {
			builders[worker] = newBlockBuilder(r)
		}
		blocks[k] = builders[worker].build(ctx, &r.origins[k])
		variables.Add(int64(len(blocks[k].links)))
	})
	if variables.Load() > limit {
		return nil, fmt.Errorf("traffic: %d origins on %d links need more than the %d variables that fit in memory",
			len(r.origins), len(r.delays), limit)
	}
	return blocks, ctx.Err()
}

// upperBounds keeps flow from growing without limit round a cycle of links that take no time. No route without
// cycles comes near the bounds, which are twice the origin's trips. It returns nil if none is needed.
func (r *roads) upperBounds(blocks []block, cols int) (upper []float64) {
	first := 0
	for o, b := range blocks {
		bound := 2 * r.origins[o].total()
		for j, k := range b.links {
			if !r.delays[k].free() || !r.through[r.tail[k]] || !r.through[r.head[k]] {
				continue
			}
			for len(upper) < cols {
				upper = append(upper, math.Inf(1))
			}
			upper[first+j] = bound
		}
		first += len(b.links)
	}
	return upper
}
