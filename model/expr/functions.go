package expr

import (
	"fmt"
	"math"

	"github.com/dikin-go/dikin/model/internal/dag"
)

// Pow returns e to a constant power. It is defined for a negative e only if the exponent is whole.
func Pow(e Expr, exponent float64) Expr { return Expr(dag.Expr(e).Pow(exponent)) }

// Square returns e².
func Square(e Expr) Expr { return Pow(e, 2) }

// Sqrt returns the square root of e.
func Sqrt(e Expr) Expr { return Pow(e, 0.5) }

// Exp returns the exponential of e.
func Exp(e Expr) Expr { return e.apply(dag.Exp) }

// Log returns the natural logarithm of e.
func Log(e Expr) Expr { return e.apply(dag.Log) }

// XLogX returns e ln e, which is 0 where e is 0.
func XLogX(e Expr) Expr { return e.apply(dag.XLogX) }

// Log1p returns ln(1 + e), which keeps its digits where e is tiny.
func Log1p(e Expr) Expr { return e.apply(dag.Log1p) }

// Softplus returns ln(1 + exp e), the logistic loss. It does not overflow.
func Softplus(e Expr) Expr { return e.apply(dag.Softplus) }

// LogSumExp returns the logarithm of the sum of the terms' exponentials. It does not overflow.
func LogSumExp(terms ...Expr) Expr { return reduce("LogSumExp", dag.LogAddExp, terms) }

// RelativeEntropy returns x ln(x/y), which is 0 where x is.
func RelativeEntropy(x, y Expr) Expr { return Expr(dag.Expr(x).RelativeTo(dag.Expr(y))) }

// Lgamma returns the logarithm of the gamma function. It is defined for a positive e.
func Lgamma(e Expr) Expr { return e.apply(dag.Lgamma) }

// Erf returns the error function of e.
func Erf(e Expr) Expr { return e.apply(dag.Erf) }

// Huber returns e²/2 where |e| is at most delta, and delta·(|e| - delta/2) beyond. delta must be positive.
func Huber(e Expr, delta float64) Expr {
	if !(delta > 0) || math.IsInf(delta, 1) {
		return Expr(dag.Mistake(fmt.Errorf("the delta of Huber is %v, want a positive number", delta)))
	}
	return Expr(dag.Expr(e).ApplyWith(dag.Huber, delta))
}

// Abs returns |e|. Like [Max] and [Min] it has a kink. That is solved exactly where it enters convexly, and otherwise a solve
// may stall on it.
func Abs(e Expr) Expr { return e.apply(dag.Abs) }

// Max returns the greatest of one term or more.
func Max(terms ...Expr) Expr { return reduce("Max", dag.Max, terms) }

// Min returns the least of one term or more.
func Min(terms ...Expr) Expr { return reduce("Min", dag.Min, terms) }

// Norm1 returns the sum of the terms' absolute values.
func Norm1(terms ...Expr) Expr {
	sizes := make([]Expr, len(terms))
	for k, e := range terms {
		sizes[k] = Abs(e)
	}
	return Sum(sizes...)
}

// NormInf returns the greatest of the terms' absolute values, or 0 if there are none.
func NormInf(terms ...Expr) Expr {
	sizes := make([]Expr, max(len(terms), 1))
	for k, e := range terms {
		sizes[k] = Abs(e)
	}
	return Max(sizes...)
}

func reduce(name string, op dag.Op, terms []Expr) Expr {
	if len(terms) == 0 {
		return Expr(dag.Mistake(fmt.Errorf("%s has no terms", name)))
	}
	operands := make([]dag.Expr, len(terms))
	for k, e := range terms {
		operands[k] = dag.Expr(e)
	}
	return Expr(dag.Reduce(op, operands))
}

// Sin returns the sine of e, in radians.
func Sin(e Expr) Expr { return e.apply(dag.Sin) }

// Cos returns the cosine of e, in radians.
func Cos(e Expr) Expr { return e.apply(dag.Cos) }

// Tan returns the tangent of e, in radians.
func Tan(e Expr) Expr { return e.apply(dag.Tan) }

// Asin returns the arcsine of e.
func Asin(e Expr) Expr { return e.apply(dag.Asin) }

// Acos returns the arccosine of e.
func Acos(e Expr) Expr { return e.apply(dag.Acos) }

// Atan returns the arctangent of e.
func Atan(e Expr) Expr { return e.apply(dag.Atan) }

// Sinh returns the hyperbolic sine of e.
func Sinh(e Expr) Expr { return e.apply(dag.Sinh) }

// Cosh returns the hyperbolic cosine of e.
func Cosh(e Expr) Expr { return e.apply(dag.Cosh) }

// Tanh returns the hyperbolic tangent of e.
func Tanh(e Expr) Expr { return e.apply(dag.Tanh) }

// Asinh returns the inverse hyperbolic sine of e.
func Asinh(e Expr) Expr { return e.apply(dag.Asinh) }

// Acosh returns the inverse hyperbolic cosine of e.
func Acosh(e Expr) Expr { return e.apply(dag.Acosh) }

// Atanh returns the inverse hyperbolic tangent of e.
func Atanh(e Expr) Expr { return e.apply(dag.Atanh) }

func (e Expr) apply(op dag.Op) Expr { return Expr(dag.Expr(e).Apply(op)) }
