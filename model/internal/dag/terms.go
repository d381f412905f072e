package dag

import (
	"container/heap"
	"math"
)

// Terms multiplies out the sums at the top of e. It visits each of the other nodes once, and each variable at least once,
// with its coefficient. It returns the constant that is left.
func (e Expr) Terms(visit func(ref Ref, coefficient float64)) (constant float64) {
	var pending latestFirst
	add := func(o Operand, weight float64) {
		if o.Scale = float64(weight * o.Scale); o.Ref.IsVariable() {
			visit(o.Ref, o.Scale)
		} else {
			heap.Push(&pending, o)
		}
	}
	if constant = e.root.Offset; e.graph != nil {
		add(e.root, 1)
	}
	for len(pending) > 0 {
		v, weight := pending[0].Ref, 0.0
		for len(pending) > 0 && pending[0].Ref == v {
			weight += pending[0].Scale
			heap.Pop(&pending)
		}
		if node := e.graph.nodes[v]; node.Op == Sum {
			constant += float64(weight * node.Param)
			for _, o := range e.graph.Operands(v) {
				add(o, weight)
			}
		} else if weight != 0 {
			visit(v, weight)
		}
	}
	return constant
}

// latestFirst is a heap, from which a node comes only after all that use it.
type latestFirst []Operand

func (h *latestFirst) Len() int           { return len(*h) }
func (h *latestFirst) Less(i, j int) bool { return (*h)[i].Ref > (*h)[j].Ref }
func (h *latestFirst) Swap(i, j int)      { (*h)[i], (*h)[j] = (*h)[j], (*h)[i] }
func (h *latestFirst) Push(o any)         { *h = append(*h, o.(Operand)) }
func (h *latestFirst) Pop() any           { *h = (*h)[:len(*h)-1]; return nil }

// difference returns the terms of e - f, with the constant under a key that is no node's.
func difference(e, f Expr) map[Ref]float64 {
	terms := map[Ref]float64{}
	constant := e.Terms(func(r Ref, c float64) { terms[r] += c })
	constant -= f.Terms(func(r Ref, c float64) { terms[r] -= c })
	terms[math.MaxInt32] = constant
	return terms
}

// asExtreme returns Max or Min if "if e then a else b" is one, as when e is x ≤ 0, a is -x and b is x.
func (e Expr) asExtreme(then, otherwise Expr) (op Op, ok bool) {
	const rounding = 1e-14
	g, v := e.graph, e.root.Ref
	if v.IsVariable() || e.root.Offset != 0 || g.nodes[v].Op != Less && g.nodes[v].Op != AtMost {
		return 0, false
	}
	margin, gain := difference(g.Expr(g.Operands(v)[1]), g.Expr(g.Operands(v)[0])), difference(then, otherwise)
	pivot := Ref(math.MaxInt32)
	for r, c := range margin {
		if c != 0 {
			pivot = min(pivot, r)
		}
	}
	ratio := gain[pivot] / margin[pivot]
	for _, terms := range []map[Ref]float64{margin, gain} {
		for r := range terms {
			if !(math.Abs(gain[r]-ratio*margin[r]) <= rounding*math.Abs(gain[r])) {
				return 0, false
			}
		}
	}
	if ratio < 0 {
		return Min, true
	}
	return Max, true
}
