package precond

import (
	"context"
	"fmt"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/sparse"
)

// jacobi divides by the diagonal. An empty row gets zero.
type jacobi struct {
	pool    *sparse.Pool
	inverse []float64
}

func (p *jacobi) Update(_ context.Context, s *sparse.CSR) error {
	n, _ := s.Dims()
	p.inverse = vec.Resize(p.inverse, n)
	for i := range n {
		if s.At(i, i) < 0 {
			return fmt.Errorf("precond: row %d: the diagonal %v is negative", i, s.At(i, i))
		}
		p.inverse[i] = reciprocal(s.At(i, i))
	}
	return nil
}

type jacobiUpdate struct {
	inverse []float64
	s       normalMatrix
}

func (p *jacobi) updateFrom(s normalMatrix, rows int) {
	p.inverse = vec.Resize(p.inverse, rows)
	parallel.For(p.pool, rows, jacobiUpdate{p.inverse, s}, func(u jacobiUpdate, lo, hi int) {
		for i := lo; i < hi; i++ {
			u.inverse[i] = reciprocal(u.s.diagonal(i))
		}
	})
}

func (p *jacobi) SolveVecTo(dst, r []float64) { vec.Mul(p.pool, dst, p.inverse, r) }

func reciprocal(v float64) float64 {
	if v == 0 {
		return 0
	}
	return 1 / v
}
