package network

import (
	"context"
	"math"

	"github.com/dikin-go/dikin/tr"
)

// An amount that is known only to a tolerance cannot be fixed: a little more is infeasible, and a little less leaves
// next to no interior. So each unit that arrives earns a reward instead. Once that exceeds the marginal cost of the
// last unit, the optimum is the cheapest of the greatest flows.

const (
	rewardGrowth = 30
	maxRewards   = 10
	// prohibitive is the cost from which an arc may be meant never to be used.
	prohibitive = 1e8
)

// solveRewarded finds the cheapest flow that sends as much as the given one.
func (n *Network) solveRewarded(ctx context.Context, s tr.Settings, most *Result) (*Result, error) {
	rewarded := *n
	rewarded.arcs = n.arcs.first(n.arcCount(), n.arcCount()+1)
	rewarded.MaximizeFlow(n.greatest.source, n.greatest.sink)
	if s.WarmStart != nil {
		s.WarmStart = inOtherSense(*s.WarmStart)
	}
	if callback := s.Callback; callback != nil {
		s.Callback = func(it tr.Iteration) {
			if !it.PhaseOne {
				it.Objective = 0 - it.Objective
			}
			callback(it)
		}
	}
	spent, reward := &tr.Result{}, n.firstReward(most.Flows)
	addPhaseOne(spent, most.Result)
	for range maxRewards {
		// The constant leaves the cost as the objective, so that the tolerance is relative to that.
		rewarded.arcs.cost[n.arcCount()], rewarded.constant = -reward, reward*most.Sent
		r, err := rewarded.split().solve(ctx, after(s, spent))
		if err != nil {
			return nil, err
		}
		addEffort(&r.Result, spent)
		spent, reward = &r.Result, reward*rewardGrowth
		if r.Status == tr.Infeasible {
			break
		}
		if r.Status != tr.Optimal || !fallsShort(r.Sent, most.Sent, s.Tolerance) {
			return n.withoutReward(ctx, r, most.Sent, s.Tolerance)
		}
	}
	return n.withoutCheapest(most, spent), nil
}

// firstReward guesses at the marginal cost of a long path, leaving out the costs that stand for "never".
func (n *Network) firstReward(flows []float64) float64 {
	var dearest float64
	for j, x := range flows {
		a := n.arcs.get(j)
		if a.Curve.Kind == KindCustom { // which may not be defined at this flow
			a.Curve = Curve{}
		}
		_, slope := a.at(min(math.Abs(x), a.Capacity/2))
		if a.Cost < prohibitive && math.Abs(slope) < Unlimited {
			dearest = max(dearest, math.Abs(slope))
		}
	}
	if dearest == 0 {
		return 1
	}
	return 2 * dearest * math.Sqrt(float64(n.nodeCount()))
}

// withoutReward measures a result for the rewarded network as one for sending just its amount.
func (n *Network) withoutReward(ctx context.Context, rewarded *Result, greatest, tolerance float64) (*Result, error) {
	r := *rewarded
	r.Result, r.Vertex = *inOtherSense(r.Result), false
	if len(r.X) > 0 {
		r.Sent = n.delivered(n.greatest.sink, r.X)
		checked, flaw := n.costProblem(r.Sent).split().verify(context.WithoutCancel(ctx), &r.Result, tolerance)
		if checked == nil {
			return nil, flaw
		}
		r.Objective, r.Residuals = checked.Objective, checked.Residuals
		switch claimed := r.Status == tr.Optimal || r.Status == tr.Unbounded; {
		case claimed && flaw != nil:
			r.Status, r.Reason, r.Certificate, r.Cycle = tr.Stalled, flaw.Error(), nil, nil
		case r.Status == tr.Stalled && flaw == nil && !fallsShort(r.Sent, greatest, tolerance):
			r.Status, r.Reason = tr.Optimal, withinTolerance(tolerance)
		}
	}
	n.nameVectors(&r)
	return &r, nil
}

// inOtherSense turns the result of a minimisation into that of maximising the negative, or back.
func inOtherSense(r tr.Result) *tr.Result {
	r.Objective, r.RowDuals, r.ReducedCosts = 0-r.Objective, negated(r.RowDuals), negated(r.ReducedCosts)
	return &r
}
