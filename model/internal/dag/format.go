package dag

import (
	"math"
	"strconv"
	"strings"
)

// Format writes e as a formula, with … for what lies beyond about so many bytes. Shared nodes could make it of any length.
func (e Expr) Format(most int) string {
	if e.graph != nil && e.graph.err != nil {
		return "invalid"
	}
	f := &formatter{Graph: e.graph, most: most}
	f.expr(e, 0, inSum)
	return f.String()
}

type formatter struct {
	*Graph
	strings.Builder
	most int
}

// binding is how tightly the place of an operand binds it.
type binding int

const (
	inSum binding = iota
	inProduct
	inDivisor
	inPower
)

func number(v float64) string { return strconv.FormatFloat(v, 'g', -1, 64) }

func (f *formatter) write(parts ...string) {
	for _, s := range parts {
		f.WriteString(s)
	}
}

// bracket opens one if it is needed, and returns what closes it.
func (f *formatter) bracket(needed bool) string {
	if !needed {
		return ""
	}
	f.write("(")
	return ")"
}

// expr writes scale·node + offset.
func (f *formatter) expr(e Expr, depth int, place binding) {
	o := e.root
	if e.graph == nil {
		f.write(number(o.Offset))
		return
	} else if o.Scale == 1 && o.Offset == 0 {
		f.node(o.Ref, depth, place)
		return
	}
	defer f.write(f.bracket(o.Offset != 0 && place > inSum || place > inProduct))
	f.term(o, depth, true)
	if o.Offset != 0 {
		f.write(signOf(o.Offset, false), number(math.Abs(o.Offset)))
	}
}

func signOf(v float64, first bool) string {
	switch {
	case first && v < 0:
		return "-"
	case first:
		return ""
	case v < 0:
		return " - "
	}
	return " + "
}

func (f *formatter) term(o Operand, depth int, first bool) {
	f.write(signOf(o.Scale, first))
	if math.Abs(o.Scale) != 1 {
		f.write(number(math.Abs(o.Scale)), "*")
	}
	if o.Scale == 1 {
		f.node(o.Ref, depth, inSum)
	} else {
		f.node(o.Ref, depth, inProduct)
	}
}

func (f *formatter) node(v Ref, depth int, place binding) {
	if v.IsVariable() {
		f.write(f.Names.ColumnName(v.Column()))
		return
	} else if depth++; f.Builder.Len()+depth > f.most {
		f.write("…")
		return
	}
	n, operands := f.nodes[v], f.Operands(v)
	operand := func(k int, place binding) { f.expr(f.Expr(operands[k]), depth, place) }
	infix := func(symbol string, own, left, right binding) {
		defer f.write(f.bracket(place > own))
		operand(0, left)
		if f.write(symbol); len(operands) > 1 {
			operand(1, right)
		}
	}
	switch n.Op {
	case Sum:
		defer f.write(f.bracket(place > inSum))
		for k, o := range operands {
			if k > 0 && f.Builder.Len() > f.most {
				f.write(" + …")
				break
			}
			f.term(o, depth, k == 0)
		}
	case Power:
		infix("^"+number(n.Param), inDivisor, inPower, 0)
	case Raised:
		infix("^", inDivisor, inPower, inPower)
	case Product:
		infix("*", inProduct, inProduct, inProduct)
	case Quotient:
		infix("/", inProduct, inProduct, inDivisor)
	case Saturation:
		defer f.write(f.bracket(place > inProduct))
		operand(0, inProduct)
		f.write("/")
		f.expr(f.Expr(operands[0]).Shift(n.Param), depth, inDivisor)
	case Less, AtMost, Equal:
		infix([...]string{" < ", " <= ", " == "}[n.Op-Less], inSum, inSum, inSum)
	default:
		f.write(strings.ReplaceAll(n.Op.String(), " ", ""), "(")
		for k := range operands {
			if k > 0 {
				f.write(", ")
			}
			operand(k, inSum)
		}
		if n.Op == Huber || n.Op == SignedPower {
			f.write(", ", number(n.Param))
		}
		f.write(")")
	}
}
