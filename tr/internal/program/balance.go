package program

import (
	"math"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/sparse"
)

// balancingPasses is enough where entries need only be of about the right size.
const balancingPasses = 4

// Balanced is a matrix in units that bring its entries near 1. The units depend on nothing but the matrix, and are powers
// of two, which round nothing.
type Balanced struct {
	ByRow, ByColumn *sparse.CSR
	// Unit is what 1 stands for in each column, and then in each row's value.
	Unit []float64
}

// Balance returns p's matrix, with which it shares the pattern. A network's entries stay as they are.
func (p *Program) Balance() (b Balanced, err error) {
	b = Balanced{p.A, p.ByColumn, Filled(p.Cols+p.Rows, 1)}
	if p.Graph != nil {
		if b.ByRow, err = sparse.FromMatrix(p.Graph); err == nil {
			b.ByColumn = b.ByRow.Transpose()
		}
		return b, err
	}
	columnScale, rowScale := b.Unit[:p.Cols], b.Unit[p.Cols:]
	for range balancingPasses {
		centre(rowScale, p.A, columnScale)
		centre(columnScale, p.ByColumn, rowScale)
	}
	if b.ByRow, err = Scaled(p.A, rowScale, columnScale, 1); err != nil {
		return b, err
	}
	b.ByColumn, err = Scaled(p.ByColumn, columnScale, rowScale, 1)
	for i, scale := range rowScale {
		rowScale[i] = 1 / scale
	}
	return b, err
}

// centre scales each line so that the product of its least and its largest entry is about 1.
func centre(scales []float64, lines *sparse.CSR, crossing []float64) {
	for k := range scales {
		least, largest := math.MaxFloat64, 0.0
		others, values := lines.Row(k)
		for t, other := range others {
			size := math.Abs(values[t]) * crossing[other]
			if size < least {
				least = size
			}
			if size > largest {
				largest = size
			}
		}
		if largest > 0 {
			const widest = 0x1p-24 // a stray tiny entry must not make the others huge
			_, exponent := math.Frexp(math.Sqrt(max(least, widest*largest)*largest) * math.Sqrt2)
			scales[k] = math.Ldexp(1, 1-exponent)
		}
	}
}

// Scaled returns a times the factor, with its rows and columns times their scales if there are any. The two share their pattern.
func Scaled(a *sparse.CSR, rowScale, columnScale []float64, factor float64) (*sparse.CSR, error) {
	rows, cols := a.Dims()
	ptr, ind, val := a.Raw()
	val = memory.Clone(val)
	for i := range rows {
		for k := ptr[i]; k < ptr[i+1]; k++ {
			val[k] *= factor
			if rowScale != nil {
				val[k] *= rowScale[i] * columnScale[ind[k]]
			}
		}
	}
	return sparse.NewCSR(rows, cols, ptr, ind, val)
}
