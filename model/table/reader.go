package table

import (
	"github.com/dikin-go/dikin/internal/advice"
	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/model/table/internal/grid"
	"github.com/dikin-go/dikin/model/table/internal/headings"
	"github.com/dikin-go/dikin/model/table/internal/numbers"
)

// form describes a kind of table.
type form struct {
	headings.Layout
	// sheet is its key in [Options.Sheets].
	sheet string
	// limited says that it has the columns of [Options.Limits].
	limited bool
	// headsMatrix, if set, accepts a row that lacks the required columns as the header of a matrix. If titles may pass
	// that test too, prefersList has the header of a list below it come first.
	headsMatrix func(*headings.Header) bool
	prefersList bool
	// fit, if set, looks closer at a block whose header has been found.
	fit func(*reader) fit
}

// reader reads the cells of a table by their roles.
type reader struct {
	*grid.Table
	form *form
	opts Options

	header   *headings.Header
	isMatrix bool
	columns  *headings.Columns
	numbers  *numbers.Reader
	reading  string // which heading was read as what
	// nodesLine is the first line that heads a table of nodes, up to the header, or 0.
	nodesLine int
}

// start readies the reader for its first row.
func (s *reader) start() error {
	if err := s.findHeader(); err != nil {
		return err
	}
	if err := s.assignColumns(); err != nil {
		return err
	}
	if !s.IsSheet() && !s.isMatrix && s.nodesLine > 0 && s.nodesLine < s.header.Line-1 {
		return s.ErrorAt(s.nodesLine, "a table of nodes stands above the one on line %d; put each in a file of its own",
			s.header.Line)
	}
	for k := range s.header.Width() {
		if err := s.header.CheckKnown(k); err != nil {
			return s.RowError(err)
		}
	}
	s.numbers = numbers.NewReader(s.Table, byte(s.opts.Decimal), s.columns.Numbers)
	for _, k := range s.columns.Numbers {
		if s.header.IsPercent(k) {
			s.numbers.SetPercent(k, k == s.columns.Of[headings.Gain])
		}
	}
	return nil
}

func (s *reader) parse(row *grid.Row) *headings.Header {
	return headings.Parse(row, s.opts.Columns).Without(s.opts.Skip)
}

// findHeader stops at the first row that has the form's required columns, or heads a matrix.
func (s *reader) findHeader() error {
	if len(s.opts.Header) > 0 {
		s.header = s.parse(grid.NewRow(0, s.opts.Header...))
		return s.GiveHeader(s.opts.Header, func(row *grid.Row) bool { return s.headsList(headings.Parse(row, nil)) })
	}
	var nearest struct {
		line    int
		shown   string
		missing []headings.Role
	}
	found, err := s.FindHeader(func(row *grid.Row, shown []byte) bool {
		h := s.parse(row)
		if s.nodesLine == 0 && h.HeadsSupplies() {
			s.nodesLine = row.Line
		}
		missing := h.Missing(&s.form.Layout)
		if missing != nil && (nearest.missing == nil || len(missing) < len(nearest.missing)) {
			nearest.line, nearest.shown, nearest.missing = row.Line, text.Quote(shown), missing
		}
		return missing == nil || s.form.headsMatrix != nil && s.form.headsMatrix(h.FromCorner())
	})
	if err != nil {
		return err
	} else if found {
		s.header = s.parse(&s.Row)
		return nil
	}
	column := advice.Columns.Entry(nearest.missing[0], "HEADING")
	remedy := advice.Errorf("Name the columns with %v and so on, or the separator with %v, or give the arcs' headings "+
		"with %v", column, advice.Delimiter, advice.Header)
	if s.IsSheet() {
		remedy = advice.Errorf("Add the headings, or name the columns with %v and so on", column)
	}
	return s.ErrorAt(nearest.line, "found no header with the columns %s; the nearest is %s. %w",
		s.form.Wanted, nearest.shown, remedy)
}

func (s *reader) headsList(h *headings.Header) bool { return h.Missing(&s.form.Layout) == nil }

// assignColumns gives the columns their roles, once the header has been found.
func (s *reader) assignColumns() (err error) {
	given := len(s.opts.Header) > 0
	if !given && s.form.prefersList && !s.headsList(s.header) {
		s.PreferHeader(func(row *grid.Row) bool { return s.headsList(s.parse(row)) })
		s.header = s.parse(&s.Row)
	}
	if s.isMatrix = !given && s.form.headsMatrix != nil && !s.headsList(s.header); s.isMatrix {
		s.DropColumns(s.header.Corner())
		s.header = s.parse(&s.Row)
		s.columns = s.header.Matrix()
		return nil
	}
	if !given {
		s.lookAroundHeader()
	}
	var limits []string
	if s.form.limited {
		for _, limit := range s.opts.Limits {
			limits = append(limits, limit.Column)
		}
	}
	if s.columns, err = s.header.Assign(&s.form.Layout, limits); err != nil {
		return s.RowError(err)
	}
	s.reading = s.header.Describe(s.columns)
	s.header.WarnOfDoubts(s.columns, s.Warn)
	if !given {
		s.WarnOfUnheaded()
	}
	return nil
}

// lookAroundHeader takes in the rows of units or subheadings, and notices a first column that counts the rows.
func (s *reader) lookAroundHeader() {
	if above := s.Above(); above != nil {
		s.header = s.parse(s.header.WithQualifiers(above))
	}
	if below := s.Peek(); below != nil {
		if both := s.header.WithSubheadings(below, &s.form.Layout); both != nil {
			s.ExtendHeader(both)
			s.header = s.parse(both)
		}
	}
	below := s.Peek()
	s.header.CountsRows = below != nil && string(below.Cell(0)) == "0"
}

func (s *reader) cell(r headings.Role) []byte { return s.Row.Cell(s.columns.Of[r]) }

// value is like cell, but takes NA as empty.
func (s *reader) value(r headings.Role) []byte { return s.Value(s.columns.Of[r]) }

// number returns the current row's number for a role, or the default if the cell is empty.
func (s *reader) number(r headings.Role, byDefault float64) (float64, error) {
	return s.numbers.At(s.columns.Of[r], r.String(), byDefault)
}

// labelsTotals reports whether a cell of the current row, or its first if that one is empty, labels a row of sums.
func (s *reader) labelsTotals(label []byte) bool {
	return isTotal(label) || len(label) == 0 && isTotal(s.Row.Cell(0))
}

// report tells the caller how the table was read.
func (s *reader) report() {
	if s.opts.Explain != nil {
		s.opts.Explain(s.Name + ": " + s.reading)
	}
	for _, warning := range s.Warnings() {
		s.opts.warn(warning)
	}
}
