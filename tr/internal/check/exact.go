package check

import (
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/number"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// readingError is a few times the share by which reading a decimal changes it.
const readingError = 0x1p-50

// InfeasibleExactly reports whether y proves, with no allowance for the data's errors, that no x meets the rows and
// bounds. That needs whole weights, and bounds that are whole or decimal: such numbers are meant as they stand.
func InfeasibleExactly(p *program.Program, y []float64) bool {
	var excess number.Sum
	var doubt float64
	add := func(weight, size, bound float64) bool {
		if weight == 0 {
			return true
		}
		excess.AddProduct(weight, bound)
		if !number.IsWhole(bound) {
			doubt += readingError * size * math.Abs(bound)
		}
		return number.IsDecimal(bound)
	}
	for i, v := range y {
		if !number.IsWhole(v) || !add(v, math.Abs(v), boundFor(v, p.RowLower[i], p.RowUpper[i])) {
			return false
		}
		if p.Graph == nil && v != 0 {
			if _, entries := p.A.Row(i); slices.ContainsFunc(entries, func(a float64) bool { return !number.IsWhole(a) }) {
				return false
			}
		}
	}
	for j := range p.Cols {
		if price, size := p.Price(j, y); !number.IsWhole(size) || !add(-price, size, boundFor(-price, p.Lower[j], p.Upper[j])) {
			return false
		}
	}
	return excess.Value() > doubt
}

// RestsOnTinyBounds reports whether a proof of infeasibility fails once each tiny bound is read as zero, in a program
// that has ordinary ones too. Such a bound stands for "positive", and missing it is within any usual tolerance.
func RestsOnTinyBounds(p *program.Program, y []float64) bool {
	q, tiny, ordinary := *p, false, false
	for _, bounds := range []*[]float64{&q.RowLower, &q.RowUpper, &q.Lower, &q.Upper} {
		ordinary = ordinary || slices.ContainsFunc(*bounds, number.IsOrdinary)
		if slices.ContainsFunc(*bounds, number.IsTiny) {
			*bounds, tiny = slices.Clone(*bounds), true
			for k, v := range *bounds {
				if number.IsTiny(v) {
					(*bounds)[k] = 0
				}
			}
		}
	}
	return tiny && ordinary && Infeasible(&q, y) != nil
}
