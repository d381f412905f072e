package autodiff

import (
	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/model/internal/dag"
)

// separable is a sum of unary operators of single variables. Such terms need no tape: one pass over the variables
// gives the value and both derivatives.
type separable struct {
	start            []int32 // variable j has terms[start[j]:start[j+1]]
	terms            []curve
	slope, curvature []float64
}

// curve is weight·op(scale·x + offset).
type curve struct {
	op                           dag.Op
	weight, scale, offset, param float64
}

// takeSeparable moves the separable terms out of weights. It returns nil if there are none.
func takeSeparable(g *dag.Graph, weights []float64, columns int) *separable {
	start, nodes := group(columns, len(weights), func(v int) int32 {
		if weights[v] != 0 && g.Node(dag.Ref(v)).Op.IsUnary() {
			if ref := g.Operands(dag.Ref(v))[0].Ref; ref.IsVariable() {
				return int32(ref.Column())
			}
		}
		return -1
	})
	if len(nodes) == 0 {
		return nil
	}
	s := &separable{start, memory.Make[curve](len(nodes)), memory.Make[float64](columns), memory.Make[float64](columns)}
	for k, v := range nodes {
		node, o := g.Node(dag.Ref(v)), g.Operands(dag.Ref(v))[0]
		s.terms[k], weights[v] = curve{node.Op, weights[v], o.Scale, o.Offset, node.Param}, 0
	}
	return s
}

func (s *separable) termsOf(j int) []curve { return s.terms[s.start[j]:s.start[j+1]] }

func (s *separable) evaluate(pool *parallel.Pool, x []float64) float64 {
	return parallel.Sum(pool, len(x), separablePass{s, x}, separablePass.run)
}

type separablePass struct {
	*separable
	x []float64
}

func (p separablePass) run(lo, hi int) (sum float64) {
	for j := lo; j < hi; j++ {
		var slope, curvature float64
		for k := p.start[j]; k < p.start[j+1]; k++ {
			c := &p.terms[k]
			f, first, second := c.op.Unary(float64(c.scale*p.x[j])+c.offset, c.param)
			sum += c.weight * f
			slope += c.weight * c.scale * first
			curvature += c.weight * c.scale * c.scale * second
		}
		p.slope[j], p.curvature[j] = slope, curvature
	}
	return sum
}
