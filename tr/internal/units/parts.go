package units

import (
	"math"
	"slices"

	"github.com/dikin-go/dikin/tr/internal/program"
)

// part is a set of rows and columns that the matrix connects. Its entries stay the same if all its columns' scales
// are multiplied by one factor and its rows' divided by it, so the matrix leaves that factor open.
type part struct {
	sides, bounds, costs logMean
	factor               float64
}

// settleParts chooses each part's factor so that its right-hand sides are near one. A part with only zeros there
// goes by its bounds, and failing those by its costs.
func settleParts(p *program.Program, firstSlack int, rowShift, columnShift []float64) {
	rowPart, columnPart, count := findParts(p)
	parts := make([]part, count)
	for i, b := range p.RowLower {
		parts[rowPart[i]].sides.add(b * powerOfTwo(rowShift[i]))
	}
	for j, shift := range columnShift {
		part, scale := &parts[columnPart[j]], powerOfTwo(shift)
		if j >= firstSlack {
			part.sides.add(nearerBound(p, j) / scale)
		}
		part.bounds.add(p.Lower[j] / scale)
		part.bounds.add(p.Upper[j] / scale)
		part.costs.add(p.Linear[j] * scale)
	}
	var costs logMean
	for k := range parts {
		part := &parts[k]
		if part.sides.count == 0 {
			part.sides = part.bounds
		}
		part.factor = part.sides.power()
		if part.sides.count > 0 && part.costs.count > 0 {
			costs.add(part.factor * part.costs.power())
		}
	}
	for k := range parts {
		if part := &parts[k]; part.sides.count == 0 && part.costs.count > 0 && p.Diagonal == nil && !p.Smooth {
			part.factor = costs.power() / part.costs.power()
		}
	}
	for i := range rowShift {
		rowShift[i] -= math.Logb(parts[rowPart[i]].factor)
	}
	for j := range columnShift {
		columnShift[j] += math.Logb(parts[columnPart[j]].factor)
	}
}

func findParts(p *program.Program) (rowPart, columnPart []int32, count int32) {
	const unseen = math.MinInt32
	rowPart, columnPart = slices.Repeat([]int32{unseen}, p.Rows), slices.Repeat([]int32{unseen}, p.Cols)
	var stack []int32
	for root := range rowPart {
		if rowPart[root] != unseen {
			continue
		}
		rowPart[root], stack = count, append(stack, int32(root))
		for len(stack) > 0 {
			cols, _ := p.A.Row(int(stack[len(stack)-1]))
			stack = stack[:len(stack)-1]
			for _, j := range cols {
				if columnPart[j] != unseen {
					continue
				}
				columnPart[j] = count
				rows, _ := p.ByColumn.Row(int(j))
				for _, i := range rows {
					if rowPart[i] == unseen {
						rowPart[i], stack = count, append(stack, i)
					}
				}
			}
		}
		count++
	}
	for j, part := range columnPart {
		if part == unseen {
			columnPart[j] = count
			count++
		}
	}
	return rowPart, columnPart, count
}
