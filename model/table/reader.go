package table

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/internal/xlsx"
)

// sampleSize is how far to look ahead, in bytes and cells, for a number that shows the decimal mark.
const sampleSize = 1 << 20

// sheet reads the rows of a table.
type sheet struct {
	*text.Scanner // nil for a workbook's sheet
	book          *cursor

	name      string
	layout    *layout
	opts      Options
	delimiter byte
	numbers   numbers
	columns   [roleCount]int
	summed    []int   // the column of each of the options' limits
	width     int     // of the header, up to its last heading
	cells     int     // of the header, with any empty ones at its end
	unheaded  []int   // the columns that have no heading
	matrix    *record // the header, if the table is a matrix
	axes      *axes   // nil if the table has no coordinates

	row         record
	ahead       []record // rows that were read while looking for the decimal mark
	rows, short int      // the rows so far, and those of them with fewer cells than the header
	notices     []*notice
	reading     string // which heading was read as what
	err         error
}

// notice is a warning, with the number of times that its kind came up.
type notice struct {
	format, message string
	count           int
}

// ErrorAt returns the error "name:line: cause". A workbook's lines are its rows.
func (s *sheet) ErrorAt(line int, format string, args ...any) error {
	return fmt.Errorf("%s:%d: %w", s.name, max(line, 1), fmt.Errorf(format, args...))
}

// Errorf is ErrorAt for the last line that was read.
func (s *sheet) Errorf(format string, args ...any) error {
	if s.book != nil {
		return s.ErrorAt(s.book.line, format, args...)
	}
	return s.ErrorAt(s.Number(), format, args...)
}

// split reads the row that starts on the current line.
func (s *sheet) split() error {
	s.row.reset(s.Number())
	if err := s.addLine(); err != nil {
		return err
	}
	return s.finishRow()
}

func (s *sheet) addLine() error {
	if err := s.row.add(s.Line(), s.delimiter); err != nil {
		return s.rowError(err)
	}
	return nil
}

// finishRow adds lines to the row for as long as it ends within quotes.
func (s *sheet) finishRow() error {
	for s.row.quoted {
		if !s.Scan() {
			if err := s.Err(); err != nil {
				return err
			}
			return s.ErrorAt(s.row.line, "a quote opens in this row, and the file ends before it closes")
		}
		if err := s.addLine(); err != nil {
			return err
		}
	}
	return nil
}

// read moves to the file's next row that is neither empty nor a comment.
func (s *sheet) read() bool {
	if s.book != nil {
		return s.readFromBook()
	}
	for s.err == nil && s.Scan() {
		if !s.isComment() {
			if s.err = s.split(); s.err == nil && s.row.width() > 0 {
				return true
			}
		}
		s.PassOver()
	}
	if s.err == nil {
		s.err = s.Err()
	}
	return false
}

// isComment reports whether the line starts with "# ", or with # and has one cell. A name may start with # too.
func (s *sheet) isComment() bool {
	if s.delimiter == blanks {
		return isRemark(bytes.TrimSpace(s.Line()))
	}
	rest, marked := bytes.CutPrefix(s.Line(), []byte("#"))
	if !marked {
		return false
	}
	cells := bytes.Count(rest, []byte{s.delimiter}) + 1
	if cells > 1 && rest[0] != ' ' {
		return false
	}
	if cells >= s.width {
		s.row.reset(s.Number())
		s.note("the row starts with #, and is passed over as a comment")
	}
	return true
}

// lookAhead reads rows until one shows the decimal mark, and keeps them for next.
func (s *sheet) lookAhead() {
	learn := func(column int) {
		if s.row.kind(column) == xlsx.Text {
			amount, _ := cutCurrency(plain(s.row.cell(column)))
			s.numbers.learn(amount, s.row.line)
		}
	}
	for k, size := 0, 0; size < sampleSize && s.numbers.mark == 0; k++ {
		if k < len(s.ahead) {
			s.row = s.ahead[k].clone()
		} else if s.read() {
			s.ahead = append(s.ahead, s.row.clone())
		} else {
			return
		}
		size += len(s.row.data) + len(s.row.ends)
		for r := roleLower; r < roleCount; r++ {
			learn(s.columns[r])
		}
		for _, k := range s.summed {
			learn(k)
		}
		for k := 1; s.matrix != nil && k < s.width; k++ {
			learn(k)
		}
	}
}

// each calls do for every row but those of totals.
func (s *sheet) each(isTotals func() bool, do func() error) error {
	var lastShort int // the line of the last row, if it is short
	for len(s.ahead) > 0 || s.read() {
		if len(s.ahead) > 0 {
			s.row, s.ahead = s.ahead[0], s.ahead[1:]
		}
		if err := s.checkWidth(); err != nil {
			return s.rowError(err)
		}
		lastShort = 0
		if isTotals() {
			s.note("the row of totals is passed over")
			continue
		}
		s.checkUnheaded()
		if len(s.row.ends) > s.cells && s.book == nil {
			s.note("the row has more delimiters than the header; check that none belongs within a name or a number")
		}
		s.rows++
		for r := range roleLower {
			if err := s.checkKnown(s.columns[r]); err != nil {
				return s.rowError(err)
			}
		}
		if err := do(); err != nil {
			return s.rowError(err)
		}
		if len(s.row.ends) < s.width && s.book == nil {
			s.short, lastShort = s.short+1, s.row.line
			s.note("the row has fewer cells than the header; the missing ones are taken as empty")
		}
	}
	switch {
	case s.err != nil:
		return s.err
	case s.rows == 0:
		return s.Errorf("the table has no rows below its header")
	case lastShort > 0 && s.short == 1:
		return s.ErrorAt(lastShort, "the last row has fewer cells than the header's %d; the file may have been "+
			"cut short", s.width)
	}
	return nil
}

// checkUnheaded warns, once, of a cell that has no heading.
func (s *sheet) checkUnheaded() {
	for _, k := range s.unheaded {
		if k >= len(s.row.ends) {
			return
		}
		if len(s.row.cell(k)) > 0 {
			s.note("column %d has no heading, and is not used", k+1)
			s.unheaded = nil
			return
		}
	}
}

// checkWidth refuses a row whose cells may have slid into other columns, as a workbook's cannot.
func (s *sheet) checkWidth() error {
	width := s.row.width()
	switch {
	case s.book != nil:
		if width > s.width {
			s.note("the cell %s has no heading, and is not used", xlsx.Reference(width-1, s.row.line))
		}
		return nil
	case s.delimiter == blanks && len(s.row.ends) != s.width:
		return fmt.Errorf(`the row has %d cells, and --header has %d; write "" for an empty cell, and put a name with `+
			"a space in quotes", len(s.row.ends), s.width)
	case width <= s.width:
		return nil
	}
	advice := "a cell that holds the delimiter needs quotes"
	if s.delimiter == ',' {
		advice = "a name or a number that holds a comma needs quotes"
	}
	return fmt.Errorf("the row has %d cells, and the header has %d; %s", width, s.width, advice)
}

func (s *sheet) cell(r role) []byte { return s.row.cell(s.columns[r]) }

// value is like cell, but takes the NA that R writes for a missing value as empty. It is not for names.
func (s *sheet) value(r role) []byte { return s.valueAt(s.columns[r]) }

func (s *sheet) valueAt(column int) []byte {
	cell := s.row.cell(column)
	if string(cell) == "NA" {
		s.note("NA is taken as an empty cell")
		return nil
	}
	return cell
}

func (s *sheet) rowError(err error) error { return s.ErrorAt(s.row.line, "%w", err) }

// note records a warning about the current row. Only the first of each format is kept; the rest are counted.
func (s *sheet) note(format string, args ...any) {
	if k := slices.IndexFunc(s.notices, func(n *notice) bool { return n.format == format }); k >= 0 {
		s.notices[k].count++
		return
	}
	s.notices = append(s.notices, &notice{format, s.ErrorAt(s.row.line, format, args...).Error(), 1})
}

// report tells the caller how the table was read.
func (s *sheet) report() {
	if s.opts.Explain != nil {
		s.opts.Explain(s.name + ": " + s.reading)
	}
	for _, n := range s.notices {
		if n.count > 1 {
			n.message += fmt.Sprintf(" (and %d more like it)", n.count-1)
		}
		if s.opts.Warn != nil {
			s.opts.Warn(n.message)
		}
	}
}
