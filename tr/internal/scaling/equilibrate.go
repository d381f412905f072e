package scaling

import (
	"context"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr/internal/program"
)

const (
	// The passes on mean exponents end when no scale moves by more than this exponent, or after so many.
	settled   = 0.1
	maxPasses = 20
)

// equilibrate returns scales for the rows and columns of A. It first brings the exponents' means to zero, which
// undoes any change of units (Curtis and Reid 1972), and then brings each row's and column's largest entry to one.
// It returns nil if the context ends.
func equilibrate(ctx context.Context, pool *parallel.Pool, e evidence, m *matrixMemory) (rowScale, columnScale []float64) {
	p := e.Program
	if m.rows == nil {
		if m.rows, m.cols = centredExponents(ctx, pool, p); m.rows == nil {
			return nil, nil
		}
		m.rowShift, m.columnShift = slices.Clone(m.rows.shift), slices.Clone(m.cols.shift)
	}
	rows, cols := m.rows, m.cols
	rows.pool = pool
	copy(rows.shift, m.rowShift)
	copy(cols.shift, m.columnShift)
	if p.Diagonal != nil {
		settleParts(e, rows.shift, cols.shift)
		capCurvature(p, cols.shift)
		rows.capLargest()
	}
	settleParts(e, rows.shift, cols.shift)
	return powersOfTwo(rows.shift), powersOfTwo(cols.shift)
}

// centredExponents is the part that depends on the matrix alone.
func centredExponents(ctx context.Context, pool *parallel.Pool, p *program.Program) (rows, cols *exponents) {
	rows, cols = newExponents(pool, p.A), newExponents(pool, p.ByColumn)
	rows.crossing, cols.crossing = cols, rows
	// A column with one entry, such as a slack, can take any scale, so it has no say in its row's.
	for j := range p.Cols {
		cols.silent[j] = cols.ptr[j+1]-cols.ptr[j] == 1
	}
	rows.listVoices()
	cols.listVoices()
	for range maxPasses {
		if ctx.Err() != nil {
			return nil, nil
		}
		if max(rows.centre(), cols.centre()) < settled {
			break
		}
	}
	rows.capLargest()
	cols.capLargest()
	return rows, cols
}

// curvatureRoom is how far, as an exponent, the root of a curvature may lie above the mean.
const curvatureRoom = 2

// capCurvature shrinks the scale of each column whose curvature would otherwise be far above the typical one.
func capCurvature(p *program.Program, shift []float64) {
	var sum, count float64
	for j, q := range p.Diagonal {
		if q != 0 {
			sum, count = sum+math.Log2(math.Abs(q))/2+shift[j], count+1
		}
	}
	for j, q := range p.Diagonal {
		if q != 0 {
			shift[j] = min(shift[j], math.Round(sum/count+curvatureRoom-math.Log2(math.Abs(q))/2))
		}
	}
}

// exponents has the binary logarithm of each line's scale.
type exponents struct {
	pool     *parallel.Pool
	ptr, ind []int32
	val      []float64
	shift    []float64
	silent   []bool
	crossing *exponents

	// A line's voices are the crossing lines that have a say in its scale: all of them, if all are silent.
	// own is the mean exponent of its entries in those.
	voices, starts []int32
	own            []float32
}

func newExponents(pool *parallel.Pool, a *sparse.CSR) *exponents {
	lines, _ := a.Dims()
	ptr, ind, val := a.Raw()
	return &exponents{pool: pool, ptr: ptr, ind: ind, val: val, shift: memory.Make[float64](lines), silent: make([]bool, lines)}
}

// logOf reads a number's bits as an integer, which is a piecewise linear logarithm that is exact at powers of two.
func logOf(v float64) float64 {
	return float64(float32(float64(int64(math.Float64bits(math.Abs(v))))/(1<<52) - exponentBias))
}

// heard calls visit with each of the line's entries that has a say.
func (e *exponents) heard(line int, visit func(k int32)) {
	silent, lo, hi := e.crossing.silent, e.ptr[line], e.ptr[line+1]
	all := !slices.ContainsFunc(e.ind[lo:hi], func(other int32) bool { return !silent[other] })
	for k := lo; k < hi; k++ {
		if all || !silent[e.ind[k]] {
			visit(k)
		}
	}
}

func (e *exponents) listVoices() {
	e.own, e.starts, e.voices = make([]float32, len(e.shift)), e.ptr, e.ind
	someSilent := slices.Contains(e.crossing.silent, true)
	if someSilent {
		e.starts, e.voices = make([]int32, len(e.ptr)), memory.Make[int32](len(e.ind))[:0]
	}
	for line := range e.shift {
		var sum float64
		e.heard(line, func(k int32) {
			if sum += logOf(e.val[k]); someSilent {
				e.voices = append(e.voices, e.ind[k])
			}
		})
		if someSilent {
			e.starts[line+1] = int32(len(e.voices))
		}
		e.own[line] = float32(sum / float64(max(e.starts[line+1]-e.starts[line], 1)))
	}
}

// centre brings each line's mean exponent to zero, and returns the largest change.
func (e *exponents) centre() float64 {
	return parallel.Max(e.pool, len(e.shift), e, func(e *exponents, lo, hi int) (moved float64) {
		crossing := e.crossing.shift
		for line := lo; line < hi; line++ {
			voices, sum := e.voices[e.starts[line]:e.starts[line+1]], 0.0
			for _, other := range voices {
				sum += crossing[other]
			}
			mean := float64(e.own[line]) + sum/float64(max(len(voices), 1))
			if change := math.Abs(mean + e.shift[line]); change > moved {
				moved = change
			}
			e.shift[line] = -mean
		}
		return moved
	})
}

// capLargest brings each line's largest exponent to zero.
func (e *exponents) capLargest() {
	parallel.For(e.pool, len(e.shift), e, func(e *exponents, lo, hi int) {
		for line := lo; line < hi; line++ {
			largest := math.Inf(-1)
			e.heard(line, func(k int32) { largest = max(largest, logOf(e.val[k])+e.crossing.shift[e.ind[k]]) })
			if e.shift[line] = 0; e.ptr[line] < e.ptr[line+1] {
				e.shift[line] = -math.Round(largest)
			}
		}
	})
}
