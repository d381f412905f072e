package network

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/dikin-go/dikin/tr"
)

type terminals struct{ source, sink int }

// MaximizeFlowAtLeastCost makes the problem one of sending as much as possible from source to sink, on top of any
// supplies, and among such flows taking the cheapest. The objective is the cost, and [Result.Sent] is the amount, which
// with gains is what arrives. The multipliers are those of sending just that amount.
//
// It takes the place of an earlier [Network.MaximizeFlow], and a later one takes its place.
func (n *Network) MaximizeFlowAtLeastCost(source, sink int) {
	if !n.hasTerminals(source, sink) {
		return
	}
	if n.maxFlow {
		n.arcs, n.maxFlow = n.arcs.first(n.arcCount(), n.arcCount()), false
	}
	n.greatest = &terminals{source, sink}
}

// LeastCostTerminals returns the nodes given to [Network.MaximizeFlowAtLeastCost], if that is the problem.
func (n *Network) LeastCostTerminals() (source, sink int, ok bool) {
	if n.greatest == nil {
		return 0, 0, false
	}
	return n.greatest.source, n.greatest.sink, true
}

// hasTerminals reports whether the nodes can be a source and a sink, and records a mistake if not.
func (n *Network) hasTerminals(source, sink int) bool {
	if !n.hasNode(source) || !n.hasNode(sink) || source == sink {
		n.fail("source %d and sink %d are not two different node indices below %d", source, sink, n.nodeCount())
		return false
	}
	return true
}

func (n *Network) checkTerminals() error {
	source, sink, ok := n.Terminals()
	if !ok {
		source, sink, ok = n.LeastCostTerminals()
	}
	for _, node := range []int{source, sink} {
		if least, most := n.SupplyRange(node); ok && least != most {
			return fmt.Errorf("network: node %s is the source or the sink, which does not combine with a range of supply",
				n.NodeName(node))
		}
	}
	return nil
}

// checkSingleProblem is Validate for callers that need the network as one problem.
func (n *Network) checkSingleProblem() error {
	if err := n.Validate(); err != nil || n.greatest == nil {
		return err
	}
	return errTwoProblems()
}

func errTwoProblems() error {
	return errors.New("network: a greatest flow at least cost has two objectives, one after the other")
}

// amountProblem returns the first of the two problems: a maximum flow that costs nothing.
func (n *Network) amountProblem() *Network {
	first, count := *n, n.arcCount()
	linear := arcTable{tail: n.arcs.tail, head: n.arcs.head, lower: n.arcs.lower, upper: n.arcs.upper}
	linear.cost = withoutCosts(n.arcs.cost)
	first.arcs = linear.first(count, count+1)
	first.MaximizeFlow(n.greatest.source, n.greatest.sink)
	return &first
}

// costProblem returns the second: the cheapest way to bring the amount to the sink.
func (n *Network) costProblem(amount float64) *Network {
	second, source, sink := *n, n.greatest.source, n.greatest.sink
	second.greatest, second.supply, second.maxSupply = nil, slices.Clone(n.supply), slices.Clone(n.maxSupply)
	second.SetSupply(sink, n.Supply(sink)-amount)
	if n.hasGains() {
		second.SetSupplyRange(source, n.Supply(source), Unlimited)
	} else {
		second.SetSupply(source, n.Supply(source)+amount)
	}
	return &second
}

// findAmount solves the first problem, with a margin if it can.
func (n *Network) findAmount(ctx context.Context, s tr.Settings) (*Result, error) {
	first, fine := n.amountProblem().split(), auxiliary(s)
	fine.Tolerance, fine.NoVertex = tightened(s.Tolerance), false
	r, err := first.solve(ctx, fine)
	if err == nil && r.Status == tr.Stalled {
		if checked, flaw := first.verify(ctx, &r.Result, s.Tolerance); flaw == nil {
			checked.Status = tr.Optimal
			return checked, nil
		}
	}
	return r, err
}

func (n *Network) solveGreatest(ctx context.Context, s tr.Settings) (*Result, error) {
	if s.WarmStart != nil {
		if err := n.checkSizes(s.WarmStart, n.arcCount()); err != nil {
			return nil, fmt.Errorf("warm start: %w", err)
		}
	}
	most, err := n.findAmount(ctx, s)
	if err != nil {
		return nil, err
	}
	if most.Status != tr.Optimal {
		return n.withoutAmount(most), nil
	}
	if err := n.checkDelays(most); err != nil {
		return nil, err
	}
	if !most.Vertex {
		return n.solveRewarded(ctx, s, most)
	}
	r, err := n.costProblem(most.Sent).split().solve(ctx, after(s, &most.Result))
	if err != nil {
		return nil, err
	}
	addPhaseOne(&r.Result, most.Result)
	if r.Status == tr.Infeasible { // which proves nothing of the network, since that has a flow
		return n.withoutCheapest(most, &r.Result), nil
	}
	r.Sent = most.Sent
	return r, nil
}

// withoutCheapest reports a greatest flow for which the second problem failed.
func (n *Network) withoutCheapest(most *Result, spent *tr.Result) *Result {
	r := n.withoutAmount(most)
	r.Status, r.Stats, r.Times = tr.Stalled, spent.Stats, spent.Times
	r.Reason = fmt.Sprintf("the greatest flow is %.9g, but no cheapest flow of that amount was found", most.Sent)
	return r
}

// withoutAmount turns a result of the first problem into one of the network, of which it gives no cost or price.
func (n *Network) withoutAmount(most *Result) *Result {
	r := *most
	r.Objective, r.RowDuals, r.ReducedCosts, r.Vertex = math.NaN(), nil, nil, false
	r.Residuals.Dual, r.Residuals.Gap = math.NaN(), math.NaN()
	n.nameVectors(&r)
	return &r
}

// checkDelays returns an error if every greatest flow fills an arc with a delay, as its capacity's price shows.
func (n *Network) checkDelays(most *Result) error {
	const noPrice, full = 1e-6, 1 - 1e-6
	for j, kind := range n.arcs.kind {
		capacity := n.arcs.upper[j]
		if kind == KindDelay && capacity > 0 && !math.IsInf(n.arcs.cost[j], 1) &&
			math.Abs(most.Flows[j]) >= full*capacity && most.ReducedCosts[j]*math.Copysign(1, most.Flows[j]) > noPrice {
			return fmt.Errorf("network: the greatest flow fills %s, whose delay is then infinite", n.arcName(j))
		}
	}
	return nil
}

func (n *Network) verifyGreatest(ctx context.Context, claim *tr.Result, tolerance float64) (*Result, error) {
	if claim.Status == tr.Infeasible || claim.Status == tr.Unbounded {
		r, err := n.amountProblem().split().verify(ctx, claim, tolerance)
		if r == nil {
			return nil, err
		} else if err == nil || claim.Status == tr.Infeasible {
			return n.withoutAmount(r), err
		}
	}
	var amount float64
	if len(claim.X) > 0 {
		amount = n.delivered(n.greatest.sink, claim.X)
	}
	if !(amount < Unlimited) { // the check of the point will say what is wrong with it
		amount = 0
	}
	most, err := n.findAmount(ctx, tr.Settings{Tolerance: tolerance})
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	if most.Vertex && !fallsShort(amount, most.Sent, tolerance) {
		amount = most.Sent // which is exact
	}
	r, err := n.costProblem(amount).split().verify(ctx, claim, tolerance)
	if r == nil {
		return nil, err
	}
	if r.Sent = amount; err != nil || claim.Status == tr.Unbounded {
		return r, err
	}
	flaw := &tr.ClaimError{Claim: tr.Optimal, Row: -1, Column: -1}
	switch {
	case most.Status != tr.Optimal:
		flaw.Cause = "the greatest flow was not found: " + most.Reason
	case fallsShort(amount, most.Sent, tolerance):
		greatest, sent := contrast(most.Sent, amount)
		flaw.Cause = fmt.Sprintf("it sends %s, and %s can be sent", sent, greatest)
	default:
		return r, nil
	}
	return r, flaw
}

func fallsShort(amount, greatest, tolerance float64) bool {
	return !(greatest-amount <= cmp.Or(tolerance, tr.DefaultTolerance)*(1+greatest))
}
