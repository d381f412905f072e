package presolve_test

import (
	"context"
	"errors"
	"math"
	"testing"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr/internal/presolve"
	"github.com/dikin-go/dikin/tr/internal/program"
)

func never(*program.Mapping, []float64) bool { return false }

func reduce(t testing.TB, p *program.Program, scope presolve.Scope) *presolve.Reduction {
	t.Helper()
	r, err := presolve.Reduce(t.Context(), p, scope, never)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// equations returns A x = 1 with 0 ≤ x ≤ 10 and unlike costs.
func equations(t testing.TB, rows, cols int, fill func(add func(i, j int, a float64))) *program.Program {
	entries := sparse.NewBuilder(rows, cols)
	fill(entries.Add)
	a, err := entries.CSR()
	if err != nil {
		t.Fatal(err)
	}
	p := &program.Program{
		Rows: rows, Cols: cols, RowLower: program.Filled(rows, 1), RowUpper: program.Filled(rows, 1),
		Lower: make([]float64, cols), Upper: program.Filled(cols, 10), Linear: make([]float64, cols),
	}
	for j := range p.Linear {
		p.Linear[j] = 1 + float64(j%97)
	}
	p.SetA(a)
	return p
}

func withAllBaits(seed uint64) *planted {
	p := newPlanted(seed)
	for _, bait := range baits {
		bait.add(p)
	}
	return p
}

func TestAFeasiblePointStaysFeasible(t *testing.T) {
	for seed := range uint64(300) {
		planted := withAllBaits(seed)
		p, x, _ := planted.program(t)
		for j := range p.Linear { // so that the point is not optimal
			p.Linear[j] = planted.small(2)
		}
		r := reduce(t, p, presolve.KeepFeasible)
		derived := make([]float64, r.Program.Cols)
		r.Mapping.DerivePoint(derived, x)
		if miss := violation(r.Program, derived); !(miss <= 1e-12) {
			t.Errorf("seed %d: the point misses what is left by %g", seed, miss)
		}
	}
}

func TestOnlyBasicRulesWhereAskedOrWithAFunction(t *testing.T) {
	p, _, _ := withAllBaits(1).program(t)
	if !reduce(t, p, presolve.Full).Substituted() || reduce(t, p, presolve.Basic).Substituted() {
		t.Error("the scope does not decide whether columns are substituted")
	}
	if p.Smooth = true; reduce(t, p, presolve.Full).Substituted() {
		t.Error("a column of a user's function was substituted")
	}
}

func TestNetworksAreLeftAlone(t *testing.T) {
	for _, c := range []struct{ nodes, border int }{{6, 0}, {400, 0}, {400, 3}} {
		p := equations(t, c.nodes+c.border, c.nodes, func(add func(i, j int, a float64)) {
			for j := range c.nodes { // a cycle, so each node is a doubleton equation
				add(j, j, 1)
				add((j+1)%c.nodes, j, -1)
				for i := 0; i < c.border && j%2 == 0; i++ {
					add(c.nodes+i, j, float64(1+(i+j)%5))
				}
			}
		})
		clear(p.RowLower[:c.nodes])
		clear(p.RowUpper[:c.nodes])
		if r := reduce(t, p, presolve.Full); r != nil {
			t.Errorf("%+v: removed %v", c, r.Counts)
		}
	}
}

// scenarios has a copy of one column for each scenario, each equal to the next.
func scenarios(t testing.TB, n int) *program.Program {
	p := equations(t, 3*n, 3*n, func(add func(i, j int, a float64)) {
		for k := range n {
			add(3*k, 3*k, 1)
			add(3*k, 3*((k+1)%n), -1)
			for j := range 3 {
				add(3*k+1, 3*k+j, float64(1+j))
				add(3*k+2, 3*k+j, float64(4-j*j*j))
			}
		}
	})
	for k := range n {
		p.RowLower[3*k], p.RowUpper[3*k], p.RowUpper[3*k+1], p.RowUpper[3*k+2] = 0, 0, 9, 9
	}
	return p
}

func TestSubstitutionMakesNoDenseColumn(t *testing.T) {
	r := reduce(t, scenarios(t, 2000), presolve.Full)
	if n := r.Counts[presolve.DoubletonEquation].Rows; n < 1000 {
		t.Errorf("only %d of 2000 copies were merged", n)
	}
	for j := range r.Program.Cols {
		if rows, _ := r.Program.ByColumn.Row(j); len(rows) > 100 {
			t.Fatalf("column %d has %d entries", j, len(rows))
		}
	}
}

func TestAllocationsDoNotFollowTheReductions(t *testing.T) {
	p := scenarios(t, 5000)
	if n := testing.AllocsPerRun(1, func() { reduce(t, p, presolve.Full) }); n > 150 {
		t.Errorf("%v allocations", n)
	}
}

func TestASmallPivotIsRefused(t *testing.T) {
	for _, pivot := range []float64{1, 1e-9} {
		p := equations(t, 3, 4, func(add func(i, j int, a float64)) {
			for i, row := range [][]float64{{pivot, 2, -3, 1}, {0, 1, 2, -4}, {0, 5, -1, 3}} {
				for j, a := range row {
					if a != 0 {
						add(i, j, a)
					}
				}
			}
		})
		p.Lower[0], p.Upper[0] = -inf, inf
		r := reduce(t, p, presolve.KeepFeasible)
		if removed := r != nil && r.Counts[presolve.SingletonColumn].Rows > 0; removed != (pivot == 1) {
			t.Errorf("pivot %g: used is %v", pivot, removed)
		}
	}
}

func TestANearCopyOfAnEquationBecomesItsDifference(t *testing.T) {
	const slip = 0x1p-30
	p := equations(t, 2, 3, func(add func(i, j int, a float64)) {
		for j, a := range []float64{1, 2, 3} {
			add(0, j, a)
			add(1, j, 2*a+slip*float64(j*j))
		}
	})
	p.RowLower[1], p.RowUpper[1] = 2+slip, 2+slip
	r := reduce(t, p, presolve.Basic)
	a := r.Program.A
	if a.At(1, 0) != 0 || a.At(1, 1) != slip || a.At(1, 2) != 4*slip || r.Program.RowLower[1] != slip {
		t.Fatalf("the second row is %g %g %g = %g", a.At(1, 0), a.At(1, 1), a.At(1, 2), r.Program.RowLower[1])
	}
	y, reduced, original := []float64{3, 5}, make([]float64, 3), make([]float64, 3)
	a.MulTransVecTo(reduced, y)
	r.RestoreDuals(y, make([]float64, 3))
	p.A.MulTransVecTo(original, y)
	for j := range reduced {
		if math.Abs(reduced[j]-original[j]) > 1e-14 {
			t.Errorf("the prices %v come back as %v", reduced, original)
		}
	}
}

// expiring ends after so many looks.
type expiring struct {
	context.Context
	looks *int
}

func (c expiring) Err() error {
	if *c.looks--; *c.looks < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancellationAtAnyLook(t *testing.T) {
	p := scenarios(t, 2000)
	for allowed := 0; ; allowed++ {
		looks := allowed
		r, err := presolve.Reduce(expiring{t.Context(), &looks}, p, presolve.Full, never)
		if looks >= 0 {
			if err != nil || allowed < 10 {
				t.Errorf("ended after %d looks with the error %v", allowed, err)
			}
			return
		}
		if r != nil || !errors.Is(err, context.Canceled) {
			t.Fatalf("cancelled at look %d, and the error is %v", allowed, err)
		}
	}
}

func BenchmarkReduce(b *testing.B) {
	p := scenarios(b, 50_000)
	b.ReportAllocs()
	for b.Loop() {
		reduce(b, p, presolve.Full)
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*p.A.NNZ()), "ns/nonzero")
}
