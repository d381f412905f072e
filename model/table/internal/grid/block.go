package grid

import (
	"cmp"
	"slices"
	"strings"

	"github.com/dikin-go/dikin/internal/xlsx"
)

// Block is a rectangle of a sheet's cells that empty rows and columns set apart: a table, a title or a note.
type Block struct {
	// Left and Right are its first column, from 0, and the one after its last.
	Left, Right int
	// Rows has those that are not empty, with their cells from Left on.
	Rows []xlsx.Row
	// Caption is the text that stands just above it.
	Caption string
}

const (
	// A sheet with more blocks than maxBlocks is taken as one.
	maxBlocks = 1000
	// maxDepth is how deep groups of tables may lie within one another.
	maxDepth = 4
)

// Blocks cuts a sheet at its empty columns and rows, and joins the pieces of any table that has such gaps within it.
// addsColumns reports whether headings can only be those of more columns, and not of a table of their own.
func Blocks(rows []xlsx.Row, addsColumns func(header *Row) bool) []Block {
	sheet := Block{Right: maxColumns, Rows: rows}
	blocks := sheet.split(nil, maxDepth)
	if len(blocks) > maxBlocks {
		blocks = []Block{sheet.columns(0, maxColumns)}
	}
	slices.SortStableFunc(blocks, func(a, b Block) int { return a.Left - b.Left })
	var joined []Block
	for _, b := range blocks {
		k := slices.IndexFunc(joined, b.runsAlong)
		if k >= 0 && addsColumns(b.Row(0)) {
			joined[k] = joined[k].widened(sheet, b.Right)
		} else {
			joined = append(joined, b)
		}
	}
	slices.SortStableFunc(joined, func(a, b Block) int { return a.Top() - b.Top() })
	return joined
}

// Top returns the number of the first row.
func (b Block) Top() int { return b.Rows[0].Number }

// Bottom returns the number of the last row.
func (b Block) Bottom() int { return b.Rows[len(b.Rows)-1].Number }

// Row returns one of the block's rows.
func (b Block) Row(k int) *Row {
	row := new(Row)
	row.load(b.Rows[k], b.Left)
	return row
}

// Above returns the rows before the one with a number.
func (b Block) Above(number int) Block {
	b.Rows = b.Rows[:b.search(number)]
	return b
}

// Indented returns the block with so many empty columns before its first.
func (b Block) Indented(count int) Block {
	b.Left, b.Rows = b.Left-count, slices.Clone(b.Rows)
	for k := range b.Rows {
		b.Rows[k].Cells = append(make([]xlsx.Cell, count), b.Rows[k].Cells...)
	}
	return b
}

func (b Block) search(number int) int {
	k, _ := slices.BinarySearchFunc(b.Rows, number, func(r xlsx.Row, number int) int { return r.Number - number })
	return k
}

// Head returns the index of the first row that is no title, which has only one cell. Without one it is len(b.Rows).
func (b Block) Head() int {
	for k, row := range b.Rows {
		if filledIn(row) > 1 {
			return k
		}
	}
	return len(b.Rows)
}

func isFilled(c xlsx.Cell) bool { return strings.TrimSpace(c.Text) != "" }

func filledIn(row xlsx.Row) (count int) {
	for _, c := range row.Cells {
		if isFilled(c) {
			count++
		}
	}
	return count
}

// split appends the blocks within b.
func (b Block) split(blocks []Block, depth int) []Block {
	strips := b.strips()
	for _, strip := range strips {
		bands := strip.bands()
		for _, band := range bands {
			switch {
			case len(blocks) > maxBlocks:
				return blocks
			case depth == 0 || len(bands) == 1:
				blocks = append(blocks, band.withoutMargin())
			default:
				blocks = band.split(blocks, depth-1)
			}
		}
	}
	return blocks
}

// usedColumns leaves out a column between two tables that only a title reaches into.
func (b Block) usedColumns() []bool {
	var used, tabular []bool
	for _, row := range b.Rows {
		more := make([]bool, max(len(row.Cells)-len(used), 0))
		used, tabular = append(used, more...), append(tabular, more...)
		isTitle := filledIn(row) == 1 && !hasNumber(row)
		for k, c := range row.Cells {
			if isFilled(c) {
				used[k], tabular[k] = true, tabular[k] || !isTitle
			}
		}
	}
	for k := 1; k+1 < len(used); k++ {
		used[k] = tabular[k] || used[k] && (!tabular[k-1] || !tabular[k+1])
	}
	return used
}

// strips cuts a block at its empty columns.
func (b Block) strips() []Block {
	used := b.usedColumns()
	var strips []Block
	for k := range used {
		if used[k] && (k == 0 || !used[k-1]) {
			strips = append(strips, Block{Left: b.Left + k, Caption: b.Caption})
		}
		if used[k] {
			strips[len(strips)-1].Right = b.Left + k + 1
		}
	}
	for _, row := range b.Rows {
		for k := 0; k < len(strips) && strips[k].Left-b.Left < len(row.Cells); k++ {
			strips[k].add(row, b.Left)
		}
	}
	return strips
}

// add takes the block's columns from a row that starts in the column left.
func (b *Block) add(row xlsx.Row, left int) {
	row.Cells = row.Cells[min(b.Left-left, len(row.Cells)):min(b.Right-left, len(row.Cells))]
	if slices.ContainsFunc(row.Cells, isFilled) {
		b.Rows = append(b.Rows, row)
	}
}

// columns returns the part of a block from one of the sheet's columns to just before another.
func (b Block) columns(left, right int) Block {
	part := Block{Left: left, Right: right, Caption: b.Caption}
	for _, row := range b.Rows {
		part.add(row, b.Left)
	}
	return part
}

// bands cuts a block at its empty rows, unless the rows below them continue the table above.
func (b Block) bands() (bands []Block) {
	first := 0 // of the last band
	var end int
	for start := 0; start < len(b.Rows) && len(bands) <= maxBlocks; start = end {
		for end = start + 1; end < len(b.Rows) && b.Rows[end].Number == b.Rows[end-1].Number+1; {
			end++
		}
		band := Block{b.Left, b.Right, b.Rows[start:end], b.Caption}
		if last := len(bands) - 1; last >= 0 && continues(bands[last], band) {
			bands[last].Rows = b.Rows[first:end]
			continue
		} else if last >= 0 {
			band.Caption = bands[last].title()
		}
		bands, first = append(bands, band), start
	}
	return bands
}

// title returns the text of a block that has only titles, and otherwise "".
func (b Block) title() (title string) {
	if b.Head() < len(b.Rows) {
		return ""
	}
	for _, c := range b.Rows[len(b.Rows)-1].Cells {
		title += c.Text
	}
	return title
}

// withoutMargin drops the first columns if only titles and notes reach into them.
func (b Block) withoutMargin() Block {
	margin := maxColumns
	for _, row := range b.Rows {
		if margin > 0 && filledIn(row) > 1 {
			margin = min(margin, slices.IndexFunc(row.Cells, isFilled))
		}
	}
	if margin == 0 || margin == maxColumns {
		return b
	}
	b.Caption = cmp.Or(Block{Rows: b.Rows[:1]}.title(), b.Caption)
	return b.columns(b.Left+margin, b.Right)
}

// runsAlong reports whether b stands just to the right of a table, and goes down to its end or its row of totals.
func (b Block) runsAlong(table Block) bool {
	const widestGap = 2
	return table.Right < b.Left && b.Left <= table.Right+widestGap && len(table.Rows) > 1 && table.Top() <= b.Top() &&
		table.Rows[len(table.Rows)-2].Number <= b.Bottom() && b.Bottom() <= table.Bottom() && len(b.Rows) > 1
}

// widened returns the block with the sheet's cells up to another column.
func (b Block) widened(sheet Block, right int) Block {
	sheet.Rows, sheet.Caption = sheet.Rows[sheet.search(b.Top()):sheet.search(b.Bottom()+1)], b.Caption
	return sheet.columns(b.Left, right)
}
