// Package routing sends many commodities through one network at the least convex cost of the arcs' total flows, by
// column generation.
//
// Each round prices the working set of routes by shortest paths, which adds routes and bounds the distance from the
// optimum, and then improves the restricted master problem on those routes. This package has that loop. Below it,
// with imports pointing down:
//
//	ledger    turns a model's classes and demands into pairs, and routes back into its terms
//	verify    checks a claim, for every model
//	master    moves flow among the routes, and finds the prices
//	routeset  holds the routes and their flows
//	shortest  finds shortest paths
//	mcf       states the problem, and measures an answer
package routing

import (
	"cmp"
	"context"
	"errors"

	"github.com/dikin-go/dikin/internal/defaults"
	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/model/internal/routing/mcf"
	"github.com/dikin-go/dikin/model/internal/routing/routeset"
	"github.com/dikin-go/dikin/tr"
)

// Result is the outcome of a solve. It has flows and routes once every pair has a route, unless it is Infeasible.
type Result struct {
	*mcf.Answer
	Routes *routeset.Routes
}

// WarmStart packs the routes and the given prices, under the result's status and objective.
func (r Result) WarmStart(prices []float64) *tr.Result {
	packed, start := r.Routes.Pack(prices), r.Result
	start.X, start.RowDuals = packed.X, packed.RowDuals
	return &start
}

// CheckSettings has package tr judge settings, even if no round will need it.
func CheckSettings(s tr.Settings) error {
	if s.Ranges {
		return errors.New("a solve by routes has no basis, and so no ranges; linear commodities can be converted to a linear program for those")
	}
	s.Callback, s.WarmStart, s.ModelHessProd, s.Preconditioner, s.Solver = nil, nil, nil, nil, nil
	_, err := tr.Minimize(context.Background(), &tr.Problem{Lower: []float64{0}, Upper: []float64{0}}, &s)
	return err
}

// Solve minimises the cost. The settings have passed [CheckSettings], and their warm start, if any, is packed routes.
func Solve(ctx context.Context, p *mcf.Problem, settings tr.Settings) (Result, error) {
	settings.Tolerance = cmp.Or(settings.Tolerance, tr.DefaultTolerance)
	settings.MaxIterations = cmp.Or(settings.MaxIterations, defaults.Iterations)
	if ctx.Err() != nil {
		return Result{Answer: StoppedEarly(ctx)}, nil
	}
	if settings.Pool == nil && settings.Solver != nil { // which keeps its orderings only with its own
		settings.Pool = settings.Solver.Pool(settings.Threads)
	} else if settings.Pool == nil {
		settings.Pool = parallel.NewPool(settings.Threads)
		defer settings.Pool.Close()
	}
	if settings.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, settings.TimeLimit)
		defer cancel()
	}
	g, err := newGeneration(ctx, p, settings)
	if err != nil {
		return Result{}, err
	}
	r, err := g.run(ctx)
	if err != nil {
		return Result{}, err
	}
	g.account(&r.Result)
	return r, nil
}

// StoppedEarly is the answer of a solve whose context ended before it had flows.
func StoppedEarly(ctx context.Context) *mcf.Answer {
	status, reason := stopped(ctx)
	return mcf.NewAnswer(status, reason+" before every pair had a route")
}

func stopped(ctx context.Context) (status tr.Status, reason string) {
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return tr.TimeLimit, "the time ran out"
	}
	return tr.Interrupted, "the solve was interrupted"
}
