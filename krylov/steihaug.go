package krylov

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/sparse"
)

// normalShare is the part of the radius that the step towards A d = b may use, so that room is left to descend.
const normalShare = 0.8

// Subproblem is
//
//	minimise    Gradientᵀd + ½ dᵀ Hessian d
//	subject to  A d = Residual,  Σ Scaling[j]·d[j]² ≤ Radius².
type Subproblem struct {
	Gradient []float64
	// Hessian may be indefinite. nil says that it is the Projector's own G, and the solve then takes one projection.
	Hessian Operator
	// Projector stands for A.
	Projector Projector
	// Residual is zero if nil. If the ellipsoid is too small for it, A d is a fraction of it.
	Residual []float64
	// Scaling is the diagonal of X⁻², all ones if nil.
	Scaling []float64
	// Radius is unlimited if zero. A direction of negative curvature then ends the solve where it stands,
	// or after one preconditioned gradient step if it is the first.
	Radius float64
}

// Steihaug is Steihaug's truncated conjugate gradient method, projected on the null space of A as by Gould, Hribar
// and Nocedal (2001). The zero value is ready to use.
type Steihaug struct {
	// The iteration has converged when the projected gradient is below Absolute, or below Tolerance (default 1e-8)
	// times its first size.
	Tolerance, Absolute float64
	// MaxSteps is about twice the number of variables by default.
	MaxSteps int
	Pool     *sparse.Pool

	r, z, p, product, correction []float64
}

// Solve sets d to an approximate minimiser. lambda has one entry for each row of A. It is a first guess on entry, and
// on return the multipliers for which Gradient + Hessian·d + Aᵀλ is least.
func (s *Steihaug) Solve(ctx context.Context, d, lambda []float64, sp *Subproblem) (Report, error) {
	if err := cmp.Or(sp.check(d, lambda), checkTolerances(s.Tolerance, s.Absolute)); err != nil {
		return Report{}, err
	}
	if sp.Hessian == nil {
		return s.projectOnce(ctx, d, lambda, sp)
	}
	n := len(d)
	s.r, s.z, s.p = vec.Resize(s.r, n), vec.Resize(s.z, n), vec.Resize(s.p, n)
	s.product, s.correction = vec.Resize(s.product, n), vec.Resize(s.correction, len(lambda))
	if err := s.normalStep(ctx, d, sp); err != nil {
		return Report{}, err
	}
	return s.descend(ctx, d, lambda, sp)
}

func (sp *Subproblem) check(d, lambda []float64) error {
	switch {
	case sp == nil:
		return errors.New("krylov: the subproblem is nil")
	case sp.Projector == nil:
		return errors.New("krylov: the subproblem has no Projector")
	case len(sp.Gradient) != len(d), sp.Scaling != nil && len(sp.Scaling) != len(d):
		return fmt.Errorf("krylov: d has %d entries, Gradient %d and Scaling %d",
			len(d), len(sp.Gradient), len(sp.Scaling))
	case sp.Residual != nil && len(sp.Residual) != len(lambda):
		return fmt.Errorf("krylov: lambda has %d entries and Residual has %d", len(lambda), len(sp.Residual))
	case !(sp.Radius >= 0):
		return fmt.Errorf("krylov: the radius is %v", sp.Radius)
	}
	return checkSize("Hessian", sp.Hessian, len(d))
}

// projectOnce is the whole iteration when the preconditioner is exact.
func (s *Steihaug) projectOnce(ctx context.Context, d, lambda []float64, sp *Subproblem) (Report, error) {
	// Solving for -d and -λ needs no copy of the gradient.
	var opposite []float64
	if sp.Residual != nil {
		s.correction = vec.Resize(s.correction, len(lambda))
		opposite = s.correction
		vec.Scale(s.Pool, opposite, -1, sp.Residual)
	}
	vec.Scale(s.Pool, lambda, -1, lambda)
	if err := sp.Projector.Project(ctx, d, lambda, sp.Gradient, opposite); err != nil {
		return Report{}, err
	}
	vec.Scale(s.Pool, lambda, -1, lambda)
	vec.Scale(s.Pool, d, -1, d)
	if s.shrinkTo(sp.Radius, d, sp) {
		return Report{Stop: Boundary, Steps: 1}, nil
	}
	return Report{Steps: 1}, nil
}

// normalStep sets d to the least step that meets the rows, and r to the negative gradient there.
func (s *Steihaug) normalStep(ctx context.Context, d []float64, sp *Subproblem) error {
	vec.Clear(s.Pool, d)
	vec.Clear(s.Pool, s.r)
	if sp.Residual != nil {
		clear(s.correction)
		if err := sp.Projector.Project(ctx, d, s.correction, s.r, sp.Residual); err != nil {
			return err
		}
		s.shrinkTo(normalShare*sp.Radius, d, sp)
		sp.Hessian.MulVecTo(s.r, d)
		vec.Scale(s.Pool, s.r, -1, s.r)
	}
	vec.AddScaled(s.Pool, s.r, s.r, -1, sp.Gradient)
	return nil
}

func (s *Steihaug) descend(ctx context.Context, d, lambda []float64, sp *Subproblem) (Report, error) {
	pool := s.Pool
	copy(s.correction, lambda)
	clear(lambda)
	rho, err := s.projectResidual(ctx, lambda, sp)
	goal := max(s.Absolute, cmp.Or(s.Tolerance, defaultTolerance)*math.Sqrt(rho))
	vec.Copy(pool, s.p, s.z)
	report, limit := Report{}, stepLimit(s.MaxSteps, len(d))
	for ; err == nil; report.Steps++ {
		if report.Residual = math.Sqrt(rho); report.Stop != Converged || report.Residual <= goal {
			break
		}
		if report.Steps == limit {
			report.Stop = Limit
			break
		}
		sp.Hessian.MulVecTo(s.product, s.p)
		var length float64
		length, report.Stop = s.stepLength(d, rho, report.Steps == 0, sp)
		vec.AddScaled(pool, d, d, length, s.p)
		vec.AddScaled(pool, s.r, s.r, -length, s.product)
		previous := rho
		rho, err = s.projectResidual(ctx, lambda, sp)
		vec.AddScaled(pool, s.p, s.z, rho/previous, s.p)
	}
	return report, err
}

// projectResidual sets z to the projection of r and returns rᵀz. It moves Aᵀλ out of r, since a large part in the
// range of Aᵀ would drown the projection in rounding errors.
func (s *Steihaug) projectResidual(ctx context.Context, lambda []float64, sp *Subproblem) (float64, error) {
	if err := cmp.Or(ctx.Err(), sp.Projector.Project(ctx, s.z, s.correction, s.r, nil)); err != nil {
		return 0, err
	}
	sp.Projector.MulTransVecTo(s.product, s.correction)
	vec.AddScaled(s.Pool, s.r, s.r, -1, s.product)
	vec.AddScaled(s.Pool, lambda, lambda, 1, s.correction)
	vec.Clear(s.Pool, s.correction)
	rho := vec.Dot(s.Pool, s.r, s.z)
	if !vec.Finite(rho) {
		return 0, errors.New("krylov: the projected gradient is not finite")
	}
	return max(rho, 0), nil
}

// stepLength returns how far to go along p, and Converged unless that step must be the last.
func (s *Steihaug) stepLength(d []float64, rho float64, first bool, sp *Subproblem) (float64, Stop) {
	curvature, room := vec.Dot(s.Pool, s.p, s.product), s.roomAlong(d, sp)
	switch {
	case curvature > 0 && rho/curvature < room:
		return rho / curvature, Converged
	case curvature > 0:
		return room, Boundary
	case !math.IsInf(room, 1):
		return room, NegativeCurvature
	case first:
		return 1, NegativeCurvature
	}
	return 0, NegativeCurvature
}

// roomAlong returns the τ ≥ 0 at which d + τp meets the ellipsoid.
func (s *Steihaug) roomAlong(d []float64, sp *Subproblem) float64 {
	if sp.Radius == 0 || math.IsInf(sp.Radius, 1) {
		return math.Inf(1)
	}
	pp, dp := s.scaledDot(s.p, s.p, sp), s.scaledDot(d, s.p, sp)
	slack := max(sp.Radius*sp.Radius-s.scaledDot(d, d, sp), 0)
	root := math.Sqrt(dp*dp + pp*slack)
	switch {
	case pp == 0:
		return math.Inf(1)
	case dp > 0:
		return slack / (dp + root) // the form without cancellation
	}
	return (root - dp) / pp
}

// shrinkTo pulls d back to the given radius, and reports whether it was outside.
func (s *Steihaug) shrinkTo(radius float64, d []float64, sp *Subproblem) bool {
	if radius == 0 {
		return false
	}
	norm := math.Sqrt(s.scaledDot(d, d, sp))
	if norm > radius {
		vec.Scale(s.Pool, d, radius/norm, d)
	}
	return norm > radius
}

func (s *Steihaug) scaledDot(x, y []float64, sp *Subproblem) float64 {
	if sp.Scaling == nil {
		return vec.Dot(s.Pool, x, y)
	}
	return vec.WeightedDot(s.Pool, sp.Scaling, x, y)
}
