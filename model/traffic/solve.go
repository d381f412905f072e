package traffic

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

// Solve finds the equilibrium. The error is for a mistake in the network or the settings: all else is a status.
// An Optimal result passes [Network.Verify]. The warm start, and the iterate that the callback sees, are flows by
// origin, as in [Result.ByOrigin].
func (n *Network) Solve(ctx context.Context, settings *tr.Settings) (*Result, error) {
	began := time.Now()
	var s tr.Settings
	if settings != nil {
		s = *settings
	}
	s.Tolerance = cmp.Or(s.Tolerance, tr.DefaultTolerance)
	if err := checkTolerance(s.Tolerance); err != nil {
		return nil, err
	}
	if s.Pool == nil {
		s.Pool = sparse.NewPool(s.Threads)
		defer s.Pool.Close()
	}
	if s.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, s.TimeLimit)
		defer cancel()
	}
	r, err := newRoads(n)
	if err != nil {
		return nil, err
	}
	a, err := r.formulate(ctx, s.Pool)
	if err != nil {
		return resultWithoutFlows(err)
	}
	prepared := time.Since(began)
	result, e, err := a.solve(ctx, &s)
	if err == nil && result.Status == tr.Optimal && e.flaw(s.Tolerance) != "" {
		result, err = a.refine(ctx, s, result, e)
	}
	if err != nil {
		return nil, err
	}
	result.Times.Prepare += prepared
	result.Times.Total = time.Since(began)
	return result, nil
}

// solve runs the solver once, and measures its point by shortest paths. The evaluation is nil if there is no point.
func (a *assignment) solve(ctx context.Context, s *tr.Settings) (*Result, *Evaluation, error) {
	solved, err := a.minimize(ctx, s)
	if err != nil {
		return nil, nil, err
	}
	result := &Result{Result: *solved, ByOrigin: solved, RelativeGap: math.NaN()}
	result.X, result.RowDuals, result.ReducedCosts, result.Certificate = nil, nil, nil, nil
	if len(solved.X) != len(a.objective.link) {
		return result, nil, nil
	}
	began := time.Now()
	ctx = context.WithoutCancel(ctx) // the best point of an interrupted solve deserves its gap too
	flows := a.objective.flows(withoutCircles(a.problem, solved.X))
	e, err := a.evaluate(ctx, s.Pool, flows)
	if err == nil && result.Status == tr.Optimal && e.RelativeGap == 1 {
		// Every trip has a route that takes no time. Beside that, no trace of flow on another is small.
		flows = a.quickestFlows(ctx, e.TravelTimes)
		e, err = a.evaluate(ctx, s.Pool, flows)
	}
	if err != nil {
		return nil, nil, err
	}
	result.set(flows, e)
	result.Times.Verify += time.Since(began)
	return result, e, nil
}

func (a *assignment) minimize(ctx context.Context, s *tr.Settings) (*tr.Result, error) {
	variables := len(a.objective.link)
	switch {
	case variables == 0:
		const reason = "no trip has a choice of routes"
		return &tr.Result{Status: tr.Optimal, Reason: reason, Objective: a.objective.value(nil)}, nil
	case s.WarmStart == nil || len(s.WarmStart.X) == variables:
		return tr.Minimize(ctx, a.problem, s)
	case len(s.WarmStart.X) == len(a.delays):
		return nil, errors.New("traffic: the warm start has flows by link: give the earlier result's ByOrigin")
	}
	return nil, fmt.Errorf("traffic: a warm start needs the %d flows by origin of an earlier result, "+
		"and this one has %d flows", variables, len(s.WarmStart.X))
}
