package precond

import (
	"context"
	"fmt"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/sparse"
)

// normalMatrix is S = A W Aᵀ + δI.
type normalMatrix interface {
	// assemble sets W and δ. It keeps w.
	assemble(w []float64, shift float64)
	MulVecTo(dst, x []float64)
	diagonal(i int) float64
	// csr returns S with both triangles. The pattern is the same at every call.
	csr(ctx context.Context) (*sparse.CSR, error)
}

// generalNormal applies S as three products, and forms it only for a preconditioner that asks.
type generalNormal struct {
	a          *sparse.Product
	byRow      *sparse.CSR
	pool       *sparse.Pool
	maxEntries func() int

	w, columns []float64
	shift      float64
	formed     *reducedKKT
}

func (s *generalNormal) assemble(w []float64, shift float64) {
	s.w, s.shift = w, shift
}

func (s *generalNormal) MulVecTo(dst, x []float64) {
	s.columns = vec.Resize(s.columns, len(s.w))
	s.a.MulTransVecTo(s.columns, x)
	vec.Mul(s.pool, s.columns, s.w, s.columns)
	s.a.MulVecTo(dst, s.columns)
	vec.AddScaled(s.pool, dst, dst, s.shift, x)
}

func (s *generalNormal) diagonal(i int) float64 {
	sum := s.shift
	cols, vals := s.byRow.Row(i)
	for k, j := range cols {
		sum += vals[k] * vals[k] * s.w[j]
	}
	return sum
}

func (s *generalNormal) csr(ctx context.Context) (*sparse.CSR, error) {
	if s.formed == nil {
		shape := kktShape{keep: func(int) bool { return false }, bothTriangles: true, maxEntries: s.maxEntries()}
		formed, err := newReducedKKT(ctx, s.byRow, s.byRow.Transpose(), shape, s.pool)
		if err != nil {
			return nil, fmt.Errorf("precond: forming A G⁻¹ Aᵀ for the preconditioner: %w", err)
		}
		s.formed = formed
	}
	s.formed.assembleRows(s.w, s.shift)
	return s.formed.matrix, nil
}
