package network

import (
	"math"
	"slices"

	"github.com/dikin-go/dikin/model/internal/sense"
	"github.com/dikin-go/dikin/tr"
)

// These reformulations turn each kind of goal into that of least cost.

// dropCosts leaves a maximum flow that costs nothing.
func dropCosts(outer *instance) (*instance, mapping) {
	if outer.goal.kind != amountAlone {
		return outer, nil
	}
	inner, t := outer.toward(maxFlow), &outer.arcs
	cost := make([]float64, len(t.cost), len(t.cost)+1)
	for j, c := range t.cost {
		if math.IsInf(c, 1) { // which closes the arc
			cost[j] = c
		}
	}
	cost = append(cost, -inner.goal.reward)[:len(cost)] // as [storeReturnArc] would
	inner.arcs = arcTable{tail: t.tail, head: t.head, lower: t.lower, upper: t.upper, cost: cost}
	inner.hubs = slices.Clone(outer.hubs)
	for k := range inner.hubs {
		inner.hubs[k].HandlingCost = 0
	}
	return inner, nil
}

// fixAmount makes the amount a demand at the sink and a supply at the source.
func fixAmount(outer *instance) (*instance, mapping) {
	g := outer.goal
	if g.kind != fixedAmount {
		return outer, nil
	}
	inner := outer.toward(leastCost)
	openSource(inner, g.amount)
	demand := outer.supplyOf(g.sink) - g.amount
	inner.setSupplyRange(g.sink, demand, demand)
	return inner, sentAmount(g.amount)
}

// openSource gives an instance its own supplies, with so much more at the source. With gains, what arrives says nothing
// of what is sent, so the source may supply any amount more.
func openSource(in *instance, amount float64) {
	in.supply, in.maxSupply = slices.Clone(in.supply), slices.Clone(in.maxSupply)
	if source, supply := in.goal.source, in.supplyOf(in.goal.source); in.hasGains() {
		in.setSupplyRange(source, supply, math.Inf(1))
	} else {
		in.setSupplyRange(source, supply+amount, supply+amount)
	}
}

type sentAmount float64

func (sentAmount) apply(*tr.Result)     {}
func (a sentAmount) restore(r *Result)  { r.Sent = float64(a) }
func (sentAmount) outerArc(arc int) int { return arc }

// negateObjective turns a maximisation into a minimisation.
func negateObjective(outer *instance) (*instance, mapping) {
	if outer.goal.kind != maxFlow {
		return outer, nil
	}
	return outer.toward(rewardedFlow), negation{}
}

type negation struct{}

func (negation) apply(r *tr.Result)   { *r = *sense.Maximize(true).Result(r) }
func (n negation) restore(r *Result)  { n.apply(&r.Result) }
func (negation) outerArc(arc int) int { return arc }

// addReturnArc pays the reward on a last arc, from the sink to the source. With gains that arc delivers nothing.
func addReturnArc(outer *instance) (*instance, mapping) {
	if outer.goal.kind != rewardedFlow {
		return outer, nil
	}
	inner := outer.toward(circulation)
	inner.arcs = outer.arcs.plus(outer.goal.returnArc())
	if outer.hasGains() {
		inner.gain = slices.Clone(outer.gain)
		inner.setGain(outer.arcCount(), 0)
		openSource(inner, 0)
	}
	return inner, returning{outer}
}

func (g goal) returnArc() Arc {
	return Arc{From: g.sink, To: g.source, Capacity: math.Inf(1), Cost: -g.reward}
}

// storeReturnArc writes the return arc just past the end of a table that the instance owns, so that [addReturnArc]
// finds it there and need not copy the arcs.
func storeReturnArc(in *instance) {
	if in.goal.kind == leastCost {
		return
	}
	in.arcs.extend()
	last := in.arcCount() - 1
	in.arcs.set(last, in.goal.returnArc())
	in.arcs.resize(last)
}

type returning struct{ outer *instance }

func (m returning) apply(r *tr.Result) {
	in, g := m.outer, m.outer.goal
	if len(r.X) == in.arcCount() {
		r.X = withLast(r.X, in.delivered(r.X))
	}
	if y := r.RowDuals; len(r.ReducedCosts) == in.arcCount() && len(y) > 0 {
		// The return arc has only a lower bound, which holds only if nothing can be sent.
		reduced := -g.reward - y[g.sink]
		if !in.hasGains() {
			reduced += y[g.source]
		}
		r.ReducedCosts = withLast(r.ReducedCosts, max(0, reduced))
	} else {
		r.ReducedCosts = nil // they mean nothing without potentials
	}
	mapRay(r, func(ray []float64) []float64 { return withLast(ray, -in.netOutflows(ray)[g.sink]) })
}

func (m returning) restore(r *Result) {
	if len(r.X) > 0 {
		r.Sent = r.X[m.outer.arcCount()]
	}
	r.X, r.ReducedCosts = m.withoutLast(r.X), m.withoutLast(r.ReducedCosts)
	mapRay(&r.Result, m.withoutLast)
}

func (m returning) outerArc(arc int) int {
	if arc == m.outer.arcCount() {
		return -1
	}
	return arc
}

func (m returning) withoutLast(v []float64) []float64 {
	count := min(len(v), m.outer.arcCount())
	return v[:count:count]
}
