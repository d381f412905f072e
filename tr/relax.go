package tr

import (
	"cmp"
	"math"
	"slices"

	"github.com/dikin-go/dikin/tr/internal/answer"
	"github.com/dikin-go/dikin/tr/internal/check"
)

// farRatio is how many times the size of a value its bound must be, to be taken for a stand-in for infinity.
const farRatio = 1e4

// dropFarBounds is the last resort of a convex program that has stalled. Large numbers that stand for infinity can
// mislead the choice of units, so it solves the program without the bounds that lie far beyond the best point.
// It sets r.optimal if that gives an optimum of the program as it was.
func (r *run) dropFarBounds(stall error) error {
	p := r.original
	if r.auxiliary || p.Smooth || !r.isConvex() || r.settings.Method != PrimalDual {
		return stall
	}
	r.restoreBest()
	activity, size := make([]float64, p.Rows), make([]float64, p.Rows)
	p.Activities(activity, size, r.answer.X)
	relaxed := *p
	relaxed.Lower, relaxed.Upper = withoutFar(p.Lower, p.Upper, r.answer.X)
	relaxed.RowLower, relaxed.RowUpper = withoutFar(p.RowLower, p.RowUpper, activity)
	if slices.Equal(relaxed.Lower, p.Lower) && slices.Equal(relaxed.Upper, p.Upper) &&
		slices.Equal(relaxed.RowLower, p.RowLower) && slices.Equal(relaxed.RowUpper, p.RowUpper) {
		return stall
	}
	solved, err := r.solveAuxiliary(&relaxed, r.settings.Tolerance)
	if err != nil || solved.Status != Optimal {
		return cmp.Or(err, stall)
	}
	for j, v := range solved.X {
		solved.X[j] = min(max(v, p.Lower[j]), p.Upper[j])
	}
	point := &check.Point{Program: p, Pool: r.pool, X: solved.X, Y: solved.RowDuals, Z: solved.ReducedCosts}
	if measures := point.Measure(); measures.Worst() <= r.settings.Tolerance {
		r.answer, r.optimal = answer.Answer{X: point.X, Y: point.Y, Z: point.Z, Measures: measures}, true
	}
	return stall
}

// withoutFar returns copies of the bounds, less those that are far beyond the values.
func withoutFar(lower, upper, values []float64) (l, u []float64) {
	l, u = slices.Clone(lower), slices.Clone(upper)
	for k, v := range values {
		far := farRatio * (1 + math.Abs(v))
		if l[k] < -far {
			l[k] = math.Inf(-1)
		}
		if u[k] > far {
			u[k] = math.Inf(1)
		}
	}
	return l, u
}
