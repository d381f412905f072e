package lp

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/model/internal/draft"
)

// maxLine leaves room for an objective of some three million terms on one line.
const maxLine = 64 << 20

// Options control [Read]. A nil *Options means the defaults.
type Options struct {
	// Name is the file's name, for messages.
	Name string
	// Warn is told of the first case of each kind where the file is doubtful.
	Warn func(message string)
}

// Read reads an LP file, which may be compressed by gzip or bzip2. Errors have the form "name:line: cause".
// Variables are numbered in order of first appearance.
func Read(ctx context.Context, r io.Reader, opts *Options) (*model.Program, error) {
	opts = cmp.Or(opts, &Options{})
	d, err := draft.New(ctx, r, opts.Name, opts.Warn)
	if err != nil {
		return nil, err
	}
	d.LineLimit = maxLine
	rd := &reader{Draft: d}
	rd.next()
	err = rd.readSections()
	if rd.Err() != nil {
		return nil, rd.Err() // the true cause of an early end
	}
	if err != nil {
		return nil, rd.withHint(err)
	}
	rd.nameRows()
	rd.boundBinaries()
	return rd.Finish()
}

type reader struct {
	*draft.Draft
	token      token
	rest       []byte // what follows the token on its line, without any comment
	colonAhead bool   // rest holds a colon

	closing       bool // the number being read ends its row, bound or term, and so is no coefficient
	keywordIndent int  // of the last keyword that began a line

	// commented is the objective's constant, as GLPK puts it in a comment on commentLine.
	commented   float64
	commentLine int

	foreign  bool // the file has been named as lp_solve's
	section  section
	rowNames draft.Names
	binaries []int
}

func (r *reader) readSections() error {
	if err := r.checkStart(); err != nil {
		return err
	}
	for r.token.kind == keyword {
		if opens := r.token.opens; opens < min(r.section, bounds) {
			return r.Errorf("%s must come before the bounds and the integer variables", text.Quote(r.token.text))
		}
		r.section = r.token.opens
		r.next()
		if err := r.readSection(); err != nil || r.section == end {
			return err
		}
	}
	return r.Errorf("the file ends without End; it may be truncated")
}

func (r *reader) checkStart() error {
	t, line := r.token, bytes.TrimSpace(r.Line())
	switch {
	case t.kind == keyword && t.opens <= maximize:
		return nil
	case t.kind == keyword && t.opens <= bounds:
		r.Warnf(t.line, "the file has no objective, so any feasible point is optimal")
		return nil
	case t.kind == label && sectionOf(labelName(t.text), nil) != preamble, t.kind != endOfFile && r.endsStatement(),
		bytes.HasPrefix(line, []byte("/*")), bytes.HasPrefix(line, []byte("//")):
		r.foreign = true
		return r.Errorf("%s begins lp_solve's LP format; only the CPLEX one is read, where Minimize has no colon. "+
			"lp_solve -S1 -parse_only FILE -wfmps OUT.mps converts it", text.Quote(line))
	}
	return r.unexpected("Minimize or Maximize")
}

// endsStatement reports that the line ends in a semicolon, as lp_solve's do.
func (r *reader) endsStatement() bool {
	code, _, _ := bytes.Cut(r.Line(), []byte{'\\'})
	return bytes.HasSuffix(bytes.TrimSpace(code), []byte(";"))
}

// withHint names the likely cause of an error on a line in another language.
func (r *reader) withHint(err error) error {
	if r.foreign || r.token.kind == endOfFile || !r.endsStatement() {
		return err
	}
	return fmt.Errorf("%w; a line ends with a semicolon in lp_solve's LP format, and only the CPLEX one is read", err)
}

func (r *reader) readSection() error {
	switch {
	case r.section <= maximize:
		return r.readObjective()
	case r.section == end && r.token.kind != endOfFile:
		return r.unexpected("nothing after End")
	}
	for !r.atSectionEnd() {
		if err := r.readItem(); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) atSectionEnd() bool { return r.token.kind == keyword || r.token.kind == endOfFile }

func (r *reader) readItem() error {
	var holds string
	switch r.section {
	case constraints:
		return r.readConstraint()
	case bounds:
		return r.readBound()
	case generals, binaries:
		return r.readInteger()
	case userCuts:
		holds = "user cuts"
	case semiContinuous:
		holds = "semi-continuous variables"
	case generalConstraints:
		holds = "general constraints"
	case piecewise:
		holds = "piecewise linear functions"
	default:
		holds = "special ordered sets (SOS)"
	}
	return r.Errorf("%s are not supported", holds)
}

func (r *reader) readObjective() error {
	r.Program.Maximize = r.section == maximize
	if r.token.kind == name && is(r.token.text, "multi") && bytes.HasPrefix(bytes.ToLower(r.rest), []byte("-objective")) {
		return r.Errorf("this is Gurobi's multi-objective form; only one objective is supported")
	}
	if r.token.kind == label {
		r.Program.ObjectiveName = text.Name(labelName(r.token.text))
		r.next()
	}
	objective, err := r.readSum(objectiveRow)
	if err != nil {
		return err
	}
	if r.commented != 0 && objective.constant == 0 {
		objective.constant = r.commented
		r.Warnf(r.commentLine, "the constant %v, which GLPK writes in a comment, is added to the objective", r.commented)
	} else if r.commented != 0 {
		r.Warnf(r.commentLine, "the constant in this comment is left out, since the objective has one of its own")
	}
	if math.IsInf(objective.constant, 0) {
		return r.Errorf("the objective's constant is infinite")
	}
	r.Program.Constant = objective.constant
	if !r.atSectionEnd() {
		return r.unexpected("+, - or a line with Subject To")
	}
	return nil
}

func labelName(label []byte) []byte { return bytes.TrimSpace(label[:len(label)-1]) }

func (r *reader) readInteger() error {
	j, err := r.readVariable()
	if err != nil {
		return err
	}
	r.Columns[j].Integer = true
	if r.section == binaries {
		r.binaries = append(r.binaries, j)
	}
	return nil
}

func (r *reader) boundBinaries() {
	for _, j := range r.binaries {
		c := &r.Columns[j]
		c.Lower, c.Upper = max(c.Lower, 0), min(c.Upper, 1)
	}
}

// nameRows gives each unnamed row a name that no other has.
func (r *reader) nameRows() {
	for i, name := range r.Program.RowNames {
		if name == "" {
			name = "R" + strconv.Itoa(i+1)
			for r.rowNames.Find([]byte(name)) >= 0 {
				name += "_"
			}
			r.Program.RowNames[i] = name
		}
	}
}

// unexpected returns the error for a token that is not what the syntax wants.
func (r *reader) unexpected(want string) error {
	switch r.token.kind {
	case endOfFile:
		return r.Errorf("want %s, but the file ends; it may be truncated", want)
	case arrow:
		return r.Errorf("indicator constraints are not supported")
	case times, power:
		return r.Errorf("want %s, found %s; quadratic terms go inside [ ] / 2", want, text.Quote(r.token.text))
	case invalid:
		return r.Errorf("%s is not a number, a name or an operator", text.Quote(r.token.text))
	}
	return r.Errorf("want %s, found %s", want, text.Quote(r.token.text))
}
