// Package methodtest assembles an iterate and its subproblem, for tests of the start, the subproblem and the methods.
package methodtest

import (
	"math"
	"testing"
	"time"

	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/tr/internal/clock"
	"github.com/dikin-go/dikin/tr/internal/iterate"
	"github.com/dikin-go/dikin/tr/internal/method"
	"github.com/dikin-go/dikin/tr/internal/objective"
	"github.com/dikin-go/dikin/tr/internal/program"
	pt "github.com/dikin-go/dikin/tr/internal/programtest"
	"github.com/dikin-go/dikin/tr/internal/subproblem"
	"github.com/dikin-go/dikin/tr/internal/tuning"
)

// Options are the unusual choices.
type Options struct {
	Projection precond.Kind
	// Functions serve a Smooth program, which is not taken to be convex.
	Functions *objective.Functions
}

// New returns the parts for p, which is in standard form. The iterate is at x, which is inside the bounds, with y = 0
// and every s·z = 1. If x is nil the iterate is yet to be placed.
func New(t testing.TB, p *program.Program, x []float64, o Options) method.Parts {
	const tolerance = 1e-8
	m, w, step, tuned := program.Identity(p), &subproblem.Workspace{}, &subproblem.Step{}, tuning.For(p)
	step.Reset(p.Rows, p.Cols)
	a := pt.Must(w.Fit(p, precond.Options{Kind: o.Projection}, false))
	it := iterate.New(&iterate.Vectors{}, p, a, nil, tolerance, func(int) float64 { return math.Inf(1) })
	it.F, it.ValueUnit = objective.New(p, &m, o.Functions, nil), 1
	if x != nil {
		copy(it.X, x)
		it.PlaceInside(0, 0.5, 0)
		it.Bracket(1, 1)
		if !it.Evaluate() {
			t.Fatal(it.F.Undefined())
		}
		it.MeasureRows()
		it.Price()
	}
	c := clock.New(t.Context(), nil, time.Now())
	t.Cleanup(c.Release)
	convex := pt.Must(objective.IsConvex(t.Context(), p, false, nil))
	return method.Parts{
		Iterate: it, Subproblem: subproblem.New(w, it, objective.NewModel(it.F, objective.Given, nil), convex, tuned, c),
		Step: step, Tuning: tuned, Tolerance: tolerance, Gamma: 1e-4, Delta: 1e-6,
	}
}

// WantInterior fails the test unless each finite bound has its true distance s > 0 and a multiplier z > 0, and each
// absent one has s = +∞ and z = 0.
func WantInterior(t testing.TB, it *iterate.Iterate) {
	t.Helper()
	pt.Near(t, "x - l", it.Lower.S, pt.Plus(it.X, -1, it.Program.Lower), 1e-12)
	pt.Near(t, "u - x", it.Upper.S, pt.Plus(it.Program.Upper, -1, it.X), 1e-12)
	for _, b := range it.Sides {
		for j, s := range b.S {
			if z := b.Z[j]; !(s > 0 && z >= 0) || math.IsInf(s, 1) != (z == 0) {
				t.Fatalf("column %d has s = %v and z = %v", j, s, z)
			}
		}
	}
}

// NoError ends the test if there is one.
func NoError(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
