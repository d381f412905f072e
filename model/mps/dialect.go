package mps

import (
	"bytes"

	"github.com/dikin-go/dikin/internal/text"
)

// dialect is what the comments above ROWS say of the program that wrote the file. Each field is the
// line of such a comment, or 0.
type dialect struct {
	glpk, lpSolve int
	// PuLP leaves a maximised objective as it is. lp_solve negates it, unless it writes OBJSENSE too.
	maximized, negated int
}

// longestMark is more than the length of any of those comments.
const longestMark = 128

func isIndentedComment(line []byte) bool { return bytes.HasPrefix(bytes.TrimSpace(line), []byte("*")) }

func (r *reader) readComment(line []byte) {
	if r.seen[rowsSection] || len(line) > longestMark {
		return
	}
	words := bytes.ToLower(bytes.Join(text.Fields(nil, line), nil))
	has := func(prefix string) bool { return bytes.HasPrefix(words, []byte(prefix)) }
	switch d := &r.dialect; {
	case has("*format:freemps"), has("*format:fixedmps"):
		if r.glpkLines == len(glpkHead) {
			d.glpk = r.Number()
		}
	case r.glpkLines < len(glpkHead) && has(glpkHead[r.glpkLines]):
		r.glpkLines++
	case has("*<metacreator='lp_solve"):
		d.lpSolve = r.Number()
	case has("*<metaorigsense='max'"):
		d.negated = r.Number()
	case has("*sense:max"):
		d.maximized = r.Number()
	}
}

// glpkHead are the comments that come before "Format:". GLPK does not give its name, so it is known by all of them.
var glpkHead = [...]string{"*class:", "*rows:", "*columns:", "*non-zeros:"}

// finishObjective sets the constant and the sense, given the right-hand side of the objective's row.
func (r *reader) finishObjective(w row, maximize *bool) {
	p, d := &r.Program, r.dialect
	p.Constant = 0 - w.rhs
	// lp_solve writes the constant of what it minimises, which for a maximisation comes to the usual sign.
	lpSolveMaximizes := d.lpSolve > 0 && d.negated > 0
	if writer := d.writer(); writer != "" && w.rhs != 0 {
		if !lpSolveMaximizes {
			p.Constant = w.rhs
		}
		r.Warnf(w.line, "%s wrote this file, so the right-hand side %v of the objective is read as the constant %v",
			writer, w.rhs, p.Constant)
	}
	stated := r.seen[objectiveSense]
	if lpSolveMaximizes && !stated {
		for j := range r.Columns {
			r.Columns[j].Cost = 0 - r.Columns[j].Cost
		}
		p.Maximize = true
		r.Warnf(d.negated, "lp_solve negated this objective, which it maximised; its own signs and sense are restored")
	}
	switch {
	case maximize != nil:
		p.Maximize = *maximize
	case stated:
	case d.maximized > 0:
		p.Maximize = true
		r.Warnf(d.maximized, "the objective is maximised, as this comment of PuLP's says; --minimize overrides it")
	case d.glpk > 0:
		r.Warnf(d.glpk, "GLPK wrote this file, and does not record the sense; "+
			"the objective is minimised unless --maximize is given")
	}
}

// writer names the program that wrote the file, if it has its own sign for the constant.
func (d dialect) writer() string {
	switch {
	case d.lpSolve > 0:
		return "lp_solve"
	case d.glpk > 0:
		return "GLPK"
	}
	return ""
}
