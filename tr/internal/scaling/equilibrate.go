package scaling

import (
	"context"
	"math"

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
func equilibrate(ctx context.Context, e evidence) (rowScale, columnScale []float64) {
	p := e.Program
	rows, cols := newExponents(p.A), newExponents(p.ByColumn)
	// A column with one entry, such as a slack, can take any scale, so it has no say in its row's.
	for j := range p.Cols {
		cols.silent[j] = cols.ptr[j+1]-cols.ptr[j] == 1
	}
	for range maxPasses {
		if ctx.Err() != nil {
			return nil, nil
		}
		if max(rows.centre(cols), cols.centre(rows)) < settled {
			break
		}
	}
	rows.capLargest(cols)
	cols.capLargest(rows)
	if p.Diagonal != nil {
		settleParts(e, rows.shift, cols.shift)
		capCurvature(p, cols.shift)
		rows.capLargest(cols)
	}
	settleParts(e, rows.shift, cols.shift)
	return powersOfTwo(rows.shift), powersOfTwo(cols.shift)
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

// exponents has the binary logarithms of a matrix's entries, line by line, and of each line's scale.
type exponents struct {
	ptr, ind []int32
	entry    []float32
	shift    []float64
	silent   []bool
}

func newExponents(a *sparse.CSR) *exponents {
	lines, _ := a.Dims()
	ptr, ind, val := a.Raw()
	e := &exponents{ptr, ind, make([]float32, len(val)), make([]float64, lines), make([]bool, lines)}
	for k, v := range val {
		// Read as an integer, a number's bits are a piecewise linear logarithm that is exact at powers of two.
		e.entry[k] = float32(float64(math.Float64bits(math.Abs(v)))/(1<<52) - 1023)
	}
	return e
}

// summarise returns the mean and the largest exponent in a line, as scaled by the crossing lines.
func (e *exponents) summarise(line int, crossing *exponents) (mean, largest float64) {
	for _, hearSilent := range [2]bool{false, true} {
		count := 0
		for k := e.ptr[line]; k < e.ptr[line+1]; k++ {
			if other := e.ind[k]; hearSilent || !crossing.silent[other] {
				v := float64(e.entry[k]) + crossing.shift[other]
				mean += v
				if count == 0 || v > largest {
					largest = v
				}
				count++
			}
		}
		if count > 0 {
			return mean / float64(count), largest
		}
	}
	return 0, 0
}

func (e *exponents) centre(crossing *exponents) (moved float64) {
	for line, old := range e.shift {
		mean, _ := e.summarise(line, crossing)
		e.shift[line], moved = -mean, max(moved, math.Abs(mean+old))
	}
	return moved
}

func (e *exponents) capLargest(crossing *exponents) {
	for line := range e.shift {
		_, largest := e.summarise(line, crossing)
		e.shift[line] = -math.Round(largest)
	}
}
