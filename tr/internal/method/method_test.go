package method_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/dikin-go/dikin/tr/internal/iterate"
	"github.com/dikin-go/dikin/tr/internal/method"
	"github.com/dikin-go/dikin/tr/internal/methodtest"
	"github.com/dikin-go/dikin/tr/internal/objective"
	pt "github.com/dikin-go/dikin/tr/internal/programtest"
)

type vec = []float64

// strategy is the loop's interface.
type strategy interface {
	Measure()
	BuildModel(ctx context.Context) error
	SolveSubproblem(ctx context.Context) error
	Decrease(rho float64) float64
	Update(rho float64)
	Report() method.Report
}

// step is one iteration of Algorithm 1. It returns ρ.
func step(t *testing.T, parts method.Parts, m strategy) (rho float64) {
	t.Helper()
	methodtest.NoError(t, m.BuildModel(t.Context()))
	methodtest.NoError(t, m.SolveSubproblem(t.Context()))
	predicted := m.Report().Predicted
	for rho = 1; !(m.Decrease(rho) >= parts.Gamma*rho*predicted && predicted >= 0); rho /= 2 {
		if rho < 1e-9 {
			t.Fatalf("no step achieves a share of %v", predicted)
		}
	}
	m.Update(rho)
	m.Measure()
	return rho
}

// converge iterates until the method's own measures are small, and wants an interior iterate after each step.
func converge(t *testing.T, parts method.Parts, m strategy, limit int, after func(rho float64)) {
	t.Helper()
	m.Measure()
	for k := 0; !(parts.Iterate.Worst() <= 1e-7); k++ {
		if k == limit {
			t.Fatalf("after %d steps: %+v", k, parts.Iterate.Measures)
		}
		rho := step(t, parts, m)
		methodtest.WantInterior(t, parts.Iterate)
		after(rho)
	}
}

// wantKKT wants x to meet the rows, and to be the projection of x - (∇f - Aᵀy) on the bounds.
func wantKKT(t *testing.T, it *iterate.Iterate) {
	t.Helper()
	p := it.Program
	pt.Near(t, "Ax", pt.Times(p.Matrix(), it.X), p.RowLower, 1e-6)
	projected := pt.Plus(it.X, -1, pt.Reduced(p, it.X, it.Y))
	for j, v := range projected {
		projected[j] = min(max(v, p.Lower[j]), p.Upper[j])
	}
	pt.Near(t, "the projection", projected, it.X, 1e-3)
}

func TestMehrotraFromOffTheRows(t *testing.T) {
	pt.Each(t, func(t *testing.T, r pt.Random) {
		p, x := r.Interior(5, 14)
		x = pt.Plus(x, 1, r.Vector(14, -0.4, 0.4))
		for _, oversteps := range []bool{false, true} {
			parts := methodtest.New(t, p, x, methodtest.Options{})
			parts.Tuning.Oversteps = oversteps
			it, residual := parts.Iterate, slices.Clone(parts.Iterate.Residual)
			converge(t, parts, method.NewMehrotra(parts, false), 30, func(rho float64) {
				pt.Near(t, "ρ for an exact model", rho, 1, 0)
				if floats.Scale(1-it.LastStep, residual); !oversteps {
					pt.Near(t, "b - Ax, which falls with the step", it.Residual, residual, 1e-6)
				}
			})
			wantKKT(t, it)
		}
	})
}

func TestPhaseOneEndsInside(t *testing.T) {
	pt.Each(t, func(t *testing.T, r pt.Random) {
		p, x := r.Interior(5, 14)
		parts := methodtest.New(t, p.WithoutObjective(), pt.Plus(x, 1, r.Vector(14, -0.49, 0.49)), methodtest.Options{})
		parts.Tuning = parts.Tuning.Cautious()
		it, m := parts.Iterate, method.NewPhaseOne(parts, false)
		m.Measure()
		for k := 0; k < 10 && it.Infeasibility > 1e-9; k++ {
			step(t, parts, m)
		}
		methodtest.WantInterior(t, it)
		pt.Near(t, "Ax", pt.Times(p.Matrix(), it.X), p.RowLower, 1e-8)
	})
}

func TestAffineStaysFeasibleAndDescends(t *testing.T) {
	pt.Each(t, func(t *testing.T, r pt.Random) {
		p, x := r.Interior(4, 10)
		for _, options := range []method.AffineOptions{{}, {Bend: true}, {Exact: true}} {
			parts := methodtest.New(t, p, x, methodtest.Options{})
			it, value := parts.Iterate, pt.Value(p, x)
			converge(t, parts, method.NewAffine(parts, options), 150, func(float64) {
				pt.Near(t, "Ax", pt.Times(p.Matrix(), it.X), p.RowLower, 1e-7)
				next := pt.Value(p, it.X)
				if next > value+1e-9 {
					t.Errorf("%+v: f rises from %v to %v", options, value, next)
				}
				value = next
			})
			wantKKT(t, it)
		}
	})
}

// For min cᵀx on x ≥ 0, Dikin's step of radius δ is -δX²c/‖Xc‖.
func TestExactAffineStepIsDikins(t *testing.T) {
	x, c, radius := vec{1, 2}, vec{3, 2}, 0.5
	parts := methodtest.New(t, pt.Spec{Cost: c}.Program(), x, methodtest.Options{})
	m := method.NewAffine(parts, method.AffineOptions{Radius: radius, Exact: true})
	step(t, parts, m)
	pt.Near(t, "x", parts.Iterate.X, pt.Plus(x, -radius/5, vec{3, 8}), 1e-8)
	pt.Near(t, "the report", vec{m.Report().Radius, m.Report().Predicted, m.Report().Mu}, vec{radius, 5 * radius, 5 / radius}, 1e-8)
}

func TestBarrierKeepsBelowItsCeiling(t *testing.T) {
	pt.Each(t, func(t *testing.T, r pt.Random) {
		p, x := r.Interior(4, 10)
		if r.Curved { // a column with two bounds may be concave
			p.Diagonal[3] = -3
		}
		parts, ceiling := methodtest.New(t, p, x, methodtest.Options{}), pt.Value(p, x)
		it := parts.Iterate
		it.Bracket(100, 100) // a barrier that outweighs f
		converge(t, parts, method.NewBarrier(parts, ceiling), 100, func(float64) {
			pt.Near(t, "Ax", pt.Times(p.Matrix(), it.X), p.RowLower, 1e-7)
			if value := pt.Value(p, it.X); value > ceiling+1e-7 {
				t.Errorf("f is %v, above %v", value, ceiling)
			}
		})
		wantKKT(t, it)
	})
}

var descents = map[string]func(method.Parts) strategy{
	"affine":  func(p method.Parts) strategy { return method.NewAffine(p, method.AffineOptions{}) },
	"barrier": func(p method.Parts) strategy { return method.NewBarrier(p, math.Inf(1)) },
}

// On the simplex, Σ x ln x + cᵀx is least where x is in proportion to exp(-c).
func TestEntropy(t *testing.T) {
	p := pt.Spec{A: [][]float64{{1, 1, 1}}, RowLower: vec{1}, Cost: vec{0, -math.Log(2), -math.Log(7)}}.Program()
	p.Smooth = true
	entropy := &objective.Functions{FuncGrad: func(g, x vec) float64 {
		for j, v := range x {
			g[j] = math.Log(v) + 1
		}
		return floats.Dot(g, x) - floats.Sum(x)
	}}
	for name, build := range descents {
		parts := methodtest.New(t, p, vec{0.98, 0.01, 0.01}, methodtest.Options{Functions: entropy})
		converge(t, parts, build(parts), 100, func(float64) { pt.Near(t, name+": Σx", floats.Sum(parts.Iterate.X), 1, 1e-8) })
		pt.Near(t, name+": x", parts.Iterate.X, vec{0.1, 0.2, 0.7}, 1e-5)
	}
}

func TestDescentsLeaveASaddle(t *testing.T) {
	p := pt.Spec{Cost: vec{0, 0}, Lower: vec{-1, -1}, Upper: vec{1, 1}, Q: [][]float64{{0, 1}, {1, 0}}}.Program()
	for name, build := range descents {
		parts := methodtest.New(t, p, vec{0, 0}, methodtest.Options{})
		parts.Iterate.Bracket(1e-9, 1e-9)
		m := build(parts)
		parts.Subproblem.Probe()
		if step(t, parts, m); !m.Report().Escaping {
			t.Fatalf("%s does not leave", name)
		}
		converge(t, parts, m, 100, func(float64) {})
		pt.Near(t, name+": f", pt.Value(p, parts.Iterate.X), -1, 1e-6)
	}
}
