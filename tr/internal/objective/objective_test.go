package objective_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr/internal/objective"
	"github.com/dikin-go/dikin/tr/internal/program"
	pt "github.com/dikin-go/dikin/tr/internal/programtest"
)

type (
	vec  = []float64
	rows = [][]float64
)

// chain is Σ exp(xⱼ) + w·Σ xⱼ²xⱼ₊₁, for the weight w.
type chain float64

func (w chain) value(x vec) (sum float64) {
	for j, v := range x {
		if sum += math.Exp(v); j > 0 {
			sum += float64(w) * x[j-1] * x[j-1] * v
		}
	}
	return sum
}

func (w chain) gradient(g, x vec) {
	for j, v := range x {
		if g[j] = math.Exp(v); j > 0 {
			g[j-1], g[j] = g[j-1]+2*float64(w)*x[j-1]*v, g[j]+float64(w)*x[j-1]*x[j-1]
		}
	}
}

func (w chain) hessian(b *sparse.Builder, x vec) {
	for j, v := range x {
		if b.Add(j, j, math.Exp(v)); j > 0 {
			b.Add(j-1, j-1, 2*float64(w)*v)
			b.Add(j-1, j, 2*float64(w)*x[j-1])
			b.Add(j, j-1, 2*float64(w)*x[j-1])
		}
	}
}

func (w chain) product(dst, x, v vec) {
	b := sparse.NewBuilder(len(x), len(x))
	w.hessian(b, x)
	copy(dst, pt.Times(pt.Must(b.CSR()), v))
}

func (w chain) diagonal(dst, x vec) { w.product(dst, x, program.Filled(len(x), 1)) } // for w = 0

// derive returns a smooth program with n columns, which a mapping scales, and which lacks the user's first.
func derive(r pt.Random, n int) (*program.Program, *program.Mapping) {
	p, _ := r.Interior(2, n)
	p.Smooth = true
	original := pt.Spec{Cost: make(vec, n+1), Lower: program.Filled(n+1, math.Inf(-1))}.Program()
	m := program.Identity(original).Restrict(nil, program.Where(n+1, func(j int) bool { return j > 0 }), vec{0.5})
	m.Unit, m.Cost, m.ColumnScale = 0.5, 8, r.Vector(n, 0.5, 2)
	return p, &m
}

// closedForm returns the derived objective's value, gradient and Hessian times v.
func (w chain) closedForm(p *program.Program, m *program.Mapping, x, v vec) (value float64, gradient, product vec) {
	factors, unit := pt.Plus(make(vec, len(x)), m.Unit, m.ColumnScale), m.Unit*m.Cost
	lift := func(first float64, x vec) vec {
		return append(vec{first}, floats.MulTo(make(vec, len(x)), factors, x)...)
	}
	g, hv := make(vec, len(x)+1), make(vec, len(x)+1)
	w.gradient(g, lift(0.5, x))
	w.product(hv, lift(0.5, x), lift(0, v))
	return pt.Value(p, x) + w.value(lift(0.5, x))/unit, pt.Plus(pt.Gradient(p, x), 1/unit, lift(0, g[1:])[1:]),
		pt.Plus(pt.Times(pt.Hessian(p), v), 1/unit, lift(0, hv[1:])[1:])
}

func move(t *testing.T, f *objective.Objective, x vec) {
	t.Helper()
	if !f.Try(x) {
		t.Fatal(f.Undefined())
	}
	f.Accept(x)
}

func TestValueGradientAndRemainder(t *testing.T) {
	const w chain = 0.3
	pt.Each(t, func(t *testing.T, r pt.Random) {
		p, m := derive(r, 9)
		x, d := r.Vector(9, -1, 1), r.Vector(9, -1, 1)
		f := objective.New(p, m, &objective.Functions{Func: w.value, Grad: w.gradient}, nil)
		move(t, f, x)
		value, gradient, product := w.closedForm(p, m, x, d)
		pt.Near(t, "f and ∇f", append(vec{f.Value}, f.Gradient...), append(vec{value}, gradient...), 1e-13)

		next, _, _ := w.closedForm(p, m, pt.Plus(x, 0.5, d), d)
		f.Try(pt.Plus(x, 0.5, d))
		pt.Near(t, "the remainder", f.Remainder(0.5, d), next-value-0.5*floats.Dot(gradient, d), 1e-12)
		const short = 1e-9 // a difference of values would have no correct digit
		f.Try(pt.Plus(x, short, d))
		pt.Near(t, "a short step's remainder", f.Remainder(short, d)/(short*short), floats.Dot(d, product)/2, 1e-4)

		p.Smooth = false
		f = objective.New(p, m, nil, nil)
		move(t, f, x)
		pt.Near(t, "without a function", append(vec{f.Value}, f.Gradient...), append(vec{pt.Value(p, x)}, pt.Gradient(p, x)...), 1e-13)
	})
}

func TestModelsMatchTheHessian(t *testing.T) {
	const w, separable chain = 0.3, 0
	pt.Each(t, func(t *testing.T, r pt.Random) {
		for name, c := range map[string]struct {
			w         chain
			user      objective.Functions
			tolerance float64
		}{
			"Hess":                  {w, objective.Functions{Hess: w.hessian}, 1e-13},
			"HessProd":              {w, objective.Functions{HessProd: w.product}, 1e-13},
			"HessDiag":              {separable, objective.Functions{HessDiag: separable.diagonal}, 1e-13},
			"differences":           {w, objective.Functions{}, 1e-5},
			"separable differences": {separable, objective.Functions{}, 1e-5},
		} {
			for _, n := range []int{4, 20} { // formed, and known by its products
				p, m := derive(r, n)
				c.user.Func, c.user.Grad = c.w.value, c.w.gradient
				f := objective.New(p, m, &c.user, nil)
				model := objective.NewModel(f, objective.Given, nil)
				for range 2 { // the second refills the first's storage
					x, v, got := r.Vector(n, -1, 1), r.Vector(n, -1, 1), make(vec, n)
					move(t, f, x)
					if err := model.Update(x, program.Filled(n, 1)); err != nil {
						t.Fatal(err)
					}
					model.MulVecTo(got, v)
					_, _, want := c.w.closedForm(p, m, x, v)
					pt.Near(t, name, got, want, c.tolerance)
				}
			}
		}
	})
}

func TestQuasiNewtonMeetsTheSecantEquation(t *testing.T) {
	const w chain = 0
	pt.Each(t, func(t *testing.T, r pt.Random) {
		p, m := derive(r, 6)
		m.ColumnScale = program.Filled(6, 1) // curvatures that are alike need no damping
		f := objective.New(p, m, &objective.Functions{Func: w.value, Grad: w.gradient}, nil)
		model, got := objective.NewModel(f, objective.LBFGS, nil), make(vec, 6)
		var last, lastGradient vec
		for range 30 { // more than it remembers
			x := r.Vector(6, -1, 1)
			move(t, f, x)
			if err := model.Update(x, nil); err != nil {
				t.Fatal(err)
			}
			if last != nil {
				model.MulVecTo(got, pt.Plus(x, -1, last))
				pt.Near(t, "Bs", got, pt.Plus(f.Gradient, -1, lastGradient), 1e-12)
			}
			last, lastGradient = x, slices.Clone(f.Gradient)
		}
	})
}

func TestDifferencesStayInsideAndKnowTheirError(t *testing.T) {
	x := vec{1e-7, 0.3, 1 - 1e-9}
	u := &objective.Functions{Lower: vec{0, 0, 0}, Upper: vec{1, 1, 1}, Func: func(x vec) (sum float64) {
		for _, v := range x {
			if !(v > 0 && v < 1) {
				t.Errorf("evaluated at %v", x)
			}
			sum += v * math.Log(v)
		}
		return sum
	}}
	_, gradient, bounds := u.Evaluate(x)
	for j, v := range x {
		if miss := math.Abs(gradient[j] - 1 - math.Log(v)); !(miss <= 2*bounds[j] && bounds[j] < 1e-4) {
			t.Errorf("at %v the error is %v, and is said to be %v", v, miss, bounds[j])
		}
	}
}

func TestBadDerivativesAreNamed(t *testing.T) {
	const w, other chain = 0.3, 0.301
	p := pt.Spec{Cost: make(vec, 3)}.Program()
	p.Smooth = true
	for want, users := range map[string][]objective.Functions{
		"":         {{Grad: w.gradient, Hess: w.hessian}, {Grad: w.gradient, HessProd: w.product}, {}},
		"Grad":     {{Grad: other.gradient, Hess: other.hessian}},
		"Hess":     {{Grad: w.gradient, Hess: other.hessian}},
		"HessProd": {{Grad: w.gradient, HessProd: other.product}},
		"HessDiag": {{Grad: w.gradient, HessDiag: chain(0).diagonal}},
	} {
		for _, u := range users {
			u.Func, u.Lower, u.Upper = w.value, p.Lower, p.Upper
			got := pt.Must(objective.FindMismatch(t.Context(), &u, p, vec{1, 2, 0}))
			if (got == nil) != (want == "") || got != nil && (got.Field != want || got.Column != 0) {
				t.Errorf("got %+v, want %q", got, want)
			}
		}
	}

	m, x := program.Identity(p), vec{1, 2, 3}
	u := &objective.Functions{Func: w.value, Grad: w.gradient, Hess: func(b *sparse.Builder, _ vec) { b.Add(0, 1, 1) }}
	f := objective.New(p, &m, u, nil)
	move(t, f, x)
	if err := objective.NewModel(f, objective.Given, nil).Update(x, nil); !strings.Contains(fmt.Sprint(err), "row 0, column 1") {
		t.Errorf("one triangle gives the error %v", err)
	}
	if u.Grad = func(g, _ vec) { g[2] = math.NaN() }; f.Try(x) || f.Undefined() != "Grad[2] is NaN" {
		t.Errorf("NaN in the gradient: %s", f.Undefined())
	}
}

func TestIsConvex(t *testing.T) {
	for name, c := range map[string]struct {
		q                      rows
		smooth, declared, want bool
	}{
		"linear":                 {want: true},
		"dominant":               {q: rows{{2, 1}, {1, 2}}, want: true},
		"singular":               {q: rows{{0.01, 0.03}, {0.03, 0.09}}, want: true},
		"barely indefinite":      {q: rows{{1, 3}, {3, 9 - 1e-5}}},
		"a zero on the diagonal": {q: rows{{0, 1e-9}, {1e-9, 1}}},
		"a negative entry":       {q: rows{{1, 0}, {0, -1e-30}}},
		"a function":             {smooth: true},
		"declared":               {smooth: true, declared: true, want: true},
	} {
		p := pt.Spec{Cost: vec{0, 0}, Q: c.q}.Program()
		if p.Smooth = c.smooth; pt.Must(objective.IsConvex(t.Context(), p, c.declared, nil)) != c.want {
			t.Errorf("%s: want %v", name, c.want)
		}
	}
}
