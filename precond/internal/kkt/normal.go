package kkt

import (
	"context"
	"math"

	"github.com/dikin-go/dikin/sparse"
)

// Normal is the reduced matrix that keeps no column, A W Aᵀ + δI, formed with both triangles.
type Normal struct{ reduced *reduced }

// NewNormal finds the matrix's pattern.
func NewNormal(ctx context.Context, a *sparse.CSR, memory Memory, pool *sparse.Pool) (*Normal, error) {
	shape := layout{maxEntries: memory.maxEntries(math.MaxInt32), bothTriangles: true}
	matrix, err := newReduced(ctx, blocks{byRow: a, byColumn: a.Transpose()}, shape, pool)
	if err != nil {
		return nil, err
	}
	return &Normal{matrix}, nil
}

// Assemble returns the matrix for W and δ, in the same storage at every call.
func (n *Normal) Assemble(w []float64, shift float64) *sparse.CSR {
	n.reduced.assembleRows(w, nil, shift)
	return n.reduced.matrix
}
