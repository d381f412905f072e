package sparse

import (
	"fmt"
	"slices"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/internal/vec"
)

// Builder collects a matrix's entries in any order. Entries at the same place are summed.
type Builder struct {
	rows, cols int
	row, col   []int32
	val        []float64
	err        error
	// refilled takes the entries that it has a place for, and next is the likeliest place.
	refilled *CSR
	next     int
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
	if a := b.refilled; a != nil && uint(i) < uint(b.rows) && uint(j) < uint(b.cols) {
		if k, found := a.find(i, int32(j), b.next); found {
			a.val[k], b.next = a.val[k]+v, k+1
			return
		}
		if len(b.val) > spilledEntries+2*a.NNZ() { // most are likely to be repeats
			b.widen()
			b.Add(i, j, v)
			return
		}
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
	b.refilled = nil
}

// Refill empties the builder, and has it start from a's pattern, with zeros. Add then writes into a itself, and
// [Builder.CSR] returns a, unless an entry falls outside its pattern. That takes no sorting and no new storage.
func (b *Builder) Refill(a *CSR) {
	b.Reset()
	if a == nil || a.rows != b.rows || a.cols != b.cols {
		b.err = fmt.Errorf("sparse: the matrix to refill is nil, or is not %d by %d", b.rows, b.cols)
		return
	}
	clear(a.val)
	b.refilled = a
}

// spilledEntries is how many entries outside a pattern are kept as they came, before the pattern is widened.
const spilledEntries = 1 << 16

// widen goes on refilling a new matrix, which holds all the entries so far.
func (b *Builder) widen() {
	if a, err := b.CSR(); err == nil {
		b.Reset()
		b.refilled = a
	} else {
		b.err = err
	}
}

// find returns where row i has column j, if it does. It looks first at the hint, and where a dense row would have it.
func (a *CSR) find(i int, j int32, hint int) (int, bool) {
	first, end := int(a.ptr[i]), int(a.ptr[i+1])
	if hint >= first && hint < end && a.ind[hint] == j {
		return hint, true
	}
	// Column j is at most j places from the start of the row, and likewise from its end.
	lo, hi := max(first, end-(a.cols-int(j))), min(end, first+int(j)+1)
	k, found := slices.BinarySearch(a.ind[lo:hi], j)
	return lo + k, found
}

// leaveRefilled checks the refilled matrix. If there are other entries too, it moves its own among them.
func (b *Builder) leaveRefilled() {
	a, grown := b.refilled, len(b.val) > 0
	if grown {
		b.refilled = nil
	}
	for i := 0; i < a.rows && b.err == nil; i++ {
		for k := a.ptr[i]; k < a.ptr[i+1]; k++ {
			if v := a.val[k]; grown {
				b.Add(i, int(a.ind[k]), v)
			} else if !vec.Finite(v) {
				b.err = checkEntry(a.rows, a.cols, i, int(a.ind[k]), v)
			}
		}
	}
}

// CSR returns the matrix, or the first bad entry's error. It takes time linear in the entries and the size.
func (b *Builder) CSR() (*CSR, error) {
	if b.refilled != nil {
		b.leaveRefilled()
	}
	if b.err != nil {
		return nil, b.err
	}
	if b.refilled != nil {
		return b.refilled, nil
	}
	// Grouping by column and then transposing leaves each row sorted, with repeats side by side.
	byColumn := &CSR{b.cols, b.rows, startsOf(b.col, b.cols), memory.Make[int32](len(b.val)), memory.Make[float64](len(b.val))}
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
