package sparse

import (
	"fmt"
	"slices"
)

// Builder collects a matrix's entries in any order. Entries at the same place are summed.
type Builder struct {
	rows, cols int
	row, col   []int32
	val        []float64
	err        error
}

// NewBuilder returns a builder for a matrix of the given size.
func NewBuilder(rows, cols int) *Builder {
	return &Builder{rows: rows, cols: cols, err: checkDims(rows, cols)}
}

// Add adds v to the entry in row i and column j. A zero is stored too. A bad entry is reported by [Builder.CSR].
func (b *Builder) Add(i, j int, v float64) {
	if b.err != nil {
		return
	}
	b.err = checkEntry(b.rows, b.cols, i, j, v)
	if len(b.val) == MaxSize {
		b.err = fmt.Errorf("sparse: row %d, column %d: more than %d entries", i, j, MaxSize)
	}
	b.row, b.col, b.val = append(b.row, int32(i)), append(b.col, int32(j)), append(b.val, v)
}

// Reset empties the builder and keeps its storage.
func (b *Builder) Reset() {
	b.row, b.col, b.val, b.err = b.row[:0], b.col[:0], b.val[:0], checkDims(b.rows, b.cols)
}

// CSR returns the matrix, or the first bad entry's error. It takes time linear in the entries and the size.
func (b *Builder) CSR() (*CSR, error) {
	if b.err != nil {
		return nil, b.err
	}
	// Grouping by column and then transposing leaves each row sorted, with repeats side by side.
	byColumn := &CSR{b.cols, b.rows, startsOf(b.col, b.cols), make([]int32, len(b.val)), make([]float64, len(b.val))}
	next := slices.Clone(byColumn.ptr)
	for k, j := range b.col {
		byColumn.ind[next[j]], byColumn.val[next[j]] = b.row[k], b.val[k]
		next[j]++
	}
	a := byColumn.Transpose()
	if err := a.sumRepeats(); err != nil {
		return nil, err
	}
	return a, nil
}

func (a *CSR) sumRepeats() error {
	var read, kept int32
	for i := range a.rows {
		for ; read < a.ptr[i+1]; read++ {
			if kept == a.ptr[i] || a.ind[kept-1] != a.ind[read] {
				a.ind[kept], a.val[kept] = a.ind[read], a.val[read]
				kept++
				continue
			}
			a.val[kept-1] += a.val[read]
			if err := checkEntry(a.rows, a.cols, i, int(a.ind[read]), a.val[kept-1]); err != nil {
				return err
			}
		}
		a.ptr[i+1] = kept
	}
	a.ind, a.val = a.ind[:kept], a.val[:kept]
	return nil
}
