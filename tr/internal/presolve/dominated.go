package presolve

import (
	"math"

	"github.com/dikin-go/dikin/internal/vec"
)

// dominance is the share of its terms by which a reduced cost must be known to differ from zero.
const dominance = 1e-9

// fixDominatedColumns fixes each column whose reduced cost has one sign for all multipliers that the singleton columns
// allow. Those columns stay, and go on limiting the multipliers, so there is no step.
func (s *presolver) fixDominatedColumns() {
	if s.scope < Full {
		return
	}
	p := &s.work
	limits := s.limitDuals()
	for j := int32(0); int(j) < p.Cols; j++ {
		if s.byColumn.gone[j] || !s.isLinear(j) {
			continue
		}
		var least, most extreme // of Σ a_ij y_i
		rows, vals := s.byColumn.entries(j)
		for k := 0; k < len(rows) && (least.infinite == 0 || most.infinite == 0); k++ {
			low, high := termRange(vals[k], limits[rows[k]][0], limits[rows[k]][1])
			least, most = least.plus(low), most.plus(high)
		}
		if cost := p.Linear[j]; most.isFinite() && cost-most.sum > dominance*most.size && vec.Finite(p.Lower[j]) {
			s.fix(j, p.Lower[j], DominatedColumn)
		} else if least.isFinite() && least.sum-cost > dominance*least.size && vec.Finite(p.Upper[j]) {
			s.fix(j, p.Upper[j], DominatedColumn)
		}
	}
}

// fixIfDominatedBy fixes column j, which is ratio times its twin, if the twin can do all that it does more cheaply.
// Then z_j = ratio·z_twin + c_j - ratio·c_twin, and the twin's absent bound gives z_twin a sign.
func (s *presolver) fixIfDominatedBy(j, twin int32, ratio float64) bool {
	p := &s.work
	low, high := termRange(ratio, p.Lower[twin], p.Upper[twin])
	switch dearer := p.Linear[j] - ratio*p.Linear[twin]; {
	case s.scope < Full || !(math.Abs(dearer) > dominance*math.Abs(p.Linear[j])):
	case dearer > 0 && !vec.Finite(high) && vec.Finite(p.Lower[j]):
		s.fix(j, p.Lower[j], DominatedColumn)
	case dearer < 0 && !vec.Finite(low) && vec.Finite(p.Upper[j]):
		s.fix(j, p.Upper[j], DominatedColumn)
	}
	return s.byColumn.gone[j]
}

// limitDuals returns a range for each row's multiplier. A singleton column with no upper bound needs a·y ≤ c, and one
// with no lower bound a·y ≥ c. Where those conflict the program has no optimum, and they say nothing.
func (s *presolver) limitDuals() [][2]float64 {
	p, inf := &s.work, math.Inf(1)
	limits := s.lendIntervals(p.Rows)
	for i := range limits {
		limits[i] = [2]float64{-inf, inf}
		if !vec.Finite(p.RowUpper[i]) {
			limits[i][0] = 0
		}
		if !vec.Finite(p.RowLower[i]) {
			limits[i][1] = 0
		}
	}
	for j := int32(0); int(j) < p.Cols; j++ {
		if s.byColumn.count(j) != 1 || s.byColumn.gone[j] || !s.isLinear(j) {
			continue
		}
		low, high := -inf, inf
		if !vec.Finite(p.Lower[j]) {
			low = p.Linear[j]
		}
		if !vec.Finite(p.Upper[j]) {
			high = p.Linear[j]
		}
		rows, vals := s.byColumn.entries(j)
		lower, upper := quotientRange(vals[0], low, high)
		y := &limits[rows[0]]
		y[0], y[1] = max(y[0], lower), min(y[1], upper)
	}
	for i, y := range limits {
		if y[0] > y[1] {
			limits[i] = [2]float64{-inf, inf}
		}
	}
	return limits
}
