package mps

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/model/internal/draft"
	"github.com/dikin-go/dikin/model/internal/sense"
)

type row struct {
	rhs, span       float64
	line            int   // where the row was declared, or last given a right-hand side or range
	index           int32 // its row of A, or one of the two below
	lastColumn      int32 // of its latest coefficient
	kind            byte
	hasRHS, hasSpan bool
}

const (
	objectiveRow = -1
	droppedRow   = -2
)

// A range longer than any float64 needs is added to its right-hand side in extra precision. Without that, some pairs
// of bounds could not be written exactly.
const (
	longestFloat   = len("-1.2345678901234567e-308")
	extraPrecision = 128
)

func (r *reader) readRow(fields [][]byte) error {
	if len(fields) < 2 {
		return errors.New("want a row's type and name, but found one field")
	}
	kind, name := fields[0][0]&^0x20, fields[1]
	if len(fields[0]) != 1 || kind != 'N' && kind != 'L' && kind != 'G' && kind != 'E' {
		return fmt.Errorf("row type %s is not N, L, G or E", text.Quote(fields[0]))
	}
	if kind == 'N' && len(fields) == 6 && isNumber(fields[2]) && isNumber(fields[5]) {
		return errors.New("a row of type N with a priority, a weight and tolerances is Gurobi's multi-objective form; " +
			"only one objective is supported")
	}
	if len(fields) > 2 && !isCommentMark(fields[2][0]) {
		return fmt.Errorf("want a row's type and name, but found %d fields", len(fields))
	}
	k, added := r.rowNames.Add(name)
	if !added {
		return fmt.Errorf("row %s is already declared, on line %d", text.Quote(name), r.rows[k].line)
	}
	index := droppedRow
	switch {
	case kind != 'N':
		index = r.constraints
		r.constraints++
	case !r.hasObjective && (r.objectiveName == nil || bytes.Equal(r.rowNames.At(k), r.objectiveName)):
		index, r.hasObjective, r.Program.ObjectiveName = objectiveRow, true, text.Name(name)
	default:
		r.Warnf(r.Number(), "rows of type N other than the objective are dropped, such as %s", text.Quote(name))
	}
	r.rows = append(r.rows, row{line: r.Number(), index: int32(index), lastColumn: -1, kind: kind})
	return nil
}

// readSides reads a line of RHS or RANGES.
func (r *reader) readSides(fields [][]byte) error {
	var setName []byte
	fields = cutComment(fields, &r.rowNames)
	switch {
	case len(fields)%2 == 1:
		setName, fields = fields[0], fields[1:]
	case r.rowNames.Find(fields[0]) < 0 && r.rowNames.Find(fields[1]) >= 0:
		return fmt.Errorf("row %s has no value", text.Quote(fields[len(fields)-1]))
	}
	var storage [maxPairs]pair
	pairs, err := readPairs(storage[:0], fields, &r.rowNames, "ROWS")
	if err != nil || !r.inFirstSet(setName) {
		return err
	}
	for k, p := range pairs {
		if err := r.setSide(p, fields[2*k+1]); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) setSide(p pair, number []byte) error {
	row := &r.rows[p.index]
	value, given := &row.rhs, &row.hasRHS
	if r.section == rangesSection {
		value, given = &row.span, &row.hasSpan
	}
	switch {
	case *given && *value != p.value:
		return fmt.Errorf("%s gives row %s two values, %v and %v",
			r.keyword, text.Quote(r.rowNames.At(p.index)), *value, p.value)
	case r.section == rhsSection:
		if row.index == objectiveRow && math.IsInf(p.value, 0) {
			return errors.New("the objective's constant is infinite")
		}
	case row.kind == 'N':
		r.Warnf(r.Number(), "a range on row %s, of type N, is ignored", text.Quote(r.rowNames.At(p.index)))
	case len(number) > longestFloat && len(number) <= 2*longestFloat && p.value != 0:
		if long, ok := new(big.Float).SetPrec(extraPrecision).SetString(string(number)); ok {
			r.longRanges[p.index] = long
		}
	}
	*value, *given, row.line = p.value, true, r.Number()
	return nil
}

// bounds returns a constraint's range. long is nil, or its span in extra precision.
func (w row) bounds(long *big.Float) (lower, upper float64) {
	span := math.Abs(w.span)
	if !w.hasSpan && w.kind != 'E' {
		span = math.Inf(1)
	}
	if w.kind == 'L' || w.kind == 'E' && w.span < 0 {
		span = -span
	}
	far := w.rhs + span
	switch {
	case math.IsInf(span, 0):
		far = span
	case long != nil && !math.IsInf(far, 0):
		if long.Signbit() != math.Signbit(span) {
			long.Neg(long)
		}
		far, _ = long.Add(long, big.NewFloat(w.rhs)).Float64()
	}
	return sense.Bound(min(w.rhs, far)), sense.Bound(max(w.rhs, far))
}

func (r *reader) finishRows() error {
	p, m := &r.Program, r.constraints
	p.RowNames, p.RowLower, p.RowUpper = make([]string, m), make([]float64, m), make([]float64, m)
	for k, name := range r.rowNames.Strings() {
		switch row := r.rows[k]; row.index {
		case objectiveRow:
			r.objective = row
		case droppedRow:
		default:
			lower, upper := row.bounds(r.longRanges[k])
			if draft.Empty(lower, upper) {
				return r.ErrorAt(row.line, "row %s of type %c cannot meet the infinite right-hand side %v",
					text.Quote(name), row.kind, row.rhs)
			}
			p.RowNames[row.index], p.RowLower[row.index], p.RowUpper[row.index] = name, lower, upper
		}
	}
	return nil
}
