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
