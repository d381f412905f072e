package laplacian

import (
	"context"

	"github.com/dikin-go/dikin/internal/vec"
)

// constantCorrection adds the coarse correction 1 (1ᵀS 1)⁻¹ 1ᵀ to a preconditioner. Small gains and losses
// leave the constant vector nearly singular, and PCG would stop without having seen it.
type constantCorrection struct {
	Preconditioner
	graph   *Matrix
	ones    []float64 // at the nodes that have edges
	inverse float64   // of 1ᵀS 1
}

func newConstantCorrection(inner Preconditioner, graph *Matrix) *constantCorrection {
	ones := make([]float64, graph.Nodes())
	for i, degree := range graph.degree {
		ones[i] = float64(min(degree, 1))
	}
	return &constantCorrection{Preconditioner: inner, graph: graph, ones: ones}
}

func (l *constantCorrection) Update(ctx context.Context) error {
	l.inverse = Reciprocal(max(0, vec.Dot(l.graph.pool, l.ones, l.graph.excess)))
	return l.Preconditioner.Update(ctx)
}

// SolveVecTo applies the preconditioner.
func (l *constantCorrection) SolveVecTo(dst, r []float64) {
	l.Preconditioner.SolveVecTo(dst, r)
	vec.AddScaled(l.graph.pool, dst, dst, l.inverse*vec.Dot(l.graph.pool, l.ones, r), l.ones)
}
