package model_test

import (
	"errors"
	"math"
	"reflect"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

// concave is max 5 + 10x - x² + 3y - z with x + y + z ≤ 6 and y ≤ 4. At the optimum x = 3.5, y = 2.5 and z = 0.
func concave(t *testing.T) *model.Program {
	t.Helper()
	b := model.Builder{Maximize: true, Constant: 5}
	b.Variable("x", 0, math.Inf(1), 10)
	b.Variable("y", 0, 4, 3)
	b.Variable("z", 0, 1e30, -1)
	b.Quadratic("x", "x", -1)
	b.AtMost("cap", model.Terms{"x": 1, "y": 1, "z": 1}, 6)
	b.AtLeast("", model.Terms{"x": 2}, 1)
	p, err := b.Program()
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestSolveInTheProgramsOwnSense(t *testing.T) {
	p := concave(t)
	var last tr.Iteration
	s, err := p.Solve(t.Context(), &tr.Settings{Callback: func(it tr.Iteration) { last = it }})
	if err != nil || s.Status != tr.Optimal {
		t.Fatal(s, err)
	}
	verified, err := p.Verify(t.Context(), &s.Result, 0)
	if err != nil {
		t.Fatal(err)
	}
	warm, err := p.Solve(t.Context(), &tr.Settings{WarmStart: &s.Result})
	if err != nil {
		t.Fatal(err)
	}
	for what, c := range map[string][2]float64{
		"objective": {s.Objective, 35.25}, "verified": {verified.Objective, 35.25}, "logged": {last.Objective, 35.25},
		"warm": {warm.Objective, 35.25}, "x": {s.Value("x"), 3.5}, "dual": {s.Dual("cap"), 3},
		"reduced cost": {s.ReducedCost("z"), -4}, "activity": {s.Activity("R2"), 7},
	} {
		if !(math.Abs(c[0]-c[1]) < 1e-5) {
			t.Errorf("%s: got %v, want %v", what, c[0], c[1])
		}
	}
	if !math.IsNaN(s.Value("w")) || !math.IsNaN(s.Dual("x")) || !math.IsNaN(s.Activity("x")) {
		t.Error("an unknown name has a value")
	}
	if !reflect.DeepEqual(p, concave(t)) {
		t.Error("the solve changed the program")
	}
	s.RowDuals[0] = -3
	if _, err := p.Verify(t.Context(), &s.Result, 0); err == nil {
		t.Error("a dual of the wrong sign passed")
	}
}

func TestResultOutlastsChangesToTheProgram(t *testing.T) {
	p := concave(t)
	r, err := p.Solve(t.Context(), nil)
	if err != nil {
		t.Fatal(err)
	}
	_, values := p.A.Row(0)
	values[0], p.ColumnNames[0], p.A = 100, "renamed", nil
	if x, activity := r.Value("x"), r.Activity("cap"); !(math.Abs(x-3.5)+math.Abs(activity-6) < 1e-5) {
		t.Errorf("x = %v and the row is at %v, want 3.5 and 6", x, activity)
	}
}

func TestGivenNameComesBeforeMadeName(t *testing.T) {
	for want, names := range map[float64][]string{7: {"", "R1"}, 6: {"R2", ""}} {
		p := concave(t)
		p.RowNames = names
		r, err := p.Solve(t.Context(), nil)
		if err != nil {
			t.Fatal(err)
		}
		if got := r.Activity(names[0] + names[1]); !(math.Abs(got-want) < 1e-5) {
			t.Errorf("%q: got %v, want %v", names, got, want)
		}
	}
}

func TestIntegersNeedRelaxing(t *testing.T) {
	p := concave(t)
	p.Integer = []bool{false, true, false}
	if _, err := p.Relaxed().Problem(); err != nil {
		t.Error(err)
	}
	if _, err := p.Solve(t.Context(), nil); !errors.Is(err, model.ErrInteger) || !strings.Contains(err.Error(), `"y"`) {
		t.Errorf("got %v", err)
	}
}

func TestCheck(t *testing.T) {
	lopsided, _ := sparse.FromMatrix(mat.NewDense(3, 3, []float64{0, 1, 0, 0, 0, 0, 0, 0, 0}))
	for want, spoil := range map[string]func(*model.Program){
		"no variables":         func(p *model.Program) { p.Cost = nil },
		"A has 3 columns":      func(p *model.Program) { p.Cost = p.Cost[:2] },
		"Upper has 1 entries":  func(p *model.Program) { p.Upper = p.Upper[:1] },
		`"y": cost NaN`:        func(p *model.Program) { p.Cost[1] = math.NaN() },
		"constant +Inf":        func(p *model.Program) { p.Constant = math.Inf(1) },
		"bounds 5 and 4":       func(p *model.Program) { p.Lower[1] = 5 },
		"+Inf and +Inf":        func(p *model.Program) { p.Lower[0] = 1e30 },
		`row "cap"`:            func(p *model.Program) { p.RowLower[0] = math.NaN() },
		"Quadratic is 2 by 3":  func(p *model.Program) { p.Quadratic = p.A },
		`"y": coefficient NaN`: func(p *model.Program) { _, values := p.A.Row(0); values[1] = math.NaN() },
		`has -Inf for "x"`:     func(p *model.Program) { _, values := p.Quadratic.Row(0); values[0] = math.Inf(-1) },
		"not symmetric":        func(p *model.Program) { p.Quadratic = lopsided },
	} {
		p := concave(t)
		spoil(p)
		if _, err := p.Problem(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestBuilderMistakes(t *testing.T) {
	for want, spoil := range map[string]func(*model.Builder){
		`"x" is declared twice`:        func(b *model.Builder) { b.Variable("x", 0, 1, 0) },
		`row "r": variable "y" is not`: func(b *model.Builder) { b.Equal("r", model.Terms{"y": 1}, 0) },
		"coefficient NaN":              func(b *model.Builder) { b.Quadratic("x", "x", math.NaN()) },
		"index 1 has no name":          func(b *model.Builder) { b.Variable("", 0, 1, 0) },
		"bounds 2 and 1":               func(b *model.Builder) { b.Between("r", nil, 2, 1) },
	} {
		var b model.Builder
		b.Variable("x", 0, 1, 0)
		spoil(&b)
		if _, err := b.Program(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
