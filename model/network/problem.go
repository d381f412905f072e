package network

import (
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
