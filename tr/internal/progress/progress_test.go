package progress_test

import (
	"context"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/tr/internal/iterate"
	"github.com/dikin-go/dikin/tr/internal/objective"
	"github.com/dikin-go/dikin/tr/internal/progress"
)

const patience, long = 10, 200

// state returns an iterate with the given residuals, after a full step.
func state(rows, dual, gap, value float64) *iterate.Iterate {
	return &iterate.Iterate{
		Measures: iterate.Measures{Primal: rows, Infeasibility: rows, Dual: dual, Gap: gap, Complementarity: gap},
		F:        &objective.Objective{Value: value}, ValueUnit: 1, LastStep: 1,
	}
}

func TestSequences(t *testing.T) {
	type sequence = func(k float64) *iterate.Iterate
	halving := func(k float64) float64 { return math.Exp2(long - k) }
	plain, watching, descent := progress.Rules{}, progress.Rules{WatchGap: true}, progress.Rules{Descent: true}
	widening := func(k float64) *iterate.Iterate { return state(halving(k), 1, math.Pow(10, k), 0) }
	stillRows := func(k float64) *iterate.Iterate { return state(1, 1, halving(k), 0) }
	fallingValue := func(k float64) *iterate.Iterate { return state(0, 1, 1, -k) }
	for name, c := range map[string]struct {
		rules progress.Rules
		next  sequence
		want  string // in the reason, or empty to go on
	}{
		"the rows fall":        {watching, func(k float64) *iterate.Iterate { return state(halving(k), 1, 1, 0) }, ""},
		"the dual falls":       {watching, func(k float64) *iterate.Iterate { return state(0, halving(k), 1, 0) }, ""},
		"the gap falls":        {plain, stillRows, ""},
		"but the rows do not":  {watching, stillRows, "rows"},
		"the gap widens":       {watching, widening, "widening"},
		"and is not watched":   {plain, widening, ""},
		"f falls in a descent": {descent, fallingValue, ""},
		"f falls otherwise":    {plain, fallingValue, "no residual fell"},
		"creeping":             {plain, func(k float64) *iterate.Iterate { return state(1-k*1e-6, 1, 1, 0) }, "no residual fell"},
		"cycling":              {plain, func(k float64) *iterate.Iterate { return state(0, 1, 1+9*math.Mod(k, 3), 0) }, "no residual fell"},
		"only what is met":     {plain, func(k float64) *iterate.Iterate { return state(0, 1, 1e-12*math.Exp2(-k), 0) }, "no residual fell"},
		"NaN":                  {plain, func(float64) *iterate.Iterate { return state(1, math.NaN(), 1, 0) }, "overflowed"},
		"short steps leave the rows": {watching, func(k float64) *iterate.Iterate {
			it := stillRows(k)
			it.LastStep = 1e-3
			return it
		}, ""},
	} {
		c.rules.Patience, c.rules.Tolerance = patience, 1e-8
		var err error
		for k, m := 0.0, progress.New(c.rules); k < long && err == nil; k++ {
			err = m.Observe(c.next(k))
		}
		if progress.IsStuck(err) != (c.want != "") || !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("%s: %v, want %q", name, err, c.want)
		}
	}
}

func TestPatienceIsCountedFromTheLastImprovement(t *testing.T) {
	it := state(1, 1, 1, 0)
	observe := func(m *progress.Monitor) {
		if err := m.Observe(it); err != nil {
			t.Fatal(err)
		}
	}
	for name, improve := range map[string]func(*progress.Monitor){
		"Renew":   func(m *progress.Monitor) { m.Renew() },
		"Checked": func(m *progress.Monitor) { m.Checked(1); observe(m) },
	} {
		m := progress.New(progress.Rules{Patience: patience, Tolerance: 1e-8})
		for range patience {
			observe(m)
		}
		wasIdle := m.Idle()
		improve(m)
		isIdle, passed := m.Idle(), 0
		for passed < long && m.Observe(it) == nil {
			passed++
		}
		if !wasIdle || isIdle || passed != patience {
			t.Errorf("%s: idle before: %v, and after: %v; %d more iterations passed", name, wasIdle, isIdle, passed)
		}
		if m.RowsFall(it) || !m.RowsFall(state(0.1, 1, 1, 0)) {
			t.Error("RowsFall is wrong")
		}
	}
}

func TestStuckSurvivesWrapping(t *testing.T) {
	if !progress.IsStuck(fmt.Errorf("outer: %w", progress.Stuck("inner"))) || progress.IsStuck(context.Canceled) {
		t.Error("IsStuck is wrong")
	}
}

func TestOverstepsAreExcusedButNotForEver(t *testing.T) {
	lasts := func(excuse bool) (k int) {
		m := progress.New(progress.Rules{Patience: patience, WatchGap: true, ExcuseOversteps: excuse, Tolerance: 1e-8})
		for m.Overstepped(); k < long && m.Observe(state(1, 1, 1, 0)) == nil; m.Overstepped() {
			k++
		}
		return k
	}
	if plain, excused := lasts(false), lasts(true); plain > patience || excused <= 2*patience || excused == long {
		t.Errorf("stuck after %d iterations, and after %d with the excuse", plain, excused)
	}
}
