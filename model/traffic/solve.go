package traffic

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/dikin-go/dikin/model/internal/routing"
	"github.com/dikin-go/dikin/tr"
)

// Solve finds the equilibrium, or the system optimum. The error is for a mistake in the network or the settings: all else is a status.
// An Optimal result passes [Network.Verify]. An iteration is one round of shortest paths, and the callback sees link
// flows. The warm start is an earlier [Result.ByOrigin].
func (n *Network) Solve(ctx context.Context, settings *tr.Settings) (*Result, error) {
	began := time.Now()
	var s tr.Settings
	if settings != nil {
		s = *settings
	}
	if s.Tolerance != 0 {
		if err := checkTolerance(s.Tolerance); err != nil {
			return nil, err
		}
	}
	r, err := newRoads(n)
	if err != nil {
		return nil, err
	}
	a := r.formulate()
	if s.WarmStart != nil && !routing.IsPacked(s.WarmStart) {
		if s.WarmStart, err = a.routesFromFlows(ctx, s.WarmStart.X); err != nil {
			return nil, err
		}
	}
	prepared := time.Since(began)
	solved, err := routing.Solve(ctx, a.problem, &s)
	if err != nil {
		return nil, fmt.Errorf("traffic: %w", err)
	}
	result := n.resultOf(a, solved)
	result.Times.Prepare += prepared
	result.Times.Total = time.Since(began)
	return result, nil
}

func (n *Network) resultOf(a *assignment, solved *routing.Result) *Result {
	r := &Result{Result: solved.Result, RelativeGap: math.NaN()}
	for _, pair := range solved.Unrouted {
		r.Unrouted = append(r.Unrouted, a.trip(pair))
	}
	if r.Unrouted != nil {
		slices.SortFunc(r.Unrouted, compareTrips)
		r.Reason = describeUnrouted(r.Unrouted)
	}
	if solved.X == nil {
		return r
	}
	e := a.times(solved.X)
	e.RelativeGap = math.Copysign(solved.Measures.Gap, solved.Measures.Surplus)
	e.Imbalance, e.WorstNode = a.imbalance(solved.X)
	r.set(n, solved.X, e)
	r.Residuals.Primal = e.Imbalance
	byOrigin := r.Result
	byOrigin.X = solved.Routes.Pack(nil).X
	r.ByOrigin = &byOrigin
	r.routes = func(yield func(Route) bool) {
		for route := range solved.Routes.All() {
			t := a.trip(route.Pair)
			if !yield(Route{t.Origin, t.Destination, route.Arcs, route.Flow}) {
				return
			}
		}
	}
	return r
}
