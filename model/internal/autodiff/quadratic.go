package autodiff

import (
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/model/internal/dag"
	"github.com/dikin-go/dikin/sparse"
)

const (
	// mostCancellation is the largest size of the terms that a product may be multiplied out into. They cancel where
	// the product is near 0, and their rounding error must stay well below the default tolerance.
	mostCancellation = 1e6
	// narrowProduct is the number of entries up to which a product is multiplied out though others are too dense.
	narrowProduct = 64
)

// product is a term that multiplies two linear forms, or squares one.
type product struct {
	node dag.Ref
	// entries bounds the number of its second derivatives, and cancellation the size of its terms that may cancel.
	entries, cancellation float64
}

// form describes a node that is linear. width bounds its number of variables, and is negative for any other node.
// size is the least sum of the sizes of its terms that the bounds allow.
type form struct{ width, size float64 }

func (s *splitter) factors(v dag.Ref) (a, b dag.Operand, ok bool) {
	switch node, operands := s.graph.Node(v), s.graph.Operands(v); {
	case node.Op == dag.Product:
		return operands[0], operands[1], true
	case node.Op == dag.Power && node.Param == 2:
		return operands[0], operands[0], true
	}
	return a, b, false
}

func (s *splitter) findProducts(bounds Bounds) (products []product) {
	var forms []form // found only as far as they are needed
	formOf := func(o dag.Operand) form {
		if !o.Ref.IsVariable() {
			return form{forms[o.Ref].width, math.Abs(o.Scale)*forms[o.Ref].size + math.Abs(o.Offset)}
		}
		lower, upper := bounds(o.Ref.Column())
		return form{1, math.Abs(o.Scale)*max(lower, -upper, 0) + math.Abs(o.Offset)}
	}
	for k, weight := range s.weights {
		if weight == 0 {
			continue
		}
		a, b, ok := s.factors(dag.Ref(k))
		if !ok {
			continue
		}
		for v := dag.Ref(len(forms)); v <= max(a.Ref, b.Ref); v++ {
			forms = append(forms, s.sumForms(v, formOf))
		}
		if left, right := formOf(a), formOf(b); left.width >= 0 && right.width >= 0 {
			p := product{node: dag.Ref(k), entries: left.width * right.width}
			if !isMonomial(a) && !isMonomial(b) {
				p.cancellation = math.Abs(weight) * left.size * right.size
			}
			products = append(products, p)
		}
	}
	return products
}

func isMonomial(o dag.Operand) bool { return o.Ref.IsVariable() && o.Offset == 0 }

func (s *splitter) sumForms(v dag.Ref, formOf func(dag.Operand) form) form {
	if s.graph.Node(v).Op != dag.Sum {
		return form{width: -1}
	}
	sum := form{size: math.Abs(s.graph.Node(v).Param)}
	for _, o := range s.graph.Operands(v) {
		term := formOf(o)
		if term.width < 0 {
			return term
		}
		sum = form{min(sum.width+term.width, float64(len(s.Linear))), sum.size + term.size}
	}
	return sum
}

// expandHarmless multiplies out the products that lose no accuracy by it, and leave Quadratic sparse.
func (s *splitter) expandHarmless(bounds Bounds, pool *parallel.Pool) {
	products := slices.DeleteFunc(s.findProducts(bounds), func(p product) bool {
		return !(p.cancellation <= mostCancellation)
	})
	for _, most := range []float64{math.Inf(1), narrowProduct} {
		products = slices.DeleteFunc(products, func(p product) bool { return p.entries > most })
		if s.expand(products, pool, budgetFor) {
			return
		}
	}
}

// expand moves products into the polynomial, as their value and derivatives at 0. If they exceed the budget, it moves
// only the squares of single variables, and returns false.
func (s *splitter) expand(products []product, pool *parallel.Pool, allow func(*tape) budget) bool {
	var weights []float64
	for _, p := range products {
		s.expanded = true
		if a, b, _ := s.factors(p.node); a.Ref == b.Ref && a.Ref.IsVariable() {
			s.expandSingle(s.weights[p.node], a, b)
			s.weights[p.node] = 0
			continue
		} else if weights == nil {
			weights = make([]float64, len(s.weights))
		}
		weights[p.node] = s.weights[p.node]
	}
	t := newTape(s.graph, weights, len(s.Linear), pool)
	if t == nil {
		return true
	}
	if s.coupled = newHessian(t, allow(t)); s.coupled == nil {
		return false
	}
	s.Constant += t.evaluate(make([]float64, t.columns))
	t.addGradient(s.Linear)
	s.coupled.fill()
	for _, p := range products {
		s.weights[p.node] = 0
	}
	return true
}

func (s *splitter) expandSingle(weight float64, a, b dag.Operand) {
	if s.diagonal == nil {
		s.diagonal = make([]float64, len(s.Linear))
	}
	j := a.Ref.Column()
	s.Constant += float64(weight * a.Offset * b.Offset)
	s.Linear[j] += float64(weight * (float64(a.Scale*b.Offset) + float64(a.Offset*b.Scale)))
	s.diagonal[j] += float64(2 * weight * a.Scale * b.Scale)
}

// finishPolynomial adds the expanded terms to Quadratic. Mirror images are summed in one order, and so stay equal.
func (s *splitter) finishPolynomial() (err error) {
	if s.diagonal != nil || s.coupled != nil {
		sum := sparse.NewBuilder(len(s.Linear), len(s.Linear))
		add := func(i, j int, v float64) {
			if v != 0 {
				sum.Add(i, j, v)
			}
		}
		if s.Quadratic != nil {
			s.Quadratic.DoNonZero(add)
		}
		for j, v := range s.diagonal {
			add(j, j, v)
		}
		if s.coupled != nil {
			s.coupled.each(add)
		}
		s.Quadratic, err = sum.CSR()
	}
	if err != nil || !vec.Finite(s.Constant) || !allFinite(s.Linear) {
		return ErrNotFinite
	}
	return nil
}
