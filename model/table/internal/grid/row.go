package grid

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/internal/xlsx"
)

// maxColumns is the limit on a table's columns. It is that of the usual spreadsheets.
const maxColumns = 16384

// Row is a row of cells, without their quotes.
type Row struct {
	Line int // on which it starts
	data []byte
	ends []int // of each cell in data
	// cells has a workbook's row, for the kinds of its cells, and left is the sheet's column for the first.
	cells []xlsx.Cell
	left  int

	quoted bool // the last line ended within quotes
	closed bool // the current cell's quotes have been closed
}

// NewRow returns a row of text.
func NewRow(line int, cells ...string) *Row {
	r := &Row{Line: line}
	for _, cell := range cells {
		r.addCell(cell)
	}
	return r
}

func (r *Row) reset(line int) { *r = Row{Line: line, data: r.data[:0], ends: r.ends[:0]} }

// Clone returns a copy that outlasts the next read.
func (r *Row) Clone() Row {
	return Row{Line: r.Line, data: slices.Clone(r.data), ends: slices.Clone(r.ends), cells: r.cells, left: r.left}
}

// load makes r a sheet's row, which starts in a column.
func (r *Row) load(from xlsx.Row, left int) {
	r.reset(from.Number)
	r.cells, r.left = from.Cells, left
	for _, cell := range from.Cells {
		r.addCell(cell.Shown())
	}
}

// Relabelled returns a row in the same place with other texts.
func (r *Row) Relabelled(cells []string) *Row {
	other := NewRow(r.Line, cells...)
	other.cells, other.left = r.cells, r.left
	return other
}

// DropColumns removes the first cells. If the next is empty, it takes the last label among them.
func (r *Row) DropColumns(count int) {
	var cells []string
	for k := count; k < max(len(r.ends), count+1); k++ {
		cells = append(cells, string(r.Raw(k)))
	}
	for k := count; k > 0 && len(r.Cell(k)) == 0; k-- {
		cells[0] = string(r.Cell(k - 1))
	}
	*r = *r.Relabelled(cells)
	r.cells, r.left = r.cells[min(count, len(r.cells)):], r.left+count
}

func (r *Row) addCell(content string) {
	r.data = append(r.data, content...)
	r.ends = append(r.ends, len(r.data))
}

// Pad adds empty cells until there are so many.
func (r *Row) Pad(cells int) {
	for len(r.ends) < cells {
		r.addCell("")
	}
}

// Kind returns what a workbook stores in a cell. Any other cell is text.
func (r *Row) Kind(k int) xlsx.Kind {
	if k < 0 || k >= len(r.cells) {
		return xlsx.Text
	}
	return r.cells[k].Kind
}

// Stored returns a workbook's cell, which must be there.
func (r *Row) Stored(k int) xlsx.Cell { return r.cells[k] }

// IsMerged reports whether a workbook's cell is covered by one above it or to its left.
func (r *Row) IsMerged(k int) bool { return r.Kind(k) == xlsx.Merged }

// OnSheet reports whether the row is from a workbook.
func (r *Row) OnSheet() bool { return r.cells != nil }

// SheetColumn returns the sheet's column for one of the row's, from 0.
func (r *Row) SheetColumn(k int) int { return r.left + k }

// Reference names a workbook's cell, as in B7.
func (r *Row) Reference(k int) string { return xlsx.Reference(r.SheetColumn(k), r.Line) }

// Cell returns a cell without the space around it, or nil if there is no such cell.
func (r *Row) Cell(k int) []byte {
	if k < 0 || k >= len(r.ends) {
		return nil
	}
	cell := r.data[r.start(k):r.ends[k]]
	if len(cell) > 0 && isVisible(cell[0]) && isVisible(cell[len(cell)-1]) { // the usual case
		return cell
	}
	return bytes.TrimSpace(cell)
}

func isVisible(c byte) bool { return ' ' < c && c < utf8.RuneSelf }

// Raw is like Cell, but keeps the space.
func (r *Row) Raw(k int) []byte {
	if k < 0 || k >= len(r.ends) {
		return nil
	}
	return r.data[r.start(k):r.ends[k]]
}

// Lone returns the row's only cell that is not empty, or nil if it has more.
func (r *Row) Lone() (lone []byte) {
	for k := range r.ends {
		if cell := r.Cell(k); len(cell) > 0 && lone != nil {
			return nil
		} else if len(cell) > 0 {
			lone = cell
		}
	}
	return lone
}

func (r *Row) start(k int) int {
	if k == 0 {
		return 0
	}
	return r.ends[k-1]
}

// Width returns the number of cells, up to the last that is not empty.
func (r *Row) Width() int {
	k := len(r.ends)
	for k > 0 && len(r.Cell(k-1)) == 0 {
		k--
	}
	return k
}

// CheckKnown refuses a workbook's cell that has no value to read.
func (r *Row) CheckKnown(column int) error {
	if r.Kind(column) != xlsx.Unknown {
		return nil
	}
	return fmt.Errorf("the cell %s holds %s", r.Reference(column), r.Cell(column))
}

// add splits a line as RFC 4180 has it, except that space may surround the quotes and a quote within an unquoted
// Cell is plain text. If r.quoted is then set, the row goes on in the next line.
func (r *Row) add(line []byte, delimiter byte) error {
	if delimiter == blanks {
		return r.addWords(line)
	}
	for k := 0; k < len(line); k++ {
		start := k
		for !r.closed && k+1 < len(line) && line[k] != delimiter && line[k] != '"' { // most bytes are only copied
			k++
		}
		r.data = append(r.data, line[start:k]...)
		switch c := line[k]; {
		case r.quoted && c == '"' && k+1 < len(line) && line[k+1] == '"':
			r.data = append(r.data, '"')
			k++
		case r.quoted && c == '"':
			r.quoted, r.closed = false, true
		case r.quoted:
			r.data = append(r.data, c)
		case c == delimiter:
			r.ends, r.closed = append(r.ends, len(r.data)), false
			if len(r.ends) >= maxColumns {
				return fmt.Errorf("the row has more cells than the limit of %d", maxColumns)
			}
		case r.closed && c > ' ':
			return errors.New("text follows a closing quote; within quotes, a quote is written twice")
		case c == '"' && r.cellIsBlank():
			r.quoted = true
		default:
			r.data = append(r.data, c)
		}
	}
	if !r.quoted {
		r.ends = append(r.ends, len(r.data))
		return nil
	}
	r.data = append(r.data, '\n')
	if len(r.data) > text.MaxLine {
		return fmt.Errorf("a quote opens and is not closed within the limit of %d MiB", text.MaxLine>>20)
	}
	return nil
}

func (r *Row) cellIsBlank() bool {
	return len(bytes.TrimRight(r.data[r.start(len(r.ends)):], " \t")) == 0
}

// addWords splits a line at blanks, outside quotes.
func (r *Row) addWords(line []byte) error {
	for line = bytes.Trim(line, " \t"); len(line) > 0; line = bytes.TrimLeft(line, " \t") {
		end := 0
		for quoted := false; end < len(line) && (quoted || line[end] != ' ' && line[end] != '\t'); end++ {
			quoted = quoted != (line[0] == '"' && line[end] == '"')
		}
		r.closed = false
		if err := r.add(line[:end], '\n'); err != nil {
			return err
		}
		if r.quoted {
			return errors.New("a quote opens, and the line ends before it closes")
		}
		if line = line[end:]; len(r.ends) > maxColumns {
			return fmt.Errorf("the row has more cells than the limit of %d", maxColumns)
		}
	}
	return nil
}
