package ldl

import (
	"context"
	"fmt"
	"slices"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/sparse"
)

const (
	maxRefinements = 20
	// Refinement ends when a step leaves more than this share of the residual.
	slowRefinement = 0.5
)

// RefineVecTo solves A x = b by iterative refinement, which removes the error that regularisation and rounding leave
// in the factor. a has the analysed pattern, and is usually the matrix that was factored. dst may be b.
//
// It stops when the residual ‖b - A x‖∞ is at most tolerance·‖b‖∞, or no longer halves in a step. It sets dst to the
// best x found and returns that x's residual, which may be above the tolerance: that is no error.
// Only its first call allocates.
func (f *Factor) RefineVecTo(
	ctx context.Context, dst []float64, a *sparse.CSR, b []float64, tolerance float64,
) (residual float64, err error) {
	n := len(f.x)
	if err := f.checkPattern(a); err != nil {
		return 0, err
	}
	if len(dst) != n || len(b) != n {
		return 0, fmt.Errorf("ldl: vectors of lengths %d and %d for %d rows", len(dst), len(b), n)
	}
	if !f.valid {
		return 0, errNotFactored
	}
	if !(tolerance >= 0) {
		return 0, fmt.Errorf("ldl: the tolerance %v is negative or not a number", tolerance)
	}
	if i := slices.IndexFunc(b, func(v float64) bool { return !vec.Finite(v) }); i >= 0 {
		return 0, fmt.Errorf("ldl: row %d: the right-hand side %v is not finite", i, b[i])
	}
	if f.rhs == nil {
		f.rhs, f.residual, f.better = make([]float64, n), make([]float64, n), make([]float64, n)
	}
	copy(f.rhs, b)
	goal := tolerance * vec.MaxAbs(nil, b)
	f.SolveVecTo(dst, b)
	residual = f.setResidual(a, dst)
	for step := 0; step < maxRefinements && residual > goal && ctx.Err() == nil; step++ {
		f.SolveVecTo(f.better, f.residual)
		for i, v := range dst {
			f.better[i] += v
		}
		previous, next := residual, f.setResidual(a, f.better)
		if next < residual {
			residual = next
			copy(dst, f.better)
		}
		if residual >= slowRefinement*previous {
			break
		}
	}
	return residual, ctx.Err()
}

// setResidual sets f.residual = f.rhs - A x, and returns its norm.
func (f *Factor) setResidual(a *sparse.CSR, x []float64) float64 {
	r := f.residual
	copy(r, f.rhs)
	for i, xi := range x {
		cols, vals := a.Row(i)
		sum := r[i]
		for k, j := range cols {
			if int(j) >= i {
				sum -= vals[k] * x[j]
				r[j] -= vals[k] * xi
			}
		}
		r[i] = sum
	}
	return vec.MaxAbs(nil, r)
}
