package presolve_test

import (
	"math"
	"testing"

	"github.com/dikin-go/dikin/tr"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// inOddUnits multiplies each row and column by a factor that rounds its numbers.
func inOddUnits(p *program.Program, planted *planted) {
	factor := func() float64 { return math.Pow(10, 4*planted.rng.Float64()-2) }
	columnFactors := make([]float64, p.Cols)
	for j := range columnFactors {
		f := factor()
		columnFactors[j], p.Linear[j], p.Lower[j], p.Upper[j] = f, p.Linear[j]*f, p.Lower[j]/f, p.Upper[j]/f
		if p.Diagonal != nil {
			p.Diagonal[j] *= f * f
		}
	}
	for i := range p.Rows {
		f := factor()
		p.RowLower[i], p.RowUpper[i] = p.RowLower[i]*f, p.RowUpper[i]*f
		cols, vals := p.A.Row(i)
		for k, j := range cols {
			vals[k] *= f * columnFactors[j]
		}
	}
	p.SetA(p.A)
}

func TestWholeSolvesInOddUnits(t *testing.T) {
	seeds := uint64(500)
	if testing.Short() {
		seeds = 100
	}
	for _, kind := range kinds {
		for seed := range seeds {
			planted := withAllBaits(seed)
			kind.change(planted)
			p, _, value := planted.program(t)
			inOddUnits(p, planted)
			result := solve(t, p, tr.Settings{})
			if result.Status != kind.status || kind.status == tr.Optimal && math.Abs(result.Objective-value) > 1e-6*(1+math.Abs(value)) {
				t.Errorf("%s, seed %d: %v at %v, where %v was planted: %s", kind.name, seed, result.Status, result.Objective, value, result.Reason)
			}
		}
	}
}
