package iterate

import (
	"math"

	"github.com/dikin-go/dikin/internal/vec"
)

// Measures say how far the iterate is from optimal, in the scaled units.
type Measures struct {
	// Primal, Dual and Gap are relative.
	Primal, Dual, Gap float64
	// Infeasibility is ‖b - A x‖∞, and Complementarity is the gap. Both are absolute.
	Infeasibility, Complementarity float64
}

// Worst returns the largest relative measure, or NaN.
func (m Measures) Worst() float64 { return max(m.Primal, m.Dual, m.Gap) }

// ValueScale is what the gap is relative to: |f|, plus one in the user's units or in ours, whichever is less.
func (it *Iterate) ValueScale() float64 {
	return math.Abs(it.F.Value) + min(it.GradientUnit(), 1/it.ValueUnit)
}

// GradientUnit is what small derivatives are measured against. It is one, unless a user's function was flat at the
// start, which set the units, and has since shown a larger size.
func (it *Iterate) GradientUnit() float64 { return max(1, it.gradientUnit) }

// NoteSteepness raises GradientUnit to the given size, but not beyond the user's own unit.
func (it *Iterate) NoteSteepness(size float64) {
	if size > it.gradientUnit {
		it.gradientUnit = min(size, 1/it.F.Cost())
	}
}

// Size returns ‖x‖∞, as of MeasureRows.
func (it *Iterate) Size() float64 { return it.size }

// RowTolerance returns the ‖b - A x‖∞ that is expected to meet the tolerance on the user's program.
func (it *Iterate) RowTolerance() float64 { return max(it.rowTolerance, roundingInRows*it.size) }

// TightenRows lowers RowTolerance to at most the given residual.
func (it *Iterate) TightenRows(residual float64) { it.rowTolerance = min(it.rowTolerance, residual) }

const (
	// farOut is how many times the right-hand sides x must be for its rounding errors to matter.
	farOut = 1e5
	// roundingInRows is those errors, as a share of x.
	roundingInRows = 1e-15
)

// MeasureRows sets Residual, Infeasibility and Primal.
func (it *Iterate) MeasureRows() {
	it.A.MulVecTo(it.Residual, it.X)
	vec.AddScaled(it.Pool, it.Residual, it.Program.RowLower, -1, it.Residual)
	it.Infeasibility = vec.MaxAbs(it.Pool, it.Residual)
	it.size = vec.MaxAbs(it.Pool, it.X)
	it.Primal = it.Infeasibility / max(it.rhsNorm, it.size/farOut)
}

// Price sets Reduced.
func (it *Iterate) Price() {
	it.A.MulTransVecTo(it.Reduced, it.Y)
	vec.AddScaled(it.Pool, it.Reduced, it.F.Gradient, -1, it.Reduced)
	if it.F.IsSmooth() && it.gradientUnit < 1/it.F.Cost() && it.F.Cost() < 1 {
		it.NoteSteepness(vec.MaxAbs(it.Pool, it.F.Gradient))
	}
	for _, j := range it.held.columns {
		it.Reduced[j] = 0
	}
}

// Optimality is a relative dual residual with an absolute gap. Each method has its own rule for them.
type Optimality struct {
	Dual, Gap float64
	// Drift is what the dual residuals do to f, with its sign, and Spread the sum of its terms' sizes.
	Drift, Spread float64
}

// Merge returns the optimality of two ranges of columns together.
func (a Optimality) Merge(b Optimality) Optimality {
	return Optimality{max(a.Dual, b.Dual), a.Gap + b.Gap, a.Drift + b.Drift, a.Spread + b.Spread}
}

// SetOptimality sets Dual, Gap and Complementarity.
func (it *Iterate) SetOptimality(o Optimality) {
	it.Dual, it.Gap, it.Complementarity = o.Dual, (o.Gap+math.Abs(o.Drift))/it.ValueScale(), o.Gap+o.Spread
}

// MeanProduct returns the mean of s·z.
func (it *Iterate) MeanProduct() float64 { return it.Complementarity / float64(max(it.Bounds, 1)) }
