package kkt

import (
	"context"
	"errors"
	"fmt"
	"math"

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

// General plans for any A, and a metric with the given pattern off the diagonal, which may be nil. It analyses the
// policy's candidates in turn, and returns the cheapest.
func (p Planner) General(ctx context.Context, coupling *sparse.CSR) (*Factor, error) {
	a, err := newBlocks(p.A, coupling)
	if err != nil {
		return nil, err
	}
	var best *Factor
	var failure error
	counts, least := a.counts(), math.Inf(1)
	for _, candidate := range counts.Candidates() {
		if least <= candidate.Threshold {
			continue
		}
		plan, err := p.try(ctx, a, candidate.MaxEliminated)
		if err != nil {
			failure = err
		} else if cost := candidate.Penalty * plan.Flops(); cost < least {
			best, least = plan, cost
		}
	}
	switch {
	case best == nil || ctx.Err() != nil:
		return nil, errors.Join(failure, ctx.Err())
	case p.MayDecline && best.Flops() > counts.FactorBudget():
		return nil, nil
	}
	return best, nil
}

// try forms and analyses the matrix that keeps the coupled columns, and those with more entries than maxEliminated.
func (p Planner) try(ctx context.Context, a blocks, maxEliminated int) (*Factor, error) {
	rows, _ := a.byRow.Dims()
	maxEntries := p.Memory.maxEntries(a.byRow.NNZ()*(maxEliminated+1) + rows)
	matrix, err := newReduced(ctx, a, layout{maxEliminated: maxEliminated, maxEntries: maxEntries}, p.Pool)
	if err != nil {
		return nil, err
	}
	return p.analyze(ctx, &Factor{reduced: matrix, coupled: a.coupling != nil}, matrix.matrix)
}

func (p Planner) analyze(ctx context.Context, plan *Factor, matrix *sparse.CSR) (_ *Factor, err error) {
	if plan.symbolic, err = ldl.Analyze(ctx, matrix, &ldl.Options{Pool: p.Pool}); err != nil {
		return nil, err
	}
	needs := plan.symbolic.Bytes()
	if allowed := p.Memory.allowance(needs); needs > allowed {
		return nil, fmt.Errorf("the factor needs %d MiB of %d MiB, and is %w", needs>>20, allowed>>20, ErrTooLarge)
	}
	plan.pool = p.Pool
	return plan, nil
}
