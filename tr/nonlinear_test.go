package tr_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

// separable adds Σ φ(xⱼ) to p, where phi returns φ, φ' and φ”.
func separable(p *tr.Problem, phi func(j int, x float64) (float64, float64, float64)) *tr.Problem {
	p.Func = func(x []float64) (sum float64) {
		for j, v := range x {
			value, _, _ := phi(j, v)
			sum += value
		}
		return sum
	}
	p.Grad = func(grad, x []float64) {
		for j, v := range x {
			_, grad[j], _ = phi(j, v)
		}
	}
	p.HessDiag = func(diag, x []float64) {
		for j, v := range x {
			_, _, diag[j] = phi(j, v)
		}
	}
	return p
}

func TestFunctionsStayInsideTheBounds(t *testing.T) {
	for seed := range seeds(400) {
		rng := rand.New(rand.NewPCG(seed, 3))
		base, feasible := plantOptimum(rng)
		p := base.disguise(rng, 0).problem()
		if seed%2 == 0 {
			p = base.problem()
			p.Start = floats.AddTo(feasible, feasible, uniform(rng, len(feasible), -3, 3))
		}
		fixed := constrainedColumns(t, p)
		p = separable(p, func(j int, x float64) (float64, float64, float64) {
			if x < p.Lower[j] || x > p.Upper[j] || (x == p.Lower[j] || x == p.Upper[j]) && !fixed(j) {
				t.Fatalf("seed %d: x[%d] = %v, for the bounds %v and %v", seed, j, x, p.Lower[j], p.Upper[j])
			}
			return x*x*x*x/4 + x*x/2, x*x*x + x, 3*x*x + 1
		})
		settings := &tr.Settings{Method: methods[rng.IntN(2)], Curvature: tr.Curvature(rng.IntN(3))}
		p.Convex = rng.IntN(2) == 0
		if err := tr.CheckDerivatives(t.Context(), p, nil); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
		t.Run(fmt.Sprint(seed), func(t *testing.T) { requireKKT(t, p, solve(t, p, settings)) })
	}
}

// constrainedColumns returns a test of whether a column's least and greatest feasible values are the same.
func constrainedColumns(t *testing.T, p *tr.Problem) func(j int) bool {
	known := map[int]bool{}
	return func(j int) bool {
		if _, ok := known[j]; !ok {
			q := tr.Problem{A: p.A, RowLower: p.RowLower, RowUpper: p.RowUpper, Lower: p.Lower, Upper: p.Upper, Linear: filled(len(p.Lower), 0)}
			q.Linear[j] = 1
			least := solve(t, &q, nil)
			q.Linear[j] = -1
			most := solve(t, &q, nil)
			known[j] = least.Status == tr.Optimal && most.Status == tr.Optimal && math.Abs(least.Objective+most.Objective) < 1e-6
		}
		return known[j]
	}
}

func TestUndefinedTrialPointsShortenTheStep(t *testing.T) {
	for _, method := range methods {
		for _, convex := range []bool{false, true} {
			undefined := 0
			// Newton's step for x - ln x from 30 lands far below zero, and no bound warns of that.
			p := separable(&tr.Problem{Start: floats64{30}, Convex: convex}, func(_ int, x float64) (float64, float64, float64) {
				if x <= 0 {
					undefined++
				}
				return x - math.Log(x), 1 - 1/x, 1 / (x * x)
			})
			r := solve(t, p, &tr.Settings{Method: method})
			requireKKT(t, p, r)
			if math.Abs(r.X[0]-1) > 1e-6 || undefined == 0 {
				t.Errorf("%v: x = %v after %d undefined points", method, r.X, undefined)
			}
		}
	}
}

func TestSaddlesAndMaximaAreLeft(t *testing.T) {
	for _, method := range methods {
		for _, curvature := range []tr.Curvature{tr.AutoCurvature, tr.Differences, tr.LBFGS} {
			// Σ (x² - 1)² on Σ x = 0 has a maximum at the origin, where it is 4, and a saddle at (1, -1, 0, 0), where it is 2.
			// Its local minima are 0 and 16/7.
			for _, start := range []floats64{{0, 0, 0, 0}, {1, -1, 0, 0}} {
				p := separable(&tr.Problem{A: rows(filled(4, 1)), RowLower: floats64{0}, RowUpper: floats64{0}, Start: start},
					func(_ int, x float64) (float64, float64, float64) {
						return (x*x - 1) * (x*x - 1), 4 * x * (x*x - 1), 12*x*x - 4
					})
				r := solve(t, p, &tr.Settings{Method: method, Curvature: curvature})
				requireKKT(t, p, r)
				if min(r.Objective, math.Abs(r.Objective-16.0/7)) > 1e-8 || !r.Local {
					t.Errorf("%v, curvature %d, from %v: ended at %v", method, curvature, start, r.X)
				}
			}
		}
	}
}

func TestLargeProblemWithoutHessian(t *testing.T) {
	if testing.Short() {
		t.Skip("takes thousands of gradients")
	}
	const n = 3000
	p := &tr.Problem{A: rows(filled(n, 1)), RowLower: floats64{n / 4}, RowUpper: floats64{n / 4}, Lower: filled(n, 0), Upper: filled(n, 1)}
	p.Linear = uniform(rand.New(rand.NewPCG(1, 4)), n, -1, 1)
	p.Func = func(x []float64) (sum float64) {
		for j := 1; j < n; j++ {
			sum += math.Cosh(2 * (x[j] - x[j-1]))
		}
		return sum
	}
	p.Grad = func(grad, x []float64) {
		for j := 1; j < n; j++ {
			slope := 2 * math.Sinh(2*(x[j]-x[j-1]))
			grad[j], grad[j-1] = grad[j]+slope, grad[j-1]-slope
		}
	}
	for _, method := range methods {
		for _, curvature := range []tr.Curvature{tr.Differences, tr.LBFGS} {
			r := solve(t, p, &tr.Settings{Method: method, Curvature: curvature})
			t.Logf("%v, curvature %d: %+v", method, curvature, r.Stats)
			requireKKT(t, p, r)
		}
	}
}

func TestCheckDerivativesNamesTheEntry(t *testing.T) {
	right := func() *tr.Problem { return newPaperProblem(1, 1).Problem }
	hessian := newPaperProblem(1, 1).hessian
	if err := tr.CheckDerivatives(t.Context(), right(), filled(8, 0)); err != nil {
		t.Error(err)
	}
	for want, spoil := range map[tr.DerivativeError]func(*tr.Problem){
		{Field: "Grad", Row: 5, Column: 5}: func(p *tr.Problem) {
			p.Grad = func(grad, x []float64) { right().Grad(grad, x); grad[5] *= 1.001 }
		},
		{Field: "Hess", Row: 2, Column: 6}: func(p *tr.Problem) {
			p.Hess = func(h *sparse.Builder, x []float64) { right().Hess(h, x); h.Add(2, 6, 0.01) }
		},
		{Field: "HessProd", Row: 7, Column: 3}: func(p *tr.Problem) {
			p.Hess, p.HessProd = nil, func(dst, x, v []float64) { copy(dst, times(hessian(x), v)); dst[7] += v[3] }
		},
		{Field: "HessDiag", Row: 1, Column: 0}: func(p *tr.Problem) {
			p.Hess, p.HessDiag = nil, func(diag, x []float64) { diag[0] = hessian(x).At(0, 0) }
		},
	} {
		p := right()
		spoil(p)
		var got *tr.DerivativeError
		if err := tr.CheckDerivatives(t.Context(), p, nil); !errors.As(err, &got) || got.Field != want.Field || got.Row != want.Row || got.Column != want.Column {
			t.Errorf("got %v, want %+v", err, want)
		}
	}
}

func TestFromOptimize(t *testing.T) {
	p := tr.FromOptimize(optimize.Problem{
		Func: func(x []float64) float64 { return math.Exp(x[0]) + math.Exp(x[1]) },
		Grad: func(grad, x []float64) { grad[0], grad[1] = math.Exp(x[0]), math.Exp(x[1]) },
		Hess: func(hess *mat.SymDense, x []float64) {
			hess.SetSym(0, 0, math.Exp(x[0]))
			hess.SetSym(1, 1, math.Exp(x[1]))
		},
	}, 2)
	p.A, p.RowLower = rows(floats64{1, 1}), floats64{2}
	r := solve(t, p, nil)
	requireKKT(t, p, r)
	if !floats.EqualApprox(r.X, floats64{1, 1}, 1e-6) || r.Stats.HessEvaluations == 0 {
		t.Errorf("x = %v after %d Hessians", r.X, r.Stats.HessEvaluations)
	}
}

// Newton's method is at its worst on these: curvature that is infinite or zero at the optimum, or far from constant.
func TestAwkwardSeparableCosts(t *testing.T) {
	power := func(exponent float64) func(*tr.Problem, int, float64) (float64, float64, float64) {
		return func(_ *tr.Problem, _ int, x float64) (float64, float64, float64) {
			size := math.Abs(x) / 100
			slope := 1e4 * math.Pow(size, exponent-1)
			return 100 * slope * size / exponent, math.Copysign(slope, x), 100 * (exponent - 1) * math.Pow(size, exponent-2)
		}
	}
	entropy := func(weight float64) func(*tr.Problem, int, float64) (float64, float64, float64) {
		return func(_ *tr.Problem, _ int, x float64) (float64, float64, float64) {
			return weight * x * math.Log(x), weight * (1 + math.Log(x)), weight / x
		}
	}
	for name, phi := range map[string]func(*tr.Problem, int, float64) (float64, float64, float64){
		"power 1.2": power(1.2), "power 1.5": power(1.5), "power 2.85": power(2.85), "power 6": power(6),
		"entropy 1": entropy(1), "entropy 100": entropy(100), "entropy 1e4": entropy(1e4),
		"delay": func(p *tr.Problem, j int, x float64) (float64, float64, float64) {
			c := p.Upper[j]
			return 1e3 * x / (c - x), 1e3 * c / ((c - x) * (c - x)), 2e3 * c / ((c - x) * (c - x) * (c - x))
		},
	} {
		for _, shape := range []string{"boxed", "uncapacitated", "free", "free, no linear term"} {
			if strings.HasPrefix(shape, "free") && !strings.HasPrefix(name, "power") || shape != "boxed" && name == "delay" {
				continue
			}
			for _, method := range methods {
				t.Run(fmt.Sprintf("%s/%s/%v", name, shape, method), func(t *testing.T) {
					t.Parallel()
					p := gridFlow(7, 16, false)
					switch shape {
					case "free, no linear term":
						p.Linear = nil
						fallthrough
					case "free":
						p.Lower = nil
						fallthrough
					case "uncapacitated":
						p.Upper = nil
					}
					p.Convex = true
					separable(p, func(j int, x float64) (float64, float64, float64) { return phi(p, j, x) })
					r := solve(t, p, &tr.Settings{Method: method})
					if r.Status == tr.Stalled && (name == "power 1.2" && shape == "free" || name == "entropy 100" && method == tr.Affine) {
						// Some optimal flows are below rounding. The value is reached, but the multipliers cannot prove it.
						other := solve(t, p, &tr.Settings{Method: 1 - method})
						if r.Residuals.Primal > 1e-8 || math.Abs(r.Objective/other.Objective-1) > 1e-7 {
							t.Errorf("stalled at %v, where the other method has %v", r.Objective, other.Objective)
						}
						return
					}
					requireKKT(t, p, r)
				})
			}
		}
	}
}
