package table

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// blanks is the delimiter of a table whose cells are parted by any run of spaces and tabs.
const blanks = 0

// giveHeader makes the options' headings the header. It leaves the first row, which shows the delimiter, in s.ahead.
func (s *sheet) giveHeader() error {
	var given record
	for _, heading := range s.opts.Header {
		given.addCell(heading)
	}
	s.width = len(given.ends)
	if s.book == nil {
		if err := s.splitFirst(); err != nil {
			return err
		}
	} else if !s.read() {
		return s.Errorf("the sheet is empty")
	}
	repeats := true
	for k := range s.width {
		repeats = repeats && bytes.EqualFold(s.row.cell(k), given.cell(k))
	}
	if repeats {
		s.note("the row repeats --header, and is passed over")
	} else {
		if newHeader(&s.row, nil).missing(s.layout) == nil {
			s.note("the row looks like a header, and is read as data because of --header")
		}
		s.ahead = append(s.ahead, s.row.clone())
	}
	given.line = s.row.line
	s.row = given
	return nil
}

// splitFirst finds the delimiter that gives the first row a cell for each heading.
func (s *sheet) splitFirst() error {
	delimiters := []byte{',', ';', '\t', '|', blanks}
	if s.opts.Delimiter == ' ' {
		delimiters = []byte{blanks}
	} else if s.opts.Delimiter != 0 {
		delimiters = []byte{byte(s.opts.Delimiter)}
	}
	for s.Scan() {
		if line := bytes.Trim(s.Line(), " \t,;"); len(line) == 0 || isRemark(line) {
			s.PassOver()
			continue
		}
		var counts []int
		for _, s.delimiter = range delimiters {
			s.row.reset(s.Number())
			if s.row.add(s.Line(), s.delimiter) == nil && s.row.width() <= s.width && len(s.row.ends) >= s.width {
				return s.finishRow()
			}
			counts = append(counts, len(s.row.ends))
		}
		return s.Errorf("--header has %d headings, and the row has %d cells; give a heading for each, or the "+
			"separator with --delimiter", s.width, slices.Max(counts))
	}
	if err := s.Err(); err != nil {
		return err
	}
	return s.Errorf("the file is empty")
}

// isRemark recognises the comments of edge lists. A name may start with their marks too.
func isRemark(line []byte) bool {
	return len(line) > 0 && (line[0] == '#' || line[0] == '%') &&
		(len(line) == 1 || strings.IndexByte(" \t#%", line[1]) >= 0 || !bytes.ContainsAny(line, " \t,;|"))
}

// addWords splits a line at blanks, outside quotes.
func (r *record) addWords(line []byte) error {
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
