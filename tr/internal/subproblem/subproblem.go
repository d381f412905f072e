// Package subproblem solves (SP): it minimises a quadratic model at the iterate, on ker A and within an ellipsoid.
//
// The model's Hessian is M_k + D. The damping D is diagonal and positive, and comes from the method: νX⁻² for one,
// S⁻¹Z for another. Projected Steihaug CG is preconditioned by a positive definite G that is like M_k + D.
// The package reads the iterate and never moves it.
package subproblem

import (
	"cmp"
	"context"
	"math"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/krylov"
	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/tr/internal/clock"
	"github.com/dikin-go/dikin/tr/internal/iterate"
	"github.com/dikin-go/dikin/tr/internal/objective"
	"github.com/dikin-go/dikin/tr/internal/progress"
)

const (
	// Projected CG ends when it has cut the model's gradient by a factor: √error, the forcing term of Dembo and
	// Steihaug (1983), but within these limits. Beyond the tighter one, more outer iterations are the cheaper way.
	LoosestCG, tightestCG = 0.1, 0.03
	// ThoroughCG is the factor for an exact subproblem, and for PCG in the projections that CG makes.
	ThoroughCG = 1e-9
	// maxCGSteps bounds CG in one subproblem. A truncated step still descends.
	maxCGSteps = 1000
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
	// hessian is M_k + D, or nil where G is that itself.
	hessian krylov.Operator
	regularization
	probing bool
}

// New returns a solver for the iterate's objective, which convex says is known to be so.
func New(w *Workspace, it *iterate.Iterate, model *objective.Model, convex bool, c *clock.Clock) *Solver {
	return &Solver{
		Workspace: w, it: it, clock: c, model: model, usualModel: model, convex: convex,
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
	// CG, if not zero, takes the place of LoosestCG.
	CG float64
}

// Minimize sets step.D and step.Lambda, which on entry is a first guess, for a model with the given gradient. The step
// also removes the rows' residual. A zero radius is unlimited.
func (s *Solver) Minimize(ctx context.Context, step *Step, gradient []float64, radius float64, want Accuracy) (krylov.Stop, error) {
	residual := s.it.Residual
	if s.NeedsCG() && s.it.Infeasibility <= s.it.RowTolerance()/DriftMargin {
		residual = nil // not worth a projection of its own
	}
	return s.steihaugCG(ctx, step, gradient, residual, radius, want)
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
	s.steihaug.Tolerance = min(max(forcing, tightestCG), cmp.Or(want.CG, LoosestCG))
	s.steihaug.MaxSteps = min(maxCGSteps, 5*len(step.D)+10)
	report, err := s.steihaug.Solve(ctx, step.D, step.Lambda, &s.problem)
	s.steihaugSteps += report.Steps
	if err != nil && ctx.Err() == nil {
		err = progress.Stuck("%v", err)
	}
	return report.Stop, err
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
