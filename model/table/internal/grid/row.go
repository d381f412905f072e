package grid

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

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
	// cells has a workbook's row, for the kinds of its cells.
	cells []xlsx.Cell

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
	return Row{Line: r.Line, data: slices.Clone(r.data), ends: slices.Clone(r.ends), cells: r.cells}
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

// Cell returns a cell without the space around it, or nil if there is no such cell.
func (r *Row) Cell(k int) []byte {
	if k < 0 || k >= len(r.ends) {
		return nil
	}
	return bytes.TrimSpace(r.data[r.start(k):r.ends[k]])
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
	return fmt.Errorf("the cell %s holds %s; have a spreadsheet work it out, and save the workbook again",
		xlsx.Reference(column, r.Line), r.Cell(column))
}

// add splits a line as RFC 4180 has it, except that space may surround the quotes and a quote within an unquoted
// Cell is plain text. If r.quoted is then set, the row goes on in the next line.
func (r *Row) add(line []byte, delimiter byte) error {
	if delimiter == blanks {
		return r.addWords(line)
	}
	for k := 0; k < len(line); k++ {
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
