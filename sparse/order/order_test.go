package order

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dikin-go/dikin/sparse"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// pattern joins each i below n to the vertices that ends gives.
func pattern(n int, ends func(i int) []int) *sparse.CSR {
	b := sparse.NewBuilder(n, n)
	for i := range n {
		for _, j := range ends(i) {
			b.Add(i, j, 1)
		}
	}
	return must(b.CSR())
}

func grid(copies, nx, ny, nz int) *sparse.CSR {
	return pattern(copies*nx*ny*nz, func(i int) (ends []int) {
		step := 1
		for _, length := range []int{nx, ny, nz} {
			if i/step%length+1 < length {
				ends = append(ends, i+step)
			}
			step *= length
		}
		return ends
	})
}

// periods is a path, with a dense vertex for each stretch of it.
func periods(count, length int) *sparse.CSR {
	n := count * length
	return pattern(n+count, func(i int) []int {
		if i >= n {
			return nil
		}
		return []int{min(i+1, n-1), n + i/length}
	})
}

func TestADenseVertexFillsOnlyWhatItReaches(t *testing.T) {
	const count, length = 40, 400
	a := periods(count, length)
	// If all came last, the path would gather a row from each on its way.
	if got := fill(a, must(MinimumDegree(t.Context(), a))); got > 4*count*length {
		t.Errorf("%d entries, for a path of %d", got, count*length)
	}
}

func awkward() map[string]*sparse.CSR {
	rng := rand.New(rand.NewPCG(1, 1))
	return map[string]*sparse.CSR{
		"empty":     grid(0, 1, 1, 1),
		"diagonal":  pattern(700, func(i int) []int { return []int{i} }),
		"blocks":    grid(9, 17, 17, 1),
		"specks":    grid(300, 2, 2, 1),
		"cube":      grid(1, 14, 14, 14),
		"star":      pattern(900, func(int) []int { return []int{0} }),
		"stars":     pattern(5000, func(i int) []int { return []int{i / 300} }),
		"clique":    pattern(250, func(int) []int { return rng.Perm(250) }),
		"cliques":   pattern(2500, func(i int) []int { return []int{i / 2, i / 9 * 9, i/9*3 + 1, i / 3 * 3} }),
		"bipartite": pattern(600, func(int) []int { return rng.Perm(40) }),
		"expander":  pattern(2500, func(int) []int { return []int{rng.IntN(2500), rng.IntN(2500)} }),
		"periods":   periods(6, 1500),
		"subdivided": pattern(4800, func(i int) []int { // a lattice with a vertex on each edge
			if edge := i - 1600; edge >= 0 {
				return []int{edge / 2, (edge/2 + 1 + edge%2*39) % 1600}
			}
			return nil
		}),
		"hubs": pattern(3000, func(i int) []int { return []int{rng.IntN(i + 1), rng.IntN(1 + i/50), i % 3} }),
	}
}

// fill counts the factor's entries below the diagonal, by walking the subtree of each row.
func fill(a *sparse.CSR, perm []int32) int {
	g, n := must(graphOf(a)), len(perm)
	parent, seen, count := filled(nil, n, none), filled(nil, n, none), 0
	for _, i := range perm {
		seen[i] = i
		for _, j := range g.neighbours(i) {
			for ; seen[j] != none && seen[j] != i; j = parent[j] {
				seen[j] = i
				if parent[j] == none {
					parent[j] = i
				}
				count++
			}
		}
	}
	return count
}

func isPermutation(perm []int32, n int) bool {
	for k, v := range slices.Sorted(slices.Values(perm)) {
		if int(v) != k {
			return false
		}
	}
	return len(perm) == n
}

func TestOrdersDependOnlyOnTheGraph(t *testing.T) {
	pool := sparse.NewPool(4)
	defer pool.Close()
	for name, a := range awkward() {
		n, _ := a.Dims()
		degree, dissection := must(MinimumDegree(t.Context(), a)), must(NestedDissection(t.Context(), a, nil))
		if !isPermutation(degree, n) || !isPermutation(dissection, n) {
			t.Fatalf("%s: not a permutation", name)
		}
		transposed := a.Transpose()
		if !slices.Equal(degree, must(MinimumDegree(t.Context(), transposed))) ||
			!slices.Equal(dissection, must(NestedDissection(t.Context(), transposed, pool))) {
			t.Errorf("%s: the order changes with the triangle or the threads", name)
		}
		if d, nd := fill(a, degree), fill(a, dissection); nd > 2*d {
			t.Errorf("%s: fill %d by dissection, %d by minimum degree", name, nd, d)
		}
	}
}

func TestTreesDoNotFill(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for n := 1; n < 500; n += 7 {
		a := pattern(n, func(i int) []int { return []int{rng.IntN(max(i, 1))} })
		if got := fill(a, must(MinimumDegree(t.Context(), a))); got != n-1 {
			t.Errorf("%d vertices: fill %d", n, got)
		}
	}
}

// The references are the counts that CHOLMOD reports with AMD and with METIS, diagonal included.
func TestFillOnGrids(t *testing.T) {
	for _, c := range []struct {
		a          *sparse.CSR
		amd, metis int
	}{{grid(1, 128, 128, 1), 381322, 352457}, {grid(1, 20, 20, 20), 842282, 605532}} {
		n, _ := c.a.Dims()
		if got := n + fill(c.a, must(MinimumDegree(t.Context(), c.a))); got > c.amd {
			t.Errorf("%d vertices: minimum degree gives %d nonzeros, AMD %d", n, got, c.amd)
		}
		if got := n + fill(c.a, must(NestedDissection(t.Context(), c.a, nil))); got > c.metis {
			t.Errorf("%d vertices: dissection gives %d nonzeros, METIS %d", n, got, c.metis)
		}
	}
}

func TestCompactionAndNewStampsChangeNothing(t *testing.T) {
	a := grid(1, 9, 9, 9)
	want := must(MinimumDegree(t.Context(), a))
	var q quotient
	q.load(must(graphOf(a)), len(want))
	for done := 0; q.remaining > 0; {
		q.compact()
		q.advanceStamp(math.MaxInt32)
		pivot, before := q.popMinimum(), q.remaining
		q.eliminate(pivot)
		done += int(before - q.remaining)
		if want[done-1] != pivot {
			t.Fatalf("vertex %d is in place %d, want %d", pivot, done-1, want[done-1])
		}
	}
}

func TestErrors(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	dissect := func(ctx context.Context, a *sparse.CSR) ([]int32, error) { return NestedDissection(ctx, a, nil) }
	for _, method := range []func(context.Context, *sparse.CSR) ([]int32, error){MinimumDegree, dissect} {
		for _, a := range []*sparse.CSR{nil, must(sparse.NewBuilder(2, 3).CSR())} {
			if _, err := method(t.Context(), a); err == nil {
				t.Error("no error for a matrix that is nil or not square")
			}
		}
		if _, err := method(cancelled, grid(1, 30, 30, 1)); !errors.Is(err, context.Canceled) {
			t.Errorf("error %v after cancellation", err)
		}
	}
}

// countdown is a context that is cancelled after so many looks at it.
type countdown struct {
	context.Context
	looks int
}

func (c *countdown) Err() error {
	c.looks--
	if c.looks < 0 {
		return context.Canceled
	}
	return nil
}

func TestDissectionCanBeCancelledAnywhere(t *testing.T) {
	a := grid(1, 46, 46, 1)
	for looks := 0; looks < 400; looks += 1 + looks/4 {
		if _, err := NestedDissection(&countdown{t.Context(), looks}, a, nil); !errors.Is(err, context.Canceled) {
			t.Fatalf("cancelled after %d looks: error %v", looks, err)
		}
	}
}

func BenchmarkOrder(b *testing.B) {
	for _, c := range []struct {
		name string
		a    *sparse.CSR
	}{
		{"plane128", grid(1, 128, 128, 1)}, {"plane512", grid(1, 512, 512, 1)},
		{"cube20", grid(1, 20, 20, 20)}, {"cube40", grid(1, 40, 40, 40)},
	} {
		b.Run("ordering=degree/matrix="+c.name, func(b *testing.B) {
			for b.Loop() {
				must(MinimumDegree(b.Context(), c.a))
			}
		})
		b.Run("ordering=dissection/matrix="+c.name, func(b *testing.B) {
			pool := sparse.NewPool(0)
			defer pool.Close()
			for b.Loop() {
				must(NestedDissection(b.Context(), c.a, pool))
			}
		})
	}
}
