package ldl_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/sparse/ldl"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// grids returns the upper triangle of a shifted Laplacian on separate copies of a grid.
func grids(copies, nx, ny, nz int) *sparse.CSR {
	n := copies * nx * ny * nz
	b := sparse.NewBuilder(n, n)
	for i := range n {
		b.Add(i, i, 6.01)
		step := 1
		for _, length := range []int{nx, ny, nz} {
			if i/step%length+1 < length {
				b.Add(i, i+step, -1)
			}
			step *= length
		}
	}
	return must(b.CSR())
}

// quasiDefinite returns a random, diagonally dominant upper triangle, and the signs of its diagonal.
// The first hubs rows are half full.
func quasiDefinite(rng *rand.Rand, n, edges, hubs int) (*sparse.CSR, []int8) {
	b := sparse.NewBuilder(n, n)
	sums, signs := make([]float64, n), make([]int8, n)
	for e := range edges + hubs*n/2 {
		i, j, v := rng.IntN(n), rng.IntN(n), rng.NormFloat64()
		if e >= edges {
			i = e % hubs % n
		}
		if i != j {
			b.Add(min(i, j), max(i, j), v)
			sums[i] += math.Abs(v)
			sums[j] += math.Abs(v)
		}
	}
	for i, sum := range sums {
		signs[i] = int8(2*rng.IntN(2) - 1)
		b.Add(i, i, float64(signs[i])*(sum+1))
	}
	return must(b.CSR()), signs
}

// hours is like grids, for copies of a small one, with a last row for each of its points that joins all the copies.
func hours(copies, side int) *sparse.CSR {
	small := side * side
	n := copies * small
	b := sparse.NewBuilder(n+small, n+small)
	grids(copies, side, side, 1).DoNonZero(b.Add)
	for i := range n {
		b.Add(i, n+i%small, -1)
		b.Add(n+i%small, n+i%small, 1.01)
	}
	return must(b.CSR())
}

func fromRows(rows ...[]float64) *sparse.CSR {
	b := sparse.NewBuilder(len(rows), len(rows))
	for i, row := range rows {
		for j, v := range row {
			if v != 0 {
				b.Add(i, j, v)
			}
		}
	}
	return must(b.CSR())
}

func randomVector(n int) []float64 {
	rng, v := rand.New(rand.NewPCG(7, 7)), make([]float64, n)
	for i := range v {
		v[i] = rng.NormFloat64()
	}
	return v
}

// residualOf returns ‖b - A x‖∞ for the symmetric matrix with a's upper triangle.
func residualOf(a *sparse.CSR, x, b []float64) float64 {
	r := append([]float64(nil), b...)
	a.DoNonZero(func(i, j int, v float64) {
		if j >= i {
			r[i] -= v * x[j]
		}
		if j > i {
			r[j] -= v * x[i]
		}
	})
	var norm float64
	for _, v := range r {
		norm = max(norm, math.Abs(v))
	}
	return norm
}

func factored(t testing.TB, a *sparse.CSR, opts *ldl.Options, reg *ldl.Regularization) *ldl.Factor {
	t.Helper()
	f := must(ldl.NewFactor(must(ldl.Analyze(t.Context(), a, opts)), opts.Pool))
	if err := f.Factorize(t.Context(), a, reg); err != nil {
		t.Fatal(err)
	}
	return f
}

func solved(f *ldl.Factor, b []float64) []float64 {
	x := make([]float64, len(b))
	f.SolveVecTo(x, b)
	return x
}
