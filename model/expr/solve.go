package expr

import (
	"cmp"
	"context"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/model/internal/sense"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

// Solve solves the program. As with [tr.Minimize], the error is for bad input only, and settings may be nil.
// The settings' WarmStart, and the objective that their Callback sees, are in the program's own sense.
func (p *Program) Solve(ctx context.Context, settings *tr.Settings) (*model.Result, error) {
	s := *cmp.Or(settings, &tr.Settings{})
	if s.Pool == nil {
		s.Pool = sparse.NewPool(s.Threads)
		defer s.Pool.Close()
	}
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

// Verify is [tr.Verify] for a claim in the program's own sense, such as a stored [model.Result]. A [*tr.ClaimError]
// gives the row or the variable by its name.
func (p *Program) Verify(ctx context.Context, claim *tr.Result, tolerance float64) (*model.Result, error) {
	problem, expanded, err := p.problem(nil)
	if err != nil {
		return nil, err
	}
	checked, verdict := tr.Verify(ctx, problem, sense.Maximize(p.Base.Maximize).Result(claim), tolerance)
	if checked == nil {
		return nil, verdict
	}
	sense.NamePlace(verdict, p.Base.RowName, p.Base.ColumnName)
	result, err := p.interpret(checked, expanded)
	return result, cmp.Or(err, verdict)
}

// interpret takes the objective from the expression as it was written, if the solver saw it with terms that cancel.
func (p *Program) interpret(solved *tr.Result, expanded bool) (*model.Result, error) {
	result, err := p.Base.Interpret(solved)
	if err != nil || !expanded || len(result.X) != p.count() || !vec.Finite(result.Objective) {
		return result, err
	}
	x := result.X
	value := p.Base.Constant + vec.Dot(nil, p.Base.Cost, x) + p.Objective.Value(x)
	if p.Base.Quadratic != nil {
		p.Base.Quadratic.DoNonZero(func(i, j int, v float64) { value += v * x[i] * x[j] / 2 })
	}
	if vec.Finite(value) {
		result.Objective = value
	}
	return result, nil
}
