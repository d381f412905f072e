package traffic

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/dikin-go/dikin/model/internal/routing"
	"github.com/dikin-go/dikin/model/internal/routing/mcf"
	"github.com/dikin-go/dikin/tr"
)

// Result is the outcome of a solve. X has one flow for each link, and the objective is Beckmann's, or
// for a system optimum the total travel time. It includes each class's fixed costs times its flow, and the turns'
// penalties.
// There are no multipliers and no certificate: the relative gap and Unrouted take their place.
type Result struct {
	tr.Result

	// Flows is X, by another name. It is nil if there is no point to report.
	Flows []float64
	// ClassFlows has the vehicles of each class on each link. It is nil unless some trip names a class.
	ClassFlows map[string][]float64
	// TravelTimes has each link's time, with its toll and length weighed in. A closed link's is infinite.
	TravelTimes []float64
	// Tolls is set for a system optimum. With these times added to the links', it would be the equilibrium.
	Tolls []float64
	// RelativeGap is that of [Network.Evaluate]. It is NaN if a solve was stopped with no time to find it.
	RelativeGap float64

	// Unrouted are the trips that have no route, when the status is Infeasible or they were set aside.
	Unrouted []Trip
	// ByOrigin holds each origin's routes, in a form that is only for storing, for [Network.VerifyRoutes] and for
	// [Result.WarmStart]. It is nil if there are no flows.
	ByOrigin *tr.Result

	journeys *journeys
}

// WarmStart returns the value of [tr.Settings.WarmStart] that starts a solve from this result's routes. Links and
// trips may be changed, added or removed in between. It is nil, a cold start, if there are no flows.
func (r *Result) WarmStart() *tr.Result {
	if r == nil {
		return nil
	}
	return r.ByOrigin
}

func (a *assignment) resultOf(at *mcf.Answer) *Result {
	r := &Result{Result: at.Result, RelativeGap: math.NaN(), Unrouted: a.trips(at.Unrouted)}
	if at.X == nil {
		if r.Unrouted != nil {
			r.Reason = describeUnrouted(r.Unrouted, a.ZoneName)
		}
		return r
	}
	e := a.evaluation(at)
	r.X = a.ledger.Total(at.X)
	r.Flows, r.Residuals.Primal = r.X, e.Imbalance
	r.TravelTimes, r.RelativeGap = e.TravelTimes, e.RelativeGap
	if a.SystemOptimum {
		r.Tolls = make([]float64, len(r.Flows))
		for k, d := range a.delays {
			own := d.queue(r.Flows[k]) / (1 + d.power)
			r.TravelTimes[k], r.Tolls[k] = d.fixed+own, d.power*own
		}
	}
	return r
}

// setRoutes follows resultOf.
func (a *assignment) setRoutes(r *Result, solved routing.Result) {
	p := a.problem
	lengths := make([]float64, len(p.Arcs))
	p.Lengths(lengths, solved.X, solved.Prices)
	times := slices.Clone(lengths)
	for k, toll := range r.Tolls {
		times[k] -= toll
	}
	r.journeys = &journeys{a.numbers, a.ledger.Routes(solved.Routes, times), a.ledger.Skims(lengths, nil)}
	r.ClassFlows = a.ledger.Flows(solved.X, solved.Routes).ByClass
	solved.Result = r.Result // with this model's residuals
	r.ByOrigin = solved.WarmStart(nil)
}

// NoRouteError reports trips that cannot be made.
type NoRouteError struct {
	// Trips are in order of origin and destination.
	Trips []Trip
}

// Error names the first of the trips.
func (e *NoRouteError) Error() string { return "traffic: " + describeUnrouted(e.Trips, strconv.Itoa) }

func describeUnrouted(trips []Trip, name func(int) string) string {
	if len(trips) == 0 {
		return "some trips have no route"
	}
	t := trips[0]
	s := fmt.Sprintf("no route leads from origin %s to destination %s, which has a demand of %.12g",
		name(t.Origin), name(t.Destination), t.Volume)
	if t.Class != "" {
		s += " in the class " + t.Class
	}
	if len(trips) > 1 {
		s += fmt.Sprintf(" (%d pairs in all have no route)", len(trips))
	}
	return s
}
