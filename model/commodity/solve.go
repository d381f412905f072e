package commodity

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/dikin-go/dikin/model/internal/routing"
	"github.com/dikin-go/dikin/model/internal/routing/routeset"
	"github.com/dikin-go/dikin/tr"
)

// Solve finds the cheapest flows. The error is for a mistake in the problem or the settings: all else is a status.
// An Optimal or Infeasible result passes [Problem.Verify]. An iteration is one round of shortest paths, and the
// callback sees the arcs' flows. The warm start is an earlier [Result.WarmStart].
func (p *Problem) Solve(ctx context.Context, settings *tr.Settings) (*Result, error) {
	began := time.Now()
	s := *cmp.Or(settings, &tr.Settings{})
	if err := p.Validate(); err != nil {
		return nil, err
	}
	if s.WarmStart != nil && !routeset.IsPacked(s.WarmStart) {
		return nil, errors.New("commodity: the warm start has no routes: give the earlier result's WarmStart(), which is its ByOrigin")
	}
	if err := routing.CheckSettings(s); err != nil {
		return nil, fmt.Errorf("commodity: %w", err)
	}
	if ctx.Err() != nil {
		return &Result{Result: routing.StoppedEarly(ctx).Result}, nil
	}
	f := p.translate()
	if callback := s.Callback; callback != nil {
		s.Callback = func(it tr.Iteration) { callback(f.iteration(it)) }
	}
	prepared := time.Since(began)
	solved, err := routing.Solve(ctx, f.engine, s)
	if err != nil {
		return nil, fmt.Errorf("commodity: %w", err)
	}
	r := f.resultOf(solved.Answer)
	if solved.Routes != nil {
		f.setRoutes(r, solved)
	}
	r.Times.Prepare += prepared
	r.Times.Total = time.Since(began)
	return r, nil
}

// iteration turns the engine's into the model's.
func (f formulation) iteration(it tr.Iteration) tr.Iteration {
	flows, share := it.X, 1.0
	if f.GreatestShare {
		share = 1 / it.Objective
		it.Objective = share
	}
	it.X = func() []float64 { return scaled(f.ledger.Total(flows()), share) }
	return it
}
