package xlsx

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/dikin-go/dikin/internal/text"
)

// stored is a cell as a sheet's XML has it.
type stored struct {
	kind, style, value, inline string
	isFormula, hasValue        bool
}

const recalculate = "; recalculate the workbook (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice) and save it, since " +
	"saving alone may keep old values, or type the number"

// cellOf gives a cell with no usable value the kind Unknown, since it does no harm unless it is read.
func (r *reader) cellOf(s *stored) Cell {
	unknown := func(why string) Cell { return Cell{Text: why, Kind: Unknown} }
	value := strings.TrimSpace(s.value)
	if s.isFormula && value == "0" && s.kind != "s" && s.kind != "b" {
		return Cell{Text: value, Kind: zeroFormula, Format: r.formatOf(s)}
	}
	r.calculated = r.calculated || s.isFormula && value != ""
	switch {
	case s.kind == "inlineStr":
		return Cell{Text: cmp.Or(s.inline, s.value)}
	case s.kind == "str" && s.hasValue && (value != "" || !s.isFormula || !r.recalculates), s.kind == "d":
		return Cell{Text: unescape(s.value)}
	case value == "" && s.isFormula:
		return unknown("a formula with no saved value" + recalculate)
	case value == "":
		return Cell{}
	case s.kind == "e":
		return unknown("the error " + text.Quote(value))
	case s.kind == "b":
		return Cell{Text: strconv.FormatBool(isTrue(value))}
	case s.kind == "s":
		k, err := strconv.Atoi(value)
		if err != nil || k < 0 || k >= len(r.strings) {
			return unknown("the string " + text.Quote(value) + ", which the workbook lacks")
		}
		return Cell{Text: r.strings[k]}
	}
	v, err := text.ParseFloat([]byte(value))
	format := r.formatOf(s)
	switch {
	case err != nil:
		return unknown(text.Quote(value) + ", which is not a number")
	case format != nil && format.isDate:
		return Cell{Text: r.date(v)}
	}
	cell := NumberCell(format.meant(v))
	cell.Format = format
	return cell
}

func (r *reader) formatOf(s *stored) *Format {
	k, err := strconv.Atoi(cmp.Or(s.style, "0"))
	if err != nil || k < 0 || k >= len(r.formats) {
		return nil
	}
	return r.formats[k]
}

// settleZeros decides whether to believe the formulas whose value is 0. Some programs store that for every formula, and
// ask for a recalculation. A spreadsheet may save the file again without one, and then only the zeros tell.
func (r *reader) settleZeros(sheets []Sheet) {
	for _, sheet := range sheets {
		for _, row := range sheet.Rows {
			for k, cell := range row.Cells {
				switch {
				case cell.Kind != zeroFormula:
				case r.calculated && !r.recalculates:
					row.Cells[k].Kind = Number
				default:
					row.Cells[k] = Cell{Text: "a formula whose 0 may never have been calculated" + recalculate, Kind: Unknown}
				}
			}
		}
	}
}
