package vertex

import (
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/flow"
	"github.com/dikin-go/dikin/internal/number"
	"github.com/dikin-go/dikin/tr/internal/check"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// Confirm reports whether a basic solution of a network is optimal in exact arithmetic, once its flows and potentials are
// rounded to the units of the data. If so it leaves them, and the reduced costs z, as the nearest numbers to those decimals.
// Otherwise it may have rounded some of them.
func Confirm(p *program.Program, x, y, z []float64) bool {
	if p.Graph == nil {
		if _, _, entries := p.A.Raw(); slices.ContainsFunc(entries, func(a float64) bool { return !number.IsWhole(a) }) {
			return false
		}
	}
	perFlow, perCost := perFlowOf(p), flow.Denominator(p.Linear)
	if perFlow == 0 || perCost == 0 {
		return false
	}
	holds := max(toWhole(x, perFlow), toWhole(y, perCost)) <= noise
	if holds {
		_, holds = check.OptimalExactly(p, x, y, z, check.Units{PerFlow: perFlow, PerCost: perCost})
	}
	divided(x, perFlow)
	divided(y, perCost)
	divided(z, perCost)
	return holds
}

// HasWholeFlows reports whether the supplies and bounds are whole or decimal.
func HasWholeFlows(p *program.Program) bool { return perFlowOf(p) != 0 }

func perFlowOf(p *program.Program) float64 {
	return flow.Denominator(p.RowLower, p.RowUpper, p.Lower, p.Upper)
}

// noise is the most, in units of the data, that rounding may change a number which is to stay the basis's.
const noise = 1e-3

// toWhole returns the largest change that rounding made.
func toWhole(values []float64, factor float64) (moved float64) {
	for k, v := range values {
		values[k] = math.RoundToEven(v*factor) + 0
		moved = max(moved, math.Abs(values[k]-v*factor))
	}
	return moved
}

// Adopt sets x to an exact vertex if the two differ only by rounding, and reports whether they do.
func Adopt(x, exact []float64) bool {
	same := slices.EqualFunc(x, exact, func(a, b float64) bool { return math.Abs(a-b) <= 1e-12*(1+math.Abs(b)) })
	if same {
		copy(x, exact)
	}
	return same
}
