package commodity

import (
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/dikin-go/dikin/internal/finitejson"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/model/internal/routing"
	"github.com/dikin-go/dikin/model/internal/routing/ledger"
	"github.com/dikin-go/dikin/model/internal/routing/mcf"
	"github.com/dikin-go/dikin/model/internal/sense"
	"github.com/dikin-go/dikin/tr"
)

// mostNamed is the number of arcs at which a reason cuts its list short.
const mostNamed = 3

// Result is the outcome of a solve. X has each arc's total flow, and ReducedCosts each arc's price, negated. RowDuals
// has the negated price of each hub's throughput, and then of each reverse capacity. There is no Certificate: Unrouted
// and Overload take its place.
//
// Residuals.Primal is the worst excess of a flow over its capacity, relative to their sum. Residuals.Gap bounds the
// objective's relative distance from the optimum, by shortest paths on which an arc's length is its marginal cost plus
// its price.
//
// For a greatest share, the flows carry that share of the demands, a price is what one more unit of capacity would
// add to it, and a pair's cost is what one more unit would take from it.
type Result struct {
	tr.Result

	// Flows is X, by another name. It is nil if there is no point to report. With Unmet it always meets the demands, but
	// may exceed capacities unless the status is Optimal. On a two-way arc it is the sum of both directions.
	Flows []float64
	// ReverseFlows has the part of each flow that runs from To to From. It is nil if no arc is two-way.
	ReverseFlows []float64
	// ClassFlows has the units of each class on each arc. It is nil unless some demand names a class.
	ClassFlows map[string][]float64
	// Unmet has the units that are left of each of [Problem.Demands]. It is nil if none is optional or set aside.
	Unmet []float64
	// Throughputs has the flow that enters each hub.
	Throughputs []float64
	// Prices has what one more unit of each arc's capacity would save. It is 0 unless the arc is full.
	Prices []float64
	// PairCosts has what one more unit of each of [Problem.Demands] would cost, prices included. It is NaN for a pair
	// with nothing to send, and nil if a solve was stopped with no time to find it.
	PairCosts []float64

	// If the status is Infeasible, either Unrouted has the demands that no route joins, or Overload is set. With any other
	// status, Unrouted has those that were set aside, or that make the greatest share 0.
	Unrouted []Demand
	Overload *Overload

	// ByOrigin holds each origin's routes and the prices, in a form that is only for storing, for [Problem.Verify] and
	// for [Result.WarmStart].
	ByOrigin *tr.Result

	routes iter.Seq[ledger.Route]
	skims  iter.Seq[ledger.Skim]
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
	// RowLengths has a length for each hub, and then for each reverse capacity.
	RowLengths []float64
	// Needed is the sum of each demand times its shortest distance, which no flow times length can be below. It exceeds
	// Offered, the sum of capacity times length.
	Needed, Offered float64
}

// resultOf leaves out what only routes can tell.
func (f formulation) resultOf(a *mcf.Answer) *Result {
	r := &Result{Result: a.Result, Unrouted: demandsOf(f.ledger.Demands(a.Unrouted))}
	switch {
	case a.Prices != nil:
		f.setPoint(r, a)
	case a.Proof != nil:
		f.setOverload(r, a.Proof)
	case a.Unrouted != nil && f.GreatestShare:
		arcs, rows := f.ledger.Arcs, len(f.engine.Arcs)-f.ledger.Arcs
		r.Status, r.Objective, r.Reason = tr.Optimal, 0, f.noRoute(a.Unrouted)
		r.X, r.ReducedCosts, r.RowDuals = make([]float64, arcs), make([]float64, arcs), make([]float64, rows)
		r.Flows, r.Prices = r.X, make([]float64, arcs)
	case a.Unrouted != nil:
		r.Reason = f.noRoute(a.Unrouted)
	case a.Status == tr.Unbounded && f.GreatestShare:
		r.Reason = "every demand has a route without a capacity, so any multiple fits"
	}
	return r
}

func demandsOf(parts []ledger.Part) (demands []Demand) {
	for _, p := range parts {
		demands = append(demands, Demand{Origin: p.Origin, Destination: p.Destination, Amount: p.Amount, Class: p.Class})
	}
	return demands
}

func negated(values []float64) []float64 { return sense.Maximize(true).Values(values) }

func scaled(values []float64, factor float64) []float64 {
	products := make([]float64, len(values))
	vec.Scale(nil, products, factor, values)
	return products
}

func (f formulation) setPoint(r *Result, a *mcf.Answer) {
	l, prices, perDistance := f.ledger, a.Prices, 1.0
	if f.GreatestShare { // share = Σ capacity · price / Σ demand · distance, in which the second sum is made 1
		r.Objective, l.Share = 1/a.Objective, 1/a.Objective
		prices, perDistance = scaled(prices, 1/a.Measures.Scale), l.Share/a.Measures.Scale
	}
	r.X, r.Prices = l.Total(a.X), slices.Clip(prices[:l.Arcs])
	if r.Flows, r.ReducedCosts = r.X, negated(r.Prices); len(prices) > l.Arcs {
		r.RowDuals, r.Throughputs = negated(prices[l.Arcs:]), scaled(a.X[l.Arcs:][:len(f.hubs)], l.Share)
	}
	if a.Distances != nil {
		r.PairCosts = scaled(l.Costs(a.Distances), perDistance)
	}
}

// setRoutes follows setPoint.
func (f formulation) setRoutes(r *Result, solved routing.Result) {
	e, flows := f.engine, f.ledger.Flows(solved.X, solved.Routes)
	r.ReverseFlows, r.ClassFlows, r.Unmet = flows.Reverse, flows.ByClass, flows.Unmet
	costs, lengths := make([]float64, len(e.Arcs)), make([]float64, len(e.Arcs))
	e.Lengths(costs, solved.X, lengths)
	e.Lengths(lengths, solved.X, solved.Prices)
	if f.GreatestShare {
		vec.Fill(costs, math.NaN())
		lengths = scaled(lengths, f.ledger.Share/solved.Measures.Scale)
	}
	r.routes, r.skims = f.ledger.Routes(solved.Routes, costs), f.ledger.Skims(lengths, slices.Clone(r.Unmet))
	solved.Result = r.Result // with this model's objective
	r.ByOrigin = solved.WarmStart(solved.Prices)
}

func (f formulation) noRoute(pairs []int) string {
	first := f.ledger.Demands(pairs[:1])[0]
	s := fmt.Sprintf("no route leads %s, which has a demand of %.12g",
		f.between(first.Origin, first.Destination), first.Amount)
	if first.Class != "" {
		s += " in the class " + first.Class
	}
	if len(pairs) > 1 {
		s += fmt.Sprintf(" (%d pairs in all have no route)", len(pairs))
	}
	return s
}

func (f formulation) setOverload(r *Result, proof *mcf.Proof) {
	count := f.ledger.Arcs
	o := &Overload{Lengths: slices.Clip(proof.Lengths[:count]), Needed: proof.Needed, Offered: proof.Offered}
	if len(proof.Lengths) > count {
		o.RowLengths = proof.Lengths[count:]
	}
	var arcs, hubs []string
	measure := ""
	for j, length := range proof.Lengths {
		a := &f.engine.Arcs[j]
		switch {
		case !(length > 0 && a.Capacity > 0):
			continue
		case j < count:
			o.Arcs, arcs = append(o.Arcs, j), append(arcs, f.between(f.Network.Arc(j).From, f.Network.Arc(j).To))
		case j < count+len(f.hubs):
			hubs = append(hubs, f.nodeName(int(a.Head)))
		default:
			reverse := f.Network.Arc(int(f.ledger.Against[j-count]))
			arcs = append(arcs, f.between(reverse.To, reverse.From))
		}
		if length != 1 {
			measure = ", weighted by their lengths"
		}
	}
	places := strings.Join(slices.Concat(listed("arc", arcs), listed("hub", hubs)), " and ")
	r.Overload, r.Reason = o, fmt.Sprintf("the demands put at least %.12g on %s, against a capacity of %.12g%s",
		o.Needed, places, o.Offered, measure)
}

// listed returns a phrase for the first few names, or none.
func listed(noun string, names []string) []string {
	if len(names) == 0 {
		return nil
	} else if len(names) > 1 {
		noun += "s"
	}
	if more := len(names) - mostNamed; more > 0 {
		names = append(names[:mostNamed], fmt.Sprintf("and %d more", more))
	}
	return []string{"the " + noun + " " + strings.Join(names, ", ")}
}

// MarshalJSON writes each field under its own name, those of the embedded result too, with null for a NaN or an infinity.
func (r Result) MarshalJSON() ([]byte, error) { return finitejson.Marshal(r) }
