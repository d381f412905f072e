package tr

import (
	"math"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/krylov"
	"github.com/dikin-go/dikin/tr/internal/objective"
)

const (
	// probeRadius is so large that only negative curvature, not a minimiser, carries CG to the boundary.
	probeRadius = 1e30
	// A step away from a saddle point starts at this scaled length, inside the bounds, and may be halved so often.
	escapeRadius, escapeTrials = 0.5, 20
)

// leaveSaddle looks for a direction of negative curvature, by CG on a random gradient, and reports whether it has
// made that the step. At a saddle point the true gradient is zero, and would show CG nothing.
func (s *state) leaveSaddle() (bool, error) {
	s.probe, s.settled = false, true
	if s.subproblem.Hessian == nil {
		return false, nil
	}
	var noise objective.Noise
	for j, g := range s.metric {
		s.gradient[j] = noise.Next() * math.Sqrt(min(g, 1))
	}
	clear(s.lambda)
	stop, err := s.minimizeModel(s.gradient, nil, probeRadius, accuracy{direct: s.feasibility, cg: thoroughCG})
	clear(s.lambda)
	if err != nil || stop != krylov.NegativeCurvature {
		return false, err
	}
	vec.Scale(s.pool, s.d, math.Copysign(escapeRadius/s.scaledNorm(), -vec.Dot(s.pool, s.reduced, s.d)), s.d)
	if err := s.returnToKernel(); err != nil {
		return false, err
	}
	s.predicted = -vec.Dot(s.pool, s.reduced, s.d) - s.curvature()/2

	// A direction that curves down by rounding alone predicts a decrease that f does not show.
	worthwhile := s.settings.Tolerance * s.valueScale()
	for trial := 0; trial < escapeTrials && s.predicted > worthwhile; trial++ {
		if -vec.Dot(s.pool, s.reduced, s.d)-s.remainder(1) > max(worthwhile, s.settings.Gamma*s.predicted) {
			s.settled = false
			return true, nil
		}
		vec.Scale(s.pool, s.d, 0.5, s.d)
		s.predicted /= 4
	}
	return false, nil
}

// returnToKernel removes the error in A d = 0, which stretching a short d has magnified.
func (s *state) returnToKernel() error {
	s.spareD, s.spareLambda = vec.Resize(s.spareD, len(s.x)), vec.Resize(s.spareLambda, len(s.y))
	s.a.MulVecTo(s.spareLambda, s.d)
	clear(s.gradient)
	if err := s.projection.Project(s.ctx, s.spareD, s.lambda, s.gradient, s.spareLambda); err != nil {
		return err
	}
	clear(s.lambda)
	vec.AddScaled(s.pool, s.d, s.d, -1, s.spareD)
	vec.Scale(s.pool, s.d, min(1, escapeRadius/s.scaledNorm()), s.d)
	return nil
}
