package grid

import (
	"bytes"

	"github.com/dikin-go/dikin/internal/advice"
)

// FindHeader moves to the first row that is accepted, and reports whether there is one. In text, that also settles
// the delimiter.
func (t *Table) FindHeader(accept Accept) (found bool, err error) {
	empty := true
	found, err = t.source.seek(&t.Row, func(row *Row, shown []byte) bool {
		empty = false
		return accept(row, shown)
	})
	if empty && err == nil {
		return false, t.emptyError()
	}
	t.setHeader(t.Row)
	return found, err
}

// GiveHeader gives headings to a table that has none. isHeader tells whether its first row looks like one after all.
func (t *Table) GiveHeader(headings []string, isHeader func(*Row) bool) error {
	if found, err := t.source.first(&t.Row, len(headings)); err != nil {
		return err
	} else if !found {
		return t.emptyError()
	}
	given, repeats := NewRow(t.Row.Line, headings...), true
	for k := range headings {
		repeats = repeats && bytes.EqualFold(t.Row.Cell(k), given.Cell(k))
	}
	if repeats {
		t.Warn("the row repeats %v, and is passed over", advice.Header)
	} else {
		if isHeader(&t.Row) {
			t.Warn("the row looks like a header, and is read as data because of %v", advice.Header)
		}
		t.ahead = append(t.ahead, t.Row)
	}
	t.setHeader(*given)
	return nil
}

// PreferHeader looks below the header for a better one. If there is one, all above it was a title.
func (t *Table) PreferHeader(isBetter func(*Row) bool) {
	for k, row := range t.Ahead() {
		if isBetter(row) {
			t.ahead, t.warnings = t.ahead[k+1:], nil
			t.setHeader(*row)
			return
		} else if k+1 == maxTitleLines {
			return
		}
	}
}

// WarnOfUnheaded has [Table.Each] warn of a cell below a gap in the header.
func (t *Table) WarnOfUnheaded() {
	for k := 1; k < t.width; k++ { // the first column may be a data frame's index
		if len(t.Row.Cell(k)) == 0 {
			t.unheaded = append(t.unheaded, k)
		}
	}
}

// Peek returns the first row below the header, or nil.
func (t *Table) Peek() *Row {
	for _, row := range t.Ahead() {
		return row
	}
	return nil
}

// ExtendHeader replaces the header, and the row below it that [Table.Peek] has shown, with one row.
func (t *Table) ExtendHeader(both *Row) {
	t.ahead = t.ahead[1:]
	t.setHeader(*both)
}

// DropColumns has the table start so many columns further to the right.
func (t *Table) DropColumns(count int) {
	if t.dropped = count; count == 0 {
		return
	}
	for k := range t.ahead {
		t.ahead[k].DropColumns(count)
	}
	header := t.Row.Clone()
	header.DropColumns(count)
	t.setHeader(header)
}

func (t *Table) setHeader(row Row) {
	t.Row, t.headerLine, t.width, t.cells = row, row.Line, row.Width(), len(row.ends)
}

func (t *Table) emptyError() error {
	if t.IsSheet() {
		return t.ErrorAt(t.source.line(), "the sheet is empty")
	}
	return t.ErrorAt(t.source.line(), "the file is empty")
}
