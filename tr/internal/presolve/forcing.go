package presolve

// force fixes the columns of a row that can only just reach its lower bound (sign 1) or its upper one (sign -1).
func (s *presolver) force(i int32, sign float64) {
	cols, vals := s.byRow.entries(i)
	cols, vals = s.push(step{kind: forcingRow, line: i, factor: sign}, cols, vals, none)
	for k, j := range cols {
		if s.marks[j] |= priced; sign*vals[k] > 0 {
			s.fix(j, s.work.Upper[j], ForcingRow)
		} else {
			s.fix(j, s.work.Lower[j], ForcingRow)
		}
	}
}

// priceForcing gives the row the least multiplier that leaves all its columns' reduced costs with the right sign.
func (p *page) priceForcing(t *step, y, z []float64) {
	var size float64
	cols, vals := p.entries(t)
	for k, j := range cols {
		size = max(size, t.factor*z[j]/vals[k])
	}
	y[t.line] = t.factor * size
	p.subtract(t, y[t.line], z)
}
