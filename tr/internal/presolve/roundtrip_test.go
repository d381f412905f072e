package presolve_test

import (
	"math"
	"reflect"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
	"github.com/dikin-go/dikin/tr/internal/certificate"
	"github.com/dikin-go/dikin/tr/internal/presolve"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// baits add to a program something that a rule should remove.
var baits = []struct {
	rule presolve.Rule
	add  func(p *planted)
}{
	{presolve.FixedColumn, func(p *planted) { p.addColumn(p.equalTo(p.small(5)), p.someRows(3)...) }},
	{presolve.DualFixing, func(p *planted) {
		i := p.addRow(line{-inf, 0, 0, -1}, p.someCols(4)...)
		p.set(i, p.addColumn(line{2, 9, 2, 3}), 2)
	}},
	{presolve.RedundantRow, func(p *planted) {
		p.addRow(line{-50, 50, 0, 0}, p.addColumn(line{0, 3, 1, 0}, p.someRows(3)...), p.addColumn(line{-1, 2, 2, -1}, p.someRows(3)...))
	}},
	{presolve.SingletonRow, func(p *planted) { p.addRow(p.around(0), p.someCols(1)...) }},
	{presolve.ForcingRow, func(p *planted) {
		i := p.addRow(line{-inf, 0, 0, -2})
		p.set(i, p.addColumn(line{1, inf, 1, 0}, p.someRows(3)...), 3)
		p.set(i, p.addColumn(line{-4, 2, 2, -1}, p.someRows(3)...), -2)
	}},
	{presolve.ParallelRow, func(p *planted) {
		twin, ratio := p.someRows(1)[0], p.nonzero()
		i := p.addRow(p.around(0))
		for j := range p.cols {
			p.set(i, j, ratio*p.a[[2]int{twin, j}])
		}
	}},
	{presolve.DoubletonEquation, func(p *planted) { p.addRow(p.equalTo(0), p.someCols(2)...) }},
	{presolve.SingletonColumn, func(p *planted) {
		p.addColumn([]line{p.around(p.small(5)), {-inf, inf, 1, 0}}[p.rng.IntN(2)], p.someRows(1)...)
	}},
	{presolve.ImpliedFreeColumn, func(p *planted) {
		i := p.addRow(p.equalTo(0), p.addColumn(line{0, 3, 1, 0}, p.someRows(2)...), p.addColumn(line{-1, 2, 2, -1}, p.someRows(2)...))
		p.set(i, p.addColumn(line{-40, 40, 1, 0}, p.rng.IntN(i)), p.nonzero())
	}},
	{presolve.ParallelColumn, func(p *planted) {
		twin, ratio := p.someCols(1)[0], p.nonzero()
		c := line{-2, 3, 1, ratio * p.cols[twin].dual}
		if c.dual > 0 {
			c.lower = c.value
		} else if c.dual < 0 {
			c.upper = c.value
		}
		j := p.addColumn(c)
		for i := range p.rows {
			p.set(i, j, ratio*p.a[[2]int{i, twin}])
		}
	}},
	{presolve.DominatedColumn, func(p *planted) {
		i, k := p.addRow(line{0, 0, 0, 2}, p.someCols(3)...), p.addRow(line{-inf, 1, 0, 0}, p.someCols(3)...)
		p.set(i, p.addColumn(line{0, inf, 2, 0}), 1)
		j := p.addColumn(line{0, 9, 0, 3})
		p.set(i, j, 2)
		p.set(k, j, 1)
		p.spared[[2]int{i, -1}] = true
	}},
	{presolve.DominatedColumn, func(p *planted) { // by a parallel column
		rows, ratio := p.someRows(3), math.Abs(p.nonzero())
		twin, j := p.addColumn(line{0, inf, 2, 0}, rows...), p.addColumn(line{1, 9, 1, 3})
		for _, i := range rows {
			p.set(i, j, ratio*p.a[[2]int{i, twin}])
		}
		p.spared[[2]int{-1, j}] = true
	}},
	{presolve.ImpliedBound, func(p *planted) { // u + v ≤ 4 bounds u, which makes u - w ≤ 5 redundant
		u, v, w := p.addColumn(line{0, inf, 1, 0}, p.someRows(3)...), p.addColumn(line{0, inf, 3, 0}, p.someRows(3)...),
			p.addColumn(line{0, inf, 0, 1}, p.someRows(3)...)
		i, k := p.addRow(line{-inf, 0, 0, -1}), p.addRow(line{-inf, 4, 0, 0})
		p.set(i, u, 1)
		p.set(i, v, 1)
		p.set(k, u, 1)
		p.set(k, w, -1)
	}},
	{presolve.ForcingRow, func(p *planted) { // u + v ≤ 4 bounds u, which makes u - w ≥ 4 forcing
		u, v, w := p.addColumn(line{0, inf, 4, 0}, p.someRows(3)...), p.addColumn(line{0, inf, 0, 0}, p.someRows(3)...),
			p.addColumn(line{0, inf, 0, 1}, p.someRows(3)...)
		i, k := p.addRow(line{-inf, 0, 0, -1}), p.addRow(line{0, inf, 0, 2})
		p.set(i, u, 1)
		p.set(i, v, 1)
		p.set(k, u, 1)
		p.set(k, w, -1)
	}},
}

func TestEachRuleRoundTrips(t *testing.T) {
	for _, bait := range baits {
		for _, kind := range kinds {
			t.Run(bait.rule.String()+"/"+kind.name, func(t *testing.T) {
				const seeds = 40
				fired := 0
				for seed := range uint64(seeds) {
					p := newPlanted(seed)
					bait.add(p)
					kind.change(p)
					if roundTrip(t, seed, p, kind.status)[bait.rule] != (presolve.Count{}) {
						fired++
					}
				}
				if fired < seeds/8 {
					t.Errorf("the rule applied to %d programs of %d", fired, seeds)
				}
			})
		}
	}
}

func TestRulesRoundTripTogether(t *testing.T) {
	seeds := uint64(1000)
	if testing.Short() {
		seeds = 200
	}
	for _, kind := range kinds {
		for seed := range seeds {
			p := newPlanted(seed)
			for range 12 {
				baits[p.rng.IntN(len(baits))].add(p)
			}
			kind.change(p)
			roundTrip(t, seed, p, kind.status)
			q, _, _ := p.program(t)
			if result := solve(t, q, tr.Settings{}); result.Status != kind.status {
				t.Errorf("seed %d: the whole solve ends as %v, not %v: %s", seed, result.Status, kind.status, result.Reason)
			}
		}
	}
}

var kinds = []struct {
	name   string
	change func(*planted)
	status tr.Status
}{
	{"linear", func(*planted) {}, tr.Optimal},
	{"quadratic", (*planted).curve, tr.Optimal},
	{"infeasible", (*planted).spoil, tr.Infeasible},
	{"unbounded", (*planted).open, tr.Unbounded},
}

// roundTrip presolves, solves what is left without presolve, and checks the restored answer on the original program.
func roundTrip(t *testing.T, seed uint64, planted *planted, want tr.Status) (removed presolve.Counts) {
	t.Helper()
	p, _, value := planted.program(t)
	before, proved := cloned(p), false
	r, err := presolve.Reduce(t.Context(), p, presolve.Full, func(m *program.Mapping, y []float64) bool {
		if proved = certificate.FromDuals(m, y) != nil; !proved || want != tr.Infeasible {
			t.Errorf("seed %d: a conflict in a program that is %v, with proof %v", seed, want, proved)
		}
		return proved
	})
	if err != nil || !reflect.DeepEqual(p, before) {
		t.Fatalf("seed %d: the program was changed, or the error is %v", seed, err)
	}
	if r == nil {
		return removed
	}
	rows, cols := r.Program.Rows, r.Program.Cols
	for _, n := range r.Counts {
		rows, cols = rows+n.Rows, cols+n.Columns
	}
	if rows != p.Rows || cols != p.Cols {
		t.Errorf("seed %d: the counts add up to %d by %d, not %d by %d", seed, rows, cols, p.Rows, p.Cols)
	}
	result := solve(t, r.Program, tr.Settings{NoPresolve: true, Tolerance: 1e-9})
	if result.Status != want {
		t.Errorf("seed %d: what is left is %v, not %v: %s", seed, result.Status, want, result.Reason)
		return removed
	}
	switch want {
	case tr.Optimal:
		if math.Abs(result.Objective-value) > 1e-7*(1+math.Abs(value)) {
			t.Errorf("seed %d: the optimum of what is left is %v, not %v", seed, result.Objective, value)
		}
		checkOptimum(t, seed, &r.Mapping, result, value)
	case tr.Infeasible:
		y, prices := make([]float64, p.Rows), make([]float64, p.Cols)
		r.Mapping.Duals(y, result.Certificate.RowDuals)
		r.RestoreDuals(y, make([]float64, p.Cols))
		p.A.MulTransVecTo(prices, y)
		floats.Scale(-1, prices)
		if excess := least(y, p.RowLower, p.RowUpper) + least(prices, p.Lower, p.Upper); !(excess > 1e-6) {
			t.Errorf("seed %d: the restored combination of the rows is violated by %g", seed, excess)
		}
	default:
		x, ray := make([]float64, p.Cols), make([]float64, p.Cols)
		r.Mapping.Point(nil, x, result.X, false)
		r.Mapping.Direction(nil, ray, result.Certificate.Ray)
		miss := violation(p, x)
		floats.AddScaled(x, 1e3*(1+floats.Norm(x, inf)), ray)
		if slope, far := floats.Dot(p.Linear, ray), violation(p, x); !(slope < -1e-6 && miss <= 1e-6 && far <= 1e-8) {
			t.Errorf("seed %d: the slope is %g, the point misses by %g, and one far along the ray by %g", seed, slope, miss, far)
		}
	}
	return r.Counts
}

// least returns the least of wᵀv for v between the bounds. A weight that is only rounding error counts as zero.
func least(w, lower, upper []float64) (sum float64) {
	for k, weight := range w {
		if math.Abs(weight) > 1e-10 {
			sum += min(weight*lower[k], weight*upper[k])
		}
	}
	return sum
}

func solve(t *testing.T, p *program.Program, settings tr.Settings) *tr.Result {
	t.Helper()
	if p.Cols == 0 {
		return &tr.Result{Status: tr.Optimal, Objective: p.Constant}
	}
	problem := &tr.Problem{Constant: p.Constant, Linear: p.Linear, Lower: p.Lower, Upper: p.Upper}
	if p.Rows > 0 {
		problem.A, problem.RowLower, problem.RowUpper = p.A, p.RowLower, p.RowUpper
	}
	if p.Diagonal != nil {
		q := sparse.NewBuilder(p.Cols, p.Cols)
		for j, v := range p.Diagonal {
			q.Add(j, j, v)
		}
		var err error
		if problem.Quadratic, err = q.CSR(); err != nil {
			t.Fatal(err)
		}
	}
	result, err := tr.Minimize(t.Context(), problem, &settings)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// violation returns the most by which x misses a row, relative to x, or a bound.
func violation(p *program.Program, x []float64) (most float64) {
	values := make([]float64, p.Rows)
	p.A.MulVecTo(values, x)
	for i, v := range values {
		most = max(most, max(p.RowLower[i]-v, v-p.RowUpper[i])/(1+floats.Norm(x, inf)))
	}
	for j, v := range x {
		most = max(most, p.Lower[j]-v, v-p.Upper[j])
	}
	return most
}

// checkOptimum checks the KKT conditions at the restored answer, and that the way forward leads to where it came from.
func checkOptimum(t *testing.T, seed uint64, m *program.Mapping, result *tr.Result, value float64) {
	t.Helper()
	p := m.Original
	x, y, z := make([]float64, p.Cols), make([]float64, p.Rows), make([]float64, p.Cols)
	m.Point(nil, x, result.X, false)
	m.Duals(y, result.RowDuals)
	gradient, objective := make([]float64, p.Cols), 0.0
	for j, c := range p.Linear {
		curve, _ := p.QuadraticRow(j, x)
		gradient[j], objective = c+curve, objective+(c+curve/2)*x[j]
	}
	copy(z, gradient)
	m.Presolve.RestoreDuals(y, z)
	p.A.MulTransVecTo(z, y)
	floats.SubTo(z, gradient, z)
	values, gap := make([]float64, p.Rows), 0.0
	p.A.MulVecTo(values, x)
	complement := func(duals, values, lower, upper []float64) {
		for k, dual := range duals {
			distance := values[k] - lower[k]
			if dual < 0 {
				distance = upper[k] - values[k]
			}
			gap += math.Abs(dual) * min(math.Abs(distance), 1) // a multiplier of an absent bound counts in full
		}
	}
	complement(y, values, p.RowLower, p.RowUpper)
	complement(z, x, p.Lower, p.Upper)
	if miss := violation(p, x); !(max(miss, max(gap, math.Abs(objective-value))/(1+math.Abs(value))) <= 1e-6) {
		t.Errorf("seed %d: objective %v for %v, violation %g, gap %g", seed, objective, value, miss, gap)
	}
	againX, againY := make([]float64, len(result.X)), make([]float64, len(result.RowDuals))
	m.DerivePoint(againX, x)
	m.DeriveDuals(againY, y)
	if !floats.EqualApprox(againX, result.X, 1e-7) || !floats.EqualApprox(againY, result.RowDuals, 1e-7) {
		t.Errorf("seed %d: %v and %v come back as %v and %v", seed, result.X, result.RowDuals, againX, againY)
	}
}
