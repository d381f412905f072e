package expr

import (
	"fmt"

	"github.com/dikin-go/dikin/model/internal/dag"
)

// Expr is a function of one program's variables, or a constant. The zero value is the constant 0.
//
// Expressions are stored in their program, so build those of one program on one goroutine at a time.
type Expr dag.Expr

// Const returns the constant c.
func Const(c float64) Expr { return Expr(dag.Const(c)) }

// Sum returns the sum of the terms.
func Sum(terms ...Expr) Expr {
	return Expr(dag.SumOf(len(terms), func(k int) dag.Expr { return dag.Expr(terms[k]) }))
}

// Dot returns the sum of each coefficient times its term. Of variables, that is a linear form. Lengths that differ
// are a mistake, which [Program.Problem] reports.
func Dot(coefficients []float64, terms []Expr) Expr {
	if len(coefficients) != len(terms) {
		return Expr(dag.Mistake(fmt.Errorf("the arguments of Dot have the lengths %d and %d",
			len(coefficients), len(terms))))
	}
	return Expr(dag.SumOf(len(terms), func(k int) dag.Expr { return dag.Expr(terms[k]).Scale(coefficients[k]) }))
}

// Add returns e + f.
func (e Expr) Add(f Expr) Expr { return Expr(dag.Expr(e).Add(dag.Expr(f))) }

// Sub returns e - f.
func (e Expr) Sub(f Expr) Expr { return Expr(dag.Expr(e).Sub(dag.Expr(f))) }

// Mul returns e·f.
func (e Expr) Mul(f Expr) Expr { return Expr(dag.Expr(e).Mul(dag.Expr(f))) }

// Div returns e / f.
func (e Expr) Div(f Expr) Expr { return Expr(dag.Expr(e).Div(dag.Expr(f))) }

// Scale returns c·e.
func (e Expr) Scale(c float64) Expr { return Expr(dag.Expr(e).Scale(c)) }

// Shift returns e + c.
func (e Expr) Shift(c float64) Expr { return Expr(dag.Expr(e).Shift(c)) }

// IsConstant reports whether e is known to depend on no variable.
func (e Expr) IsConstant() bool {
	_, ok := dag.Expr(e).Constant()
	return ok
}

// Value returns e at x, which has an entry for each variable. It is NaN where e is not defined, or if x is too short.
// It takes time in proportion to all the expressions that the program had when e was made.
func (e Expr) Value(x []float64) float64 { return dag.Expr(e).Value(x) }

// String returns e as a formula, such as "3*abs(x - 1) + y^2". A very long one is cut short with "…".
func (e Expr) String() string {
	const longest = 1 << 12
	return dag.Expr(e).Format(longest)
}
