package dag

import "math"

// Scale returns c·e.
func (e Expr) Scale(c float64) Expr {
	scaled := Operand{e.root.Ref, float64(c * e.root.Scale), float64(c * e.root.Offset)}
	if e.graph == nil || scaled.Scale == 0 {
		return Const(scaled.Offset)
	}
	return Expr{e.graph, scaled}
}

// Shift returns e + c.
func (e Expr) Shift(c float64) Expr {
	e.root.Offset += float64(c)
	return e
}

// SumOf returns the sum of term(k) for k below count. term must add no nodes.
func SumOf(count int, term func(k int) Expr) Expr {
	var (
		g        *Graph
		first    int
		constant float64
	)
	for k := range count {
		e := term(k)
		constant += e.root.Offset
		if e.graph == nil {
			continue
		} else if g == nil {
			if first = len(e.graph.operands); cap(e.graph.operands)-first < count-k {
				e.graph.operands = grown(e.graph.operands, count-k)
			}
		}
		g = join(g, e)
		g.push(Operand{Ref: e.root.Ref, Scale: e.root.Scale})
	}
	switch {
	case g == nil:
		return Const(constant)
	case len(g.operands) == first+1:
		only := g.operands[first]
		g.operands = g.operands[:first]
		return Expr{g, only}.Shift(constant)
	}
	return g.seal(Sum, 0, first).Shift(constant)
}

// Add returns e + f.
func (e Expr) Add(f Expr) Expr {
	if e.graph != nil && e.graph == f.graph && e.root.Ref == f.root.Ref {
		unit := Expr{e.graph, Operand{Ref: e.root.Ref, Scale: 1}}
		return unit.Scale(e.root.Scale + f.root.Scale).Shift(e.root.Offset + f.root.Offset)
	}
	terms := [2]Expr{e, f}
	return SumOf(len(terms), func(k int) Expr { return terms[k] })
}

// Sub returns e - f.
func (e Expr) Sub(f Expr) Expr { return e.Add(f.Scale(-1)) }

// Mul returns e·f. It recognises a square, x ln x and x ln(x/y), which a plain product would not show to be convex.
func (e Expr) Mul(f Expr) Expr {
	if c, ok := e.Constant(); ok {
		return f.Scale(c)
	} else if c, ok := f.Constant(); ok {
		return e.Scale(c)
	}
	if ratio, ok := e.over(f); ok {
		return f.Pow(2).Scale(ratio)
	}
	if entropy, ok := e.timesOwnLog(f); ok {
		return entropy
	} else if entropy, ok := f.timesOwnLog(e); ok {
		return entropy
	}
	return node(Product, 0, e, f)
}

// timesOwnLog returns e·f if f is a·ln(u) + b and e is a multiple of u, or of its numerator or denominator.
func (e Expr) timesOwnLog(f Expr) (Expr, bool) {
	g := f.graph
	if f.root.Ref.IsVariable() || g.nodes[f.root.Ref].Op != Log {
		return Expr{}, false
	}
	u := Expr{g, g.Operands(f.root.Ref)[0]}
	term := func(entropy Expr, ratio float64) (Expr, bool) {
		return entropy.Scale(ratio * f.root.Scale).Add(e.Scale(f.root.Offset)), true
	}
	if ratio, ok := e.over(u); ok {
		return term(u.Apply(XLogX), ratio)
	}
	above, below := u.fraction()
	if ratio, ok := e.over(above); ok {
		return term(above.RelativeTo(below), ratio)
	} else if ratio, ok := e.over(below); ok {
		return term(below.RelativeTo(above), -ratio)
	}
	return Expr{}, false
}

// fraction returns the two parts of a quotient that Div has made, or else e and 1.
func (e Expr) fraction() (above, below Expr) {
	g, o := e.graph, e.root
	if o.Ref.IsVariable() || o.Offset != 0 {
		return e, Const(1)
	}
	switch n, operands := g.nodes[o.Ref], g.Operands(o.Ref); {
	case n.Op == Quotient:
		return g.Expr(operands[0]).Scale(o.Scale), g.Expr(operands[1])
	case n.Op == Saturation:
		return g.Expr(operands[0]).Scale(o.Scale), g.Expr(operands[0]).Shift(n.Param)
	case n.Op == Power && n.Param == -1:
		return Const(o.Scale), g.Expr(operands[0])
	}
	return e, Const(1)
}

// RelativeTo returns e·ln(e/f).
func (e Expr) RelativeTo(f Expr) Expr {
	if c, ok := f.Constant(); ok && c > 0 {
		return e.Scale(1 / c).Apply(XLogX).Scale(c)
	}
	return e.Combine(RelativeEntropy, f)
}

// over returns e / f, if that is seen to be constant.
func (e Expr) over(f Expr) (ratio float64, ok bool) {
	ratio = e.root.Scale / f.root.Scale
	inRange := ratio != 0 && !math.IsInf(ratio, 0)
	return ratio, inRange && ratio*f.root.Offset == e.root.Offset && e.sameRef(f)
}

// sameRef reports whether e and f differ only in scale and offset.
func (e Expr) sameRef(f Expr) bool {
	// A file writes a repeated subexpression out again. The budget keeps the comparison's cost and depth constant.
	budget := 256
	return f.graph != nil && e.graph == f.graph && e.graph.alike(e.root.Ref, f.root.Ref, &budget)
}

func (g *Graph) alike(u, v Ref, budget *int) bool {
	if u == v || u.IsVariable() || v.IsVariable() {
		return u == v
	}
	a, b := g.Operands(u), g.Operands(v)
	*budget -= len(a)
	if *budget < 0 || g.nodes[u].Op != g.nodes[v].Op || g.nodes[u].Param != g.nodes[v].Param || len(a) != len(b) {
		return false
	}
	for k := range a {
		if a[k].Scale != b[k].Scale || a[k].Offset != b[k].Offset || !g.alike(a[k].Ref, b[k].Ref, budget) {
			return false
		}
	}
	return true
}

// Div returns e / f. It recognises x / (x + c), the delay of a queue.
func (e Expr) Div(f Expr) Expr {
	if c, ok := f.Constant(); ok {
		if e.graph != nil {
			e.root.Scale /= c
		}
		e.root.Offset /= c
		return e.Scale(1)
	} else if c, ok := e.Constant(); ok {
		return f.Pow(-1).Scale(c)
	}
	if e.root.Offset == 0 && f.root.Offset != 0 && e.sameRef(f) {
		return node(Saturation, f.root.Offset, f.Shift(-f.root.Offset)).Scale(e.root.Scale / f.root.Scale)
	}
	return node(Quotient, 0, e, f)
}

// Pow returns e to a constant power.
func (e Expr) Pow(exponent float64) Expr {
	if c, ok := e.Constant(); ok {
		return Const(math.Pow(c, exponent))
	}
	switch exponent {
	case 0:
		return Const(1)
	case 1:
		return e
	}
	return node(Power, exponent, e)
}

// Raise returns e to the power f.
func (e Expr) Raise(f Expr) Expr {
	if exponent, ok := f.Constant(); ok {
		return e.Pow(exponent)
	} else if base, ok := e.Constant(); ok && base > 0 {
		return f.Scale(math.Log(base)).Apply(Exp)
	}
	return node(Raised, 0, e, f)
}

// Apply returns a unary operator that has no parameter, applied to e. It recognises ln(1 + exp u) and the logarithm of a
// logistic function, which would overflow as they are written.
func (e Expr) Apply(op Op) Expr {
	if o := e.root; op == Log && e.graph != nil && !o.Ref.IsVariable() && o.Scale == 1 {
		switch inner := e.graph.nodes[o.Ref].Op; {
		case inner == Exp && o.Offset == 1:
			return e.graph.Expr(e.graph.Operands(o.Ref)[0]).Apply(Softplus)
		case inner == Logistic && o.Offset == 0:
			return e.graph.Expr(e.graph.Operands(o.Ref)[0]).Scale(-1).Apply(Softplus).Scale(-1)
		}
	}
	return e.ApplyWith(op, 0)
}

// ApplyWith returns a unary operator with its parameter, applied to e.
func (e Expr) ApplyWith(op Op, param float64) Expr {
	if c, ok := e.Constant(); ok {
		value, _, _ := op.Unary(c, param)
		return Const(value)
	}
	return node(op, param, e)
}

// Reduce combines one term or more by an associative operator, in a balanced tree.
func Reduce(op Op, terms []Expr) Expr {
	if len(terms) == 1 {
		return terms[0]
	}
	half := len(terms) / 2
	return Reduce(op, terms[:half]).Combine(op, Reduce(op, terms[half:]))
}

// Combine returns a binary operator applied to e and f.
func (e Expr) Combine(op Op, f Expr) Expr {
	if e.graph == nil && f.graph == nil {
		value, _, _ := op.Binary(e.root.Offset, f.root.Offset)
		return Const(value)
	}
	return node(op, 0, e, f)
}

// Select returns then where e is not 0, and otherwise where it is. It recognises a choice of the greater or the lesser.
func (e Expr) Select(then, otherwise Expr) Expr {
	switch c, ok := e.Constant(); {
	case !ok:
		if op, ok := e.asExtreme(then, otherwise); ok {
			return then.Combine(op, otherwise)
		}
		return node(If, 0, e, then, otherwise)
	case math.IsNaN(c):
		return e
	case c != 0:
		return then
	}
	return otherwise
}
