package network

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/model/internal/effort"
	"github.com/dikin-go/dikin/tr"
)

// fewArcs is a number for which the solver finishes a network by default, even with each arc split in two.
const fewArcs = 5000

// attempt is the first solve of a formulation.
type attempt struct {
	f *formulation
	// given are the caller's settings, and used are those for the problem, which gave the result inner.
	given, used tr.Settings
	inner       *tr.Result
}

// A retry follows an attempt that proved nothing. It takes the result so far, and returns that or a better one, with
// the effort of all the solves.
type retry func(context.Context, attempt, *Result) (*Result, error)

// retries are tried in this order.
func retries() []retry { return []retry{seekRay, dropSlackLimits, fixDirections} }

// solve is [Network.Solve] for a valid instance with one objective and a warm start that fits.
func solve(ctx context.Context, in *instance, s tr.Settings) (*Result, error) {
	f, err := formulate(in.forVertex(s.Vertex || s.Ranges || !s.NoVertex && in.arcCount() <= fewArcs), s.Pool)
	if err != nil {
		return nil, err
	}
	a := attempt{f: f, given: s, used: f.settings(s)}
	if f.split != nil && (f.inner.arcs.kind != nil || f.inner.hasGains()) {
		a.used.Tolerance = effort.Tightened(s.Tolerance) // netting moves the marginal costs, or the balances
	}
	if a.inner, err = tr.Minimize(ctx, f.problem, &a.used); err != nil {
		return nil, err
	}
	if a.inner.Status == tr.Infeasible {
		shortfall := f.explainer().Shortfall(ctx, a.used, a.inner)
		r := f.restore(*a.inner)
		r.Reason = cmp.Or(shortfall, r.Reason)
		return r, nil
	}
	r, err := f.accept(ctx, a.inner, s.Tolerance)
	for _, try := range retries() {
		if err == nil && (r.Status == tr.Stalled || r.Status == tr.IterationLimit) {
			r, err = try(ctx, a, r)
		}
	}
	return r, err
}

// seekRay looks for a cycle of linear arcs that kept a solve with nonlinear costs from ending.
func seekRay(ctx context.Context, a attempt, r *Result) (*Result, error) {
	arcs, p, s := &a.f.inner.arcs, a.f.problem, a.used
	if p.Func == nil || a.inner.Status != r.Status || !hasUnboundedArc(arcs) {
		return r, nil
	}
	found, err := tr.Minimize(ctx, quadraticStandIn(arcs, p), &tr.Settings{
		Pool: s.Pool, Tolerance: s.Tolerance, MaxIterations: s.MaxIterations, MemoryLimit: s.MemoryLimit,
		TimeLimit: effort.After(s, &r.Result).TimeLimit,
	})
	if err == nil && found.Status == tr.Unbounded {
		if found, err = verifyProblem(ctx, arcs, p, found, s.Tolerance); err == nil {
			spent := found.Times.Total
			found.Local, found.Stats, found.Times = r.Local, r.Stats, r.Times
			effort.Add(found, &tr.Result{Times: tr.Times{PhaseOne: spent, Verify: spent, Total: spent}})
			return a.f.accept(ctx, found, a.given.Tolerance)
		}
	}
	return r, nil
}

// dropSlackLimits solves again without the side constraints and hubs that an optimum of the split arcs keeps well within.
// An arc that was split only for those has no kink at 0, so its halves are poorly told apart.
func dropSlackLimits(ctx context.Context, a attempt, r *Result) (*Result, error) {
	const clearance = 1e-6
	if a.inner.Status != tr.Optimal {
		return r, nil
	}
	loose := *a.f.outer
	loose.constraints = slices.Clone(loose.constraints)
	for k, c := range a.f.inner.constraints {
		sum := vec.Dot(nil, c.Weights, a.inner.X)
		if min(sum-c.Lower, c.Upper-sum) > clearance*(1+math.Abs(sum)) {
			loose.constraints[k] = Constraint{Name: c.Name, Lower: math.Inf(-1), Upper: math.Inf(1)}
		}
	}
	loose.hubs = loose.pressedHubs(r.X, clearance)
	if len(arcsToSplit(&loose)) == len(arcsToSplit(a.f.outer)) {
		return r, nil
	}
	other, err := solve(ctx, &loose, effort.After(a.given, &r.Result))
	if err != nil {
		return nil, err
	}
	effort.Add(&r.Result, &other.Result)
	if other.Stats, other.Times = r.Stats, r.Times; other.Status == tr.Optimal {
		a.f.outer.widenDuals(other, loose.hubs)
		other.Basis, other.Ranges = nil, nil
		if _, flaw := a.f.verify(context.WithoutCancel(ctx), &other.Result, a.given.Tolerance); flaw == nil {
			return other, nil
		}
	}
	return r, nil
}

// fixDirections solves again with each half of a split arc closed that runs against the net flow, which leaves nothing
// to net. Either solve's multipliers may then prove the flow optimal.
func fixDirections(ctx context.Context, a attempt, r *Result) (*Result, error) {
	if a.inner.Status != tr.Optimal {
		return r, nil
	}
	in, split, x := *a.f.inner, a.f.split, a.inner.X
	in.arcs.upper = slices.Clone(in.arcs.upper)
	for k, j := range split.reversed {
		if reverse := split.count + k; x[j] < x[reverse] {
			in.arcs.upper[j] = 0
		} else {
			in.arcs.upper[reverse] = 0
		}
	}
	s := effort.After(a.used, &r.Result)
	s.WarmStart = nil
	p, err := problemOf(&in, s.Pool)
	if err != nil {
		return nil, err
	}
	directed, err := tr.Minimize(ctx, p, &s)
	if err != nil {
		return nil, err
	}
	effort.Add(&r.Result, directed)
	if directed.Status != tr.Optimal {
		if slices.Contains([]tr.Status{tr.IterationLimit, tr.TimeLimit, tr.Interrupted}, directed.Status) {
			r.Status, r.Reason = directed.Status, directed.Reason
		}
		return r, nil
	}
	reason := r.Reason
	directed.Stats, directed.Times, directed.Ranges = r.Stats, r.Times, nil
	for _, duals := range []tr.Result{*directed, *a.inner} {
		directed.RowDuals, directed.ReducedCosts = duals.RowDuals, duals.ReducedCosts
		if r, err = a.f.accept(ctx, directed, a.given.Tolerance); err != nil || r.Status == tr.Optimal {
			return r, err
		}
	}
	r.Reason = reason + "; this flow is the best with the same directions"
	return r, nil
}
