// Package modeltest has what the tests of the MPS and LP formats share.
package modeltest

import (
	"fmt"
	"strings"

	"github.com/dikin-go/dikin/model"
)

// Describe returns a line for the objective, for each row and for each variable, with every number exact.
// A variable's line has its bounds and cost, and then its row of Quadratic.
func Describe(p *model.Program) string {
	var b strings.Builder
	terms := func(columns []int32, values []float64) {
		for k, j := range columns {
			if values[k] != 0 {
				fmt.Fprintf(&b, " %v*%s", values[k], p.ColumnName(int(j)))
			}
		}
	}
	fmt.Fprintf(&b, "%s %v", map[bool]string{false: "min", true: "max"}[p.Maximize], p.Constant+0)
	rows, columns := p.Dims()
	for i := range rows {
		lower, upper := p.RowBounds(i)
		fmt.Fprintf(&b, "\n%s: [%v, %v]", p.RowName(i), lower+0, upper+0)
		terms(p.A.Row(i))
	}
	for j := range columns {
		lower, upper := p.Bounds(j)
		fmt.Fprintf(&b, "\n%s [%v, %v] %v", p.ColumnName(j), lower+0, upper+0, p.Cost[j]+0)
		if p.Quadratic != nil {
			terms(p.Quadratic.Row(j))
		}
		if p.Integer != nil && p.Integer[j] {
			b.WriteString(" integer")
		}
	}
	return b.String()
}
