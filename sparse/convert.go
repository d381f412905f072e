package sparse

import (
	"errors"
	"fmt"
	"slices"

	bowman "github.com/james-bowman/sparse"
	"github.com/james-bowman/sparse/blas"
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/internal/null"
)

var errNil = errors.New("sparse: the matrix is nil")

// FromMatrix returns a checked copy of m, with repeated entries summed.
//
// It takes time linear in the stored entries for this package's types, for the CSR, CSC, COO, DOK and DIA types of
// james-bowman/sparse, for gonum's diagonal and banded types, and for transposed views of all these.
// Any other matrix is read entry by entry.
func FromMatrix(m mat.Matrix) (*CSR, error) {
	if null.Is(m) {
		return nil, errNil
	}
	rows, cols := m.Dims()
	b := NewBuilder(rows, cols)
	switch m := m.(type) {
	case *CSR:
		ptr, ind, val := m.Raw()
		return NewCSR(rows, cols, memory.Clone(ptr), memory.Clone(ind), memory.Clone(val))
	case *bowman.CSR:
		b.addCompressed(m.RawMatrix(), "row", b.Add)
	case *bowman.CSC:
		b.addCompressed(m.RawMatrix(), "column", func(j, i int, v float64) { b.Add(i, j, v) })
	case mat.Untransposer:
		a, err := FromMatrix(m.Untranspose())
		if err != nil {
			return nil, fmt.Errorf("%w (before transposing)", err)
		}
		return a.Transpose(), nil
	case mat.NonZeroDoer:
		m.DoNonZero(b.Add)
	case mat.Banded:
		below, above := m.Bandwidth()
		b.addBand(m, below, above)
	default:
		if b.err == nil {
			return fromEntries(m)
		}
	}
	return b.CSR()
}

// fromEntries reads the rows in order, so there is nothing to sort.
func fromEntries(m mat.Matrix) (*CSR, error) {
	rows, cols := m.Dims()
	ptr, row := make([]int32, 1, rows+1), make([]float64, cols)
	var ind []int32
	var val []float64
	for i := range rows {
		readRow(row, m, i)
		if needed := len(ind) + cols; needed > MaxSize {
			return nil, fmt.Errorf("sparse: more than %d entries", MaxSize)
		} else if needed > cap(ind) { // the rows to come are likely to be like those so far
			room := min(max(len(ind)/max(i, 1)*rows+cols, needed), 8*needed) - len(ind)
			ind, val = slices.Grow(ind, room), slices.Grow(val, room)
		}
		for j, v := range row {
			if v != 0 {
				ind, val = append(ind, int32(j)), append(val, v)
			}
		}
		ptr = append(ptr, int32(len(ind)))
	}
	return NewCSR(rows, cols, ptr, ind, val)
}

func readRow(dst []float64, m mat.Matrix, i int) {
	symmetric, ok := m.(*mat.SymDense)
	if !ok {
		mat.Row(dst, i, m)
		return
	}
	upper := symmetric.RawSymmetric()
	for j := range i {
		dst[j] = upper.Data[j*upper.Stride+i]
	}
	copy(dst[i:], upper.Data[i*upper.Stride+i:])
}

// addCompressed adds the entries of a matrix whose pointers nobody has checked.
func (b *Builder) addCompressed(m *blas.SparseMatrix, major string, add func(major, minor int, v float64)) {
	for i := 0; i < m.I && b.err == nil; i++ {
		if i+1 >= len(m.Indptr) || m.Indptr[i] < 0 || m.Indptr[i] > m.Indptr[i+1] ||
			m.Indptr[i+1] > min(len(m.Ind), len(m.Data)) {
			b.err = fmt.Errorf("sparse: %s %d: its pointers do not lie in order within the %d entries",
				major, i, len(m.Data))
			return
		}
		for k := m.Indptr[i]; k < m.Indptr[i+1]; k++ {
			add(i, m.Ind[k], m.Data[k])
		}
	}
}

func (b *Builder) addBand(m mat.Matrix, below, above int) {
	for i := 0; i < b.rows && b.err == nil; i++ {
		for j := max(0, i-below); j < b.cols && j-i <= above; j++ {
			if v := m.At(i, j); v != 0 {
				b.Add(i, j, v)
			}
		}
	}
}

// ToBowman returns a copy as a james-bowman/sparse CSR, whose ToCSC, ToCOO and ToDOK give that module's other types.
func (a *CSR) ToBowman() *bowman.CSR {
	ptr, ind, val := a.Raw()
	return bowman.NewCSR(a.rows, a.cols, widen(ptr), widen(ind), slices.Clone(val))
}

func widen(narrow []int32) []int {
	wide := make([]int, len(narrow))
	for k, v := range narrow {
		wide[k] = int(v)
	}
	return wide
}
