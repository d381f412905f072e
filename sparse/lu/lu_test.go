package lu_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/sparse/lu"
)

// random returns Aᵀ and a dense [A I]. Some columns are sums of two others.
func random(t *testing.T, rng *rand.Rand, rows, cols, perColumn int) (*sparse.CSR, *mat.Dense) {
	whole := mat.NewDense(rows, cols+rows, nil)
	for j := range cols {
		if j > 1 && rng.IntN(5) == 0 {
			a, b := rng.IntN(j), rng.IntN(j)
			for i := range rows {
				whole.Set(i, j, whole.At(i, a)-whole.At(i, b)/2)
			}
			continue
		}
		for range 1 + rng.IntN(perColumn) {
			whole.Set(rng.IntN(rows), j, math.Copysign(0.5+rng.Float64(), rng.NormFloat64()))
		}
	}
	for i := range rows {
		whole.Set(i, cols+i, 1)
	}
	transpose, err := sparse.FromMatrix(whole.Slice(0, rows, 0, cols).T())
	if err != nil {
		t.Fatal(err)
	}
	return transpose, whole
}

func gather(whole *mat.Dense, columns []int32) *mat.Dense {
	rows, _ := whole.Dims()
	b := mat.NewDense(rows, len(columns), nil)
	for k, j := range columns {
		b.SetCol(k, mat.Col(nil, int(j), whole))
	}
	return b
}

func spread(v *lu.Vector, n int) []float64 {
	dense := make([]float64, n)
	for k, i := range v.Index {
		dense[i] = v.Value[k]
	}
	return dense
}

func checkSolves(t *testing.T, rng *rand.Rand, f *lu.Factor, whole *mat.Dense) {
	t.Helper()
	rows, cols := whole.Dims()
	basis := gather(whole, f.Basis())
	check := func(name string, m mat.Matrix, x, b []float64) {
		t.Helper()
		var r mat.VecDense
		r.MulVec(m, mat.NewVecDense(rows, x))
		r.SubVec(&r, mat.NewVecDense(rows, b))
		if residual := r.Norm(2); !(residual <= 1e-9*(1+mat.NewVecDense(rows, x).Norm(2))) {
			t.Fatalf("%s after %d updates: the residual is %g", name, f.Updates(), residual)
		}
	}
	b, x, unit := make([]float64, rows), make([]float64, rows), make([]float64, rows)
	for i := range b {
		b[i] = rng.NormFloat64()
	}
	f.SolveVecTo(x, false, b)
	check("B x = b", basis, x, b)
	f.SolveVecTo(x, true, b)
	check("Bᵀx = b", basis.T(), x, b)

	var v lu.Vector
	j, slot := rng.IntN(cols), rng.IntN(rows)
	unit[slot] = 1
	f.SolveColumn(&v, j)
	check("a column", basis, spread(&v, rows), mat.Col(nil, j, whole))
	f.SolveUnit(&v, slot)
	check("a row", basis.T(), spread(&v, rows), unit)
	before := spread(&v, rows)
	f.Solve(&v, false, &v)
	check("in place", basis, spread(&v, rows), before)
}

func TestRankSolvesAndUpdates(t *testing.T) {
	for seed := range uint64(150) {
		rng := rand.New(rand.NewPCG(seed, 1))
		rows, cols := 1+rng.IntN(70), 1+rng.IntN(100)
		transpose, whole := random(t, rng, rows, cols, 1+rng.IntN(6))
		var candidates []int32
		for _, j := range rng.Perm(cols)[:1+rng.IntN(cols)] {
			candidates = append(candidates, int32(j))
		}
		f := lu.New(transpose)
		if err := f.Factorize(t.Context(), candidates, 1e-9); err != nil {
			t.Fatal(err)
		}
		var svd mat.SVD
		svd.Factorize(gather(whole, candidates), mat.SVDNone)
		first := slices.Clone(f.Basis())
		if kept := len(slices.DeleteFunc(slices.Clone(first), func(j int32) bool { return int(j) >= cols })); kept != svd.Rank(1e-12) {
			t.Fatalf("seed %d: %d columns were kept, and the rank is %d", seed, kept, svd.Rank(1e-12))
		}
		var v lu.Vector
		for range 20 {
			checkSolves(t, rng, f, whole)
			j := rng.IntN(cols + rows)
			f.SolveColumn(&v, j)
			if k := slices.IndexFunc(v.Value, func(a float64) bool { return math.Abs(a) > 0.3 }); k >= 0 {
				if err := f.Replace(int(v.Index[k]), j); err != nil || f.Basis()[v.Index[k]] != int32(j) {
					t.Fatalf("seed %d: column %d was not brought in: %v", seed, j, err)
				}
			}
		}
		if err := f.Factorize(t.Context(), candidates, 1e-9); err != nil || !slices.Equal(f.Basis(), first) {
			t.Fatalf("seed %d: the updates were not undone: %v", seed, err)
		}
		checkSolves(t, rng, f, whole)
	}
}

func TestRefusals(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	transpose, whole := random(t, rng, 20, 30, 4)
	f := lu.New(transpose)
	if f.Factorize(t.Context(), []int32{50}, 0) == nil || f.Factorize(t.Context(), nil, math.NaN()) == nil {
		t.Error("a column out of range, or a tolerance of NaN, was accepted")
	}
	done, cancel := context.WithCancel(t.Context())
	cancel()
	if err := f.Factorize(done, []int32{0, 1}, 0); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled factorisation gave %v", err)
	}
	f.WorkLimit = 1
	if err := f.Factorize(t.Context(), []int32{0, 1}, 0); !errors.Is(err, lu.ErrWork) {
		t.Errorf("a factorisation beyond the limit on work gave %v", err)
	}
	f.WorkLimit = 0
	if err := f.Factorize(t.Context(), []int32{0, 1, 2, 3, 3}, 0); err != nil {
		t.Fatal(err)
	}
	if err := f.Replace(0, int(f.Basis()[1])); !errors.Is(err, lu.ErrUnstable) {
		t.Errorf("a column was brought in twice: %v", err)
	}
	checkSolves(t, rng, f, whole)
}
