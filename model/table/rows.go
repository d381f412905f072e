package table

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/model/table/internal/grid"
	"github.com/dikin-go/dikin/model/table/internal/headings"
)

// sieve tells a table's data from the other rows that people put under its header: totals, notes and other tables.
type sieve struct {
	*reader
	isTotals func() bool
	// ends has the columns of a list's two ends, and is nil if a row has only one name.
	ends []int
	// indexed says that the first column only numbers the rows, as a data frame's index does.
	indexed bool

	line     int  // of the latest row
	afterGap bool // there is an empty row before it
	note     int  // the line of a note, below which a list with two ends has to stop

	// bare is the row before the current one if that had no numbers, and so may have been another table's header.
	bare struct {
		line     int
		afterGap bool
		ends     [2][]byte
	}
}

// each calls do for every row but those of totals and notes. isTotals may be nil.
func (s *reader) each(isTotals func() bool, do func() error) error {
	v := &sieve{reader: s, isTotals: isTotals, line: s.header.Line}
	for _, pair := range [][2]headings.Role{{headings.From, headings.To}, {headings.Origin, headings.Destination}} {
		if from, to := s.columns.Of[pair[0]], s.columns.Of[pair[1]]; from >= 0 && to >= 0 {
			v.ends = []int{from, to}
		}
	}
	v.indexed = len(s.header.Cell(0)) == 0 && len(s.opts.Header) == 0 && !slices.Contains(s.columns.Names, 0)
	return s.Each(v.passOver, func() error {
		if err := v.check(); err != nil {
			return err
		}
		return do()
	})
}

func (v *sieve) passOver() bool {
	v.line, v.afterGap = v.Row.Line, v.Row.Line > v.line+1
	switch {
	case v.isTotals != nil && v.isTotals(), v.indexed && isTotal(v.Row.Cell(0)), v.isNameless() && v.HoldsSums():
		v.Warn("the row of totals is passed over")
	case v.isNote():
		v.Warn("the row is passed over as a note")
		v.note = v.Row.Line
	default:
		return false
	}
	return true
}

func (v *sieve) isNameless() bool { return v.IsSheet() && v.areEmpty(v.columns.Names) }

func (v *sieve) areEmpty(columns []int) bool {
	for _, k := range columns {
		if len(v.Row.Cell(k)) > 0 {
			return false
		}
	}
	return true
}

// isNote reports whether the row has one text, which is not likely to be a name.
func (v *sieve) isNote() bool {
	lone := v.Row.Lone()
	if lone == nil || grid.IsFigure(string(lone)) {
		return false
	}
	const wordsOfProse = 3
	isProse := len(bytes.Fields(lone)) >= wordsOfProse
	mayBeWhole := v.IsSheet() || v.Row.Raw(1) != nil // and not what is left of a file that was cut short
	return bytes.Contains(lone, []byte(": ")) || isProse && (v.afterGap || mayBeWhole) || v.afterGap && v.ends != nil
}

// check refuses a row that belongs to another table, or whose names cannot be read.
func (v *sieve) check() error {
	if v.IsSheet() {
		for _, k := range v.columns.Names {
			if err := v.Row.CheckKnown(k); err != nil {
				return err
			}
		}
	}
	if v.ends == nil {
		return nil
	}
	if v.note > 0 {
		return fmt.Errorf("the text on line %d parts the rows below it from those above; delete it if they are one "+
			"table, and otherwise put them in a file or on a sheet of their own", v.note)
	}
	if v.bare.line > 0 {
		for k, above := range v.bare.ends {
			if startsFigure(v.Row.Cell(v.ends[k])) && !startsFigure(above) && (v.bare.afterGap || headings.IsQuantity(above)) {
				return fmt.Errorf("a second table seems to start on line %d, with the heading %s; put it in a file or on "+
					"a sheet of its own", v.bare.line, text.Quote(above))
			}
		}
	}
	if v.bare.line = 0; v.areEmpty(v.columns.Numbers) && !startsFigure(v.Row.Cell(v.ends[0])) {
		v.bare.line, v.bare.afterGap = v.Row.Line, v.afterGap
		for k, column := range v.ends {
			v.bare.ends[k] = append(v.bare.ends[k][:0], v.Row.Cell(column)...)
		}
	}
	return nil
}

func startsFigure(cell []byte) bool {
	return len(cell) > 0 && (cell[0]-'0' <= 9 || cell[0] == '-' || cell[0] == '(')
}
