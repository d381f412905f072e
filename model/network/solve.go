package network

import (
	"context"
	"errors"
	"fmt"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

// Solve finds an optimal flow. The error is for a mistake in the network or the settings: all else is a status.
// The callback and the warm start are in the network's own terms, like the [Result].
func (n *Network) Solve(ctx context.Context, settings *tr.Settings) (*Result, error) {
	var s tr.Settings
	if settings != nil {
		s = *settings
	}
	if s.Pool == nil {
		s.Pool = sparse.NewPool(s.Threads)
		defer s.Pool.Close()
	}
	if err := n.Validate(); err != nil {
		return nil, err
	}
	if n.greatest != nil {
		return n.solveGreatest(ctx, s)
	}
	return n.split().solve(ctx, s)
}

// solveOneWay is Solve for a valid network of one-way arcs, with one objective.
func (n *Network) solveOneWay(ctx context.Context, s tr.Settings) (*Result, error) {
	p, err := n.problem(s.Pool)
	if err != nil {
		return nil, err
	}
	if s.WarmStart != nil {
		if s.WarmStart, err = n.forProblem(s.WarmStart); err != nil {
			return nil, fmt.Errorf("warm start: %w", err)
		}
	}
	if n.maxFlow && s.Callback != nil {
		s.Callback = n.maximizing(s.Callback)
	}
	solved, err := tr.Minimize(ctx, p, &s)
	if err != nil {
		return nil, err
	}
	if solved.Status == tr.Infeasible && (len(n.constraints) > 0 || n.hasGains()) {
		return n.explainShortfall(ctx, p, s, solved), nil
	}
	return n.interpret(n.explainFailure(ctx, p, &s, solved)), nil
}

// maximizing shows a callback the iterations of a maximum flow in the network's own terms.
func (n *Network) maximizing(callback func(tr.Iteration)) func(tr.Iteration) {
	return func(it tr.Iteration) {
		if !it.PhaseOne {
			it.Objective = 0 - it.Objective
		}
		if x := it.X; x != nil {
			it.X = func() []float64 { return n.visible(x()) }
		}
		callback(it)
	}
}

// Verify is [tr.Verify] for a claim in the network's own terms, such as a stored [Result]. A [*tr.ClaimError] gives
// the node or the arc by name, and has its index as Row or Column. A false claim gets no cut or cycle.
// For a greatest flow at least cost, it solves for the greatest amount, which the claim holds no proof of.
func (n *Network) Verify(ctx context.Context, claim *tr.Result, tolerance float64) (*Result, error) {
	if err := n.Validate(); err != nil {
		return nil, err
	}
	if err := n.checkSizes(claim, n.arcCount()); err != nil {
		return nil, err
	}
	if n.greatest != nil {
		return n.verifyGreatest(ctx, claim, tolerance)
	}
	return n.split().verify(ctx, claim, tolerance)
}

// verifyOneWay is Verify for a valid network of one-way arcs, with one objective.
func (n *Network) verifyOneWay(ctx context.Context, claim *tr.Result, tolerance float64) (*Result, error) {
	p, err := n.problem(nil)
	if err != nil {
		return nil, err
	}
	if claim, err = n.forProblem(claim); err != nil {
		return nil, err
	}
	checked, verdict := n.verify(ctx, p, claim, tolerance)
	if checked == nil {
		return nil, verdict
	}
	if flaw, ok := errors.AsType[*tr.ClaimError](verdict); ok {
		n.namePlace(flaw)
	}
	return n.interpret(checked), verdict
}

func (n *Network) namePlace(flaw *tr.ClaimError) {
	switch {
	case flaw.Row >= n.nodeCount():
		flaw.Place = fmt.Sprintf("the sum of %q", n.constraints[flaw.Row-n.nodeCount()].Name)
	case flaw.Row >= 0:
		flaw.Place = fmt.Sprintf("the net flow out of node %q", n.NodeName(flaw.Row))
		if flaw.Claim == tr.Infeasible {
			flaw.Place = fmt.Sprintf("node %q", n.NodeName(flaw.Row))
		}
	case flaw.Column == n.arcCount():
		flaw.Place, flaw.Column = "the flow from source to sink", -1
	case flaw.Column >= 0:
		a := n.Arc(flaw.Column)
		flaw.Place = fmt.Sprintf("the arc from %q to %q", n.NodeName(a.From), n.NodeName(a.To))
	}
}
