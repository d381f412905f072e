package precond

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/dikin-go/dikin/krylov"
)

const (
	// lightSteps is how long a solve with a light preconditioner may run before a stronger one becomes the cheaper way.
	lightSteps = 100
	// serialLightSteps takes its place where the stronger one would run on one thread.
	serialLightSteps = 150
	// nearLimit is the share of those steps beyond which the next metric goes to the stronger one at once.
	nearLimit = 0.7
	// graphSteps is far more than approximate Cholesky needs, unless rounding has taken over.
	graphSteps = 400
	// thinnedSteps, for one metric, show that edges with gains should not have been dropped.
	thinnedSteps = 150
	// stepsPerBorderRow is what each row beside the network adds to a solve.
	stepsPerBorderRow = 4
)

// iterative solves the normal equations by PCG.
type iterative struct {
	normal  normalMatrix
	network *networkNormal // the network in it, or nil
	// border is the number of other rows.
	border int
	rows   int
	kind   Kind
	// first and second are the kinds of an automatic choice, and otherwise Auto. second takes over when first is slow.
	first, second Kind
	patience      int // in steps of one solve
	pcg           krylov.PCG

	jacobi        jacobi
	graph         graphSolver
	graphKind     Kind
	fromCSR       Preconditioner
	active        krylov.Preconditioner
	unbuilt       bool // whether the last update failed, or is out of date
	steps, solves int  // since the last update
	stats         *Stats
}

// update rebuilds the preconditioner for the assembled matrix.
func (s *iterative) update(ctx context.Context) error {
	s.stats.Factorizations++
	err := s.build(ctx)
	s.unbuilt, s.steps, s.solves = err != nil, 0, 0
	return err
}

func (s *iterative) build(ctx context.Context) error {
	switch s.kind {
	case Jacobi:
		s.jacobi.updateFrom(s.normal, s.rows)
		s.active = &s.jacobi
		return nil
	case Forest, SpanningTree, ApproxCholesky:
		network := s.network
		if network == nil || s.kind == SpanningTree && network.gains != nil {
			return fmt.Errorf("precond: the %v preconditioner needs a network, and A is not one", s.kind)
		}
		if s.graphKind != s.kind {
			s.graph, s.graphKind = newGraphSolver(s.kind, &network.laplacian), s.kind
			if bordered, ok := s.normal.(*borderedNormal); ok && s.border > 0 {
				s.graph = newBorderedSolver(s.graph, bordered, &s.stats.Steps)
			}
		} else if s.kind != Forest {
			s.learn()
		}
		s.active = s.graph
		return s.graph.update(ctx)
	}
	if s.fromCSR == nil {
		s.fromCSR = &incompleteCholesky{}
	}
	matrix, err := s.normal.csr(ctx)
	if err != nil {
		return err
	}
	s.active = s.fromCSR
	return s.fromCSR.Update(ctx, matrix)
}

// learn strengthens the graph's factor if the last metric took many steps with it.
func (s *iterative) learn() {
	if b, ok := s.graph.(*borderedSolver); ok {
		b.observe(s.steps)
	}
	if g := s.network.gains; g != nil && s.steps > thinnedSteps+4*stepsPerBorderRow*s.border {
		g.keepAll = true
	}
}

// reset forgets what past metrics have taught.
func (s *iterative) reset() {
	if s.steps, s.solves = 0, 0; s.first != Auto {
		s.kind = s.first
	}
	if b, ok := s.graph.(*borderedSolver); ok {
		b.decoupled = false
	}
	if b, ok := s.normal.(*borderedNormal); ok {
		if b.byArcs = false; b.gains != nil {
			b.gains.keepAll = false
		}
	}
}

func (s *iterative) lightLimit() int { return s.patience + stepsPerBorderRow*s.border }

// outgrown reports that the last metric's solves were long, and together near the limit for one. The next would be worse.
func (s *iterative) outgrown() bool {
	return s.mayEscalate() && s.network != nil && float64(s.steps) > nearLimit*float64(s.lightLimit()*max(2, s.solves)/2)
}

func (s *iterative) mayEscalate() bool { return s.second != Auto && s.kind == s.first }

// solve improves lambda, and reports whether the light preconditioner has run out of steps. Otherwise reaching the
// limit is no error: the caller measures what it gets.
func (s *iterative) solve(ctx context.Context, lambda, rhs []float64, accuracy Accuracy) (slow bool, err error) {
	if s.unbuilt {
		if err := s.update(ctx); err != nil {
			return false, err
		}
	}
	s.pcg.Tolerance, s.pcg.Absolute = cmp.Or(accuracy.Relative, defaultRelative), accuracy.Absolute
	s.pcg.MaxResidual, s.pcg.MaxSteps = accuracy.Residual, 0
	switch {
	case s.mayEscalate():
		s.pcg.MaxSteps = s.lightLimit()
	case s.kind == ApproxCholesky:
		s.pcg.MaxSteps = graphSteps + 4*stepsPerBorderRow*s.border
	}
	report, err := s.pcg.Solve(ctx, lambda, s.normal, s.active, rhs)
	s.stats.Steps += report.Steps
	s.steps, s.solves = s.steps+report.Steps, s.solves+1
	if b, ok := s.normal.(*borderedNormal); ok && err == nil && report.Stop == krylov.NegativeCurvature && !b.byArcs {
		b.byArcs, s.unbuilt = true, true
		return s.solve(ctx, lambda, rhs, accuracy)
	}
	// After a breakdown, what is left lies where S is singular too, and no preconditioner would remove it.
	return err == nil && report.Stop != krylov.Converged && report.Stop != krylov.Breakdown && s.mayEscalate(), err
}

// escalate changes to the second kind, unless that is too large.
func (s *iterative) escalate(ctx context.Context) error {
	s.kind = s.second
	err := s.update(ctx)
	if errors.Is(err, errTooLarge) {
		s.kind, s.second = s.first, Auto
		return s.update(ctx)
	}
	return err
}
