package normal

import (
	"context"
	"fmt"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/precond/internal/kkt"
	"github.com/dikin-go/dikin/precond/internal/laplacian"
	"github.com/dikin-go/dikin/sparse"
)

// general applies S as three products, and forms it only for a preconditioner that asks.
type general struct {
	a      *sparse.Product
	byRow  *sparse.CSR
	pool   *sparse.Pool
	memory kkt.Memory

	w, columns []float64
	shift      float64
	formed     *kkt.Normal
}

func (s *general) Assemble(w []float64, shift float64) {
	s.w, s.shift = w, shift
}

func (s *general) MulVecTo(dst, x []float64) {
	s.columns = vec.Resize(s.columns, len(s.w))
	s.a.MulTransVecTo(s.columns, x)
	vec.Mul(s.pool, s.columns, s.w, s.columns)
	s.a.MulVecTo(dst, s.columns)
	vec.AddScaled(s.pool, dst, dst, s.shift, x)
}

func (s *general) Diagonal(i int) float64 {
	sum := s.shift
	cols, vals := s.byRow.Row(i)
	for k, j := range cols {
		sum += vals[k] * vals[k] * s.w[j]
	}
	return sum
}

func (s *general) CSR(ctx context.Context) (*sparse.CSR, error) {
	if s.formed == nil {
		formed, err := kkt.NewNormal(ctx, s.byRow, s.memory, s.pool)
		if err != nil {
			return nil, fmt.Errorf("precond: forming A G⁻¹ Aᵀ for the preconditioner: %w", err)
		}
		s.formed = formed
	}
	return s.formed.Assemble(s.w, s.shift), nil
}

func (s *general) Size() int {
	rows, _ := s.a.Dims()
	return rows
}

func (s *general) Network() (*laplacian.Network, int) { return nil, 0 }
