package solution

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
)

const (
	kindColumn        = "kind"
	nameColumn        = "name"
	fromColumn        = "from"
	toColumn          = "to"
	reducedCostColumn = "reduced_cost"
	travelTimeColumn  = "travel_time"
	tollColumn        = "toll"
	lengthColumn      = "arc_length"
	certificateColumn = "certificate"
	supplyColumn      = "supply"
	priceColumn       = "price"

	constraintKind = "constraint"
)

// vocabulary is what a table calls the two kinds of line, x and the row duals.
type vocabulary struct{ column, row, x, dual string }

func networkWords() vocabulary { return vocabulary{"arc", "node", "flow", "potential"} }
func programWords() vocabulary { return vocabulary{"column", "row", "value", "dual"} }

func (s *File) words() vocabulary {
	if s.From.Len > 0 {
		return networkWords()
	}
	return programWords()
}

// field is one column of the table: its entries on the lines of columns or arcs, on those of rows or nodes, and on
// those of side constraints, which are indexed as rows.
type field struct {
	heading                       string
	onColumn, onRow, onConstraint cells
	onDemand                      cells
}

// cells holds names, or numbers, or nothing.
type cells struct {
	names   Names
	numbers []float64
}

func (c cells) empty() bool { return c.names.Len == 0 && len(c.numbers) == 0 }

func (c cells) appendTo(line []byte, i int) []byte {
	switch {
	case i < c.names.Len:
		return appendName(line, c.names.At(i))
	case i < len(c.numbers):
		return appendNumber(line, c.numbers[i], "")
	}
	return line
}

// WriteCSV writes s as one table, with a line for each column or arc, then for each row or node and each side
// constraint, and last for the status, the objective and the format version. NaN and infinities become empty cells.
//
// A name that a spreadsheet would take for a formula, a date or another number gets an apostrophe in front, which
// [Read] removes. The file starts with a byte-order mark if any name is not ASCII.
func WriteCSV(w io.Writer, s *File) error {
	rows, columns, err := s.dims()
	if err != nil {
		return fmt.Errorf("solution: %w", err)
	}
	words := s.words()
	fields := s.fields(words)
	out := newSink(w)
	if slices.ContainsFunc([]Names{s.Rows, s.Columns, s.From, s.To, namesOf(s.classes())}, needsUnicode) {
		out.put("\ufeff")
	}
	out.put(kindColumn)
	for _, f := range fields {
		out.putBytes(appendName([]byte(","), f.heading))
	}
	out.put("\n")
	writeLines(out, words.column, 0, columns, fields, func(f *field) cells { return f.onColumn })
	writeLines(out, words.row, 0, rows-s.Constraints, fields, func(f *field) cells { return f.onRow })
	writeLines(out, constraintKind, rows-s.Constraints, rows, fields, func(f *field) cells { return f.onConstraint })
	writeLines(out, demandKind, 0, len(s.Unmet), fields, onDemand)
	rest := strings.Repeat(",", len(fields)-1) + "\n"
	out.put("status," + s.Status.String() + rest)
	out.put("objective," + string(appendNumber(nil, s.Objective, "")) + rest)
	out.put("version," + strconv.Itoa(Version) + rest)
	return out.flush()
}

// fields returns the name column, and each other that has entries.
func (s *File) fields(words vocabulary) []field {
	farkas, ray := s.certificate()
	var prices []float64
	if s.Constraints > 0 {
		prices = s.RowDuals
	}
	return s.addFields(slices.DeleteFunc(append([]field{
		{heading: nameColumn, onColumn: cells{names: s.Columns}, onRow: cells{names: s.Rows}, onConstraint: cells{names: s.Rows}},
		{heading: fromColumn, onColumn: cells{names: s.From}},
		{heading: toColumn, onColumn: cells{names: s.To}},
		{heading: words.x, onColumn: cells{numbers: s.X}},
		{heading: reducedCostColumn, onColumn: cells{numbers: s.ReducedCosts}},
		{heading: travelTimeColumn, onColumn: cells{numbers: s.TravelTimes}},
		{heading: tollColumn, onColumn: cells{numbers: s.Tolls}},
		{heading: lengthColumn, onColumn: cells{numbers: s.ArcLengths}},
		{heading: words.dual, onRow: cells{numbers: s.RowDuals}},
		{heading: supplyColumn, onRow: cells{numbers: s.Supplies}},
		{heading: priceColumn, onConstraint: cells{numbers: prices}},
		{heading: certificateColumn, onColumn: cells{numbers: ray}, onRow: cells{numbers: farkas}, onConstraint: cells{numbers: farkas}},
	}, basisFields(s.withFittingBasis())...), func(f field) bool {
		return f.heading != nameColumn && f.onColumn.empty() && f.onRow.empty() && f.onConstraint.empty()
	}))
}

func writeLines(out *sink, kind string, first, end int, fields []field, pick func(*field) cells) {
	var line []byte
	for i := first; i < end && out.err == nil; i++ {
		line = append(line[:0], kind...)
		for k := range fields {
			line = pick(&fields[k]).appendTo(append(line, ','), i)
		}
		line = append(line, '\n')
		out.putBytes(line)
	}
}
