package table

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

// record is a row, without its quotes.
type record struct {
	line int // on which it starts
	data []byte
	ends []int // of each cell in data
	// cells has a workbook's row, for the kinds of its cells.
	cells []xlsx.Cell

	quoted bool // the last line ended within quotes
	closed bool // the current cell's quotes have been closed
}

func (r *record) reset(line int) { *r = record{line: line, data: r.data[:0], ends: r.ends[:0]} }

func (r *record) clone() record {
	return record{line: r.line, data: slices.Clone(r.data), ends: slices.Clone(r.ends), cells: r.cells}
}

func (r *record) addCell(content string) {
	r.data = append(r.data, content...)
	r.ends = append(r.ends, len(r.data))
}

// pad adds empty cells until there are so many.
func (r *record) pad(cells int) {
	for len(r.ends) < cells {
		r.addCell("")
	}
}

func (r *record) kind(k int) xlsx.Kind {
	if k < 0 || k >= len(r.cells) {
		return xlsx.Text
	}
	return r.cells[k].Kind
}

// cell returns a cell without the space around it, or nil if there is no such cell.
func (r *record) cell(k int) []byte {
	if k < 0 || k >= len(r.ends) {
		return nil
	}
	return bytes.TrimSpace(r.data[r.start(k):r.ends[k]])
}

func (r *record) start(k int) int {
	if k == 0 {
		return 0
	}
	return r.ends[k-1]
}

// width returns the number of cells, up to the last that is not empty.
func (r *record) width() int {
	k := len(r.ends)
	for k > 0 && len(r.cell(k-1)) == 0 {
		k--
	}
	return k
}

// add splits a line as RFC 4180 has it, except that space may surround the quotes and a quote within an unquoted
// cell is plain text. If r.quoted is then set, the record goes on in the next line.
func (r *record) add(line []byte, delimiter byte) error {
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

func (r *record) cellIsBlank() bool {
	return len(bytes.TrimRight(r.data[r.start(len(r.ends)):], " \t")) == 0
}
