package expr

import "github.com/dikin-go/dikin/model/internal/dag"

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

// Abs returns |e|. It has no derivative at 0, and a solve may stall if the optimum lies there.
func Abs(e Expr) Expr { return e.apply(dag.Abs) }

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
