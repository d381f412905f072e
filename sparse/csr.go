package sparse

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/internal/vec"
)

// MaxSize is the limit on a matrix's rows, on its columns and on its stored entries.
const MaxSize = math.MaxInt32 - 1

// CSR is a matrix in compressed sparse row form. In each row the columns are ascending and distinct.
// The zero value is a 0 by 0 matrix.
type CSR struct {
	rows, cols int
	ptr, ind   []int32
	val        []float64
}

// NewCSR returns the matrix whose row i has the values val[ptr[i]:ptr[i+1]] in the columns ind[ptr[i]:ptr[i+1]].
// Those columns must be ascending and distinct, and the values finite. The matrix keeps the slices.
func NewCSR(rows, cols int, ptr, ind []int32, val []float64) (*CSR, error) {
	if err := checkDims(rows, cols); err != nil {
		return nil, err
	}
	if len(ptr) != rows+1 {
		return nil, fmt.Errorf("sparse: %d row pointers for %d rows, want %d", len(ptr), rows, rows+1)
	}
	if ptr[0] != 0 || int(ptr[rows]) != len(ind) || len(ind) != len(val) {
		return nil, fmt.Errorf("sparse: row pointers run from %d to %d, for %d indices and %d values",
			ptr[0], ptr[rows], len(ind), len(val))
	}
	for i := range rows {
		if ptr[i] > ptr[i+1] || int(ptr[i+1]) > len(ind) {
			return nil, fmt.Errorf("sparse: row %d runs from entry %d to %d of %d", i, ptr[i], ptr[i+1], len(ind))
		}
		for k := ptr[i]; k < ptr[i+1]; k++ {
			if err := checkEntry(rows, cols, i, int(ind[k]), val[k]); err != nil {
				return nil, err
			}
			if k > ptr[i] && ind[k] <= ind[k-1] {
				return nil, fmt.Errorf("sparse: row %d, column %d: follows column %d; columns must ascend",
					i, ind[k], ind[k-1])
			}
		}
	}
	return &CSR{rows, cols, ptr, ind, val}, nil
}

func checkDims(rows, cols int) error {
	if rows < 0 || cols < 0 || rows > MaxSize || cols > MaxSize {
		return fmt.Errorf("sparse: size %d by %d is outside 0 to %d", rows, cols, MaxSize)
	}
	return nil
}

func checkEntry(rows, cols, i, j int, v float64) error {
	if uint(i) < uint(rows) && uint(j) < uint(cols) && vec.Finite(v) {
		return nil
	}
	if !vec.Finite(v) {
		return fmt.Errorf("sparse: row %d, column %d: value %v is not finite", i, j, v)
	}
	return fmt.Errorf("sparse: row %d, column %d: outside the %d by %d matrix", i, j, rows, cols)
}

// Dims returns the numbers of rows and columns.
func (a *CSR) Dims() (rows, cols int) { return a.rows, a.cols }

// NNZ returns the number of stored entries.
func (a *CSR) NNZ() int { return len(a.val) }

// At returns the entry in row i and column j.
func (a *CSR) At(i, j int) float64 {
	if uint(i) >= uint(a.rows) || uint(j) >= uint(a.cols) {
		panic(mat.ErrIndexOutOfRange)
	}
	cols, vals := a.Row(i)
	if k, found := slices.BinarySearch(cols, int32(j)); found {
		return vals[k]
	}
	return 0
}

// T returns a transposed view. [CSR.Transpose] makes a copy.
func (a *CSR) T() mat.Matrix { return mat.Transpose{Matrix: a} }

// Row returns the columns and values of row i. They are the matrix's own storage.
func (a *CSR) Row(i int) (cols []int32, vals []float64) {
	lo, hi := a.ptr[i], a.ptr[i+1]
	return a.ind[lo:hi:hi], a.val[lo:hi:hi]
}

// Raw returns the matrix's own storage, as [NewCSR] takes it. The values may be changed, the indices may not.
func (a *CSR) Raw() (ptr, ind []int32, val []float64) {
	if a.ptr == nil {
		return []int32{0}, nil, nil
	}
	return a.ptr, a.ind, a.val
}

// DoNonZero calls fn for each stored entry that is not zero, row by row.
func (a *CSR) DoNonZero(fn func(i, j int, v float64)) {
	for i := range a.rows {
		cols, vals := a.Row(i)
		for k, j := range cols {
			if vals[k] != 0 {
				fn(i, int(j), vals[k])
			}
		}
	}
}

// Transpose returns Aᵀ in storage of its own.
func (a *CSR) Transpose() *CSR {
	t := &CSR{a.cols, a.rows, startsOf(a.ind, a.cols), memory.Make[int32](len(a.ind)), memory.Make[float64](len(a.val))}
	next := slices.Clone(t.ptr)
	for i := range a.rows {
		cols, vals := a.Row(i)
		for k, j := range cols {
			t.ind[next[j]], t.val[next[j]] = int32(i), vals[k]
			next[j]++
		}
	}
	return t
}

// startsOf returns where each of the keys 0 to n would start if keys were sorted.
func startsOf(keys []int32, n int) []int32 {
	starts := make([]int32, n+1)
	for _, key := range keys {
		starts[key+1]++
	}
	for key := range n {
		starts[key+1] += starts[key]
	}
	return starts
}

// MulVecTo sets dst = A x, on the calling goroutine.
func (a *CSR) MulVecTo(dst, x []float64) {
	checkLengths(dst, a.rows, x, a.cols)
	csrProduct{a, dst, x}.rows(0, a.rows)
}

// MulTransVecTo sets dst = Aᵀ y, on the calling goroutine.
func (a *CSR) MulTransVecTo(dst, y []float64) {
	checkLengths(dst, a.cols, y, a.rows)
	clear(dst)
	for i, yi := range y {
		cols, vals := a.Row(i)
		for k, j := range cols {
			dst[j] += vals[k] * yi
		}
	}
}

func checkLengths(dst []float64, dstLen int, x []float64, xLen int) {
	if len(dst) != dstLen || len(x) != xLen {
		panic(mat.ErrShape)
	}
}
