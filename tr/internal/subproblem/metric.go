package subproblem

import (
	"context"
	"fmt"
	"math"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/tr/internal/bound"
	"github.com/dikin-go/dikin/tr/internal/objective"
)

// heldCurvature keeps a variable that the constraints fix from moving.
const heldCurvature = 1e60

// Damping is the method's part of the model's Hessian.
type Damping interface {
	// AddDamping adds D to a range of the diagonal. It is called from several threads.
	AddDamping(diagonal []float64, lo, hi int)
}

// UpdateModel builds M_k. A search for negative curvature needs the true Hessian, whatever the usual model is.
func (s *Solver) UpdateModel() error {
	s.model = s.usualModel
	if s.probing && s.usualModel.HidesCurvature() {
		s.model = objective.NewModel(s.it.F, objective.Given, nil)
	}
	if s.model.NeedsRoom() {
		s.rooms = vec.Resize(s.rooms, len(s.it.X))
		for j := range s.rooms {
			s.rooms[j] = s.it.Room(j)
		}
	}
	if err := s.model.Update(s.it.X, s.rooms); err != nil {
		return fmt.Errorf("tr: %w", err)
	}
	if s.it.F.IsSmooth() && s.it.LastStep == 0 && s.it.F.Cost() < 1 { // a start near the optimum has a small gradient too
		for j, h := range s.model.Diagonal {
			s.it.NoteSteepness(math.Abs(h) * min(1, s.it.Room(j)))
		}
	}
	return nil
}

type damped struct {
	*Solver
	Damping
	proximal float64
}

// Factorize sets up the projection. D is the method's damping, the regularisation, and proximal over (1 + |x|)².
// G is the model's Hessian itself where that is explicit and positive definite. Otherwise G is a positive definite
// likeness of it, and CG makes up the difference. keep asks that D be kept, for a Damped model.
func (s *Solver) Factorize(ctx context.Context, d Damping, proximal float64, keep bool) (err error) {
	m, pool := s.model, s.it.Pool
	parallel.For(pool, len(s.metric), damped{s, d, proximal}, func(d damped, lo, hi int) {
		bound.Regularize(d.metric, d.it.X, d.primal, d.proximal, lo, hi)
		d.AddDamping(d.metric, lo, hi)
	})
	exact := !m.Implicit && s.convex
	if !exact || m.Coupling != nil || keep {
		s.damping = vec.Resize(s.damping, len(s.metric))
		vec.Copy(pool, s.damping, s.metric)
	}
	if s.corrected = m.Coupling != nil && !m.Implicit && (!s.convex || m.IsEstimate()); s.corrected {
		exact, err = s.correctInertia(ctx)
	} else {
		if m.Diagonal != nil {
			changed := parallel.Sum(pool, len(s.metric), s, (*Solver).addCurvature)
			exact = exact || changed == 0
		}
		exact, err = exact && !m.Implicit || m.Diagonal == nil, s.factorize(ctx)
	}
	s.hessian = nil
	if !exact || m.Coupling != nil && !s.projection.Stats().Coupled {
		s.hessian = (*dampedHessian)(s)
	}
	return err
}

func (s *Solver) factorize(ctx context.Context) error {
	s.hold(s.it.Held())
	return s.projection.Factorize(ctx, precond.Metric{Diagonal: s.metric, Coupling: s.model.Coupling, Shift: s.dualRegularization()})
}

func (s *Solver) hold(columns []int32) {
	for _, j := range columns {
		s.metric[j] = heldCurvature
	}
}

// addCurvature adds M_k's diagonal to G's, with enough more to make G positive definite where M_k may not be. It counts
// the entries that it had to change.
func (s *Solver) addCurvature(lo, hi int) (changed float64) {
	metric, coupling := s.metric[lo:hi], s.model.Coupling
	if s.convex && !s.it.F.IsSmooth() && !s.model.Implicit {
		vec.AddScaled(nil, metric, metric, 1, s.model.Diagonal[lo:hi])
		return 0
	}
	for j, h := range s.model.Diagonal[lo:hi] {
		sum := metric[j] + h
		if metric[j] = s.positive(metric[j], h); metric[j] != sum {
			changed++
		}
	}
	for j := lo; j < hi && coupling != nil && s.model.Implicit; j++ {
		s.metric[j] += max(0, objective.Dominance(coupling, j, math.Abs(s.model.Diagonal[j])))
	}
	return changed
}

// dampedHessian is M_k + D.
type dampedHessian Solver

func (h *dampedHessian) MulVecTo(dst, v []float64) {
	h.model.MulVecTo(dst, v)
	vec.AddMul(h.it.Pool, dst, dst, h.damping, v)
}
