// Package sense converts between a program's own terms and the solver's, which always minimises and knows no names.
package sense

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/dikin-go/dikin/tr"
)

// Maximize is a program's sense. Each of its conversions works either way.
type Maximize bool

// Value converts an objective value or a multiplier.
func (m Maximize) Value(v float64) float64 {
	if m {
		return 0 - v // unlike -v, this never gives -0
	}
	return v
}

// Values converts a vector, which it copies only if it must change.
func (m Maximize) Values(values []float64) []float64 {
	if !m {
		return values
	}
	values = slices.Clone(values)
	for k, v := range values {
		values[k] = m.Value(v)
	}
	return values
}

// Settings converts the warm start, and what the callback sees.
func (m Maximize) Settings(settings *tr.Settings) *tr.Settings {
	if settings == nil || !m {
		return settings
	}
	signed := *settings
	signed.WarmStart = m.Result(settings.WarmStart)
	if settings.Callback != nil {
		signed.Callback = func(it tr.Iteration) {
			if !it.PhaseOne {
				it.Objective = m.Value(it.Objective)
			}
			settings.Callback(it)
		}
	}
	return &signed
}

// Result returns a converted copy, or nil for nil.
func (m Maximize) Result(result *tr.Result) *tr.Result {
	if result == nil {
		return nil
	}
	signed := *result
	signed.Objective = m.Value(result.Objective)
	signed.RowDuals, signed.ReducedCosts = m.Values(result.RowDuals), m.Values(result.ReducedCosts)
	if r := result.Ranges; r != nil && m {
		signed.Ranges = &tr.Ranges{Cost: make([]tr.Range, len(r.Cost)), Lower: r.Lower, Upper: r.Upper, RHS: r.RHS}
		for j, cost := range r.Cost {
			signed.Ranges.Cost[j] = tr.Range{Low: 0 - cost.High, High: 0 - cost.Low}
		}
	}
	return &signed
}

// NamePlace has a [*tr.ClaimError] give its row or column by name. It leaves any other error as it is.
func NamePlace(err error, rowName, columnName func(int) string) {
	if flaw, ok := errors.AsType[*tr.ClaimError](err); ok {
		if flaw.Row >= 0 {
			flaw.Place = fmt.Sprintf("row %q", rowName(flaw.Row))
		} else if flaw.Column >= 0 {
			flaw.Place = fmt.Sprintf("column %q", columnName(flaw.Column))
		}
	}
}

// Bound returns v, or the infinity that so large a number stands for.
func Bound(v float64) float64 {
	if math.Abs(v) >= tr.Infinity {
		return math.Copysign(math.Inf(1), v)
	}
	return v
}
