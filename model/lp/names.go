package lp

import (
	"bytes"
	"strings"
	"unicode/utf8"
)

// checkNewVariable looks for a slip. The format declares no variables, so almost any would silently make a new one.
func (r *reader) checkNewVariable(j int) error {
	name := r.ColumnNames.At(j)
	if c, found := lookalike(name); found {
		return r.Errorf("%s holds the character %#U; write operators and blanks in ASCII", r.QuoteColumn(j), c)
	}
	if looksLikeAlgebra(name) {
		r.Warnf(r.token.line, "%s is read as a variable's name; in an LP file ( ) / , and ; are not operators",
			r.QuoteColumn(j))
	}
	if r.section >= bounds {
		r.Warnf(r.token.line, "variable %s is in neither the objective nor a constraint", r.QuoteColumn(j))
	}
	return nil
}

// lookalike finds an operator or blank from a word processor, which would silently become part of a name.
func lookalike(name []byte) (rune, bool) {
	for _, c := range string(name) {
		if c >= utf8.RuneSelf && strings.ContainsRune("−–—≤≥×·²\u00a0\u2009\u202f\u200b\ufeff", c) {
			return c, true
		}
	}
	return 0, false
}

// looksLikeAlgebra recognises the names that come of "2 (x + y)", "x/2" or "x + y;".
func looksLikeAlgebra(name []byte) bool {
	depth := 0
	for _, c := range name {
		switch c {
		case '(':
			depth++
		case ')':
			depth--
		}
	}
	last := name[len(name)-1]
	if depth != 0 || name[0] == '(' || last == ';' || last == ',' {
		return true
	}
	return bytes.IndexByte(name, '/') >= 0 && bytes.HasSuffix(bytes.TrimRight(name, "0123456789."), []byte("/"))
}
