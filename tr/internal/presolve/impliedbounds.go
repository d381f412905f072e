package presolve

import (
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/vec"
)

// useImpliedBounds removes the rows that implied bounds make redundant or forcing. The bounds are imposed only on the
// columns that are then fixed: elsewhere they would just make the program degenerate.
func (s *presolver) useImpliedBounds() {
	p, bounds := &s.work, s.implyBounds()
	for i := int32(0); int(i) < p.Rows && !s.infeasible; i++ {
		if s.byRow.gone[i] {
			continue
		}
		var r activity
		cols, vals := s.byRow.entries(i)
		for k, j := range cols {
			lower, upper := p.Lower[j], p.Upper[j]
			if s.source(i, j, 0) != none {
				lower = bounds[j][0]
			}
			if s.source(i, j, 1) != none {
				upper = bounds[j][1]
			}
			low, high := termRange(vals[k], lower, upper)
			if r.least, r.most = r.least.plus(low), r.most.plus(high); r.least.infinite > 0 && r.most.infinite > 0 {
				break
			}
		}
		switch {
		case r.least.isFinite() && r.least.sum >= p.RowUpper[i]:
			s.imposeImplied(i, -1, bounds)
		case r.most.isFinite() && r.most.sum <= p.RowLower[i]:
			s.imposeImplied(i, 1, bounds)
		case r.staysAbove(p.RowLower[i]) && r.staysBelow(p.RowUpper[i]):
			s.removeRow(i, ImpliedBound)
		}
	}
}

// source returns the row that implies column j's lower (end 0) or upper (end 1) bound, if row i may rely on it: it must
// be another row, and still there.
func (s *presolver) source(i, j int32, end int) int32 {
	if k := s.impliedBy[j][end]; k != none && k != i && !s.byRow.gone[k] {
		return k
	}
	return none
}

// implyBounds finds the tightest bounds on each column that one row implies, with the other columns' own bounds.
func (s *presolver) implyBounds() [][2]float64 {
	p, bounds := &s.work, s.lendIntervals(s.work.Cols)
	s.impliedBy = slices.Grow(s.impliedBy[:0], p.Cols)[:p.Cols]
	for j := range bounds {
		bounds[j], s.impliedBy[j] = [2]float64{p.Lower[j], p.Upper[j]}, [2]int32{none, none}
	}
	for i := int32(0); int(i) < p.Rows; i++ {
		if s.byRow.gone[i] || s.unlimited[i] {
			continue
		}
		r := s.activityOf(i)
		cols, vals := s.byRow.entries(i)
		for k, j := range cols {
			low, high := termRange(vals[k], p.Lower[j], p.Upper[j])
			least, most := math.Inf(-1), math.Inf(1)
			if rest, finite := r.most.without(high); finite && isAccurate(p.RowLower[i]-rest, high) {
				least = p.RowLower[i] - rest
			}
			if rest, finite := r.least.without(low); finite && isAccurate(p.RowUpper[i]-rest, low) {
				most = p.RowUpper[i] - rest
			}
			if !(least > low || most < high) {
				continue
			}
			lower, upper := quotientRange(vals[k], least, most)
			if lower > bounds[j][0] {
				bounds[j][0], s.impliedBy[j][0] = lower, i
			}
			if upper < bounds[j][1] {
				bounds[j][1], s.impliedBy[j][1] = upper, i
			}
		}
	}
	return bounds
}

// isAccurate reports whether a bound keeps its digits, although a term was added to it and taken away again.
func isAccurate(bound, term float64) bool {
	const maxLoss = 1e4
	return !vec.Finite(term) || math.Abs(term) <= maxLoss*math.Abs(bound)
}

// imposeImplied gives the columns of row i the implied bounds with which it can at best just reach its lower bound
// (sign 1) or its upper one (sign -1). The row is then forcing or in conflict, as its next examination finds.
func (s *presolver) imposeImplied(i int32, sign float64, implied [][2]float64) {
	cols, vals := s.byRow.entries(i)
	for k, j := range cols {
		end, bounds := 0, [2]float64{math.Inf(-1), math.Inf(1)}
		if sign*vals[k] > 0 {
			end = 1
		}
		if from := s.source(i, j, end); from != none && s.afford(s.byRow.count(from)) {
			bounds[end] = implied[j][end]
			s.tighten(from, j, s.byRow.at(from, j), bounds[0], bounds[1])
		}
	}
}
