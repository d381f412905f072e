package commodity

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/dikin-go/dikin/model/internal/routing"
	"github.com/dikin-go/dikin/tr"
)

// Solve finds the cheapest flows. The error is for a mistake in the problem or the settings: all else is a status.
// An Optimal or Infeasible result passes [Problem.Verify]. An iteration is one round of shortest paths, and the
// callback sees the arcs' flows. The warm start is an earlier [Result.ByOrigin].
func (p *Problem) Solve(ctx context.Context, settings *tr.Settings) (*Result, error) {
	began := time.Now()
	f, err := p.formulate()
	if err != nil {
		return nil, err
	}
	if settings != nil && settings.WarmStart != nil && !routing.IsPacked(settings.WarmStart) {
		return nil, errors.New("commodity: the warm start has no routes: give the earlier result's ByOrigin")
	}
	prepared := time.Since(began)
	solved, err := routing.Solve(ctx, f.engine, settings)
	if err != nil {
		return nil, fmt.Errorf("commodity: %w", err)
	}
	r := &Result{Result: solved.Result, engine: f.engine, routes: solved.Routes}
	switch {
	case solved.Unrouted != nil:
		f.setUnrouted(r, solved.Unrouted)
	case solved.Proof != nil:
		f.setOverload(r, solved.Proof)
	case solved.X != nil:
		f.setPoint(r, solved.X, solved.Prices, solved.Distances)
		r.ByOrigin = solved.Routes.Pack(solved.Prices)
	}
	r.Times.Prepare += prepared
	r.Times.Total = time.Since(began)
	return r, nil
}
