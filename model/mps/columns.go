package mps

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/dikin-go/dikin/internal/text"
)

func (r *reader) readColumn(fields [][]byte) error {
	fields = cutComment(fields, &r.rowNames)
	name, rest := fields[0], fields[1:]
	if len(fields)%2 == 0 && r.column >= 0 && nameIsBlank(r.Line()) {
		name, rest = r.ColumnNames.At(r.column), fields
	}
	var storage [maxPairs]pair
	pairs, err := readPairs(storage[:0], rest, &r.rowNames, "ROWS")
	if err == nil {
		err = checkFinite(pairs, &r.rowNames)
	}
	if err != nil {
		if n := len(fields); n >= 2 && upper(unquote(fields[n-2])) == "MARKER" {
			return r.readMarker(fields[n-1])
		}
		return err
	}
	if r.column < 0 || !bytes.Equal(name, r.ColumnNames.At(r.column)) {
		r.column = r.Column(name, r.Number())
	}
	r.addCoefficients(pairs)
	return nil
}

func (r *reader) addCoefficients(pairs []pair) {
	column := &r.Columns[r.column]
	column.Integer = column.Integer || r.integers
	for _, p := range pairs {
		row := &r.rows[p.index]
		if int(row.lastColumn) == r.column {
			r.Warnf(r.Number(), "repeated coefficients are summed, such as that of %s in row %s",
				r.QuoteColumn(r.column), text.Quote(r.rowNames.At(p.index)))
		}
		row.lastColumn = int32(r.column)
		if row.index >= 0 {
			r.Linear.Add(int(row.index), r.column, p.value)
		} else if row.index == objectiveRow {
			column.Cost += p.value
		}
	}
}

// nameIsBlank reports that a line leaves out its column's name, which in the fixed form repeats the one before.
func nameIsBlank(line []byte) bool {
	head := line[:len(line)-len(bytes.TrimLeft(line, " \t"))]
	return len(head) >= secondField+nameWidth || bytes.IndexByte(head, '\t') >= 0
}

func unquote(field []byte) []byte { return bytes.Trim(field, `'"`) }

func (r *reader) readMarker(word []byte) error {
	switch upper(unquote(word)) {
	case "INTORG":
		r.integers = true
	case "INTEND":
		r.integers = false
	case "SOSORG", "SOSEND":
		return errors.New("special ordered sets (SOS) are not supported")
	default:
		return fmt.Errorf("marker %s is not 'INTORG' or 'INTEND'", text.Quote(word))
	}
	return nil
}
