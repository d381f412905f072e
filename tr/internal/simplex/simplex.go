// Package simplex takes a linear program to an optimal basis: from an optimal interior point by crossover, or from the
// basis of a similar program. Both end with the bounded dual and primal simplex methods. It also finds a basis's ranges.
package simplex

import (
	"context"
	"errors"
	"math"

	"github.com/dikin-go/dikin/tr/internal/program"
)

// ErrEffort reports that the work allowed ran out.
var ErrEffort = errors.New("the pivots took too much work")

// Infeasible is the error for a row of B⁻¹ that seems to prove the program infeasible.
type Infeasible struct{ RowDuals []float64 }

func (*Infeasible) Error() string { return "the pivots found the rows infeasible" }

// Solver serves programs with one matrix. What it finds does not depend on what it has solved before.
type Solver struct{ search search }

// New returns a solver for p's matrix, whose pattern it shares.
func New(p *program.Program) (*Solver, error) {
	s := &Solver{}
	s.search.primalTolerance, s.search.dualTolerance = make([]float64, p.Cols+p.Rows), make([]float64, p.Cols+p.Rows)
	return s, s.search.init(p)
}

// Solve finds an optimal basis of p within a limit on work, which is counted in entries of matrices and vectors read.
// A start without a basis must be optimal for some costs and some bounds on the rows.
func (s *Solver) Solve(ctx context.Context, p *program.Program, from program.Start, limit int64) error {
	r := &s.search
	r.begin(ctx, p, limit)
	if from.Basis != nil {
		r.place(from.Basis)
	} else if err := r.crossover(from.X, from.Y, from.Z); err != nil {
		return err
	}
	if err := r.refresh(); err != nil {
		return err
	}
	r.setTolerances(1)
	if err := r.optimize(); err != nil {
		return err
	}
	if moved, err := r.dropIdleFlow(); err != nil || !moved {
		return err
	}
	return s.resume(1)
}

// Sharpen goes on from the last basis with smaller tolerances.
func (s *Solver) Sharpen() error { return s.resume(1e-3) }

func (s *Solver) resume(share float64) error {
	r := &s.search
	r.setTolerances(share)
	if err := r.refine(); err != nil || r.isOptimal() {
		return err
	}
	return r.optimize()
}

// Pivots returns the number of exchanges since the last [Solver.Solve] began.
func (s *Solver) Pivots() int { return s.search.pivots }

// place takes the positions of columns and rows.
func (s *search) place(b program.Basis) {
	clear(s.x)
	copy(s.position, b)
	for i, position := range b[s.cols:] {
		s.position[s.cols+i] = position.Opposite()
	}
	s.restAll()
}

// Rank counts b's basic columns and rows, and the most of them that are independent.
func (s *Solver) Rank(ctx context.Context, b program.Basis) (basic, rank int, err error) {
	r := &s.search
	copy(r.position, b)
	dropped, err := r.factorize(ctx, 0)
	return len(r.candidates), len(r.candidates) - dropped, err
}

// Read writes the vertex in the program's units. A value within rounding of a bound is put on it, and a multiplier
// within rounding of zero, or of the wrong sign, is zero.
func (s *Solver) Read(x, y, z []float64, b program.Basis) {
	const rounding = 1e-3 // of the tolerances
	r := &s.search
	for j := range int32(len(r.x)) {
		value, multiplier, position := r.x[j], r.z[j], r.position[j]
		if position == basic {
			if near := rounding * r.primalTolerance[j]; value <= r.lower[j]+near {
				value = r.lower[j]
			} else if value >= r.upper[j]-near {
				value = r.upper[j]
			} else if math.Abs(value) <= near {
				value = 0
			}
		} else if r.isFixed(j) && multiplier != 0 {
			if position = atLower; multiplier < 0 {
				position = atUpper
			}
			r.position[j] = position
		}
		if multiplier < 0 && position != atUpper || multiplier > 0 && position != atLower || math.Abs(multiplier) <= rounding*r.dualTolerance[j] {
			multiplier = 0
		}
		if i := int(j) - r.cols; i >= 0 {
			y[i], b[j] = multiplier/r.unit[j]+0, position.Opposite()
		} else {
			x[j], z[j], b[j] = value*r.unit[j]+0, multiplier/r.unit[j], position
		}
	}
}
