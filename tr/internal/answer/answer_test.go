package answer_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/dikin-go/dikin/tr/internal/answer"
	"github.com/dikin-go/dikin/tr/internal/check"
	"github.com/dikin-go/dikin/tr/internal/objective"
	"github.com/dikin-go/dikin/tr/internal/program"
	pt "github.com/dikin-go/dikin/tr/internal/programtest"
)

type vec = []float64

func TestRestoreJudgesInTheUsersUnits(t *testing.T) {
	restorer := answer.Restorer{Tolerance: 1e-8}
	var a answer.Answer // reused, as a solve does
	pt.Each(t, func(t *testing.T, r pt.Random) {
		p, x, y, z := r.Solved(6, 8+r.IntN(5))
		rows := program.Where(p.Rows, func(i int) bool { return y[i] != 0 })
		cols, fixed := program.Where(p.Cols, func(j int) bool { return j > 0 }), make(vec, p.Cols)
		fixed[0] = x[0]
		m := program.Identity(p).Restrict(rows, cols, fixed)
		m.Unit, m.Cost = 4, 0.125
		derivedX, derivedY := pt.Plus(make(vec, len(cols)), 0.25, x[1:]), pt.Plus(make(vec, len(rows)), 8, program.Gather(y, rows))

		restorer.Restore(&a, &m, derivedX, derivedY)
		pt.Near(t, "x, y and z", slices.Concat(a.X, a.Y, a.Z), slices.Concat(x, y, z), 1e-12)
		pt.Near(t, "f and the residuals", vec{a.Objective, a.Worst()}, vec{pt.Value(p, x), 0}, 1e-12)
		if restorer.Restore(&a, &m, derivedX, nil); a.Judge(0, 1e-8).Optimal || floats.Norm(a.Y, 1) != 0 {
			t.Errorf("without multipliers: y = %v, %+v", a.Y, a.Measures)
		}
	})
}

func TestRestoreEvaluatesTheFunctionInsideTheBounds(t *testing.T) {
	p := pt.Spec{Cost: vec{0}}.Program()
	p.Smooth = true
	entropy := &objective.Functions{FuncGrad: func(g, x vec) float64 {
		g[0] = math.Log(x[0])
		return x[0]*g[0] - x[0]
	}}
	m, restorer := program.Identity(p), answer.Restorer{Functions: entropy, Tolerance: 1e-8}
	for x, want := range map[float64]float64{1: -1, 0: 0} {
		var a answer.Answer
		restorer.Restore(&a, &m, vec{x}, nil)
		pt.Near(t, "f", a.Objective, want, 1e-15)
		if a.Judge(0, 1e-8).Optimal != (x == 1) {
			t.Errorf("at %v: %+v", x, a.Measures)
		}
	}
}

func TestJudge(t *testing.T) {
	const tolerance = 1e-8
	for name, c := range map[string]struct {
		check.Measures
		ownGap                    float64
		optimal, tighten, sharpen bool
	}{
		"at the tolerance":        {check.Measures{Primal: tolerance, Dual: tolerance, Gap: tolerance}, 0, true, false, false},
		"rows missed":             {check.Measures{Primal: 2 * tolerance}, 1, false, true, false},
		"rows missed by far":      {check.Measures{Primal: math.Inf(1)}, 1, false, true, false},
		"still closing the gap":   {check.Measures{Gap: 2 * tolerance, Violation: 1e-9}, 1, false, false, false},
		"dual residual is left":   {check.Measures{Dual: 2 * tolerance}, 0, false, false, true},
		"rows' errors in the gap": {check.Measures{Gap: 2 * tolerance, Violation: 1e-9}, 0, false, true, true},
		"NaN":                     {check.Measures{Dual: math.NaN()}, 1, false, false, false},
	} {
		v := (&answer.Answer{Measures: c.Measures}).Judge(c.ownGap, tolerance)
		if v.Optimal != c.optimal || v.RowShare > 0 != c.tighten || !(v.RowShare < 1) || v.Sharpen != c.sharpen {
			t.Errorf("%s: %+v", name, v)
		}
	}
}
