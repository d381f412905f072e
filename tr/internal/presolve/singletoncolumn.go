package presolve

import (
	"math"

	"github.com/dikin-go/dikin/internal/vec"
)

// removeSingletonColumn makes a column with one entry the slack of its row. The methods would only give the row a
// slack again, so an equation must then go too, or else gain no costs.
func (s *presolver) removeSingletonColumn(j int32) {
	rows, vals := s.byColumn.entries(j)
	i, a, p := rows[0], vals[0], &s.work
	// The bound that the cost pulls the column to, and the row's bound that it may meet on the way.
	pulled, stop := lowerImplied, p.RowLower[i]
	if p.Linear[j] < 0 {
		pulled = upperImplied
	}
	if (p.Linear[j] < 0) != (a < 0) {
		stop = p.RowUpper[i]
	}
	needed := pulled
	switch {
	case p.Linear[j] == 0 && s.mayFill:
		needed = 0
	case s.isEquation(i):
		needed = bothImplied
	case p.Linear[j] == 0 || !vec.Finite(stop):
		return
	}
	if !s.isImplied(j, needed) || !s.isPivot(i, j, a) {
		return
	}
	lower, upper := p.Lower[j], p.Upper[j]
	if needed&lowerImplied != 0 {
		lower = math.Inf(-1)
	}
	if needed&upperImplied != 0 {
		upper = math.Inf(1)
	}
	if p.Linear[j] != 0 { // nothing but the row stops the column, so the row holds with equality
		p.RowLower[i], p.RowUpper[i] = stop, stop
	}
	s.absorb(i, j, a, lower, upper, SingletonColumn)
	if !vec.Finite(p.RowLower[i]) && !vec.Finite(p.RowUpper[i]) {
		s.removeRow(i, SingletonColumn)
	} else {
		s.byRow.touchCrossing(i)
	}
}
