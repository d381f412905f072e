package sparse_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	bowman "github.com/james-bowman/sparse"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/sparse"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func errorOf[T any](_ T, err error) error { return err }

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got error %v, want %q", err, want)
	}
}

func randomVector(random *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for k := range x {
		x[k] = random.NormFloat64()
	}
	return x
}

func TestBuilderAgainstDense(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		m, n := 1+random.IntN(8), 1+random.IntN(8)
		b, dense := sparse.NewBuilder(m, n), mat.NewDense(m, n, nil)
		b.Add(m, n, 1)
		b.Reset()
		for range random.IntN(40) {
			i, j, v := random.IntN(m), random.IntN(n), float64(random.IntN(9)-4)
			b.Add(i, j, v)
			dense.Set(i, j, dense.At(i, j)+v)
		}
		a := must(b.CSR())
		ptr, ind, val := a.Raw()
		if _, err := sparse.NewCSR(m, n, ptr, ind, val); err != nil {
			t.Fatal(err)
		}
		if !mat.Equal(a, dense) || !mat.Equal(a.Transpose(), dense.T()) || !mat.Equal(a.ToBowman(), dense) {
			t.Fatalf("got\n%v\nwant\n%v", mat.Formatted(a), mat.Formatted(dense))
		}
		x, y := randomVector(random, n), randomVector(random, m)
		ax, aty := slices.Clone(y), slices.Clone(x)
		a.MulVecTo(ax, x)
		a.MulTransVecTo(aty, y)
		var wantAx, wantAty mat.VecDense
		wantAx.MulVec(dense, mat.NewVecDense(n, x))
		wantAty.MulVec(dense.T(), mat.NewVecDense(m, y))
		if !floats.EqualApprox(ax, wantAx.RawVector().Data, 1e-13) ||
			!floats.EqualApprox(aty, wantAty.RawVector().Data, 1e-13) {
			t.Fatalf("the products with\n%v\nare wrong", mat.Formatted(a))
		}
	}
}

func TestFromMatrix(t *testing.T) {
	values := []float64{1, 2, 0, 3, 4, 5, 0, 6, 7}
	dense := mat.NewDense(3, 3, values)
	a := must(sparse.FromMatrix(dense))
	for _, m := range []mat.Matrix{
		dense, dense.T(), dense.Slice(0, 2, 1, 3), a, a.T(), mat.NewVecDense(9, values), mat.NewVecDense(9, values).T(),
		mat.NewDiagDense(3, values[:3]), mat.NewSymDense(3, values), mat.NewTriDense(3, mat.Lower, values),
		mat.NewTriDense(3, mat.Upper, values).T(), mat.NewBandDense(3, 4, 1, 1, values),
		mat.NewSymBandDense(3, 2, values),
		mat.NewTriBandDense(3, 2, mat.Lower, values), mat.NewTridiag(3, values[:2], values[3:6], values[7:]),
		a.ToBowman(), a.ToBowman().T(), a.ToBowman().ToCSC(), a.ToBowman().ToCOO(), a.ToBowman().ToDOK(),
		bowman.NewDIA(3, 3, values[:3]), bowman.NewCOO(2, 2, []int{0, 0, 0}, []int{1, 0, 1}, []float64{1, 2, 4}),
		must(sparse.NewIncidence(3, []int32{0, 1, sparse.Ground}, []int32{2, 1, 0})),
	} {
		if got, err := sparse.FromMatrix(m); err != nil || !mat.Equal(got, m) {
			t.Errorf("%T: the copy differs; error %v", m, err)
		}
	}
	unsorted := bowman.NewCSR(1, 2, []int{0, 3}, []int{1, 0, 1}, []float64{1, 2, 4})
	if got := must(sparse.FromMatrix(unsorted)); !mat.Equal(got, mat.NewDense(1, 2, []float64{2, 5})) {
		t.Errorf("got %v", mat.Formatted(got))
	}
}

func TestBadMatrices(t *testing.T) {
	type ints = []int32
	two := []float64{1, 2}
	wantError(t, errorOf(sparse.NewCSR(-1, 2, nil, nil, nil)), "size -1 by 2")
	wantError(t, errorOf(sparse.NewCSR(2, 2, ints{0, 2}, ints{0, 1}, two)), "2 row pointers")
	wantError(t, errorOf(sparse.NewCSR(2, 2, ints{0, 3, 2}, ints{0, 1}, two)), "row 0 runs")
	wantError(t, errorOf(sparse.NewCSR(1, 2, ints{0, 2}, ints{1, 1}, two)), "must ascend")
	wantError(t, errorOf(sparse.NewCSR(1, 2, ints{0, 2}, ints{0, 2}, two)), "row 0, column 2: outside")
	wantError(t, errorOf(sparse.NewIncidence(2, ints{0}, ints{2})), "arc from 0 to 2")
	wantError(t, errorOf(sparse.NewIncidence(2, ints{0}, nil)), "1 tails and 0 heads")
	wantError(t, errorOf(sparse.FromMatrix(nil)), "nil")
	wantError(t, errorOf(sparse.FromMatrix((*sparse.CSR)(nil))), "nil")
	wantError(t, errorOf(sparse.NewProduct((*sparse.Incidence)(nil), nil)), "nil")
	wantError(t, errorOf(sparse.FromMatrix(mat.NewDense(1, 2, []float64{0, math.NaN()}))), "column 1: value NaN")
	wantError(t, errorOf(sparse.FromMatrix(bowman.NewCSR(1, 2, []int{0, 3}, []int{0, 1}, two))), "pointers")
	b := sparse.NewBuilder(1, 1)
	b.Add(0, 0, math.MaxFloat64)
	b.Add(0, 0, math.MaxFloat64)
	wantError(t, errorOf(b.CSR()), "not finite")
}

func TestProductsDoNotDependOnThreads(t *testing.T) {
	const nodes, arcs = 10000, 30000
	random := rand.New(rand.NewPCG(3, 4))
	tail, head := make([]int32, arcs), make([]int32, arcs)
	for j := range tail {
		tail[j], head[j] = random.Int32N(nodes), random.Int32N(nodes)
	}
	tail[arcs/2+3], head[arcs-1], head[2] = sparse.Ground, sparse.Ground, tail[2]
	graph := must(sparse.NewIncidence(nodes, tail, head))
	x, y := randomVector(random, arcs), randomVector(random, nodes)
	want := make([]float64, nodes+arcs)
	graph.DoNonZero(func(i, j int, v float64) {
		want[i] += v * x[j]
		want[nodes+j] += v * y[i]
	})
	pool := sparse.NewPool(3)
	defer pool.Close()
	for _, m := range []mat.Matrix{graph, must(sparse.FromMatrix(graph))} {
		var got [2][]float64
		for k, pool := range []*sparse.Pool{nil, pool} {
			p := must(sparse.NewProduct(m, pool))
			got[k] = randomVector(random, nodes+arcs)
			if allocs := testing.AllocsPerRun(12, func() {
				p.MulVecTo(got[k][:nodes], x)
				p.MulTransVecTo(got[k][nodes:], y)
			}); allocs != 0 {
				t.Errorf("%T: %v allocations", m, allocs)
			}
		}
		if !floats.EqualApprox(got[0], want, 1e-13) || !slices.Equal(got[0], got[1]) {
			t.Errorf("%T: the products are wrong, or depend on the threads", m)
		}
	}
}

func TestZeroValuesAreEmpty(t *testing.T) {
	for _, m := range []mat.Matrix{new(sparse.CSR), new(sparse.Incidence), must(new(sparse.Builder).CSR())} {
		must(sparse.NewProduct(m, new(sparse.Pool))).MulVecTo(nil, nil)
		if rows, cols := must(sparse.FromMatrix(m)).Dims(); rows != 0 || cols != 0 {
			t.Errorf("%T is %d by %d", m, rows, cols)
		}
	}
	if _, err := sparse.FromMatrix(new(sparse.CSR).ToBowman()); err != nil {
		t.Error(err)
	}
	if threads := new(sparse.Pool).Threads(); threads != 1 {
		t.Errorf("the zero pool has %d threads", threads)
	}
}

func TestIncident(t *testing.T) {
	graph := must(sparse.NewIncidence(2, []int32{0, 1, 1, sparse.Ground}, []int32{1, 1, 0, 1}))
	p := must(sparse.NewProduct(graph, nil))
	if out, in := p.Incident(1); !slices.Equal(out, []int32{2}) || !slices.Equal(in, []int32{0, 3}) {
		t.Errorf("node 1 has the arcs %v out and %v in", out, in)
	}
	wantPanic := func(p *sparse.Product, node int, want string) {
		defer func() { wantError(t, fmt.Errorf("%v", recover()), want) }()
		p.Incident(node)
	}
	wantPanic(p, 2, mat.ErrIndexOutOfRange.Error())
	wantPanic(must(sparse.NewProduct(graph.T(), nil)), 0, "an Incidence")
}

func TestProductWithManyArcsAtEachNode(t *testing.T) {
	const sources, sinks = 150, 171
	var tail, head []int32
	for j := range int32(sources * sinks) {
		tail, head = append(tail, j/sinks), append(head, sources+j%sinks)
	}
	head[7] = sparse.Ground
	a := must(sparse.NewIncidence(sources+sinks, tail, head))
	x, got := randomVector(rand.New(rand.NewPCG(1, 9)), len(tail)), make([]float64, sources+sinks)
	must(sparse.NewProduct(a, nil)).MulVecTo(got, x)
	var want mat.VecDense
	if want.MulVec(a, mat.NewVecDense(len(x), x)); !mat.EqualApprox(&want, mat.NewVecDense(len(got), got), 1e-12) {
		t.Error("the product differs from the dense one")
	}
}

func TestProductMayBeShared(t *testing.T) {
	const nodes, arcs = 3000, 20000
	random := rand.New(rand.NewPCG(3, 5))
	tail, head := make([]int32, arcs), make([]int32, arcs)
	for j := range tail {
		tail[j], head[j] = random.Int32N(nodes), random.Int32N(nodes)
	}
	p := must(sparse.NewProduct(must(sparse.NewIncidence(nodes, tail, head)), nil))
	var all sync.WaitGroup
	for range 4 {
		x, want := randomVector(random, arcs), make([]float64, nodes)
		p.MulVecTo(want, x)
		all.Go(func() {
			got := make([]float64, nodes)
			for range 50 {
				if p.MulVecTo(got, x); !slices.Equal(got, want) {
					t.Error("another goroutine's product changed this one's")
					return
				}
			}
		})
	}
	all.Wait()
}
