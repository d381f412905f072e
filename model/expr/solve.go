package expr

import (
	"cmp"
	"context"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/model/internal/sense"
	"github.com/dikin-go/dikin/tr"
)

// Solve solves the program. As with [tr.Minimize], the error is for bad input only, and settings may be nil.
// The settings' WarmStart, and the objective that their Callback sees, are in the program's own sense.
//
// Convex kinks are solved exactly, by variables and rows that the result does not show. It then has no Basis or Ranges.
// Bounds that cross make the program Infeasible, with no point and no Certificate.
func (p *Program) Solve(ctx context.Context, settings *tr.Settings) (*model.Result, error) {
	if r, err := p.crossedResult(); r != nil || err != nil {
		return r, err
	}
	l, err := p.lift()
	if err != nil {
		return nil, err
	}
	s := *cmp.Or(settings, &tr.Settings{})
	if s.Pool == nil {
		s.Pool = cmp.Or(s.Solver, new(tr.Solver)).Pool(s.Threads)
		defer s.Pool.Close()
	}
	if s.WarmStart == nil && p.Start != nil && p.StartDuals != nil {
		s.WarmStart = &tr.Result{X: p.Start, RowDuals: p.StartDuals}
	}
	if l == nil {
		return p.solve(ctx, s)
	}
	s.Tolerance = cmp.Or(s.Tolerance, tr.DefaultTolerance)
	return l.solve(ctx, s)
}

// solve takes the objective as it is, and no Rows.
func (p *Program) solve(ctx context.Context, s tr.Settings) (*model.Result, error) {
	problem, expanded, err := p.problem(s.Pool)
	if err != nil {
		return nil, err
	}
	solved, err := tr.Minimize(ctx, problem, sense.Maximize(p.Base.Maximize).Settings(&s))
	if err != nil {
		return nil, err
	}
	return p.interpret(solved, expanded)
}

// interpret takes the objective from the expression as it was written, if the solver saw it with terms that cancel.
func (p *Program) interpret(solved *tr.Result, expanded bool) (*model.Result, error) {
	result, err := p.Base.Interpret(solved)
	if err != nil || !expanded || len(result.X) != p.count() || !vec.Finite(result.Objective) {
		return result, err
	}
	if value := p.value(result.X); vec.Finite(value) {
		result.Objective = value
	}
	return result, nil
}
