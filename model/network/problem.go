package network

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

// Problem returns the network as the solver takes it: a row for each node and then each side constraint, and a variable
// for each arc. Then come variables for the flows against two-way arcs, where the cost needs them. A maximum flow has a
// last variable, the flow's value, and its objective is negated. [Network.Interpret] undoes all that.
// A greatest flow at least cost is two problems in turn, and gives an error.
//
// The problem shares the network's storage, so call Problem again after changing the network. Its functions run on
// the pool, which may be nil; give the same one to [tr.Settings]. They serve one solve at a time.
func (n *Network) Problem(pool *sparse.Pool) (*tr.Problem, error) {
	if err := n.checkSingleProblem(); err != nil {
		return nil, err
	}
	return n.split().oneWay.problem(pool)
}

// problem is Problem for a valid network of one-way arcs.
func (n *Network) problem(pool *sparse.Pool) (*tr.Problem, error) {
	t := n.arcs
	a, err := n.matrix()
	if err != nil {
		return nil, err
	}
	p := &tr.Problem{Constant: n.constant, Linear: t.cost, A: a, Lower: t.lower, Upper: t.upper}
	p.RowLower, p.RowUpper = n.rowBounds()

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

func (n *Network) rowCount() int { return n.nodeCount() + len(n.constraints) }

// matrix returns an incidence matrix unless there are gains or side constraints.
func (n *Network) matrix() (mat.Matrix, error) {
	t, gains := &n.arcs, n.hasGains()
	if !gains && len(n.constraints) == 0 {
		return sparse.NewIncidence(n.nodeCount(), t.tail, t.head)
	}
	b := sparse.NewBuilder(n.rowCount(), len(t.tail))
	add := func(i, j int, v float64) {
		if v != 0 {
			b.Add(i, j, v)
		}
	}
	for j, tail := range t.tail {
		switch head := t.head[j]; {
		case j == n.arcCount() && gains: // what arrives at the sink says nothing of what the source sends
			add(int(tail), j, 1)
		case tail == head:
			add(int(tail), j, 1-n.Gain(j))
		default:
			add(int(tail), j, 1)
			add(int(head), j, -n.Gain(j))
		}
	}
	for k, c := range n.constraints {
		for j, w := range c.Weights {
			add(n.nodeCount()+k, j, w)
		}
	}
	return b.CSR()
}

// rowBounds returns the ranges of the nodes' supplies, and then of the side constraints.
func (n *Network) rowBounds() (lower, upper []float64) {
	source, _, maximizes := n.Terminals()
	freeSource := maximizes && n.hasGains()
	if len(n.supply) == n.rowCount() && n.maxSupply == nil && !freeSource {
		return n.supply, n.supply
	}
	lower = make([]float64, n.rowCount())
	copy(lower, n.supply)
	if n.maxSupply == nil && len(n.constraints) == 0 && !freeSource {
		return lower, lower
	}
	upper = slices.Clone(lower)
	copy(upper, n.maxSupply)
	for k, c := range n.constraints {
		lower[n.nodeCount()+k], upper[n.nodeCount()+k] = c.Lower, c.Upper
	}
	if freeSource {
		upper[source] = math.Inf(1)
	}
	return lower, upper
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
