package precond

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/precond/internal/laplacian"
	"github.com/dikin-go/dikin/precond/internal/normal"
	"github.com/dikin-go/dikin/sparse"
)

// Preconditioner approximates the inverse of a symmetric positive semidefinite matrix S.
// Implement it to give a [Projection] a preconditioner of your own; S is then A G⁻¹ Aᵀ.
type Preconditioner interface {
	// Update rebuilds the preconditioner for s, which has both triangles and is valid until the next Update.
	Update(ctx context.Context, s *sparse.CSR) error

	// SolveVecTo sets dst to about S⁻¹ r. It must be linear, symmetric and positive semidefinite in r.
	// dst and r do not share storage.
	SolveVecTo(dst, r []float64)
}

// New returns a preconditioner, which is ready once Update has succeeded. Until then its size is 0 by 0 and its
// SolveVecTo panics, as it does if a length is wrong. The pool may be nil.
//
// [Jacobi] and [IncompleteCholesky] take any symmetric positive semidefinite matrix. [Forest], [SpanningTree] and
// [ApproxCholesky] take diagonally dominant ones with no positive entry off the diagonal, singular Laplacians
// included, and reuse their analysis while the pattern stays the same. [Auto] and [Direct] are for projections only.
func New(kind Kind, pool *sparse.Pool) (Preconditioner, error) {
	switch kind {
	case Jacobi:
		return &checked{inner: &normal.Jacobi{Pool: pool}}, nil
	case Forest, SpanningTree, ApproxCholesky:
		return &checked{inner: &graphPreconditioner{kind: kind, graph: laplacian.NewMatrix(pool)}}, nil
	case IncompleteCholesky:
		return &checked{inner: new(normal.IncompleteCholesky)}, nil
	}
	return nil, fmt.Errorf("precond: %v is not a preconditioner; want one of %s",
		kind, strings.Join(kindNames()[Jacobi:], ", "))
}

// checked guards a preconditioner that trusts its arguments.
type checked struct {
	inner Preconditioner
	rows  int
	ready bool
}

func (p *checked) Update(ctx context.Context, s *sparse.CSR) error {
	p.rows, p.ready = 0, false
	if s == nil {
		return errors.New("precond: the matrix is nil")
	}
	rows, cols := s.Dims()
	if rows != cols {
		return fmt.Errorf("precond: the matrix is %d by %d, not square", rows, cols)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	if err := p.inner.Update(ctx, s); err != nil {
		return err
	}
	p.rows, p.ready = rows, true
	return nil
}

// Dims lets krylov.PCG return an error where SolveVecTo would panic.
func (p *checked) Dims() (rows, cols int) { return p.rows, p.rows }

func (p *checked) SolveVecTo(dst, r []float64) {
	if !p.ready {
		panic("precond: a solve needs a successful Update first")
	}
	if len(dst) != p.rows || len(r) != p.rows {
		panic(mat.ErrShape)
	}
	p.inner.SolveVecTo(dst, r)
}

// graphPreconditioner offers a Laplacian's preconditioner for matrices that come as a CSR.
type graphPreconditioner struct {
	kind    Kind
	graph   *laplacian.Matrix
	pattern pattern
	laplacian.Preconditioner
}

func (p *graphPreconditioner) Update(ctx context.Context, s *sparse.CSR) error {
	if err := p.graph.Read(s); err != nil {
		return err
	}
	if p.pattern.changed(p.graph.Pattern()) || p.Preconditioner == nil {
		switch p.kind {
		case Forest:
			p.Preconditioner = laplacian.NewForest(p.graph)
		case SpanningTree:
			p.Preconditioner = laplacian.NewSpanningTree(p.graph)
		default:
			p.Preconditioner = laplacian.NewApproxCholesky(p.graph)
		}
	}
	return p.Preconditioner.Update(ctx)
}

// pattern remembers where a sparse matrix has its entries.
type pattern struct{ ptr, ind []int32 }

// changed reports whether the pattern differs from the last one given.
func (p *pattern) changed(ptr, ind []int32) bool {
	if slices.Equal(p.ptr, ptr) && slices.Equal(p.ind, ind) {
		return false
	}
	p.ptr, p.ind = append(p.ptr[:0], ptr...), append(p.ind[:0], ind...)
	return true
}
