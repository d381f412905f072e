package presolve

import (
	"math"

	"github.com/dikin-go/dikin/internal/vec"
)

// substituteImpliedFree removes a column whose rows keep it within its bounds, with the shortest equation that has it.
func (s *presolver) substituteImpliedFree(j int32) {
	if !s.seemsFree(j) || s.byColumn.count(j) > maxColumn {
		return
	}
	pivot, a, length := int32(none), 0.0, maxRow+1
	rows, vals := s.byColumn.entries(j)
	for k, i := range rows {
		if s.isEquation(i) && s.byRow.count(i) < length && s.isPivot(i, j, vals[k]) {
			pivot, a, length = i, vals[k], s.byRow.count(i)
		}
	}
	if pivot != none && s.mayEliminate(pivot, j, a) && s.isImplied(j, bothImplied) {
		s.substitute(pivot, j, a, true, ImpliedFreeColumn)
	}
}

// seemsFree reports whether each bound of column j is absent, or marked as implied.
func (s *presolver) seemsFree(j int32) bool { return s.unproved(j, bothImplied&^s.marks[j]) == 0 }

// markImplied marks the bounds that row i seems to imply.
func (s *presolver) markImplied(i int32, r *activity) {
	p := &s.work
	rowLower, rowUpper := p.RowLower[i], p.RowUpper[i]
	caps, lifts := r.least.infinite <= 1 && vec.Finite(rowUpper), r.most.infinite <= 1 && vec.Finite(rowLower)
	if s.unlimited[i] = !caps && !lifts; s.unlimited[i] {
		return
	}
	rowUpper -= rounding * (r.least.size + math.Abs(rowUpper))
	rowLower += rounding * (r.most.size + math.Abs(rowLower))
	cols, vals := s.byRow.entries(i)
	for k, j := range cols {
		low, high := termRange(vals[k], p.Lower[j], p.Upper[j])
		var found mark
		if rest, finite := r.least.without(low); caps && finite && rest+high >= rowUpper {
			found = limitOfTerm(vals[k])
		}
		if rest, finite := r.most.without(high); lifts && finite && rest+low <= rowLower {
			found |= limitOfTerm(-vals[k])
		}
		if found = s.unproved(j, found&^s.marks[j]); found != 0 {
			if s.marks[j] |= found; s.scope > Basic {
				s.byColumn.touch(j)
			}
		}
	}
}

// limitOfTerm returns the bound of x that keeps a·x from rising.
func limitOfTerm(a float64) mark {
	if a > 0 {
		return upperImplied
	}
	return lowerImplied
}

// unproved returns those of the given bounds that column j has.
func (s *presolver) unproved(j int32, bounds mark) mark {
	if bounds&lowerImplied != 0 && !vec.Finite(s.work.Lower[j]) {
		bounds &^= lowerImplied
	}
	if bounds&upperImplied != 0 && !vec.Finite(s.work.Upper[j]) {
		bounds &^= upperImplied
	}
	return bounds
}

// isImplied reports whether each of the given bounds of column j is absent, or follows from one row and the other
// columns' bounds as they are now. So two bounds never excuse each other.
func (s *presolver) isImplied(j int32, bounds mark) bool {
	if bounds = s.unproved(j, bounds); bounds&^s.marks[j] != 0 {
		return false
	}
	p := &s.work
	rows, vals := s.byColumn.entries(j)
	for k := 0; k < len(rows) && bounds != 0; k++ {
		i := rows[k]
		if n := s.byRow.count(i); n > longLine && len(rows) > 1 || !s.afford(n) {
			continue
		}
		rest := s.activityWithout(i, j)
		low, high := termRange(vals[k], p.Lower[j], p.Upper[j])
		if rest.least.isFinite() && rest.least.sum+high >= p.RowUpper[i]-impliedNoise*(rest.least.size+s.shifted[i]) {
			bounds &^= limitOfTerm(vals[k])
		}
		if rest.most.isFinite() && rest.most.sum+low <= p.RowLower[i]+impliedNoise*(rest.most.size+s.shifted[i]) {
			bounds &^= limitOfTerm(-vals[k])
		}
	}
	s.marks[j] &^= bounds
	return bounds == 0
}

// impliedNoise is the share of its terms by which an implied bound may fall short.
const impliedNoise = 1e-15
