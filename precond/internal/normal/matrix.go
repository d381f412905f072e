package normal

import (
	"context"

	"github.com/dikin-go/dikin/internal/border"
	"github.com/dikin-go/dikin/precond/internal/kkt"
	"github.com/dikin-go/dikin/precond/internal/laplacian"
	"github.com/dikin-go/dikin/sparse"
)

// Matrix is S = A W Aᵀ + δI.
type Matrix interface {
	Size() int
	// Assemble sets W and δ. It keeps w.
	Assemble(w []float64, shift float64)
	MulVecTo(dst, x []float64)
	Diagonal(i int) float64
	// CSR returns S with both triangles. The pattern is the same at every call.
	CSR(ctx context.Context) (*sparse.CSR, error)
	// Network returns the network among the rows of A, or nil, and the number of rows in its border.
	Network() (network *laplacian.Network, borderRows int)
}

// OfNetwork returns the matrix for an incidence matrix.
func OfNetwork(network *laplacian.Network) Matrix { return &incidence{graph: network} }

// OfCSR returns the matrix for a *sparse.CSR, among whose rows it looks for a network. memory limits a formed S.
func OfCSR(a *sparse.Product, memory kkt.Memory, pool *sparse.Pool) (Matrix, error) {
	whole := &general{a: a, byRow: a.Matrix().(*sparse.CSR), memory: memory, pool: pool}
	if rows, ok := border.Find(whole.byRow); ok {
		return newBordered(whole, rows)
	}
	return whole, nil
}

// incidence is S where A is a network and nothing else.
type incidence struct {
	graph  *laplacian.Network
	formed *sparse.CSR
}

func (s *incidence) Size() int                           { return s.graph.Nodes() }
func (s *incidence) Assemble(w []float64, shift float64) { s.graph.Assemble(w, shift) }
func (s *incidence) MulVecTo(dst, x []float64)           { s.graph.MulVecTo(dst, x) }
func (s *incidence) Diagonal(i int) float64              { return s.graph.Diagonal(i) }
func (s *incidence) Network() (*laplacian.Network, int)  { return s.graph, 0 }

func (s *incidence) CSR(context.Context) (_ *sparse.CSR, err error) {
	s.formed, err = s.graph.CSR(s.formed)
	return s.formed, err
}
