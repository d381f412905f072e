package model

import (
	"context"
	"errors"
	"fmt"

	"github.com/dikin-go/dikin/tr"
)

// Solve solves the program. As with [tr.Minimize], the error is for bad input only, and settings may be nil.
// The settings' WarmStart, and the objective that their Callback sees, are in the program's own sense.
func (p *Program) Solve(ctx context.Context, settings *tr.Settings) (*Result, error) {
	problem, err := p.Problem()
	if err != nil {
		return nil, err
	}
	result, err := tr.Minimize(ctx, problem, p.signedSettings(settings))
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
	checked, err := tr.Verify(ctx, problem, p.signedResult(claim), tolerance)
	if checked == nil {
		return nil, err
	}
	if flaw, ok := errors.AsType[*tr.ClaimError](err); ok {
		if flaw.Row >= 0 {
			flaw.Place = fmt.Sprintf("row %q", p.RowName(flaw.Row))
		} else if flaw.Column >= 0 {
			flaw.Place = fmt.Sprintf("column %q", p.ColumnName(flaw.Column))
		}
	}
	return p.newResult(checked), err
}

func (p *Program) signedSettings(settings *tr.Settings) *tr.Settings {
	if settings == nil || !p.Maximize {
		return settings
	}
	signed := *settings
	signed.WarmStart = p.signedResult(settings.WarmStart)
	if settings.Callback != nil {
		signed.Callback = func(it tr.Iteration) {
			if !it.PhaseOne {
				it.Objective = p.signed(it.Objective)
			}
			settings.Callback(it)
		}
	}
	return &signed
}

func (p *Program) signedResult(result *tr.Result) *tr.Result {
	if result == nil {
		return nil
	}
	signed := *result
	signed.Objective = p.signed(result.Objective)
	signed.RowDuals, signed.ReducedCosts = p.allSigned(result.RowDuals), p.allSigned(result.ReducedCosts)
	return &signed
}
