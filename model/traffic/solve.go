package traffic

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"math"
	"time"

	"github.com/dikin-go/dikin/model/internal/routing"
	"github.com/dikin-go/dikin/model/internal/routing/routeset"
	"github.com/dikin-go/dikin/tr"
)

// Solve finds the equilibrium, or the system optimum. The error is for a mistake in the network or the settings: all else is a status.
// An Optimal result passes [Network.Verify]. An iteration is one round of shortest paths, and the callback sees link
// flows. The warm start is an earlier [Result.WarmStart].
func (n *Network) Solve(ctx context.Context, settings *tr.Settings) (*Result, error) {
	began := time.Now()
	s := *cmp.Or(settings, &tr.Settings{})
	if err := cmp.Or(checkTolerance(cmp.Or(s.Tolerance, tr.DefaultTolerance)), n.Validate()); err != nil {
		return nil, err
	}
	err := routing.CheckSettings(s)
	if err != nil {
		return nil, fmt.Errorf("traffic: %w", err)
	}
	if ctx.Err() != nil {
		return &Result{Result: routing.StoppedEarly(ctx).Result, RelativeGap: math.NaN()}, nil
	}
	a := newRoads(n).formulate()
	if s.WarmStart != nil && !routeset.IsPacked(s.WarmStart) {
		if s.WarmStart, err = a.routesFromFlows(ctx, s.WarmStart.X); err != nil {
			return nil, err
		}
	}
	prepared := time.Since(began)
	solved, err := routing.Solve(ctx, a.problem, s)
	if err != nil {
		return nil, fmt.Errorf("traffic: %w", err)
	}
	r := n.resultOf(a, solved.Answer)
	if solved.Routes != nil {
		solved.Result = r.Result // with this model's objective and residuals
		r.ByOrigin, r.routes = solved.WarmStart(nil), a.routesOf(solved.Routes)
	}
	r.Times.Prepare += prepared
	r.Times.Total = time.Since(began)
	return r, nil
}

func (a *assignment) routesOf(routes *routeset.Routes) iter.Seq[Route] {
	return func(yield func(Route) bool) {
		for route := range routes.All() {
			t := a.trip(route.Pair)
			if !yield(Route{t.Origin, t.Destination, route.Arcs, route.Flow}) {
				return
			}
		}
	}
}
