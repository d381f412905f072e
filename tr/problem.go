package tr

import (
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"

	"github.com/dikin-go/dikin/sparse"
)

// Infinity is the size from which an upper bound, or a negative lower one, counts as absent.
// Files and programs often write 1e20 or 1e30 for none.
const Infinity = 1e20

// Problem is
//
//	minimise    Constant + Linearᵀx + ½ xᵀ Quadratic x + Func(x)
//	subject to  RowLower ≤ A x ≤ RowUpper,  Lower ≤ x ≤ Upper.
//
// Every field may be left out, so long as one of them gives the number of variables, and A comes with bounds on
// at least one side. A solve changes none of them.
//
// The functions are called from one goroutine at a time and must not change or keep their arguments, other than
// to fill the first. They are never called outside the bounds, and are called on a bound only in a variable that
// the bounds or the constraints fix there. A NaN or infinite value at a trial point shortens the step.
type Problem struct {
	Constant float64
	// An entry of +∞ in Linear fixes its variable at zero, at no cost.
	Linear []float64
	// Quadratic is symmetric, with both triangles given. A *mat.DiagDense is the cheapest form of a diagonal.
	Quadratic mat.Matrix

	// Func is the rest of the objective, and Grad sets grad to its gradient. Without Grad, each gradient takes about four
	// values for every variable, and the estimated error of those differences counts against the tolerance.
	Func func(x []float64) float64
	Grad func(grad, x []float64)
	// FuncGrad does the work of both at once, and may take their place.
	FuncGrad func(grad, x []float64) float64

	// The Hessian of Func is optional, in one of three forms.
	// HessDiag sets diag to its diagonal. Alone, it declares that the other entries are zero.
	// Hess adds its entries, in both triangles and all finite, to a builder of zeros. Its pattern is kept between calls.
	// HessProd sets dst to its product with v. A HessDiag beside it serves to precondition, and may be approximate.
	HessDiag func(diag, x []float64)
	Hess     func(hess *sparse.Builder, x []float64)
	HessProd func(dst, x, v []float64)

	// Fork is optional. It returns the same problem, with functions that may be called at the same time as these and those
	// of any other fork. [Settings.Starts] then runs its starts side by side.
	Fork func() *Problem

	// Convex declares that Func is convex within the bounds. It allows bolder steps and makes an optimum global.
	// Quadratic needs no declaration: it is tested.
	Convex bool

	// A is any gonum or james-bowman/sparse matrix. A network is recognised in any of them, and at no cost in a
	// *sparse.Incidence.
	A mat.Matrix
	// A nil slice of bounds means none on that side, as does an entry of size [Infinity] or more.
	// Bounds that cross by a rounding error are equal.
	RowLower, RowUpper []float64
	Lower, Upper       []float64

	// Start is a first guess. It may lie on or outside the bounds and need not satisfy the rows. If it is strictly
	// feasible, the solve begins there and its result is no worse, but for the tolerance.
	Start []float64

	status func() (optimize.Status, error) // that of a problem from FromOptimize
}
