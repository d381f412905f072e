package presolve

import (
	"math"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// absorb removes column j by making it the slack of row i, where its entry is a, with the given bounds. Unless the
// column has no cost, the row must be an equation. It returns the rest of the row.
func (s *presolver) absorb(i, j int32, a, lower, upper float64, rule Rule) ([]int32, []float64) {
	p := &s.work
	cols, vals := s.byRow.entries(i)
	b, price := p.RowLower[i], p.Linear[j]/a
	cols, vals = s.push(step{kind: absorbedColumn, line: i, other: j, factor: a}, cols, vals, j,
		p.RowLower[i], p.RowUpper[i], p.Lower[j], p.Upper[j], price)
	s.substituted = true
	if !s.isLinear(j) { // q/2·x_j² with x_j = (b - a_k x_k)/a, so the row must be a doubleton
		q := p.Diagonal[j] / (a * a)
		p.Diagonal[cols[0]] += q * vals[0] * vals[0]
		p.Constant -= q * b * b / 2
		price += q * b
	}
	if price != 0 {
		p.Constant += price * b
		size := max(math.Abs(price), s.costSizes[j]/math.Abs(a))
		for k, l := range cols {
			// A remnant of rounding would pass for the scale of the costs, or make a free column a ray.
			s.costSizes[l] = max(s.costSizes[l], size*math.Abs(vals[k]))
			if p.Linear[l] -= price * vals[k]; math.Abs(p.Linear[l]) <= rounding*s.costSizes[l] {
				p.Linear[l] = 0
			}
		}
	}
	low, high := termRange(a, lower, upper)
	if s.isEquation(i) {
		s.shifted[i] += math.Abs(b)
	}
	p.RowLower[i], p.RowUpper[i] = widened(p.RowLower[i], high, s.shifted[i]), widened(p.RowUpper[i], low, s.shifted[i])
	s.removeColumn(j, rule)
	return cols, vals
}

func widened(bound, term, size float64) float64 {
	if !vec.Finite(term) {
		return -term
	}
	return program.Less(bound, term, size)
}

// ranges returns the two ranges that are a step's first numbers. For a ray, each finite bound is zero.
func (p *page) ranges(t *step, ray bool) (bounds [4]float64) {
	for k := range bounds {
		if v := p.number(t, k); !ray || !vec.Finite(v) {
			bounds[k] = v
		}
	}
	return bounds
}

// nearestZero returns the x nearest to zero with a·x between low and high, or as near as its bounds allow.
// Every such x gives the same gap.
func nearestZero(a, low, high, lower, upper float64) float64 {
	least, most := quotientRange(a, low, high)
	return min(max(min(max(0, least), most), lower), upper)
}

func (p *page) restoreAbsorbed(t *step, x []float64, ray bool) {
	rest, b := p.dot(t, x), p.ranges(t, ray)
	x[t.other] = nearestZero(t.factor, b[0]-rest, b[1]-rest, b[2], b[3])
}

// moveSlope takes g_j/a times the row from the gradient.
func (p *page) moveSlope(t *step, g []float64) {
	if g[t.other] != 0 {
		p.subtract(t, g[t.other]/t.factor, g)
	}
}

// priceAbsorbed finds g_j still in z. The row's multiplier so far belongs to the column's bounds.
func priceAbsorbed(t *step, y, z []float64) {
	y[t.line], z[t.other] = y[t.line]+z[t.other]/t.factor, -t.factor*y[t.line]
}

func (p *page) shiftAbsorbedDual(t *step, y []float64) { y[t.line] -= p.number(t, 4) }
