package presolve

import (
	"math"

	"github.com/dikin-go/dikin/internal/vec"
)

// nearlyParallel is the relative difference up to which two rows defeat the normal equations, which square it.
const nearlyParallel = 1e-6

// subtractNearTwins replaces each row that is nearly a multiple of an equation, as a copy with rounded entries is, by
// its difference from that, which then gets a scale of its own. No rule may follow, since few of its digits are right.
func (s *presolver) subtractNearTwins() {
	var remainder []float64
	var cols []int32
	for _, pair := range s.nearTwins {
		i, equation := pair[0], pair[1]
		if !s.isEquation(equation) {
			i, equation = equation, i
		}
		if s.byRow.gone[i] || s.byRow.gone[equation] || !s.isEquation(equation) || s.byRow.count(i) < 2 {
			continue
		}
		ratio, difference := s.ratio(&s.byRow, i, equation)
		if !(difference <= nearlyParallel) {
			continue
		}
		own, vals := s.byRow.entries(i)
		cols, remainder = append(cols[:0], own...), s.remainder(remainder[:0], i, equation, ratio)
		if !(vec.MaxAbs(nil, remainder) > rounding*vec.MaxAbs(nil, vals)) {
			continue
		}
		s.byRow.overwrite(i, remainder)
		for k, j := range cols {
			s.byColumn.replace(j, i, remainder[k])
		}
		p, b := &s.work, s.work.RowLower[equation]
		p.RowLower[i], p.RowUpper[i] = math.FMA(-ratio, b, p.RowLower[i]), math.FMA(-ratio, b, p.RowUpper[i])
		s.push(step{kind: rowOperation, line: equation, factor: 1}, []int32{i}, []float64{ratio}, none)
	}
}

// remainder appends row i less ratio times a row with the same columns, with one rounding error in each entry.
func (s *presolver) remainder(dst []float64, i, twin int32, ratio float64) []float64 {
	twinCols, twinVals := s.byRow.entries(twin)
	for k, j := range twinCols {
		s.spread[j] = twinVals[k]
	}
	cols, vals := s.byRow.entries(i)
	for k, j := range cols {
		dst, s.spread[j] = append(dst, math.FMA(-ratio, s.spread[j], vals[k])), 0
	}
	return dst
}
