package kkt

import (
	"context"
	"errors"
	"fmt"

	"github.com/dikin-go/dikin/precond/internal/laplacian"
	"github.com/dikin-go/dikin/precond/internal/policy"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/sparse/ldl"
)

// Planner chooses the matrix of a direct factor, and orders it. Its methods return a [Factor] that has no storage yet.
type Planner struct {
	A *sparse.Product
	// Network is A's Laplacian, if A is an incidence matrix.
	Network *laplacian.Network
	Memory  Memory
	Pool    *sparse.Pool
	// MayDecline lets a plan be nil, with no error, where PCG on a general matrix is predicted to be quicker.
	MayDecline bool
}

// Diagonal plans for a diagonal metric.
func (p Planner) Diagonal(ctx context.Context) (*Factor, error) {
	if p.Network == nil {
		return p.General(ctx, nil)
	}
	starMesh, err := laplacian.NewStarMesh(ctx, p.Network)
	if err != nil {
		return nil, err
	}
	return p.analyze(ctx, &Factor{network: p.Network, starMesh: starMesh}, starMesh.Matrix())
}

// CoupledIfAffordable plans for a metric with the given pattern off the diagonal, or without it if that saves enough.
// diagonal is the plan without it, if one has been made.
func (p Planner) CoupledIfAffordable(ctx context.Context, coupling *sparse.CSR, diagonal *Factor) (*Factor, error) {
	coupled, err := p.General(ctx, coupling)
	if ctx.Err() != nil || coupled != nil && coupled.Flops() <= policy.CouplingBudget(0) {
		return coupled, err
	}
	if diagonal == nil {
		diagonal, err = p.Diagonal(ctx)
	}
	if coupled != nil && (diagonal == nil || coupled.Flops() <= policy.CouplingBudget(diagonal.Flops())) {
		return coupled, ctx.Err()
	}
	return diagonal, err
}

// General plans for any A, and a metric with the given pattern off the diagonal, which may be nil. The columns to keep
// are chosen from counts, so only one matrix is formed and ordered, unless its cliques do not fit in memory.
func (p Planner) General(ctx context.Context, coupling *sparse.CSR) (*Factor, error) {
	a, err := newBlocks(p.A, coupling)
	if err != nil {
		return nil, err
	}
	counts := a.counts()
	isLong := func(j int) bool { return a.columnLength(j) > policy.ShortColumn }
	matrix, err := p.form(ctx, a, counts, func(j int) bool { return isLong(j) && counts.Keeps(a.columnLength(j), a.shortestRow(j)) })
	if errors.Is(err, ErrTooLarge) {
		matrix, err = p.form(ctx, a, counts, isLong)
	}
	if err != nil {
		return nil, err
	}
	plan, err := p.analyze(ctx, &Factor{reduced: matrix, coupled: coupling != nil}, matrix.matrix)
	if err != nil || p.MayDecline && plan.Flops() > counts.FactorBudget() {
		return nil, err
	}
	return plan, nil
}

// form returns the matrix that keeps the coupled columns, and those that pass the test.
func (p Planner) form(ctx context.Context, a blocks, counts policy.Matrix, keeps func(j int) bool) (*reduced, error) {
	return newReduced(ctx, a, layout{keeps: keeps, maxEntries: p.Memory.maxEntries(counts.Pairs + counts.Rows)}, p.Pool)
}

func (p Planner) analyze(ctx context.Context, plan *Factor, matrix *sparse.CSR) (_ *Factor, err error) {
	if plan.symbolic, err = ldl.Analyze(ctx, matrix, &ldl.Options{Pool: p.Pool}); err != nil {
		return nil, err
	}
	needs := plan.symbolic.Bytes() + bytesPerStoredEntry*int64(matrix.NNZ())
	if allowed := p.Memory.allowance(needs); needs > allowed {
		return nil, fmt.Errorf("the factor needs %d MiB of %d MiB, and is %w", needs>>20, allowed>>20, ErrTooLarge)
	}
	plan.pool = p.Pool
	return plan, nil
}
