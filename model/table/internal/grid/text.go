package grid

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"strings"

	"github.com/dikin-go/dikin/internal/advice"
	"github.com/dikin-go/dikin/internal/text"
)

// blanks is the delimiter of a table whose cells are parted by any run of spaces and tabs.
const blanks = 0

// textSource splits the lines of a file into rows.
type textSource struct {
	*text.Scanner
	log       *Log
	delimiter byte // until the first row has been found, the one that was given, or 0
}

// FromText returns the table in a file. With a delimiter of 0, the first row tells.
func FromText(ctx context.Context, r io.Reader, name string, delimiter byte) (*Table, error) {
	scanner, err := text.NewScanner(ctx, r, name)
	if err != nil {
		return nil, err
	}
	t := &Table{Log: Log{Name: name}}
	t.text = &textSource{scanner, &t.Log, delimiter}
	t.source = t.text
	return t, nil
}

func (s *textSource) line() int { return s.Number() }

func (s *textSource) seek(row *Row, accept Accept) (found bool, err error) {
	delimiters, given := []byte(",;\t|"), s.delimiter != 0
	if given {
		delimiters = []byte{s.delimiter}
	}
	wrapped := make([]Row, len(delimiters))
	for lines := 0; lines < maxTitleLines && s.Scan(); {
		if len(bytes.Trim(s.Line(), " \t,;")) == 0 {
			s.PassOver()
			continue
		}
		lines++
		if delimiter, ok := statedDelimiter(s.Line()); ok && !given {
			delimiters = []byte{delimiter}
			continue
		}
		for k, delimiter := range delimiters {
			s.delimiter = delimiter
			if found, err := s.tryHeader(row, &wrapped[k], accept); err != nil {
				return false, err
			} else if found {
				return true, s.finish(row)
			}
		}
	}
	return false, s.Err()
}

// tryHeader takes the current line as more of a row whose quotes are still open, since a heading may hold line
// breaks. It then takes the line alone, since a title need not be good CSV.
func (s *textSource) tryHeader(row, wrapped *Row, accept Accept) (found bool, err error) {
	if wrapped.quoted {
		if s.addLine(wrapped) != nil {
			*wrapped = Row{}
		} else if accept(wrapped, s.Line()) {
			*row = *wrapped
			return true, nil
		}
	}
	row.reset(s.Number())
	if err := s.addLine(row); accept(row, s.Line()) {
		return true, err
	}
	if row.quoted && !wrapped.quoted {
		*wrapped, *row = *row, Row{}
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

// first finds the delimiter that gives the first row a cell for each heading.
func (s *textSource) first(row *Row, width int) (found bool, err error) {
	delimiters := []byte{',', ';', '\t', '|', blanks}
	if s.delimiter == ' ' {
		delimiters = []byte{blanks}
	} else if s.delimiter != 0 {
		delimiters = []byte{s.delimiter}
	}
	for s.Scan() {
		if line := bytes.Trim(s.Line(), " \t,;"); len(line) == 0 || isRemark(line) {
			s.PassOver()
			continue
		}
		most := 0
		for _, s.delimiter = range delimiters {
			row.reset(s.Number())
			if s.addLine(row) == nil && row.Width() <= width && len(row.ends) >= width {
				return true, s.finish(row)
			}
			most = max(most, len(row.ends))
		}
		return false, s.log.ErrorAt(s.Number(), "%v has %d headings, and the row has %d cells; give a heading for "+
			"each, or the separator with %v", advice.Header, width, most, advice.Delimiter)
	}
	return false, s.Err()
}

func (s *textSource) next(row *Row, width int) (found bool, err error) {
	for s.Scan() {
		if !s.isComment(width) {
			row.reset(s.Number())
			if err := s.addLine(row); err != nil {
				return false, err
			} else if err := s.finish(row); err != nil {
				return false, err
			} else if row.Width() > 0 {
				return true, nil
			}
		}
		s.PassOver()
	}
	return false, s.Err()
}

func (s *textSource) addLine(row *Row) error {
	if err := row.add(s.Line(), s.delimiter); err != nil {
		return s.ErrorAt(row.Line, "%w", err)
	}
	return nil
}

// finish adds lines to a row for as long as it ends within quotes.
func (s *textSource) finish(row *Row) error {
	for row.quoted {
		if !s.Scan() {
			return cmp.Or(s.Err(), s.ErrorAt(row.Line, "a quote opens in this row, and the file ends before it closes"))
		}
		if err := s.addLine(row); err != nil {
			return err
		}
	}
	return nil
}

// isComment reports whether the line starts with "# ", or with # and has one cell. A name may start with # too.
func (s *textSource) isComment(width int) bool {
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
	if cells >= width {
		s.log.warnAt(s.Number(), "the row starts with #, and is passed over as a comment")
	}
	return true
}

// isRemark recognises the comments of edge lists. A name may start with their marks too.
func isRemark(line []byte) bool {
	return len(line) > 0 && (line[0] == '#' || line[0] == '%') &&
		(len(line) == 1 || strings.IndexByte(" \t#%", line[1]) >= 0 || !bytes.ContainsAny(line, " \t,;|"))
}
