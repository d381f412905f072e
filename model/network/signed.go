package network

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr"
)

// The two halves of a split arc may both carry flow, and a signed flow cannot. So each claim is checked again once the
// flows are netted.

func (s splitting) solve(ctx context.Context, settings tr.Settings) (*Result, error) {
	if len(s.reversed) == 0 {
		return s.oneWay.solveOneWay(ctx, settings)
	}
	given, tolerance := settings, settings.Tolerance
	if warm := settings.WarmStart; warm != nil {
		if err := s.checkSizes(warm, s.arcCount()); err != nil {
			return nil, fmt.Errorf("warm start: %w", err)
		}
		settings.WarmStart = s.lift(warm)
	}
	if settings.Callback != nil {
		settings.Callback = s.netting(settings.Callback)
	}
	if s.arcs.kind != nil || s.hasGains() { // netting then moves the marginal costs, or the balances
		settings.Tolerance = tightened(tolerance)
	}
	relaxed, err := s.oneWay.solveOneWay(ctx, settings)
	if err != nil {
		return nil, err
	}
	r, err := s.settle(ctx, relaxed, tolerance)
	if err != nil || r.Status != tr.Stalled || relaxed.Status != tr.Optimal {
		return r, err
	}

	if loose := s.withoutSlackLimits(relaxed.X).split(); len(loose.reversed) < len(s.reversed) {
		other, err := loose.solve(ctx, after(given, &r.Result))
		if err != nil {
			return nil, err
		}
		addEffort(&r.Result, &other.Result)
		other.Stats, other.Times = r.Stats, r.Times
		_, flaw := s.verify(context.WithoutCancel(ctx), &other.Result, tolerance)
		if other.Status == tr.Optimal && flaw == nil {
			return other, nil
		}
	}

	// With the directions fixed there is nothing to net. Either solve's multipliers may then prove the flow optimal.
	settings.WarmStart = nil
	directed, err := s.directedAs(r.X).solveOneWay(ctx, after(settings, &r.Result))
	if err != nil {
		return nil, err
	}
	addEffort(&r.Result, &directed.Result)
	if directed.Status != tr.Optimal {
		if slices.Contains([]tr.Status{tr.IterationLimit, tr.TimeLimit, tr.Interrupted}, directed.Status) {
			r.Status, r.Reason = directed.Status, directed.Reason
		}
		return r, nil
	}
	reason := r.Reason
	directed.Stats, directed.Times = r.Stats, r.Times
	borrowed := *directed
	borrowed.RowDuals, borrowed.ReducedCosts = relaxed.RowDuals, relaxed.ReducedCosts
	for _, candidate := range []*Result{directed, &borrowed} {
		if r, err = s.settle(ctx, candidate, tolerance); err != nil || r.Status == tr.Optimal {
			return r, err
		}
	}
	r.Reason = reason + "; this flow is the best with the same directions"
	return r, nil
}

// netting shows a callback signed flows.
func (s splitting) netting(callback func(tr.Iteration)) func(tr.Iteration) {
	return func(it tr.Iteration) {
		if x := it.X; x != nil {
			it.X = func() []float64 { return s.netted(x()) }
		}
		callback(it)
	}
}

// settle merges a result for the one-way arcs, and gives it the status that holds of the signed flows.
func (s splitting) settle(ctx context.Context, one *Result, tolerance float64) (*Result, error) {
	if len(s.reversed) == 0 {
		return one, nil
	}
	r := s.merge(one)
	if r.Status == tr.Infeasible || len(r.X) == 0 {
		return r, nil
	}
	checked, flaw := s.verify(context.WithoutCancel(ctx), &r.Result, tolerance)
	if checked == nil {
		return nil, flaw
	}
	r.Objective, r.Residuals = checked.Objective, checked.Residuals
	switch {
	case flaw == nil && r.Status == tr.Stalled: // short of the margin, but within the tolerance
		r.Status, r.Reason = tr.Optimal, withinTolerance(tolerance)
	case flaw != nil && (r.Status == tr.Optimal || r.Status == tr.Unbounded):
		r.Status, r.Vertex, r.Certificate, r.Cycle = tr.Stalled, false, nil, nil
		r.Reason = cmp.Or(s.describeWaste(one.X), "with signed flows, "+flaw.Error())
	}
	return r, nil
}

func withinTolerance(tolerance float64) string {
	return fmt.Sprintf("the residuals are within the tolerance %g", cmp.Or(tolerance, tr.DefaultTolerance))
}

// describeWaste names the lossy arc that loses the most by carrying flow both ways, if any does.
func (s splitting) describeWaste(flows []float64) string {
	worst, most := 0, 0.0
	for k, j := range s.reversed {
		if waste := (1 - s.Gain(int(j))) * min(flows[j], flows[s.arcCount()+k]); waste > most {
			worst, most = int(j), waste
		}
	}
	if most == 0 {
		return ""
	}
	return fmt.Sprintf("it pays to lose flow by sending it both ways along %s, which a signed flow cannot do, so the "+
		"problem is not convex", s.arcName(worst))
}

// withoutSlackLimits returns the network with each side constraint emptied that the one-way flows keep well within.
// An arc that was split only for those has no kink at 0, so its halves are poorly told apart.
func (s splitting) withoutSlackLimits(flows []float64) *Network {
	const clearance = 1e-6
	loose := *s.Network
	loose.constraints = slices.Clone(s.constraints)
	for k, c := range s.oneWay.constraints {
		sum := vec.Dot(nil, c.Weights, flows)
		if min(sum-c.Lower, c.Upper-sum) > clearance*(1+math.Abs(sum)) {
			loose.constraints[k] = Constraint{Name: c.Name, Lower: math.Inf(-1), Upper: math.Inf(1)}
		}
	}
	return &loose
}

// directedAs returns the one-way arcs, with each half closed that runs against the signed flows.
func (s splitting) directedAs(signed []float64) *Network {
	directed := *s.oneWay
	directed.arcs.upper = slices.Clone(directed.arcs.upper)
	for k, j := range s.reversed {
		if signed[j] < 0 {
			directed.arcs.upper[j] = 0
		} else {
			directed.arcs.upper[s.arcCount()+k] = 0
		}
	}
	return &directed
}

// verify is Verify for a claim whose sizes were checked.
func (s splitting) verify(ctx context.Context, claim *tr.Result, tolerance float64) (*Result, error) {
	if len(s.reversed) == 0 {
		return s.oneWay.verifyOneWay(ctx, claim, tolerance)
	}
	checked, verdict := s.oneWay.verifyOneWay(ctx, s.lift(claim), tolerance)
	if checked == nil {
		return nil, verdict
	}
	if flaw, ok := errors.AsType[*tr.ClaimError](verdict); ok {
		flaw.Column = s.original(flaw.Column)
	}
	return s.merge(checked), verdict
}
