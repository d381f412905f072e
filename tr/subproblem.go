package tr

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/krylov"
	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/tr/internal/objective"
)

// The model's Hessian is M_k + D. The damping D is diagonal and positive: νX⁻² for one method, S⁻¹Z for the other.

const (
	// Projected CG ends when it has cut the model's gradient by a factor: √error, the forcing term of Dembo and
	// Steihaug (1983), but within these limits. Beyond the tighter one, more outer iterations are the cheaper way.
	loosestCG, tightestCG = 0.1, 0.03
	// thoroughCG is the factor for an exact subproblem, and for PCG in the projections that CG makes.
	thoroughCG = 1e-9
	// maxCGSteps bounds CG in one subproblem. A truncated step still descends.
	maxCGSteps = 1000
	// directShare is the share of what is still to be gained that a direct projection may leave as its error.
	directShare = 1e-3
	// driftMargin is how far inside its final aim the rows' residual is kept, where that is cheap.
	driftMargin = 10
	// heldCurvature keeps a variable that the constraints fix from moving.
	heldCurvature = 1e60
)

// updateHessian builds M_k. A search for negative curvature needs the true Hessian, whatever the usual model is.
func (s *state) updateHessian() error {
	s.model = s.usualModel
	if s.probe && s.usualModel.HidesCurvature() {
		s.model = objective.NewModel(s.f, objective.Given, nil)
	}
	if s.model.Implicit {
		s.rooms = vec.Resize(s.rooms, len(s.x))
		for j := range s.rooms {
			s.rooms[j] = s.room(j)
		}
	}
	if err := s.model.Update(s.x, s.rooms); err != nil {
		return fmt.Errorf("tr: %w", err)
	}
	return nil
}

// factorize sets up the projection, given D in s.metric. G is the model's Hessian itself where that is explicit and
// positive definite. Otherwise G is a positive definite likeness of it, and CG makes up the difference.
func (s *state) factorize() error {
	m := s.model
	exact := !m.Implicit && (s.convex || m.Coupling == nil && !slices.ContainsFunc(m.Diagonal, isNegative))
	if !exact || m.Coupling != nil {
		s.damping = vec.Resize(s.damping, len(s.x))
		vec.Copy(s.pool, s.damping, s.metric)
	}
	if m.Diagonal != nil {
		parallel.For(s.pool, len(s.x), s, (*state).addCurvature)
	}
	for _, j := range s.held.columns {
		s.metric[j] = heldCurvature
	}
	err := s.projection.Factorize(s.ctx, precond.Metric{Diagonal: s.metric, Coupling: m.Coupling, Shift: s.dualShift()})
	s.subproblem.Hessian = nil
	if !exact || m.Coupling != nil && !s.projection.Stats().Coupled {
		s.subproblem.Hessian = (*dampedHessian)(s)
	}
	return err
}

func isNegative(v float64) bool { return v < 0 }

// addCurvature adds M_k's diagonal to G's, with enough more to make G positive definite where M_k may not be.
func (s *state) addCurvature(lo, hi int) {
	metric, coupling := s.metric[lo:hi], s.model.Coupling
	if s.convex && !s.f.IsSmooth() && !s.model.Implicit {
		vec.AddScaled(nil, metric, metric, 1, s.model.Diagonal[lo:hi])
		return
	}
	for j, v := range s.model.Diagonal[lo:hi] {
		metric[j] += math.Abs(v)
	}
	for j := lo; j < hi && coupling != nil && (!s.convex || s.model.Implicit); j++ {
		s.metric[j] += max(0, objective.Dominance(coupling, j, math.Abs(s.model.Diagonal[j])))
	}
}

// dampedHessian is M_k + D.
type dampedHessian state

func (h *dampedHessian) MulVecTo(dst, v []float64) {
	h.model.MulVecTo(dst, v)
	vec.AddMul(h.pool, dst, dst, h.damping, v)
}

// accuracy says how well to solve a subproblem.
type accuracy struct {
	// energy is the error allowed in the step, in G's norm.
	energy float64
	// residual is the error allowed in A d, and direct the same for a direct projection, where accuracy is cheap.
	residual, direct float64
	// cg, if not zero, takes the place of loosestCG.
	cg float64
}

// directAccuracy keeps the error of a direct projection well below what is still to be gained.
func (s *state) directAccuracy() float64 {
	distance := max(s.residuals.Gap, s.residuals.Dual) / s.settings.Tolerance
	return max(s.feasibility/driftMargin, directShare*min(max(s.infeasibility, s.feasibility*distance), 1))
}

// minimizeModel sets d and λ by projected Steihaug CG. A zero radius is unlimited, and a nil residual is zero.
func (s *state) minimizeModel(gradient, residual []float64, radius float64, want accuracy) (krylov.Stop, error) {
	sp, direct := &s.subproblem, s.projection.Stats().Kind == precond.Direct
	sp.Gradient, sp.Residual, sp.Radius, sp.Projector, sp.Scaling = gradient, residual, radius, s.projection, nil
	if radius != 0 {
		sp.Scaling = s.scaling
	}
	switch {
	case direct:
		s.projection.Accuracy = precond.Accuracy{Residual: want.direct}
	case sp.Hessian == nil:
		s.projection.Accuracy = precond.Accuracy{Absolute: want.energy, Residual: want.residual}
	default:
		s.projection.Accuracy = precond.Accuracy{Relative: thoroughCG}
	}
	forcing := math.Sqrt(max(s.residuals.Dual, s.residuals.Gap))
	s.steihaug.Tolerance = min(max(forcing, tightestCG), cmp.Or(want.cg, loosestCG))
	s.steihaug.MaxSteps = min(maxCGSteps, 5*len(s.x)+10)
	report, err := s.steihaug.Solve(s.ctx, s.d, s.lambda, sp)
	s.stats.SteihaugSteps += report.Steps
	if err != nil && s.ctx.Err() == nil {
		err = fmt.Errorf("%w: %w", errStuck, err)
	}
	return report.Stop, err
}

// curvature returns dᵀM_k d.
func (s *state) curvature() float64 {
	switch m := s.model; {
	case m.Diagonal == nil:
		return 0
	case m.Coupling == nil && !m.Implicit:
		return vec.WeightedDot(s.pool, m.Diagonal, s.d, s.d)
	}
	s.spareD = vec.Resize(s.spareD, len(s.x))
	s.model.MulVecTo(s.spareD, s.d)
	return vec.Dot(s.pool, s.spareD, s.d)
}

// drift returns the rows' residual if it is large enough to be worth a projection of its own.
func (s *state) drift() []float64 {
	if s.subproblem.Hessian != nil && s.infeasibility <= s.feasibility/driftMargin {
		return nil
	}
	return s.residual
}
