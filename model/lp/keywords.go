package lp

import (
	"bytes"
	"strings"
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

// scanKeyword returns the length of the keyword that begins a line, or 0.
func (r *reader) scanKeyword() int {
	first, rest := cutWord(r.rest)
	second, after := cutWord(rest)
	opens := sectionOf(first, second)
	if opens == preamble {
		opens, after = sectionOf(first, nil), rest
		if opens == preamble || r.isVariable(first, opens, rest) {
			return 0
		}
	}
	r.token.kind, r.token.opens = keyword, opens
	return len(bytes.TrimSpace(r.rest[:len(r.rest)-len(after)]))
}

// isVariable reports that a word which could open a section, such as bin or st, is a variable here.
func (r *reader) isVariable(word []byte, opens section, rest []byte) bool {
	known := r.ColumnNames.Find(word) >= 0
	switch {
	case opens <= maximize:
		return r.section != preamble
	case r.section == generals, r.section == binaries:
		return known && (r.Line()[0] <= ' ' || len(rest) > 0)
	case len(rest) == 0:
		return false
	case opens == constraints && r.section < constraints && !known:
		return false
	}
	following, _ := cutWord(rest)
	return strings.IndexByte("+-*^<=>", rest[0]) >= 0 || is(following, "free")
}
