package mps

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"math/big"

	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/model/internal/draft"
)

// Options control [Read]. A nil *Options means the defaults.
type Options struct {
	// Name is the file's name, for messages.
	Name string
	// Warn is told of the first case of each kind where the file is doubtful, or where part of it is ignored.
	Warn func(message string)
	// Maximize, unless it is nil, sets the sense whatever the file says.
	Maximize *bool
}

// Read reads an MPS or QPS file, which may be compressed by gzip or bzip2. Errors have the form "name:line: cause".
// A file that GLPK, lp_solve or PuLP marks as its own is read as that program means it, with a warning.
func Read(ctx context.Context, r io.Reader, opts *Options) (*model.Program, error) {
	opts = cmp.Or(opts, &Options{})
	d, err := draft.New(ctx, r, opts.Name, opts.Warn)
	if err != nil {
		return nil, err
	}
	rd := &reader{Draft: d, column: -1, longRanges: map[int]*big.Float{}}
	for rd.Scan() {
		if err := rd.readLine(rd.Line()); err != nil {
			err = rd.Errorf("%w", err)
			if !rd.Scan() && rd.Err() == nil {
				err = fmt.Errorf("%w; the file ends on this line, and may be truncated", err)
			}
			return nil, err
		}
	}
	if err := rd.Err(); err != nil {
		return nil, err
	}
	return rd.finish(opts.Maximize)
}

type reader struct {
	*draft.Draft
	fields, fixedFields [][]byte

	section section
	keyword string // the current section's name
	seen    [sectionCount]bool
	fixed   bool // an earlier line made sense only by fixed columns

	dialect   dialect
	glpkLines int // of glpkHead that have been met

	rowNames    draft.Names
	rows        []row
	constraints int // the rows that are not of type N
	longRanges  map[int]*big.Float
	// objectiveName is what OBJNAME gives.
	objectiveName []byte
	hasObjective  bool
	objective     row // set by finishRows

	column   int  // the column of the last line in COLUMNS
	integers bool // between the markers INTORG and INTEND
	sets     [sectionCount]set
	products []product
}

func (r *reader) readLine(line []byte) error {
	if len(line) > 0 && line[0] == '*' || !r.seen[rowsSection] && r.section == preamble && isIndentedComment(line) {
		r.readComment(line)
		r.PassOver()
		return nil
	}
	r.fields = text.Fields(r.fields, line)
	if len(r.fields) == 0 {
		r.PassOver()
		return nil
	}
	indented := line[0] <= ' '
	if !indented || len(r.fields) == 1 || r.section < rowsSection {
		if keyword := upper(r.fields[0]); r.isHeader(keyword, indented) {
			return r.open(keyword, line)
		}
	}
	err := r.readRecord(line)
	if err != nil && len(bytes.Trim(r.fields[0], "*$")) == 0 {
		r.PassOver() // a comment after all; a name can begin with these marks too
		return nil
	}
	return err
}

// record reads one line of data. It changes nothing if the fields do not make sense.
func (r *reader) record(fields [][]byte) error {
	switch r.section {
	case columnsSection:
		return r.readColumn(fields)
	case rowsSection:
		return r.readRow(fields)
	case rhsSection, rangesSection:
		return r.readSides(fields)
	case boundsSection:
		return r.readBound(fields)
	case halfQuadratic, fullQuadratic:
		return r.readProducts(fields)
	case objectiveSense:
		return r.readSense(fields[0])
	case objectiveName:
		r.objectiveName, r.section = []byte(text.Name(bytes.Join(fields, []byte(" ")))), preamble
		return nil
	case unsupported:
		_, holds, _ := sectionOf(r.keyword)
		return fmt.Errorf("section %s: %s are not supported", r.keyword, holds)
	case ended:
		r.Warnf(r.Number(), "the text after ENDATA is ignored")
		r.PassOver()
		return nil
	}
	return fmt.Errorf("found %s where an MPS section such as NAME or ROWS should begin", text.Quote(fields[0]))
}

func (r *reader) readSense(word []byte) error {
	switch upper(word) {
	case "MAX", "MAXIMIZE", "MAXIMISE":
		r.Program.Maximize = true
	case "MIN", "MINIMIZE", "MINIMISE":
		r.Program.Maximize = false
	default:
		return fmt.Errorf("OBJSENSE is %s, want MIN or MAX", text.Quote(word))
	}
	r.section = preamble
	return nil
}

func (r *reader) finish(maximize *bool) (*model.Program, error) {
	switch {
	case !r.seen[rowsSection]:
		return nil, r.Errorf("the file has no ROWS section; it is empty, truncated or not an MPS file")
	case r.section != ended:
		return nil, r.Errorf("the file ends without ENDATA; it may be truncated")
	}
	if err := r.finishRows(); err != nil {
		return nil, err
	}
	if err := r.finishQuadratic(); err != nil {
		return nil, err
	}
	r.finishObjective(r.objective, maximize)
	r.finishBounds()
	return r.Finish()
}

// upper returns a keyword in upper case, or "" if it is too long to be one. Inlined, it does not allocate.
func upper(word []byte) string {
	var buf [12]byte
	if len(word) > len(buf) {
		return ""
	}
	for k, c := range word {
		if c-'a' < 26 {
			c -= 'a' - 'A'
		}
		buf[k] = c
	}
	return string(buf[:len(word)])
}
