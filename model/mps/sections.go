package mps

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/dikin-go/dikin/internal/text"
)

type section int

const (
	preamble section = iota
	objectiveSense
	objectiveName
	rowsSection
	columnsSection
	rhsSection
	rangesSection
	boundsSection
	halfQuadratic // one triangle of Q
	fullQuadratic // all of Q
	unsupported
	ended
	sectionCount
)

// sectionOf returns the section that a keyword opens, and for an unsupported one what it holds.
func sectionOf(keyword string) (s section, holds string, ok bool) {
	switch keyword {
	case "NAME":
		s = preamble
	case "OBJSENSE", "OBJSENS":
		s = objectiveSense
	case "OBJNAME":
		s = objectiveName
	case "ROWS", "LAZYCONS":
		s = rowsSection
	case "COLUMNS":
		s = columnsSection
	case "RHS":
		s = rhsSection
	case "RANGES":
		s = rangesSection
	case "BOUNDS":
		s = boundsSection
	case "QUADOBJ", "QSECTION", "QUADS", "HESSIAN":
		s = halfQuadratic
	case "QMATRIX":
		s = fullQuadratic
	case "ENDATA":
		s = ended
	case "QCMATRIX":
		s, holds = unsupported, "quadratic constraints"
	case "CSECTION":
		s, holds = unsupported, "conic constraints"
	case "SOS", "SETS":
		s, holds = unsupported, "special ordered sets (SOS)"
	case "INDICATORS":
		s, holds = unsupported, "indicator constraints"
	case "USERCUTS":
		s, holds = unsupported, "user cuts"
	case "GENCONS":
		s, holds = unsupported, "general constraints"
	case "PWLOBJ":
		s, holds = unsupported, "piecewise linear objectives"
	default:
		return 0, "", false
	}
	return s, holds, true
}

// isHeader tells a section's first line from data that begins with the same word, such as a set named RHS.
func (r *reader) isHeader(keyword string, indented bool) bool {
	s, _, ok := sectionOf(keyword)
	switch {
	case !ok, r.section == objectiveName && indented:
		return false
	case len(r.fields) == 1:
		return true
	case s == r.section && s >= rowsSection && keyword != "QSECTION":
		return false
	}
	return len(r.fields) == 2 || isCommentMark(r.fields[1][0]) || keyword == "CSECTION" ||
		r.section < rowsSection || r.section == ended
}

func (r *reader) open(keyword string, line []byte) error {
	s, _, _ := sectionOf(keyword)
	if err := r.checkOrder(s, keyword); err != nil {
		return err
	}
	r.section, r.keyword, r.seen[s] = s, keyword, true
	if len(r.fields) == 1 {
		return nil
	}
	rest := bytes.TrimSpace(line[bytes.Index(line, r.fields[0])+len(r.fields[0]):])
	switch {
	case s == preamble && r.Program.Name == "":
		r.Program.Name = text.Name(bytes.TrimSpace(bytes.TrimSuffix(rest, []byte(" FREE"))))
	case s == objectiveSense && !isCommentMark(rest[0]), s == objectiveName:
		return r.record(r.fields[1:])
	case keyword == "QSECTION":
		return r.openQSection(rest)
	}
	return nil
}

func (r *reader) checkOrder(s section, keyword string) error {
	switch {
	case r.section == objectiveSense, r.section == objectiveName:
		return fmt.Errorf("%s has no value", r.keyword)
	case s == objectiveName && r.seen[rowsSection]:
		return errors.New("OBJNAME must come before ROWS")
	case s == rowsSection && r.seen[columnsSection]:
		return fmt.Errorf("%s must come before COLUMNS, and a file may hold only one problem", keyword)
	case s == columnsSection && !r.seen[rowsSection]:
		return errors.New("COLUMNS must come after ROWS")
	case s == columnsSection && r.objectiveName != nil && !r.hasObjective:
		return fmt.Errorf("OBJNAME gives %s, but ROWS has no such row of type N", text.Quote(r.objectiveName))
	case s == halfQuadratic && r.seen[fullQuadratic], s == fullQuadratic && r.seen[halfQuadratic]:
		return fmt.Errorf("%s follows a quadratic section of another kind", keyword)
	}
	return nil
}
