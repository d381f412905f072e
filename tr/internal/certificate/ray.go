package certificate

import (
	"context"
	"math"

	"github.com/dikin-go/dikin/internal/flow"
	"github.com/dikin-go/dikin/tr/internal/check"
)

// Cycle returns a cycle along which a network's cost falls for ever, or nil. It is cheap.
func (s *Search) Cycle(ctx context.Context) ([]float64, error) {
	if s.Network == nil || s.Program.Smooth {
		return nil, nil
	}
	linear := *s.Network
	linear.Lower, linear.Upper = limitCurved(s.Program, linear.Lower), limitCurved(s.Program, linear.Upper)
	return flow.NegativeCycle(ctx, &linear)
}

// SteepestRay returns the best direction in the recession cone of a program that is no network, or nil if the objective
// falls along none.
func (s *Search) SteepestRay() ([]float64, error) {
	if s.Network != nil || s.Program.Smooth {
		return nil, nil
	}
	cone, err := recession(s.Program)
	if err != nil {
		return nil, err
	}
	solution, err := s.Solve(cone, auxiliaryTolerance)
	if err != nil || !(solution.Objective < -auxiliaryTolerance) {
		return nil, err
	}
	return solution.X, nil
}

// FromRay returns the proof that a direction of Program gives, or nil. best is the best point so far, in the user's
// variables. If the direction holds but no point is feasible, the proof is of that.
func (s *Search) FromRay(ctx context.Context, direction, best []float64) (*Proof, error) {
	p, ray := s.Mapping.Original, make([]float64, len(best))
	holdsAt := func(x []float64) bool {
		return s.cleanUntil(ctx, direction, solutionNoises(), polishRay, func(d []float64) bool {
			s.Mapping.Direction(s.Options.Pool, ray, d)
			for j, v := range ray {
				if v < 0 && !math.IsInf(p.Lower[j], -1) || v > 0 && !math.IsInf(p.Upper[j], 1) {
					ray[j] = 0
				}
			}
			holds := func(ray []float64) bool { return check.Unbounded(p, x, normalize(ray)) == nil }
			return holds(ray) || s.Mapping.Substituted() && s.isExact(d) && s.polishUntil(ctx, p, ray, polishRay, holds)
		})
	}
	if !holdsAt(best) {
		return nil, nil
	}
	feasible, err := s.Solve(p.WithoutObjective(), s.Tolerance)
	if err != nil {
		return nil, err
	}
	// The slope along a ray may depend on the point, so the iterate is the second choice.
	for _, x := range [][]float64{feasible.X, best} {
		if (&check.Point{Program: p, X: x}).Measure().Primal <= s.Tolerance && holdsAt(x) {
			return &Proof{Ray: ray, Point: x}, nil
		}
	}
	return s.Conflict(ctx)
}

// isExact reports whether d is a ray of Program, whose digits may be lost in undoing substitutions.
func (s *Search) isExact(d []float64) bool {
	return check.Unbounded(s.Program, make([]float64, len(d)), d) == nil
}
