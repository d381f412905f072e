package kkt

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/sparse"
)

// leastDiagonal keeps W and its sums finite.
const leastDiagonal = 1e-290

// keptWeight is how much an error in a kept column counts beside one in a row. Callers need the rows far more exactly.
const keptWeight = 0.01

// Metric is G and δ, as in precond.Metric.
type Metric struct {
	Diagonal []float64
	Coupling *sparse.CSR
	Shift    float64
}

// Accuracy says how well to solve, as in precond.Accuracy.
type Accuracy struct{ Relative, Absolute, Residual float64 }

// Solver solves (A W Aᵀ + δI) λ = rhs, for which lambda is a first guess. Only a [*Factor] may keep columns besides.
type Solver interface {
	Solve(ctx context.Context, lambda, rhs []float64, accuracy Accuracy) error
}

// System is the equations for one A and the present metric.
type System struct {
	a      *sparse.Product
	pool   *sparse.Pool
	metric Metric
	w, rhs []float64 // W = G⁻¹ on the eliminated columns, and the reduced right-hand side
}

// NewSystem returns a system without a metric.
func NewSystem(a *sparse.Product, pool *sparse.Pool) *System {
	rows, cols := a.Dims()
	return &System{a: a, pool: pool, w: vec.Zeroed(nil, cols), rhs: vec.Zeroed(nil, rows)}
}

// SetMetric checks g and keeps it.
func (s *System) SetMetric(g Metric) error {
	n := len(s.w)
	if len(g.Diagonal) != n {
		return fmt.Errorf("precond: the metric has %d entries for %d columns", len(g.Diagonal), n)
	}
	if !(g.Shift >= 0) || math.IsInf(g.Shift, 1) {
		return fmt.Errorf("precond: the shift %v is negative or not finite", g.Shift)
	}
	if g.Coupling != nil {
		if rows, cols := g.Coupling.Dims(); rows != n || cols != n {
			return fmt.Errorf("precond: the coupling is %d by %d for %d columns", rows, cols, n)
		}
	}
	s.metric = g
	if least := vec.Invert(s.pool, s.w, g.Diagonal); !(least >= leastDiagonal) {
		j := slices.IndexFunc(g.Diagonal, func(v float64) bool { return !(v >= leastDiagonal) })
		return fmt.Errorf("precond: column %d: the metric's diagonal is %v, want at least %v",
			j, g.Diagonal[j], leastDiagonal)
	}
	return nil
}

// Weights returns W and δ, from which an iterative Solver assembles its matrix.
func (s *System) Weights() (w []float64, shift float64) { return s.w, s.metric.Shift }

// Factorize makes f the Solver for the present metric. If that fails, the weights are as they were.
func (s *System) Factorize(ctx context.Context, f *Factor) error {
	for _, j := range f.kept() {
		s.w[j] = 0
	}
	err := f.factorize(ctx, s.w, s.metric)
	if err != nil {
		vec.Invert(s.pool, s.w, s.metric.Diagonal)
	}
	return err
}

// Solve eliminates d = W(r - Aᵀλ), solves (A W Aᵀ + δI) λ = A W r - b, and recovers d. A nil b is zero, and so is a nil r
// where no column is kept.
func (s *System) Solve(ctx context.Context, solver Solver, d, lambda, r, b []float64, accuracy Accuracy) error {
	if r == nil {
		clear(s.rhs)
	} else {
		vec.Mul(s.pool, d, s.w, r)
		s.a.MulVecTo(s.rhs, d)
	}
	if b != nil {
		vec.AddScaled(s.pool, s.rhs, s.rhs, -1, b)
	}
	factor, _ := solver.(*Factor)
	kept := keptColumns{s, factor, factor.kept(), factor.keptPart(), d, lambda, r, nil}
	parallel.For(s.pool, len(kept.columns), kept, keptColumns.gather)
	if err := solver.Solve(ctx, lambda, s.rhs, accuracy); err != nil {
		return err
	}
	s.a.MulTransVecTo(d, lambda)
	parallel.For(s.pool, len(d), recovery{d, s.w, r}, recovery.run)
	parallel.For(s.pool, len(kept.columns), kept, keptColumns.scatter)
	return ctx.Err()
}

// residual sets dst to the right-hand sides r and b, which are zero if nil, less the left-hand sides: first in the rows,
// and then in the factor's kept columns, each times keptWeight over 1 + |scaleⱼ|. In the eliminated columns it is zero by construction.
func (s *System) residual(dst []float64, factor *Factor, d, lambda, r, b, scale []float64) {
	rows := dst[:len(lambda)]
	s.a.MulVecTo(rows, d)
	vec.AddScaled(s.pool, rows, rows, -s.metric.Shift, lambda)
	if b == nil {
		vec.Scale(s.pool, rows, -1, rows)
	} else {
		vec.AddScaled(s.pool, rows, b, -1, rows)
	}
	if kept := factor.kept(); len(kept) > 0 {
		job := keptColumns{s, factor, kept, dst[len(rows):], d, lambda, r, scale}
		parallel.Rows(s.pool, len(kept), factor.reduced.keptEntries, job, keptColumns.measure)
	}
}

// keptColumns is a job on a factor's kept columns, each of which has an entry in part.
type keptColumns struct {
	*System
	factor                    *Factor
	columns                   []int32
	part, d, lambda, r, scale []float64
}

func (c keptColumns) gather(lo, hi int) {
	for k := lo; k < hi; k++ {
		c.part[k] = c.r[c.columns[k]]
	}
}

func (c keptColumns) scatter(lo, hi int) {
	for k := lo; k < hi; k++ {
		c.d[c.columns[k]] = -c.part[k]
	}
}

func (c keptColumns) measure(lo, hi int) {
	for k := lo; k < hi; k++ {
		j, e := c.columns[k], 0.0
		if !math.IsInf(c.metric.Diagonal[j], 1) {
			e = -c.factor.columnProduct(&c.metric, int(j), c.d, c.lambda)
			if c.r != nil {
				e += c.r[j]
			}
		}
		c.part[k] = keptWeight * e / (1 + math.Abs(c.scale[j]))
	}
}

type recovery struct{ d, w, r []float64 }

func (c recovery) run(lo, hi int) {
	d := c.d[lo:hi]
	if c.r == nil {
		vec.Scale(nil, d, -1, d)
	} else {
		vec.AddScaled(nil, d, c.r[lo:hi], -1, d)
	}
	vec.Mul(nil, d, c.w[lo:hi], d)
}
