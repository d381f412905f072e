package ldl_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/sparse/ldl"
)

func TestRandomSystems(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 180 {
		n := 1 + rng.IntN(150)
		a, signs := quasiDefinite(rng, n, rng.IntN(1+n*(1+trial%7)), trial%3)
		opts := &ldl.Options{Ordering: ldl.Ordering(trial / 3 % 3)}
		if trial%5 == 0 {
			for _, i := range rng.Perm(n) {
				opts.Permutation = append(opts.Permutation, int32(i))
			}
		}
		f, b := factored(t, a, opts, &ldl.Regularization{Signs: signs, Threshold: 1e-12}), randomVector(n)
		if r := residualOf(a, solved(f, b), b); !(r < 1e-13) || f.Replaced() != 0 {
			t.Fatalf("trial %d: residual %g, %d pivots replaced", trial, r, f.Replaced())
		}
	}
}

func TestThreadsGiveTheSameBits(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	denseRoot, _ := quasiDefinite(rng, 1100, 9000, 0)
	hubs, _ := quasiDefinite(rng, 12000, 6000, 12)
	forest, _ := quasiDefinite(rng, 30000, 19000, 0)
	for name, a := range map[string]*sparse.CSR{
		"plane": grids(1, 110, 110, 1), "cube": grids(1, 16, 16, 16), "blocks": grids(40, 20, 20, 1),
		"path": grids(1, 40000, 1, 1), "dense root": denseRoot, "hubs": hubs,
		"hours": hours(1500, 6), "forest": forest, "band": grids(1, 2000, 3, 3),
	} {
		n, _ := a.Dims()
		b, s := randomVector(n), must(ldl.Analyze(t.Context(), a, nil))
		var want []float64
		for _, threads := range []int{1, 2, 32} {
			pool := sparse.NewPool(threads)
			f := must(ldl.NewFactor(s, pool))
			if err := f.Factorize(t.Context(), a, nil); err != nil {
				t.Fatal(err)
			}
			x := solved(f, b)
			pool.Close()
			if threads == 1 {
				want = x
			}
			if r := residualOf(a, x, b); !(r < 1e-11) || !slices.Equal(x, want) {
				t.Errorf("%s, %d threads: residual %g, same bits %v", name, threads, r, slices.Equal(x, want))
			}
		}
	}
}

// eliminated counts the factor's nonzeros and flops by eliminating a dense pattern.
func eliminated(a *sparse.CSR, perm []int32) (nnz int64, flops float64) {
	n := len(perm)
	full := make([]bool, n*n)
	a.DoNonZero(func(i, j int, _ float64) { full[i*n+j], full[j*n+i] = true, true })
	for k, pivot := range perm {
		var column []int32
		for _, i := range perm[k+1:] {
			if full[int(i)*n+int(pivot)] {
				column = append(column, i)
			}
		}
		for _, i := range column {
			for _, j := range column {
				full[int(i)*n+int(j)] = true
			}
		}
		nnz += int64(len(column) + 1)
		flops += float64((len(column) + 1) * (len(column) + 1))
	}
	return nnz, flops
}

func TestCountsAreExact(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for trial := range 100 {
		n := 1 + rng.IntN(60)
		a, _ := quasiDefinite(rng, n, rng.IntN(3*n), trial%2)
		var given []int32
		for _, i := range rng.Perm(n) {
			given = append(given, int32(i))
		}
		s := must(ldl.Analyze(t.Context(), a, &ldl.Options{Permutation: given}))
		for _, perm := range [][]int32{given, s.Permutation()} {
			if nnz, flops := eliminated(a, perm); nnz != s.NNZ() || flops != s.Flops() {
				t.Fatalf("trial %d: %d nonzeros and %g flops, want %d and %g", trial, s.NNZ(), s.Flops(), nnz, flops)
			}
		}
	}
}

func TestAutoDissectsOnlyWhereItPays(t *testing.T) {
	for want, a := range map[ldl.Ordering]*sparse.CSR{
		ldl.MinimumDegree: grids(1, 60, 60, 1), ldl.NestedDissection: grids(1, 21, 21, 21),
	} {
		auto := must(ldl.Analyze(t.Context(), a, nil))
		chosen := must(ldl.Analyze(t.Context(), a, &ldl.Options{Ordering: want}))
		if !slices.Equal(auto.Permutation(), chosen.Permutation()) {
			t.Errorf("Auto did not choose %v", want)
		}
	}
}

func TestLowerTriangleIsIgnored(t *testing.T) {
	a := fromRows([]float64{4, 1, 0}, []float64{99, 3, 0}, []float64{99, 0, -2})
	x := solved(factored(t, a, &ldl.Options{}, nil), []float64{6, 7, -6})
	if !mat.EqualApprox(mat.NewVecDense(3, x), mat.NewVecDense(3, []float64{1, 2, 3}), 1e-14) {
		t.Errorf("x = %v", x)
	}
	if nnz := must(ldl.Analyze(t.Context(), a, nil)).NNZ(); nnz != 4 {
		t.Errorf("%d nonzeros, want 4", nnz)
	}
}

func TestEmptyMatrix(t *testing.T) {
	for ordering := range ldl.NestedDissection + 1 {
		f := factored(t, fromRows(), &ldl.Options{Ordering: ordering, Pool: new(sparse.Pool)}, nil)
		if r, err := f.RefineVecTo(t.Context(), nil, new(sparse.CSR), nil, 0); r != 0 || err != nil {
			t.Errorf("residual %v, error %v", r, err)
		}
	}
}

func TestOrderingNames(t *testing.T) {
	got := fmt.Sprint(ldl.Auto, ldl.MinimumDegree, ldl.NestedDissection, ldl.Ordering(-1))
	if got != "auto minimum degree nested dissection Ordering(-1)" {
		t.Errorf("got %q", got)
	}
}

func TestPivotRules(t *testing.T) {
	a := fromRows([]float64{4, 0, 0, 0}, []float64{0, -2, 0, 0}, []float64{0, 0, 0, 0}, []float64{0, 0, 0, 0})
	reg := &ldl.Regularization{Signs: []int8{1, 1, -1, -1}, Shift: []float64{4, 0, 0, 0.5}, Replacement: 0.125}
	f := factored(t, a, &ldl.Options{}, reg)
	x, want := solved(f, []float64{1, 1, 1, 1}), []float64{0.125, 4, -8, -2}
	if !slices.Equal(x, want) || f.Replaced() != 2 {
		t.Errorf("x = %v with %d pivots replaced, want %v and 2", x, f.Replaced(), want)
	}
}

func TestDependentRowsDropOut(t *testing.T) {
	const parts = 3
	a := grids(parts, 30, 30, 1)
	n, _ := a.Dims()
	ptr, _, val := a.Raw()
	for i := range n {
		val[ptr[i]] = 0
	}
	a.DoNonZero(func(i, j int, _ float64) { // a singular Laplacian
		if j > i {
			val[ptr[i]]++
			val[ptr[j]]++
		}
	})
	b := make([]float64, n)
	b[0], b[n/parts-1] = 1, -1
	f := factored(t, a, &ldl.Options{}, &ldl.Regularization{Threshold: 1e-10, Replacement: 1e30})
	if r := residualOf(a, solved(f, b), b); !(r < 1e-12) || f.Replaced() != parts {
		t.Errorf("residual %g with %d pivots replaced, want %d", r, f.Replaced(), parts)
	}
}

// A matrix of low rank has many pivots that are only rounding error. Replacements below that error magnify it in turn.
func TestNoiseFloorKeepsASingularFactorFinite(t *testing.T) {
	const n, rank = 400, 40
	rng, g := rand.New(rand.NewPCG(3, 3)), mat.NewDense(n, rank, nil)
	g.Apply(func(_, _ int, _ float64) float64 { return rng.NormFloat64() }, g)
	var gram mat.Dense
	gram.Mul(g, g.T())
	a, b := must(sparse.FromMatrix(&gram)), make([]float64, n)
	a.MulVecTo(b, randomVector(n))
	for _, floor := range []bool{false, true} {
		f := factored(t, a, &ldl.Options{}, &ldl.Regularization{Threshold: 1e-15, Replacement: 1e-16, NoiseFloor: floor})
		if r := residualOf(a, solved(f, b), b); (r < 1e-6) != floor || f.Replaced() == 0 {
			t.Errorf("with NoiseFloor %v: residual %g after %d replacements", floor, r, f.Replaced())
		}
	}
}

func TestRefinementRemovesTheShift(t *testing.T) {
	a, signs := quasiDefinite(rand.New(rand.NewPCG(4, 4)), 300, 900, 1)
	f := factored(t, a, &ldl.Options{}, &ldl.Regularization{Signs: signs, Shift: slices.Repeat([]float64{1e-3}, 300)})
	b := randomVector(300)
	x := slices.Clone(b)
	reported := must(f.RefineVecTo(t.Context(), x, a, x, 1e-10))
	before, after := residualOf(a, solved(f, b), b), residualOf(a, x, b)
	if before < 1e-5 || !(after < 1e-9) || math.Abs(reported-after) > 1e-14 {
		t.Errorf("residual %g before, %g after, reported as %g", before, after, reported)
	}
}

func TestErrors(t *testing.T) {
	ctx, a := t.Context(), fromRows([]float64{1, 2}, []float64{0, 4})
	analyze := func(a *sparse.CSR, opts ldl.Options) error { _, err := ldl.Analyze(ctx, a, &opts); return err }
	f := must(ldl.NewFactor(must(ldl.Analyze(ctx, a, &ldl.Options{Permutation: []int32{0, 1}})), nil))
	_, unfactored := f.RefineVecTo(ctx, make([]float64, 2), a, make([]float64, 2), 0)
	_, zeroAnalysis := ldl.NewFactor(new(ldl.Symbolic), nil)
	refine := func(b, tolerance float64) error {
		one, x := fromRows([]float64{1}), []float64{b}
		_, err := factored(t, one, &ldl.Options{}, nil).RefineVecTo(ctx, x, one, x, tolerance)
		return err
	}
	for want, err := range map[string]error{
		"none above":                 analyze(a.Transpose(), ldl.Options{}),
		"not come from Analyze":      zeroAnalysis,
		"not come from NewFactor":    new(ldl.Factor).Factorize(ctx, a, nil),
		"right-hand side +Inf":       refine(math.Inf(1), 0),
		"tolerance NaN":              refine(1, math.NaN()),
		"matrix is nil":              analyze(nil, ldl.Options{}),
		"2 by 3, not square":         analyze(must(sparse.NewBuilder(2, 3).CSR()), ldl.Options{}),
		"unknown ordering 9":         analyze(a, ldl.Options{Ordering: 9}),
		"1 entries for 2 rows":       analyze(a, ldl.Options{Permutation: []int32{0}}),
		"entry 1 is 2, outside":      analyze(a, ldl.Options{Permutation: []int32{0, 2}}),
		"entry 1 repeats 0":          analyze(a, ldl.Options{Permutation: []int32{0, 0}}),
		"row 1: the pivot is zero":   f.Factorize(ctx, a, nil),
		"row 0: the pattern differs": f.Factorize(ctx, fromRows([]float64{1, 0}, []float64{0, 4}), nil),
		"matrix is 1 by 1":           f.Factorize(ctx, fromRows([]float64{1}), nil),
		"1 signs for 2 rows":         f.Factorize(ctx, a, &ldl.Regularization{Signs: []int8{1}}),
		"row 1: the sign is 0":       f.Factorize(ctx, a, &ldl.Regularization{Signs: []int8{1, 0}}),
		"row 0: the shift NaN":       f.Factorize(ctx, a, &ldl.Regularization{Shift: []float64{math.NaN(), 0}}),
		"threshold -1":               f.Factorize(ctx, a, &ldl.Regularization{Threshold: -1}),
		"successful factorisation":   unfactored,
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
}

// countdown is a context that is cancelled after so many looks at it.
type countdown struct {
	context.Context
	looks atomic.Int32
}

func (c *countdown) Err() error {
	if c.looks.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancellation(t *testing.T) {
	a, _ := quasiDefinite(rand.New(rand.NewPCG(5, 5)), 800, 12000, 0)
	b := randomVector(800)
	for _, threads := range []int{1, 4} {
		pool := sparse.NewPool(threads)
		defer pool.Close()
		f := factored(t, a, &ldl.Options{Pool: pool}, nil)
		want := solved(f, b)
		for looks := range int32(5) {
			ctx := &countdown{Context: t.Context()}
			ctx.looks.Store(looks)
			err := f.Factorize(ctx, a, nil)
			if !errors.Is(err, context.Canceled) || int(ctx.looks.Load()) < -threads-1 {
				t.Fatalf("cancelled after %d looks: error %v, %d more looks", looks, err, -ctx.looks.Load())
			}
		}
		if err := f.Factorize(t.Context(), a, nil); err != nil || !slices.Equal(solved(f, b), want) {
			t.Errorf("%d threads: a cancelled factorisation spoils the next (error %v)", threads, err)
		}
	}
}

func allocated(run func()) int64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	run()
	runtime.ReadMemStats(&after)
	return int64(after.TotalAlloc - before.TotalAlloc)
}

func TestMemory(t *testing.T) {
	pool := sparse.NewPool(3)
	defer pool.Close()
	for _, a := range []*sparse.CSR{grids(1, 16, 16, 16), grids(1, 100, 100, 1), grids(1, 20000, 1, 1)} {
		n, _ := a.Dims()
		s, x := must(ldl.Analyze(t.Context(), a, &ldl.Options{Pool: pool})), randomVector(n)
		var f *ldl.Factor
		use := func() {
			if err := f.Factorize(t.Context(), a, &ldl.Regularization{}); err != nil {
				t.Fatal(err)
			}
			must(f.RefineVecTo(t.Context(), x, a, x, 0))
		}
		used := allocated(func() { f = must(ldl.NewFactor(s, pool)); use() })
		if used > s.Bytes() || 2*used < s.Bytes() {
			t.Errorf("%d rows: %d bytes allocated, %d predicted", n, used, s.Bytes())
		}
		if count := testing.AllocsPerRun(12, use); count != 0 {
			t.Errorf("%d rows: %v allocations in a later use", n, count)
		}
	}
}

func TestEnormousFactorIsPredictedAndRefused(t *testing.T) {
	const n = 1 << 19
	b, natural := sparse.NewBuilder(n, n), make([]int32, n)
	for j := range natural {
		b.Add(0, j, 1)
		natural[j] = int32(j)
	}
	s := must(ldl.Analyze(t.Context(), must(b.CSR()), &ldl.Options{Permutation: natural}))
	if s.NNZ() != n*(n+1)/2 || s.Bytes() < 8*s.NNZ() {
		t.Fatalf("%d nonzeros in %d bytes", s.NNZ(), s.Bytes())
	}
	if _, err := ldl.NewFactor(s, nil); err == nil || !strings.Contains(err.Error(), "MiB of memory") {
		t.Errorf("error %v", err)
	}
}
