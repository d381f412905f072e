package check_test

import (
	"testing"

	"github.com/dikin-go/dikin/tr/internal/check"
	"github.com/dikin-go/dikin/tr/internal/program"
	pt "github.com/dikin-go/dikin/tr/internal/programtest"
)

func TestOptimalExactlyAllowsNothing(t *testing.T) {
	type numbers = []float64
	for flaw, spoil := range map[string]func(p *program.Program, x, y numbers){
		"":                   func(*program.Program, numbers, numbers) {},
		"a row is missed":    func(_ *program.Program, x, _ numbers) { x[1]++ },
		"a dearer flow":      func(_ *program.Program, x, _ numbers) { x[0], x[1] = 5, 5 },
		"a wrong potential":  func(_ *program.Program, _, y numbers) { y[0]++ },
		"a cost in between":  func(p *program.Program, _, _ numbers) { p.Linear[0] += 1e-12 },
		"a bound in between": func(p *program.Program, _, _ numbers) { p.Upper[0] += 1e-12 },
		"inexact sums":       func(_ *program.Program, _, y numbers) { y[0], y[1] = y[0]+1<<52, y[1]+1<<52 },
		"curvature":          func(p *program.Program, _, _ numbers) { p.Diagonal = numbers{1, 0} },
	} {
		p := pt.Spec{Tail: []int32{0, 0}, Head: []int32{1, 1}, RowLower: numbers{1, -1}, Upper: numbers{0.6, 0.9}, Cost: numbers{0.01, 0.03}}.Program()
		x, y, z := numbers{6, 4}, numbers{3, 0}, make(numbers, 2)
		spoil(p, x, y)
		objective, optimal := check.OptimalExactly(p, x, y, z, check.Units{PerFlow: 10, PerCost: 100})
		if optimal != (flaw == "") {
			t.Errorf("%q: optimal is %v", flaw, optimal)
		} else if optimal {
			pt.Near(t, "the objective and z", append(z, objective), numbers{-2, 0, 0.018}, 1e-15)
		}
	}
}
