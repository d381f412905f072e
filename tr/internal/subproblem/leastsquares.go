package subproblem

import (
	"context"
	"math"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/tr/internal/clock"
	"github.com/dikin-go/dikin/tr/internal/objective"
)

// PrepareLeastSquares sets up the projection for least squares. G has the given weights on its diagonal, or ones if they are nil, and
// keeps the held columns still. It includes the quadratic term, so that the projection is analysed once, for its
// final pattern.
func (s *Solver) PrepareLeastSquares(ctx context.Context, weights []float64, held []int32) error {
	s.clock.Enter(clock.Prepare)
	if weights == nil {
		vec.Fill(s.metric, 1)
	} else {
		vec.Copy(s.it.Pool, s.metric, weights)
	}
	s.hold(held)
	p := s.it.Program
	for j := 0; p.Coupling != nil && j < p.Cols; j++ {
		s.metric[j] += math.Abs(p.Diagonal[j])
		if !s.convex {
			s.metric[j] += max(0, objective.Dominance(p.Coupling, j, math.Abs(p.Diagonal[j])))
		}
	}
	return s.projection.Factorize(ctx, precond.Metric{Diagonal: s.metric, Coupling: p.Coupling, Shift: dualRegularization})
}

// LeastSquares sets step.D and step.Lambda so that G d + Aᵀλ = step.Gradient and A d = b, to the relative accuracy.
// A nil b is zero. Both are zero if they would overflow, since any start is better than that.
func (s *Solver) LeastSquares(ctx context.Context, step *Step, b []float64, relative float64) error {
	s.clock.Enter(clock.Subproblem)
	clear(step.Lambda)
	s.projection.Accuracy = precond.Accuracy{Relative: relative}
	err := s.projection.Project(ctx, step.D, step.Lambda, step.Gradient, b)
	if !vec.Finite(vec.MaxAbs(s.it.Pool, step.D) + vec.MaxAbs(s.it.Pool, step.Lambda)) {
		clear(step.D)
		clear(step.Lambda)
	}
	return err
}
