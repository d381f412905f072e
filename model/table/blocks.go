package table

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/dikin-go/dikin/internal/xlsx"
	"github.com/dikin-go/dikin/model/table/internal/grid"
	"github.com/dikin-go/dikin/model/table/internal/headings"
)

// block is a block of a workbook's cells, which may or may not be a table.
type block struct {
	grid.Block
	sheet *xlsx.Sheet
	// alone says that the sheet has no other table, so that its name is enough to tell this one.
	alone bool
	// header is the number of its header's row once it has been read, and until then 0.
	header int
}

// findBlocks cuts the sheets into blocks, and leaves out those that the options skip.
func (f *source) findBlocks() {
	addsColumns := func(row *grid.Row) bool { return headings.Parse(row, f.opts.Columns).AddsColumns() }
	for k := range f.sheets {
		sheet := &f.sheets[k]
		var own []*block
		for _, b := range grid.Blocks(sheet.Rows, addsColumns) {
			own = append(own, &block{Block: b, sheet: sheet})
		}
		if tables := slices.DeleteFunc(slices.Clone(own), (*block).isNote); len(tables) == 1 {
			tables[0].alone = true
		}
		f.blocks = append(f.blocks, own...)
	}
	// What names a sheet or a table must not also pass for the heading of a column.
	f.opts.Skip = slices.DeleteFunc(slices.Clone(f.opts.Skip), func(name string) bool {
		before := len(f.blocks)
		f.blocks = slices.DeleteFunc(f.blocks, func(b *block) bool { return b.isCalled(name) })
		return len(f.blocks) < before
	})
}

// isNote reports whether no row has more than one cell.
func (b *block) isNote() bool { return b.Head() == len(b.Rows) }

// isCalled reports whether a name is that of the block's sheet, alone or with one of its cells, as in Lanes:F1.
func (b *block) isCalled(name string) bool {
	if isCalled(b.sheet, name) {
		return true
	}
	mark := strings.LastIndexAny(name, ":!")
	if mark < 0 || !isCalled(b.sheet, name[:mark]) {
		return false
	}
	column, row := xlsx.Place(strings.ToUpper(name[mark+1:]))
	return b.Left < column && column <= b.Right && b.Top() <= row && row <= b.Bottom()
}

func isCalled(s *xlsx.Sheet, name string) bool {
	return strings.EqualFold(strings.TrimSpace(grid.Name([]byte(s.Name))), strings.TrimSpace(grid.Name([]byte(name))))
}

// name returns what the options would call the block, in quotes.
func (b *block) name() string {
	if b.alone {
		return strconv.Quote(b.sheet.Name)
	}
	return b.address()
}

func (b *block) address() string {
	return strconv.Quote(b.sheet.Name + ":" + xlsx.Reference(b.Left, b.Top()))
}

// extent returns the range of the block's cells, as in F1:G9.
func (b *block) extent() string {
	return fmt.Sprintf("%s:%s", xlsx.Reference(b.Left, b.Top()), xlsx.Reference(b.Right-1, b.Bottom()))
}

func blockNames(blocks []*block) string {
	var names []string
	for _, b := range blocks {
		names = append(names, b.name())
	}
	return grid.List(names)
}

func (f *source) sheetNames() string {
	var names []string
	for _, s := range f.sheets {
		names = append(names, strconv.Quote(s.Name))
	}
	return grid.List(names)
}
