package nl

import (
	"math"

	"github.com/dikin-go/dikin/model/internal/dag"
)

// operator is one that a file may hold. It is refused if it has no apply.
type operator struct {
	name     string
	operands int
	apply    func(operands []dag.Expr) dag.Expr
}

// Numbers of operands that the file gives: as it is, or in pairs.
const listed, paired = -1, -2

const sumCode = 54

func operatorOf(code int) *operator {
	if code < 0 || code >= len(operators) {
		return &operator{}
	}
	return &operators[code]
}

// operators is never changed.
var operators = [...]operator{
	0:  infix("+", dag.Expr.Add),
	1:  infix("-", dag.Expr.Sub),
	2:  infix("*", dag.Expr.Mul),
	3:  infix("/", dag.Expr.Div),
	4:  {name: "mod"},
	5:  infix("^", dag.Expr.Raise),
	6:  infix("less", func(a, b dag.Expr) dag.Expr { return positivePart(a.Sub(b)) }),
	11: folded("min", func(a, b dag.Expr) dag.Expr { return a.Combine(dag.Min, b) }),
	12: folded("max", func(a, b dag.Expr) dag.Expr { return a.Combine(dag.Max, b) }),
	13: {name: "floor"},
	14: {name: "ceil"},
	15: function(dag.Abs),
	16: prefix("-", func(a dag.Expr) dag.Expr { return a.Scale(-1) }),
	20: infix("or", or),
	21: infix("and", and),
	22: infix("<", func(a, b dag.Expr) dag.Expr { return a.Combine(dag.Less, b) }),
	23: infix("<=", func(a, b dag.Expr) dag.Expr { return a.Combine(dag.AtMost, b) }),
	24: infix("==", equal),
	28: infix(">=", func(a, b dag.Expr) dag.Expr { return b.Combine(dag.AtMost, a) }),
	29: infix(">", func(a, b dag.Expr) dag.Expr { return b.Combine(dag.Less, a) }),
	30: infix("!=", func(a, b dag.Expr) dag.Expr { return not(equal(a, b)) }),
	34: prefix("not", not),
	35: {name: "if", operands: 3, apply: choose},
	37: function(dag.Tanh),
	38: function(dag.Tan),
	39: prefix("sqrt", func(a dag.Expr) dag.Expr { return a.Pow(0.5) }),
	40: function(dag.Sinh),
	41: function(dag.Sin),
	42: prefix("log10", func(a dag.Expr) dag.Expr { return a.Apply(dag.Log).Scale(math.Log10E) }),
	43: function(dag.Log),
	44: function(dag.Exp),
	45: function(dag.Cosh),
	46: function(dag.Cos),
	47: function(dag.Atanh),
	48: infix("atan2", func(a, b dag.Expr) dag.Expr { return a.Combine(dag.Atan2, b) }),
	49: function(dag.Atan),
	50: function(dag.Asinh),
	51: function(dag.Asin),
	52: function(dag.Acosh),
	53: function(dag.Acos),
	54: {name: "sum", operands: listed, apply: sum},
	55: {name: "div"},
	56: {name: "precision"},
	57: {name: "round"},
	58: {name: "trunc"},
	59: {name: "count"},
	60: {name: "numberof"},
	61: {name: "numberof"},
	62: {name: "atleast"},
	63: {name: "atmost"},
	64: {name: "a piecewise-linear term", operands: paired, apply: piecewise},
	65: {name: "symbolic if"},
	66: {name: "exactly"},
	67: {name: "!atleast"},
	68: {name: "!atmost"},
	69: {name: "!exactly"},
	70: folded("forall", and),
	71: folded("exists", or),
	72: {name: "==>", operands: 3, apply: choose},
	73: infix("<==>", func(a, b dag.Expr) dag.Expr { return equal(not(a), not(b)) }),
	74: {name: "alldiff"},
	75: {name: "!alldiff"},
	79: function(dag.Logistic),
	80: infix("signpow", signedPower),
}

func prefix(name string, f func(dag.Expr) dag.Expr) operator {
	return operator{name: name, operands: 1, apply: func(e []dag.Expr) dag.Expr { return f(e[0]) }}
}

func function(op dag.Op) operator {
	return prefix(op.String(), func(a dag.Expr) dag.Expr { return a.Apply(op) })
}

func infix(name string, f func(a, b dag.Expr) dag.Expr) operator {
	return operator{name: name, operands: 2, apply: func(e []dag.Expr) dag.Expr { return f(e[0], e[1]) }}
}

func folded(name string, f func(a, b dag.Expr) dag.Expr) operator {
	return operator{name: name, operands: listed, apply: func(e []dag.Expr) dag.Expr {
		result := e[0]
		for _, next := range e[1:] {
			result = f(result, next)
		}
		return result
	}}
}

func sum(e []dag.Expr) dag.Expr    { return dag.SumOf(len(e), func(k int) dag.Expr { return e[k] }) }
func choose(e []dag.Expr) dag.Expr { return e[0].Select(e[1], e[2]) }

func positivePart(a dag.Expr) dag.Expr { return a.Combine(dag.Max, dag.Const(0)) }
func equal(a, b dag.Expr) dag.Expr     { return a.Combine(dag.Equal, b) }
func not(a dag.Expr) dag.Expr          { return equal(a, dag.Const(0)) }

// signedPower is sign(a)·|a|^b.
func signedPower(a, b dag.Expr) dag.Expr {
	switch exponent, ok := b.Constant(); {
	case ok && exponent == 1:
		return a
	case ok:
		return a.ApplyWith(dag.SignedPower, exponent)
	}
	size := a.Apply(dag.Abs).Raise(b)
	return a.Combine(dag.Less, dag.Const(0)).Select(size.Scale(-1), size)
}

// These two ignore b where a decides, since b may be undefined there.
func and(a, b dag.Expr) dag.Expr { return a.Select(not(not(b)), dag.Const(0)) }
func or(a, b dag.Expr) dag.Expr  { return a.Select(dag.Const(1), not(not(b))) }

// piecewise takes slopes with a breakpoint between each two, and last the variable. The term is 0 at 0.
func piecewise(e []dag.Expr) dag.Expr {
	x := e[len(e)-1]
	terms := []dag.Expr{x.Mul(e[0])}
	for k := 1; k+2 < len(e); k += 2 {
		hinge := positivePart(x.Sub(e[k])).Sub(positivePart(e[k].Scale(-1)))
		terms = append(terms, hinge.Mul(e[k+1].Sub(e[k-1])))
	}
	return sum(terms)
}
