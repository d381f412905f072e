package tr_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

// wavy has many local minima in a box, on one row or none, and a strictly feasible start.
func wavy(rng *rand.Rand) *tr.Problem {
	n := 2 + rng.IntN(12)
	rates := uniform(rng, n, 0.5, 8)
	p := &tr.Problem{Lower: filled(n, 0), Upper: uniform(rng, n, 1, 20), Start: make([]float64, n), Linear: uniform(rng, n, -0.2, 0.2)}
	for j := range n {
		p.Start[j] = p.Upper[j] * math.Pow(rng.Float64(), float64(1+7*rng.IntN(2)))
	}
	if rng.IntN(2) == 0 {
		p.A = rows(uniform(rng, n, -1, 2))
		p.RowLower = times(p.A, p.Start)
		p.RowUpper = p.RowLower
	}
	return separable(p, func(j int, x float64) (float64, float64, float64) {
		sin, cos := math.Sincos(rates[j] * x)
		return -cos, rates[j] * sin, rates[j] * rates[j] * cos
	})
}

func TestAStrictlyFeasibleStartIsKeptAndNeverLost(t *testing.T) {
	for seed := range seeds(300) {
		p := wavy(rand.New(rand.NewPCG(seed, 21)))
		atStart, _ := valueAndGradient(p, p.Start)
		for _, method := range methods {
			for _, limit := range []int{1, 3, 0} {
				var first []float64
				r := solve(t, p, &tr.Settings{Method: method, MaxIterations: limit, Callback: func(it tr.Iteration) {
					if first == nil {
						first = it.X()
					}
				}})
				if !floats.Equal(first, p.Start) || r.Objective > atStart+1e-8*(1+math.Abs(atStart)) || limit == 0 && r.Status != tr.Optimal {
					t.Errorf("seed %d, %v, limit %d: %v at %v, from %v: %s", seed, method, limit, r.Status, r.Objective, atStart, r.Reason)
				}
			}
		}
	}
}

func TestJointValueAndGradient(t *testing.T) {
	for seed := range uint64(10) {
		apart := wavy(rand.New(rand.NewPCG(seed, 22)))
		joint := *apart
		joint.Func, joint.Grad = nil, nil
		joint.FuncGrad = func(grad, x []float64) float64 { apart.Grad(grad, x); return apart.Func(x) }
		got, want := solve(t, &joint, nil), solve(t, apart, nil)
		_, err := tr.Verify(t.Context(), &joint, got, 0)
		if err = errors.Join(err, tr.CheckDerivatives(t.Context(), &joint, nil)); err != nil || !floats.Equal(got.X, want.X) {
			t.Errorf("seed %d: %v, want %v: %v", seed, got.X, want.X, err)
		}
	}
}

func TestValuesAloneStayInsideTheBounds(t *testing.T) {
	for seed := range seeds(100) {
		whole := wavy(rand.New(rand.NewPCG(seed, 23)))
		p := *whole
		p.Grad, p.HessDiag = nil, nil
		p.Func = func(x []float64) float64 {
			for j, v := range x {
				if v <= p.Lower[j] || v >= p.Upper[j] {
					t.Fatalf("seed %d: x[%d] = %v", seed, j, v)
				}
			}
			return whole.Func(x)
		}
		r := solve(t, &p, &tr.Settings{Method: methods[seed%2]})
		if _, err := tr.Verify(t.Context(), whole, r, 1e-5); r.Status != tr.Optimal || err != nil {
			t.Errorf("seed %d: %v: %s: %v", seed, r.Status, r.Reason, err)
		}
	}
}

// Beside a value of 1e12, differences cannot show a gradient of 1e-6.
func TestDifferencesClaimNoMoreThanTheyCanSee(t *testing.T) {
	p := &tr.Problem{Start: floats64{0}, Func: func(x []float64) float64 { return 1e12 + (x[0]-2)*(x[0]-2) }}
	if r := solve(t, p, nil); r.Status != tr.Stalled || math.Abs(r.X[0]-2) > 0.1 {
		t.Errorf("%v at %v: %s", r.Status, r.X, r.Reason)
	}
}

// The Hessian of Σ max(0, xⱼ₊₁ - xⱼ)⁴ has entries only where a term is active, so its pattern changes.
func TestAHessianWhosePatternChanges(t *testing.T) {
	const n = 40
	each := func(x []float64, visit func(j int, rise float64)) {
		for j := range n - 1 {
			if rise := x[j+1] - x[j]; rise > 0 {
				visit(j, rise)
			}
		}
	}
	p := &tr.Problem{
		Quadratic: mat.NewDiagDense(n, filled(n, 1)), Linear: uniform(rand.New(rand.NewPCG(1, 24)), n, -5, 5), Start: filled(n, 0),
		Func: func(x []float64) (sum float64) {
			each(x, func(_ int, r float64) { sum += r * r * r * r })
			return sum
		},
		Grad: func(g, x []float64) {
			each(x, func(j int, r float64) { g[j], g[j+1] = g[j]-4*r*r*r, g[j+1]+4*r*r*r })
		},
		Hess: func(h *sparse.Builder, x []float64) {
			each(x, func(j int, r float64) {
				for k := range 4 {
					h.Add(j+k/2, j+k%2, 12*r*r*float64(1-2*(k/2^k%2)))
				}
			})
		},
	}
	for _, p.Convex = range []bool{false, true} {
		r := solve(t, p, nil)
		if requireKKT(t, p, r); r.Stats.Iterations > 20 {
			t.Errorf("%d iterations", r.Stats.Iterations)
		}
	}
}

// A concave cost on a transport problem, whose optimum has most variables on a bound.
func TestIterationsWithRowsDoNotGrowWithTheSize(t *testing.T) {
	for _, method := range methods {
		var counts []int
		for _, side := range []int{6, 30} {
			p := gridFlow(3, side, false)
			p.Quadratic = mat.NewDiagDense(len(p.Linear), uniform(rand.New(rand.NewPCG(2, 25)), len(p.Linear), -5, 0))
			r := solve(t, p, &tr.Settings{Method: method})
			requireKKT(t, p, r)
			counts = append(counts, r.Stats.Iterations)
		}
		if t.Log(method, counts); counts[1] > 4*counts[0] {
			t.Errorf("%v: %v iterations, for 30 times the variables", method, counts)
		}
	}
}

func TestTheDomainIsSearchedFor(t *testing.T) {
	for name, c := range map[string]struct{ shift, sign float64 }{"positive": {0, 1}, "negative": {0, -1}, "far out": {50, 1}} {
		p := separable(&tr.Problem{Start: filled(3, 0)}, func(_ int, x float64) (float64, float64, float64) {
			v := c.sign*x - c.shift
			return v - math.Log(v), c.sign * (1 - 1/v), 1 / (v * v)
		})
		t.Run(name, func(t *testing.T) { requireValue(t, p, 3) })
	}
}

func TestADivergedPointIsNotReturned(t *testing.T) {
	p := separable(&tr.Problem{Start: floats64{1}}, func(_ int, x float64) (float64, float64, float64) { return -x * x * x, -3 * x * x, -6 * x })
	for _, method := range methods {
		if r := solve(t, p, &tr.Settings{Method: method}); r.Status != tr.Stalled || r.X[0] > 1e13 || !strings.Contains(r.Reason, "without limit") {
			t.Errorf("%v: %v at %v: %s", method, r.Status, r.X, r.Reason)
		}
	}
}
