package tr_test

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

func TestCornerCases(t *testing.T) {
	for name, c := range map[string]struct {
		p      tr.Problem
		status tr.Status
		value  float64
	}{
		"nothing":       {tr.Problem{Constant: 3}, tr.Optimal, 3},
		"no rows":       {tr.Problem{Linear: floats64{1, -1}, Quadratic: mat.NewDiagDense(2, floats64{1, 0}), Upper: floats64{inf, 2}}, tr.Optimal, -2.5},
		"free descent":  {tr.Problem{Linear: floats64{1}}, tr.Unbounded, 0},
		"huge for none": {tr.Problem{Linear: floats64{-1}, Lower: floats64{0}, Upper: floats64{1e30}}, tr.Unbounded, 0},
		"large bound":   {tr.Problem{Linear: floats64{-1, 0}, A: rows(floats64{1, -1}), RowUpper: floats64{1}, Upper: floats64{inf, 1e12}}, tr.Optimal, -1e12 - 1},
		"all fixed": {tr.Problem{Linear: floats64{2, 3}, Quadratic: rows(floats64{0, 1}, floats64{1, 0}), A: rows(floats64{1, 1}),
			RowUpper: floats64{9}, Lower: floats64{2, 3}, Upper: floats64{2, 3}}, tr.Optimal, 19},
		"empty row":            {tr.Problem{Linear: floats64{1}, A: rows(floats64{0}), RowUpper: floats64{3}, Lower: floats64{-9}}, tr.Optimal, -9},
		"impossible empty row": {tr.Problem{A: rows(floats64{0}), RowLower: floats64{1e-3}}, tr.Infeasible, 0},
		"barely infeasible":    {tr.Problem{Linear: floats64{1}, A: rows(floats64{1}, floats64{1}), RowLower: floats64{-inf, 1.0002}, RowUpper: floats64{1, inf}}, tr.Infeasible, 0},
		"dependent rows": {tr.Problem{Quadratic: mat.NewDiagDense(3, filled(3, 2)), A: rows(floats64{1, 2, 0}, floats64{0, 1, 3}, floats64{1, 3, 3}),
			RowLower: floats64{5, 2, 7}, RowUpper: floats64{5, 2, 7}}, tr.Optimal, 5},
		"inconsistent rows": {tr.Problem{A: rows(floats64{1, 2, 0}, floats64{0, 1, 3}, floats64{1, 3, 3}),
			RowLower: floats64{5, 2, 8}, RowUpper: floats64{5, 2, 8}}, tr.Infeasible, 0},
		"no interior": {tr.Problem{Linear: floats64{-1, -2, 1}, A: rows(floats64{1, 2, 2}, floats64{1, -2, 2}),
			RowLower: floats64{4, 4}, RowUpper: floats64{4, 4}, Lower: filled(3, 0)}, tr.Optimal, -4},
		"infeasible with a ray": {tr.Problem{Linear: floats64{-1, 0, 0}, A: rows(floats64{0, 1, 2}, floats64{0, 2, 1}, floats64{0, 1, 1}),
			RowLower: floats64{3, 3, -inf}, RowUpper: floats64{inf, inf, 1}}, tr.Infeasible, 0},
		"saddle at the start": {tr.Problem{Quadratic: rows(floats64{0, -3}, floats64{-3, 0}), A: rows(floats64{1, -1}),
			RowLower: floats64{0}, RowUpper: floats64{0}}, tr.Unbounded, 0},
		"maximum at the start": {tr.Problem{Quadratic: mat.NewDiagDense(2, filled(2, -2)), Lower: filled(2, -1), Upper: filled(2, 1), Start: filled(2, 0)}, tr.Optimal, -2},
	} {
		for _, settings := range []tr.Settings{{}, {NoPresolve: true}, {Method: tr.Affine}, {Method: tr.Affine, NoPresolve: true}} {
			t.Run(name+"/"+settings.Method.String(), func(t *testing.T) {
				r := solve(t, &c.p, &settings)
				if r.Status != c.status || c.status == tr.Optimal && math.Abs(r.Objective-c.value) > 1e-7*(1+math.Abs(c.value)) {
					t.Fatalf("%v, f = %v: %s", r.Status, r.Objective, r.Reason)
				}
				if _, err := tr.Verify(t.Context(), &c.p, r, 0); err != nil {
					t.Error(err)
				}
			})
		}
	}
}

func TestEveryProjectionSolvesANetwork(t *testing.T) {
	for _, quadratic := range []bool{false, true} {
		p := gridFlow(1, 12, quadratic)
		for _, method := range methods {
			for kind := precond.Auto; kind <= precond.IncompleteCholesky; kind++ {
				t.Run(method.String()+"/"+kind.String(), func(t *testing.T) {
					r := solve(t, p, &tr.Settings{Method: method, Projection: kind, NoVertex: true})
					requireKKT(t, p, r)
					if kind != precond.Auto && r.Stats.Projection != kind.String() {
						t.Errorf("used %s", r.Stats.Projection)
					}
				})
			}
		}
	}
}

func TestNetworkInAPlainMatrix(t *testing.T) {
	p := gridFlow(2, 10, false)
	want := solve(t, p, nil)
	a := must(sparse.FromMatrix(p.A))
	p.RowLower = slices.Clone(p.RowLower)
	for i := 0; i < len(p.RowLower); i += 3 {
		_, vals := a.Row(i)
		floats.Scale(-1, vals)
		p.RowLower[i] *= -1
	}
	p.A, p.RowUpper = a.ToBowman(), p.RowLower
	r := solve(t, p, &tr.Settings{Projection: precond.ApproxCholesky})
	requireKKT(t, p, r)
	if !r.Vertex || r.Objective != want.Objective || slices.ContainsFunc(r.X, func(v float64) bool { return v != math.Round(v) }) {
		t.Errorf("vertex %v with f = %v, want an integer one with %v", r.Vertex, r.Objective, want.Objective)
	}
}

func TestFractionalNetworksEndAtAVertex(t *testing.T) {
	for name, c := range map[string]struct {
		flow, cost float64
		exact      bool
	}{"decimal": {10, 100, true}, "real costs": {1, math.Pi, false}} {
		p := gridFlow(2, 10, false)
		want := solve(t, p, nil).Objective / c.flow / c.cost
		floats.Div(p.Upper, filled(len(p.Upper), c.flow))
		floats.Div(p.RowLower, filled(len(p.RowLower), c.flow))
		floats.Div(p.Linear, filled(len(p.Linear), c.cost))
		r := solve(t, p, nil)
		requireKKT(t, p, r)
		inSteps := !slices.ContainsFunc(r.X, func(v float64) bool { return v != math.Round(v*10)/10 })
		if r.Vertex != c.exact || !inSteps || math.Abs(r.Objective/want-1) > 1e-12 {
			t.Errorf("%s: exact %v, whole steps %v, f = %v, want %v", name, r.Vertex, inSteps, r.Objective, want)
		}
	}
}

func TestTightMemoryTurnsToPCG(t *testing.T) {
	p := newPaperProblem(1, 0).Problem
	r := solve(t, p, &tr.Settings{MemoryLimit: 100})
	requireKKT(t, p, r)
	if r.Stats.Projection == "direct" {
		t.Error("a direct factor was made in 100 bytes")
	}
}

func sameAnswer(a, b *tr.Result) bool {
	return slices.Equal(a.X, b.X) && slices.Equal(a.RowDuals, b.RowDuals) && a.Objective == b.Objective && a.Stats == b.Stats
}

func TestSameBitsOnAnyThreadsAndInputsUnchanged(t *testing.T) {
	p := gridFlow(3, 95, true)
	for _, kind := range []precond.Kind{precond.Direct, precond.Forest, precond.ApproxCholesky} {
		var results [3]*tr.Result
		var solves sync.WaitGroup
		for k := range results {
			solves.Go(func() {
				results[k], _ = tr.Minimize(t.Context(), p, &tr.Settings{Threads: 1 + 2*k, Projection: kind, MaxIterations: 4})
			})
		}
		solves.Wait()
		if !sameAnswer(results[0], results[1]) || !sameAnswer(results[0], results[2]) {
			t.Errorf("%v: the answer depends on the threads", kind)
		}
	}
	if !reflect.DeepEqual(p, gridFlow(3, 95, true)) {
		t.Error("the problem was changed")
	}
}

func TestSolverReusesItsWork(t *testing.T) {
	var solver tr.Solver
	for k, p := range []*tr.Problem{gridFlow(1, 20, true), gridFlow(2, 20, true), gridFlow(3, 20, false), gridFlow(3, 9, true), newPaperProblem(1, 1).Problem} {
		if got := must(solver.Minimize(t.Context(), p, nil)); !sameAnswer(got, solve(t, p, nil)) {
			t.Errorf("problem %d: the answer depends on the solver's past", k)
		}
	}
	p := gridFlow(1, 30, true)
	allocated := func(minimize func(context.Context, *tr.Problem, *tr.Settings) (*tr.Result, error)) uint64 {
		var before, after runtime.MemStats
		must(minimize(t.Context(), p, nil))
		runtime.ReadMemStats(&before)
		must(minimize(t.Context(), p, nil))
		runtime.ReadMemStats(&after)
		return after.TotalAlloc - before.TotalAlloc
	}
	bySettings := func(ctx context.Context, p *tr.Problem, _ *tr.Settings) (*tr.Result, error) {
		return tr.Minimize(ctx, p, &tr.Settings{Solver: &solver})
	}
	if reused, fresh := max(allocated(solver.Minimize), allocated(bySettings)), allocated(tr.Minimize); reused > fresh/3 {
		t.Errorf("a reused solver allocated %d bytes, and a fresh one %d", reused, fresh)
	}
}

// nudge changes the costs and the supplies by up to 1%, and keeps the supplies in balance.
func nudge(rng *rand.Rand, p *tr.Problem) {
	supply := p.RowLower
	floats.Mul(p.Linear, uniform(rng, len(p.Linear), 0.99, 1.01))
	floats.Mul(supply, uniform(rng, len(supply), 0.99, 1.01))
	excess := floats.Sum(supply) / floats.Norm(supply, 1)
	for i, v := range supply {
		supply[i] -= excess * math.Abs(v)
	}
}

func TestWarmStart(t *testing.T) {
	for cost, share := range map[string]float64{"quadratic": 0.5, "entropy": 0.75, "linear": 0.9} {
		for seed := range uint64(4) {
			p := gridFlow(seed, 30, cost == "quadratic")
			if cost == "entropy" {
				p.Convex = true
				separable(p, func(_ int, x float64) (float64, float64, float64) {
					return 1e3 * x * math.Log(x), 1e3 * (1 + math.Log(x)), 1e3 / x
				})
			}
			earlier := solve(t, p, nil)
			nudge(rand.New(rand.NewPCG(seed, 5)), p)
			cold, warm := solve(t, p, nil), solve(t, p, &tr.Settings{WarmStart: earlier})
			requireKKT(t, p, warm)
			if float64(warm.Stats.Iterations) > share*float64(cold.Stats.Iterations) {
				t.Errorf("%s, seed %d: %d iterations warm and %d cold", cost, seed, warm.Stats.Iterations, cold.Stats.Iterations)
			}
		}
	}
}

func TestWarmIntegerNetworkOnlyPivots(t *testing.T) {
	p := gridFlow(1, 30, false)
	earlier := solve(t, p, nil)
	for j := range p.Linear {
		p.Linear[j] += float64(j%101 - 50)
	}
	cold, warm := solve(t, p, nil), solve(t, p, &tr.Settings{WarmStart: earlier})
	requireKKT(t, p, warm)
	if warm.Objective != cold.Objective || warm.Stats.Iterations != 0 {
		t.Errorf("f = %v after %d iterations, want %v after none", warm.Objective, warm.Stats.Iterations, cold.Objective)
	}
}

func TestLimitsKeepTheBestPoint(t *testing.T) {
	p := gridFlow(4, 15, true)
	for _, method := range methods {
		r := solve(t, p, &tr.Settings{Method: method, MaxIterations: 6})
		if r.Status != tr.IterationLimit || r.Stats.Iterations != 6 || method == tr.Affine && r.Residuals.Primal > 1e-8 {
			t.Errorf("%v: %v after %d iterations, with %+v", method, r.Status, r.Stats.Iterations, r.Residuals)
		}
		ctx, cancel := context.WithCancel(t.Context())
		stopped := must(tr.Minimize(ctx, p, &tr.Settings{Method: method, Callback: func(it tr.Iteration) {
			if it.Number == 6 {
				cancel()
			}
		}}))
		cancel()
		if stopped.Status != tr.Interrupted || !slices.Equal(stopped.X, r.X) {
			t.Errorf("%v: %v, or not the same point as at the limit", method, stopped.Status)
		}
		if r := solve(t, p, &tr.Settings{Method: method, TimeLimit: time.Nanosecond}); r.Status != tr.TimeLimit || len(r.X) != len(p.Linear) {
			t.Errorf("%v: %v with %d variables", method, r.Status, len(r.X))
		}
	}
}

func TestNoGoroutineOutlivesAPanic(t *testing.T) {
	p, calls := gridFlow(5, 60, false), 0
	p.Func = func([]float64) float64 {
		calls++
		if calls == 4 {
			panic("from the user")
		}
		return 0
	}
	p.Grad = func(_, _ []float64) {}
	before := runtime.NumGoroutine()
	defer func() {
		if got := recover(); got != "from the user" {
			t.Errorf("recovered %v", got)
		}
		// A goroutine is still counted for a moment after its last statement.
		for wait := 0; runtime.NumGoroutine() > before; wait++ {
			time.Sleep(time.Millisecond)
			if wait == 5000 {
				t.Fatalf("%d goroutines, from %d", runtime.NumGoroutine(), before)
			}
		}
	}()
	solve(t, p, &tr.Settings{Threads: 4})
}

func TestASolveStoppedAtOnceReturnsItsGuessWithinTheBounds(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	p := &tr.Problem{
		Linear: floats64{1, 10}, A: rows(floats64{2, 3}), RowLower: floats64{1},
		Lower: floats64{0, 0}, Upper: floats64{4, 4}, Start: floats64{9, 2},
	}
	r, err := tr.Minimize(ctx, p, nil)
	if err != nil || r.Status != tr.Interrupted || !slices.Equal(r.X, floats64{4, 2}) || r.Objective != 24 {
		t.Errorf("got %+v and the error %v", r, err)
	}
}

func TestBadInputNamesItsPlace(t *testing.T) {
	nan, one := math.NaN(), floats64{1}
	value, gradient := func([]float64) float64 { return 0 }, func(_, _ []float64) {}
	for want, c := range map[string]struct {
		p *tr.Problem
		s tr.Settings
	}{
		"the problem is nil":           {},
		"Linear[1] is NaN":             {p: &tr.Problem{Linear: floats64{0, nan}}},
		"Lower has 1 entries, want 2":  {p: &tr.Problem{A: rows(floats64{1, 1}), Lower: one}},
		"RowUpper has 1 entries":       {p: &tr.Problem{Linear: one, RowUpper: one}},
		"column 0: no number":          {p: &tr.Problem{Lower: floats64{2}, Upper: one}},
		"row 0: no number":             {p: &tr.Problem{A: rows(one), RowLower: floats64{nan}}},
		"A: sparse: row 0, column 1":   {p: &tr.Problem{A: rows(floats64{1, inf})}},
		"give both triangles":          {p: &tr.Problem{Quadratic: rows(floats64{1, 1}, floats64{0, 1})}},
		"Quadratic is 1 by 2":          {p: &tr.Problem{Quadratic: rows(floats64{1, 1})}},
		"only one of Func and Grad":    {p: &tr.Problem{Grad: func(_, _ []float64) {}, Start: one}},
		"number of variables":          {p: &tr.Problem{Func: value, Grad: gradient}},
		"constrains nothing":           {p: &tr.Problem{A: mat.NewDense(1, 1, one)}},
		"Grad[0] is NaN at the start":  {p: &tr.Problem{Func: floats.Sum, Grad: func(g, _ []float64) { g[0] = nan }, Start: one}},
		"Func is NaN at the start":     {p: &tr.Problem{Func: func([]float64) float64 { return nan }, Grad: gradient, Start: one}},
		"Hess: sparse: row 3":          {p: &tr.Problem{Func: value, Grad: gradient, Linear: one, Hess: func(h *sparse.Builder, _ []float64) { h.Add(3, 0, 1) }}},
		"Gamma is 1":                   {&tr.Problem{}, tr.Settings{Gamma: 1}},
		"only the Affine method":       {&tr.Problem{}, tr.Settings{Radius: 0.5}},
		"WarmStart.X has 0 entries":    {&tr.Problem{Linear: one}, tr.Settings{WarmStart: &tr.Result{}}},
		"preconditioner needs a netwo": {newPaperProblem(1, 0).Problem, tr.Settings{Projection: precond.SpanningTree}},
	} {
		if _, err := tr.Minimize(t.Context(), c.p, &c.s); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestVerifyRejectsFalseClaims(t *testing.T) {
	p := gridFlow(6, 5, true)
	for name, spoil := range map[string]func(*tr.Result){
		"moved point":     func(r *tr.Result) { r.X[0] += 0.01 },
		"moved dual":      func(r *tr.Result) { r.RowDuals[0]++ },
		"no duals":        func(r *tr.Result) { r.RowDuals = nil },
		"NaN dual":        func(r *tr.Result) { r.RowDuals[0] = math.NaN() },
		"no certificate":  func(r *tr.Result) { r.Status = tr.Infeasible },
		"false conflict":  func(r *tr.Result) { r.Status, r.Certificate = tr.Infeasible, &tr.Certificate{RowDuals: r.RowDuals} },
		"empty conflict":  func(r *tr.Result) { r.Status, r.Certificate = tr.Infeasible, &tr.Certificate{RowDuals: filled(25, 1)} },
		"false ray":       func(r *tr.Result) { r.Status, r.Certificate = tr.Unbounded, &tr.Certificate{Ray: r.X} },
		"zero ray":        func(r *tr.Result) { r.Status, r.Certificate = tr.Unbounded, &tr.Certificate{Ray: filled(len(r.X), 0)} },
		"only stationary": func(r *tr.Result) { _, r.ReducedCosts = valueAndGradient(p, r.X); clear(r.RowDuals) },
	} {
		r := solve(t, p, nil)
		if _, err := tr.Verify(t.Context(), p, r, 0); err != nil {
			t.Fatal(err)
		}
		spoil(r)
		checked, err := tr.Verify(t.Context(), p, r, 0)
		if _, ok := errors.AsType[*tr.ClaimError](err); !ok || checked == nil || checked.Certificate != nil {
			t.Errorf("%s: got %v and the error %v", name, checked, err)
		}
	}
}

func TestVerifyTakesNoClaimOfConvexityOnTrust(t *testing.T) {
	for curvature, local := range map[float64]bool{1: false, -1: true} {
		p := &tr.Problem{Quadratic: mat.NewDiagDense(1, []float64{curvature})}
		claim := &tr.Result{Status: tr.Optimal, X: []float64{0}, ReducedCosts: []float64{0}, Local: !local, Vertex: true}
		if r, err := tr.Verify(t.Context(), p, claim, 0); err != nil || r.Local != local || r.Vertex {
			t.Errorf("curvature %v: got %+v and the error %v", curvature, r, err)
		}
	}
}

func TestVerifyPlacesTheFlaw(t *testing.T) {
	p := &tr.Problem{
		A: mat.NewDense(2, 2, []float64{1, 0, 1, 1}), RowUpper: []float64{4, 5}, Lower: []float64{0, 0},
		Linear: []float64{1, 1},
	}
	for _, c := range []struct {
		x, z        []float64
		row, column int
	}{
		{[]float64{3, 3}, []float64{1, 1}, 1, -1},
		{[]float64{9, -1}, []float64{1, 1}, -1, 1},
		{[]float64{0, 0}, []float64{0, 1}, -1, 0},
		{[]float64{1, 1}, []float64{1, 1}, -1, -1},
	} {
		_, err := tr.Verify(t.Context(), p, &tr.Result{X: c.x, RowDuals: []float64{0, 0}, ReducedCosts: c.z}, 0)
		if flaw, ok := errors.AsType[*tr.ClaimError](err); !ok || flaw.Row != c.row || flaw.Column != c.column {
			t.Errorf("x = %v: got %#v, want a flaw in row %d, column %d", c.x, err, c.row, c.column)
		}
	}
	for tolerance, claim := range map[float64]*tr.Result{0: nil, 1e-6: {X: []float64{0}}, -1: {}, 1: {}} {
		checked, err := tr.Verify(t.Context(), p, claim, tolerance)
		if _, ok := errors.AsType[*tr.ClaimError](err); ok || err == nil || checked != nil {
			t.Errorf("%v at the tolerance %v: got %v and the error %v, want bad input", claim, tolerance, checked, err)
		}
	}
}

func TestNamesRoundTrip(t *testing.T) {
	type names struct {
		Status    tr.Status
		Method    tr.Method
		Curvature tr.Curvature
	}
	const text = `{"Status":"time_limit","Method":"affine","Curvature":"lbfgs"}`
	var read names
	if err := json.Unmarshal([]byte(text), &read); err != nil || read != (names{tr.TimeLimit, tr.Affine, tr.LBFGS}) {
		t.Errorf("read %v, with the error %v", read, err)
	}
	if written, err := json.Marshal(read); err != nil || string(written) != text {
		t.Errorf("wrote %s, with the error %v", written, err)
	}
	if err := read.Curvature.UnmarshalText([]byte("newton")); err == nil {
		t.Error("an unknown name was accepted")
	}
}
