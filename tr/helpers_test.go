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

var (
	inf     = math.Inf(1)
	methods = []tr.Method{tr.PrimalDual, tr.Affine}
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func filled(n int, v float64) []float64 {
	s := make([]float64, n)
	floats.AddConst(v, s)
	return s
}

func uniform(rng *rand.Rand, n int, low, high float64) []float64 {
	s := make([]float64, n)
	for i := range s {
		s[i] = low + (high-low)*rng.Float64()
	}
	return s
}

func rows(r ...[]float64) *mat.Dense {
	a := mat.NewDense(len(r), len(r[0]), nil)
	for i := range r {
		a.SetRow(i, r[i])
	}
	return a
}

// times multiplies entry by entry, so that no test leans on the products under test.
func times(a mat.Matrix, x []float64) []float64 {
	if diagonal, ok := a.(*mat.DiagDense); ok {
		return floats.MulTo(make([]float64, len(x)), diagonal.RawBand().Data, x)
	}
	m, _ := a.Dims()
	product := make([]float64, m)
	add := func(i, j int, v float64) { product[i] += v * x[j] }
	if t, ok := a.(mat.Transpose); ok {
		if doer, ok := t.Matrix.(mat.NonZeroDoer); ok {
			doer.DoNonZero(func(j, i int, v float64) { add(i, j, v) })
			return product
		}
	} else if doer, ok := a.(mat.NonZeroDoer); ok {
		doer.DoNonZero(add)
		return product
	}
	for i := range m {
		for j := range x {
			add(i, j, a.At(i, j))
		}
	}
	return product
}

func entry(s []float64, k int, otherwise float64) float64 {
	if s == nil || math.Abs(s[k]) >= tr.Infinity {
		return otherwise
	}
	return s[k]
}

func valueAndGradient(p *tr.Problem, x []float64) (float64, []float64) {
	value, gradient := p.Constant, make([]float64, len(x))
	if p.Func != nil {
		value += p.Func(x)
		p.Grad(gradient, x)
	}
	if p.Linear != nil {
		value += floats.Dot(p.Linear, x)
		floats.Add(gradient, p.Linear)
	}
	if p.Quadratic != nil {
		qx := times(p.Quadratic, x)
		value += floats.Dot(qx, x) / 2
		floats.Add(gradient, qx)
	}
	return value, gradient
}

// requireKKT rechecks the optimality system (OS), extended to ranges, with none of the solver's code.
func requireKKT(t *testing.T, p *tr.Problem, r *tr.Result) {
	t.Helper()
	if r.Status != tr.Optimal {
		t.Fatalf("%v after %d iterations: %s", r.Status, r.Stats.Iterations, r.Reason)
	}
	const tolerance = 1e-6
	value, gradient := valueAndGradient(p, r.X)
	if math.Abs(value-r.Objective) > 1e-10*(1+math.Abs(value)) {
		t.Errorf("the objective is %v, but %v was reported", value, r.Objective)
	}
	size, gap := 1+floats.Norm(r.X, inf), 0.0
	within := func(v, multiplier, lower, upper float64) {
		t.Helper()
		if v < lower-tolerance*size || v > upper+tolerance*size {
			t.Errorf("%v is outside [%v, %v]", v, lower, upper)
		}
		if lower == upper {
			return
		}
		if multiplier > 0 {
			gap += multiplier * (v - lower)
		} else if multiplier < 0 {
			gap += multiplier * (v - upper)
		}
	}
	residual, scale := floats.SubTo(make([]float64, len(r.X)), gradient, r.ReducedCosts), 1+floats.Norm(gradient, inf)
	if p.A != nil {
		for i, v := range times(p.A, r.X) {
			within(v, r.RowDuals[i], entry(p.RowLower, i, -inf), entry(p.RowUpper, i, inf))
		}
		floats.Sub(residual, times(p.A.T(), r.RowDuals))
		scale += floats.Norm(r.RowDuals, inf)
	}
	for j, v := range r.X {
		within(v, r.ReducedCosts[j], entry(p.Lower, j, -inf), entry(p.Upper, j, inf))
	}
	if dual := floats.Norm(residual, inf); !(dual <= tolerance*scale && gap <= tolerance*(1+math.Abs(value))) {
		t.Errorf("the dual residual is %g and the gap %g", dual, gap)
	}
}

func solve(t *testing.T, p *tr.Problem, settings *tr.Settings) *tr.Result {
	t.Helper()
	r, err := tr.Minimize(t.Context(), p, settings)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// gridFlow is a feasible flow problem on a lattice with arcs both ways, with integer data.
func gridFlow(seed uint64, side int, quadratic bool) *tr.Problem {
	rng := rand.New(rand.NewPCG(seed, 0))
	var tail, head []int32
	for i := range int32(side * side) {
		if int(i)%side > 0 {
			tail, head = append(tail, i, i-1), append(head, i-1, i)
		}
		if up := i - int32(side); up >= 0 {
			tail, head = append(tail, i, up), append(head, up, i)
		}
	}
	n := len(tail)
	p := &tr.Problem{A: must(sparse.NewIncidence(side*side, tail, head)), Lower: filled(n, 0), Upper: filled(n, 0), Linear: filled(n, 0)}
	planted := make([]float64, n)
	for j := range n {
		capacity := 10 + rng.IntN(990)
		p.Upper[j], p.Linear[j] = float64(capacity), float64(1+rng.IntN(10000))
		if rng.IntN(5) == 0 {
			planted[j] = float64(rng.IntN(capacity))
		}
	}
	p.RowLower = times(p.A, planted)
	p.RowUpper = p.RowLower
	if quadratic {
		p.Quadratic = mat.NewDiagDense(n, uniform(rng, n, 1, 100))
	}
	return p
}
