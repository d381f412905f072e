package lp

import (
	"bytes"
	"strings"

	"github.com/dikin-go/dikin/internal/text"
)

type section int

// Sections come in this order, except that those from bounds to sos may be mixed.
const (
	preamble section = iota
	minimize
	maximize
	constraints
	userCuts
	bounds
	generals
	binaries
	semiContinuous
	generalConstraints
	piecewise
	sos
	end
)

// longestKeyword is the length of "general constraints".
const longestKeyword = 19

// sectionOf returns the section that one word or two open, or preamble.
func sectionOf(first, second []byte) section {
	if len(first)+len(second) >= longestKeyword {
		return preamble
	}
	phrase := append(make([]byte, 0, longestKeyword), first...)
	if second != nil {
		phrase = append(append(phrase, ' '), second...)
	}
	for k, c := range phrase {
		if c-'A' < 26 {
			phrase[k] += 'a' - 'A'
		}
	}
	switch string(phrase) {
	case "minimize", "minimise", "minimum", "min":
		return minimize
	case "maximize", "maximise", "maximum", "max":
		return maximize
	case "subject to", "subject to:", "such that", "st", "st.", "s.t.", "s.t", "lazy constraints":
		return constraints
	case "user cuts":
		return userCuts
	case "bounds", "bound":
		return bounds
	case "generals", "general", "gen", "integers", "integer", "int":
		return generals
	case "binaries", "binary", "bin":
		return binaries
	case "semi-continuous", "semis", "semi":
		return semiContinuous
	case "general constraints", "general constraint", "gencons":
		return generalConstraints
	case "pwlobj", "pwl":
		return piecewise
	case "sos":
		return sos
	case "end":
		return end
	}
	return preamble
}

// allowsKeyword reports whether a section could begin after the previous token.
func (r *reader) allowsKeyword(previous kind) bool {
	switch {
	case previous == sign, previous == times:
		return false
	case r.token.startsLine, previous == name, previous == number && r.closing:
		return true
	case previous == keyword && r.section > maximize:
		return true
	}
	// A variable could stand here, but two could not.
	if r.section > maximize || r.rest[0]|0x20 != 's' {
		return false
	}
	first, rest := cutWord(r.rest)
	second, _ := cutWord(rest)
	return len(second) > 0 && sectionOf(first, second) == constraints
}

// scanKeyword returns the length of the keyword that comes next, or 0.
func (r *reader) scanKeyword(previous kind) int {
	if r.rest[0]|0x20-'a' >= 26 {
		return 0
	}
	first, rest := cutWord(r.rest)
	second, after := cutWord(rest)
	opens := preamble
	if len(second) > 0 {
		opens = sectionOf(first, second)
	}
	if opens == preamble {
		opens, after = sectionOf(first, nil), rest
		if opens == preamble || r.isVariable(first, opens, rest, previous) {
			return 0
		}
	}
	r.token.kind, r.token.opens = keyword, opens
	if r.token.startsLine {
		r.keywordIndent = r.indent()
	}
	return len(bytes.TrimSpace(r.rest[:len(r.rest)-len(after)]))
}

// isVariable reports that a word which could open a section, such as bin or st, is a variable here.
func (r *reader) isVariable(word []byte, opens section, rest []byte, previous kind) bool {
	known, startsLine := r.ColumnNames.Find(word) >= 0, r.token.startsLine
	switch {
	case opens <= maximize:
		return r.section != preamble
	case r.section == preamble:
		return false
	case r.section == generals, r.section == binaries:
		return known && (r.Line()[0] <= ' ' || len(rest) > 0 || !startsLine && opens != end)
	case len(rest) == 0:
		return startsLine && r.continuesLine(word, opens, known, previous)
	case opens == constraints && r.section < constraints && !known:
		return false
	case opens == bounds && !known && beginsBound(rest):
		return false
	}
	following, _ := cutWord(rest)
	return strings.IndexByte("+-*^<=>", rest[0]) >= 0 || is(following, "free")
}

// beginsBound reports that the text starts with a number and a relation, as "-1 <= x" does.
func beginsBound(b []byte) bool {
	k := bytes.IndexAny(b, "<=>")
	if k < 0 {
		return false
	}
	_, err := text.ParseFloat(bytes.TrimSpace(bytes.TrimLeft(b[:k], "+-")))
	return err == nil
}

// continuesLine reports that a word alone on its line is a variable, which a writer has wrapped there. Only its
// indent tells it from a keyword, so the commonest sections, which people indent as they like, get the benefit of doubt.
func (r *reader) continuesLine(word []byte, opens section, known bool, previous kind) bool {
	awaited := previous == label || previous == relation || previous == number && !r.closing ||
		previous == keyword && r.section <= maximize
	common := opens == constraints || opens == bounds || opens == end
	switch {
	case r.indent() <= r.keywordIndent, common && (!awaited || r.section <= maximize):
		return false
	case awaited && !known && r.section <= maximize:
		r.Warnf(r.Number(), "%s is indented, so it is read as a variable and not as a section", text.Quote(word))
	}
	return awaited || known && previous != name
}
