// Package face solves a convex quadratic program exactly on the face where its optimum lies, from a point near that or
// from the face of a similar program. It also differentiates an optimum, which takes the same equations.
package face

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// ErrEffort reports that the rounds allowed ran out.
var ErrEffort = errors.New("the active set did not settle")

const (
	// slack is the share of the typical size by which a value may pass its bound, or a multiplier zero.
	slack = 1e-11
	// together is how much further than the first a bound may lie along a ray, and still be taken in the same round.
	together = 10
	// From another program's face, more than a few changes in a round must fall, and halve in every two.
	few = 20
)

// Solver serves programs with one matrix, and the same rows as equations. What it finds does not depend on what it has
// solved before.
type Solver struct {
	system
	options      precond.Options
	lower, upper []float64
	lastX, lastY []float64
	rowList      []int32
}

// New returns a solver for p's matrix, whose pattern it may share.
func New(p *program.Program, options precond.Options) (*Solver, error) {
	s := &Solver{options: options}
	return s, s.init(p, options)
}

// Serves reports whether s is what New would return for a program with its matrix.
func (s *Solver) Serves(p *program.Program, options precond.Options) bool {
	s.rowList = slackRowsOf(s.rowList[:0], p)
	return options == s.options && slices.Equal(s.rowList, s.slackRows)
}

// Work counts the factorisations and the steps of PCG since the last [Solver.Solve] began.
func (s *Solver) Work() precond.Stats { return s.projection.Stats() }

// Solve is the primal-dual active set method (Hintermüller, Ito and Kunisch 2002). Each round solves on a face, holds the
// variables that then pass a bound, and frees those whose multipliers have the wrong sign. That need not converge, so it
// gives up once it is not on course to end within so many rounds.
func (s *Solver) Solve(ctx context.Context, p *program.Program, from program.Start, rounds int) error {
	if err := s.load(p, from); err != nil {
		return err
	}
	for last := math.MaxInt; rounds > 0; rounds-- {
		s.lastX, s.lastY = append(s.lastX[:0], s.x...), append(s.lastY[:0], s.y...)
		if err := s.factorize(ctx); err != nil {
			return err
		}
		residual, err := s.solve(ctx, enough)
		changes := 0
		if err == nil && residual <= enough {
			changes = s.revise()
		} else if err == nil {
			changes = s.followRay()
		}
		if err == nil && changes == 0 {
			_, err = s.solve(ctx, vanished)
		}
		if err != nil || changes == 0 {
			return err
		}
		if from.Basis != nil && (changes > max(last, few) || changes > few<<(rounds/2)) {
			break
		}
		last = changes
	}
	return ErrEffort
}

func (s *Solver) load(p *program.Program, from program.Start) error {
	s.projection.Reset()
	s.lower, s.upper = vec.Resize(s.lower, len(s.x)), vec.Resize(s.upper, len(s.x))
	for j, unit := range s.unit[:s.cols] {
		s.c[j], s.lower[j], s.upper[j] = p.Linear[j]*unit, p.Lower[j]/unit, p.Upper[j]/unit
	}
	for i, unit := range s.rowUnit {
		s.b[i] = p.RowLower[i] / unit
	}
	for k, i := range s.slackRows {
		s.b[i], s.lower[s.cols+k], s.upper[s.cols+k] = 0, p.RowLower[i]/s.rowUnit[i], p.RowUpper[i]/s.rowUnit[i]
	}
	if err := s.setHessian(p.Diagonal, p.Coupling); err != nil {
		return err
	}
	s.setPoint(from.X, from.Y)
	s.findSizes()
	for j := range s.x {
		s.hold(j, s.firstPosition(j, from))
	}
	return nil
}

// firstPosition holds a variable whose multiplier is relatively larger than its distance from the bound.
func (s *Solver) firstPosition(j int, from program.Start) program.Position {
	switch {
	case s.lower[j] == s.upper[j]:
		return program.AtLower
	case from.Basis != nil && j >= s.cols:
		return from.Basis[s.cols+int(s.slackRows[j-s.cols])]
	case from.Basis != nil:
		return from.Basis[j]
	}
	switch reach := s.multiplier(j, from) / s.slope * s.size; {
	case reach > max(s.x[j]-s.lower[j], 0):
		return program.AtLower
	case -reach > max(s.upper[j]-s.x[j], 0):
		return program.AtUpper
	}
	return program.Basic
}

// multiplier returns that of a column's or a slack's bounds at the start, in balanced units.
func (s *Solver) multiplier(j int, from program.Start) float64 {
	if j >= s.cols {
		return from.Y[s.slackRows[j-s.cols]] * s.unit[j]
	}
	return from.Z[j] * s.unit[j]
}

func (s *Solver) hold(j int, wanted program.Position) {
	position, x := program.Rest(wanted, s.lower[j], s.upper[j])
	if s.position[j] = program.Basic; position == program.AtLower || position == program.AtUpper {
		s.position[j], s.x[j] = position, x
	}
}

// revise holds and frees variables, and returns how many.
func (s *Solver) revise() (changes int) {
	for j, position := range s.position {
		switch {
		case s.lower[j] == s.upper[j]:
			continue
		case position == program.Basic && s.x[j] < s.lower[j]-slack*s.size:
			s.hold(j, program.AtLower)
		case position == program.Basic && s.x[j] > s.upper[j]+slack*s.size:
			s.hold(j, program.AtUpper)
		case position == program.AtLower && s.z[j] < -slack*s.slope, position == program.AtUpper && s.z[j] > slack*s.slope:
			s.position[j] = program.Basic
		default:
			continue
		}
		changes++
	}
	return changes
}

// followRay deals with a face whose rows cannot be met, or on which the objective has no minimum. The corrections then run
// far along a ray of y or of x. It goes back, and changes the variables that such a ray meets first.
func (s *Solver) followRay() (changes int) {
	s.a.MulTransVecTo(s.metric, s.lambda) // the ray's effect on z
	x, y := s.x, s.y
	s.x, s.y = s.lastX, s.lastY
	s.measure()
	first := [2]float64{math.Inf(1), math.Inf(1)}
	for j := range s.x {
		kind, step := s.stepToChange(j)
		first[kind] = min(first[kind], step)
	}
	if s.x, s.y = x, y; min(first[0], first[1]) > 1 {
		s.measure()
		return s.revise()
	}
	copy(s.x, s.lastX)
	copy(s.y, s.lastY)
	for j, position := range s.position {
		if kind, step := s.stepToChange(j); step <= min(1, together*first[kind]) {
			switch changes++; {
			case position != program.Basic:
				s.position[j] = program.Basic
			case s.d[j] < 0:
				s.hold(j, program.AtLower)
			default:
				s.hold(j, program.AtUpper)
			}
		}
	}
	return changes
}

// stepToChange returns how many corrections take a free variable to its bound (kind 0), or a held one's multiplier to
// zero (kind 1).
func (s *Solver) stepToChange(j int) (kind int, step float64) {
	const noise = 1e-6
	switch d, dz := s.d[j], s.metric[j]; {
	case s.lower[j] == s.upper[j]:
	case s.position[j] == program.Basic && d < -noise*s.size:
		return 0, (max(s.x[j]-s.lower[j], 0) + noise*s.size) / -d
	case s.position[j] == program.Basic && d > noise*s.size:
		return 0, (max(s.upper[j]-s.x[j], 0) + noise*s.size) / d
	case s.position[j] == program.AtLower && dz < -noise*s.slope:
		return 1, (max(s.z[j], 0) + noise*s.slope) / -dz
	case s.position[j] == program.AtUpper && dz > noise*s.slope:
		return 1, (max(-s.z[j], 0) + noise*s.slope) / dz
	}
	return 0, math.Inf(1)
}

// Read writes the optimum in the program's units. A value within rounding of a bound is put on it, and a multiplier that
// is free, or of the wrong sign, is zero.
func (s *Solver) Read(x, y, z []float64, b program.Basis) {
	for i, v := range s.y {
		y[i], b[s.cols+i] = v/s.rowUnit[i], sideOf(v)
	}
	for j, position := range s.position {
		value, multiplier, near := s.x[j], s.z[j], 10*vanished*s.size
		if s.lower[j] == s.upper[j] {
			position = sideOf(multiplier)
		}
		if position == program.Basic || position != sideOf(multiplier) {
			multiplier = 0
		}
		if j >= s.cols {
			i := s.slackRows[j-s.cols]
			y[i], b[s.cols+int(i)] = multiplier/s.rowUnit[i], position
			continue
		}
		if value <= s.lower[j]+near {
			value = s.lower[j]
		} else if value >= s.upper[j]-near {
			value = s.upper[j]
		}
		x[j], z[j], b[j] = value*s.unit[j], multiplier/s.unit[j], position
	}
}

func sideOf(multiplier float64) program.Position {
	if multiplier < 0 {
		return program.AtUpper
	}
	return program.AtLower
}
