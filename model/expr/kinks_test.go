package expr

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/tr"
)

// solved returns an optimum that has the user's sizes and value, and that Verify accepts.
func solved(t *testing.T, p *Program, settings *tr.Settings) *model.Result {
	t.Helper()
	r, err := p.Solve(t.Context(), settings)
	if err != nil {
		t.Fatal(err)
	}
	rows, columns := p.Base.Dims()
	if r.Status != tr.Optimal || len(r.X) != columns || len(r.ReducedCosts) != columns || len(r.RowDuals) != rows ||
		!near(r.Objective, p.value(r.X), 1e-12) {
		t.Fatalf("%v: %v at %.5g, with %d duals: %s", p.Objective, r.Status, r.X, len(r.RowDuals), r.Reason)
	}
	if _, err := p.Verify(t.Context(), &r.Result, 1e-7); err != nil {
		t.Errorf("%v: %v", p.Objective, err)
	}
	return r
}

func TestConvexKinksAreExact(t *testing.T) {
	type objective func(x, y Expr) Expr
	for _, c := range []struct {
		f            objective
		lower, upper float64
		want         float64
	}{
		{func(x, y Expr) Expr { return Norm1(x.Shift(-1), y.Shift(2), x.Add(y).Scale(3)) }, -inf, inf, 1},
		{func(x, y Expr) Expr { return NormInf(x.Shift(-1), y.Shift(-3), x.Add(y)) }, -inf, inf, 4.0 / 3},
		{func(x, y Expr) Expr { return Max(x, y, Const(1).Sub(x).Sub(y), Const(-7)) }, -inf, inf, 1.0 / 3},
		{func(x, y Expr) Expr { return Min(x, y, Const(1).Sub(x).Sub(y)).Scale(-1) }, -inf, inf, -1.0 / 3},
		{func(x, y Expr) Expr { return Square(x.Shift(-1)).Add(Square(y.Shift(-3))).Add(Norm1(x, y).Scale(4)) }, -inf, inf, 9},
		{func(x, y Expr) Expr { return Square(Norm1(x.Shift(-1), y.Shift(-3), x.Add(y))) }, -inf, inf, 16},
		{func(x, y Expr) Expr { return Exp(Abs(x.Sub(y))).Add(Square(x.Shift(-1))).Add(Square(y.Shift(-1.5))) }, -9, 9, 1.125},
		{func(x, y Expr) Expr { return Log(Min(x, y, Const(3).Sub(x).Sub(y))).Scale(-1) }, 0, inf, 0},
		{func(x, y Expr) Expr { return Square(Max(x, y)).Sub(x).Sub(y) }, 0, inf, -1},
		{func(x, y Expr) Expr { return Abs(Max(x, y).Shift(1)).Sub(x.Add(y).Scale(0.4)) }, 0, inf, 1},
		{func(x, y Expr) Expr { return Pow(Abs(x.Shift(-1)), 3).Add(Square(Max(y, Const(0)))).Sub(y) }, -9, 9, -0.25},
		{func(x, y Expr) Expr { return Abs(x).Add(Max(y, Const(-1))).Scale(-1) }, 1, 2, -4}, // no corner within the bounds
		// The least circle around three points, and a maximum of two curves.
		{func(x, y Expr) Expr {
			to := func(a, b float64) Expr { return Square(x.Shift(-a)).Add(Square(y.Shift(-b))) }
			return Max(to(0, 0), to(6, 0), to(3, 9), to(3, 3))
		}, -inf, inf, 25},
		{func(x, y Expr) Expr { return Max(Exp(x), Exp(x.Scale(-2))).Add(Abs(y.Sub(x))) }, -inf, inf, 1},
	} {
		for _, sign := range []float64{1, -1} {
			for _, method := range []tr.Method{tr.PrimalDual, tr.Affine} {
				p, x := box(2, c.lower, c.upper)
				p.Base.Maximize, p.Objective = sign < 0, c.f(x[0], x[1]).Scale(sign)
				r := solved(t, p, &tr.Settings{Method: method})
				if !near(r.Objective, sign*c.want, 1e-7) || r.Local {
					t.Errorf("%v, %v: got %v, local %v, want %v", p.Objective, method, r.Objective, r.Local, sign*c.want)
				}
				if again := solved(t, p, &tr.Settings{Method: method, WarmStart: r.WarmStart()}); !near(again.Objective, r.Objective, 1e-7) {
					t.Errorf("%v: a warm start gives %v", p.Objective, again.Objective)
				}
			}
		}
	}
}

// portfolio may move so much of its weight, from (0.5, 0.3, 0.2).
func portfolio(t *testing.T, turnover float64) *Program {
	t.Helper()
	b := model.Builder{Maximize: true}
	for k, name := range []string{"a", "b", "c"} {
		b.Variable(name, 0, 1, []float64{1, 2, 5}[k])
	}
	b.AtMost("turnover", nil, turnover+1)
	b.Equal("whole", model.Terms{"a": 1, "b": 1, "c": 1}, 1)
	base, err := b.Program()
	if err != nil {
		t.Fatal(err)
	}
	p := New(base)
	p.AddToRow("turnover", Norm1(p.Var("a").Shift(-0.5), p.Var("b").Shift(-0.3), p.Var("c").Shift(-0.2)).Shift(1))
	return p
}

func TestALimitOnTurnover(t *testing.T) {
	p := portfolio(t, 0.4)
	r := solved(t, p, &tr.Settings{Callback: func(it tr.Iteration) {
		if len(it.X()) != 3 {
			t.Errorf("the callback sees %v", it.X())
		}
	}})
	if !near(r.Objective, 2.9, 1e-8) || !near(r.Dual("turnover"), 2, 1e-6) || !near(r.Activity("turnover"), 1.4, 1e-8) {
		t.Errorf("objective %v, dual %v, activity %v", r.Objective, r.Dual("turnover"), r.Activity("turnover"))
	}
	for name, tamper := range map[string]func(*tr.Result){
		"a worse point":       func(c *tr.Result) { c.X = []float64{0.4, 0.3, 0.3} },
		"an infeasible point": func(c *tr.Result) { c.X = []float64{0.2, 0.3, 0.5} },
		"another price":       func(c *tr.Result) { c.RowDuals = []float64{1, c.RowDuals[1]} },
		"a false conflict": func(c *tr.Result) {
			c.Status, c.Certificate = tr.Infeasible, &tr.Certificate{RowDuals: []float64{-1, 1}}
		},
	} {
		claim := r.Result
		tamper(&claim)
		if _, err := p.Verify(t.Context(), &claim, 0); !errors.As(err, new(*tr.ClaimError)) {
			t.Errorf("%s: got %v", name, err)
		}
	}
	expanded, err := p.Expanded()
	if err != nil {
		t.Fatal(err)
	} else if lp, err := expanded.Solve(t.Context(), nil); err != nil || !near(lp.Objective, 2.9, 1e-8) {
		t.Errorf("multiplied out: %v, %v", lp, err)
	}
}

func TestCertificatesWithKinks(t *testing.T) {
	short := portfolio(t, 0.4)
	short.Base.RowLower[1], short.Base.RowUpper[1] = 2, 2
	endless, x := box(2, -inf, inf)
	endless.Objective = Abs(x[0].Sub(x[1]).Shift(3)).Add(Max(x[0].Scale(-1), x[1].Scale(-2)))
	crossed, _ := box(1, 2, 1)
	for want, programs := range map[tr.Status][]*Program{tr.Infeasible: {short, crossed}, tr.Unbounded: {endless}} {
		for _, p := range programs {
			r, err := p.Solve(t.Context(), nil)
			if err == nil {
				_, err = p.Verify(t.Context(), &r.Result, 0)
			}
			if err != nil || r.Status != want {
				t.Errorf("got %+v and %v, want %v", r, err, want)
			}
		}
	}
}

// A bound that only repeats the range of a kink must not take the multiplier of the user's bound.
func TestReducedCostsBelowAKink(t *testing.T) {
	p, x := box(2, 0, inf)
	p.Base.Lower[0], p.Objective = 3, Square(Max(x[0], x[1])).Add(x[1].Shift(-1).Mul(x[1].Shift(-1)))
	if r := solved(t, p, nil); !near(r.ReducedCosts[0], 6, 1e-5) {
		t.Errorf("got %v, want 6", r.ReducedCosts[0])
	}
}

func TestOtherKinksAreNamed(t *testing.T) {
	p, x := box(2, -9, 9)
	p.Base.ColumnNames, p.Start = []string{"x", "y"}, []float64{0.3, 0.3}
	p.Objective = Sum(Abs(Square(x[0]).Sub(x[1])).Scale(10), Square(x[0].Shift(-1)), Square(x[1]), Min(x[0], Const(5)))
	if r, err := p.Solve(t.Context(), nil); err != nil || r.Status != tr.Stalled || !strings.Contains(r.Reason, "abs(x^2 - y)") {
		t.Errorf("got %+v and %v", r, err)
	}
	for want, e := range map[string]func(a Expr) Expr{
		`"turnover" is not convex: its term in abs`: func(a Expr) Expr { return Abs(a.Shift(-0.5)).Scale(-1) },
		`"turnover" is nonlinear`:                   func(a Expr) Expr { return Max(Square(a), a) },
	} {
		p := portfolio(t, 1)
		if p.AddToRow("turnover", e(p.Var("a"))); p.Validate() == nil || !strings.Contains(p.Validate().Error(), want) {
			t.Errorf("got %v, want %s", p.Validate(), want)
		}
	}
}

// randomConvex returns a convex expression that is linear in pieces.
func randomConvex(random *rand.Rand, x []Expr, depth int) Expr {
	linear := Const(random.NormFloat64())
	for _, v := range x {
		linear = linear.Add(v.Scale(float64(random.IntN(5) - 2)))
	}
	if depth == 0 {
		return []Expr{linear, Abs(linear), Max(linear, Const(0))}[random.IntN(3)]
	}
	a, b := randomConvex(random, x, depth-1), randomConvex(random, x, random.IntN(depth))
	return []Expr{
		a.Add(b), Max(a, b), Max(a.Scale(2).Shift(-1), b, linear), Min(a.Scale(-1), linear).Scale(-0.5), Max(a, b).Add(a),
	}[random.IntN(5)]
}

func TestNoFeasiblePointBeatsARandomOptimum(t *testing.T) {
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 24))
		b := model.Builder{}
		for _, name := range []string{"x", "y", "z"} {
			b.Variable(name, -2*float64(random.IntN(2)), 2, 0)
		}
		b.AtMost("limit", nil, 0)
		base, _ := b.Program()
		p := New(base)
		x := []Expr{p.Column(0), p.Column(1), p.Column(2)}
		limit, f := randomConvex(random, x, 2), randomConvex(random, x, 3)
		p.Objective = []Expr{f, f.Add(Square(x[0])), Softplus(f), Max(f, Square(x[1].Sub(x[2])))}[seed%4]
		p.AddToRow("limit", limit)
		base.RowUpper[0] = limit.Value([]float64{1, 1, 1}) + 0.1
		r := solved(t, p, nil)
		if excess := limit.Value(r.X) - base.RowUpper[0]; excess > 1e-7 || !near(r.Activity("limit"), limit.Value(r.X), 1e-12) {
			t.Errorf("seed %d: the limit is passed by %v, and its activity is %v", seed, excess, r.Activity("limit"))
		}
		for range 300 {
			other, reach := slices.Clone(r.X), math.Pow(10, -3*random.Float64())
			for j := range other {
				other[j] = min(max(other[j]+reach*random.NormFloat64(), base.Lower[j]), 2)
			}
			if limit.Value(other) <= base.RowUpper[0] && p.Objective.Value(other) < r.Objective-1e-7*(1+math.Abs(r.Objective)) {
				t.Fatalf("seed %d: %v beats %v", seed, other, r.X)
			}
		}
	}
}

func TestStatisticalFunctions(t *testing.T) {
	_, v := box(2, -inf, inf)
	x, y := v[0], v[1]
	for _, c := range []struct {
		e          Expr
		x, y, want float64
	}{
		{Softplus(x), 1e4, 0, 1e4}, {Softplus(x), -50, 0, math.Exp(-50)}, {Log(Exp(x).Shift(1)), 1e4, 0, 1e4},
		{LogSumExp(x, y, x), 1e4, -1e4, 1e4 + math.Ln2}, {LogSumExp(x, y), -1e4, -1e4, math.Ln2 - 1e4},
		{Log1p(x), 1e-20, 0, 1e-20}, {Lgamma(x), 5, 0, math.Log(24)}, {Erf(x), -1e200, 0, -1},
		{Huber(x, 2), 1, 0, 0.5}, {Huber(x, 2), -1e300, 0, 2e300}, {RelativeEntropy(x, y), 0, 0, 0},
		{x.Mul(Log(x.Div(y))), 0, 3, 0}, {RelativeEntropy(x, y), 1e-200, 1e200, -400e-200 * math.Ln10},
		{RelativeEntropy(x, Const(2)), 6, 0, 6 * math.Log(3)},
	} {
		if got := c.e.Value([]float64{c.x, c.y}); !(math.Abs(got-c.want) <= 1e-14*math.Abs(c.want)) {
			t.Errorf("%v at %v, %v is %v, want %v", c.e, c.x, c.y, got, c.want)
		}
	}
	for _, c := range []struct {
		f      func(x, y Expr) Expr
		convex bool
	}{
		{func(x, y Expr) Expr { return Sum(Softplus(Square(x)), LogSumExp(x, Exp(y)), Huber(x.Sub(y), 1)) }, true},
		{func(x, y Expr) Expr {
			return Sum(RelativeEntropy(x, Sqrt(y)), Lgamma(x), Log1p(y).Scale(-1), Erf(x).Scale(-1))
		}, true},
		{func(x, y Expr) Expr { return RelativeEntropy(x, Exp(y)) }, false},
		{func(x, y Expr) Expr { return Erf(x.Sub(y)).Scale(-1) }, false},
		{func(x, y Expr) Expr { return LogSumExp(Log(x), y) }, false},
		{func(x, y Expr) Expr { return Huber(Exp(x).Sub(y), 1) }, false},
	} {
		p, x := box(2, 0, inf)
		if p.Objective = c.f(x[0], x[1]); problemOf(t, p, nil).Convex != c.convex {
			t.Errorf("%v: convex is not %v", p.Objective, c.convex)
		}
	}
}

func TestString(t *testing.T) {
	p, v := box(2, 0, 1)
	p.Base.ColumnNames = []string{"x", "y"}
	x, y := v[0], v[1]
	doubled := x
	for range 100 {
		doubled = doubled.Mul(doubled.Add(y))
	}
	for want, e := range map[string]Expr{
		"0": {}, "3*abs(x - 1) + y^2": Abs(x.Shift(-1)).Scale(3).Add(Square(y)), "-(x + y) + 2": Const(2).Sub(x.Add(y)),
		"(x - y)/(x*y)": x.Sub(y).Div(x.Mul(y)), "(-x)^3": Pow(x.Scale(-1), 3), "(x^2)^0.5": Sqrt(Square(x)),
		"max(x, 2) - huber(y, 1.5)": Max(x, Const(2)).Sub(Huber(y, 1.5)), "x/(x + 1)": x.Div(x.Shift(1)),
	} {
		if got := e.String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	if got := doubled.String(); len(got) > 1<<13 || !strings.Contains(got, "…") {
		t.Errorf("a formula of 2^100 terms takes %d bytes", len(got))
	}
}
