package traffic

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

// Result is the outcome of a solve. X has one flow for each link, and the objective is Beckmann's.
// There are no multipliers and no certificate: the relative gap and Unrouted take their place.
type Result struct {
	tr.Result

	// Flows is X, by another name. It is nil if there is no point to report.
	Flows []float64
	// TravelTimes and RelativeGap are those of [Network.Evaluate].
	TravelTimes []float64
	RelativeGap float64

	// Unrouted are the trips that have no route, when the status is Infeasible.
	Unrouted []Trip
	// ByOrigin is the result for [Network.Problem]. It can be the warm start of a solve with the same links and
	// the same pairs of origin and destination.
	ByOrigin *tr.Result
}

// Solve finds the equilibrium. The error is for a mistake in the network or the settings: all else is a status.
// The warm start, and the iterate that the callback sees, are flows by origin, as in [Result.ByOrigin].
func (n *Network) Solve(ctx context.Context, settings *tr.Settings) (*Result, error) {
	began := time.Now()
	var s tr.Settings
	if settings != nil {
		s = *settings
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
	p, f, err := r.formulate(ctx, s.Pool)
	if err != nil {
		return resultWithoutFlows(err)
	}
	prepared := time.Since(began)
	solved, err := minimize(ctx, p, f, &s)
	if err != nil {
		return nil, err
	}
	result := &Result{Result: *solved, ByOrigin: solved, RelativeGap: math.NaN()}
	result.X, result.RowDuals, result.ReducedCosts, result.Certificate = nil, nil, nil, nil
	finishing := time.Now()
	if len(solved.X) == len(f.link) {
		flows := f.flows(withoutCircles(p, solved.X))
		// The best point of an interrupted solve deserves its gap too.
		e, err := r.evaluate(context.WithoutCancel(ctx), s.Pool, flows)
		if err != nil {
			return nil, err
		}
		result.set(flows, e)
	}
	result.Times.Prepare += prepared
	result.Times.Verify += time.Since(finishing)
	result.Times.Total = time.Since(began)
	return result, nil
}

func minimize(ctx context.Context, p *tr.Problem, f *beckmann, s *tr.Settings) (*tr.Result, error) {
	if len(f.link) == 0 {
		return &tr.Result{Status: tr.Optimal, Reason: "no trip has a choice of routes", Objective: f.value(nil)}, nil
	}
	if s.WarmStart != nil && len(s.WarmStart.X) != len(f.link) {
		return nil, fmt.Errorf("traffic: a warm start needs the %d flows by origin of an earlier result, "+
			"and this one has %d flows", len(f.link), len(s.WarmStart.X))
	}
	return tr.Minimize(ctx, p, s)
}

func emptyResult(status tr.Status) *Result {
	return &Result{Result: tr.Result{Status: status, Objective: math.NaN()}, RelativeGap: math.NaN()}
}

// resultWithoutFlows turns the errors that are really statuses into results.
func resultWithoutFlows(err error) (*Result, error) {
	r := emptyResult(tr.Stalled)
	if noRoute, ok := errors.AsType[*NoRouteError](err); ok {
		r.Status, r.Reason, r.Unrouted = tr.Infeasible, describeUnrouted(noRoute.Trips), noRoute.Trips
	} else if errors.Is(err, context.DeadlineExceeded) {
		r.Status, r.Reason = tr.TimeLimit, "the time ran out before the first iteration"
	} else if errors.Is(err, context.Canceled) {
		r.Status, r.Reason = tr.Interrupted, "interrupted before the first iteration"
	} else {
		return nil, err
	}
	return r, nil
}

func (r *Result) set(flows []float64, e *Evaluation) {
	r.X, r.Flows, r.Objective = flows, flows, e.Objective
	r.TravelTimes, r.RelativeGap = e.TravelTimes, e.RelativeGap
}
