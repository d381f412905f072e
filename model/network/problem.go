package network

import (
	"context"
	"errors"
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

// Problem returns the network as the solver takes it: a row for each node and a variable for each arc. A maximum
// flow has one more variable, the flow's value, and its objective is negated. [Network.Interpret] undoes both.
//
// The problem shares the network's storage, so call Problem again after changing the network. Its functions run on
// the pool, which may be nil; give the same one to [tr.Settings]. They serve one solve at a time.
func (n *Network) Problem(pool *sparse.Pool) (*tr.Problem, error) {
	if err := n.Validate(); err != nil {
		return nil, err
	}
	t := n.arcs
	a, err := sparse.NewIncidence(n.nodeCount(), t.tail, t.head)
	if err != nil {
		return nil, err
	}
	supply := n.supplies()
	p := &tr.Problem{Linear: t.cost, A: a, RowLower: supply, RowUpper: supply, Lower: t.lower, Upper: t.upper}

	quadratic, other, convex := t.survey()
	if quadratic {
		p.Quadratic = mat.NewDiagDense(len(t.tail), t.quadraticWeights(other))
	}
	if other {
		e := newEvaluator(t, pool)
		p.Func, p.Grad, p.HessDiag, p.Convex = e.value, e.gradient, e.hessian, convex
	}
	return p, nil
}

// supplies returns one supply for each node.
func (n *Network) supplies() []float64 {
	if len(n.supply) == n.nodeCount() {
		return n.supply
	}
	supply := make([]float64, n.nodeCount())
	copy(supply, n.supply)
	return supply
}

// survey reports whether there are quadratic curves, whether there are others, and whether those others are convex.
func (t *arcTable) survey() (quadratic, other, convex bool) {
	convex = true
	for j, kind := range t.kind {
		if kind == KindQuadratic {
			quadratic = true
		} else if kind != KindLinear {
			other, convex = true, convex && t.curve(j).convex()
		}
	}
	return quadratic, other, convex
}

// quadraticWeights returns the Hessian's constant diagonal, which needs a copy only when the curves are mixed.
func (t *arcTable) quadraticWeights(mixed bool) []float64 {
	if !mixed {
		return t.weight
	}
	weights := make([]float64, len(t.weight))
	for j, kind := range t.kind {
		if kind == KindQuadratic {
			weights[j] = t.weight[j]
		}
	}
	return weights
}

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
	p, err := n.Problem(s.Pool)
	if err != nil {
		return nil, err
	}
	if s.WarmStart != nil {
		if s.WarmStart, err = n.Restore(s.WarmStart); err != nil {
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
	return n.Interpret(n.explainFailure(ctx, p, &s, solved))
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

// Verify checks a claim, such as a stored [Result], without solving. See [tr.Verify] for what it reads, and for the
// tolerance. The result holds the objective and residuals that it measured. It is nil only if the claim does not
// fit the network; if the claim is merely false, the error says why and the result has no cut or cycle.
func (n *Network) Verify(claim *tr.Result, tolerance float64) (*Result, error) {
	p, err := n.Problem(nil)
	if err != nil {
		return nil, err
	}
	restored, err := n.Restore(claim)
	if err != nil {
		return nil, err
	}
	var verdict error
	if restored.Objective, restored.Residuals, verdict = n.verify(p, restored, tolerance); verdict != nil {
		restored.Certificate = nil
	}
	result, err := n.Interpret(restored)
	return result, errors.Join(verdict, err)
}
