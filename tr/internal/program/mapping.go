package program

import (
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/parallel"
)

// Mapping leads from a derived program back to the original one. Each stage returns a changed copy.
//
// The derived program's first Cols columns are original ones, and any others are its own, such as slacks.
type Mapping struct {
	Original *Program
	Cols     int
	// RowOf and ColumnOf give original indices. Each is nil when nothing was removed.
	RowOf, ColumnOf []int32
	// Fixed has the values of the fixed columns, and zero elsewhere. It is nil when there are none.
	Fixed []float64
	// An original x is Unit·ColumnScale·x, an original y is Cost·RowScale·y, and the original objective is
	// Unit·Cost times the derived one. A nil scale is all ones.
	RowScale, ColumnScale []float64
	Unit, Cost            float64
	// Presolve is nil if there was none.
	Presolve Presolve
}

// Presolve is what the way back needs to know of the reductions. Its vectors have the original numbering.
type Presolve interface {
	// Removed reports whether an original column is gone.
	Removed(j int) bool
	// Substituted reports whether some columns were expressed by others, or merged, rather than just fixed.
	// That is never done where the user's functions are evaluated.
	Substituted() bool
	// RestorePoint and RestoreRay fill in those columns. The point ends within the original bounds.
	RestorePoint(x []float64)
	RestoreRay(d []float64)
	// ReducePoint and ReduceDuals change original values, in place, to those of the columns and rows that are left.
	ReducePoint(x []float64)
	ReduceDuals(y []float64)
	// RestoreDuals fills in y, which is zero in the removed rows. On entry z is the original gradient, or zero if y is
	// a proof of infeasibility; it is overwritten.
	RestoreDuals(y, z []float64)
}

// Identity returns the mapping from p to itself.
func Identity(p *Program) Mapping { return Mapping{Original: p, Cols: p.Cols, Unit: 1, Cost: 1} }

// Restrict follows [Program.Restrict] of a program that has no scales or columns of its own.
func (m Mapping) Restrict(rows, cols []int32, x []float64) Mapping {
	fixed := make([]float64, m.Original.Cols)
	copy(fixed, m.Fixed)
	for j, v := range x {
		fixed[m.Column(j)] = v
	}
	if m.RowOf != nil {
		rows = Gather(m.RowOf, rows)
	}
	if m.ColumnOf != nil {
		cols = Gather(m.ColumnOf, cols)
	}
	m.RowOf, m.ColumnOf, m.Cols, m.Fixed = rows, cols, len(cols), fixed
	return m
}

// Substituted reports whether the values of some original columns follow from those of others.
func (m *Mapping) Substituted() bool { return m.Presolve != nil && m.Presolve.Substituted() }

// Column returns column j's original index.
func (m *Mapping) Column(j int) int { return indexIn(m.ColumnOf, j) }

// Factor returns what one unit of column j is in the original.
func (m *Mapping) Factor(j int) float64 { return m.Unit * ScaleIn(m.ColumnScale, j) }

func indexIn(indices []int32, k int) int {
	if indices == nil {
		return k
	}
	return int(indices[k])
}

// ScaleIn returns an entry of scales, where nil stands for ones.
func ScaleIn(scales []float64, k int) float64 {
	if scales == nil {
		return 1
	}
	return scales[k]
}

// leastRoom is how far inside a bound of zero a variable on it is put, so that a derivative such as 1/x is finite.
const leastRoom = 1e-30

type transfer struct {
	*Mapping
	dst, src []float64
	inside   bool
}

// Point sets dst to the original point for x, within the original bounds. With inside, the columns that were not
// removed are kept strictly inside, even where rounding has put x on a bound.
func (m *Mapping) Point(pool *parallel.Pool, dst, x []float64, inside bool) {
	copy(dst, m.Fixed)
	if m.Substituted() {
		m.scatter(pool, dst, x)
		m.Presolve.RestorePoint(dst)
		return
	}
	parallel.For(pool, m.Cols, transfer{m, dst, x, inside}, transfer.points)
}

func (t transfer) points(lo, hi int) {
	for j := lo; j < hi; j++ {
		k := t.Column(j)
		v, lower, upper := t.Factor(j)*t.src[j], t.Original.Lower[k], t.Original.Upper[k]
		if v <= lower {
			v = lower
			if t.inside {
				v = max(math.Nextafter(lower, upper), lower+min(leastRoom*t.Factor(j), (upper-lower)/2))
			}
		} else if v >= upper {
			v = upper
			if t.inside {
				v = min(math.Nextafter(upper, lower), upper-min(leastRoom*t.Factor(j), (upper-lower)/2))
			}
		}
		t.dst[k] = v
	}
}

// Direction sets dst to the original direction for d. If no bound limits d, none limits that.
func (m *Mapping) Direction(pool *parallel.Pool, dst, d []float64) {
	if m.ColumnOf != nil {
		clear(dst)
	}
	if m.scatter(pool, dst, d); m.Substituted() {
		m.Presolve.RestoreRay(dst)
	}
}

// scatter sets the entries of dst that the derived program has, in the original units.
func (m *Mapping) scatter(pool *parallel.Pool, dst, d []float64) {
	parallel.For(pool, m.Cols, transfer{Mapping: m, dst: dst, src: d}, func(t transfer, lo, hi int) {
		for j := lo; j < hi; j++ {
			t.dst[t.Column(j)] = t.Factor(j) * t.src[j]
		}
	})
}

// AddGradient adds to dst the derived form of an original gradient. The mapping must not be Substituted.
func (m *Mapping) AddGradient(pool *parallel.Pool, dst, gradient []float64) {
	parallel.For(pool, m.Cols, transfer{Mapping: m, dst: dst, src: gradient}, func(t transfer, lo, hi int) {
		perCost := 1 / t.Cost
		for j := lo; j < hi; j++ {
			t.dst[j] += ScaleIn(t.ColumnScale, j) * perCost * t.src[t.Column(j)]
		}
	})
}

// Duals sets dst to the original row multipliers for y, with zero in the removed rows.
func (m *Mapping) Duals(dst, y []float64) {
	clear(dst)
	for i, v := range y {
		dst[indexIn(m.RowOf, i)] = m.Cost * ScaleIn(m.RowScale, i) * v
	}
}

// DerivePoint sets the original columns of dst from an original point.
func (m *Mapping) DerivePoint(dst, x []float64) {
	if m.Substituted() {
		x = slices.Clone(x)
		m.Presolve.ReducePoint(x)
	}
	for j := range m.Cols {
		dst[j] = x[m.Column(j)] / m.Factor(j)
	}
}

// DeriveDuals sets dst from original row multipliers.
func (m *Mapping) DeriveDuals(dst, y []float64) {
	if m.Presolve != nil {
		y = slices.Clone(y)
		m.Presolve.ReduceDuals(y)
	}
	for i := range dst {
		dst[i] = y[indexIn(m.RowOf, i)] / (m.Cost * ScaleIn(m.RowScale, i))
	}
}

// Places returns each original column's derived index, or -1.
func (m *Mapping) Places() []int32 {
	if m.ColumnOf == nil {
		return Where(m.Cols, func(int) bool { return true })
	}
	return Places(m.ColumnOf, m.Original.Cols)
}
