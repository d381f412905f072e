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
func (it *Iterate) ValueScale() float64 { return math.Abs(it.F.Value) + min(1, 1/it.ValueUnit) }

// RowTolerance returns the ‖b - A x‖∞ that is expected to meet the tolerance on the user's program.
func (it *Iterate) RowTolerance() float64 { return max(it.rowTolerance, it.rowNoise) }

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
	size := vec.MaxAbs(it.Pool, it.X)
	it.rowNoise = roundingInRows * size
	it.Primal = it.Infeasibility / max(it.sides, size/farOut)
}

// Price sets Reduced.
func (it *Iterate) Price() {
	it.A.MulTransVecTo(it.Reduced, it.Y)
	vec.AddScaled(it.Pool, it.Reduced, it.F.Gradient, -1, it.Reduced)
	for _, j := range it.held.columns {
		it.Reduced[j] = 0
	}
}

// Optimality is a relative dual residual with an absolute gap. Each method has its own rule for them.
type Optimality struct{ Dual, Gap float64 }

// Merge returns the optimality of two ranges of columns together.
func (a Optimality) Merge(b Optimality) Optimality {
	return Optimality{max(a.Dual, b.Dual), a.Gap + b.Gap}
}

// SetOptimality sets Dual, Gap and Complementarity.
func (it *Iterate) SetOptimality(o Optimality) {
	it.Dual, it.Gap, it.Complementarity = o.Dual, o.Gap/it.ValueScale(), o.Gap
}

// MeanProduct returns the mean of s·z.
func (it *Iterate) MeanProduct() float64 { return it.Complementarity / float64(max(it.Bounds, 1)) }
