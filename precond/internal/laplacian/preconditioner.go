package laplacian

import "context"

// Preconditioner approximates the pseudo-inverse of one matrix, whose pattern is fixed.
type Preconditioner interface {
	// Update follows the matrix's present values.
	Update(ctx context.Context) error
	SolveVecTo(dst, r []float64)
}

// Reciprocal is the pseudo-inverse of a pivot: 1/v, or 0 for v = 0.
func Reciprocal(v float64) float64 {
	if v == 0 {
		return 0
	}
	return 1 / v
}
