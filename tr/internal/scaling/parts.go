package scaling

import (
	"math"
	"slices"

	"github.com/dikin-go/dikin/tr/internal/program"
)

// part is a set of rows and columns that the matrix connects. Its entries stay the same if all its columns' scales
// are multiplied by one factor and its rows' divided by it, so the matrix leaves that factor open.
type part struct{ sizes [curved]logMean }

// size returns the part's size by its best source, or one.
func (p *part) size() float64 {
	for _, mean := range p.sizes {
		if mean.count > 0 {
			return mean.power()
		}
	}
	return 1
}

// settleParts chooses each part's factor so that its solution is near one.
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
	for i := range rowShift {
		rowShift[i] -= math.Logb(parts[rowPart[i]].size())
	}
	for j := range columnShift {
		columnShift[j] += math.Logb(parts[columnPart[j]].size())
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
