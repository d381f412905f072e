package problem

import (
	"fmt"
	"math"
	"strings"

	"github.com/dikin-go/dikin/internal/vec"
)

// wideRange is the ratio between numbers of one kind beyond which few digits of the smallest count.
const wideRange = 1e9

// Survey describes a problem's data.
type Survey struct {
	Facts    []Fact
	Ranges   []*Range
	Warnings []string
}

// Fact is a labelled line of text.
type Fact struct{ Label, Text string }

// Range is the span of the sizes of one kind of number, leaving out zeros and infinities. Max is 0 if none is left.
type Range struct {
	Label    string
	Min, Max float64
	// Fractional reports that some number is not whole.
	Fractional bool
}

func (r *Range) add(values ...float64) {
	for _, v := range values {
		if size := math.Abs(v); size > 0 && vec.Finite(size) {
			if r.Max == 0 {
				r.Min = size
			}
			r.Min, r.Max, r.Fractional = min(r.Min, size), max(r.Max, size), r.Fractional || size != math.Trunc(size)
		}
	}
}

func (s *Survey) newRange(label string) *Range {
	s.Ranges = append(s.Ranges, &Range{Label: label})
	return s.Ranges[len(s.Ranges)-1]
}

func (s *Survey) fact(label, text string) { s.Facts = append(s.Facts, Fact{label, text}) }

func (s *Survey) warn(format string, args ...any) {
	s.Warnings = append(s.Warnings, fmt.Sprintf(format, args...))
}

func (s *Survey) warnOfWideRanges() {
	for _, r := range s.Ranges {
		if r.Max > wideRange*r.Min {
			s.warn("the %s span %.0f orders of magnitude, so the tolerance may hide the smallest",
				r.Label, math.Log10(r.Max)-math.Log10(r.Min))
		}
	}
}

// tally counts things by kind, and lists the kinds in the order in which they were first met.
type tally []kindCount

type kindCount struct {
	kind  string
	count int
}

func (t *tally) add(kind string) {
	for k := range *t {
		if (*t)[k].kind == kind {
			(*t)[k].count++
			return
		}
	}
	*t = append(*t, kindCount{kind, 1})
}

func (t *tally) addIf(condition bool, kind string) {
	if condition {
		t.add(kind)
	}
}

func (t tally) String() string {
	if len(t) == 0 {
		return "none"
	}
	var parts []string
	for _, entry := range t {
		parts = append(parts, Grouped(entry.count)+" "+entry.kind)
	}
	return strings.Join(parts, ", ")
}

// rangeKind picks, from the words for fixed, two-sided, lower, upper and free ranges, the one that fits.
func rangeKind(lower, upper float64, words [5]string) string {
	switch {
	case lower == upper:
		return words[0]
	case vec.Finite(lower) && vec.Finite(upper):
		return words[1]
	case vec.Finite(lower):
		return words[2]
	case vec.Finite(upper):
		return words[3]
	}
	return words[4]
}

// Survey implements [Problem].
func (p Program) Survey() *Survey {
	s := &Survey{}
	if p.Name != "" {
		s.fact("Name", p.Name)
	}
	p.surveyRows(s)
	p.surveyColumns(s)
	if p.Constant != 0 {
		s.fact("Constant", Figure(p.Constant))
	}
	if p.Quadratic != nil && p.Quadratic.NNZ() > 0 {
		_, _, values := p.Quadratic.Raw()
		s.newRange("quadratic terms").add(values...)
		s.fact("Hessian", Count(len(values), "nonzero"))
	}
	s.warnOfWideRanges()
	return s
}

func (p Program) surveyRows(s *Survey) {
	rows, _ := p.Dims()
	entries, sides := s.newRange("matrix entries"), s.newRange("right-hand sides")
	var kinds tally
	var empty []term
	longest := 0
	for i := range rows {
		lower, upper := p.RowBounds(i)
		_, values := p.A.Row(i)
		kinds.add(rangeKind(lower, upper, [5]string{"equal", "ranged", "at least", "at most", "free"}))
		entries.add(values...)
		sides.add(lower, upper)
		longest = max(longest, len(values))
		if len(values) == 0 {
			empty = append(empty, term{name: p.RowName(i)})
		}
	}
	s.fact("Rows", kinds.String())
	s.fact("Longest row", Count(longest, "nonzero"))
	if len(empty) > 0 {
		s.warn("%s without entries: %s", Count(len(empty), "row"), nameList(empty))
	}
}

func (p Program) surveyColumns(s *Survey) {
	costs, bounds := s.newRange("costs"), s.newRange("bounds")
	costs.add(p.Cost...)
	lengths := make([]int, len(p.Cost))
	if p.A != nil {
		p.A.DoNonZero(func(_, j int, _ float64) { lengths[j]++ })
	}
	var kinds tally
	var unused []term
	longest := 0
	for j, length := range lengths {
		lower, upper := p.Bounds(j)
		kinds.add(rangeKind(lower, upper,
			[5]string{"fixed", "with two bounds", "bounded below", "bounded above", "free"}))
		bounds.add(lower, upper)
		longest = max(longest, length)
		if length == 0 && p.nonzeros() > 0 {
			unused = append(unused, term{name: p.ColumnName(j)})
		}
	}
	s.fact("Columns", kinds.String())
	s.fact("Longest column", Count(longest, "nonzero"))
	if len(unused) > 0 {
		s.warn("%s in no row: %s", Count(len(unused), "column"), nameList(unused))
	}
	if count, first := p.Integers(); count > 0 {
		s.warn("%s, such as %s; solve needs --relax", Count(count, "integer variable"), first)
	}
}

// Integers returns the number of integer variables, and the name of the first.
func (p Program) Integers() (count int, first string) {
	for j, integer := range p.Integer {
		if integer {
			count++
			if count == 1 {
				first = p.ColumnName(j)
			}
		}
	}
	return count, first
}
