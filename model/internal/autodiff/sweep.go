package autodiff

import (
	"slices"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/model/internal/dag"
)

// shifted runs a body on a range of nodes that does not start at 0.
type shifted[T any] struct {
	arg  T
	body func(arg T, lo, hi int)
	base int
}

func (s shifted[T]) run(lo, hi int) { s.body(s.arg, s.base+lo, s.base+hi) }

// sweeper runs bodies of one type over a tape's stages. It holds the function that package parallel calls, since
// making that value inside generic code would allocate.
type sweeper[T any] func(s shifted[T], lo, hi int)

func (run sweeper[T]) stage(t *tape, s stage, arg T, body func(arg T, lo, hi int)) {
	if !s.wide {
		body(arg, s.lo, s.hi)
		return
	}
	parallel.Rows(t.pool, s.hi-s.lo, int(t.edgeStart[s.hi]-t.edgeStart[s.lo]), shifted[T]{arg, body, s.lo}, run)
}

// forward calls body on each stage, from the variables up. A body takes its nodes in ascending order.
func (t *tape) forward(body func(t *tape, lo, hi int)) {
	for _, s := range t.stages {
		sweeper[*tape](shifted[*tape].run).stage(t, s, t, body)
	}
}

// reverse calls body on each stage, from the top down, and then adds to dst what reaches the variables.
// A body takes its nodes in descending order.
func (t *tape) reverse(dst []float64, body func(t *tape, lo, hi int)) {
	for _, s := range slices.Backward(t.stages) {
		sweeper[*tape](shifted[*tape].run).stage(t, s, t, body)
	}
	parallel.Rows(t.pool, t.columns, int(t.useStart[t.columns]), collection{t, dst}, collection.run)
}

type collection struct {
	*tape
	dst []float64
}

func (c collection) run(lo, hi int) {
	for j := lo; j < hi; j++ {
		c.dst[j] += c.received(j)
	}
}

// received sums what the nodes that use a slot have passed to it.
func (t *tape) received(slot int) (sum float64) {
	for _, e := range t.uses[t.useStart[slot]:t.useStart[slot+1]] {
		sum += t.passed[e]
	}
	return sum
}

// evaluate returns the value at x, and leaves each node's own derivatives for the other sweeps.
func (t *tape) evaluate(x []float64) float64 {
	vec.Copy(t.pool, t.value[:t.columns], x)
	t.forward((*tape).values)
	return parallel.Sum(t.pool, len(t.op), t, (*tape).total)
}

func (t *tape) operand(e int32) float64 {
	return float64(t.scale[e]*t.value[t.source[e]]) + t.offset[e]
}

func (t *tape) values(lo, hi int) {
	for k := lo; k < hi; k++ {
		var value float64
		switch op, e := t.op[k], t.edgeStart[k]; {
		case op == dag.Sum:
			scales := t.scale[e:t.edgeStart[k+1]]
			for i, source := range t.source[e:t.edgeStart[k+1]] {
				value += float64(scales[i] * t.value[source])
			}
			value += t.param[k]
		case op == dag.If:
			var taken int
			value, taken = dag.Choose(t.operand(e), t.operand(e+1), t.operand(e+2))
			clear(t.partial[e : e+3])
			t.partial[int(e)+taken] = t.scale[int(e)+taken]
		case op.IsBinary():
			f, first, second := op.Binary(t.operand(e), t.operand(e+1))
			a, b := t.scale[e], t.scale[e+1]
			value, t.partial[e], t.partial[e+1] = f, a*first[0], b*first[1]
			t.second[k] = [3]float64{a * a * second[0], a * b * second[1], b * b * second[2]}
		default:
			f, slope, curvature := op.Unary(t.operand(e), t.param[k])
			a := t.scale[e]
			value, t.partial[e], t.second[k][0] = f, a*slope, a*a*curvature
		}
		t.value[t.columns+k] = value
	}
}

func (t *tape) total(lo, hi int) (sum float64) {
	for k := lo; k < hi; k++ {
		if t.weight[k] != 0 {
			sum += t.weight[k] * t.value[t.columns+k]
		}
	}
	return sum
}

// addGradient follows evaluate, and leaves the adjoints that second derivatives need.
func (t *tape) addGradient(dst []float64) { t.reverse(dst, (*tape).adjoints) }

func (t *tape) adjoints(lo, hi int) {
	for k := hi - 1; k >= lo; k-- {
		adjoint := t.weight[k] + t.received(t.columns+k)
		t.adjoint[t.columns+k] = adjoint
		t.pass(k, adjoint)
	}
}

func (t *tape) pass(k int, amount float64) {
	passed := t.passed[t.edgeStart[k]:t.edgeStart[k+1]]
	for i, partial := range t.partial[t.edgeStart[k]:t.edgeStart[k+1]] {
		passed[i] = dag.Times(partial, amount)
	}
}

// addProduct adds the Hessian times v to dst, by differentiating both sweeps along v. It follows addGradient.
func (t *tape) addProduct(dst, v []float64) {
	vec.Copy(t.pool, t.tangent[:t.columns], v)
	t.forward((*tape).tangents)
	t.reverse(dst, (*tape).adjointTangents)
}

func (t *tape) tangents(lo, hi int) {
	for k := lo; k < hi; k++ {
		var sum float64
		partials := t.partial[t.edgeStart[k]:t.edgeStart[k+1]]
		for i, source := range t.source[t.edgeStart[k]:t.edgeStart[k+1]] {
			sum += dag.Times(partials[i], t.tangent[source])
		}
		t.tangent[t.columns+k] = sum
	}
}

func (t *tape) adjointTangents(lo, hi int) {
	for k := hi - 1; k >= lo; k-- {
		t.pass(k, t.received(t.columns+k))
		adjoint, second, e := t.adjoint[t.columns+k], &t.second[k], t.edgeStart[k]
		if t.op[k].IsUnary() {
			t.passed[e] += dag.Times(adjoint, dag.Times(second[0], t.tangent[t.source[e]]))
		} else if t.op[k].IsBinary() {
			a, b := t.tangent[t.source[e]], t.tangent[t.source[e+1]]
			t.passed[e] += dag.Times(adjoint, dag.Times(second[0], a)+dag.Times(second[1], b))
			t.passed[e+1] += dag.Times(adjoint, dag.Times(second[1], a)+dag.Times(second[2], b))
		}
	}
}

// addDiagonal adds an estimate of the Hessian's diagonal to dst. It follows addGradient. It leaves out the products
// of two different paths from a node to a variable, so it is exact where no term has such paths.
func (t *tape) addDiagonal(dst []float64) { t.reverse(dst, (*tape).curvatures) }

func (t *tape) curvatures(lo, hi int) {
	for k := hi - 1; k >= lo; k-- {
		curvature, adjoint, first := t.received(t.columns+k), t.adjoint[t.columns+k], t.edgeStart[k]
		for e := first; e < t.edgeStart[k+1]; e++ {
			t.passed[e] = dag.Times(t.partial[e]*t.partial[e], curvature)
		}
		if t.op[k].IsUnary() || t.op[k].IsBinary() {
			t.passed[first] += dag.Times(adjoint, t.second[k][0])
		}
		if t.op[k].IsBinary() {
			t.passed[first+1] += dag.Times(adjoint, t.second[k][2])
		}
	}
}
