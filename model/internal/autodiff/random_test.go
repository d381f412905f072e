package autodiff

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/model/internal/dag"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

// twin is an expression, and the same function in plain Go.
type twin struct {
	dag.Expr
	at func(x []float64) float64
}

var plainUnary = []struct {
	op dag.Op
	f  func(float64) float64
}{
	{dag.Exp, math.Exp}, {dag.Log, math.Log}, {dag.XLogX, func(t float64) float64 { return t * math.Log(t) }},
	{dag.Abs, math.Abs}, {dag.Sin, math.Sin}, {dag.Cos, math.Cos}, {dag.Tan, math.Tan}, {dag.Asin, math.Asin},
	{dag.Acos, math.Acos}, {dag.Atan, math.Atan}, {dag.Sinh, math.Sinh}, {dag.Cosh, math.Cosh}, {dag.Tanh, math.Tanh},
	{dag.Asinh, math.Asinh}, {dag.Acosh, math.Acosh}, {dag.Atanh, math.Atanh},
}

// combine applies a random operator to two or three expressions.
func combine(rng *rand.Rand, a, b, c twin) twin {
	binary := func(e dag.Expr, f func(u, v float64) float64) twin {
		return twin{e, func(x []float64) float64 {
			if value := f(a.at(x), b.at(x)); math.Abs(value) < 1e100 {
				return value
			}
			return math.NaN() // an overflow on the way leaves no derivative to compare
		}}
	}
	s, o := []float64{-2, -0.5, 0.5, 1.5}[rng.IntN(4)], float64(rng.IntN(5)-2)/2
	switch rng.IntN(22) {
	case 0, 1, 2:
		return binary(a.Add(b.Expr), func(u, v float64) float64 { return u + v })
	case 3, 4:
		return binary(a.Scale(s).Shift(o), func(u, _ float64) float64 { return s*u + o })
	case 5, 6:
		return binary(a.Mul(b.Expr), func(u, v float64) float64 { return u * v })
	case 7:
		return binary(a.Div(b.Expr), func(u, v float64) float64 { return u / v })
	case 8:
		return binary(a.Div(a.Scale(s).Shift(o)), func(u, _ float64) float64 { return u / (s*u + o) })
	case 9:
		return binary(a.Scale(s).Mul(a.Apply(dag.Log).Shift(o)),
			func(u, _ float64) float64 { return s * u * (math.Log(u) + o) })
	case 10, 11, 12:
		p := []float64{2, 2, 2, 3, 4, -1, -2, -3, 0.5, 1.5, -0.5, 0.7, 2.852}[rng.IntN(13)]
		return binary(a.Pow(p), func(u, _ float64) float64 { return math.Pow(u, p) })
	case 13:
		return binary(a.Apply(dag.Cosh).Raise(b.Expr), func(u, v float64) float64 { return math.Pow(math.Cosh(u), v) })
	case 14:
		return binary(a.Combine(dag.Atan2, b.Expr), math.Atan2)
	case 15:
		if s > 0 {
			return binary(a.Combine(dag.Min, b.Expr), func(u, v float64) float64 { return min(u, v) })
		}
		return binary(a.Combine(dag.Max, b.Expr), func(u, v float64) float64 { return max(u, v) })
	case 16:
		return twin{a.Combine(dag.Less, dag.Const(0.3)).Select(b.Expr, c.Expr), func(x []float64) float64 {
			if u := a.at(x); u < 0.3 {
				return b.at(x)
			} else if math.IsNaN(u) {
				return u
			}
			return c.at(x)
		}}
	}
	u := plainUnary[rng.IntN(2+rng.IntN(2)*(len(plainUnary)-2))] // the rules for exp and log are the most intricate
	return binary(a.Apply(u.op), func(t, _ float64) float64 {
		if math.Abs(t) == 1 && (u.op == dag.Asin || u.op == dag.Acos || u.op == dag.Acosh) {
			return math.NaN() // as in asin(x/x): the chain rule does not hold at an infinite slope
		}
		return u.f(t)
	})
}

const variables = 3

// trial is a random expression on a random box.
type trial struct {
	twin
	lower, upper [variables]float64
}

func newTrial(rng *rand.Rand, operators int) (c trial) {
	var pool []twin
	g := &dag.Graph{}
	for j := range variables {
		pool = append(pool, twin{g.Variable(j), func(x []float64) float64 { return x[j] }})
		c.lower[j] = []float64{-3, -1, 0, 0, 0.5, 1}[rng.IntN(6)]
		c.upper[j] = c.lower[j] + []float64{0.5, 1, 3}[rng.IntN(3)]
	}
	for range operators {
		pick := func() twin { return pool[rng.IntN(len(pool))] }
		pool = append(pool, combine(rng, pool[max(len(pool)-1-rng.IntN(2), 0)], pick(), pick()))
	}
	c.twin = pool[len(pool)-1]
	return c
}

func (c trial) bounds(j int) (lower, upper float64) { return c.lower[j], c.upper[j] }

func (c trial) point(rng *rand.Rand) []float64 {
	x := make([]float64, variables)
	for j := range x {
		x[j] = c.lower[j] + rng.Float64()*(c.upper[j]-c.lower[j])
	}
	return x
}

// measure returns an objective's value, gradient and Hessian, whichever fields hold them.
func measure(t *testing.T, o *Objective, x []float64) (value float64, gradient []float64, hessian *mat.Dense) {
	t.Helper()
	n, p := len(x), o.Smooth
	value, gradient, hessian = o.Constant, make([]float64, n), mat.NewDense(n, n, nil)
	if p.Func != nil {
		value += p.Func(x)
		p.Grad(gradient, x)
		hessian = hessianOf(t, &p, x)
	}
	for j, c := range o.Linear {
		value, gradient[j] = value+c*x[j], gradient[j]+c
	}
	if o.Quadratic != nil {
		o.Quadratic.DoNonZero(func(i, j int, q float64) {
			value, gradient[i] = value+q*x[i]*x[j]/2, gradient[i]+q*x[j]
			hessian.Set(i, j, hessian.At(i, j)+q)
		})
	}
	return value, gradient, hessian
}

func hessianOf(t *testing.T, p *tr.Problem, x []float64) *mat.Dense {
	t.Helper()
	n := len(x)
	switch {
	case p.Hess != nil:
		builder := sparse.NewBuilder(n, n)
		p.Hess(builder, x)
		h, err := builder.CSR()
		if err != nil {
			t.Fatal(err)
		}
		return mat.DenseCopyOf(h)
	case p.HessProd != nil:
		h := mat.NewDense(n, n, nil)
		for j := range n {
			unit := make([]float64, n)
			unit[j] = 1
			p.HessProd(h.RawRowView(j), x, unit)
		}
		return h
	}
	diagonal := make([]float64, n)
	p.HessDiag(diagonal, x)
	return mat.DenseCopyOf(mat.NewDiagDense(n, diagonal))
}

// byProducts returns e with its whole Hessian left to the tape's products.
func byProducts(t *testing.T, e dag.Expr) *Objective {
	t.Helper()
	s, err := newSplitter(Polynomial{Linear: make([]float64, variables)}, e)
	if err != nil {
		t.Fatal(err)
	}
	o := &Objective{Polynomial: s.Polynomial}
	curves := takeSeparable(s.graph, s.weights, variables)
	if tape := newTape(s.graph, s.weights, variables, nil); tape != nil || curves != nil {
		install(&o.Smooth, curves, tape, nil, variables, nil)
	}
	return o
}

// difference returns the derivative of f along a variable, and whether two step lengths agree on it.
func difference(f func([]float64) float64, x []float64, j int) (slope float64, trusted bool) {
	central := func(h float64) float64 {
		up, down := slices.Clone(x), slices.Clone(x)
		up[j], down[j] = x[j]+h, x[j]-h
		return (f(up) - f(down)) / (2 * h)
	}
	slope = central(1e-5)
	return slope, near(slope, central(3e-5), 1e-7)
}

func near(a, b, tolerance float64) bool { return math.Abs(a-b) <= tolerance*(1+math.Abs(b)) }

func TestDerivativesMatchDifferences(t *testing.T) {
	rng, compared := rand.New(rand.NewPCG(1, 2)), 0
	for k := range 6000 {
		c := newTrial(rng, 1+k%9)
		x := c.point(rng)
		want := c.at(x)
		if !(math.Abs(want) < 1e3) || !c.AllFinite() {
			continue
		}
		split, err := Split(Polynomial{Linear: make([]float64, variables)}, c.Expr, c.bounds, nil)
		if err != nil {
			t.Fatal(k, err)
		}
		if got := c.Value(x); !near(got, want, 1e-8) {
			t.Errorf("trial %d: Value is %v, want %v", k, got, want)
		}
		for _, o := range []*Objective{split, byProducts(t, c.Expr)} {
			measure(t, o, c.point(rng)) // which must leave nothing behind
			value, gradient, hessian := measure(t, o, x)
			if !near(value, want, 1e-8) {
				t.Errorf("trial %d: the value is %v, want %v", k, value, want)
			}
			for j := range variables {
				slope, trusted := difference(c.at, x, j)
				if trusted && !near(gradient[j], slope, 1e-5) {
					t.Errorf("trial %d: gradient[%d] is %v, want %v", k, j, gradient[j], slope)
				}
				for i := range variables {
					entry := func(x []float64) float64 { _, g, _ := measure(t, o, x); return g[i] }
					if bend, ok := difference(entry, x, j); ok && trusted {
						compared++
						if !near(hessian.At(i, j), bend, 1e-5) {
							t.Errorf("trial %d: hessian[%d, %d] is %v, want %v", k, i, j, hessian.At(i, j), bend)
						}
					}
				}
			}
		}
	}
	if compared < 50000 {
		t.Errorf("only %d entries were compared", compared)
	}
}

func TestWhatIsProvedConvexIsConvex(t *testing.T) {
	rng, proved := rand.New(rand.NewPCG(3, 4)), 0
	for k := range 60000 {
		c := newTrial(rng, 1+k%6)
		sign := float64(1 - 2*rng.IntN(2))
		if !c.AllFinite() {
			continue
		}
		o, err := Split(Polynomial{Linear: make([]float64, variables)}, c.Scale(sign), c.bounds, nil)
		if err != nil {
			t.Fatal(k, err)
		} else if !o.Smooth.Convex || o.Quadratic != nil {
			continue
		}
		proved++
		for range 20 {
			x, y, middle := c.point(rng), c.point(rng), make([]float64, variables)
			for j := range middle {
				middle[j] = (x[j] + y[j]) / 2
			}
			// A middle that is not defined, between ends that are, is a failure too.
			chord, got := (o.Smooth.Func(x)+o.Smooth.Func(y))/2, o.Smooth.Func(middle)
			if math.Abs(chord) < 1e100 && !(got <= chord+1e-9*(1+math.Abs(chord))) {
				t.Fatalf("trial %d: %v between %v and %v, above the chord's %v", k, got, x, y, chord)
			}
		}
	}
	if proved < 5000 {
		t.Errorf("only %d expressions were proved convex", proved)
	}
}
