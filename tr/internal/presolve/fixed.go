package presolve

import (
	"math"

	"github.com/dikin-go/dikin/tr/internal/program"
)

// fix removes column j at the given value.
func (s *presolver) fix(j int32, value float64, rule Rule) {
	rows, vals := s.byColumn.entries(j)
	if s.marks[j]&priced != 0 {
		s.push(step{kind: fixedColumn, line: j}, rows, vals, none)
	}
	if s.x[j] = value; value != 0 {
		for k, i := range rows {
			term := vals[k] * value
			s.shiftRow(i, term, math.Abs(term))
		}
	}
	s.removeColumn(j, rule)
}

// shiftRow takes a constant, which came from terms of the given size, out of row i and into its bounds.
func (s *presolver) shiftRow(i int32, term, size float64) {
	p := &s.work
	s.shifted[i] += size
	p.RowLower[i], p.RowUpper[i] = program.Less(p.RowLower[i], term, s.shifted[i]), program.Less(p.RowUpper[i], term, s.shifted[i])
}

// priceFixed sets z_j = g_j - Σ a_ij y_i.
func (p *page) priceFixed(t *step, y, z []float64) { z[t.line] -= p.dot(t, y) }
