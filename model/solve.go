package model

import (
	"context"

	"github.com/dikin-go/dikin/model/internal/sense"
	"github.com/dikin-go/dikin/tr"
)

// Solve solves the program. As with [tr.Minimize], the error is for bad input only, and settings may be nil.
// The settings' WarmStart, and the objective that their Callback sees, are in the program's own sense.
func (p *Program) Solve(ctx context.Context, settings *tr.Settings) (*Result, error) {
	problem, err := p.Problem()
	if err != nil {
		return nil, err
	}
	result, err := tr.Minimize(ctx, problem, p.sense().Settings(settings))
	if err != nil {
		return nil, err
	}
	return p.newResult(result), nil
}

// Verify is [tr.Verify] for a claim in the program's own sense, such as a stored [Result]. A [*tr.ClaimError] gives
// the row or the variable by its name.
func (p *Program) Verify(ctx context.Context, claim *tr.Result, tolerance float64) (*Result, error) {
	problem, err := p.Problem()
	if err != nil {
		return nil, err
	}
	checked, err := tr.Verify(ctx, problem, p.sense().Result(claim), tolerance)
	if checked == nil {
		return nil, err
	}
	sense.NamePlace(err, p.RowName, p.ColumnName)
	return p.newResult(checked), err
}
