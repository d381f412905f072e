package presolve

import (
	"math"

	"github.com/dikin-go/dikin/internal/vec"
)

// mergeDuplicateRows moves the bounds of each row that is a multiple of an earlier one onto that row.
func (s *presolver) mergeDuplicateRows() {
	s.changed = false
	first := make(map[uint64]int32, len(s.rowGone))
	for i, gone := range s.rowGone {
		if gone || s.Conflict != nil {
			continue
		}
		key := s.hashRow(i)
		if twin, seen := first[key]; !seen {
			first[key] = int32(i)
		} else if ratio, ok := s.ratio(i, int(twin)); ok {
			s.merge(i, int(twin), ratio)
		}
	}
}

// hashRow gives multiples of a row the same hash, by looking only at the leading digits of ratios.
func (s *presolver) hashRow(i int) (hash uint64) {
	const prime = 0x100000001b3
	var lead float64
	cols, vals := s.work.A.Row(i)
	for k, j := range cols {
		if s.columnGone[j] {
			continue
		}
		if lead == 0 {
			lead = vals[k]
		}
		hash = ((hash^uint64(j+1))*prime ^ uint64(math.Float32bits(float32(vals[k]/lead)))) * prime
	}
	return hash
}

// ratio returns the r for which row i is r times row twin, in the columns that are left.
func (s *presolver) ratio(i, twin int) (r float64, ok bool) {
	cols, vals := s.work.A.Row(i)
	twinCols, twinVals := s.work.A.Row(twin)
	for k, t := 0, 0; ; k, t = k+1, t+1 {
		k, t = s.nextLeft(cols, k), s.nextLeft(twinCols, t)
		if k == len(cols) || t == len(twinCols) {
			return r, r != 0 && k == len(cols) && t == len(twinCols)
		}
		if r == 0 {
			r = vals[k] / twinVals[t]
		}
		if cols[k] != twinCols[t] || math.Abs(vals[k]-r*twinVals[t]) > rounding*math.Abs(vals[k]) {
			return 0, false
		}
	}
}

func (s *presolver) nextLeft(cols []int32, k int) int {
	for k < len(cols) && s.columnGone[cols[k]] {
		k++
	}
	return k
}

func (s *presolver) merge(i, twin int, ratio float64) {
	p, own, other := &s.work, s.spanOf(i), s.spanOf(twin)
	lower, upper := (p.RowLower[i]-own.fixed)/ratio+other.fixed, (p.RowUpper[i]-own.fixed)/ratio+other.fixed
	if ratio < 0 {
		lower, upper = upper, lower
	}
	merged := duplicateRow{i, twin, ratio, lower > p.RowLower[twin], upper < p.RowUpper[twin]}
	lower, upper = max(lower, p.RowLower[twin]), min(upper, p.RowUpper[twin])
	noise := rounding * (math.Abs(lower) + math.Abs(upper) + own.fixedSize/math.Abs(ratio) + other.fixedSize)
	if lower > upper+noise {
		sign := 1.0
		if merged.gaveLower {
			sign = -1
		}
		s.conflict(twin, sign)
		s.Conflict[i] = -sign / ratio
		return
	}
	if vec.Finite(noise) && lower >= upper-noise {
		lower = upper
	}
	p.RowLower[twin], p.RowUpper[twin] = lower, upper
	s.rowGone[i], s.changed, s.steps = true, true, append(s.steps, merged)
}
