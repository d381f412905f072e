package traffic

import (
	"cmp"
	"context"
	"fmt"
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
	a := n.formulate()
	if s.WarmStart != nil && !routeset.IsPacked(s.WarmStart) {
		if s.WarmStart, err = a.routesFromFlows(ctx, s.WarmStart.X); err != nil {
			return nil, err
		}
	}
	if callback := s.Callback; callback != nil {
		s.Callback = func(it tr.Iteration) {
			flows := it.X
			it.X = func() []float64 { return a.ledger.Total(flows()) }
			callback(it)
		}
	}
	prepared := time.Since(began)
	solved, err := routing.Solve(ctx, a.problem, s)
	if err != nil {
		return nil, fmt.Errorf("traffic: %w", err)
	}
	r := a.resultOf(solved.Answer)
	if solved.Routes != nil {
		a.setRoutes(r, solved)
	}
	r.Times.Prepare += prepared
	r.Times.Total = time.Since(began)
	return r, nil
}
