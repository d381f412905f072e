package normal

import (
	"cmp"
	"context"
	"errors"

	"github.com/dikin-go/dikin/krylov"
	"github.com/dikin-go/dikin/precond/internal/kkt"
	"github.com/dikin-go/dikin/precond/internal/laplacian"
	"github.com/dikin-go/dikin/precond/internal/policy"
	"github.com/dikin-go/dikin/sparse"
)

// defaultRelative is close to full precision.
const defaultRelative = 1e-12

// ErrSlow ends a solve in which the cheap stage has run out of steps. Escalate, or turn to a factor, and solve again.
var ErrSlow = errors.New("the cheap preconditioner is too slow")

// Work counts the builds of preconditioners and factors, and the steps of PCG.
type Work struct{ Factorizations, Steps int }

// What a matrix or a preconditioner may do besides.
type (
	// adapter grows stronger, given the steps that the last metric took.
	adapter interface{ adapt(steps int) }
	// stabilizer has a slower product that rounding cannot make indefinite.
	stabilizer interface{ stabilize() bool }
	// resetter undoes both.
	resetter interface{ reset() }
)

// Solver is the kkt.Solver that runs PCG.
type Solver struct {
	matrix Matrix
	counts policy.Network
	stages []Stage
	work   *Work
	pcg    krylov.PCG

	stage         int
	active        laplacian.Preconditioner // the stage's, once it has been made
	stale         bool                     // whether that must be rebuilt before a solve
	steps, solves int                      // since the last build
}

// NewSolver returns a solver with one stage, or with a cheap and a strong one, between which counts decide. It adds to work.
func NewSolver(m Matrix, stages []Stage, counts policy.Network, work *Work, pool *sparse.Pool) *Solver {
	return &Solver{matrix: m, stages: stages, counts: counts, work: work, pcg: krylov.PCG{SkipTrueResidual: true, Pool: pool}}
}

// Stage returns the index of the stage in use.
func (s *Solver) Stage() int { return s.stage }

// Flops returns the work of the solves with the last metric.
func (s *Solver) Flops() float64 { return s.counts.PCGFlops(s.stage > 0, s.steps) }

// Update sets W and δ, and rebuilds the preconditioner.
func (s *Solver) Update(ctx context.Context, w []float64, shift float64) error {
	s.matrix.Assemble(w, shift)
	if s.mayEscalate() && s.counts.Outgrown(s.steps, s.solves) {
		return s.Escalate(ctx)
	}
	return s.build(ctx)
}

// Escalate turns to the strong stage. If that is too large, the cheap one stays for good.
func (s *Solver) Escalate(ctx context.Context) error {
	s.setStage(1)
	err := s.build(ctx)
	if errors.Is(err, kkt.ErrTooLarge) {
		s.stages = s.stages[:1]
		s.setStage(0)
		return s.build(ctx)
	}
	return err
}

// Reset forgets what past metrics have taught.
func (s *Solver) Reset() {
	s.steps, s.solves = 0, 0
	s.setStage(0)
	for _, part := range [...]any{s.matrix, s.active} {
		if r, ok := part.(resetter); ok {
			r.reset()
		}
	}
}

func (s *Solver) mayEscalate() bool { return s.stage+1 < len(s.stages) }

func (s *Solver) setStage(stage int) {
	if stage != s.stage {
		s.stage, s.active, s.stale = stage, nil, true
	}
}

func (s *Solver) build(ctx context.Context) error {
	if s.active == nil {
		s.active = s.stages[s.stage].create(s.work)
	} else if a, ok := s.active.(adapter); ok {
		a.adapt(s.steps)
	}
	s.work.Factorizations++
	err := s.active.Update(ctx)
	s.stale, s.steps, s.solves = err != nil, 0, 0
	return err
}

// Solve improves lambda. For the last stage to reach its limit is no error: the caller measures what it gets.
func (s *Solver) Solve(ctx context.Context, lambda, rhs []float64, accuracy kkt.Accuracy) error {
	if network, _ := s.matrix.Network(); network != nil {
		defer network.Unpermute(s.pcg.Pool, lambda)
		lambda, rhs = network.Permute(s.pcg.Pool, lambda, rhs)
	}
	s.pcg.Tolerance, s.pcg.Absolute = cmp.Or(accuracy.Relative, defaultRelative), accuracy.Absolute
	s.pcg.MaxResidual, s.pcg.MaxSteps = accuracy.Residual, s.stages[s.stage].maxSteps
	if s.mayEscalate() {
		s.pcg.MaxSteps = s.counts.CheapLimit()
	}
	stop, err := s.iterate(ctx, lambda, rhs)
	if m, ok := s.matrix.(stabilizer); ok && err == nil && stop == krylov.NegativeCurvature && m.stabilize() {
		s.stale = true
		stop, err = s.iterate(ctx, lambda, rhs)
	}
	if err == nil && stop != krylov.Converged && s.mayEscalate() {
		return ErrSlow
	}
	return err
}

func (s *Solver) iterate(ctx context.Context, lambda, rhs []float64) (krylov.Stop, error) {
	if s.stale {
		if err := s.build(ctx); err != nil {
			return 0, err
		}
	}
	report, err := s.pcg.Solve(ctx, lambda, s.matrix, s.active, rhs)
	s.work.Steps += report.Steps
	s.steps, s.solves = s.steps+report.Steps, s.solves+1
	return report.Stop, err
}
