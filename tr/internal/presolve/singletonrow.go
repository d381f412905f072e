package presolve

// boundBySingleton turns a row with one entry into bounds on that column.
func (s *presolver) boundBySingleton(i int32) {
	cols, vals := s.byRow.entries(i)
	lower, upper := quotientRange(vals[0], s.work.RowLower[i], s.work.RowUpper[i])
	s.tighten(i, cols[0], vals[0], lower, upper)
}

// tighten gives column j bounds that follow from row i, where its entry is a.
func (s *presolver) tighten(i, j int32, a, lower, upper float64) {
	p := &s.work
	t := step{kind: boundFromRow, line: i, other: j, factor: a, gaveLower: lower > p.Lower[j], gaveUpper: upper < p.Upper[j]}
	if !t.gaveLower && !t.gaveUpper {
		return
	}
	cols, vals := s.byRow.entries(i)
	s.push(t, cols, vals, j)
	s.marks[j] |= priced
	upper = max(min(upper, p.Upper[j]), p.Lower[j])
	s.setBounds(j, min(max(lower, p.Lower[j]), upper), upper)
}

// returnBoundDual hands the multiplier of a bound to the row that gave it.
func (p *page) returnBoundDual(t *step, y, z []float64) {
	if v := z[t.other]; v > 0 && t.gaveLower || v < 0 && t.gaveUpper {
		y[t.line], z[t.other] = y[t.line]+v/t.factor, 0
		p.subtract(t, v/t.factor, z)
	}
}
