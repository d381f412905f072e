package presolve

import "math"

// substituteDoubleton removes an equation with two entries, and one of its columns, whose bounds pass to the other.
// The row must be neither forcing nor in conflict. It reports whether it did.
func (s *presolver) substituteDoubleton(i int32) bool {
	if s.byRow.count(i) != 2 || !s.isEquation(i) {
		return false
	}
	cols, vals := s.byRow.entries(i)
	first := 0 // the shorter column is less work, and of two alike the larger entry is the better pivot
	if n, m := s.byColumn.count(cols[0]), s.byColumn.count(cols[1]); m < n || m == n && math.Abs(vals[1]) > math.Abs(vals[0]) {
		first = 1
	}
	for _, k := range [2]int{first, 1 - first} {
		j, a := cols[k], vals[k]
		if s.work.IsCoupled(int(j)) || s.byColumn.count(j) > longLine || !s.isPivot(i, j, a) || !s.mayEliminate(i, j, a) {
			continue
		}
		s.substitute(i, j, a, false, DoubletonEquation)
		return true
	}
	return false
}
