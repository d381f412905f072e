package normal

import (
	"context"
	"fmt"
	"slices"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/precond/internal/laplacian"
	"github.com/dikin-go/dikin/sparse"
)

const (
	// A pivot below this share of its diagonal entry is a breakdown.
	breakdownShare = 1e-10
	// After a breakdown the diagonal is raised by this share, and then by more (Manteuffel 1980).
	firstBoost  = 1e-4
	boostGrowth = 4
	// A binary search in a row costs about as much as scanning so many entries.
	searchCost = 32
	// rowsPerCheck is how often long loops over rows look at the context.
	rowsPerCheck = 1024
)

// IncompleteCholesky is UᵀDU ≈ S, where the unit upper triangle U has the pattern of S.
type IncompleteCholesky struct {
	ptr, ind []int32 // of the strict upper triangle
	val      []float64
	pivots   []float64 // D, and in the end its inverse
	row      []float64
}

// Update factorises s.
func (p *IncompleteCholesky) Update(ctx context.Context, s *sparse.CSR) error {
	n, _ := s.Dims()
	// A boost of n makes any semidefinite matrix diagonally dominant, after scaling, and so cannot break down.
	for boost := 0.0; ; boost = max(firstBoost, boostGrowth*boost) {
		p.load(s, boost)
		failed, err := p.factorize(ctx, s)
		if failed < 0 || err != nil {
			return err
		}
		if boost > float64(n) {
			return fmt.Errorf("precond: row %d: the matrix is not positive semidefinite", failed)
		}
	}
}

func (p *IncompleteCholesky) load(s *sparse.CSR, boost float64) {
	n, _ := s.Dims()
	p.ptr, p.ind, p.val = append(p.ptr[:0], 0), p.ind[:0], p.val[:0]
	p.pivots, p.row = vec.Resize(p.pivots, n), vec.Resize(p.row, n)
	clear(p.row)
	for i := range n {
		cols, vals := s.Row(i)
		right, _ := slices.BinarySearch(cols, int32(i+1))
		p.ind, p.val = append(p.ind, cols[right:]...), append(p.val, vals[right:]...)
		p.ptr, p.pivots[i] = append(p.ptr, int32(len(p.ind))), (1+boost)*s.At(i, i)
	}
}

func (p *IncompleteCholesky) upper(i int32) ([]int32, []float64) {
	return p.ind[p.ptr[i]:p.ptr[i+1]], p.val[p.ptr[i]:p.ptr[i+1]]
}

// factorize returns the row at which it broke down, or -1.
func (p *IncompleteCholesky) factorize(ctx context.Context, s *sparse.CSR) (int, error) {
	for i, pivot := range p.pivots {
		if i%rowsPerCheck == 0 && ctx.Err() != nil {
			return i, ctx.Err()
		}
		if diagonal := s.At(i, i); diagonal != 0 && !(pivot > breakdownShare*diagonal && pivot > 0) {
			return i, nil
		}
		p.pivots[i] = laplacian.Reciprocal(max(pivot, 0))
		cols, vals := p.upper(int32(i))
		for k, j := range cols {
			p.row[j] = vals[k]
		}
		for k, j := range cols {
			vals[k] *= p.pivots[i]
			p.pivots[j] -= vals[k] * p.row[j]
			p.subtractRow(j, vals[k], cols[k+1:])
		}
		for _, j := range cols {
			p.row[j] = 0
		}
	}
	return -1, nil
}

// subtractRow takes a multiple of p.row from row j. cols are the columns of p.row beyond j.
func (p *IncompleteCholesky) subtractRow(j int32, multiple float64, cols []int32) {
	targets, values := p.upper(j)
	if len(targets)/searchCost <= len(cols) {
		for t, c := range targets {
			values[t] -= multiple * p.row[c]
		}
		return
	}
	// To scan a hub's row for each of its neighbours would take quadratic time.
	for _, c := range cols {
		if t, found := slices.BinarySearch(targets, c); found {
			values[t] -= multiple * p.row[c]
		}
	}
}

// SolveVecTo sets dst = (UᵀDU)⁻¹ r.
func (p *IncompleteCholesky) SolveVecTo(dst, r []float64) {
	copy(dst, r)
	for i := range dst {
		cols, vals := p.upper(int32(i))
		for k, j := range cols {
			dst[j] -= vals[k] * dst[i]
		}
	}
	for i := len(dst) - 1; i >= 0; i-- {
		cols, vals := p.upper(int32(i))
		sum := dst[i] * p.pivots[i]
		for k, j := range cols {
			sum -= vals[k] * dst[j]
		}
		dst[i] = sum
	}
}
