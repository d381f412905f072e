package scaling

import (
	"math"
	"slices"

	"github.com/dikin-go/dikin/tr/internal/program"
)

// part is a set of rows and columns that the matrix connects. Its entries stay the same if all its columns' scales
// are multiplied by one factor and its rows' divided by it, so the matrix leaves that factor open.
type part struct {
	sizes  [curved]logMean
	costs  logMean
	factor float64
}

// size returns the part's size by its best source, if it has one.
func (p *part) size() (float64, bool) {
	for _, mean := range p.sizes {
		if mean.count > 0 {
			return mean.power(), true
		}
	}
	return 1, false
}

// settleParts chooses each part's factor so that its solution is near one. A linear part with nothing to show its size
// goes by its costs.
func settleParts(e evidence, rowShift, columnShift []float64) {
	rowPart, columnPart, count := findParts(e.Program)
	parts := make([]part, count)
	e.rowScale, e.columnScale = powersOfTwo(rowShift), powersOfTwo(columnShift)
	add := func(s source, row, column int, size float64) {
		switch {
		case s >= curved:
		case row >= 0:
			parts[rowPart[row]].sizes[s].add(size)
		default:
			parts[columnPart[column]].sizes[s].add(size)
		}
	}
	e.visit(add)
	e.visitColumns(add)
	for j, scale := range e.columnScale {
		parts[columnPart[j]].costs.add(e.Linear[j] * scale)
	}
	var costs logMean
	for k := range parts {
		part := &parts[k]
		var known bool
		if part.factor, known = part.size(); known && part.costs.count > 0 {
			costs.add(part.factor * part.costs.power())
		}
	}
	for k := range parts {
		if _, known := parts[k].size(); !known && parts[k].costs.count > 0 && costs.count > 0 && e.IsLinear() {
			parts[k].factor = costs.power() / parts[k].costs.power()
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
