package check

import (
	"fmt"
	"math"
)

// Flaw is why a claim fails. If it has a Row or a Column, which are otherwise -1, Cause is said of that.
type Flaw struct {
	Row, Column int
	Cause       string
}

// Overall returns a flaw that lies in no one row or column.
func Overall(format string, args ...any) *Flaw { return &Flaw{-1, -1, fmt.Sprintf(format, args...)} }

// InColumn returns a flaw in column j.
func InColumn(j int, format string, args ...any) *Flaw {
	return &Flaw{-1, j, fmt.Sprintf(format, args...)}
}

func inRow(i int, format string, args ...any) *Flaw {
	return &Flaw{i, -1, fmt.Sprintf(format, args...)}
}

// PrimalFlaw describes the row or column that sets the primal residual. The point must have been measured.
func (p *Point) PrimalFlaw(tolerance float64) *Flaw {
	const format = "is at %.10g and must be %s: the primal residual is %.3g, above the tolerance %.3g"
	q := p.Program
	i, rowError := worst(q.Rows, func(i int) float64 { return p.measureRows(i, i+1).primal })
	j, columnError := worst(q.Cols, func(j int) float64 { return p.measureColumns(j, j+1).primal })
	if columnError > tolerance { // a value beyond its bounds usually upsets its rows too
		return InColumn(j, format, p.X[j], limitOn(p.X[j], q.Lower[j], q.Upper[j]), max(rowError, columnError), tolerance)
	}
	return inRow(i, format, p.activity[i], limitOn(p.activity[i], q.RowLower[i], q.RowUpper[i]), rowError, tolerance)
}

// DualFlaw describes the column that sets the dual residual. The point must have been measured.
func (p *Point) DualFlaw(tolerance float64) *Flaw {
	j, residual := worst(p.Program.Cols, func(j int) float64 { return p.measureColumns(j, j+1).dual })
	slope, _ := p.Slope(j)
	price, _ := p.Program.Price(j, p.Y)
	return InColumn(j, "has a reduced cost that is %.3g away from what the duals give: the dual residual is %.3g, "+
		"above the tolerance %.3g", math.Abs(slope-price-p.Z[j]), residual, tolerance)
}

// worst returns the index below n with the greatest error, or the first whose error is NaN.
func worst(n int, errorAt func(int) float64) (index int, most float64) {
	for k := 0; k < n && !math.IsNaN(most); k++ {
		if e := errorAt(k); !(e <= most) {
			index, most = k, e
		}
	}
	return index, most
}

// limitOn words the side of a range that v violates.
func limitOn(v, lower, upper float64) string {
	switch {
	case lower == upper:
		return fmt.Sprintf("%.10g", lower)
	case v < lower:
		return fmt.Sprintf("at least %.10g", lower)
	}
	return fmt.Sprintf("at most %.10g", upper)
}
