package krylov

import (
	"context"
	"fmt"
)

// Operator is a symmetric matrix, known by its products. A *sparse.CSR that holds both triangles is one, and so is its
// *sparse.Product, which uses threads.
//
// If an Operator or a [Preconditioner] has gonum's method Dims, the solvers check its size.
type Operator interface {
	// MulVecTo sets dst to the product with x.
	MulVecTo(dst, x []float64)
}

// Preconditioner is a symmetric positive semidefinite approximation to a matrix's inverse.
type Preconditioner interface {
	// SolveVecTo sets dst to the approximate solution for the right-hand side r. They do not share storage.
	SolveVecTo(dst, r []float64)
}

// Projector is a constraint preconditioner: it projects on the null space of a matrix A, in the metric of a positive
// definite matrix G.
type Projector interface {
	// Project solves G d + Aᵀλ = r, A d = b. A nil b is zero. On entry lambda is a first guess.
	Project(ctx context.Context, d, lambda, r, b []float64) error
	// MulTransVecTo sets dst = Aᵀλ.
	MulTransVecTo(dst, lambda []float64)
}

// Stop is the reason that an iteration ended.
type Stop int

// The reasons to stop.
const (
	Converged         Stop = iota // the tolerance was met
	Boundary                      // the step reached the ellipsoid
	NegativeCurvature             // a direction p had pᵀMp ≤ 0
	Limit                         // the limit on steps was reached
	Breakdown                     // PCG only: a residual r beyond the tolerance had rᵀP⁻¹r ≤ 0
)

// String returns the reason in words.
func (s Stop) String() string {
	if s < Converged || s > Breakdown {
		return fmt.Sprintf("Stop(%d)", int(s))
	}
	return [...]string{"converged", "boundary", "negative curvature", "limit", "breakdown"}[s]
}

// Report describes a finished iteration. To stop short of the tolerance is no error, so look at Stop.
type Report struct {
	Stop  Stop
	Steps int
	// Residual is the last residual's size in the preconditioner's norm, √(rᵀP⁻¹r).
	Residual float64
	// TrueResidual is ‖b - a·x‖∞/‖b‖∞ for the x that PCG returns, or ‖a·x‖∞ if b is zero. It comes from a product of its own,
	// so it shows what Residual can miss: rounding, and a b that no x can meet. Steihaug leaves it zero.
	TrueResidual float64
}

const defaultTolerance = 1e-8

// stepLimit allows for rounding, which delays CG well past the n steps of exact arithmetic.
func stepLimit(asked, n int) int {
	if asked > 0 {
		return asked
	}
	return 2*n + 20
}

func checkTolerances(relative, absolute float64) error {
	if !(relative >= 0 && absolute >= 0) {
		return fmt.Errorf("krylov: Tolerance is %v and Absolute %v; both must be zero or more", relative, absolute)
	}
	return nil
}

// checkSize checks that a matrix is n by n, if it knows its size.
func checkSize(name string, matrix any, n int) error {
	if m, ok := matrix.(interface{ Dims() (int, int) }); ok {
		if rows, cols := m.Dims(); rows != n || cols != n {
			return fmt.Errorf("krylov: the %s is %d by %d, for vectors of %d entries", name, rows, cols, n)
		}
	}
	return nil
}
