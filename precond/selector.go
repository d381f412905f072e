package precond

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/dikin-go/dikin/precond/internal/kkt"
	"github.com/dikin-go/dikin/precond/internal/laplacian"
	"github.com/dikin-go/dikin/precond/internal/normal"
	"github.com/dikin-go/dikin/precond/internal/policy"
	"github.com/dikin-go/dikin/sparse"
)

// selector decides which solver serves a projection, at first by predicted work and later by counted work.
type selector struct {
	options Options
	planner kkt.Planner
	matrix  normal.Matrix  // nil until PCG comes into question
	counts  policy.Network // zero unless the choice is automatic, and A holds a network
	work    normal.Work

	coupling  pattern // for which the choice was made
	direct    *kkt.Factor
	iterative *normal.Solver // in use unless there is a direct factor
	kinds     []Kind         // of its stages
	// fallback is the factor that PCG may give way to, if any, once planned is set.
	fallback  *kkt.Factor
	planned   bool
	reverting bool // whether the next metric goes back to PCG
}

func newSelector(a *sparse.Product, options Options) (s selector, err error) {
	s.options = options
	s.planner = kkt.Planner{A: a, Memory: kkt.Memory(options.MemoryLimit), Pool: options.Pool, MayDecline: options.Kind == Auto}
	if _, ok := a.Matrix().(*sparse.Incidence); ok {
		reorder := options.Preconditioner == nil && options.Kind != IncompleteCholesky // those take the matrix as a CSR
		s.planner.Network, err = laplacian.NewNetwork(a, reorder, options.Pool)
		s.matrix = normal.OfNetwork(s.planner.Network)
	}
	return s, err
}

func (s *selector) solver() kkt.Solver {
	if s.direct != nil {
		return s.direct
	}
	return s.iterative
}

func (s *selector) stats() Stats {
	stats := Stats{Factorizations: s.work.Factorizations, Steps: s.work.Steps}
	if s.direct != nil {
		stats.Kind, stats.Coupled, stats.Indefinite = Direct, s.direct.Coupled(), s.direct.Indefinite()
	} else if s.iterative != nil {
		stats.Kind = s.kinds[s.iterative.Stage()]
	}
	return stats
}

func (s *selector) reset() {
	s.work = normal.Work{}
	if s.iterative != nil {
		s.iterative.Reset()
		s.reverting = true
	}
}

// factorize readies a solver for the system's metric, which has the given coupling.
func (s *selector) factorize(ctx context.Context, system *kkt.System, coupling *sparse.CSR) error {
	var ptr, ind []int32
	if coupling != nil {
		ptr, ind, _ = coupling.Raw()
	}
	if s.coupling.changed(ptr, ind) || s.direct == nil && s.iterative == nil {
		if err := s.choose(ctx, coupling); err != nil {
			s.direct = nil
			return err
		}
	} else if s.reverting {
		s.direct = nil
	}
	s.reverting = false
	if s.direct == nil {
		if err := s.considerFactor(ctx, s.iterative.Flops()); err != nil {
			return err
		}
	}
	if s.direct == nil {
		w, shift := system.Weights()
		return s.iterative.Update(ctx, w, shift)
	}
	s.work.Factorizations++
	return system.Factorize(ctx, s.direct)
}

// strengthen replaces a cheap preconditioner that has proved too slow, by a factor or by the strong one.
func (s *selector) strengthen(ctx context.Context, system *kkt.System) error {
	if err := s.considerFactor(ctx, s.counts.PCGFlops(true, policy.StrongSteps)); err != nil {
		return err
	}
	if s.direct == nil {
		return s.iterative.Escalate(ctx)
	}
	s.work.Factorizations++
	err := system.Factorize(ctx, s.direct)
	if err != nil { // back to PCG, so that a later call may try again
		s.direct = nil
	}
	return err
}

// considerFactor gives up PCG if a factor takes no more than its flops. The graph's shape decides whether the matrix is
// worth ordering, and its ordering decides the rest.
func (s *selector) considerFactor(ctx context.Context, pcgFlops float64) error {
	if !s.counts.WorthOrdering(pcgFlops) {
		return nil
	}
	if !s.planned {
		plan, err := s.planner.Diagonal(ctx)
		if err != nil && !errors.Is(err, kkt.ErrTooLarge) {
			return err
		}
		s.fallback, s.planned = plan, true
	}
	if s.fallback == nil || s.fallback.Flops() > pcgFlops {
		return nil
	}
	err := s.fallback.Allocate()
	if err == nil {
		s.direct = s.fallback
	}
	return err
}

// choose sets direct or iterative, for metrics with the given pattern.
func (s *selector) choose(ctx context.Context, coupling *sparse.CSR) (err error) {
	s.direct, s.iterative, s.fallback, s.planned = nil, nil, nil, false
	if coupling != nil && s.options.RequireCoupling {
		return s.chooseCoupled(ctx, coupling)
	}
	kind, custom := s.options.Kind, s.options.Preconditioner != nil
	if s.matrix == nil && (custom || kind != Direct) {
		if s.matrix, err = normal.OfCSR(s.planner.A, s.planner.Memory, s.options.Pool); err != nil {
			return err
		}
	}
	if !custom && (kind == Auto || kind == Direct) {
		s.direct, err = s.planDirect(ctx, coupling)
		switch {
		case s.direct != nil:
			return s.direct.Allocate()
		case err != nil && (kind == Direct || !errors.Is(err, kkt.ErrTooLarge)):
			return fmt.Errorf("precond: direct factorisation: %w", err)
		}
	}
	var stages []normal.Stage
	if s.kinds, stages, err = stagesFor(s.matrix, s.options); err == nil {
		s.iterative = normal.NewSolver(s.matrix, stages, s.counts, &s.work, s.options.Pool)
	}
	return err
}

// chooseCoupled sets direct to a factor that holds the coupling.
func (s *selector) chooseCoupled(ctx context.Context, coupling *sparse.CSR) (err error) {
	const needsDirect = "precond: RequireCoupling needs a direct factor"
	switch kind := s.options.Kind; {
	case s.options.Preconditioner != nil:
		return errors.New(needsDirect + ", and a Preconditioner is set")
	case kind != Auto && kind != Direct:
		return fmt.Errorf(needsDirect+", and the Kind is %v", kind)
	}
	planner := s.planner
	planner.MayDecline = false
	if s.direct, err = planner.General(ctx, coupling); err != nil {
		return fmt.Errorf(needsDirect+": %w", err)
	}
	return s.direct.Allocate()
}

// planDirect returns the best factor, or nil if PCG is predicted to be quicker.
func (s *selector) planDirect(ctx context.Context, coupling *sparse.CSR) (diagonal *kkt.Factor, err error) {
	budget := math.Inf(1)
	if s.options.Kind == Auto {
		if network, borderRows := s.matrix.Network(); network != nil {
			s.counts = countsOf(network, borderRows)
			budget = s.counts.FactorBudget(coupling != nil)
		}
	}
	if s.counts.EstimatedFlops > budget {
		return nil, nil
	}
	if s.planner.Network != nil || coupling == nil {
		if diagonal, err = s.planner.Diagonal(ctx); diagonal != nil && diagonal.Flops() > budget {
			s.fallback, s.planned, diagonal = diagonal, true, nil
		}
		if diagonal == nil || coupling == nil {
			return diagonal, err
		}
	}
	return s.planner.CoupledIfAffordable(ctx, coupling, diagonal)
}

func countsOf(network *laplacian.Network, borderRows int) policy.Network {
	shape := network.Shape()
	return policy.Network{
		Nodes: network.Nodes(), Edges: network.Edges(), BorderRows: borderRows,
		EstimatedFlops: shape.Flops, Separable: !shape.Expander,
	}
}
