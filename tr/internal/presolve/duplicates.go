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
		if gone || s.infeasible {
			continue
		}
		key := s.hashRow(i)
		twin, seen := first[key]
		if !seen {
			first[key] = int32(i)
			continue
		}
		switch ratio, difference := s.ratio(i, int(twin)); {
		case difference <= rounding:
			s.merge(i, int(twin), ratio)
		case difference <= nearlyParallel:
			s.nearTwins = append(s.nearTwins, [2]int{i, int(twin)})
		}
	}
}

// hashRow gives multiples of a row the same hash, by looking only at the leading digits of ratios.
func (s *presolver) hashRow(i int) (hash uint64) {
	const prime, droppedBits = 0x100000001b3, 9
	var lead float64
	cols, vals := s.work.A.Row(i)
	for k, j := range cols {
		if s.columnGone[j] {
			continue
		}
		if lead == 0 {
			lead = vals[k]
		}
		hash = ((hash^uint64(j+1))*prime ^ uint64((math.Float32bits(float32(vals[k]/lead))+1<<(droppedBits-1))>>droppedBits)) * prime
	}
	return hash
}

// ratio returns the r for which row i is r times row twin in the columns that are left, but for a relative difference.
func (s *presolver) ratio(i, twin int) (r, difference float64) {
	cols, vals := s.work.A.Row(i)
	twinCols, twinVals := s.work.A.Row(twin)
	for k, t := 0, 0; ; k, t = k+1, t+1 {
		k, t = s.nextLeft(cols, k), s.nextLeft(twinCols, t)
		if r != 0 && k == len(cols) && t == len(twinCols) {
			return r, difference
		}
		if k == len(cols) || t == len(twinCols) || cols[k] != twinCols[t] {
			return 0, math.Inf(1)
		}
		if r == 0 {
			r = vals[k] / twinVals[t]
		}
		difference = max(difference, math.Abs((vals[k]-r*twinVals[t])/vals[k]))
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
		if !s.overlook(lower-upper, noise/rounding, weighted{twin, sign}, weighted{i, -sign / ratio}) {
			return
		}
	}
	if vec.Finite(noise) && lower >= upper-noise {
		lower = upper
	}
	p.RowLower[twin], p.RowUpper[twin] = lower, upper
	s.rowGone[i], s.changed, s.steps = true, true, append(s.steps, merged)
}
