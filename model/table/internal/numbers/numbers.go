// Package numbers reads a table's cells as numbers, in whatever locale they were written: with either decimal mark,
// thousands separators and currencies.
package numbers

import (
	"bytes"
	"fmt"

	"github.com/dikin-go/dikin/internal/advice"
	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/internal/xlsx"
	"github.com/dikin-go/dikin/model/table/internal/grid"
)

// Reader reads a table's numbers, all with one decimal mark.
type Reader struct {
	table *grid.Table
	mark  byte // 0 until it is known
	// evidence says how the mark is known, as part of a message.
	evidence error
	scratch  []byte
	// units has the currency or other unit of each kind of number that has had one.
	units map[string]string
	// percent has the columns whose headings say per cent, and is true for those that are ratios.
	percent map[int]bool
}

// NewReader returns a reader of a table whose header has been found. With a mark of 0, it looks ahead in the given
// columns for a number that shows the mark.
func NewReader(t *grid.Table, mark byte, columns []int) *Reader {
	n := &Reader{table: t, mark: mark, evidence: advice.Errorf("%v says", advice.Decimal), units: map[string]string{}}
	if mark != 0 {
		return n
	}
	for _, row := range t.Ahead() {
		for _, k := range columns {
			if row.Kind(k) == xlsx.Text {
				amount, _ := cutUnit(grid.Plain(row.Cell(k)))
				n.learn(amount, row.Line)
			}
		}
		if n.mark != 0 {
			break
		}
	}
	return n
}

// SetPercent says that a column is headed as per cent. Its plain numbers are then divided by 100 if it holds ratios.
// Otherwise per cent is just their unit.
func (n *Reader) SetPercent(column int, holdsRatios bool) {
	if n.percent == nil {
		n.percent = map[int]bool{}
	}
	n.percent[column] = holdsRatios
}

// At returns the current row's number in a column, or the default if the cell is empty. Errors call it by the name.
func (n *Reader) At(column int, name string, byDefault float64) (v float64, err error) {
	if column < 0 {
		return byDefault, nil
	}
	row, unit := &n.table.Row, ""
	switch row.Kind(column) {
	case xlsx.Number:
		cell := row.Stored(column)
		if v, err = text.ParseFloat([]byte(cell.Text)); cell.Format != nil {
			unit = cell.Format.Unit
		}
	case xlsx.Unknown:
		return 0, row.CheckKnown(column)
	case xlsx.Merged:
		return 0, fmt.Errorf("the %v in %s is merged with other cells, which may share it or each have it; give each "+
			"its own", name, row.Reference(column))
	default:
		if cell := row.Cell(column); n.percent == nil && n.isBare(cell) { // the usual case
			return text.ParseFloat(cell)
		}
		var amount []byte
		if amount, unit = cutUnit(grid.Plain(n.table.Value(column))); len(amount) == 0 {
			return byDefault, nil
		}
		if v, err = n.fromText(column, name, amount, unit); unit == xlsx.Percent {
			v = fraction(v)
		}
	}
	if err != nil || unit == "" && n.percent == nil {
		return v, err
	}
	return n.inUnit(v, column, name, unit)
}

// isBare reports whether a cell has only digits, and perhaps one point if that is the decimal mark.
func (n *Reader) isBare(cell []byte) bool {
	whole := leadingDigits(cell)
	return whole > 0 &&
		(whole == len(cell) || n.mark == '.' && cell[whole] == '.' && leadingDigits(cell[whole+1:]) == len(cell)-whole-1)
}

func (n *Reader) fromText(column int, name string, cell []byte, unit string) (float64, error) {
	row, currency := &n.table.Row, unit
	if unit == xlsx.Percent {
		currency = ""
	}
	if len(cell) == 1 && cell[0] == '-' && IsPaddedDash(row.Raw(column)) {
		return 0, n.checkPaddedDash(name)
	}
	n.learn(cell, row.Line)
	if n.mark == 0 && bytes.ContainsAny(cell, ".,") {
		if _, ambiguous := n.parse(cell, '.'); ambiguous {
			if err := n.assumeMark(cell, currency); err != nil {
				return 0, fmt.Errorf("the %v %w", name, err)
			}
		}
	}
	mark, other := byte('.'), byte(',')
	if n.mark == ',' {
		mark, other = other, mark
	}
	if v, ok := n.parse(cell, mark); ok {
		return v, nil
	}
	if _, ok := n.parse(cell, other); ok {
		return 0, advice.Errorf("the %v %s has the decimal mark %q, but %v that it is %q",
			name, text.Quote(cell), other, n.evidence, mark)
	}
	return 0, fmt.Errorf("the %v %s is not a number", name, text.Quote(row.Cell(column)))
}

// Coordinate reads a cell of the current row that has no say in the table's decimal mark, so that drawing cannot change
// how a supply is read.
func (n *Reader) Coordinate(column int) (v float64, ok bool) {
	cell, mark := grid.Plain(n.table.Row.Cell(column)), n.mark
	if n.table.Row.Kind(column) == xlsx.Number {
		mark = '.'
	} else if mark == 0 {
		mark = '.'
		if n.table.Delimiter() != ',' && bytes.LastIndexByte(cell, ',') > bytes.LastIndexByte(cell, '.') {
			mark = ','
		}
	}
	return n.parse(cell, mark)
}
