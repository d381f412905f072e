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
	// A direction is flat if its curvature is below this, in units where the data are near one. So many are tried.
	flatCurvature, flatDirections = 1e-3, 12
	// Each is tried both ways at so many lengths, a quarter of the last each time.
	flatLengths = 5
	// f must fall there by so many times what is worthwhile, which the gradient's own error cannot explain.
	flatGain = 100
)

// Probe asks that the next model be fit for LeaveSaddle.
func (s *Solver) Probe() { s.probing = true }

// Probing reports whether LeaveSaddle is due.
func (s *Solver) Probing() bool { return s.probing }

// LeaveSaddle looks for a way down from a stationary point: along negative curvature, or where the curvature vanishes too,
// as for x³ at 0, at nearby points. If f falls by more than worthwhile, it sets step.D and returns the decrease to expect.
// Otherwise it returns zero.
func (s *Solver) LeaveSaddle(ctx context.Context, step *Step, worthwhile, gamma float64) (float64, error) {
	s.probing = false
	it, d := s.it, step.D
	if !s.NeedsCG() && !it.F.IsSmooth() {
		return 0, nil
	}
	var noise objective.Noise
	for range flatDirections {
		stop, err := s.leastCurved(ctx, step, &noise)
		curvesDown := stop == krylov.NegativeCurvature
		isFlat := it.F.IsSmooth() && math.Abs(s.Curvature(d)) < flatCurvature*it.GradientUnit()*vec.Dot(it.Pool, d, d)
		if err != nil || !curvesDown && !isFlat {
			return 0, err
		}
		vec.Scale(it.Pool, d, math.Copysign(escapeRadius/s.ScaledNorm(d), -vec.Dot(it.Pool, it.Reduced, d)), d)
		if err := s.returnToKernel(ctx, step); err != nil {
			return 0, err
		}
		var decrease float64
		if isFlat {
			decrease = s.tryNearby(d, flatGain*worthwhile)
		}
		if curvesDown && decrease == 0 {
			decrease = s.followCurvature(d, worthwhile, gamma)
		}
		if decrease > 0 || !isFlat {
			return decrease, nil
		}
	}
	return 0, nil
}

// leastCurved sets step.D by CG on a random gradient, which magnifies the directions of least curvature. The true gradient
// is zero, and would show CG nothing.
func (s *Solver) leastCurved(ctx context.Context, step *Step, noise *objective.Noise) (krylov.Stop, error) {
	for j, g := range s.metric {
		step.Gradient[j] = noise.Next() * math.Sqrt(min(g, 1))
	}
	clear(step.Lambda)
	defer clear(step.Lambda)
	return s.steihaugCG(ctx, step, step.Gradient, nil, probeRadius, Accuracy{Direct: s.it.RowTolerance(), CG: ThoroughCG})
}

// fall returns f(x) - f(x + αd), or NaN.
func (s *Solver) fall(d []float64, alpha float64) float64 {
	return -alpha*vec.Dot(s.it.Pool, s.it.Reduced, d) - s.it.Remainder(d, alpha)
}

// followCurvature shortens d until f shows the share gamma of the model's decrease, and returns that decrease or zero.
// A direction that curves down by rounding alone predicts one that f does not show.
func (s *Solver) followCurvature(d []float64, worthwhile, gamma float64) float64 {
	it := s.it
	vec.Scale(it.Pool, d, min(1, escapeRadius*it.StepToBound(d)), d)
	predicted := -vec.Dot(it.Pool, it.Reduced, d) - s.Curvature(d)/2
	for trial := 0; trial < escapeTrials && predicted > worthwhile; trial++ {
		if s.fall(d, 1) > max(worthwhile, gamma*predicted) {
			return predicted
		}
		vec.Scale(it.Pool, d, 0.5, d)
		predicted /= 4
	}
	return 0
}

// tryNearby scales d to a point where f has fallen by more than enough, and returns that fall. Failing that it returns zero,
// and leaves d as it was.
func (s *Solver) tryNearby(d []float64, enough float64) float64 {
	for range 2 {
		alpha := min(1, escapeRadius*s.it.StepToBound(d))
		for range flatLengths {
			fall := s.fall(d, alpha)
			if fall > enough {
				vec.Scale(s.it.Pool, d, alpha, d)
				return fall
			} else if math.Abs(fall) <= enough { // nearer points would show even less
				break
			}
			alpha /= 4
		}
		vec.Scale(s.it.Pool, d, -1, d)
	}
	return 0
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
