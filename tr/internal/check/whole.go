package check

import (
	"math"

	"github.com/dikin-go/dikin/internal/number"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// Units are the powers of ten that make a linear program's flows and costs whole.
type Units struct{ PerFlow, PerCost float64 }

// OptimalExactly reports whether x and y, which are whole numbers in those units, are optimal in exact arithmetic. The matrix
// must be whole. It sets the reduced costs z, in the same units, and returns the objective in the program's own.
// Sums of whole numbers are exact while the sizes of their terms add up to less than number.MaxWhole.
func OptimalExactly(p *program.Program, x, y, z []float64, u Units) (objective float64, optimal bool) {
	if !p.IsLinear() {
		return 0, false
	}
	value, size := make([]float64, p.Rows), make([]float64, p.Rows)
	p.Activities(value, size, x)
	for i, v := range value {
		if !(size[i] < number.MaxWhole) || !number.IsWhole(y[i]) || !isComplementary(v/u.PerFlow, y[i], p.RowLower[i], p.RowUpper[i]) {
			return 0, false
		}
	}
	var price, priceSize [batch]float64
	for j, v := range x {
		k := uint(j) % batch
		if k == 0 {
			p.Prices(price[:min(batch, len(x)-j)], priceSize[:], j, y)
		}
		cost := p.Linear[j]
		if u.PerCost != 1 {
			if cost = math.RoundToEven(cost * u.PerCost); cost/u.PerCost != p.Linear[j] {
				return 0, false
			}
		}
		if v != 0 {
			if !number.IsWhole(v) {
				return 0, false
			}
			v /= u.PerFlow
			objective += p.Linear[j] * v
		}
		z[j] = cost - price[k]
		if !number.IsWhole(cost) || !(priceSize[k]+math.Abs(cost) < number.MaxWhole) || !isComplementary(v, z[j], p.Lower[j], p.Upper[j]) {
			return 0, false
		}
	}
	return p.Constant + objective, true
}

// isComplementary takes a bound to stand for the decimal that is nearest to it.
func isComplementary(v, multiplier, lower, upper float64) bool {
	return (v == lower || v > lower && multiplier <= 0) && (v == upper || v < upper && multiplier >= 0)
}
