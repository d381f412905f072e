package network

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/dikin-go/dikin/model/internal/effort"
	"github.com/dikin-go/dikin/model/network/internal/explain"
	"github.com/dikin-go/dikin/tr"
)

// A greatest flow at least cost is two problems: the amount, and then the cost.
//
// An amount that is known only to a tolerance cannot be fixed: a little more is infeasible, and a little less leaves
// next to no interior. So each unit that arrives earns a reward instead, which is an exact penalty: once it exceeds the
// marginal cost of the last unit, the optimum is the cheapest of the greatest flows.

const (
	rewardGrowth = 30
	maxRewards   = 10
	// bigM is the cost from which an arc may be meant never to be used.
	bigM = 1e8
)

func solveGreatest(ctx context.Context, in *instance, s tr.Settings) (*Result, error) {
	most, err := findAmount(ctx, in, s)
	if err != nil {
		return nil, err
	}
	if most.Status != tr.Optimal {
		return unpriced(most), nil
	}
	if err := checkDelays(in, most); err != nil {
		return nil, err
	}
	spent, second := &tr.Result{}, sending(in, most.Sent)
	exact := most.Vertex || most.Basis != nil && in.isLinear() && !s.NoVertex
	if !exact {
		second.goal.kind, second.goal.reward = rewardedFlow, firstReward(in, most.Flows)
	}
	effort.AddPhaseOne(spent, most.Result)
	for range maxRewards {
		if !exact { // the constant leaves the cost as the objective, so that the tolerance is relative to that
			second.constant = second.goal.reward * most.Sent
		}
		r, err := solve(ctx, second, effort.After(s, spent))
		if err != nil {
			return nil, err
		}
		effort.Add(&r.Result, spent)
		spent, second.goal.reward = &r.Result, second.goal.reward*rewardGrowth
		if r.Status == tr.Infeasible { // which proves nothing of the network, since that has a flow
			break
		} else if exact {
			return r, nil
		} else if r.Status != tr.Optimal || !fallsShort(r.Sent, most.Sent, s.Tolerance) {
			return withoutReward(ctx, in, r, s.Tolerance)
		}
	}
	r := unpriced(most)
	r.Status, r.Stats, r.Times = tr.Stalled, spent.Stats, spent.Times
	r.Reason = fmt.Sprintf("the greatest flow is %.9g, but no cheapest flow of that amount was found", most.Sent)
	return r, nil
}

// findAmount solves the first problem, with a margin.
func findAmount(ctx context.Context, in *instance, s tr.Settings) (*Result, error) {
	s = effort.Auxiliary(s)
	s.Tolerance, s.NoVertex, s.Vertex, s.Ranges = effort.Tightened(s.Tolerance), false, false, false
	return solve(ctx, in.toward(amountAlone), s)
}

// sending returns the second problem: the cheapest way to bring the amount to the sink.
func sending(in *instance, amount float64) *instance {
	second := in.toward(fixedAmount)
	second.goal.amount = amount
	return second
}

// unpriced turns a result of the first problem into one of the network, of which it gives no cost or price.
func unpriced(most *Result) *Result {
	r := *most
	r.RowDuals, r.Potentials, r.Prices, r.ReducedCosts, r.Vertex = nil, nil, nil, nil, false
	r.Basis = nil
	r.Objective, r.Residuals.Dual, r.Residuals.Gap = math.NaN(), math.NaN(), math.NaN()
	return &r
}

// checkDelays returns an error if every greatest flow fills an arc with a delay, as its capacity's price shows.
func checkDelays(in *instance, most *Result) error {
	const noPrice, full = 1e-6, 1 - 1e-6
	for j, kind := range in.arcs.kind {
		capacity := in.arcs.upper[j]
		if kind == KindDelay && capacity > 0 && !math.IsInf(in.arcs.cost[j], 1) &&
			math.Abs(most.Flows[j]) >= full*capacity && most.ReducedCosts[j]*math.Copysign(1, most.Flows[j]) > noPrice {
			return fmt.Errorf("network: the greatest flow fills %s, whose delay is then infinite", in.arcName(j))
		}
	}
	return nil
}

// firstReward guesses at the marginal cost of a long path, as 2·√nodes times the greatest of an arc that is no big-M.
func firstReward(in *instance, flows []float64) float64 {
	var dearest float64
	for j, x := range flows {
		a := in.arcs.get(j)
		if a.Curve.Kind == KindCustom { // which may not be defined at this flow
			a.Curve = Curve{}
		}
		_, slope := a.at(min(math.Abs(x), a.Capacity/2))
		if a.Cost < bigM && math.Abs(slope) < Unlimited {
			dearest = max(dearest, math.Abs(slope))
		}
	}
	if dearest == 0 {
		return 1
	}
	return 2 * dearest * math.Sqrt(float64(in.nodeCount()))
}

// withoutReward measures a result for the rewarded flow as one for sending just its amount.
func withoutReward(ctx context.Context, in *instance, r *Result, tolerance float64) (*Result, error) {
	if r.Vertex, r.Basis, r.Ranges = false, nil, nil; len(r.X) == 0 {
		return r, nil
	}
	r.Sent = in.delivered(r.X)
	f, err := formulate(sending(in, r.Sent), nil)
	if err == nil {
		_, err = f.recheck(ctx, r, tolerance)
	}
	if err != nil {
		return nil, err
	}
	return r, nil
}

func verifyGreatest(ctx context.Context, in *instance, claim *tr.Result, tolerance float64) (*Result, error) {
	if claim.Status == tr.Infeasible || claim.Status == tr.Unbounded {
		r, err := verify(ctx, in.toward(amountAlone), claim, tolerance)
		if r == nil {
			return nil, err
		} else if err == nil || claim.Status == tr.Infeasible {
			return unpriced(r), err
		}
	}
	var amount float64
	if len(claim.X) > 0 {
		amount = in.delivered(claim.X)
	}
	if !(amount < Unlimited) { // the check of the point will say what is wrong with it
		amount = 0
	}
	most, err := findAmount(ctx, in, tr.Settings{Tolerance: tolerance})
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	if most.Vertex && !fallsShort(amount, most.Sent, tolerance) {
		amount = most.Sent // which is exact
	}
	r, err := verify(ctx, sending(in, amount), claim, tolerance)
	if err != nil || claim.Status == tr.Unbounded {
		return r, err
	}
	flaw := &tr.ClaimError{Claim: tr.Optimal, Row: -1, Column: -1}
	switch {
	case most.Status != tr.Optimal:
		flaw.Cause = "the greatest flow was not found: " + most.Reason
	case fallsShort(amount, most.Sent, tolerance):
		greatest, sent := explain.Contrast(most.Sent, amount)
		flaw.Cause = fmt.Sprintf("it sends %s, and %s can be sent", sent, greatest)
	default:
		return r, nil
	}
	return r, flaw
}

func fallsShort(amount, greatest, tolerance float64) bool {
	return !(greatest-amount <= cmp.Or(tolerance, tr.DefaultTolerance)*(1+greatest))
}
