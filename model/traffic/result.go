package traffic

import (
	"context"
	"errors"
	"fmt"
	"math"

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
	// ByOrigin is the solver's own result, in which each origin has a flow of its own. It can be the warm start of a
	// solve with the same links and the same pairs of origin and destination. It is nil if the solver did not start.
	ByOrigin *tr.Result
}

func (r *Result) set(flows []float64, e *Evaluation) {
	r.X, r.Flows, r.Objective = flows, flows, e.Objective
	r.TravelTimes, r.RelativeGap = e.TravelTimes, e.RelativeGap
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

// NoRouteError reports trips that cannot be made.
type NoRouteError struct {
	// Trips are in order of origin and destination.
	Trips []Trip
}

// Error names the first of the trips.
func (e *NoRouteError) Error() string { return "traffic: " + describeUnrouted(e.Trips) }

func describeUnrouted(trips []Trip) string {
	if len(trips) == 0 {
		return "some trips have no route"
	}
	t := trips[0]
	s := fmt.Sprintf("no route leads from origin %d to destination %d, which has a demand of %.12g",
		t.Origin, t.Destination, t.Volume)
	if len(trips) > 1 {
		s += fmt.Sprintf(" (%d pairs in all have no route)", len(trips))
	}
	return s
}
