package dag

import (
	"errors"
	"math"
	"testing"
)

func near(got, want float64) bool { return math.Abs(got-want) <= 1e-6*(1+math.Abs(want)) }

// slope is the central difference of f at t.
func slope(f func(float64) float64, t float64) float64 {
	const h = 1e-5
	return (f(t+h) - f(t-h)) / (2 * h)
}

func TestUnaryDerivativesMatchDifferences(t *testing.T) {
	for op := Power; op.IsUnary(); op++ {
		at := 0.6
		if op == Acosh {
			at = 1.6
		}
		for _, param := range []float64{2, 2.5, -1, 0.3} {
			if op == Huber && param < 0 { // which is no width
				continue
			}
			_, first, second := op.Unary(at, param)
			wantFirst := slope(func(t float64) float64 { v, _, _ := op.Unary(t, param); return v }, at)
			wantSecond := slope(func(t float64) float64 { _, d, _ := op.Unary(t, param); return d }, at)
			if !near(first, wantFirst) || !near(second, wantSecond) {
				t.Errorf("%v, %g: %g and %g, want %g and %g", op, param, first, second, wantFirst, wantSecond)
			}
		}
	}
}

func TestBinaryDerivativesMatchDifferences(t *testing.T) {
	const a, b = 0.7, 1.9
	for op := Product; op <= Equal; op++ {
		value := func(a, b float64) float64 { v, _, _ := op.Binary(a, b); return v }
		by := func(k int, a, b float64) float64 { _, d, _ := op.Binary(a, b); return d[k] }
		_, first, second := op.Binary(a, b)
		for k, pair := range [][2]float64{
			{second[0], slope(func(t float64) float64 { return by(0, t, b) }, a)},
			{second[1], slope(func(t float64) float64 { return by(0, a, t) }, b)},
			{second[2], slope(func(t float64) float64 { return by(1, a, t) }, b)},
			{first[0], slope(func(t float64) float64 { return value(t, b) }, a)},
			{first[1], slope(func(t float64) float64 { return value(a, t) }, b)},
		} {
			if !near(pair[0], pair[1]) || k < 3 && op.Bends()[k] != (pair[0] != 0) {
				t.Errorf("%v, derivative %d: %g, want %g", op, k, pair[0], pair[1])
			}
		}
	}
}

func TestFormsAreRecognised(t *testing.T) {
	g := new(Graph)
	x, y := g.Variable(0), g.Variable(1)
	for name, c := range map[string]struct {
		e    Expr
		op   Op
		want float64 // at (2, 3)
	}{
		"square":          {x.Shift(1).Mul(x.Scale(2).Shift(2)), Power, 18},
		"repeated square": {x.Add(y).Mul(x.Add(y)), Power, 25},
		"entropy":         {x.Mul(x.Apply(Log)), XLogX, 2 * math.Ln2},
		"delay":           {x.Div(Const(6).Sub(x)), Saturation, 0.5},
		"constant base":   {Const(2).Raise(y), Exp, 8},
		"product":         {x.Mul(x.Shift(1)), Product, 6},
	} {
		_, root := c.e.Root()
		if op, got := g.Node(root.Ref).Op, c.e.Value([]float64{2, 3}); op != c.op || !near(got, c.want) {
			t.Errorf("%s: %v with the value %g, want %v and %g", name, op, got, c.op, c.want)
		}
	}
	if c, ok := x.Scale(0.1).Shift(4).Sub(x.Scale(0.1)).Constant(); !ok || c != 4 {
		t.Errorf("a variable that cancels leaves %g, constant %v", c, ok)
	}
}

func TestMistakesReachTheGraph(t *testing.T) {
	g, other, mistake := new(Graph), new(Graph), errors.New("mistake")
	if e := g.Variable(0).Add(other.Variable(0)); g.Err() == nil || !math.IsNaN(e.Value([]float64{1})) {
		t.Error("the variables of two graphs were mixed")
	}
	if other.Variable(0).Mul(Mistake(mistake)); !errors.Is(other.Err(), mistake) {
		t.Errorf("got %v", other.Err())
	}
	if e := new(Graph).Variable(0).Shift(math.Inf(1)).Apply(Exp); !e.Finite() || e.AllFinite() {
		t.Error("an infinite constant below the root was missed")
	}
}
