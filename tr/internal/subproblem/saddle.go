package subproblem

import (
	"context"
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

// Probe asks that the next model be fit for LeaveSaddle.
func (s *Solver) Probe() { s.probing = true }

// Probing reports whether LeaveSaddle is due.
func (s *Solver) Probing() bool { return s.probing }

// LeaveSaddle looks for a direction of negative curvature, by CG on a random gradient. At a saddle point the true
// gradient is zero, and would show CG nothing. If f falls along it by more than worthwhile, and by the share gamma of
// the model's prediction, it sets step.D and returns that prediction. Otherwise it returns zero.
func (s *Solver) LeaveSaddle(ctx context.Context, step *Step, worthwhile, gamma float64) (float64, error) {
	s.probing = false
	if !s.NeedsCG() {
		return 0, nil
	}
	var noise objective.Noise
	for j, g := range s.metric {
		step.Gradient[j] = noise.Next() * math.Sqrt(min(g, 1))
	}
	it, d := s.it, step.D
	clear(step.Lambda)
	stop, err := s.steihaugCG(ctx, step, step.Gradient, nil, probeRadius, Accuracy{Direct: it.RowTolerance(), CG: ThoroughCG})
	clear(step.Lambda)
	if err != nil || stop != krylov.NegativeCurvature {
		return 0, err
	}
	vec.Scale(it.Pool, d, math.Copysign(escapeRadius/s.ScaledNorm(d), -vec.Dot(it.Pool, it.Reduced, d)), d)
	if err := s.returnToKernel(ctx, step); err != nil {
		return 0, err
	}
	vec.Scale(it.Pool, d, min(1, escapeRadius*it.StepToBound(d)), d)
	predicted := -vec.Dot(it.Pool, it.Reduced, d) - s.Curvature(d)/2

	// A direction that curves down by rounding alone predicts a decrease that f does not show.
	for trial := 0; trial < escapeTrials && predicted > worthwhile; trial++ {
		if -vec.Dot(it.Pool, it.Reduced, d)-it.Remainder(d, 1) > max(worthwhile, gamma*predicted) {
			return predicted, nil
		}
		vec.Scale(it.Pool, d, 0.5, d)
		predicted /= 4
	}
	return 0, nil
}

// returnToKernel removes the error in A d = 0, which stretching a short d has magnified.
func (s *Solver) returnToKernel(ctx context.Context, step *Step) error {
	pool, d := s.it.Pool, step.D
	s.product, s.rowError = vec.Resize(s.product, len(d)), vec.Resize(s.rowError, len(step.Lambda))
	s.a.MulVecTo(s.rowError, d)
	clear(step.Gradient)
	if err := s.projection.Project(ctx, s.product, step.Lambda, step.Gradient, s.rowError); err != nil {
		return err
	}
	clear(step.Lambda)
	vec.AddScaled(pool, d, d, -1, s.product)
	vec.Scale(pool, d, min(1, escapeRadius/s.ScaledNorm(d)), d)
	return nil
}
