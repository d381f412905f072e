package network

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

// problemOf returns the problem of an instance that needs no reformulation. It shares the storage of the instance.
func problemOf(in *instance, pool *sparse.Pool) (*tr.Problem, error) {
	t := in.arcs
	a, err := matrixOf(in)
	if err != nil {
		return nil, err
	}
	p := &tr.Problem{Constant: in.constant, Linear: t.cost, A: a, Lower: t.lower, Upper: t.upper}
	p.RowLower, p.RowUpper = rowBounds(in)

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

// matrixOf returns an incidence matrix unless there are gains or side constraints.
func matrixOf(in *instance) (mat.Matrix, error) {
	t := &in.arcs
	if !in.hasGains() && len(in.constraints) == 0 {
		return sparse.NewIncidence(in.nodeCount(), t.tail, t.head)
	}
	b := sparse.NewBuilder(in.rowCount(), len(t.tail))
	add := func(i, j int, v float64) {
		if v != 0 {
			b.Add(i, j, v)
		}
	}
	for j, tail := range t.tail {
		if head := t.head[j]; tail == head {
			add(int(tail), j, 1-in.gainOf(j))
		} else {
			add(int(tail), j, 1)
			add(int(head), j, -in.gainOf(j))
		}
	}
	for k, c := range in.constraints {
		for j, w := range c.Weights {
			add(in.nodeCount()+k, j, w)
		}
	}
	return b.CSR()
}

// rowBounds returns the ranges of the nodes' supplies, and then of the side constraints.
func rowBounds(in *instance) (lower, upper []float64) {
	if len(in.supply) == in.rowCount() && in.maxSupply == nil {
		return in.supply, in.supply
	}
	lower = make([]float64, in.rowCount())
	copy(lower, in.supply)
	if in.maxSupply == nil && len(in.constraints) == 0 {
		return lower, lower
	}
	upper = slices.Clone(lower)
	copy(upper, in.maxSupply)
	for k, c := range in.constraints {
		lower[in.nodeCount()+k], upper[in.nodeCount()+k] = c.Lower, c.Upper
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
