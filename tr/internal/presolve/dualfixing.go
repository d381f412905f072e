package presolve

import (
	"math"

	"github.com/dikin-go/dikin/internal/vec"
)

// fixByDuality fixes a column that is in no row, or whose cost and rows all favour the same bound. It reports whether
// it did. Any multipliers of the right signs then give the column's reduced cost the right sign, so there is no step.
func (s *presolver) fixByDuality(j int32) bool {
	p := &s.work
	lower, upper, cost := p.Lower[j], p.Upper[j], p.Linear[j]
	if p.Diagonal != nil && p.Diagonal[j] != 0 {
		alone := p.Diagonal[j] > 0 && s.byColumn.count(j) == 0
		if alone {
			s.fix(j, min(max(-cost/p.Diagonal[j], lower), upper), DualFixing)
		}
		return alone
	}
	mayFall, mayRise := cost >= 0, cost <= 0
	rows, vals := s.byColumn.entries(j)
	for k, i := range rows {
		below, above := vec.Finite(p.RowLower[i]), vec.Finite(p.RowUpper[i])
		if vals[k] < 0 {
			below, above = above, below
		}
		if mayFall, mayRise = mayFall && !below, mayRise && !above; !mayFall && !mayRise {
			return false
		}
	}
	switch {
	case mayFall && mayRise:
		s.fix(j, min(max(0, lower), upper), DualFixing)
	// Without a cost to gain, a column is not sent to its further bound, which may only stand for infinity.
	case mayFall && vec.Finite(lower) && (cost != 0 || math.Abs(lower) < math.Abs(upper)):
		s.fix(j, lower, DualFixing)
	case mayRise && vec.Finite(upper) && (cost != 0 || math.Abs(upper) < math.Abs(lower)):
		s.fix(j, upper, DualFixing)
	default:
		return false
	}
	return true
}
