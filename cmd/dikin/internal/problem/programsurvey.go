package problem

import (
	"github.com/dikin-go/dikin/internal/vec"
)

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
	if p.isQuadratic() {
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
	var empty []int
	longest := 0
	for i := range rows {
		lower, upper := p.RowBounds(i)
		_, values := p.A.Row(i)
		kinds.add(rangeKind(lower, upper, [5]string{"equal", "ranged", "at least", "at most", "free"}))
		entries.add(values...)
		sides.add(lower, upper)
		longest = max(longest, len(values))
		if len(values) == 0 {
			empty = append(empty, i)
		}
	}
	s.fact("Rows", kinds.String())
	s.fact("Longest row", Count(longest, "nonzero"))
	if len(empty) > 0 {
		s.warn("%s without entries: %s", Count(len(empty), "row"), nameList(empty, p.RowName))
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
	var unused []int
	longest := 0
	for j, length := range lengths {
		lower, upper := p.Bounds(j)
		kinds.add(rangeKind(lower, upper,
			[5]string{"fixed", "with two bounds", "bounded below", "bounded above", "free"}))
		bounds.add(lower, upper)
		longest = max(longest, length)
		if length == 0 && p.nonzeros() > 0 {
			unused = append(unused, j)
		}
	}
	s.fact("Columns", kinds.String())
	s.fact("Longest column", Count(longest, "nonzero"))
	if len(unused) > 0 {
		s.warn("%s in no row: %s", Count(len(unused), "column"), nameList(unused, p.ColumnName))
	}
	if count, first := p.Integers(); count > 0 {
		s.warn("%s, such as %s; solve needs --relax", Count(count, "integer variable"), first)
	}
}
