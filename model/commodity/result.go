package commodity

import (
	"fmt"
	"math"
	"strings"

	"github.com/dikin-go/dikin/internal/finitejson"
	"github.com/dikin-go/dikin/model/internal/routing/mcf"
	"github.com/dikin-go/dikin/model/internal/routing/routeset"
	"github.com/dikin-go/dikin/model/internal/sense"
	"github.com/dikin-go/dikin/tr"
)

// mostNamed is the number of arcs at which a reason cuts its list short.
const mostNamed = 3

// Result is the outcome of a solve. X has each arc's total flow, and ReducedCosts each arc's price, negated.
// There are no RowDuals and no Certificate: PairCosts, Unrouted and Overload take their place.
//
// Residuals.Primal is the worst excess of a flow over its capacity, relative to their sum. Residuals.Gap bounds the
// objective's relative distance from the optimum, by shortest paths on which an arc's length is its marginal cost plus
// its price.
type Result struct {
	tr.Result

	// Flows is X, by another name. It is nil if there is no point to report. It always meets the demands, but may
	// exceed capacities unless the status is Optimal.
	Flows []float64
	// Prices has what one more unit of each arc's capacity would save. It is 0 unless the arc is full.
	Prices []float64
	// PairCosts has what one more unit of each of [Problem.Demands] would cost, prices included. It is NaN for a pair
	// with nothing to send, and nil if a solve was stopped with no time to find it.
	PairCosts []float64

	// If the status is Infeasible, either Unrouted has the demands that no route joins, or Overload is set.
	Unrouted []Demand
	Overload *Overload

	// ByOrigin holds each origin's routes and the prices, in a form that is only for storing, for [Problem.Verify] and
	// for [Result.WarmStart].
	ByOrigin *tr.Result

	engine *mcf.Problem
	routes *routeset.Routes
}

// WarmStart returns the value of [tr.Settings.WarmStart] that starts a solve from this result's routes and prices.
// Arcs and demands may be changed, added or removed in between. It is nil, a cold start, if there are no flows.
func (r *Result) WarmStart() *tr.Result {
	if r == nil {
		return nil
	}
	return r.ByOrigin
}

// Overload proves that the capacities cannot carry the demands.
type Overload struct {
	// Lengths has a length for each arc, and Arcs lists those where it is positive.
	Lengths []float64
	Arcs    []int
	// Needed is the sum of each demand times its shortest distance, which no flow times length can be below. It exceeds
	// Offered, the sum of capacity times length.
	Needed, Offered float64
}

func (f formulation) resultOf(a *mcf.Answer) *Result {
	r := &Result{Result: a.Result}
	switch {
	case a.Unrouted != nil:
		for _, pair := range a.Unrouted {
			r.Unrouted = append(r.Unrouted, f.demand(pair))
		}
		r.Reason = f.noRoute(a.Unrouted)
	case a.Proof != nil:
		f.setOverload(r, a.Proof)
	case a.Prices != nil:
		f.setPoint(r, a.X, a.Prices, a.Distances)
	}
	return r
}

func negated(values []float64) []float64 { return sense.Maximize(true).Values(values) }

func (f formulation) setPoint(r *Result, flows, prices, distances []float64) {
	r.X, r.Flows, r.Prices, r.ReducedCosts = flows, flows, prices, negated(prices)
	if distances == nil {
		return
	}
	r.PairCosts = make([]float64, len(f.Demands))
	for k, d := range f.Demands {
		if pair, ok := f.engine.Find(int32(d.Origin), int32(d.Destination)); ok {
			r.PairCosts[k] = distances[pair]
		} else if d.Origin != d.Destination {
			r.PairCosts[k] = math.NaN()
		}
	}
}

func (f formulation) noRoute(pairs []int) string {
	first := f.demand(pairs[0])
	s := fmt.Sprintf("no route leads %s, which has a demand of %.12g",
		f.between(first.Origin, first.Destination), first.Amount)
	if len(pairs) > 1 {
		s += fmt.Sprintf(" (%d pairs in all have no route)", len(pairs))
	}
	return s
}

func (f formulation) setOverload(r *Result, proof *mcf.Proof) {
	o := &Overload{Lengths: proof.Lengths, Needed: proof.Needed, Offered: proof.Offered}
	var names []string
	measure := ""
	for j, length := range o.Lengths {
		if a := &f.engine.Arcs[j]; length > 0 && a.Capacity > 0 {
			if o.Arcs = append(o.Arcs, j); len(names) < mostNamed {
				names = append(names, f.between(int(a.Tail), int(a.Head)))
			}
			if length != 1 {
				measure = ", weighted by their lengths"
			}
		}
	}
	if more := len(o.Arcs) - len(names); more > 0 {
		names = append(names, fmt.Sprintf("and %d more", more))
	}
	arcs := "arcs"
	if len(names) == 1 {
		arcs = "arc"
	}
	r.Overload, r.Reason = o, fmt.Sprintf("the demands put at least %.12g on the %s %s, against a capacity of %.12g%s",
		o.Needed, arcs, strings.Join(names, ", "), o.Offered, measure)
}

// MarshalJSON writes each field under its own name, those of the embedded result too, with null for a NaN or an infinity.
func (r Result) MarshalJSON() ([]byte, error) { return finitejson.Marshal(r) }
