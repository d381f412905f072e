package subproblem

import (
	"cmp"
	"context"
	"math"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/krylov"
	"github.com/dikin-go/dikin/precond"
)

// An explicit Hessian that is not known to be convex is factorised as it is. Only if the pivots have the wrong signs is
// σ·w added to G's diagonal, with σ found as by Wächter and Biegler (2006). The model keeps the true Hessian.

const (
	// The first σ ever is firstInertiaShift. Later searches start from the last, less by inertiaDown.
	firstInertiaShift, inertiaDown, inertiaUp = 1e-6, 10, 8
	// A quadratic that has not been solved in so many factorisations is creeping. Its σ then starts again, with other weights.
	creepingCorrections, firstRowShift = 40, 1e-2
	// maxInertiaTrials is enough to cross any range of sizes.
	maxInertiaTrials = 60
	// leastDamping is the share of D that a diagonal entry of G keeps, where rounding would leave it none.
	leastDamping = 1e-8
	// With rows, a column that curves down by itself gets this share of that curvature, upwards. More would only shorten
	// its steps, which a bound elsewhere keeps from being lengthened.
	concaveShare = 0.01

	// σ is raised up to so many times, until the step is within this factor of the radius.
	maxShiftFits, radiusSlack = 4, 1.5
	// With an explicit Hessian in G, CG converges within so many steps if it is going to.
	maxShiftedSteps = 50
)

// correctInertia factorises with the least σ that it finds to be enough. It reports whether G is then M_k + D.
func (s *Solver) correctInertia(ctx context.Context) (exact bool, err error) {
	if s.corrections++; s.corrections == creepingCorrections && s.model.IsExact() {
		s.inertiaShift = firstRowShift
	}
	first := s.inertiaShift / inertiaDown
	if first == 0 {
		_, _, entries := s.model.Coupling.Raw()
		first = firstInertiaShift * max(vec.MaxAbs(nil, s.model.Diagonal), vec.MaxAbs(nil, entries))
	}
	var sigma float64
	for j, h := range s.model.Diagonal {
		if s.isCoupled(j) && h+s.damping[j] <= 0 {
			sigma = max(sigma, first, -2*(h+s.damping[j])/s.shiftWeight(j))
		}
	}
	for range maxInertiaTrials {
		exact = s.shiftCurvature(sigma) && sigma == 0
		if err := s.factorize(ctx); err != nil {
			return false, err
		}
		if stats := s.projection.Stats(); !stats.Coupled || !stats.Indefinite {
			break
		}
		sigma = max(first, inertiaUp*sigma)
	}
	s.inertiaShift = cmp.Or(sigma, s.inertiaShift)
	return exact, nil
}

func (s *Solver) isCoupled(j int) bool {
	columns, _ := s.model.Coupling.Row(j)
	return len(columns) > 0
}

// shiftWeight returns w. With w = 1/(1 + |x|)² the shift serves as a trust region. An exact model needs only convexity, so
// if it creeps, w = Σ|M_ij| keeps a strongly curved part from freezing the rest (Marquardt 1963).
func (s *Solver) shiftWeight(j int) float64 {
	if !s.model.IsExact() || s.corrections < creepingCorrections {
		size := 1 + math.Abs(s.it.X[j])
		return 1 / (size * size)
	}
	weight := leastDamping + math.Abs(s.model.Diagonal[j])
	_, entries := s.model.Coupling.Row(j)
	for _, v := range entries {
		weight += math.Abs(v)
	}
	return weight
}

// shiftCurvature sets G's diagonal, with σ in the coupled columns. It reports whether the others have their own curvature.
func (s *Solver) shiftCurvature(sigma float64) (exact bool) {
	exact = true
	for j, h := range s.model.Diagonal {
		if damping := s.damping[j]; s.isCoupled(j) {
			s.metric[j] = max(damping+h+sigma*s.shiftWeight(j), leastDamping*damping)
		} else {
			s.metric[j] = s.positive(damping, h)
			exact = exact && s.metric[j] == damping+h
		}
	}
	return exact
}

// positive returns damping + h if that is safely positive, and otherwise a likeness that is.
func (s *Solver) positive(damping, h float64) float64 {
	switch {
	case h >= -damping/2:
		return damping + h
	case s.it.Program.Rows > 0:
		return max(damping/2, -concaveShare*h)
	}
	return -h
}

// shiftedNewton solves the subproblem where G is the explicit Hessian, changed to be positive definite. It takes G's own
// step, and lengthens that as far as the true model, the region and the bounds allow. CG's step is taken only if it
// converges: the change was then needed only off ker A. Otherwise it ends on the boundary along some negative
// curvature, which is a worse guess at where f is low, and is soon blocked.
func (s *Solver) shiftedNewton(
	ctx context.Context, step *Step, gradient, residual []float64, radius float64, want Accuracy,
) (stop krylov.Stop, err error) {
	raised := false
	if s.corrected {
		if raised, err = s.fitShift(ctx, step, gradient, radius, want); err != nil {
			return 0, err
		}
	}
	hessian := s.hessian
	s.hessian = nil
	stop, err = s.steihaugCG(ctx, step, gradient, s.it.Residual, radius, want)
	if s.hessian = hessian; err != nil || hessian == nil || stop == krylov.Boundary {
		return stop, err
	}
	line := s.along(step, Quadratic{gradient, true}, 1)
	stretch, toBoundary := math.Inf(1), radius/s.ScaledNorm(step.D)
	if line.Curvature > 0 {
		stretch = line.Descent / line.Curvature
	}
	if len(step.Lambda) > 0 { // with rows, a step that is far too long is hard to bend
		stretch = min(stretch, farEnough*s.it.StepToBound(step.D))
	}
	if stretch = min(stretch, toBoundary); stretch > 1 && vec.Finite(stretch) {
		if err = s.lengthen(ctx, step, stretch); stretch == toBoundary {
			return krylov.Boundary, err
		}
	}
	if err != nil || raised || len(step.Lambda) == 0 || !(line.Curvature > 0) {
		return stop, err
	}
	whole := &s.trial
	whole.D, whole.Lambda = vec.Resize(whole.D, len(step.D)), vec.Zeroed(whole.Lambda, len(step.Lambda))
	want.steps = maxShiftedSteps
	if stop, err = s.steihaugCG(ctx, whole, gradient, residual, radius, want); err == nil && stop == krylov.Converged {
		copy(step.D, whole.D)
		copy(step.Lambda, whole.Lambda)
	}
	return krylov.Converged, err
}

// lengthen multiplies the step, but not the part of it that mends the rows, nor its error in them.
func (s *Solver) lengthen(ctx context.Context, step *Step, factor float64) error {
	pool, d := s.it.Pool, step.D
	vec.Scale(pool, d, factor, d)
	s.rowError = vec.Resize(s.rowError, len(step.Lambda))
	s.a.MulVecTo(s.rowError, d)
	vec.AddScaled(pool, s.rowError, s.it.Residual, -1, s.rowError)
	if vec.MaxAbs(pool, s.rowError) <= s.it.RowTolerance()/DriftMargin {
		return nil
	}
	s.trial.Reset(len(step.Lambda), len(d))
	err := s.projection.Project(ctx, s.trial.D, s.trial.Lambda, s.trial.Gradient, s.rowError)
	vec.AddScaled(pool, d, d, 1, s.trial.D)
	return err
}

// fitShift raises σ until G's own step is not much longer than the radius (Moré and Sorensen 1983). A step that is only
// cut to length would keep to the directions in which the model is nearly flat, and is least to be trusted.
func (s *Solver) fitShift(ctx context.Context, step *Step, gradient []float64, radius float64, want Accuracy) (raised bool, err error) {
	d := step.D
	s.product, s.trial.D = vec.Resize(s.product, len(d)), vec.Resize(s.trial.D, len(d))
	s.rowError = vec.Resize(s.rowError, len(step.Lambda))
	s.projection.Accuracy = precond.Accuracy{Residual: want.Direct}
	for range maxShiftFits {
		if err := s.projection.Project(ctx, d, s.rowError, gradient, nil); err != nil {
			return raised, err
		}
		length := s.ScaledNorm(d)
		if !(length > radiusSlack*radius) {
			break
		}
		for j, v := range d {
			s.product[j] = s.shiftWeight(j) * v
		}
		if err := s.projection.Project(ctx, s.trial.D, s.rowError, s.product, nil); err != nil {
			return raised, err
		}
		rise := (length/radius - 1) * length * length / vec.WeightedDot(s.it.Pool, s.scaling, d, s.trial.D)
		if !(rise > 0 && vec.Finite(rise)) {
			break
		}
		for j := range s.metric {
			s.metric[j] += rise * s.shiftWeight(j)
		}
		raised, s.hessian = true, (*dampedHessian)(s)
		if err := s.factorize(ctx); err != nil {
			return raised, err
		}
	}
	return raised, nil
}
