// Package iterate holds a point of the scaled program min f(x), A x = b, l ≤ x ≤ u, with its multipliers and residuals.
package iterate

import (
	"math"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr/internal/bound"
	"github.com/dikin-go/dikin/tr/internal/objective"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// Iterate is x, y, and each bound's distance s and multiplier z. Only the start and the running method move it.
type Iterate struct {
	*Vectors
	Pool    *parallel.Pool
	Program *program.Program
	A       *sparse.Product
	F       *objective.Objective
	// ValueUnit converts values of F to the user's units.
	ValueUnit float64

	// LastStep is the share of its direction that the last move took.
	LastStep float64
	Measures

	rowTolerance, size float64
	rhsNorm            float64 // 1 + ‖b‖∞
	gradientUnit       float64
	held               held
}

// Vectors is an iterate's storage, which can serve one solve after another.
type Vectors struct {
	X, Y         []float64
	Lower, Upper bound.Side
	// Sides are those of Lower and Upper that have a finite bound, and Bounds is the number of such bounds.
	Sides    []*bound.Side
	Bounds   int
	Reduced  []float64 // ∇f - Aᵀy, as of Price
	Residual []float64 // b - A x, as of MeasureRows

	trial       []float64
	nearestLazy float64 // the size of the nearest lazy bound
}

// smallestRow is the size first assumed for the terms of the smallest row, in units where the data are near one.
const smallestRow = 1e-2

// New returns an iterate at the origin, which is yet to be placed inside the bounds and given its objective.
// a is p's matrix, and tolerance the user's. far returns the size from which a column's limit may stand for none.
func New(
	v *Vectors, p *program.Program, a *sparse.Product, pool *parallel.Pool, tolerance float64, far func(j int) float64,
) *Iterate {
	v.X, v.Reduced = vec.Zeroed(v.X, p.Cols), vec.Zeroed(v.Reduced, p.Cols)
	v.Y, v.Residual = vec.Zeroed(v.Y, p.Rows), vec.Zeroed(v.Residual, p.Rows)
	v.nearestLazy = math.Inf(1)
	it := &Iterate{Vectors: v, Pool: pool, Program: p, A: a, rowTolerance: tolerance / 2 * smallestRow}
	it.rhsNorm = 1 + vec.MaxAbs(pool, p.RowLower)
	v.Lower.Reset(1, it.deferFar(1, p.Lower, far))
	v.Upper.Reset(-1, it.deferFar(-1, p.Upper, far))
	it.listSides()
	return it
}

// WithObjective returns a view that shares the iterate's vectors, and has its own objective and measures.
func (it *Iterate) WithObjective(f *objective.Objective) *Iterate {
	view := *it
	view.F = f
	return &view
}

func (it *Iterate) listSides() {
	it.Sides, it.Bounds = nil, 0
	for _, b := range []*bound.Side{&it.Lower, &it.Upper} {
		it.Bounds += b.Count
		if b.Count > 0 {
			it.Sides = append(it.Sides, b)
		}
	}
}

// Room returns the distance from x to its nearest bound in column j.
func (it *Iterate) Room(j int) float64 { return min(it.Lower.S[j], it.Upper.S[j]) }

// Evaluate makes x the objective's iterate, and reports whether f is defined there.
func (it *Iterate) Evaluate() bool {
	if !it.F.Try(it.X) {
		return false
	}
	it.F.Accept(it.X)
	return true
}
