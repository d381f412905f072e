package traffic

import (
	"fmt"
	"iter"
	"math"

	"github.com/dikin-go/dikin/model/internal/routing/mcf"
	"github.com/dikin-go/dikin/tr"
)

// Result is the outcome of a solve. X has one flow for each link, and the objective is Beckmann's, or
// for a system optimum the total travel time.
// There are no multipliers and no certificate: the relative gap and Unrouted take their place.
type Result struct {
	tr.Result

	// Flows is X, by another name. It is nil if there is no point to report.
	Flows []float64
	// TravelTimes has each link's time, with its toll and length weighed in. A closed link's is infinite.
	TravelTimes []float64
	// Tolls is set for a system optimum. With these times added to the links', it would be the equilibrium.
	Tolls []float64
	// RelativeGap is that of [Network.Evaluate]. It is NaN if a solve was stopped with no time to find it.
	RelativeGap float64

	// Unrouted are the trips that have no route, when the status is Infeasible.
	Unrouted []Trip
	// ByOrigin holds each origin's routes, in a form that is only for storing, for [Network.VerifyRoutes] and for
	// [Result.WarmStart]. It is nil if there are no flows.
	ByOrigin *tr.Result

	routes iter.Seq[Route]
}

// WarmStart returns the value of [tr.Settings.WarmStart] that starts a solve from this result's routes. Links and
// trips may be changed, added or removed in between. It is nil, a cold start, if there are no flows.
func (r *Result) WarmStart() *tr.Result {
	if r == nil {
		return nil
	}
	return r.ByOrigin
}

// Route is a way from an origin to a destination, and the trips that take it.
type Route struct {
	Origin, Destination int
	// Links are indices in [Network.Links], in order of travel.
	Links []int
	Flow  float64
}

// Routes yields the routes that a solve put trips on, grouped by origin and destination. Each one's Links are
// overwritten by the next. The link flows of an equilibrium are in general unique, but its routes are not.
func (r *Result) Routes() iter.Seq[Route] {
	if r.routes == nil {
		return func(func(Route) bool) {}
	}
	return r.routes
}

func (n *Network) resultOf(a *assignment, at *mcf.Answer) *Result {
	r := &Result{Result: at.Result, RelativeGap: math.NaN()}
	if at.Unrouted != nil {
		r.Unrouted = a.trips(at.Unrouted)
		r.Reason = describeUnrouted(r.Unrouted)
	}
	if at.X == nil {
		return r
	}
	e := a.evaluation(at)
	r.Flows, r.Objective, r.Residuals.Primal = at.X, e.Objective, e.Imbalance
	r.TravelTimes, r.RelativeGap = e.TravelTimes, e.RelativeGap
	if n.SystemOptimum {
		r.Tolls = make([]float64, len(r.Flows))
		for k, d := range a.delays {
			own := d.queue(r.Flows[k]) / (1 + d.power)
			r.TravelTimes[k], r.Tolls[k] = d.fixed+own, d.power*own
		}
	}
	return r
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
