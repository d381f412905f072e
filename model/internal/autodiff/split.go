// Package autodiff turns an expression into a solver's objective: it splits off the linear, quadratic and separable
// parts, differentiates the rest, and proves convexity where it can.
package autodiff

import (
	"errors"
	"fmt"
	"slices"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/model/internal/dag"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

// Bounds gives a variable's range.
type Bounds func(j int) (lower, upper float64)

// Polynomial is Constant + Linearᵀx + ½ xᵀ Quadratic x.
type Polynomial struct {
	Constant  float64
	Linear    []float64
	Quadratic *sparse.CSR // nil if zero
}

// splitter takes an objective apart. What is left of it is the sum of weights[v] times node v.
type splitter struct {
	graph   *dag.Graph
	weights []float64

	Polynomial
	diagonal []float64 // of the expanded squares of single variables
	coupled  *hessian  // of the other expanded terms
	expanded bool
}

// ErrNotFinite is the error for an objective whose own numbers, or their products, are infinite or NaN.
var ErrNotFinite = errors.New("the objective has a constant or a coefficient that is not finite")

// newSplitter adds e to base, with every sum at its top multiplied out.
func newSplitter(base Polynomial, e dag.Expr) (*splitter, error) {
	g, root := e.Root()
	s := &splitter{graph: g, Polynomial: base}
	s.Constant, s.Linear = s.Constant+root.Offset, slices.Clone(s.Linear)
	if g == nil {
		return s, nil
	}
	s.weights = memory.Make[float64](max(int(root.Ref)+1, 0))
	s.add(root.Ref, root.Scale)
	for v := root.Ref; v >= 0; v-- {
		if weight := s.weights[v]; weight != 0 && g.Node(v).Op == dag.Sum {
			s.weights[v] = 0
			for _, o := range g.Operands(v) {
				s.add(o.Ref, weight*o.Scale)
			}
		}
	}
	if !allFinite(s.weights) {
		return nil, ErrNotFinite
	}
	return s, nil
}

func (s *splitter) add(ref dag.Ref, weight float64) {
	if ref.IsVariable() {
		s.Linear[ref.Column()] += float64(weight)
	} else {
		s.weights[ref] += float64(weight)
	}
}

func allFinite(values []float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return !vec.Finite(v) })
}

// Objective is an objective in the solver's terms.
type Objective struct {
	Polynomial
	// Smooth has only the function, its derivatives and Convex.
	Smooth tr.Problem
	// Expanded reports that products were multiplied out, so that terms of the polynomial may cancel.
	Expanded bool
}

// Split returns base + e, whose variables must all be among base's. Its functions run on the pool.
func Split(base Polynomial, e dag.Expr, bounds Bounds, pool *parallel.Pool) (*Objective, error) {
	s, err := newSplitter(base, e)
	if err != nil {
		return nil, err
	}
	s.expandHarmless(bounds, pool)
	if err := s.finishPolynomial(); err != nil {
		return nil, err
	}
	o, columns := &Objective{Polynomial: s.Polynomial, Expanded: s.expanded}, len(s.Linear)
	curves := takeSeparable(s.graph, s.weights, columns)
	if t := newTape(s.graph, s.weights, columns, pool); t != nil || curves != nil {
		var h *hessian
		if t != nil {
			h = newHessian(t, budgetFor(t))
		}
		install(&o.Smooth, curves, t, h, columns, pool)
		o.Smooth.Convex = (curves == nil || curves.isConvex(bounds)) && (t == nil || t.isConvex(bounds))
	}
	return o, nil
}

// Expand returns base + e multiplied out, or an error that names a term that is not quadratic.
func Expand(base Polynomial, e dag.Expr) (Polynomial, error) {
	s, err := newSplitter(base, e)
	if err != nil {
		return Polynomial{}, err
	}
	products := s.findProducts(func(int) (lower, upper float64) { return 0, 0 })
	const mostWork, mostKept = 1 << 32, 1 << 25
	if !s.expand(products, nil, func(*tape) budget { return budget{mostWork, mostKept} }) {
		return Polynomial{}, errors.New("the objective's products are too dense to multiply out")
	}
	if v := slices.IndexFunc(s.weights, isNotZero); v >= 0 {
		return Polynomial{}, fmt.Errorf("the objective is not quadratic: it has %v", s.graph.Node(dag.Ref(v)).Op)
	}
	err = s.finishPolynomial()
	return s.Polynomial, err
}
