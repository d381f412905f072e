package table

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/dikin-go/dikin/internal/text"
)

const (
	// maxTitleLines is the number of lines with text among which the header must be.
	maxTitleLines = 100
	// maxListed is the number of headings at which a message cuts a list short.
	maxListed = 8
)

// search is the state of the search for the header.
type search struct {
	*layout
	chosen map[string]string

	// The nearest miss so far: its line, its text, and the required columns that it lacks.
	line    int
	text    string
	missing []role
}

// accepts reports whether a row, whose last line is given, has the required columns.
func (f *search) accepts(r *record, line []byte) bool {
	h := newHeader(r, f.chosen)
	missing := h.missing(f.layout)
	if missing != nil && f.headsMatrix != nil && f.headsMatrix(h) {
		return true
	}
	if missing != nil && (f.missing == nil || len(missing) < len(f.missing)) {
		f.line, f.text, f.missing = r.line, text.Quote(line), missing
	}
	return missing == nil
}

// findHeader stops at the first row that some delimiter splits into the layout's required columns. It leaves that row
// in s.row, and the delimiter in s.delimiter.
func (s *sheet) findHeader() error {
	f := &search{layout: s.layout, chosen: s.opts.Columns}
	if len(s.opts.Header) > 0 {
		return s.giveHeader()
	} else if s.book != nil {
		return s.findHeaderInBook(f)
	}
	delimiters := []byte(",;\t|")
	if s.opts.Delimiter != 0 {
		delimiters = []byte{byte(s.opts.Delimiter)}
	}
	wrapped := make([]record, len(delimiters))
	for lines := 0; lines < maxTitleLines && s.Scan(); {
		if len(bytes.Trim(s.Line(), " \t,;")) == 0 {
			s.PassOver()
			continue
		}
		lines++
		if delimiter, ok := statedDelimiter(s.Line()); ok && s.opts.Delimiter == 0 {
			delimiters = []byte{delimiter}
			continue
		}
		for k, delimiter := range delimiters {
			s.delimiter = delimiter
			if found, err := s.tryHeader(f, &wrapped[k]); found {
				return err
			}
		}
	}
	if err := s.Err(); err != nil {
		return err
	}
	if f.missing == nil {
		return s.Errorf("the file is empty")
	}
	return s.ErrorAt(f.line, "found no header with the columns %s; the nearest is %s. Name the columns with "+
		"--column %v=HEADING and so on, or the separator with --delimiter, or give the arcs' headings with --header",
		f.wanted, f.text, f.missing[0])
}

// tryHeader takes the current line as more of a row whose quotes are still open, since a heading may hold line
// breaks. It then takes the line alone, since a title need not be good CSV.
func (s *sheet) tryHeader(f *search, wrapped *record) (found bool, err error) {
	line := s.Line()
	if wrapped.quoted {
		if wrapped.add(line, s.delimiter) != nil {
			*wrapped = record{}
		} else if f.accepts(wrapped, line) {
			s.row = *wrapped
			return true, nil
		}
	}
	s.row.reset(s.Number())
	err = s.addLine()
	if f.accepts(&s.row, line) {
		return true, err
	}
	if s.row.quoted && !wrapped.quoted {
		*wrapped, s.row = s.row, record{}
	}
	return false, nil
}

// statedDelimiter reads Excel's line "sep=;".
func statedDelimiter(line []byte) (delimiter byte, ok bool) {
	const prefix = "sep="
	if line = bytes.Trim(line, `"`); len(line) != len(prefix)+1 {
		return 0, false
	}
	return line[len(prefix)], bytes.EqualFold(line[:len(prefix)], []byte(prefix))
}

// readHeader gives the columns their roles.
func (s *sheet) readHeader() error {
	l := s.layout
	if err := s.finishRow(); err != nil {
		return err
	}
	h := newHeader(&s.row, s.opts.Columns)
	if l == &arcLayout && h.missing(l) != nil && len(s.opts.Header) == 0 {
		h = s.preferList(h)
	}
	if h.missing(l) != nil && l.headsMatrix != nil && len(s.opts.Header) == 0 {
		for r := range s.columns {
			s.columns[r] = -1
		}
		s.matrix, s.columns[roleOrigin], s.width, s.cells = &h.record, 0, h.width(), len(h.ends)
		return nil
	}
	if l == &arcLayout {
		if err := s.findSummed(h); err != nil {
			return s.rowError(err)
		}
	}
	columns, ignored, err := h.assign(l, s.summed)
	if err != nil {
		return s.rowError(err)
	}
	s.columns, s.width, s.cells = columns, h.width(), len(h.ends)
	for k := 1; k < s.width; k++ { // the first column may be a data frame's index
		if len(h.cell(k)) == 0 && len(s.opts.Header) == 0 {
			s.unheaded = append(s.unheaded, k)
		}
	}
	ignored = s.takeAxes(l, h, ignored)
	var names []string
	for _, k := range ignored {
		names = append(names, text.Quote(h.cell(k)))
	}
	if names != nil {
		s.note("these columns are not used: %s", list(names))
	}
	s.noteDoubts(h, ignored)
	s.describe(h)
	if columns[roleFrom] >= 0 && columns[roleCost] < 0 && columns[roleFunction] < 0 {
		s.note("there is no column cost or function, so every flow costs nothing")
	}
	return nil
}

// preferList looks below what seems to head a transport table for the header of a list, since a title may mention a
// supply too. If there is none, it keeps the rows for reading.
func (s *sheet) preferList(first *header) *header {
	s.width = first.width()
	for size := 0; len(s.ahead) < maxTitleLines && size < sampleSize && s.read(); size += len(s.row.data) + len(s.row.ends) {
		if h := newHeader(&s.row, s.opts.Columns); h.missing(s.layout) == nil {
			s.ahead, s.notices = nil, nil
			return h
		}
		s.ahead = append(s.ahead, s.row.clone())
	}
	return first
}

// describe records which heading was read as what, in the table's order.
func (s *sheet) describe(h *header) {
	var parts []string
	for k := range h.headings {
		name := text.Quote(h.cell(k))
		if len(h.cell(k)) == 0 {
			name = fmt.Sprintf("column %d", k+1)
		}
		for r, column := range s.columns {
			if column == k {
				parts = append(parts, fmt.Sprintf("%s as %v", name, role(r)))
			}
		}
		if s.axes != nil && k == s.axes.x {
			parts = append(parts, name+" as x")
		} else if s.axes != nil && k == s.axes.y {
			parts = append(parts, name+" as y")
		}
		if slices.Contains(s.summed, k) {
			parts = append(parts, name+" as a limit")
		}
	}
	s.reading = "read " + strings.Join(parts, ", ")
}

// list joins names for a message.
func list(names []string) string {
	if len(names) > maxListed {
		return fmt.Sprintf("%s, and %d more", strings.Join(names[:maxListed], ", "), len(names)-maxListed)
	}
	return strings.Join(names, ", ")
}
