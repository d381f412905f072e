// Package expr adds a nonlinear objective, written as an expression, to a [model.Program].
//
// Make a [Program] with [New], take its variables with [Program.Var], combine them into its Objective, and call
// [Program.Solve]. Derivatives are exact, by automatic differentiation on the solver's threads. Linear and quadratic
// terms are handed to the solver as data. Where the rules of composition and the variables' bounds prove the objective
// convex, an optimum is global; otherwise the result says that it is Local.
//
// [Abs], [Max] and [Min] are solved exactly where they enter convexly, in the objective or, by [Program.AddToRow], in a row.
//
// An [Expr] is a small value that never changes. Use one as often as you like: it is evaluated once. Neither the
// number of terms nor the depth is limited by a stack.
package expr
