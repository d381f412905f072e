package tr_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

// paperProblem has the paper's form, A x = b and x ≥ 0, with a bounded feasible set and a strictly feasible start.
// Its objective is cᵀx + weight·Σ exp(bₖᵀx). hessian is that objective's.
type paperProblem struct {
	*tr.Problem
	a       *mat.Dense
	hessian func(x []float64) *mat.Dense
}

func newPaperProblem(seed uint64, weight float64) paperProblem {
	const n, m = 8, 3
	rng := rand.New(rand.NewPCG(seed, 1))
	a, b := mat.NewDense(m, n, uniform(rng, m*n, -1, 1)), mat.NewDense(n, n, uniform(rng, n*n, -1, 1))
	a.SetRow(0, filled(n, 1))
	p := paperProblem{a: a, Problem: &tr.Problem{A: a, Linear: uniform(rng, n, -3, 3), Lower: filled(n, 0), Start: uniform(rng, n, 0.2, 1)}}
	p.RowLower = times(a, p.Start)
	p.RowUpper = p.RowLower
	terms := func(x []float64) []float64 {
		e := times(b, x)
		for k := range e {
			e[k] = weight * math.Exp(e[k])
		}
		return e
	}
	p.hessian = func(x []float64) *mat.Dense {
		var h mat.Dense
		h.Product(b.T(), mat.NewDiagDense(n, terms(x)), b)
		return &h
	}
	if weight != 0 {
		p.Func = func(x []float64) float64 { return floats.Sum(terms(x)) }
		p.Grad = func(grad, x []float64) { copy(grad, times(b.T(), terms(x))) }
		p.Hess = func(hess *sparse.Builder, x []float64) { must(sparse.FromMatrix(p.hessian(x))).DoNonZero(hess.Add) }
		p.Convex = true
	}
	return p
}

// paperStep is one iteration, with d recovered from x_{k+1} = x_k + ρd.
type paperStep struct {
	tr.Iteration
	x, d, gradient []float64
	before, after  float64
}

func (p paperProblem) trace(t *testing.T, settings tr.Settings) ([]paperStep, *tr.Result) {
	var steps []paperStep
	var x []float64
	settings.Method, settings.NoPresolve = tr.Affine, true
	settings.Callback = func(it tr.Iteration) {
		if it.PhaseOne {
			return
		}
		next := it.X()
		if x != nil {
			s := paperStep{Iteration: it, x: x, d: floats.SubTo(make([]float64, len(x)), next, x)}
			floats.Scale(1/it.Step, s.d)
			s.before, s.gradient = valueAndGradient(p.Problem, x)
			s.after, _ = valueAndGradient(p.Problem, next)
			steps = append(steps, s)
		}
		x = next
	}
	r := solve(t, p.Problem, &settings)
	if len(steps) < 3 {
		t.Fatalf("only %d steps: %s", len(steps), r.Reason)
	}
	return steps, r
}

func inverseSquares(x []float64) *mat.DiagDense {
	d := mat.NewDiagDense(len(x), nil)
	for j, v := range x {
		d.SetDiag(j, 1/(v*v))
	}
	return d
}

func form(m mat.Matrix, d []float64) float64 { return floats.Dot(d, times(m, d)) }

func nullSpace(a *mat.Dense) mat.Matrix {
	var svd mat.SVD
	var v mat.Dense
	svd.Factorize(a, mat.SVDFull)
	svd.VTo(&v)
	m, n := a.Dims()
	return v.Slice(0, n, m, n)
}

func TestExactStepSatisfiesLemma21(t *testing.T) {
	const radius, tolerance = 0.9, 1e-6
	for seed := range uint64(10) {
		p := newPaperProblem(seed, 1)
		z := nullSpace(p.a)
		steps, _ := p.trace(t, tr.Settings{Radius: radius, ExactSubproblem: true, MaxIterations: 6})
		if !floats.Equal(steps[0].x, p.Start) {
			t.Errorf("seed %d: started from %v", seed, steps[0].x)
		}
		for k, s := range steps {
			m, scaling, nu := p.hessian(s.x), inverseSquares(s.x), s.Mu
			var damped, reduced mat.Dense
			damped.Scale(nu, scaling)
			damped.Add(&damped, m)
			stationary := floats.AddTo(make([]float64, len(s.x)), s.gradient, times(&damped, s.d))
			if miss := floats.Norm(times(z.T(), stationary), 2); miss > tolerance*floats.Norm(s.gradient, 2) {
				t.Errorf("seed %d, step %d: (2.2) is missed by %g", seed, k, miss)
			}
			if miss := floats.Norm(times(p.a, s.d), 2); miss > 1e-9 {
				t.Errorf("seed %d, step %d: (2.3) is missed by %g", seed, k, miss)
			}
			if slack := radius*radius - form(scaling, s.d); nu < 0 || slack < -tolerance || nu*slack > tolerance*(nu+tolerance) {
				t.Errorf("seed %d, step %d: (2.4) fails with ν = %g and slack %g", seed, k, nu, slack)
			}
			reduced.Product(z.T(), &damped, z)
			if size, _ := reduced.Dims(); !new(mat.Cholesky).Factorize(mat.NewSymDense(size, reduced.RawMatrix().Data)) {
				t.Errorf("seed %d, step %d: (2.5) fails", seed, k)
			}
			predicted := -floats.Dot(s.gradient, s.d) - form(m, s.d)/2
			for _, other := range []float64{nu*radius*radius + form(m, s.d)/2, s.Predicted} {
				if math.Abs(predicted-other) > tolerance*predicted+1e-11 {
					t.Errorf("seed %d, step %d: (2.6) has %g and %g", seed, k, predicted, other)
				}
			}
		}
	}
}

func TestArmijoRule(t *testing.T) {
	const beta, gamma = 0.6, 0.3
	for _, flatness := range []float64{1, 0.01} {
		backtracks := 0
		for seed := range uint64(5) {
			p := newPaperProblem(seed, 5)
			model := func(dst, x, v []float64) { floats.ScaleTo(dst, flatness, times(p.hessian(x), v)) }
			steps, _ := p.trace(t, tr.Settings{Beta: beta, Gamma: gamma, ModelHessProd: model, MaxIterations: 12})
			for k, s := range steps {
				predicted := -floats.Dot(s.gradient, s.d) - flatness*form(p.hessian(s.x), s.d)/2
				passes := func(rho, slack float64) bool {
					value, _ := valueAndGradient(p.Problem, floats.AddScaledTo(make([]float64, len(s.x)), s.x, rho, s.d))
					return s.before-value >= gamma*rho*predicted+slack
				}
				if math.Abs(s.Step-math.Pow(beta, float64(s.Backtracks))) > 1e-12 || !passes(s.Step, -1e-9) {
					t.Errorf("seed %d, step %d: ρ = %v fails (2.1)", seed, k, s.Step)
				}
				if s.Backtracks > 0 && passes(s.Step/beta, 1e-9) {
					t.Errorf("seed %d, step %d: a longer step passes (2.1)", seed, k)
				}
				backtracks += s.Backtracks
			}
		}
		if flatness < 1 && backtracks < 5 {
			t.Errorf("a model that is too flat led to only %d backtracks", backtracks)
		}
	}
}

func TestAffineIteratesAreFeasibleAndDescend(t *testing.T) {
	for seed := range uint64(20) {
		p := newPaperProblem(seed, float64(seed%2))
		if seed%4 < 2 {
			p.Start = nil
		}
		steps, r := p.trace(t, tr.Settings{})
		for k, s := range steps {
			if miss := floats.Distance(times(p.a, s.x), p.RowLower, inf); floats.Min(s.x) <= 0 || miss > 1e-9 {
				t.Errorf("seed %d, step %d: the least x is %g and A x is off by %g", seed, k, floats.Min(s.x), miss)
			}
			if s.after > s.before+1e-12*math.Abs(s.before) {
				t.Errorf("seed %d, step %d: f rose from %v to %v", seed, k, s.before, s.after)
			}
		}
		requireKKT(t, p.Problem, r) // the limit point satisfies (OS)
	}
}

func TestLinearStepIsDikins(t *testing.T) {
	const radius = 0.5
	for seed := range uint64(10) {
		p := newPaperProblem(seed, 0)
		steps, _ := p.trace(t, tr.Settings{Radius: radius, ExactSubproblem: true, Curvature: tr.NoCurvature, MaxIterations: 8})
		for k, s := range steps {
			// Dikin's step is -δ X P X c / ‖P X c‖, where P projects on the null space of A X.
			var scaled mat.Dense
			scaled.Mul(p.a, mat.NewDiagDense(len(s.x), s.x))
			z := nullSpace(&scaled)
			want := times(z, times(z.T(), floats.MulTo(make([]float64, len(s.x)), s.x, p.Linear)))
			floats.Scale(-radius/floats.Norm(want, 2), want)
			floats.Mul(want, s.x)
			if s.Step != 1 || !floats.EqualApprox(s.d, want, 1e-7) {
				t.Errorf("seed %d, step %d: d = %v, want %v", seed, k, s.d, want)
			}
		}
	}
}

// Theorem 3.1. The objectives are strongly convex and the data generic, so each solution is regular.
func TestUnitStepIsAcceptedNearASolution(t *testing.T) {
	for seed := range uint64(10) {
		p := newPaperProblem(seed, 5)
		steps, r := p.trace(t, tr.Settings{Radius: 0.9, ExactSubproblem: true, Gamma: 0.9})
		requireKKT(t, p.Problem, r)
		near := 0
		for k, s := range steps {
			if floats.Distance(s.x, r.X, 2) < 1e-2 {
				near++
				if s.Step != 1 {
					t.Errorf("seed %d, step %d: ρ = %v", seed, k, s.Step)
				}
			}
		}
		if near == 0 {
			t.Errorf("seed %d: no step began near the solution", seed)
		}
	}
}
