package routing

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/tr"
)

const (
	defaultRounds = 1000
	// grace is the time that a stopped solve may take to measure its flows.
	grace = 250 * time.Millisecond
)

// Result is the outcome of a solve. Its X has the arcs' flows, or is nil if not every pair has a route yet.
type Result struct {
	tr.Result
	Measures Measures
	// Prices has an entry for each arc, and Distances for each pair. Distances is nil if there was no time for it.
	Prices, Distances []float64
	Routes            *Routes
	// If the status is Infeasible, either Unrouted has the pairs that no route joins, or Proof is set.
	// The caller gives the reason.
	Unrouted []int
	Proof    *Proof
}

// Solve minimises the cost. The warm start, if any, comes from [Routes.Pack].
func Solve(ctx context.Context, p *Problem, settings *tr.Settings) (*Result, error) {
	var own tr.Settings
	if settings != nil {
		own = *settings
	}
	if err := checkSettings(own); err != nil {
		return nil, err
	}
	own.Tolerance, own.MaxIterations = cmp.Or(own.Tolerance, tr.DefaultTolerance), cmp.Or(own.MaxIterations, defaultRounds)
	if own.Pool == nil {
		own.Pool = parallel.NewPool(own.Threads)
		defer own.Pool.Close()
	}
	if own.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, own.TimeLimit)
		defer cancel()
	}
	s := newSolver(ctx, p, own)
	if own.WarmStart != nil {
		if err := s.resume(own.WarmStart); err != nil {
			return nil, err
		}
	}
	r, err := s.run(ctx)
	if err != nil {
		return nil, err
	}
	r.Stats, r.Times = s.stats, s.times
	r.Times.Total = time.Since(s.began)
	return r, nil
}

// checkSettings has tr judge the settings, even if no round will need it.
func checkSettings(s tr.Settings) error {
	s.Callback, s.WarmStart, s.ModelHessProd, s.Preconditioner, s.Solver = nil, nil, nil, nil, nil
	_, err := tr.Minimize(context.Background(), &tr.Problem{Lower: []float64{0}, Upper: []float64{0}}, &s)
	return err
}

func (s *solver) run(ctx context.Context) (*Result, error) {
	if err := cmp.Or(s.start(ctx), ctx.Err()); err != nil {
		return withoutFlows(stopped(ctx)), nil
	}
	if unrouted := s.unrouted(); unrouted != nil {
		r := withoutFlows(tr.Infeasible, "")
		r.Unrouted = unrouted
		return r, nil
	}
	s.times.Prepare = time.Since(s.began)
	for plan := newPlan(s); ; s.stats.Iterations++ {
		m, own, err := s.priceAll(ctx)
		if err != nil {
			break
		}
		s.report(m, plan)
		if tolerance := s.settings.Tolerance; own && m.Gap <= tolerance && m.Overflow <= tolerance {
			reason := fmt.Sprintf("shortest paths bound the relative gap by %.3g, within the tolerance %.3g", m.Gap, tolerance)
			return s.result(tr.Optimal, reason, m), nil
		}
		if plan.suspects(m) {
			if proof := s.proveOverload(ctx); proof != nil {
				return overloaded(proof), nil
			}
		}
		if s.stats.Iterations >= s.settings.MaxIterations {
			return s.conclude(ctx, tr.IterationLimit, fmt.Sprintf("the limit of %d rounds was reached", s.stats.Iterations)), nil
		}
		if !plan.next(m) {
			return s.stall(ctx, m), nil
		}
		began := time.Now()
		if err := plan.improve(ctx, m); err != nil && ctx.Err() == nil {
			return nil, err
		}
		s.times.Subproblem += time.Since(began)
	}
	status, reason := stopped(ctx)
	return s.conclude(ctx, status, reason), nil
}

// priceAll measures the flows that the routes carry, and adds shortest routes. The measures are the problem's own
// only if own is true.
func (s *solver) priceAll(ctx context.Context) (m Measures, own bool, err error) {
	defer func(began time.Time) { s.times.Search += time.Since(began) }(time.Now())
	if err := ctx.Err(); err != nil {
		return m, false, err
	}
	s.load()
	own = s.setLengths()
	s.graph.setLengths(s.lengths)
	if err := s.eachTree(ctx, 0, 1, s.price); err != nil {
		return m, false, err
	}
	return s.Measure(s.flows, s.prices, s.lengths, s.distances), own, nil
}

func (s *solver) unrouted() (pairs []int) {
	for k := range s.trees {
		t := &s.trees[k]
		for i := range t.pairs {
			if len(t.routesOf(i)) == 0 {
				pairs = append(pairs, t.offset+i)
			}
		}
	}
	return pairs
}

func (s *solver) report(m Measures, p *plan) {
	if s.settings.Callback == nil {
		return
	}
	it := tr.Iteration{
		Number: s.stats.Iterations, Objective: m.Objective, Residuals: tr.Residuals{Primal: m.Overflow, Gap: m.Gap},
		Elapsed: time.Since(s.began), X: func() []float64 { return slices.Clone(s.flows) },
	}
	if it.Number > 0 {
		if it.Step, it.Projection = 1, "coordinate steps"; p.exact {
			it.Projection = s.stats.Projection
		}
	}
	s.settings.Callback(it)
}

func stopped(ctx context.Context) (status tr.Status, reason string) {
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return tr.TimeLimit, "the time ran out"
	}
	return tr.Interrupted, "the solve was interrupted"
}

func withoutFlows(status tr.Status, reason string) *Result {
	if reason != "" {
		reason += " before every pair had a route"
	}
	return &Result{Result: tr.Result{Status: status, Reason: reason, Objective: math.NaN()}}
}

func overloaded(proof *Proof) *Result {
	r := withoutFlows(tr.Infeasible, "")
	r.Proof = proof
	return r
}

func (s *solver) stall(ctx context.Context, m Measures) *Result {
	if m.Overflow > 0 {
		if proof := s.proveOverloadWithoutCosts(ctx); proof != nil {
			return overloaded(proof)
		}
	}
	if ctx.Err() != nil {
		status, reason := stopped(ctx)
		return s.conclude(ctx, status, reason)
	}
	return s.conclude(ctx, tr.Stalled, fmt.Sprintf(
		"the rounds made no more progress, at a relative gap of %.3g and an overflow of %.3g", m.Gap, m.Overflow))
}

// conclude returns flows that are not optimal, with their gap if there is time to find it.
func (s *solver) conclude(ctx context.Context, status tr.Status, reason string) *Result {
	if ctx.Err() != nil {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(context.WithoutCancel(ctx), grace)
		defer cancel()
	}
	s.load()
	s.Lengths(s.lengths, s.flows, s.prices)
	err := s.findDistances(ctx, s.distances, s.lengths)
	m := s.Measure(s.flows, s.prices, s.lengths, s.distances)
	if err != nil {
		m.Surplus, m.Gap, s.distances = math.NaN(), math.NaN(), nil
	}
	return s.result(status, reason, m)
}

func (s *solver) result(status tr.Status, reason string, m Measures) *Result {
	s.detours, s.shifts = detourSet{}, nil
	parallel.Tasks(s.pool, len(s.trees), s, func(s *solver, k, worker int) {
		t := &s.trees[k]
		t.dropEmpty()
		if status == tr.Optimal { // otherwise someone may be waiting
			t.compact(&s.workers[worker])
		}
		t.detours, t.choices = detourSet{}, nil
	})
	return &Result{
		Result: tr.Result{
			Status: status, Reason: reason, X: s.flows, Objective: m.Objective,
			Residuals: tr.Residuals{Primal: m.Overflow, Gap: m.Gap},
		},
		Measures: m, Prices: s.prices, Distances: s.distances, Routes: &Routes{s.Problem, s.trees},
	}
}
