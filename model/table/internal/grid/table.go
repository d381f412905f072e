// Package grid cuts delimited text and the sheets of workbooks into tables of cells. It knows nothing of what a heading
// or a number means: its caller says which row is a header.
package grid

import (
	"fmt"
	"iter"
	"slices"

	"github.com/dikin-go/dikin/internal/advice"
)

const (
	// maxTitleLines is the number of lines with text among which the header must be.
	maxTitleLines = 100
	// sampleSize is how far to look ahead, in bytes and cells.
	sampleSize = 1 << 20
)

// source has the rows of one table: a text file's lines, or a sheet's rows.
type source interface {
	// seek moves to the first row that is accepted, among those where a header may be.
	seek(row *Row, accept Accept) (found bool, err error)
	// first and next move to a row that is neither empty nor a comment, under a header of the given width. first is
	// for a table that has no header of its own.
	first(row *Row, width int) (found bool, err error)
	next(row *Row, width int) (found bool, err error)
	// line returns the number of the last line that was read.
	line() int
}

// Accept reports whether a row is the header. It is also given the row as a message would show it.
type Accept func(row *Row, shown []byte) bool

// Table reads a header, and then the rows below it.
type Table struct {
	Log
	// Row is the current row, to which warnings and errors refer. It is the header until [Table.Each] starts.
	Row Row

	source source
	text   *textSource // the source, unless that is a sheet
	ahead  []Row       // rows that have been looked at, and are yet to be read
	err    error

	headerLine int
	dropped    int   // the columns before the first, which every row loses
	width      int   // of the header, up to its last heading
	cells      int   // of the header, with any empty ones at its end
	unheaded   []int // the columns that have no heading, if they are to be warned of
}

// IsSheet reports whether the table is in a workbook.
func (t *Table) IsSheet() bool { return t.text == nil }

// Delimiter returns what parts the cells, once the header is known. It is 0 for blanks, and for a sheet.
func (t *Table) Delimiter() byte {
	if t.IsSheet() {
		return 0
	}
	return t.text.delimiter
}

// Warn records a warning about the current row. Only the first of each format is kept; the rest are counted.
func (t *Table) Warn(format string, args ...any) { t.warnAt(t.Row.Line, format, args...) }

// RowError gives err the place of the current row.
func (t *Table) RowError(err error) error { return t.ErrorAt(t.Row.Line, "%w", err) }

// Value returns a cell of the current row, but takes the NA that R writes for a missing value as empty. It is not for
// names.
func (t *Table) Value(column int) []byte {
	cell := t.Row.Cell(column)
	if string(cell) == "NA" {
		t.Warn("NA is taken as an empty cell")
		return nil
	}
	return cell
}

// read moves a row to the source's next. An error is kept until the rows before it have been used.
func (t *Table) read(row *Row) (found bool) {
	if t.err == nil {
		found, t.err = t.source.next(row, t.dropped+t.width)
	}
	if found && t.dropped > 0 {
		row.DropColumns(t.dropped)
	}
	return found
}

// Ahead yields the first rows below the header, and keeps them for [Table.Each].
func (t *Table) Ahead() iter.Seq2[int, *Row] {
	return func(yield func(int, *Row) bool) {
		var row Row
		for k, size := 0, 0; size < sampleSize; k++ {
			if k == len(t.ahead) {
				if !t.read(&row) {
					return
				}
				t.ahead = append(t.ahead, row.Clone())
			}
			if size += len(t.ahead[k].data) + len(t.ahead[k].ends); !yield(k, &t.ahead[k]) {
				return
			}
		}
	}
}

// Each makes every row the current one and calls do, unless passOver, which may be nil, says that it holds no data.
func (t *Table) Each(passOver func() bool, do func() error) error {
	var rows, short int // those so far, and those of them with fewer cells than the header
	var lastShort int   // the line of the last row, if it is short
	for len(t.ahead) > 0 || t.read(&t.Row) {
		if len(t.ahead) > 0 {
			t.Row, t.ahead = t.ahead[0], t.ahead[1:]
		}
		if err := t.checkWidth(); err != nil {
			return t.RowError(err)
		}
		lastShort = 0
		if passOver != nil && passOver() {
			continue
		}
		if err := t.checkUnheaded(); err != nil {
			return t.RowError(err)
		}
		if len(t.Row.ends) > t.cells && !t.IsSheet() {
			t.Warn("the row has more delimiters than the header; check that none belongs within a name or a number")
		}
		rows++
		if err := do(); err != nil {
			return t.RowError(err)
		}
		if len(t.Row.ends) < t.width && !t.IsSheet() {
			short, lastShort = short+1, t.Row.Line
			t.Warn("the row has fewer cells than the header; the missing ones are taken as empty")
		}
	}
	switch {
	case t.err != nil:
		return t.err
	case rows == 0:
		return t.ErrorAt(t.source.line(), "the table has no rows below its header")
	case lastShort > 0 && short == 1:
		return t.ErrorAt(lastShort, "the last row has fewer cells than the header's %d; the file may have been "+
			"cut short", t.width)
	}
	return nil
}

// checkUnheaded warns of a cell that has no heading. On a sheet it refuses a number, whose heading may be elsewhere.
func (t *Table) checkUnheaded() error {
	if t.IsSheet() {
		return t.checkUnheadedOnSheet()
	}
	for _, k := range t.unheaded {
		if k >= len(t.Row.ends) {
			break
		}
		if len(t.Row.Cell(k)) > 0 {
			t.Warn("column %d has no heading, and is not used", k+1)
			t.unheaded = nil
			break
		}
	}
	return nil
}

func (t *Table) checkUnheadedOnSheet() error {
	for k, cell := range t.Row.cells {
		if _, inGap := slices.BinarySearch(t.unheaded, k); k < t.width && !inGap || !isFilled(cell) {
			continue
		}
		if HoldsNumber(cell) {
			return fmt.Errorf("the number in %s has no heading; give its column one, or leave an empty column between "+
				"it and the table", t.Row.Reference(k))
		}
		t.Warn("the cell %s has no heading, and is not used", t.Row.Reference(k))
	}
	return nil
}

// checkWidth refuses a row whose cells may have slid into other columns, as a workbook's cannot.
func (t *Table) checkWidth() error {
	width := t.Row.Width()
	switch {
	case t.IsSheet():
		return nil
	case t.Delimiter() == blanks && len(t.Row.ends) != t.width:
		return advice.Errorf(`the row has %d cells, and %v has %d; write "" for an empty cell, and put a name with `+
			"a space in quotes", len(t.Row.ends), advice.Header, t.width)
	case width <= t.width:
		return nil
	}
	remedy := "a cell that holds the delimiter needs quotes"
	if t.Delimiter() == ',' {
		remedy = "a name or a number that holds a comma needs quotes"
	}
	return fmt.Errorf("the row has %d cells, and the header has %d; %s", width, t.width, remedy)
}
