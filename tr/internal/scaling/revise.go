package scaling

import (
	"math"

	"github.com/dikin-go/dikin/tr/internal/program"
)

// revise changes the scales so that at x each row's largest term is near one, and then each column's largest entry.
// A row whose terms vanish there keeps its unit, or the user's if that is smaller.
func revise(p *program.Program, x, rowScale, columnScale []float64) {
	for i, old := range rowScale {
		size := min(1, 1/old)
		cols, vals := p.A.Row(i)
		for k, j := range cols {
			size = max(size, math.Abs(vals[k]*x[j]))
		}
		rowScale[i] = powerOfTwo(-math.Log2(size))
	}
	for j, old := range columnScale {
		var largest float64
		rows, vals := p.ByColumn.Row(j)
		for k, i := range rows {
			largest = max(largest, math.Abs(vals[k])*rowScale[i])
		}
		// A column with only tiny entries, or none, must not get a unit that it never comes near.
		columnScale[j] = powerOfTwo(math.Log2(min(1/largest, max(math.Abs(x[j]), min(1, old)))))
	}
}

func typicalOf(x []float64) float64 {
	var sizes histogram
	for _, v := range x {
		sizes.add(v)
	}
	return sizes.typical(negligibleDigits)
}
