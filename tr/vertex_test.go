package tr_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/tr"
)

// randomProgram returns a feasible and bounded program with every kind of row. Small whole numbers make it degenerate.
func randomProgram(rng *rand.Rand, degenerate, curved bool) *tr.Problem {
	m, n := 1+rng.IntN(8), 2+rng.IntN(10)
	draw := func(size int) float64 {
		if degenerate {
			return float64(rng.IntN(size + 1))
		}
		return float64(size) * (0.05 + rng.Float64())
	}
	a, x := mat.NewDense(m, n, nil), make([]float64, n)
	p := &tr.Problem{A: a, Linear: filled(n, 0), Lower: filled(n, 0), Upper: filled(n, 0), RowLower: filled(m, -inf), RowUpper: filled(m, inf)}
	for j := range n {
		p.Linear[j], p.Lower[j] = draw(4)-2, -draw(1)*float64(rng.IntN(2))
		x[j] = p.Lower[j] + draw(2)
		if p.Upper[j] = x[j] + draw(2); p.Linear[j] > 0 && rng.IntN(2) == 0 {
			p.Upper[j] = inf
		}
		for range 3 {
			a.Set(rng.IntN(m), j, draw(4)-2)
		}
	}
	for i, v := range times(a, x) {
		switch kind := rng.IntN(4); {
		case kind == 0 && i < n/2:
			p.RowLower[i], p.RowUpper[i] = v, v
		case kind == 1:
			p.RowLower[i] = v - draw(1)
		case kind == 2:
			p.RowUpper[i] = v + draw(1)
		default:
			p.RowLower[i], p.RowUpper[i] = v-draw(1), v+draw(1)
		}
	}
	if curved {
		root := mat.NewDense(n, 2, uniform(rng, 2*n, -1, 1))
		var q mat.SymDense
		q.SymOuterK(1, root)
		for j := range n {
			q.SetSym(j, j, q.At(j, j)+0.5)
		}
		p.Quadratic = &q
	}
	return p
}

func clone(p *tr.Problem) *tr.Problem {
	q := *p
	for _, v := range []*[]float64{&q.Linear, &q.Lower, &q.Upper, &q.RowLower, &q.RowUpper} {
		*v = slices.Clone(*v)
	}
	return &q
}

// requireExact rechecks that an optimum rests where its basis says, and for a linear program that it is a basis.
func requireExact(t *testing.T, p *tr.Problem, r *tr.Result) {
	t.Helper()
	if requireKKT(t, p, r); r.Basis == nil {
		t.Fatalf("there is no basis: %s", r.Reason)
	}
	m, _ := p.A.Dims()
	var basic []float64
	for j, position := range r.Basis.Columns {
		want := map[tr.Position]float64{tr.Basic: r.X[j], tr.AtLower: entry(p.Lower, j, -inf), tr.AtUpper: entry(p.Upper, j, inf)}[position]
		if r.X[j] != want || position == tr.Basic && r.ReducedCosts[j] != 0 {
			t.Fatalf("column %d is %v at %v, with the reduced cost %v", j, position, r.X[j], r.ReducedCosts[j])
		}
		if position == tr.Basic {
			basic = append(basic, mat.Col(nil, j, p.A)...)
		}
	}
	for i, position := range r.Basis.Rows {
		if position == tr.Basic && r.RowDuals[i] != 0 {
			t.Fatalf("row %d is basic, with the dual %v", i, r.RowDuals[i])
		} else if position == tr.Basic {
			basic = append(basic, make([]float64, m)...)
			basic[len(basic)-m+i] = 1
		}
	}
	if p.Quadratic == nil && (len(basic) != m*m || mat.Cond(mat.NewDense(m, m, basic), 1) > 1e12) {
		t.Fatalf("the %d basic columns and rows are no basis of %d rows", len(basic)/m, m)
	}
	if _, err := tr.Verify(t.Context(), p, r, 0); err != nil {
		t.Fatal(err)
	}
}

func TestSmallProgramsEndExactlyOnTheirBounds(t *testing.T) {
	for seed := range seeds(600) {
		p := randomProgram(rand.New(rand.NewPCG(seed, 21)), seed%2 == 0, seed%3 == 0)
		requireExact(t, p, solve(t, p, nil))
		if r := solve(t, p, &tr.Settings{NoVertex: true}); r.Basis != nil {
			t.Fatalf("seed %d: NoVertex gave a basis", seed)
		}
	}
}

// Within a range the objective is linear, at the rate that the optimum gives. Just beyond it, unless the vertex is
// degenerate, that ends.
func TestRangesAgainstSolvingAgain(t *testing.T) {
	beyond := 0
	for seed := range seeds(60) {
		degenerate := seed%2 == 0
		p := randomProgram(rand.New(rand.NewPCG(seed, 22)), degenerate, false)
		r := solve(t, p, &tr.Settings{Ranges: true})
		requireExact(t, p, r)
		try := func(what string, k int, now, rate float64, g tr.Range, set func(q *tr.Problem, v float64)) {
			if !(g.Low <= now+1e-9 && now-1e-9 <= g.High) {
				t.Fatalf("seed %d: %s %d is %v, outside its range %v", seed, what, k, now, g)
			}
			isLinear := func(v float64) bool {
				q := clone(p)
				set(q, v)
				again, err := tr.Minimize(t.Context(), q, nil)
				return err == nil && again.Status == tr.Optimal && math.Abs(again.Objective-r.Objective-rate*(v-now)) <= 1e-7*(1+math.Abs(r.Objective))
			}
			for _, end := range [][2]float64{{g.Low, -1}, {g.High, 1}} {
				if inside := now + 0.999*min(max(end[0]-now, -50), 50); !isLinear(inside) {
					t.Fatalf("seed %d: %s %d cannot move from %v to %v, within %v", seed, what, k, now, inside, g)
				}
				if !degenerate && math.Abs(end[0]) < 50 {
					if beyond++; isLinear(end[0] + end[1]/2) {
						t.Fatalf("seed %d: %s %d can move from %v beyond %v", seed, what, k, now, g)
					}
				}
			}
		}
		for j, x := range r.X {
			try("cost", j, p.Linear[j], x, r.Ranges.Cost[j], func(q *tr.Problem, v float64) { q.Linear[j] = v })
			try("lower", j, p.Lower[j], max(r.ReducedCosts[j], 0), r.Ranges.Lower[j], func(q *tr.Problem, v float64) { q.Lower[j] = v })
			if p.Upper[j] < inf {
				try("upper", j, p.Upper[j], min(r.ReducedCosts[j], 0), r.Ranges.Upper[j], func(q *tr.Problem, v float64) { q.Upper[j] = v })
			}
		}
		for i, v := range times(p.A, r.X) {
			now := heldBound(p, i, v)
			try("row", i, now, r.RowDuals[i], r.Ranges.RHS[i], func(q *tr.Problem, v float64) { moveRow(q, i, now, v) })
		}
	}
	if beyond == 0 {
		t.Error("no range was finite")
	}
}

func heldBound(p *tr.Problem, i int, value float64) float64 {
	if value-p.RowLower[i] < p.RowUpper[i]-value {
		return p.RowLower[i]
	}
	return p.RowUpper[i]
}

func moveRow(p *tr.Problem, i int, from, to float64) {
	for _, bounds := range [][]float64{p.RowLower, p.RowUpper} {
		if bounds[i] == from {
			bounds[i] = to
		}
	}
}

// A battery without losses could charge and discharge in the same hour for nothing, at a vertex too.
func TestNoFlowGoesRoundAFreeCycle(t *testing.T) {
	const hours = 12
	for seed := range seeds(40) {
		rng := rand.New(rand.NewPCG(seed, 23))
		a := mat.NewDense(2*hours, 4*hours, nil)
		p := &tr.Problem{A: a, Linear: filled(4*hours, 0), Lower: filled(4*hours, 0), RowLower: filled(2*hours, 0)}
		curvature := filled(4*hours, 0)
		for h := range hours {
			buy, charge, discharge, level := 4*h, 4*h+1, 4*h+2, 4*h+3
			p.Upper, p.Linear[buy], curvature[buy] = append(p.Upper, inf, 3, 4, 10), float64(1+rng.IntN(3)), 0.1
			p.RowLower[h] = float64(rng.IntN(6))
			for _, e := range [][3]int{{h, buy, 1}, {h, charge, -1}, {h, discharge, 1}, {hours + h, charge, 2}, {hours + h, discharge, -2},
				{hours + h, level, -1}, {hours + (h+1)%hours, level, 1}} {
				a.Set(e[0], e[1], float64(e[2]))
			}
		}
		if p.RowUpper = p.RowLower; seed%2 == 1 {
			p.Quadratic = mat.NewDiagDense(4*hours, curvature)
		}
		r := solve(t, p, nil)
		requireExact(t, p, r)
		least := inf
		for h := range hours {
			if least = min(least, r.X[4*h+3]); r.X[4*h+1] > 0 && r.X[4*h+2] > 0 {
				t.Fatalf("seed %d, hour %d: charges %v and discharges %v", seed, h, r.X[4*h+1], r.X[4*h+2])
			}
		}
		if least > 0 {
			t.Fatalf("seed %d: %v stays in the battery all day", seed, least)
		}
	}
}

func TestAnInteriorOptimumStandsIfCrossoverIsCutShort(t *testing.T) {
	p := randomProgram(rand.New(rand.NewPCG(5, 24)), false, false)
	last := solve(t, p, nil).Stats.Iterations
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r := must(tr.Minimize(ctx, p, &tr.Settings{Vertex: true, Callback: func(it tr.Iteration) {
		if it.Number == last {
			cancel()
		}
	}}))
	if requireKKT(t, p, r); r.Basis != nil || !strings.Contains(r.Reason, "interior point, as the solve was cancelled") {
		t.Errorf("%v: %s", r.Basis, r.Reason)
	}
}

func TestVerifyRefusesAFalseBasis(t *testing.T) {
	// At (1, 1) all three rows hold, and the first two are parallel.
	p := &tr.Problem{Linear: floats64{-1, -1}, A: rows(floats64{1, 1}, floats64{2, 2}, floats64{1, 0}), RowUpper: floats64{2, 4, 1}}
	const b, l, u = tr.Basic, tr.AtLower, tr.AtUpper
	for want, positions := range map[string][]tr.Position{
		"": {b, b, u, b, u}, "2 of them independent": {b, b, u, u, b}, "4 columns and rows are basic": {b, b, u, b, b},
		"row 0 is at 2 with the dual value -1, and so is not basic": {b, b, b, u, u}, "not where the basis has it": {l, b, u, b, b},
		"does not have a position": {b, b, u, b},
	} {
		claim := &tr.Result{
			Status: tr.Optimal, X: floats64{1, 1}, RowDuals: floats64{-1, 0, 0}, ReducedCosts: floats64{0, 0},
			Basis: &tr.Basis{Columns: positions[:2], Rows: positions[2:]},
		}
		if _, err := tr.Verify(t.Context(), p, claim, 0); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", positions, err, want)
		}
	}
}

// withSoftplus adds a smooth term, whose Hessian has one of three forms.
func withSoftplus(p *tr.Problem, form uint64) {
	curvature := func(x float64) float64 { return 1 / (2 + 2*math.Cosh(x)) }
	p.Convex, p.FuncGrad = true, func(grad, x []float64) (sum float64) {
		for j, v := range x {
			sum, grad[j] = sum+math.Log1p(math.Exp(v)), 1/(1+math.Exp(-v))
		}
		return sum
	}
	p.Func = func(x []float64) float64 { return p.FuncGrad(make([]float64, len(x)), x) }
	product := func(dst, x, v []float64) {
		for j := range x {
			dst[j] = curvature(x[j]) * v[j]
		}
	}
	if p.HessProd = product; form%2 == 0 {
		p.HessProd, p.HessDiag = nil, func(diag, x []float64) { product(diag, x, filled(len(x), 1)) }
	}
}

func TestJacobianAgainstDifferences(t *testing.T) {
	const step = 1e-5
	tight := &tr.Settings{Tolerance: 1e-12}
	for seed := range seeds(90) {
		rng := rand.New(rand.NewPCG(seed, 25))
		p := randomProgram(rng, false, true)
		if seed%3 == 0 {
			withSoftplus(p, seed)
		}
		m, n := p.A.Dims()
		r := solve(t, p, tight)
		change := tr.Change{Cost: uniform(rng, n, -1, 1), Lower: uniform(rng, n, -1, 1), Upper: uniform(rng, n, -1, 1), RHS: uniform(rng, m, -1, 1)}
		byX, byY := uniform(rng, n, -1, 1), uniform(rng, m, -1, 1)
		for i := range m {
			if floats.Norm(mat.Row(nil, i, p.A), 1) == 0 {
				change.RHS[i], byY[i] = 0, 0
			}
		}
		moved := func(by float64) *tr.Result {
			q := clone(p)
			floats.AddScaled(q.Linear, by, change.Cost)
			floats.AddScaled(q.Lower, by, change.Lower)
			floats.AddScaled(q.Upper, by, change.Upper)
			floats.AddScaled(q.RowLower, by, change.RHS)
			floats.AddScaled(q.RowUpper, by, change.RHS)
			return solve(t, q, tight)
		}
		jacobian, dx, dy := must(tr.Differentiate(t.Context(), p, r, nil)), filled(n, 0), filled(m, 0)
		ahead, behind := moved(step), moved(-step)
		err := jacobian.Forward(t.Context(), dx, dy, change)
		if exists := ahead.Status == tr.Optimal && behind.Status == tr.Optimal; exists != (err == nil) {
			t.Fatalf("seed %d: %v ahead and %v behind: %v", seed, ahead.Status, behind.Status, err)
		} else if !exists {
			continue
		}
		want := slices.Concat(ahead.X, ahead.RowDuals)
		floats.Sub(want, slices.Concat(behind.X, behind.RowDuals))
		if floats.Scale(0.5/step, want); !floats.EqualApprox(slices.Concat(dx, dy), want, 1e-3) {
			t.Fatalf("seed %d: got %.4g %.4g, and differences give %.4g", seed, dx, dy, want)
		}
		g := must(jacobian.Reverse(t.Context(), byX, byY))
		got := floats.Dot(slices.Concat(g.Cost, g.Lower, g.Upper, g.RHS), slices.Concat(change.Cost, change.Lower, change.Upper, change.RHS))
		if want := floats.Dot(byX, dx) + floats.Dot(byY, dy); math.Abs(got-want) > 1e-7*(1+math.Abs(want)) {
			t.Fatalf("seed %d: in reverse %v, and forwards %v", seed, got, want)
		}
	}
}

func TestAnIdleProhibitiveCostChangesNoDerivative(t *testing.T) {
	for _, cost := range []float64{10, 1e6, 1e10} {
		p := &tr.Problem{Linear: floats64{cost, -1, -1}, Quadratic: rows(floats64{1, 0, 0}, floats64{0, 2, 1}, floats64{0, 1, 2}), Lower: filled(3, 0)}
		r, dx := solve(t, p, nil), filled(3, 0)
		err := must(tr.Differentiate(t.Context(), p, r, nil)).Forward(t.Context(), dx, nil, tr.Change{Cost: floats64{0, 3, 0}})
		if err != nil || !floats.EqualApprox(slices.Concat(r.X, dx), floats64{0, 1.0 / 3, 1.0 / 3, 0, -2, 1}, 1e-10) {
			t.Errorf("beside %g, x is %v and dx %v: %v", cost, r.X, dx, err)
		}
	}
}

func TestJacobianSaysWhereThereIsNone(t *testing.T) {
	refused := func(err error, want string) {
		t.Helper()
		if !errors.Is(err, tr.ErrNoDerivative) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	// The first variable's own minimum is just on its bound.
	kinked := &tr.Problem{Quadratic: mat.NewDiagDense(2, floats64{1, 1}), Linear: floats64{0, -1}, Lower: floats64{0, 0}}
	for _, settings := range []*tr.Settings{nil, {NoVertex: true, NoPresolve: true}} {
		jacobian, dx := must(tr.Differentiate(t.Context(), kinked, solve(t, kinked, settings), nil)), filled(2, 0)
		refused(jacobian.Forward(t.Context(), dx, nil, tr.Change{Cost: floats64{1, 0}}), "column 0 is on a bound that has no price")
		_, err := jacobian.Reverse(t.Context(), floats64{1, 1}, nil)
		refused(err, "column 0 is on a bound")
		if err := jacobian.Forward(t.Context(), dx, nil, tr.Change{Cost: floats64{0, 1}}); err != nil || !floats.EqualApprox(dx, floats64{0, -1}, 1e-9) {
			t.Errorf("away from the kink: %v, %v", dx, err)
		}
	}

	optimum := solve(t, kinked, nil)
	kinked.Linear[1] = -2
	if _, err := tr.Differentiate(t.Context(), kinked, optimum, nil); err == nil || !strings.Contains(err.Error(), "not this problem's optimum") {
		t.Errorf("the optimum for other costs gave %v", err)
	}

	flat := &tr.Problem{Quadratic: rows(floats64{1, 1}, floats64{1, 1}), Linear: floats64{-1, -1}}
	_, err := tr.Differentiate(t.Context(), flat, solve(t, flat, nil), nil)
	refused(err, "can move at no cost")

	flow := gridFlow(1, 4, true)
	jacobian, supplies := must(tr.Differentiate(t.Context(), flow, solve(t, flow, nil), nil)), filled(16, 0)
	supplies[3] = 1
	refused(jacobian.Forward(t.Context(), nil, nil, tr.Change{RHS: supplies}), "cannot all follow the change")
}
