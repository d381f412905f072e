// Package subproblem solves (SP): it minimises a quadratic model at the iterate, on ker A and within an ellipsoid.
//
// The model's Hessian is M_k + D. The damping D is diagonal and positive, and comes from the method: νX⁻² for one,
// S⁻¹Z for another. Projected Steihaug CG is preconditioned by a positive definite G that is like M_k + D.
// The package never moves the iterate.
package subproblem

import (
	"cmp"
	"context"
	"math"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/krylov"
	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/tr/internal/clock"
	"github.com/dikin-go/dikin/tr/internal/iterate"
	"github.com/dikin-go/dikin/tr/internal/objective"
	"github.com/dikin-go/dikin/tr/internal/progress"
	"github.com/dikin-go/dikin/tr/internal/tuning"
)

const (
	// loosestCG and tightestCG limit the factor by which projected CG cuts the model's gradient, which is otherwise √error,
	// the forcing term of Dembo and Steihaug (1983). Beyond the tighter one, more outer iterations are the cheaper way.
	loosestCG, tightestCG = 0.1, 0.03
	// ThoroughCG is the factor for an exact subproblem, and for PCG in the projections that CG makes.
	ThoroughCG = 1e-9
	// lowRankCG is the factor for a quasi-Newton model, on which CG ends in a few steps.
	lowRankCG = 1e-5
	// maxCGSteps bounds CG in one subproblem. A truncated step still descends.
	maxCGSteps = 1000
	// A projected gradient below this share of the gradient is rounding error, and need not even lie in ker A.
	projectionNoise = 1e-12
	// DriftMargin is how far inside its final aim the rows' residual is kept, where that is cheap.
	DriftMargin = 10
)

// Solver is the subproblem at one iterate after another.
type Solver struct {
	*Workspace
	it    *iterate.Iterate
	clock *clock.Clock

	model, usualModel *objective.Model
	convex            bool
	potentials        bool // as in tuning.Tuning
	// hessian is M_k + D, or nil where G is that itself.
	hessian krylov.Operator
	regularization
	probing bool
	// inertiaShift is the last σ that was not zero.
	inertiaShift float64
	// corrected reports that G comes from correctInertia, and corrections counts the times that it has.
	corrected   bool
	corrections int
	// rowMiss is the error in A d of the last step, as far as that is known.
	rowMiss float64
}

// New returns a solver for the iterate's objective, which convex says is known to be so.
func New(w *Workspace, it *iterate.Iterate, model *objective.Model, convex bool, t tuning.Tuning, c *clock.Clock) *Solver {
	return &Solver{
		Workspace: w, it: it, clock: c, model: model, usualModel: model, convex: convex, potentials: t.Potentials,
		regularization: newRegularization(),
	}
}

// Model returns M_k.
func (s *Solver) Model() *objective.Model { return s.model }

// Convex reports whether the objective is known to be.
func (s *Solver) Convex() bool { return s.convex }

// NeedsCG reports that G is not the model's Hessian, so that a solve takes more than one projection.
func (s *Solver) NeedsCG() bool { return s.hessian != nil }

// IsDirect reports whether projections use a direct factor.
func (s *Solver) IsDirect() bool { return s.projection.Stats().Kind == precond.Direct }

// Accuracy says how well to solve.
type Accuracy struct {
	// Energy is the error allowed in the step, in G's norm.
	Energy float64
	// Residual is the error allowed in A d, and Direct the same for a direct projection, where accuracy is cheap.
	Residual, Direct float64
	// CG, if not zero, takes the place of loosestCG.
	CG float64
	// Plain asks for Steihaug's own step, whatever G is.
	Plain bool

	steps int // if not zero, the most that CG may take
}

// Minimize sets step.D and step.Lambda, which on entry is a first guess, for a model with the given gradient. The step
// also removes the rows' residual. A zero radius is unlimited.
func (s *Solver) Minimize(ctx context.Context, step *Step, gradient []float64, radius float64, want Accuracy) (krylov.Stop, error) {
	residual := s.it.Residual
	if s.NeedsCG() && s.it.Infeasibility <= s.it.RowTolerance()/DriftMargin {
		residual = nil // not worth a projection of its own
	}
	solve := (*Solver).steihaugCG
	separable := s.NeedsCG() && !s.model.Implicit && s.model.Coupling == nil
	if radius > 0 && !want.Plain && (separable || s.corrected && s.projection.Stats().Coupled) {
		solve = (*Solver).shiftedNewton
	}
	stop, err := solve(s, ctx, step, gradient, residual, radius, want)
	s.rowMiss = s.projection.Stats().Residual
	if s.NeedsCG() && len(step.Lambda) > 0 { // each of CG's projections has added its error
		s.rowError = vec.Resize(s.rowError, len(step.Lambda))
		s.a.MulVecTo(s.rowError, step.D)
		s.rowMiss = vec.MaxAbs(s.it.Pool, s.rowError) - s.it.Infeasibility
	}
	return stop, err
}

func (s *Solver) steihaugCG(
	ctx context.Context, step *Step, gradient, residual []float64, radius float64, want Accuracy,
) (krylov.Stop, error) {
	s.problem = krylov.Subproblem{
		Gradient: gradient, Hessian: s.hessian, Projector: s.projection, Residual: residual, Radius: radius,
	}
	if radius != 0 {
		s.problem.Scaling = s.scaling
	}
	switch {
	case s.IsDirect():
		s.projection.Accuracy = precond.Accuracy{Residual: want.Direct}
	case s.NeedsCG():
		s.projection.Accuracy = precond.Accuracy{Relative: ThoroughCG}
	default:
		s.projection.Accuracy = precond.Accuracy{Absolute: want.Energy, Residual: want.Residual}
	}
	forcing := math.Sqrt(max(s.it.Dual, s.it.Gap))
	s.steihaug.Tolerance = min(max(forcing, tightestCG), cmp.Or(want.CG, loosestCG))
	if s.model.IsLowRank() {
		s.steihaug.Tolerance = min(s.steihaug.Tolerance, lowRankCG)
	}
	s.steihaug.MaxSteps = min(maxCGSteps, 5*len(step.D)+10)
	if s.steihaug.Absolute = 0; s.NeedsCG() && len(step.Lambda) > 0 {
		s.steihaug.Absolute = projectionNoise * math.Sqrt(parallel.Sum(s.it.Pool, len(gradient), s, (*Solver).gradientEnergy))
	}
	if want.steps > 0 {
		s.steihaug.MaxSteps = want.steps
	}
	report, err := s.steihaug.Solve(ctx, step.D, step.Lambda, &s.problem)
	s.steihaugSteps += report.Steps
	if err != nil && ctx.Err() == nil {
		err = progress.Stuck("%v", err)
	}
	return report.Stop, err
}

// gradientEnergy returns the square of the model's gradient in the norm of G⁻¹.
func (s *Solver) gradientEnergy(lo, hi int) (sum float64) {
	for j, g := range s.problem.Gradient[lo:hi] {
		sum += g * g / s.metric[lo+j]
	}
	return sum
}

// Curvature returns dᵀM_k d.
func (s *Solver) Curvature(d []float64) float64 {
	switch m := s.model; {
	case m.Diagonal == nil:
		return 0
	case m.Coupling == nil && !m.Implicit:
		return vec.WeightedDot(s.it.Pool, m.Diagonal, d, d)
	}
	s.product = vec.Resize(s.product, len(d))
	s.model.MulVecTo(s.product, d)
	return vec.Dot(s.it.Pool, s.product, d)
}

// Slope returns (gradient + Aᵀλ)ᵀd. On ker A that is gradientᵀd, without the cancellation of a sum of large terms.
func (s *Solver) Slope(step *Step, gradient []float64) float64 {
	s.product = vec.Resize(s.product, len(gradient))
	s.a.MulTransVecTo(s.product, step.Lambda)
	vec.AddScaled(s.it.Pool, s.product, gradient, 1, s.product)
	return vec.Dot(s.it.Pool, s.product, step.D)
}
