package expr

import (
	"errors"
	"math"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

var inf = math.Inf(1)

// box returns a program with n variables in one range, and those variables.
func box(n int, lower, upper float64) (*Program, []Expr) {
	p := New(&model.Program{
		Cost: make([]float64, n), Lower: slices.Repeat([]float64{lower}, n), Upper: slices.Repeat([]float64{upper}, n),
	})
	x := make([]Expr, n)
	for j := range x {
		x[j] = p.Column(j)
	}
	return p, x
}

func problemOf(t *testing.T, p *Program, pool *sparse.Pool) *tr.Problem {
	t.Helper()
	problem, err := p.Problem(pool)
	if err != nil {
		t.Fatal(err)
	}
	return problem
}

// fieldsOf names the fields that hold the objective beyond its linear part.
func fieldsOf(p *tr.Problem) string {
	var fields []string
	for k, set := range []bool{p.Quadratic != nil, p.Hess != nil, p.HessProd != nil, p.HessDiag != nil, p.Convex} {
		if set {
			fields = append(fields, []string{"Quadratic", "Hess", "HessProd", "HessDiag", "Convex"}[k])
		}
	}
	return strings.Join(fields, " ")
}

func near(got, want, tolerance float64) bool {
	return math.Abs(got-want) <= tolerance*(1+math.Abs(want))
}

func TestFunctionsHaveTheirValues(t *testing.T) {
	_, x := box(1, 0, 1)
	const v = 0.3
	for k, c := range []struct {
		f    func(Expr) Expr
		want float64
	}{
		{Square, v * v}, {Sqrt, math.Sqrt(v)}, {Exp, math.Exp(v)}, {Log, math.Log(v)}, {XLogX, v * math.Log(v)},
		{Abs, v}, {Sin, math.Sin(v)}, {Cos, math.Cos(v)}, {Tan, math.Tan(v)}, {Asin, math.Asin(v)},
		{Acos, math.Acos(v)}, {Atan, math.Atan(v)}, {Sinh, math.Sinh(v)}, {Cosh, math.Cosh(v)}, {Tanh, math.Tanh(v)},
		{Asinh, math.Asinh(v)}, {Atanh, math.Atanh(v)}, {func(e Expr) Expr { return Acosh(e.Shift(1)) }, math.Acosh(1 + v)},
	} {
		if got, folded := c.f(x[0]).Value([]float64{v}), c.f(Const(v)); !near(got, c.want, 1e-15) ||
			!folded.IsConstant() || !near(folded.Value(nil), c.want, 1e-15) {
			t.Errorf("function %d: %v, and %v of a constant, want %v", k, got, folded.Value(nil), c.want)
		}
	}
	if got := Exp(x[0]).Value(nil); !math.IsNaN(got) {
		t.Errorf("with no point: %v", got)
	}
}

func TestPartsGoToTheirFields(t *testing.T) {
	p, v := box(2000, 0, 4)
	x, y, free := v[0], v[1], v[2]
	p.Base.Lower[2], p.Base.Upper[2] = -inf, inf
	for name, c := range map[string]struct {
		objective Expr
		want      string
	}{
		"linear":                  {x.Sub(y.Scale(3)).Shift(1), ""},
		"squares and products":    {Square(x.Sub(y).Shift(2)).Add(x.Mul(y.Add(free))), "Quadratic"},
		"a square that cancels":   {Square(x.Shift(-1e8)), "HessDiag Convex"},
		"a dense square":          {Square(Sum(v...)).Add(Square(x.Sub(y))), "Quadratic HessProd HessDiag Convex"},
		"entropy as a product":    {x.Scale(3).Mul(Log(x.Scale(0.5)).Shift(-1)), "HessDiag Convex"},
		"entropy of a sum":        {x.Add(y).Mul(Log(x.Add(y))), "Hess Convex"},
		"delay":                   {x.Div(Const(4).Sub(x)), "HessDiag Convex"},
		"delay across its pole":   {x.Div(Const(3).Sub(x)), "HessDiag"},
		"a compound of one":       {x.Mul(Sin(x)).Add(Exp(Square(y))), "HessDiag"},
		"a cube above 0":          {Pow(x, 3), "HessDiag Convex"},
		"a cube across 0":         {Pow(free, 3), "HessDiag"},
		"a reciprocal above 0":    {Const(1).Div(x.Add(y)), "Hess Convex"},
		"a reciprocal across 0":   {Const(1).Div(x.Sub(y)), "Hess"},
		"a barrier":               {Log(Const(1).Sub(Square(free)).Sub(x)).Scale(-1), "Hess Convex"},
		"a domain with a hole":    {Pow(Square(free).Shift(-1), 1.5), "HessDiag"},
		"log-sum-exp":             {Log(Exp(x.Sub(free)).Add(Exp(y)).Shift(1)), "Hess Convex"},
		"a norm":                  {Sqrt(Square(x.Sub(free)).Add(Square(y)).Shift(1)), "Hess Convex"},
		"a square over a linear":  {Square(free).Div(x), "Hess Convex"},
		"a sine within one bend":  {Sin(x.Scale(0.75)).Scale(-1), "HessDiag Convex"},
		"a sine beyond one bend":  {Sin(x).Scale(-1), "HessDiag"},
		"a concave term":          {Sqrt(x), "HessDiag"},
		"Rosenbrock's own valley": {Square(y.Sub(Square(x))).Add(Square(x.Shift(-1))), "Quadratic Hess"},
	} {
		p.Objective = c.objective
		if got := fieldsOf(problemOf(t, p, nil)); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestEntropyIsZeroAtZero(t *testing.T) {
	p, x := box(1, 0, 1)
	p.Objective = x[0].Mul(Log(x[0]))
	problem, gradient := problemOf(t, p, nil), []float64{0}
	if problem.Grad(gradient, []float64{0}); problem.Func([]float64{0}) != 0 || !(gradient[0] > -1e3 && gradient[0] < -700) {
		t.Errorf("the value is %v and the slope %v", problem.Func([]float64{0}), gradient[0])
	}
}

func TestSizeAndDepthNeedNoStack(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(1 << 20))
	n := 1 << 20
	if testing.Short() {
		n >>= 4
	}
	p, x := box(2, 0, 1)
	at, gradient := []float64{0.5, 0.25}, make([]float64, 2)

	var sum Expr
	for k := range n {
		sum = sum.Add(x[k%2].Scale(2)).Sub(x[1-k%2])
	}
	chain, want, slope := x[0].Add(x[1]), 0.75, 1.0
	for range n {
		chain, want, slope = Sin(chain), math.Sin(want), slope*math.Cos(want)
	}
	// Written out as a tree, this would have 2^200 leaves.
	shared := x[0].Add(x[1])
	for range 200 {
		shared = Tan(Atan(shared)).Add(shared).Scale(0.5)
	}
	for name, c := range map[string]struct {
		objective    Expr
		value, slope float64
	}{
		"sum": {Log(sum), math.Log(0.375 * float64(n)), 1 / 0.75}, "chain": {chain, want, slope}, "shared": {shared, 0.75, 1},
	} {
		p.Objective = c.objective
		problem := problemOf(t, p, nil)
		value := problem.Func(at)
		problem.Grad(gradient, at)
		for j := range gradient {
			if g := gradient[j] + problem.Linear[j]; !near(g/c.slope, 1, 1e-8) {
				t.Errorf("%s: slope %v, want %v", name, g, c.slope)
			}
			value += problem.Linear[j] * at[j]
		}
		if !near(value, c.value, 1e-10) || !near(c.objective.Value(at), c.value, 1e-10) || problem.Hess == nil {
			t.Errorf("%s: value %v in %q, want %v", name, value, fieldsOf(problem), c.value)
		}
	}
}

// Each running total is used twice, so multiplying them out would take a number of steps that is cubic in n.
func TestRunningTotalsStayLinear(t *testing.T) {
	const n = 50000
	p, x := box(n, -inf, inf)
	var total Expr
	squares := make([]Expr, n)
	for j := range x {
		total = total.Add(x[j])
		squares[j] = Square(total)
	}
	p.Objective = Sum(squares...)
	problem := problemOf(t, p, nil)
	if got := fieldsOf(problem); got != "Quadratic HessProd HessDiag Convex" {
		t.Fatal(got)
	}
	last, product := make([]float64, n), make([]float64, n)
	last[n-1] = 1
	if problem.HessProd(product, last, last); slices.Min(product) != 2 || slices.Max(product) != 2 {
		t.Errorf("the last column is from %v to %v, want 2", slices.Min(product), slices.Max(product))
	}
}

// regression has separable terms, and the logistic loss of forms of the given width.
func regression(n, terms, width int) *Program {
	rng := rand.New(rand.NewPCG(1, 2))
	p, x := box(n, -5, 5)
	var losses []Expr
	for range terms {
		first, features := rng.IntN(n-width), make([]float64, width)
		for k := range features {
			features[k] = rng.NormFloat64()
		}
		losses = append(losses, Log(Exp(Dot(features, x[first:first+width])).Shift(1)))
	}
	for j := range x {
		losses = append(losses, Cosh(x[j]))
	}
	p.Objective = Sum(losses...)
	return p
}

func TestSameBitsOnAnyThreadsWithNoAllocation(t *testing.T) {
	const n = 20000
	for want, p := range map[string]*Program{
		"HessDiag Convex": regression(n, 20000, 1), "Hess Convex": regression(n, 20000, 4),
		"HessProd HessDiag Convex": regression(n, 300, 600),
	} {
		var results [2][]float64
		for k, threads := range []int{1, 3} {
			pool := sparse.NewPool(threads)
			problem := problemOf(t, p, pool)
			if got := fieldsOf(problem); got != want {
				t.Fatalf("got %q, want %q", got, want)
			}
			x, out, builder := make([]float64, n), make([]float64, 3*n+1), sparse.NewBuilder(n, n)
			if allocations := testing.AllocsPerRun(12, func() {
				for j := range x {
					x[j] = math.Cos(x[j] + float64(j))
				}
				out[3*n] = problem.Func(x)
				problem.Grad(out[:n], x)
				if builder.Reset(); problem.Hess != nil {
					problem.Hess(builder, x)
				} else if problem.HessDiag(out[n:2*n], x); problem.HessProd != nil {
					problem.HessProd(out[2*n:3*n], x, x)
				}
			}); allocations > 0 {
				t.Errorf("%s, %d threads: %v allocations", want, threads, allocations)
			}
			pool.Close()
			hessian, err := builder.CSR()
			if err != nil {
				t.Fatal(err)
			}
			_, _, entries := hessian.Raw()
			results[k] = append(out, entries...)
			if value := p.Objective.Value(x); !near(out[3*n], value, 1e-12) {
				t.Errorf("%s: the value is %v, want %v", want, out[3*n], value)
			}
		}
		if !slices.Equal(results[0], results[1]) {
			t.Errorf("%s: the bits depend on the threads", want)
		}
	}
}

func TestHessKeepsItsPatternAndIsFinite(t *testing.T) {
	p, x := box(3, 0, 1)
	p.Objective = Sum(x[0].Mul(x[1]).Mul(x[2]), Pow(x[0].Add(x[1]), 1.5), XLogX(x[2]))
	problem := problemOf(t, p, nil)
	for _, at := range [][]float64{{0, 0, 0}, {0.5, 0.5, 0.5}} {
		builder := sparse.NewBuilder(3, 3)
		problem.Hess(builder, at)
		if h, err := builder.CSR(); err != nil || h.NNZ() != 9 {
			t.Errorf("at %v: %v, %v", at, h, err)
		}
	}
}

func TestDiagonalBesideProductsIsExactForFunctionsOfForms(t *testing.T) {
	const n = 2000
	problem := problemOf(t, regression(n, 20, 1500), nil)
	x, diagonal, unit, column := make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
	problem.HessDiag(diagonal, x)
	unit[n/2] = 1
	if problem.HessProd(column, x, unit); !near(diagonal[n/2], column[n/2], 1e-12) {
		t.Errorf("got %v, want %v", diagonal[n/2], column[n/2])
	}
}

func TestMistakesAreNamed(t *testing.T) {
	_, foreign := box(2, 0, 1)
	for want, spoil := range map[string]func(p *Program, x []Expr){
		`variable "z" is not declared`: func(p *Program, x []Expr) { p.Objective = Exp(p.Var("z")).Mul(Log(x[0])) },
		"no variable of index 2":       func(p *Program, _ []Expr) { p.Objective = p.Column(2) },
		"no variable of index -1":      func(p *Program, _ []Expr) { p.Objective = p.Column(-1) },
		"two programs are mixed":       func(p *Program, x []Expr) { p.Objective = x[0].Mul(Exp(foreign[0])) },
		"variables of another program": func(p *Program, _ []Expr) { p.Objective = foreign[0] },
		"have the lengths 1 and 2":     func(p *Program, x []Expr) { p.Objective = x[0].Add(Dot([]float64{1}, x)) },
		"is not finite":                func(p *Program, x []Expr) { p.Objective = Sin(Exp(x[0].Div(Const(0)))) },
		"coefficient that is not":      func(p *Program, x []Expr) { p.Objective = Square(x[0].Scale(1e200)) },
		"the start has 1 entries":      func(p *Program, _ []Expr) { p.Start = []float64{1} },
		`"C2": start NaN`:              func(p *Program, _ []Expr) { p.Start = []float64{1, math.NaN()} },
		"the program is nil":           func(p *Program, _ []Expr) { p.Base = nil; p.Objective = p.Var("x") },
		"integer variables":            func(p *Program, _ []Expr) { p.Base.Integer = []bool{true, false} },
		"Base now has 1": func(p *Program, x []Expr) {
			p.Objective, p.Base = x[1], &model.Program{Cost: []float64{1}}
		},
	} {
		p, x := box(2, 0, 1)
		spoil(p, x)
		if _, err := p.Solve(t.Context(), nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := (*Program)(nil).Verify(t.Context(), nil, 0); err == nil {
		t.Error("a nil program passed")
	}
}

// The most entropy with weights w, on a simplex of size b, is at x ∝ exp(w), and b ln(Σ exp(w) / b).
func TestMaximumAgreesWithTheFormula(t *testing.T) {
	const total = 2.0
	b := model.Builder{Maximize: true, Constant: 5}
	weights, partition := map[string]float64{"a": 1, "b": -0.5, "c": 2}, 0.0
	for _, name := range []string{"a", "b", "c"} {
		b.Variable(name, 0, inf, weights[name])
		partition += math.Exp(weights[name])
	}
	b.Equal("total", model.Terms{"a": 1, "b": 1, "c": 1}, total)
	base, err := b.Program()
	if err != nil {
		t.Fatal(err)
	}
	p := New(base)
	p.Objective = Sum(XLogX(p.Var("a")), XLogX(p.Var("b")), XLogX(p.Var("c"))).Scale(-1)
	var seen float64
	r, err := p.Solve(t.Context(), &tr.Settings{Callback: func(it tr.Iteration) { seen = it.Objective }})
	if err != nil {
		t.Fatal(err)
	}
	want := 5 + total*math.Log(partition/total)
	if r.Status != tr.Optimal || r.Local || !near(r.Objective, want, 1e-7) || !near(seen, want, 1e-5) ||
		!near(r.Value("c"), total*math.Exp(2)/partition, 1e-6) || !near(r.Activity("total"), total, 1e-8) ||
		!near(r.Dual("total"), math.Log(partition/total)-1, 1e-6) {
		t.Errorf("got %+v, want the objective %v", r.Result, want)
	}
	if checked, err := p.Verify(t.Context(), &r.Result, 0); err != nil || !near(checked.Objective, want, 1e-7) {
		t.Errorf("Verify: %v", err)
	}
	if warm, err := p.Solve(t.Context(), &tr.Settings{WarmStart: &r.Result}); err != nil ||
		warm.Status != tr.Optimal || !near(warm.Objective, want, 1e-7) {
		t.Errorf("warm start: %+v, %v", warm, err)
	}
	r.X[0] += 0.1
	_, err = p.Verify(t.Context(), &r.Result, 0)
	if flaw, ok := errors.AsType[*tr.ClaimError](err); !ok || flaw.Place != `row "total"` {
		t.Errorf("a false claim: %v", err)
	}
}

func TestSquaresKeepTheirAccuracy(t *testing.T) {
	for _, centre := range []float64{900.1, 1e7 + 0.1} {
		p, x := box(2, -inf, inf)
		p.Objective = Sum(Square(x[0].Shift(-centre)), Square(x[0].Sub(x[1])), Square(x[1].Shift(-centre-0.75)))
		r, err := p.Solve(t.Context(), nil)
		if err != nil {
			t.Fatal(err)
		}
		a, b := r.X[0]-centre, r.X[1]-(centre+0.75)
		there := a*a + b*b + (r.X[0]-r.X[1])*(r.X[0]-r.X[1])
		if r.Status != tr.Optimal || r.Local || !near(r.Objective, 0.1875, 1e-7) || !near(r.Objective, there, 1e-14) {
			t.Errorf("about %v: %v at %v, where it is %v", centre, r.Status, r.Objective, there)
		}
	}
}

func TestOnlyNetworksWithNothingForcedBecomeGraphs(t *testing.T) {
	for name, c := range map[string]struct {
		change  func(p *model.Program, entries []float64)
		isGraph bool
	}{
		"a triangle":    {func(*model.Program, []float64) {}, true},
		"a gain":        {func(_ *model.Program, entries []float64) { entries[0] = 2 }, false},
		"two heads":     {func(_ *model.Program, entries []float64) { entries[0] = -1 }, false},
		"a fixed arc":   {func(p *model.Program, _ []float64) { p.Upper[0] = 0 }, false},
		"a full outlet": {func(p *model.Program, _ []float64) { p.Upper[0], p.Upper[2] = 0.5, 0.5 }, false},
	} {
		p, x := box(3, 0, 2)
		entries := []float64{1, 1, -1, 1, -1, -1}
		a, err := sparse.NewCSR(3, 3, []int32{0, 2, 4, 6}, []int32{0, 2, 0, 1, 1, 2}, entries)
		if err != nil {
			t.Fatal(err)
		}
		p.Base.A, p.Base.RowLower, p.Base.RowUpper = a, []float64{1, 0, -1}, []float64{1, 0, -1}
		p.Objective = XLogX(x[0])
		c.change(p.Base, entries)
		got := problemOf(t, p, nil).A
		if _, isGraph := got.(*sparse.Incidence); isGraph != c.isGraph || !mat.Equal(got, a) {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

func TestExpanded(t *testing.T) {
	p, x := box(2, 0, 1)
	p.Base.Cost[1], p.Base.Maximize = 1, true
	p.Objective = Square(x[0].Sub(x[1]).Shift(1e4)).Add(x[0].Mul(x[1].Shift(3)))
	q, err := p.Expanded()
	if err != nil {
		t.Fatal(err)
	}
	if _, _, entries := q.Quadratic.Raw(); q.Constant != 1e8 || !slices.Equal(q.Cost, []float64{20003, -19999}) ||
		!slices.Equal(entries, []float64{2, -1, -1, 2}) || !q.Maximize || p.Base.Cost[1] != 1 || q.Validate() != nil {
		t.Errorf("got %+v with %v", q, entries)
	}
	p.Objective = p.Objective.Add(Cos(x[0]))
	if _, err := p.Expanded(); err == nil || !strings.Contains(err.Error(), "it has cos") {
		t.Errorf("got %v", err)
	}
}
