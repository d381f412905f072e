package scenarios

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

// Rows named "control" differ from the row above in one thing. If only that row fails, they point to the cause.

// fit is least squares for c + shape(k, t), k ≥ 0, on exact data made with c = level and k = 1. So the optimum is 0.
// The start has the right k already.
func fit(level float64, shape func(k, t float64) (v, dk float64)) *tr.Problem {
	each := func(x []float64, visit func(r, dk float64)) {
		for t := 0.5; t <= 5; t += 0.5 {
			v, dk := shape(x[1], t)
			truth, _ := shape(1, t)
			visit(x[0]+v-level-truth, dk)
		}
	}
	return &tr.Problem{
		Lower: []float64{-inf, 0}, Start: []float64{1, 1},
		Func: func(x []float64) (f float64) {
			each(x, func(r, _ float64) { f += r * r })
			return f
		},
		Grad: func(g, x []float64) {
			clear(g)
			each(x, func(r, dk float64) { g[0], g[1] = g[0]+2*r, g[1]+2*r*dk })
		},
	}
}

// The barrier must not carry k out to where f is flat, and so passes for optimal.
func TestPlateauIsAvoided(t *testing.T) {
	decay := func(k, t float64) (float64, float64) { return math.Exp(-k * t), -t * math.Exp(-k*t) }
	run(t, []instance{
		{name: "decay", problem: fit(2, decay)},
		{name: "control affine", problem: fit(2, decay), method: tr.Affine},
	})
}

// accounts is a balanced table of payments t, as a circulation: each payment goes from one account's "out" node to
// another's "in" node at the cost x(ln(x/t) - 1), and a free arc with no cost carries each account's total from in to
// out. Every term is least at x = t, which is feasible because t is a sum of cycles. So the optimum is -Σt.
func accounts(k int, size float64) instance {
	r := rand.New(rand.NewPCG(1, 2))
	var tail, head []int32
	var target []float64
	var want float64
	for range k {
		t, cycle := size*math.Exp(2*r.NormFloat64())+1, r.Perm(k)[:4]
		for i, v := range cycle {
			tail, head, target, want = append(tail, int32(k+v)), append(head, int32(cycle[(i+1)%4])), append(target, t), want-t
		}
	}
	for v := range int32(k) {
		tail, head = append(tail, v), append(head, int32(k)+v)
	}
	a, _ := sparse.NewIncidence(2*k, tail, head)
	p := tr.Problem{
		A: a, RowLower: fill(2*k, 0), RowUpper: fill(2*k, 0), Lower: append(fill(4*k, 0.1), fill(k, -inf)...), Convex: true,
	}
	return instance{want: want, problem: separable(p, func(j int, x float64) (f, g, h float64) {
		if j >= len(target) {
			return 0, 0, 0
		}
		return x * (math.Log(x/target[j]) - 1), math.Log(x / target[j]), 1 / x
	})}
}

func (c instance) named(name string, projection precond.Kind) instance {
	c.name, c.projection = name, projection
	return c
}

// Free arcs with no cost give the Laplacian weights that dwarf the others.
func TestFreeArcsUnderPCG(t *testing.T) {
	run(t, []instance{
		accounts(500, 1e3).named("500 accounts", 0),
		accounts(500, 1e3).named("control direct", precond.Direct),
	})
}

// table has the cost x(ln x - 1) and the totals of x = uᵢvⱼ, which is optimal since ln x = ln uᵢ + ln vⱼ is Aᵀy.
func table(k int, spread float64) instance {
	r := rand.New(rand.NewPCG(1, 2))
	u := make([]float64, 2*k)
	for i := range u {
		u[i] = math.Exp(spread * r.NormFloat64())
	}
	b, sums, want := sparse.NewBuilder(2*k, 8*k), make([]float64, 2*k), 0.0
	for j := range 8 * k {
		from, to := j/8, k+r.IntN(k)
		b.Add(from, j, 1)
		b.Add(to, j, 1)
		x := u[from] * u[to]
		sums[from], sums[to], want = sums[from]+x, sums[to]+x, want+x*(math.Log(x)-1)
	}
	p := separable(tr.Problem{A: csr(b), RowLower: sums, RowUpper: sums, Lower: fill(8*k, 0), Convex: true},
		func(_ int, x float64) (f, g, h float64) { return x * (math.Log(x) - 1), math.Log(x), 1 / x })
	return instance{problem: p, want: want}
}

// The totals span many decades, and curvature comes from differences.
func TestGradientOnlyEntropy(t *testing.T) {
	cases := []instance{table(1000, 2).named("spread 2", 0), table(1000, 3).named("spread 3", 0)}
	for _, c := range cases {
		c.problem.HessDiag = nil
	}
	run(t, append(cases, table(1000, 3).named("control HessDiag", 0)))
}

// Each f is zero at x = c and positive elsewhere. Its terms cancel there, so its rounding error is far above 1e-10·|f|.
func TestCancellationInF(t *testing.T) {
	p := tr.Problem{Lower: []float64{0}, Upper: []float64{100}, Start: []float64{2}, Convex: true}
	undeclared := p
	undeclared.Convex = false
	run(t, []instance{
		{name: "x²-6x+9", problem: separable(p, func(_ int, x float64) (f, g, h float64) { return x*x - 6*x + 9, 2 * (x - 3), 2 })},
		{name: "control (x-3)²", problem: separable(p, func(_ int, x float64) (f, g, h float64) { return (x - 3) * (x - 3), 2 * (x - 3), 2 })},
		{name: "Kullback-Leibler", problem: separable(undeclared, func(_ int, x float64) (f, g, h float64) {
			return x*math.Log(x/3) - x + 3, math.Log(x / 3), 1 / x
		})},
	})
}

// At the start the gradient is rounding error, and must not set the units.
func TestStartAtTheOptimum(t *testing.T) {
	run(t, []instance{
		{name: "start at the optimum", problem: separable(tr.Problem{Start: []float64{math.Sqrt2}}, func(_ int, x float64) (f, g, h float64) {
			return (x*x - 2) * (x*x - 2), 4 * x * (x*x - 2), 12*x*x - 8
		})},
	})
}

// The function is convex and least at 0, and the start, 0.5, is well inside the bounds.
func TestFarBoundKeepsStart(t *testing.T) {
	cosh := func(_ int, x float64) (f, g, h float64) { return math.Cosh(x), math.Sinh(x), math.Cosh(x) }
	upTo := func(far float64) tr.Problem {
		return tr.Problem{Lower: fill(2, 0), Upper: fill(2, far), Start: fill(2, 0.5), Convex: true}
	}
	run(t, []instance{
		{name: "cosh below 1e6", problem: separable(upTo(1e6), cosh), want: 2},
		{name: "control no bound", problem: separable(upTo(inf), cosh), want: 2},
	})
}

// The least value of a cosine is -1. The start has strong negative curvature.
func TestAffineNegativeCurvature(t *testing.T) {
	wave := func(start, w float64) *tr.Problem {
		return separable(tr.Problem{Start: []float64{start}}, func(_ int, x float64) (f, g, h float64) {
			return math.Cos(w * x), -w * math.Sin(w*x), -w * w * math.Cos(w*x)
		})
	}
	run(t, []instance{
		{name: "cos 200x from 1", problem: wave(1, 200), method: tr.Affine, want: -1},
		{name: "control primal-dual", problem: wave(1, 200), want: -1},
	})
}

// beam is the mean square of the second derivative of x less a known curve, with the ends fixed. The optimum is 0.
func beam(n int, convex bool) *tr.Problem {
	truth := func(j int) float64 { return math.Sin(3 * float64(j) / float64(n)) }
	s := float64(n * n)
	stencil := []float64{s, -2 * s, s}
	each := func(x []float64, visit func(i int, r float64)) {
		for i := range n - 2 {
			var r float64
			for k, w := range stencil {
				r += w * (x[i+k] - truth(i+k))
			}
			visit(i, r)
		}
	}
	p := &tr.Problem{Lower: fill(n, -inf), Upper: fill(n, inf), Convex: convex}
	for _, j := range []int{0, n - 1} {
		p.Lower[j], p.Upper[j] = truth(j), truth(j)
	}
	p.Func = func(x []float64) (f float64) {
		each(x, func(_ int, r float64) { f += r * r / 2 / float64(n) })
		return f
	}
	p.Grad = func(g, x []float64) {
		clear(g)
		each(x, func(i int, r float64) {
			for k, w := range stencil {
				g[i+k] += w * r / float64(n)
			}
		})
	}
	p.Hess = func(h *sparse.Builder, x []float64) {
		each(x, func(i int, _ float64) {
			for k, w := range stencil {
				for l, v := range stencil {
					h.Add(i+k, i+l, w*v/float64(n))
				}
			}
		})
	}
	return p
}

// A positive definite Hess is factorised as it is, with or without Convex.
func TestUndeclaredHessian(t *testing.T) {
	run(t, []instance{
		{name: "300 points", problem: beam(300, false), cgSteps: 100},
		{name: "control convex", problem: beam(300, true), cgSteps: 100},
	})
}

// box is a separable concave quadratic on [-1, 1]ⁿ. Its local optima are the vertices, all with the value Σd/2.
func box(n int) instance {
	r := rand.New(rand.NewPCG(1, 2))
	d, start, want := make([]float64, n), make([]float64, n), 0.0
	for j := range d {
		d[j], start[j] = -math.Exp(2*r.NormFloat64()), 2*r.Float64()-1
		want += d[j] / 2
	}
	p := &tr.Problem{Quadratic: mat.NewDiagDense(n, d), Lower: fill(n, -1), Upper: fill(n, 1), Start: start}
	return instance{problem: p, want: want, iterations: 200}
}

// Iterations must not grow with n, though one bound after another meets the step.
func TestConcaveStepsAreBent(t *testing.T) {
	control := box(5000).named("control affine", 0)
	control.method = tr.Affine
	run(t, []instance{box(1000).named("1000", 0), box(20000).named("20000", 0), control})
}

// detours is a convex problem in a box, known by its Hessian products: each variable adds flow to four links and takes
// it from four, and a link costs the fourth power of its load. The boxes' widths span five decades, and the start is
// on the lower bounds. The linear term plants the optimum.
func detours(n int, seed uint64) instance {
	r := rand.New(rand.NewPCG(seed, 2))
	m := n / 4
	b, upper, planted, z := sparse.NewBuilder(m, n), make([]float64, n), make([]float64, n), make([]float64, n)
	for j := range n {
		for k := range 8 {
			b.Add((j/4+r.IntN(40))%m, j, float64(k%2*2-1))
		}
		upper[j] = math.Pow(10, 5*r.Float64()-2)
		switch u := r.Float64(); {
		case u < 0.6:
			planted[j], z[j] = upper[j], -5*r.Float64()
		case u < 0.9:
			z[j] = 5 * r.Float64()
		default:
			planted[j] = upper[j] * r.Float64()
		}
	}
	a, load, w := csr(b), make([]float64, m), make([]float64, m)
	at := a.Transpose()
	const usual = 3000
	loads := func(x []float64, term func(i int, v float64) float64) []float64 {
		a.MulVecTo(load, x)
		for i, v := range load {
			w[i] = term(i, 1+v/usual)
		}
		return w
	}
	p := &tr.Problem{Lower: fill(n, 0), Upper: upper, Start: fill(n, 0), Linear: make([]float64, n), Convex: true}
	p.Func = func(x []float64) float64 {
		return floats.Sum(loads(x, func(_ int, v float64) float64 { return usual * v * v * v * v / 4 }))
	}
	p.Grad = func(g, x []float64) { at.MulVecTo(g, loads(x, func(_ int, v float64) float64 { return v * v * v })) }
	moved := make([]float64, m)
	p.HessProd = func(dst, x, d []float64) {
		a.MulVecTo(moved, d)
		at.MulVecTo(dst, loads(x, func(i int, v float64) float64 { return 3 * v * v * moved[i] / usual }))
	}
	p.Grad(p.Linear, planted)
	floats.SubTo(p.Linear, z, p.Linear)
	return instance{problem: p, want: p.Func(planted) + floats.Dot(p.Linear, planted), iterations: 100}
}

// Without bending, one bound after another would cut the step to a few thousandths.
func TestStartOnTheBounds(t *testing.T) {
	affine := detours(4000, 1).named("4000, affine", 0)
	affine.method, affine.iterations = tr.Affine, 200
	run(t, []instance{
		detours(4000, 1).named("4000", 0),
		affine,
	})
}
