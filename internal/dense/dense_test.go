package dense

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

var names = [...]string{"plain", "avx2", "avx512"}

// eachISA runs a test on every set of kernels that this CPU has, with the same random numbers.
func eachISA(t *testing.T, test func(t *testing.T, s isa, rng *rand.Rand)) {
	for s := plain; s <= best; s++ {
		t.Run(names[s], func(t *testing.T) { test(t, s, rand.New(rand.NewPCG(1, 2))) })
	}
}

func random(rng *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = 2*rng.Float64() - 1
	}
	return v
}

// subset returns count ascending numbers below n.
func subset(rng *rand.Rand, n, count int) []int32 {
	var s []int32
	for _, i := range rng.Perm(n)[:count] {
		s = append(s, int32(i))
	}
	slices.Sort(s)
	return s
}

func expectClose(t *testing.T, what string, got, want []float64) {
	t.Helper()
	for i := range want {
		if !(math.Abs(got[i]-want[i]) <= 1e-12) {
			t.Fatalf("%s: entry %d of %d is %v, want %v", what, i, len(want), got[i], want[i])
		}
	}
}

func TestSubtract(t *testing.T) {
	eachISA(t, func(t *testing.T, s isa, rng *rand.Rand) {
		w := newWorkspace(s, MaxWidth)
		for trial := range 300 {
			limit := []int{5, 30, MaxWidth}[trial%3]
			width, k, m := 1+rng.IntN(limit), 1+rng.IntN(limit), 1+rng.IntN(20)
			n := 1 + rng.IntN(width)
			u := Update{
				C: random(rng, 20*width), Rows: subset(rng, 20, m), Columns: subset(rng, width, n), Origin: 1000,
				A: random(rng, m*k), B: random(rng, n*k), D: random(rng, k), Diagonal: n,
			}
			want, byRow, start := slices.Clone(u.C), u, slices.Clone(u.C)
			for i := range m {
				u.Rows[i] *= int32(width)
				for j := range n {
					for p := range k {
						want[u.Rows[i]+u.Columns[j]] -= u.A[i*k+p] * u.D[p] * u.B[j*k+p]
					}
				}
			}
			for j := range n {
				u.Columns[j] += u.Origin
			}
			w.Subtract(&u)
			expectClose(t, "product", u.C, want)
			for i := range m {
				byRow.C, byRow.Rows, byRow.A = start, u.Rows[i:i+1], u.A[i*k:]
				w.Subtract(&byRow)
			}
			if !slices.Equal(start, u.C) {
				t.Fatalf("trial %d: the bits change when rows are taken one at a time", trial)
			}
		}
	})
}

type keepPivots struct{}

func (keepPivots) Pivot(_ int, d float64) float64 { return d }

func TestFactorRecoversKnownFactors(t *testing.T) {
	eachISA(t, func(t *testing.T, s isa, rng *rand.Rand) {
		for _, n := range []int{1, 2, 3, 4, 5, 7, 8, 9, 15, 16, 17, 26, 61, MaxWidth} {
			rows := n + rng.IntN(40)
			l, wantD := random(rng, rows*n), random(rng, n)
			for i := range l {
				l[i] /= float64(n)
			}
			for j := range n {
				l[j*n+j], wantD[j] = 1, wantD[j]+math.Copysign(1, wantD[j])
			}
			a, d := make([]float64, rows*n), make([]float64, n)
			for i := range rows {
				for j := range min(i+1, n) {
					for k := range j + 1 {
						a[i*n+j] += l[i*n+k] * wantD[k] * l[j*n+k]
					}
				}
			}
			w, other, below := newWorkspace(s, n), newWorkspace(s, n), slices.Clone(a[n*n:])
			w.Factor(a, d, keepPivots{})
			w.Divide(a[n*n:], a, d)
			expectClose(t, "pivots", d, wantD)
			for i := range rows {
				expectClose(t, "row of L", a[i*n:], l[i*n:][:min(i, n)])
			}
			other.Prepare(a, d)
			other.Divide(below, a, d)
			if !slices.Equal(below, a[n*n:]) {
				t.Errorf("order %d: a prepared workspace gives other bits", n)
			}
		}
	})
}

func TestSolveKernelsMatchPlain(t *testing.T) {
	eachISA(t, func(t *testing.T, s isa, rng *rand.Rand) {
		for trial := range 300 {
			n, m := 1+trial%23, 1+trial%11
			stride := n + trial%3
			l, rows, x, v := random(rng, m*stride), subset(rng, 12, m), random(rng, 12), random(rng, n+4)
			got, want, byRow := slices.Clone(x), slices.Clone(x), slices.Clone(x)
			s.scatterDots(got, rows, l, stride, v[:n])
			scatterDotsPlain(want, rows, l, stride, v[:n])
			expectClose(t, "scatterDots", got, want)
			for i := range m {
				s.scatterDots(byRow, rows[i:i+1], l[i*stride:], stride, v[:n])
			}
			if !slices.Equal(got, byRow) {
				t.Fatalf("trial %d: the bits change when rows are taken one at a time", trial)
			}
			got, want = slices.Clone(v), slices.Clone(v)
			s.gatherRows(got[:n], l, stride, rows, x)
			gatherRowsPlain(want[:n], l, stride, rows, x)
			expectClose(t, "gatherRows", got, want)
		}
	})
}

func TestTriangularSolves(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for n := 1; n < 20; n++ {
		l, x := random(rng, n*n), random(rng, n)
		lower, upper := slices.Clone(x), slices.Clone(x)
		for i := range n {
			for j := range i {
				lower[i] += l[i*n+j] * x[j]
				upper[j] += l[i*n+j] * x[i]
			}
		}
		SolveLower(lower, l)
		SolveUpper(upper, l)
		expectClose(t, "SolveLower", lower, x)
		expectClose(t, "SolveUpper", upper, x)
	}
}

func BenchmarkSubtract(b *testing.B) {
	const m, n = 512, MaxWidth
	rng := rand.New(rand.NewPCG(5, 6))
	u := Update{
		C: make([]float64, m*n), Columns: subset(rng, n, n), Diagonal: n,
		A: random(rng, m*n), B: random(rng, n*n), D: random(rng, n),
	}
	for i := range int32(m) {
		u.Rows = append(u.Rows, i*n)
	}
	for s := plain; s <= best; s++ {
		b.Run(names[s], func(b *testing.B) {
			w := newWorkspace(s, n)
			for b.Loop() {
				w.Subtract(&u)
			}
			b.ReportMetric(2*m*n*n*float64(b.N)/float64(b.Elapsed().Nanoseconds()), "GFLOP/s")
		})
	}
}
