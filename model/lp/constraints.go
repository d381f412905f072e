package lp

import (
	"bytes"
	"math"

	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/model/internal/draft"
	"github.com/dikin-go/dikin/model/internal/sense"
)

// interval is the range that one relation or two allow.
type interval struct {
	lower, upper       float64
	hasLower, hasUpper bool
}

func unlimited() interval { return interval{lower: math.Inf(-1), upper: math.Inf(1)} }

// limit applies "relation value". It reports false if a side that this sets was already set.
func (v *interval) limit(relation, value float64) bool {
	value = sense.Bound(value) + 0 // adding 0 turns -0 into 0
	ok := true
	if relation != atMost {
		ok = !v.hasLower
		v.lower, v.hasLower = value, true
	}
	if relation != atLeast {
		ok = ok && !v.hasUpper
		v.upper, v.hasUpper = value, true
	}
	return ok
}

func (r *reader) readRelation() (float64, error) {
	if r.token.kind != relation {
		return 0, r.unexpected("+, -, <=, >= or =")
	}
	value := r.token.value
	r.next()
	return value, nil
}

// readRightSide reads a relation and a number, and limits v by them. offset is the constant on the left.
func (r *reader) readRightSide(v *interval, offset float64) error {
	line := r.token.line
	relation, err := r.readRelation()
	if err != nil {
		return err
	}
	r.closing = true
	value, err := r.readNumber()
	r.closing = false
	if err != nil {
		return err
	}
	if !v.limit(relation, value-offset) {
		return r.ErrorAt(line, "the two relations of a range must both be <= or both be >=")
	}
	return nil
}

// checkLineEnd keeps "x >= 2 y" from being read as "x >= 2" and the start of something else. Another row or bound may
// follow after a blank, if it shows itself by a name and colon, a relation or the word free.
func (r *reader) checkLineEnd() error {
	t := r.token
	if t.startsLine || t.kind == label || r.atSectionEnd() {
		return nil
	}
	line := r.Line()
	apart := line[cap(line)-cap(t.text)-1] <= ' '
	following, _ := cutWord(skipBlanks(r.rest))
	related := bytes.ContainsAny(r.rest, "<=>")
	switch {
	case !apart:
	case r.section == bounds && (related || is(following, "free")):
		return nil
	case related && (t.kind == name || t.kind == number):
		r.Warnf(t.line, "%s is read as the start of another row, since a right-hand side is one number", text.Quote(t.text))
		return nil
	}
	return r.unexpected("the line to end after the right-hand side, which must be one number")
}

func (r *reader) readConstraint() error {
	p, line, rowName := &r.Program, r.token.line, ""
	if r.token.kind == label {
		name := labelName(r.token.text)
		if _, added := r.rowNames.Add(name); !added {
			r.Warnf(line, "more than one row is named %s", text.Quote(name))
		}
		if sectionOf(name, nil) == bounds && len(skipBlanks(r.rest)) == 0 {
			r.Warnf(line, "%s is read as a row's name; the section's keyword has no colon", text.Quote(r.token.text))
		}
		rowName = text.Name(name)
		r.next()
	}
	v, err := r.readRow(len(p.RowNames), rowName != "")
	if err != nil {
		return err
	}
	if draft.Empty(v.lower, v.upper) {
		return r.ErrorAt(line, "the row has crossed bounds: no number lies between lower %v and upper %v",
			v.lower, v.upper)
	}
	p.RowNames = append(p.RowNames, rowName)
	p.RowLower, p.RowUpper = append(p.RowLower, v.lower), append(p.RowUpper, v.upper)
	return r.checkLineEnd()
}

// readRow reads "terms relation number", or "number relation terms" with or without another relation and number.
func (r *reader) readRow(row int, named bool) (interval, error) {
	v := unlimited()
	left, err := r.readSum(row)
	switch {
	case err != nil:
		return v, err
	case left.terms == 0 && !named:
		return v, r.unexpected("a constraint")
	case left.variables > 0 || left.terms == 0:
		err = r.readRightSide(&v, left.constant)
		return v, err
	}
	first, err := r.readRelation()
	if err != nil {
		return v, err
	}
	middle, err := r.readMiddle(row)
	if err != nil {
		return v, err
	}
	v.limit(-first, left.constant-middle.constant)
	if r.token.kind == relation {
		err = r.readRightSide(&v, middle.constant)
	}
	return v, err
}

// readMiddle reads what follows "number relation". A lone number ends its line's row, as in "0 <= 5".
func (r *reader) readMiddle(row int) (sum, error) {
	var s sum
	for s.terms == 0 || r.token.kind == sign && (s.variables > 0 || !r.token.startsLine) {
		s.lone = s.variables == 0
		if err := r.readTerm(row, &s); err != nil {
			return s, err
		}
	}
	return s, nil
}

// readBound reads "x free", or a variable with a limit before it, after it or both.
func (r *reader) readBound() error {
	v, line := unlimited(), r.token.line
	if r.token.kind != name {
		value, err := r.readNumber()
		if err != nil {
			return err
		}
		if r.token.kind != relation {
			return r.unexpected("<=, >= or =, since a bound has no coefficient")
		}
		v.limit(-r.token.value, value)
		r.next()
	}
	j, err := r.readVariable()
	switch limited := v.hasLower || v.hasUpper; {
	case err != nil:
	case r.token.kind == relation:
		err = r.readRightSide(&v, 0)
	case !limited && r.token.kind == name && is(r.token.text, "free"):
		v.hasLower, v.hasUpper = true, true
		r.next()
	case !limited:
		err = r.unexpected("<=, >=, = or free after " + r.QuoteColumn(j))
	}
	if err != nil {
		return err
	}
	if v.hasLower {
		r.Columns[j].SetLower(v.lower, line)
	}
	if v.hasUpper {
		r.Columns[j].SetUpper(v.upper, line)
	}
	return r.checkLineEnd()
}
