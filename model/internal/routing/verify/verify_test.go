package verify

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/model/internal/routing/mcf"
	"github.com/dikin-go/dikin/model/internal/routing/routeset"
	"github.com/dikin-go/dikin/model/internal/routing/routingtest"
	"github.com/dikin-go/dikin/tr"
)

func verifier(p *mcf.Problem) Verifier {
	return Verifier{p, 0, "model", "pipe", "order", strconv.Itoa, func(pairs []int) string { return fmt.Sprint("stranded ", pairs) }}
}

// twoWays has a cheap arc of capacity 6, a dear one and a closed one, for a demand of 10.
func twoWays(dearCapacity float64) *mcf.Problem {
	return routingtest.Parallel(10, mcf.Arc{Capacity: 6, Cost: 1}, mcf.Arc{Capacity: dearCapacity, Cost: 3}, mcf.Arc{})
}

// crossed has the demands 0 → 2 and 1 → 3 on arcs of cost 2, and arcs of the given cost for 0 → 3 and 1 → 2.
func crossed(demand, cost float64) *mcf.Problem {
	arc := func(tail, head int32, cost float64) mcf.Arc {
		return mcf.Arc{Tail: tail, Head: head, Capacity: math.Inf(1), Cost: cost}
	}
	return &mcf.Problem{
		Keys: []float64{0, 1, 2, 3}, Arcs: []mcf.Arc{arc(0, 2, 2), arc(1, 3, 2), arc(0, 3, cost), arc(1, 2, cost)},
		Pairs: []mcf.Pair{{Origin: 0, Destination: 2, Demand: demand}, {Origin: 1, Destination: 3, Demand: demand}},
	}
}

func optimal(price float64, flows ...float64) Claim {
	prices := make([]float64, len(flows))
	prices[0] = price
	return Claim{Status: tr.Optimal, Load: mcf.Load{Flows: flows}, Prices: prices}
}

// routed adds routes to a claim: pair k sends flows[k] by arc k.
func routed(p *mcf.Problem, c Claim, flows ...float64) Claim {
	var routes []routeset.Route
	for k, flow := range flows {
		routes = append(routes, routeset.Route{Pair: k, Edges: []int{k}, Flow: flow})
	}
	c.Routes = routeset.Collect(p, slices.Values(routes)).Pack(nil)
	return c
}

func infeasible(lengths ...float64) Claim { return Claim{Status: tr.Infeasible, Lengths: lengths} }

func TestClaims(t *testing.T) {
	ample, tight, tied := twoWays(math.Inf(1)), twoWays(3), crossed(1, 2)
	stranded := routingtest.Parallel(1, mcf.Arc{})
	for k, c := range []struct {
		problem *mcf.Problem
		claim   Claim
		flaw    string // empty for a true claim
		arc     int
	}{
		{ample, optimal(2, 6, 4, 0), "", 0},
		{ample, optimal(2, 6+1e-9, 4-1e-9, 0), "", 0},
		{tied, routed(tied, Claim{Status: tr.TimeLimit, Load: mcf.Load{Flows: []float64{1, 1, 0, 0}}}, 1, 1), "", 0},
		{tight, infeasible(1, 1, 0), "", 0},
		{stranded, infeasible(), "", 0},

		{ample, Claim{Status: tr.Unbounded}, "no cost is negative", -1},
		{ample, Claim{Status: tr.Optimal}, "there are no flows", -1},
		{ample, optimal(1, 6, 4, 0), "the relative gap is 0.211", -1},
		{ample, optimal(2, 5, 5, 0), "the relative gap is 0.0952", -1},
		{ample, optimal(0, 10, 0, 0), "the pipe from 0 to 1 carries 10, above its capacity 6", 0},
		{ample, optimal(2, 6, math.NaN(), 0), "has the flow NaN", 1},
		{ample, optimal(2, 6, -4, 0), "has the flow -4", 1},
		{ample, optimal(2, 6, 0, 4), "is closed and has the flow 4", 2},
		{ample, optimal(-2, 6, 4, 0), "has the price -2", 0},
		{tied, optimal(1, 1, 1, 0, 0), "has no capacity, and yet the price 1", 0},
		{ample, optimal(2, 6, 3, 0), "at node 0 miss its orders", -1},
		{crossed(1e-12, 2), optimal(0, 2e-12, 0, 0, 0), "at node 1 miss its orders", -1},
		{crossed(1, 1), optimal(0, 0, 0, 1, 1), "cannot carry the orders", -1},
		{tied, routed(tied, optimal(0, 0, 0, 1, 1), 1, 1), "has the flow 0, and its routes carry 1", 0},
		{tied, routed(tied, optimal(0, 1, 1, 0, 0), 1, 0.5), "from 1 to 3 carry 0.5, and the demand is 1", -1},
		{stranded, optimal(0, 0), "stranded [0]", -1},
		{tight, infeasible(), "every order has a route, and there are no arc lengths", -1},
		{tight, infeasible(1, 0, 0), "need 0, and the capacities offer 6", -1},
		{twoWays(4), infeasible(1, 1, 0), "need 10, and the capacities offer 10", -1},
		{ample, infeasible(1, 1, 0), "offer +Inf", -1},
		{tight, infeasible(1, math.Inf(1), 0), "has the length +Inf", 1},
	} {
		a, err := verifier(c.problem).Check(t.Context(), c.claim, 1e-8)
		flaw, refuted := errors.AsType[*tr.ClaimError](err)
		switch {
		case a == nil || a.Status != c.claim.Status:
			t.Errorf("case %d: got %+v and %v", k, a, err)
		case c.flaw == "" && (err != nil || a.X == nil && a.Proof == nil && a.Unrouted == nil):
			t.Errorf("case %d: a true claim gave %+v and %v", k, a, err)
		case c.flaw != "" && (!refuted || !strings.Contains(err.Error(), c.flaw) || flaw.Column != c.arc):
			t.Errorf("case %d: got %v, want %q at arc %d", k, err, c.flaw, c.arc)
		}
	}
}

func TestAnOverflowedCostIsNotOptimal(t *testing.T) {
	p := routingtest.Parallel(1e10, mcf.Arc{Capacity: math.Inf(1), Shape: mcf.Power, Weight: 1, Unit: 1, Exponent: 100})
	p.Wardrop = true
	if _, err := verifier(p).Check(t.Context(), optimal(0, 1e10), 1e-8); err == nil || !strings.Contains(err.Error(), "gap") {
		t.Errorf("got %v", err)
	}
}

func TestMistakesGiveNoAnswer(t *testing.T) {
	best := []float64{6, 4, 0}
	for want, claim := range map[string]Claim{
		"model: 2 flows for 3 pipes":           optimal(0, 6, 4),
		"model: 1 prices for 3 pipes":          {Load: mcf.Load{Flows: best}, Prices: []float64{2}},
		"model: 1 lengths for 3 pipes":         infeasible(1),
		"model: the stored routes are damaged": {Load: mcf.Load{Flows: best}, Routes: &tr.Result{X: best}},
	} {
		if a, err := verifier(twoWays(9)).Check(t.Context(), claim, 1e-8); a != nil || err == nil || err.Error() != want {
			t.Errorf("got %+v and %v, want %q", a, err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if a, err := verifier(twoWays(9)).Check(ctx, optimal(2, best...), 1e-8); a != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("got %+v and %v", a, err)
	}
}
