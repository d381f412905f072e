package normal

import (
	"context"
	"fmt"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/precond/internal/laplacian"
	"github.com/dikin-go/dikin/sparse"
)

// Jacobi divides by the diagonal. An empty row gets zero.
type Jacobi struct {
	Pool    *sparse.Pool
	inverse []float64
}

// Update reads the diagonal of s.
func (p *Jacobi) Update(_ context.Context, s *sparse.CSR) error {
	n, _ := s.Dims()
	p.inverse = vec.Resize(p.inverse, n)
	for i := range n {
		if s.At(i, i) < 0 {
			return fmt.Errorf("precond: row %d: the diagonal %v is negative", i, s.At(i, i))
		}
		p.inverse[i] = laplacian.Reciprocal(s.At(i, i))
	}
	return nil
}

// SolveVecTo divides r by the diagonal.
func (p *Jacobi) SolveVecTo(dst, r []float64) { vec.Mul(p.Pool, dst, p.inverse, r) }

// unformedJacobi takes the diagonal from a matrix that need not be formed.
type unformedJacobi struct {
	Jacobi
	matrix Matrix
}

func (p *unformedJacobi) Update(context.Context) error {
	p.inverse = vec.Resize(p.inverse, p.matrix.Size())
	parallel.For(p.Pool, len(p.inverse), p, func(p *unformedJacobi, lo, hi int) {
		for i := lo; i < hi; i++ {
			p.inverse[i] = laplacian.Reciprocal(p.matrix.Diagonal(i))
		}
	})
	return nil
}
