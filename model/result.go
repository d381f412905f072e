package model

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync"

	"github.com/dikin-go/dikin/tr"
)

// Result is the outcome of a solve, in the program's own sense. Objective includes the constant. Each of RowDuals and
// ReducedCosts is the rate at which that optimum grows with the bound that holds, so a scarce resource has a positive
// price in a maximisation. A Certificate does not depend on the sense.
//
// The lookups by name return NaN for a name that the program does not have.
type Result struct {
	tr.Result

	program       *Program
	index         sync.Once
	rows, columns map[string]int
}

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
	return &Result{Result: *p.signedResult(result), program: p}, nil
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
	return &Result{Result: *p.signedResult(checked), program: p}, err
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

// Value returns a variable's value.
func (r *Result) Value(variable string) float64 { return entry(r.X, r.column(variable)) }

// ReducedCost returns a variable's reduced cost.
func (r *Result) ReducedCost(variable string) float64 {
	return entry(r.ReducedCosts, r.column(variable))
}

// Dual returns a row's dual value, or shadow price.
func (r *Result) Dual(row string) float64 { return entry(r.RowDuals, r.row(row)) }

// Activity returns a row's value, its entry of A x.
func (r *Result) Activity(row string) float64 {
	i := r.row(row)
	if i < 0 {
		return math.NaN()
	}
	var sum float64
	columns, values := r.program.A.Row(i)
	for k, j := range columns {
		sum += values[k] * entry(r.X, int(j))
	}
	return sum
}

func entry(values []float64, k int) float64 {
	if k < 0 || k >= len(values) {
		return math.NaN()
	}
	return values[k]
}

// row and column return a name's place, or -1. The maps count from 1, so that a missing name needs no test.
func (r *Result) row(name string) int {
	r.index.Do(r.indexNames)
	return r.rows[name] - 1
}

func (r *Result) column(name string) int {
	r.index.Do(r.indexNames)
	return r.columns[name] - 1
}

func (r *Result) indexNames() {
	if r.program == nil {
		return
	}
	places := func(n int, name func(int) string) map[string]int {
		index := make(map[string]int, n)
		for k := n; k > 0; k-- {
			index[name(k-1)] = k
		}
		return index
	}
	rows, columns := r.program.Dims()
	r.rows, r.columns = places(rows, r.program.RowName), places(columns, r.program.ColumnName)
}
