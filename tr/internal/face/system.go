package face

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr/internal/program"
)

const (
	// Both proximal terms are these shares of what the sizes of x and of the gradient suggest. They keep x and y where they
	// are in the directions that the equations leave open.
	primalShare, dualShare = 1e-9, 1e-11
	// A residual has vanished at this share of its terms, and is small enough at enough.
	vanished, enough = 1e-15, 1e-11
	// Corrections end when one leaves more than slowest of the residual.
	slowest, maxCorrections = 0.5, 12
)

// system is the optimality conditions of a quadratic program on one face of its bounds, in balanced units:
//
//	(c + Q x - Aᵀy)ⱼ = 0 where xⱼ is free,  A x = b.
//
// Each row that is no equation has a slack column, with aᵀx - s = 0.
type system struct {
	rows, cols int // cols leaves the slacks out
	slackRows  []int32
	// unit is what 1 stands for in each column or slack, and rowUnit in each row's value.
	unit, rowUnit []float64
	a             *sparse.Product
	projection    *precond.Projection

	c, b, diagonal   []float64
	coupling, source *sparse.CSR // source is the program's own
	position         program.Basis
	x, y, z          []float64
	// d and lambda are the last correction.
	d, lambda, metric, r, rowError []float64
	// size and slope are typical of x and of the gradient.
	size, slope float64
	// weight is a power of two that brings Q near 1, as the projection expects. The metric and the coupling are times that.
	weight float64
}

func slackRowsOf(dst []int32, p *program.Program) []int32 {
	for i, lower := range p.RowLower {
		if lower != p.RowUpper[i] {
			dst = append(dst, int32(i))
		}
	}
	return dst
}

func (s *system) init(p *program.Program, options precond.Options) (err error) {
	s.rows, s.cols, s.slackRows = p.Rows, p.Cols, slackRowsOf(nil, p)
	q, balanced := *p, program.Balanced{Unit: program.Filled(p.Cols+p.Rows, 1)}
	if p.Graph == nil {
		if balanced, err = p.Balance(); err != nil {
			return err
		}
		q.A, q.ByColumn = balanced.ByRow, balanced.ByColumn
	}
	s.rowUnit = balanced.Unit[p.Cols:]
	s.unit = slices.Concat(balanced.Unit[:p.Cols], program.Gather(s.rowUnit, s.slackRows))
	q.Diagonal, q.Coupling = nil, nil
	wide, err := q.AddColumns(s.slackRows, -1)
	if err != nil {
		return err
	}
	if s.a, err = sparse.NewProduct(wide.Matrix(), options.Pool); err != nil {
		return err
	}
	for _, v := range [...]*[]float64{&s.c, &s.diagonal, &s.x, &s.z, &s.d, &s.metric, &s.r} {
		*v = make([]float64, wide.Cols)
	}
	for _, v := range [...]*[]float64{&s.b, &s.y, &s.lambda, &s.rowError} {
		*v = make([]float64, p.Rows)
	}
	s.position, options.RequireCoupling = make(program.Basis, wide.Cols), true
	s.projection, err = precond.NewProjection(s.a, &options)
	return err
}

// setHessian takes Q in the program's units.
func (s *system) setHessian(diagonal []float64, coupling *sparse.CSR) (err error) {
	clear(s.diagonal)
	for j, q := range diagonal {
		s.diagonal[j] = q * s.unit[j] * s.unit[j]
	}
	if coupling == s.source {
		return nil
	}
	if s.coupling, s.source = nil, nil; coupling == nil {
		return nil
	}
	ptr, ind, val := coupling.Raw()
	ptr = slices.Concat(ptr, slices.Repeat(ptr[s.cols:], len(s.slackRows)))
	if s.coupling, err = sparse.NewCSR(len(s.x), len(s.x), ptr, ind, val); err == nil {
		s.coupling, err = program.Scaled(s.coupling, s.unit, s.unit, 1)
		s.source, s.weight = coupling, 1
	}
	return err
}

// setPoint takes x and y in the program's units, with each slack at its row's value.
func (s *system) setPoint(x, y []float64) {
	clear(s.x)
	for j, v := range x {
		s.x[j] = v / s.unit[j]
	}
	s.a.MulVecTo(s.rowError, s.x)
	for k, i := range s.slackRows {
		s.x[s.cols+k] = s.rowError[i]
	}
	clear(s.y)
	for i, v := range y {
		s.y[i] = v * s.rowUnit[i]
	}
}

// gradient sets z to c + Q x.
func (s *system) gradient() {
	vec.AddMul(nil, s.z, s.c, s.diagonal, s.x)
	if s.coupling == nil {
		return
	}
	for j, x := range s.x { // by symmetry a row is a column, and most of x may be zero
		if x != 0 {
			x /= s.weight
			others, values := s.coupling.Row(j)
			for k, other := range others {
				s.z[other] += values[k] * x
			}
		}
	}
}

// findSizes takes the slope from Q x and Aᵀy, which balance the free columns' costs. A held column's may be prohibitive.
func (s *system) findSizes() {
	s.gradient()
	vec.AddScaled(nil, s.z, s.z, -1, s.c)
	s.a.MulTransVecTo(s.r, s.y)
	s.size, s.slope = cmp.Or(typical(s.x, s.b), 1), cmp.Or(typical(s.z, s.r), typical(s.c, nil), 1)
}

// typical returns the mean size of the entries that are not zero, or zero if there is next to nothing.
func typical(u, v []float64) float64 {
	var sum, count float64
	for _, entries := range [...][]float64{u, v} {
		for _, entry := range entries {
			if entry != 0 {
				sum, count = sum+math.Abs(entry), count+1
			}
		}
	}
	if !(sum > 1e-100) {
		return 0
	}
	return sum / count
}

func (s *system) weigh() {
	const step = 6 // in the exponent, so that the weight seldom changes
	_, exponent := math.Frexp(s.size / s.slope)
	weight := math.Ldexp(1, exponent/step*step)
	if s.coupling != nil && weight != s.weight {
		_, _, values := s.coupling.Raw()
		vec.Scale(nil, values, weight/s.weight, values)
	}
	s.weight = weight
}

func (s *system) factorize(ctx context.Context) error {
	s.weigh()
	for j, position := range s.position {
		if s.metric[j] = max(s.diagonal[j], 0); position != program.Basic {
			s.metric[j] = math.Inf(1)
		} else if s.coupling != nil || s.diagonal[j] < primalShare*s.slope/s.size {
			s.metric[j] += primalShare * s.slope / s.size
		}
		s.metric[j] *= s.weight
	}
	return s.projection.Factorize(ctx, precond.Metric{Diagonal: s.metric, Coupling: s.coupling, Shift: dualShare * s.size / s.slope / s.weight})
}

// measure sets the reduced costs z, and returns the residual as a share of the typical sizes.
func (s *system) measure() (rows, columns float64) {
	s.gradient()
	s.a.MulTransVecTo(s.r, s.y)
	for j, position := range s.position {
		s.z[j] -= s.r[j]
		if s.r[j] = 0; position == program.Basic {
			s.r[j] = -s.z[j]
		}
	}
	s.a.MulVecTo(s.rowError, s.x)
	vec.AddScaled(nil, s.rowError, s.b, -1, s.rowError)
	return vec.MaxAbs(nil, s.rowError) / s.size, vec.MaxAbs(nil, s.r) / s.slope
}

// solve corrects the free part of x, and y, until the residual vanishes or stays. It returns that residual. If the
// equations have no solution, the last correction heads for the bounds that are at fault.
func (s *system) solve(ctx context.Context, goal float64) (residual float64, err error) {
	rows, columns := s.measure()
	for k, last := 0, math.Inf(1); ; k++ {
		if residual = max(rows, columns); residual <= goal || k == maxCorrections || k > 1 && !(residual <= slowest*last) {
			return residual, nil
		}
		clear(s.lambda)
		vec.Scale(nil, s.r, s.weight, s.r)
		s.projection.Accuracy = precond.Accuracy{Relative: 1e-7, Residual: math.Inf(1)}
		if k > 1 {
			s.projection.Accuracy.Residual = 1e-3 * residual * s.size
		}
		if err := s.projection.Project(ctx, s.d, s.lambda, s.r, s.rowError); err != nil {
			return 0, err
		}
		for j, position := range s.position {
			if position == program.Basic {
				s.x[j] += s.d[j]
			}
		}
		vec.Scale(nil, s.lambda, 1/s.weight, s.lambda)
		vec.AddScaled(nil, s.y, s.y, -1, s.lambda)
		last = residual
		rows, columns = s.measure()
	}
}
