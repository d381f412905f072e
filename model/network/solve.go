package network

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

// Solve finds an optimal flow. The error is for a mistake in the network or the settings: all else is a status.
// The callback and the warm start are in the network's own terms, like the [Result].
func (n *Network) Solve(ctx context.Context, settings *tr.Settings) (*Result, error) {
	if err := n.Validate(); err != nil {
		return nil, err
	}
	in, s := &n.data, *cmp.Or(settings, &tr.Settings{})
	if s.WarmStart != nil {
		if err := checkSizes(in, s.WarmStart); err != nil {
			return nil, fmt.Errorf("warm start: %w", err)
		}
	}
	if err := ctx.Err(); err != nil {
		return notBegun(in, s.WarmStart, err), nil
	}
	if s.Pool == nil {
		s.Pool = cmp.Or(s.Solver, new(tr.Solver)).Pool(s.Threads)
		defer s.Pool.Close()
	}
	if in.goal.kind == greatestFlow {
		return solveGreatest(ctx, in, s)
	}
	return solve(ctx, in, s)
}

// notBegun is the result for a context that has ended already: the warm start or no flow, within the bounds, unmeasured.
func notBegun(in *instance, warm *tr.Result, cause error) *Result {
	nan := math.NaN()
	r := &Result{Result: tr.Result{
		Status: tr.Interrupted, Reason: "the solve was cancelled before it began",
		Objective: nan, Residuals: tr.Residuals{Primal: nan, Dual: nan, Gap: nan},
		X: make([]float64, in.arcCount()), ReducedCosts: make([]float64, in.arcCount()), RowDuals: make([]float64, in.rowCount()),
	}}
	if errors.Is(cause, context.DeadlineExceeded) {
		r.Status, r.Reason = tr.TimeLimit, "time ran out before the solve began"
	}
	if warm != nil {
		copy(r.X, warm.X)
	}
	for j, x := range r.X {
		lower, upper := in.arcs.lower[j], in.arcs.upper[j]
		if math.IsInf(in.arcs.cost[j], 1) {
			lower, upper = 0, 0
		} else if in.isTwoWay(j) {
			back, _ := in.reverseCapacity(j)
			lower = 0 - back
		}
		r.X[j] = min(max(x, lower), upper)
	}
	r.nameVectors(in.nodeCount())
	return r
}

// Verify is [tr.Verify] for a claim in the network's own terms, such as a stored [Result]. A [*tr.ClaimError] gives
// the node or the arc by name, and has its index as Row or Column. A false claim gets no cut or cycle.
// For a greatest flow at least cost, it solves for the greatest amount, which the claim holds no proof of.
func (n *Network) Verify(ctx context.Context, claim *tr.Result, tolerance float64) (*Result, error) {
	if err := n.Validate(); err != nil {
		return nil, err
	}
	if err := checkSizes(&n.data, claim); err != nil {
		return nil, err
	}
	if n.data.goal.kind == greatestFlow {
		return verifyGreatest(ctx, &n.data, claim, tolerance)
	}
	return verify(ctx, &n.data, claim, tolerance)
}

// Problem returns the network as the solver takes it: a row for each node and then each side constraint, and a variable
// for each arc. Then come variables for the flows against two-way arcs, where the cost needs them. Each hub adds a
// node and an arc. A maximum flow has a
// last variable, the flow's value, and its objective is negated. [Network.Interpret] undoes all that.
// A greatest flow at least cost is two problems in turn, and gives an error.
//
// The problem shares the network's storage, so call Problem again after changing the network. Its functions run on
// the pool, which may be nil; give the same one to [tr.Settings]. They serve one solve at a time.
func (n *Network) Problem(pool *sparse.Pool) (*tr.Problem, error) {
	f, err := asOneProblem(n, pool)
	if err != nil {
		return nil, err
	}
	return f.problem, nil
}

// Interpret turns a result for [Network.Problem] into the network's own terms. The two may share storage.
// With two-way arcs it checks the netted flows to the default tolerance, and a claim that fails becomes a stall.
func (n *Network) Interpret(solved *tr.Result) (*Result, error) {
	f, err := asOneProblem(n, nil)
	if err != nil {
		return nil, err
	}
	if err := checkSizes(f.inner, solved); err != nil {
		return nil, err
	}
	return f.accept(context.Background(), solved, 0)
}

func asOneProblem(n *Network, pool *sparse.Pool) (*formulation, error) {
	if err := n.Validate(); err != nil {
		return nil, err
	}
	if n.data.goal.kind == greatestFlow {
		return nil, errors.New("network: a greatest flow at least cost has two objectives, one after the other")
	}
	return formulate(&n.data, pool)
}
