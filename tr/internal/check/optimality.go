// Package check tests claims about a program from its data alone. It shares nothing with the methods.
package check

import (
	"math"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// roundingShare of the terms that make up a sum is not held against it.
const roundingShare = 0x1p-52

// maxExcused limits that allowance, as a share of 1 + |f|, or a huge point could hide any error in f.
const maxExcused = 1e-7

// farRow is the distance, in sizes of a row's terms, beyond which a multiplier on the row's bound is noise.
const farRow = 1e3

// Point is a candidate solution of a program.
type Point struct {
	Program *program.Program
	Pool    *parallel.Pool
	X, Y, Z []float64
	// Value and Gradient belong to the user's function at X. Gradient is nil if there is none.
	Value    float64
	Gradient []float64
	// GradientError, if not nil, bounds the error of each entry of a Gradient that comes from differences.
	GradientError []float64
	// Fixed, if not nil, reports whether the constraints are known to fix a column.
	Fixed func(j int) bool

	activity, size       []float64
	objective, tolerance float64
	// maxActivity and maxPrice limit the sizes that residuals are taken relative to.
	maxActivity, maxPrice float64
}

// Measures are the objective and the relative residuals at a point.
type Measures struct {
	Objective, Primal, Dual, Gap float64
	// Violation bounds the sum of the amounts by which rows and bounds are missed.
	Violation float64
}

// Worst returns the largest residual, or NaN.
func (m Measures) Worst() float64 { return max(m.Primal, m.Dual, m.Gap) }

func (p *Point) sumRows() {
	if p.activity != nil {
		return
	}
	p.activity, p.size = memory.Make[float64](p.Program.Rows), memory.Make[float64](p.Program.Rows)
	p.Program.Activities(p.activity, p.size, p.X)
	p.limitPrices()
}

// Slope returns the objective's derivative in column j, and the sum of the sizes of its terms.
func (p *Point) Slope(j int) (value, size float64) {
	value, size = p.Program.QuadraticRow(j, p.X)
	value, size = value+p.Program.Linear[j], size+math.Abs(p.Program.Linear[j])
	if p.Gradient != nil && !p.isInfiniteAtBound(j) {
		value, size = value+p.Gradient[j], size+math.Abs(p.Gradient[j])
	}
	return value, size
}

// isInfiniteAtBound reports a derivative such as that of x ln x at zero. A solver leaves such a variable on its bound
// only where it is fixed, and then any derivative gives the same optimum.
func (p *Point) isInfiniteAtBound(j int) bool {
	return !vec.Finite(p.Gradient[j]) && (p.Program.Lower[j] == p.Program.Upper[j] || p.Fixed != nil && p.Fixed(j))
}

// distance returns how far v is from the bound that a multiplier's sign refers to.
func distance(multiplier, v, lower, upper float64) float64 {
	if multiplier > 0 {
		return v - lower
	}
	return upper - v
}

// Complete sets Z to the reduced costs that X and Y imply. It zeroes any multiplier whose bound is absent, and any
// that is only noise on a distant bound. The dual residual then accounts for them.
func (p *Point) Complete(tolerance float64) {
	p.sumRows()
	for i, y := range p.Y {
		lower, upper := p.Program.RowLower[i], p.Program.RowUpper[i]
		if lower != upper && distance(y, p.activity[i], lower, upper) > farRow*(1+p.size[i]) {
			p.Y[i] = 0
		}
	}
	p.tolerance = tolerance
	parallel.For(p.Pool, len(p.X), p, (*Point).completeColumns)
}

func (p *Point) completeColumns(lo, hi int) {
	var terms terms
	for j := lo; j < hi; j++ {
		k := uint(j-lo) % batch
		if k == 0 {
			terms.load(p, j, hi)
		}
		slope, slopeSize, price, priceSize := terms.slope[k], terms.slopeSize[k], terms.price[k], terms.priceSize[k]
		z := slope - price
		far := distance(z, p.X[j], p.Program.Lower[j], p.Program.Upper[j])
		noise := p.tolerance * (1 + slopeSize + min(priceSize, p.maxPrice)) / 2
		if math.IsInf(far, 1) || math.Abs(z) <= noise && far > 1+math.Abs(p.X[j]) {
			z = 0
		}
		p.Z[j] = z
	}
}

// tally gathers the parts of the measures. gap has the terms that cannot be negative, and drift those that may cancel.
type tally struct{ violation, primal, dual, gap, drift, noise float64 }

func (t tally) merge(b tally) tally {
	return tally{
		t.violation + b.violation, max(t.primal, b.primal), max(t.dual, b.dual),
		t.gap + b.gap, t.drift + b.drift, t.noise + b.noise,
	}
}

// Measure returns the measures at the point. Without Y and Z, only the objective and the primal residual mean anything.
//
// For a convex objective, the gap bounds the distance from the optimal value, but for the product of the dual
// residual and the optimal point.
func (p *Point) Measure() Measures {
	p.sumRows()
	p.limitActivities()
	if vec.MaxAbs(p.Pool, p.size) > p.maxActivity { // rounding in the sums could hide an error
		p.Program.ExactActivities(p.activity, p.X)
	}
	columns := parallel.Reduce(p.Pool, len(p.X), p, (*Point).measureColumns, tally.merge)
	rows := parallel.Reduce(p.Pool, len(p.activity), p, (*Point).measureRows, tally.merge)
	all := columns.merge(rows)
	objective := p.objective
	excused := min(roundingShare*all.noise, maxExcused*(1+math.Abs(objective)))
	gap := max(0, all.gap+math.Abs(columns.drift)+math.Abs(rows.drift)-excused)
	if !vec.Finite(objective) { // any gap would be small beside it
		gap = math.NaN()
	}
	return Measures{objective, all.primal, all.dual, gap / (1 + math.Abs(objective)), all.violation}
}

// violate counts a value of the given size that may be out of its range.
func (t *tally) violate(v, size, lower, upper float64) {
	if !(v >= lower && v <= upper) {
		miss := max(lower-v, v-upper)
		t.violation, t.primal = t.violation+miss, max(t.primal, miss/(1+size))
	}
}

func (p *Point) measureColumns(lo, hi int) (t tally) {
	var terms terms
	for j := lo; j < hi; j++ {
		x, lower, upper := p.X[j], p.Program.Lower[j], p.Program.Upper[j]
		t.violate(x, math.Abs(x), lower, upper)
		if p.Z == nil {
			continue
		}
		k := uint(j-lo) % batch
		if k == 0 {
			terms.load(p, j, hi)
		}
		slope, slopeSize, price, priceSize := terms.slope[k], terms.slopeSize[k], terms.price[k], terms.priceSize[k]
		z, size := p.Z[j], slopeSize+min(priceSize, p.maxPrice)
		if residual := slope - price - z; residual != 0 {
			t.dual, t.drift = max(t.dual, math.Abs(residual)/(1+size)), t.drift+residual*x
		}
		if z != 0 {
			t.gap += math.Abs(z * distance(z, x, lower, upper))
		}
		if p.GradientError != nil && lower != upper { // a multiplier can take up an error that is smaller than itself
			t.dual = max(t.dual, (math.Abs(slope-price-z)+p.GradientError[j]-math.Abs(z))/(1+size))
		}
		t.noise += (slopeSize + priceSize) * math.Abs(x)
	}
	return t
}

func (p *Point) measureRows(lo, hi int) (t tally) {
	for i := lo; i < hi; i++ {
		v, lower, upper := p.activity[i], p.Program.RowLower[i], p.Program.RowUpper[i]
		t.violation += roundingShare * p.size[i]
		t.violate(v, min(p.size[i], p.maxActivity), lower, upper)
		if p.Z == nil || p.Y[i] == 0 {
			continue
		}
		if term := math.Abs(p.Y[i]) * distance(p.Y[i], v, lower, upper); lower == upper {
			t.drift += term
		} else {
			t.gap += math.Abs(term)
		}
	}
	return t
}
