package tr_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

func requireValue(t *testing.T, p *tr.Problem, want float64) {
	t.Helper()
	for _, method := range methods {
		r := solve(t, p, &tr.Settings{Method: method})
		if r.Status != tr.Optimal || math.Abs(r.Objective-want) > 1e-6*(1+math.Abs(want)) {
			t.Errorf("%v: %v at %.9g, want %.9g: %s", method, r.Status, r.Objective, want, r.Reason)
		}
	}
}

// degenerateProgram plants an optimum in real data, with most multipliers zero and so a large optimal face.
// far stands for infinity, and a fifth of the columns cost penalty more.
func degenerateProgram(seed uint64, far, penalty float64) (*tr.Problem, []float64) {
	const m, n = 30, 80
	rng, a := rand.New(rand.NewPCG(seed, 7)), mat.NewDense(m, n, nil)
	p := &tr.Problem{A: a, Linear: filled(n, 0), Lower: filled(n, -far), Upper: filled(n, far)}
	x, y := uniform(rng, n, 0, 10), uniform(rng, m, 0, 1)
	for j := range n {
		for range 3 {
			a.Set(rng.IntN(m), j, rng.NormFloat64())
		}
		if j%3 > 0 {
			p.Lower[j] = 0
		}
		if j%5 == 0 {
			x[j], p.Lower[j], p.Linear[j] = 0, 0, 1+penalty
		}
	}
	p.RowLower, p.RowUpper = times(a, x), times(a, x)
	for i := 0; i < m; i += 2 {
		p.RowUpper[i], y[i] = far, y[i]*float64(i%4)
	}
	floats.Add(p.Linear, times(a.T(), y))
	return p, x
}

func TestLargeNumbersForInfinity(t *testing.T) {
	for _, far := range []float64{1e9, 1e12, 1e19} {
		for seed := range uint64(8) {
			t.Run(fmt.Sprint(far, seed), func(t *testing.T) {
				p, x := degenerateProgram(seed, far, 0)
				requireValue(t, p, floats.Dot(p.Linear, x))
			})
		}
	}
}

func TestPenaltyCosts(t *testing.T) {
	for seed := range uint64(8) {
		p, x := degenerateProgram(seed, inf, 1e9)
		p.Quadratic = mat.NewDiagDense(len(x), filled(len(x), 1))
		floats.Sub(p.Linear, x)
		want, _ := valueAndGradient(p, x)
		requireValue(t, p, want)
	}
}

func TestOptimumOnAFarBound(t *testing.T) {
	for seed := range uint64(8) {
		p, _ := degenerateProgram(seed, 1e9, 0)
		floats.Add(p.Linear, uniform(rand.New(rand.NewPCG(seed, 8)), len(p.Linear), -0.1, 0.1))
		r := solve(t, p, nil)
		requireKKT(t, p, r)
		if floats.Norm(r.X, inf) < 1e8 {
			t.Errorf("seed %d: the optimum is not far out", seed)
		}
	}
}

func TestNearlyParallelRowsProveNothing(t *testing.T) {
	a := rows(floats64{1, -1}, floats64{1, -1 - 1e-10})
	feasible := &tr.Problem{A: a, RowLower: floats64{1, -inf}, RowUpper: floats64{inf, 0}} // at (2e10 + 1.5, 2e10)
	bounded := &tr.Problem{A: a, RowLower: floats64{-inf, 0}, RowUpper: floats64{1, inf}, Linear: floats64{-1, 0}, Lower: filled(2, 0)}
	for _, method := range methods {
		for _, p := range []*tr.Problem{feasible, bounded} {
			if r := solve(t, p, &tr.Settings{Method: method}); r.Certificate != nil {
				t.Errorf("%v: %v", method, r.Status)
			}
		}
	}
}

func TestInfeasibleInSmallUnits(t *testing.T) {
	p := &tr.Problem{
		A: rows(floats64{1, 2, 0}, floats64{0, 1, 3}, floats64{1, 3, 3}), Linear: filled(3, 1), Lower: filled(3, 0),
		RowLower: floats64{5e-10, 2e-10, 8e-10}, RowUpper: floats64{5e-10, 2e-10, 8e-10},
	}
	for _, method := range methods {
		if r := solve(t, p, &tr.Settings{Method: method}); r.Status != tr.Infeasible {
			t.Errorf("%v: %v: %s", method, r.Status, r.Reason)
		}
	}
}

// The rows fix x₀ at zero, which presolve does not see. Then x₂ = 1/2 - x₁/2, and stationarity gives x₂ = e·x₁².
func TestEntropyOnAPinnedVariable(t *testing.T) {
	p := &tr.Problem{A: rows(floats64{1, 1, 2}, floats64{2, 1, 2}), RowLower: filled(2, 1), RowUpper: filled(2, 1), Lower: filled(3, 0)}
	separable(p, func(_ int, x float64) (float64, float64, float64) { return x * math.Log(x), 1 + math.Log(x), 1 / x })
	p.HessProd = func(dst, x, v []float64) { floats.DivTo(dst, v, x) }
	x1 := (math.Sqrt(1+8*math.E) - 1) / (4 * math.E)
	x2 := (1 - x1) / 2
	requireValue(t, p, x1*math.Log(x1)+x2*math.Log(x2))
}

func TestEscapeFromAMaximumKeepsTheRows(t *testing.T) {
	p := &tr.Problem{A: rows(filled(3, 1)), RowLower: filled(1, 1), RowUpper: filled(1, 1), Lower: filled(3, 0)}
	separable(p, func(_ int, x float64) (float64, float64, float64) { return math.Sqrt(x), 0.5 / math.Sqrt(x), 0 })
	p.HessDiag = nil
	requireValue(t, p, 1)
}

func TestSteepStart(t *testing.T) {
	p := &tr.Problem{Convex: true, Lower: floats64{-100}, Upper: floats64{100}, Start: floats64{50}}
	separable(p, func(_ int, x float64) (float64, float64, float64) {
		return math.Exp(x) - 2*x, math.Exp(x) - 2, math.Exp(x)
	})
	requireValue(t, p, 2-2*math.Ln2)
}

// The convex sequence nearest to noisy data has no right-hand sides, so only its bounds suggest a unit.
func TestBoundsThatStandForInfinity(t *testing.T) {
	const n = 600
	rng, a := rand.New(rand.NewPCG(1, 2)), sparse.NewBuilder(n-2, n)
	data := make([]float64, n)
	for j := range data {
		data[j] = math.Pow(float64(j)/n, 2) + rng.NormFloat64()/10
	}
	for i := range n - 2 {
		a.Add(i, i, 1)
		a.Add(i, i+1, -2)
		a.Add(i, i+2, 1)
	}
	floats.Scale(-1, data)
	p := &tr.Problem{Quadratic: mat.NewDiagDense(n, filled(n, 1)), Linear: data, A: must(a.CSR()), RowLower: filled(n-2, 0)}
	free := solve(t, p, nil)
	requireKKT(t, p, free)
	for _, far := range []float64{1e9, 1e12, 1e15, 1e18} {
		p.Lower, p.Upper = filled(n, -far), filled(n, far)
		if r := solve(t, p, nil); r.Status != tr.Optimal || math.Abs(r.Objective/free.Objective-1) > 1e-7 {
			t.Errorf("bounds of %g: %v at %.9g, want %.9g", far, r.Status, r.Objective, free.Objective)
		}
	}
}

// With the cost x¹⁰/10 on two-way arcs, the potentials dwarf the gradient at the start, which sets the units.
func TestASteepCostStillMeetsItsRows(t *testing.T) {
	power := func(factor, exponent float64) func(dst, x []float64) {
		return func(dst, x []float64) {
			for j, v := range x {
				dst[j] = factor * math.Pow(v, exponent)
			}
		}
	}
	for seed := range uint64(3) {
		p := gridFlow(seed, 8, false)
		floats.ScaleTo(p.Lower, -1, p.Upper)
		terms := make([]float64, len(p.Lower))
		p.Func = func(x []float64) float64 { power(0.1, 10)(terms, x); return floats.Sum(terms) }
		p.Grad, p.HessDiag, p.Convex = power(1, 9), power(9, 8), true
		requireKKT(t, p, solve(t, p, nil))
	}
}
