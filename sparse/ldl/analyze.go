package ldl

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/sparse/order"
)

// Ordering is a way to choose the order of the pivots.
type Ordering int

const (
	// Auto uses minimum degree. If the factor would be costly it also tries nested dissection, and keeps the better.
	Auto Ordering = iota
	// MinimumDegree uses [order.MinimumDegree].
	MinimumDegree
	// NestedDissection uses [order.NestedDissection].
	NestedDissection
)

// String returns the ordering's name in words.
func (o Ordering) String() string {
	if o < Auto || o > NestedDissection {
		return fmt.Sprintf("Ordering(%d)", int(o))
	}
	return [...]string{"auto", "minimum degree", "nested dissection"}[o]
}

// Nested dissection takes about as long as dissectionFlops flops of factorisation for each vertex and edge end on
// each of its log₂ n levels. Auto expects it to save the share dissectionGain of expectedFactorizations.
const (
	dissectionFlops        = 1500
	dissectionGain         = 0.4
	expectedFactorizations = 20
)

// Options are the settings of [Analyze]. Nil and the zero value mean the defaults.
type Options struct {
	Ordering Ordering
	// Permutation, if not nil, is used in place of an Ordering. Its entry k is the index to eliminate k-th.
	Permutation []int32
	// Pool runs nested dissection. [Symbolic.Bytes] counts a workspace for each of its threads.
	Pool *sparse.Pool
}

// Symbolic is the analysis of a pattern, from [Analyze]. It never changes, so several factors may share it.
type Symbolic struct {
	ptr, ind   []int32 // the analysed pattern
	perm       []int32
	supernodes []supernode
	domainEnds []int32 // the first column after each domain
	hubs       int     // as from hubColumns
	nnz        int64
	flops      float64
	threads    int
}

// Analyze orders the pattern of a's upper triangle. Its time and memory depend on a's size, not on the factor's.
// The analysis keeps a's indices, but not its values.
func Analyze(ctx context.Context, a *sparse.CSR, opts *Options) (*Symbolic, error) {
	if opts == nil {
		opts = &Options{}
	}
	if a == nil {
		return nil, errors.New("ldl: the matrix is nil")
	}
	if rows, cols := a.Dims(); rows != cols {
		return nil, fmt.Errorf("ldl: the matrix is %d by %d, not square", rows, cols)
	}
	upper, err := upperTriangle(a)
	if err != nil {
		return nil, err
	}
	t, err := chooseTree(ctx, upper, opts)
	if err != nil {
		return nil, err
	}
	t.renumber(postorder(t.parent, t.byCount()))
	s := &Symbolic{nnz: t.nnz, flops: t.flops, threads: opts.Pool.Threads()}
	s.supernodes, s.perm, s.domainEnds = arrange(t.supernodes(), t.perm)
	if s.ptr, s.ind, _ = a.Raw(); s.domainEnds != nil {
		s.hubs = hubColumns(lists{s.ptr, s.ind}, s.perm)
	}
	return s, nil
}

// NNZ returns the number of nonzeros in L, its diagonal included.
func (s *Symbolic) NNZ() int64 { return s.nnz }

// Flops returns the additions and multiplications of one factorisation: the sum of the squared column counts of L.
func (s *Symbolic) Flops() float64 { return s.flops }

// Permutation returns a copy of the pivot order, whose entry k is the index eliminated k-th.
// It may differ from [Options.Permutation] by a rearrangement that leaves the fill the same.
func (s *Symbolic) Permutation() []int32 { return slices.Clone(s.perm) }

// chooseTree returns the elimination tree for the order that the options ask for.
func chooseTree(ctx context.Context, upper *sparse.CSR, opts *Options) (*tree, error) {
	n, _ := upper.Dims()
	var perm []int32
	var err error
	switch {
	case opts.Permutation != nil:
		perm, err = opts.Permutation, checkPermutation(opts.Permutation, n)
	case opts.Ordering == Auto || opts.Ordering == MinimumDegree:
		perm, err = order.MinimumDegree(ctx, upper)
	case opts.Ordering == NestedDissection:
		perm, err = order.NestedDissection(ctx, upper, opts.Pool)
	default:
		err = fmt.Errorf("ldl: unknown ordering %d", int(opts.Ordering))
	}
	if err != nil {
		return nil, err
	}
	t, err := newTree(ctx, upper, perm)
	if err != nil || opts.Permutation != nil || opts.Ordering != Auto || !repaysDissection(upper, t.flops) {
		return t, err
	}
	dissected, err := chooseTree(ctx, upper, &Options{Ordering: NestedDissection, Pool: opts.Pool})
	if err != nil || dissected.flops < t.flops {
		return dissected, err
	}
	return t, nil
}

func repaysDissection(upper *sparse.CSR, flops float64) bool {
	n, _ := upper.Dims()
	cost := dissectionFlops * (float64(n) + 2*float64(upper.NNZ())) * math.Log2(float64(n+1))
	return expectedFactorizations*dissectionGain*flops > cost
}

func checkPermutation(perm []int32, n int) error {
	if len(perm) != n {
		return fmt.Errorf("ldl: the permutation has %d entries for %d rows", len(perm), n)
	}
	seen := make([]bool, n)
	for k, i := range perm {
		if i < 0 || int(i) >= n {
			return fmt.Errorf("ldl: permutation entry %d is %d, outside 0 to %d", k, i, n-1)
		}
		if seen[i] {
			return fmt.Errorf("ldl: permutation entry %d repeats %d", k, i)
		}
		seen[i] = true
	}
	return nil
}

// upperTriangle returns a matrix with the pattern of a's upper triangle: a itself, if it has nothing below.
// It refuses a lower triangle, which would otherwise pass for a diagonal matrix.
func upperTriangle(a *sparse.CSR) (*sparse.CSR, error) {
	ptr, ind, _ := a.Raw()
	n := int32(len(ptr) - 1)
	clean := true
	for i := int32(0); i < n && clean; i++ {
		clean = ptr[i] == ptr[i+1] || ind[ptr[i]] >= i
	}
	if clean {
		return a, nil
	}
	starts, kept := make([]int32, n+1), make([]int32, 0, len(ind)/2+int(n))
	above := false
	for i := range n {
		row := ind[ptr[i]:ptr[i+1]]
		first, _ := slices.BinarySearch(row, i)
		kept = append(kept, row[first:]...)
		starts[i+1] = int32(len(kept))
		above = above || len(row) > 0 && row[len(row)-1] > i
	}
	if !above {
		return nil, errors.New("ldl: the matrix has entries below the diagonal and none above; give its transpose")
	}
	return sparse.NewCSR(int(n), int(n), starts, kept, make([]float64, len(kept)))
}
