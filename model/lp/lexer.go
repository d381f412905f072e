package lp

import (
	"bytes"
	"math"

	"github.com/dikin-go/dikin/internal/text"
)

type kind int

const (
	endOfFile kind = iota
	keyword
	label // a name and its colon
	name
	number
	sign
	relation
	times
	power
	divide
	openBracket
	closeBracket
	arrow
	invalid
)

type token struct {
	kind kind
	text []byte // valid until the next token is read
	// value is a number's value, ±1 for a sign, and for a relation one of the three constants below.
	value      float64
	opens      section // for a keyword
	line       int
	startsLine bool
}

const (
	atMost  = -1
	equal   = 0
	atLeast = 1
)

// next moves to the next token.
func (r *reader) next() {
	previous := r.token.kind
	r.token = token{}
	for r.rest = skipBlanks(r.rest); len(r.rest) == 0; r.rest = skipBlanks(r.rest) {
		if !r.nextLine() {
			r.token.line = r.Number()
			return
		}
		r.token.startsLine = true
	}
	r.token.line = r.Number()
	length := r.scanLabel()
	if length == 0 && r.allowsKeyword(previous) {
		length = r.scanKeyword(previous)
	}
	if length == 0 {
		length = r.scanToken(previous)
	}
	r.token.text, r.rest = r.rest[:length], r.rest[length:]
}

func (r *reader) nextLine() bool {
	if !r.Scan() {
		return false
	}
	var comment []byte
	r.rest, comment, _ = bytes.Cut(r.Line(), []byte{'\\'})
	r.colonAhead = bytes.IndexByte(r.rest, ':') >= 0
	if len(skipBlanks(r.rest)) == 0 {
		r.PassOver()
	}
	if r.section < constraints {
		r.readComment(skipBlanks(comment))
	}
	return true
}

// readComment looks for what CPLEX and GLPK put in comments above the constraints.
func (r *reader) readComment(comment []byte) {
	if title, ok := bytes.CutPrefix(comment, []byte("Problem name:")); ok && r.section == preamble {
		r.Program.Name = text.Name(bytes.TrimSpace(title))
	}
	if term, ok := bytes.CutPrefix(comment, []byte("* constant term =")); ok {
		word, _ := cutWord(skipBlanks(term))
		if value, err := text.ParseFloat(word); err == nil {
			r.commented, r.commentLine = value, r.Number()
		} else {
			r.Warnf(r.Number(), "the constant in this comment is left out of the objective: %v", err)
		}
	}
}

// indent returns the number of blanks that begin the line.
func (r *reader) indent() int { return len(r.Line()) - len(skipBlanks(r.Line())) }

func skipBlanks(b []byte) []byte {
	for len(b) > 0 && b[0] <= ' ' {
		b = b[1:]
	}
	return b
}

// cutWord splits b at its first blank, and drops the blanks.
func cutWord(b []byte) (word, rest []byte) {
	k := 0
	for k < len(b) && b[k] > ' ' {
		k++
	}
	return b[:k], skipBlanks(b[k:])
}

// scanLabel returns the length of a word and its colon, or 0. A row's name may hold what a variable's may not.
func (r *reader) scanLabel() int {
	line := r.Line()
	if at := cap(line) - cap(r.rest); !r.colonAhead || at > 0 && line[at-1] > ' ' {
		return 0
	}
	k := 0
	for k < len(r.rest) && r.rest[k] > ' ' && r.rest[k] != ':' && !isRelation(r.rest[k]) {
		k++
	}
	after := skipBlanks(r.rest[k:])
	if k == 0 || len(after) == 0 || after[0] != ':' {
		return 0
	}
	r.token.kind, r.colonAhead = label, bytes.IndexByte(after[1:], ':') >= 0
	return len(r.rest) - len(after) + 1
}

// scanToken classifies anything but a label or a keyword, and returns its length.
func (r *reader) scanToken(previous kind) int {
	t, c := &r.token, r.rest[0]
	switch {
	case isDigit(c), c == '.' && !beginsName(r.rest):
		return r.scanNumber()
	case isRelation(c):
		return r.scanRelation()
	case bytes.HasPrefix(r.rest, []byte("->")):
		t.kind = arrow
		return 2
	case c == '+':
		t.kind, t.value = sign, 1
	case c == '-':
		t.kind, t.value = sign, -1
	case c == '*':
		t.kind = times
	case c == '^':
		t.kind = power
	case c == '/' && (previous == closeBracket || previous == number):
		t.kind = divide
	case c == '[':
		t.kind = openBracket
	case c == ']':
		t.kind = closeBracket
	case c == ':', c == ',', c == ';':
		t.kind = invalid
	default:
		return r.scanName()
	}
	return 1
}

// beginsName tells a name such as ...100 from a number that begins with its point.
func beginsName(b []byte) bool {
	return len(b) > 1 && (b[1] == '.' || b[1] == '_' || b[1]|0x20-'a' < 26)
}

func isDigit(c byte) bool    { return c-'0' <= 9 }
func isRelation(c byte) bool { return c == '<' || c == '=' || c == '>' }

func (r *reader) scanNumber() int {
	b, k := r.rest, 0
	for k < len(b) && (isDigit(b[k]) || b[k] == '.') {
		k++
	}
	// An e begins the next name, unless digits follow it.
	if end := k + 1; end < len(b) && b[k]|0x20 == 'e' {
		if b[end] == '+' || b[end] == '-' {
			end++
		}
		for ; end < len(b) && isDigit(b[end]); end++ {
			k = end + 1
		}
	}
	var err error
	r.token.kind = number
	if r.token.value, err = text.ParseFloat(b[:k]); err != nil {
		r.token.kind = invalid
	}
	return k
}

func (r *reader) scanRelation() int {
	k := 1
	for k < len(r.rest) && isRelation(r.rest[k]) {
		k++
	}
	r.token.kind = relation
	switch string(r.rest[:k]) {
	case "<", "<=", "=<":
		r.token.value = atMost
	case ">", ">=", "=>":
		r.token.value = atLeast
	case "=", "==":
		r.token.value = equal
	default:
		r.token.kind = invalid
	}
	return k
}

// scanName reads up to a blank or an operator. A subscript, as in x[a,-1], belongs to the name.
func (r *reader) scanName() int {
	k, depth := 0, 0
scan:
	for ; k < len(r.rest) && r.rest[k] > ' '; k++ {
		switch r.rest[k] {
		case '[':
			depth++
		case ']':
			if depth == 0 {
				break scan
			}
			depth--
		case '+', '-', '*', '^', '<', '=', '>', ':':
			if depth == 0 {
				break scan
			}
		}
	}
	switch word := r.rest[:k]; {
	case depth > 0, is(word, "nan"):
		r.token.kind = invalid
	case is(word, "inf"), is(word, "infinity"):
		r.token.kind, r.token.value = number, math.Inf(1)
	default:
		r.token.kind = name
	}
	return k
}

// is compares a word with a keyword, in any letter case.
func is(word []byte, keyword string) bool {
	return len(word) == len(keyword) && bytes.EqualFold(word, []byte(keyword))
}
