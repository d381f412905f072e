package objective

import (
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/sparse"
)

// Functions are the user's, in the original variables, with counts of their calls.
type Functions struct {
	Func     func(x []float64) float64
	Grad     func(grad, x []float64)
	FuncGrad func(grad, x []float64) float64
	HessDiag func(diag, x []float64)
	Hess     func(hess *sparse.Builder, x []float64)
	HessProd func(dst, x, v []float64)
	// Lower and Upper are the bounds, which differences stay inside.
	Lower, Upper []float64

	FuncCalls, GradCalls, HessCalls int

	spare, errors []float64
}

// IsDifferenced reports whether the gradient comes from differences of the values.
func (u *Functions) IsDifferenced() bool { return u.Func != nil && u.Grad == nil && u.FuncGrad == nil }

// Value returns the function at x.
func (u *Functions) Value(x []float64) float64 {
	u.FuncCalls++
	if u.Func != nil {
		return u.Func(x)
	}
	u.GradCalls++
	u.spare = vec.Zeroed(u.spare, len(x))
	return u.FuncGrad(u.spare, x)
}

// Gradient sets grad, which is zero on entry.
func (u *Functions) Gradient(grad, x []float64) {
	switch {
	case u.Grad != nil:
		u.GradCalls++
		u.Grad(grad, x)
	case u.FuncGrad != nil:
		u.Both(grad, x)
	default:
		u.difference(grad, x, u.Value(x))
	}
}

// Both returns the function and sets grad, which is zero on entry and may stay so if the value is not finite.
func (u *Functions) Both(grad, x []float64) float64 {
	if u.FuncGrad != nil {
		u.FuncCalls, u.GradCalls = u.FuncCalls+1, u.GradCalls+1
		return u.FuncGrad(grad, x)
	}
	value := u.Value(x)
	switch {
	case !vec.Finite(value):
	case u.Grad != nil:
		u.Gradient(grad, x)
	default:
		u.difference(grad, x, value)
	}
	return value
}

// Evaluate returns the function and its gradient at x. For differences it also estimates each entry's error, which is
// valid until the next call.
func (u *Functions) Evaluate(x []float64) (value float64, gradient, errors []float64) {
	gradient = make([]float64, len(x))
	value = u.Both(gradient, x)
	return value, gradient, u.errors
}
