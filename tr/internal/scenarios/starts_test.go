package scenarios

import (
	"context"
	"math"
	"testing"
	"time"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/tr"
)

type vec = []float64

func expect(t *testing.T, p *tr.Problem, want float64) {
	t.Helper()
	for _, m := range []tr.Method{tr.PrimalDual, tr.Affine} {
		r, err := tr.Minimize(context.Background(), p, &tr.Settings{Method: m, Threads: 1, TimeLimit: 5 * time.Second})
		if err != nil {
			t.Errorf("%v: %v; want %.9g", m, err, want)
		} else if r.Status != tr.Optimal || math.Abs(r.Objective-want) > 1e-6*(1+math.Abs(want)) {
			t.Errorf("%v: %v, f = %.9g at %.5g after %d iterations; want %.9g", m, r.Status, r.Objective, r.X, r.Stats.Iterations, want)
		}
	}
}

// scalar is a problem in one variable.
func scalar(f, slope func(float64) float64, lower, upper float64, start vec) *tr.Problem {
	return &tr.Problem{
		Func: func(x vec) float64 { return f(x[0]) }, Grad: func(g, x vec) { g[0] = slope(x[0]) },
		Lower: vec{lower}, Upper: vec{upper}, Start: start,
	}
}

// Fitting a decay rate to exact data with the rate 0.7: the least sum of squares is 0.
func TestStartKeptDecayFit(t *testing.T) {
	sum := func(k float64) (f, g float64) {
		for s := 1.0; s <= 5; s++ {
			e := math.Exp(-k * s)
			miss := 10 * (e - math.Exp(-0.7*s))
			f, g = f+miss*miss, g-20*miss*s*e
		}
		return f, g
	}
	f := func(k float64) float64 { v, _ := sum(k); return v }
	g := func(k float64) float64 { _, v := sum(k); return v }
	for _, upper := range []float64{100, 1e3, 1e4, 1e6} {
		t.Log("upper bound", upper)
		expect(t, scalar(f, g, 0, upper, vec{0.6}), 0)
	}
}

func expLess2x(lower, upper float64, start vec) *tr.Problem { // least at ln 2
	p := scalar(func(x float64) float64 { return math.Exp(x) - 2*x }, func(x float64) float64 { return math.Exp(x) - 2 }, lower, upper, start)
	p.Convex = true
	return p
}

// -Σ ln x - ln(1 - Σ x) is least where all four terms are 1/4.
func shares(start vec) *tr.Problem {
	return &tr.Problem{
		Func: func(x vec) float64 { return -math.Log(x[0]*x[1]*x[2]) - math.Log(1-x[0]-x[1]-x[2]) },
		Grad: func(g, x vec) {
			for j := range g {
				g[j] = 1/(1-x[0]-x[1]-x[2]) - 1/x[j]
			}
		},
		A: mat.NewDense(1, 3, vec{1, 1, 1}), RowUpper: vec{1}, Lower: vec{0, 0, 0}, Start: start, Convex: true,
	}
}

func TestStartKeptDomain(t *testing.T) { expect(t, shares(vec{0.002, 0.05, 0.945}), 4*math.Log(4)) }

func TestNoStartLogOfRow(t *testing.T) { expect(t, shares(nil), 4*math.Log(4)) }

func TestNoStartOverflow(t *testing.T) { expect(t, expLess2x(0, 1e4, nil), 2-2*math.Ln2) }

// x + 4/x is least at 2.
func TestTinyBoundReciprocal(t *testing.T) {
	expect(t, scalar(func(x float64) float64 { return x + 4/x }, func(x float64) float64 { return 1 - 4/x/x }, 1e-12, math.Inf(1), vec{2000}), 4)
}

// Rosenbrock's function is 0 at (1, 1).
func TestWideBoxRosenbrock(t *testing.T) {
	for _, u := range []float64{1e3, 1e4, 1e5, 1e6, 1e9} {
		t.Log("bounds ±", u)
		expect(t, &tr.Problem{
			Func:  func(x vec) float64 { d := x[1] - x[0]*x[0]; return 100*d*d + (1-x[0])*(1-x[0]) },
			Grad:  func(g, x vec) { d := x[1] - x[0]*x[0]; g[0], g[1] = -400*d*x[0]-2*(1-x[0]), 200*d },
			Lower: vec{-u, -u}, Upper: vec{u, u}, Start: vec{-1, 2},
		}, 0)
	}
}

func TestCrossedByRounding(t *testing.T) {
	a, b := 0.1, 0.2
	expect(t, &tr.Problem{Linear: vec{1}, Lower: vec{a + b}, Upper: vec{0.3}}, 0.3)
}

func TestNoGradient(t *testing.T) {
	expect(t, &tr.Problem{Func: func(x vec) float64 { return (x[0] - 2) * (x[0] - 2) }, Lower: vec{0}}, 0)
}
