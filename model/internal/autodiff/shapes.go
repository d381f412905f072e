package autodiff

import (
	"math"

	"github.com/dikin-go/dikin/model/internal/dag"
)

// kinkMargin widens the range of a kink, so that a bound at its end never holds, and takes no multiplier from the bounds
// that it comes from.
const kinkMargin = 0x1p-10

// Shapes is what the rules of composition show of each node of a graph. A direction is 1 for up, -1 for down, or 0.
type Shapes struct {
	graph  *dag.Graph
	bounds Bounds
	nodes  []shape
}

// NewShapes returns those of the nodes that g now has.
func NewShapes(g *dag.Graph, bounds Bounds) *Shapes {
	s := &Shapes{g, bounds, make([]shape, g.Len())}
	for v := range dag.Ref(len(s.nodes)) {
		n, operands := g.Node(v), g.Operands(v)
		own := compose(n.Op, n.Param, len(operands), func(k int) shape { return s.of(operands[k]) })
		if n.Op.IsKink() {
			own.interval = span(own.lo-kinkMargin*math.Abs(own.lo), own.hi+kinkMargin*math.Abs(own.hi))
		}
		s.nodes[v] = own
	}
	return s
}

func (s *Shapes) of(o dag.Operand) shape {
	if o.Ref.IsVariable() {
		return variableShape(s.bounds, o.Ref.Column()).times(o.Scale).plus(constantShape(o.Offset))
	}
	return s.nodes[o.Ref].times(o.Scale).plus(constantShape(o.Offset))
}

// Range returns bounds on an operand's value.
func (s *Shapes) Range(o dag.Operand) (lower, upper float64) {
	r := s.of(o)
	return r.lo, r.hi
}

// Curves reports whether node v is proved convex, for the direction up, or concave, for down.
func (s *Shapes) Curves(v dag.Ref, direction int) bool {
	return direction > 0 && s.nodes[v].convex || direction < 0 && s.nodes[v].concave
}

// Branch returns an operand, and the sign with which it equals the kink v throughout. If there is none, the sign is 0.
func (s *Shapes) Branch(v dag.Ref) (k, sign int) {
	op, operands := s.graph.Node(v).Op, s.graph.Operands(v)
	if op == dag.Abs {
		return 0, int(s.of(operands[0]).against(0))
	}
	for k := range operands {
		if s.of(operands[k]).decides(op, s.of(operands[1-k])) {
			return k, 1
		}
	}
	return 0, 0
}

// Follows returns the direction in which operand k can move, within its range, so that node v moves only in the given one
// and becomes defined nowhere new. It is 0 if there is none.
func (s *Shapes) Follows(v dag.Ref, k, direction int) int {
	n, operands := s.graph.Node(v), s.graph.Operands(v)
	own, domain, slope := s.of(operands[k]), domainOf(n.Op, n.Param), unknown
	switch op := n.Op; {
	case op == dag.Sum, op == dag.Min, op == dag.Max, op == dag.LogAddExp:
		slope = positive
	case op.IsUnary():
		_, _, slope = own.follows(op, n.Param)
	case op == dag.Product, op == dag.Quotient && k == 0:
		slope = s.of(operands[1-k]).against(0)
	case op == dag.Quotient && own.against(0) != unknown:
		slope = -s.of(operands[0]).against(0)
	case op == dag.RelativeEntropy && k == 1 && s.of(operands[0]).lo >= 0:
		slope, domain.lo = negative, 0
	}
	if direction *= int(slope); direction > 0 && own.lo < domain.lo || direction < 0 && own.hi > domain.hi {
		return 0
	}
	return direction
}
