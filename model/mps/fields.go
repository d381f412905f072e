package mps

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"unicode/utf8"

	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/model/internal/draft"
)

// The fixed form's layout, counting from 0. Numbers may overrun their twelve columns, as they often do.
const (
	nameWidth   = 8
	secondField = 4
	thirdField  = 14
	numberField = 24
	cardWidth   = 72 // beyond this, a punched card has its serial number
)

// readRecord reads a line as words between blanks, which suits nearly every file of either form. It goes by fixed
// columns, where names may hold blanks, only if that fails or the file has already needed it.
func (r *reader) readRecord(line []byte) error {
	if r.fixed && r.splitFixed(line) && r.record(r.fixedFields) == nil {
		return nil
	}
	err := r.record(r.fields)
	switch {
	case err == nil:
		return nil
	case len(r.fields) == 1 && line[0] > ' ' && r.section >= rowsSection:
		return fmt.Errorf("%s is not a known section; the file may be truncated", text.Quote(r.fields[0]))
	case r.fixed || !r.splitFixed(line) || r.record(r.fixedFields) != nil:
		return err
	case r.section != rowsSection:
		r.Warnf(r.Number(), "this line makes sense only by fixed columns, with blanks inside a name, and is read so")
	}
	r.fixed = true
	return nil
}

// splitFixed sets r.fixedFields to the fields that are not blank, and reports whether the line fits the fixed form.
func (r *reader) splitFixed(line []byte) bool {
	r.fixedFields = r.fixedFields[:0]
	if bytes.IndexByte(line, '\t') >= 0 {
		return false
	}
	at := 0
	for k, span := range [...][2]int{
		{1, 3}, {secondField, secondField + nameWidth}, {thirdField, thirdField + nameWidth},
		{numberField, 38}, {39, 39 + nameWidth}, {49, cardWidth},
	} {
		var gap, field []byte
		gap, line = cutColumns(line, span[0]-at)
		if len(bytes.TrimSpace(gap)) > 0 {
			return false
		}
		if k == 3 && len(line) > 0 && line[0] != ' ' && bytes.IndexByte(bytes.TrimSpace(line), ' ') < 0 {
			field, line = line, nil // a last number, of any length
		} else {
			field, line = cutColumns(line, span[1]-span[0])
		}
		if field = bytes.TrimSpace(field); len(field) > 0 {
			r.fixedFields = append(r.fixedFields, field)
		}
		at = span[1]
	}
	return len(r.fixedFields) > 0 && len(bytes.TrimSpace(line)) <= nameWidth
}

// cutColumns splits off so many characters.
func cutColumns(line []byte, columns int) (head, rest []byte) {
	k := 0
	for ; columns > 0 && k < len(line); columns-- {
		_, size := utf8.DecodeRune(line[k:])
		k += size
	}
	return line[:k], line[k:]
}

func isCommentMark(c byte) bool { return c == '$' || c == '*' }

// cutComment drops a comment that follows at least two fields. A known name is no comment, and neither is what looks
// like a misspelt one: a word with just a number after it.
func cutComment(fields [][]byte, names *draft.Names) [][]byte {
	for k := 2; k < len(fields); k++ {
		if !isCommentMark(fields[k][0]) || names.Find(fields[k]) >= 0 {
			continue
		}
		if len(fields[k]) == 1 || k != len(fields)-2 || !isNumber(fields[k+1]) {
			return fields[:k]
		}
	}
	return fields
}

func isNumber(field []byte) bool {
	_, err := text.ParseFloat(field)
	return err == nil
}

// pair is a row or column, with its value.
type pair struct {
	index int
	value float64
}

// maxPairs is the most pairs on a line. The format has two, but some programs write more.
const maxPairs = 8

// readPairs appends the pairs of names and numbers in fields, which were declared in the given section.
func readPairs(dst []pair, fields [][]byte, names *draft.Names, declaredIn string) ([]pair, error) {
	if len(fields) == 0 || len(fields)%2 == 1 {
		return nil, errors.New("want a name and then one or two pairs of name and number")
	}
	if len(fields) > 2*maxPairs {
		return nil, fmt.Errorf("the line has more pairs of name and number than the limit of %d", maxPairs)
	}
	for two := range slices.Chunk(fields, 2) {
		index := names.Find(two[0])
		if index < 0 {
			return nil, fmt.Errorf("%s is not declared in %s", text.Quote(two[0]), declaredIn)
		}
		value, err := text.ParseFloat(two[1])
		if err != nil {
			return nil, err
		}
		dst = append(dst, pair{index, value})
	}
	return dst, nil
}

func checkFinite(pairs []pair, names *draft.Names) error {
	for _, p := range pairs {
		if math.IsInf(p.value, 0) {
			return fmt.Errorf("the coefficient for %s is infinite", text.Quote(names.At(p.index)))
		}
	}
	return nil
}

// set tracks the named sets of a RHS, RANGES or BOUNDS section, of which only the first is used.
type set struct {
	first            string
	started, ignored bool
}

// inFirstSet reports whether a line counts. A line with no set's name continues the set before it.
func (r *reader) inFirstSet(name []byte) bool {
	s := &r.sets[r.section]
	switch {
	case !s.started:
		s.first, s.started = string(name), true
	case name != nil:
		s.ignored = string(name) != s.first
	}
	if s.ignored && name != nil {
		r.Warnf(r.Number(), "only the first set in "+r.keyword+" is used, and %s is ignored", text.Quote(name))
	}
	return !s.ignored
}
