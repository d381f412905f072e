package presolve

import (
	"math"

	"github.com/dikin-go/dikin/internal/vec"
)

// mergeParallelRows moves the bounds of each row that is a multiple of an earlier one onto that row.
func (s *presolver) mergeParallelRows() {
	s.reset(s.work.Rows)
	s.nearTwins = s.nearTwins[:0]
	for i := int32(0); int(i) < s.work.Rows && !s.infeasible; i++ {
		if s.byRow.gone[i] || s.byRow.count(i) == 0 {
			continue
		}
		hash, _ := s.byRow.hash(i)
		twin := s.first(&s.byRow, hash, i)
		if twin == i {
			continue
		}
		switch ratio, difference := s.ratio(&s.byRow, i, twin); {
		case difference <= rounding:
			s.mergeRows(i, twin, ratio)
		case difference <= nearlyParallel:
			s.nearTwins = append(s.nearTwins, [2]int32{i, twin})
		}
	}
}

// mergeRows removes row i, which is ratio times its twin.
func (s *presolver) mergeRows(i, twin int32, ratio float64) {
	p := &s.work
	lower, upper := quotientRange(ratio, p.RowLower[i], p.RowUpper[i])
	merged := step{
		kind: parallelRow, line: i, other: twin, factor: ratio,
		gaveLower: lower > p.RowLower[twin], gaveUpper: upper < p.RowUpper[twin],
	}
	lower, upper = max(lower, p.RowLower[twin]), min(upper, p.RowUpper[twin])
	shifted := s.shifted[i] / math.Abs(ratio)
	size := math.Abs(lower) + math.Abs(upper) + shifted + s.shifted[twin]
	if lower > upper+rounding*size {
		sign := 1.0
		if merged.gaveLower {
			sign = -1
		}
		if !s.overlook(lower-upper, size, weighted{twin, sign}, weighted{i, -sign / ratio}) {
			return
		}
	}
	if vec.Finite(size) && lower >= upper-rounding*size {
		lower = upper
	}
	if merged.gaveLower || merged.gaveUpper {
		s.shifted[twin] = max(s.shifted[twin], shifted)
	}
	p.RowLower[twin], p.RowUpper[twin] = lower, upper
	s.push(merged, nil, nil, none)
	s.removeRow(i, ParallelRow)
	s.byRow.touch(twin)
}

// returnTwinDual hands the multiplier of a bound to the row that gave it.
func returnTwinDual(t *step, y []float64) {
	if v := y[t.other]; v > 0 && t.gaveLower || v < 0 && t.gaveUpper {
		y[t.line], y[t.other] = v/t.factor, 0
	}
}

func mergeTwinDual(t *step, y []float64) { y[t.other] += t.factor * y[t.line] }
