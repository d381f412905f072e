package precond_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/krylov"
	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/sparse"
)

type graph struct {
	nodes      int
	tail, head []int32
}

func (g *graph) add(t, h int) { g.tail, g.head = append(g.tail, int32(t)), append(g.head, int32(h)) }

func lattice(side int) *graph {
	g := &graph{nodes: side * side}
	for i := range g.nodes {
		if i%side > 0 {
			g.add(i-1, i)
		}
		if i >= side {
			g.add(i, i-side)
		}
	}
	return g
}

// stacked returns so many copies of g, each node joined to itself in the next.
func (g *graph) stacked(layers int) *graph {
	s := &graph{nodes: g.nodes * layers}
	for i := range s.nodes - g.nodes {
		s.add(i, i+g.nodes)
	}
	for layer := range layers {
		for k, t := range g.tail {
			s.add(layer*g.nodes+int(t), layer*g.nodes+int(g.head[k]))
		}
	}
	return s
}

// tangle has loops, parallel arcs, and, when it is sparse, many components.
func tangle(rng *rand.Rand, nodes, arcs int) *graph {
	g := &graph{nodes: nodes}
	for range arcs {
		g.add(rng.IntN(nodes), rng.IntN(nodes))
	}
	return g
}

func randomTree(rng *rand.Rand, nodes int) *graph {
	g := &graph{nodes: nodes}
	for i := 1; i < nodes; i++ {
		g.add(i, rng.IntN(i))
	}
	return g
}

func star(nodes int) *graph {
	g := &graph{nodes: nodes}
	for i := 2; i < nodes; i++ {
		g.add(0, i)
		g.add(i, 1)
	}
	return g
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func normals(rng *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = rng.NormFloat64()
	}
	return v
}

func spreadOver(rng *rand.Rand, n int, decades float64) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = math.Pow(10, decades*(rng.Float64()-0.5))
	}
	return v
}

func (g *graph) laplacian(weights []float64) *sparse.CSR {
	b := sparse.NewBuilder(g.nodes, g.nodes)
	for k, w := range weights {
		if t, h := int(g.tail[k]), int(g.head[k]); t != h {
			b.Add(t, t, w)
			b.Add(h, h, w)
			b.Add(t, h, -w)
			b.Add(h, t, -w)
		}
	}
	return must(b.CSR())
}

// solveLaplacian returns PCG's steps, after checking the error in the energy norm against a planted solution.
func solveLaplacian(t *testing.T, l *sparse.CSR, kind precond.Kind, pool *sparse.Pool) ([]float64, int) {
	t.Helper()
	n, _ := l.Dims()
	m := must(precond.New(kind, pool))
	if err := m.Update(t.Context(), l); err != nil {
		t.Fatal(err)
	}
	planted, b, x := normals(rand.New(rand.NewPCG(7, 7)), n), make([]float64, n), make([]float64, n)
	l.MulVecTo(b, planted)
	pcg := krylov.PCG{Tolerance: 1e-7, MaxSteps: 5000, Pool: pool}
	report := must(pcg.Solve(t.Context(), x, l, m, b))
	miss, product := floats.SubTo(make([]float64, n), x, planted), make([]float64, n)
	l.MulVecTo(product, miss)
	if floats.Dot(miss, product) > 1e-9*floats.Dot(planted, b) {
		t.Errorf("%v: %+v left the relative energy %g", kind, report, floats.Dot(miss, product)/floats.Dot(planted, b))
	}
	return x, report.Steps
}

func TestLaplacians(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for name, g := range map[string]*graph{
		"lattice": lattice(30), "expander": tangle(rng, 500, 4000), "forest": tangle(rng, 900, 500),
		"star": star(400), "no edges": {nodes: 3},
	} {
		t.Run(name, func(t *testing.T) {
			rng := rand.New(rand.NewPCG(2, 2))
			even := g.laplacian(spreadOver(rng, len(g.tail), 1))
			for _, kind := range []precond.Kind{
				precond.Jacobi, precond.Forest, precond.SpanningTree, precond.IncompleteCholesky,
			} {
				solveLaplacian(t, even, kind, nil)
			}
			for _, decades := range []float64{0, 4, 10} {
				l := g.laplacian(spreadOver(rng, len(g.tail), decades))
				if _, steps := solveLaplacian(t, l, precond.ApproxCholesky, nil); steps > 40 {
					t.Errorf("%d steps for weights over %v decades", steps, decades)
				}
			}
		})
	}
}

func TestTreesAreSolvedExactly(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 2))
	g := randomTree(rng, 2000)
	for _, kind := range []precond.Kind{precond.SpanningTree, precond.ApproxCholesky} {
		if _, steps := solveLaplacian(t, g.laplacian(spreadOver(rng, len(g.tail), 4)), kind, nil); steps > 2 {
			t.Errorf("%v took %d steps", kind, steps)
		}
	}
}

func TestPartitionedFactorIgnoresThreadCount(t *testing.T) {
	g := lattice(150)
	l := g.laplacian(spreadOver(rand.New(rand.NewPCG(4, 2)), len(g.tail), 6))
	want, steps := solveLaplacian(t, l, precond.ApproxCholesky, nil)
	if steps > 45 {
		t.Errorf("%d steps", steps)
	}
	pool := sparse.NewPool(5)
	defer pool.Close()
	if got, _ := solveLaplacian(t, l, precond.ApproxCholesky, pool); !slices.Equal(got, want) {
		t.Error("five threads and one give different bits")
	}
}

func TestUnsuitableMatrices(t *testing.T) {
	for _, c := range []struct {
		kind precond.Kind
		s    mat.Matrix
		want string
	}{
		{precond.ApproxCholesky, mat.NewDense(2, 2, []float64{2, 1, 1, 2}), "row 0, column 1"},
		{precond.ApproxCholesky, mat.NewDense(2, 2, []float64{2, -1, 0, 2}), "mirror"},
		{precond.SpanningTree, mat.NewDense(2, 2, []float64{2, -1, -1, 0.5}), "row 1"},
		{precond.Jacobi, mat.NewDense(1, 2, nil), "not square"},
		{precond.Jacobi, mat.NewDense(1, 1, []float64{-1}), "negative"},
		{precond.IncompleteCholesky, mat.NewDense(1, 1, []float64{-1}), "not positive semidefinite"},
	} {
		err := must(precond.New(c.kind, nil)).Update(t.Context(), must(sparse.FromMatrix(c.s)))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%v: got %v, want %q", c.kind, err, c.want)
		}
	}
}

// Every row before the hub updates the hub's long row. The pattern has no fill, so the factor is exact.
func TestIncompleteCholeskyWithAHub(t *testing.T) {
	const n, hub = 400, 200
	b := sparse.NewBuilder(n, n)
	join := func(i, j int) {
		b.Add(i, j, 1)
		b.Add(j, i, 1)
	}
	for i := range n {
		b.Add(i, i, n)
		if i < hub {
			join(i, hub)
			join(i, hub+1+i/2)
		}
		for j := hub; j < i; j++ {
			join(j, i)
		}
	}
	if _, steps := solveLaplacian(t, must(b.CSR()), precond.IncompleteCholesky, nil); steps != 1 {
		t.Errorf("%d steps", steps)
	}
}

func panicOf(run func()) (value string) {
	defer func() { value = fmt.Sprint(recover()) }()
	run()
	return ""
}

func TestMisuseIsNamed(t *testing.T) {
	l, long := lattice(2).laplacian([]float64{1, 1, 1, 1}), make([]float64, 5)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for kind := precond.Jacobi; kind <= precond.IncompleteCholesky; kind++ {
		m := must(precond.New(kind, new(sparse.Pool)))
		if _, err := new(krylov.PCG).Solve(t.Context(), make([]float64, 4), l, m, long[:4]); err == nil {
			t.Errorf("%v: PCG ran before Update", kind)
		}
		for _, s := range []*sparse.CSR{new(sparse.CSR), l} {
			if err := m.Update(t.Context(), s); err != nil {
				t.Fatal(err)
			}
		}
		if got := panicOf(func() { m.SolveVecTo(make([]float64, 4), long) }); got != mat.ErrShape.Error() {
			t.Errorf("%v: a wrong length gave %s", kind, got)
		}
		if err := m.Update(cancelled, l); !errors.Is(err, context.Canceled) {
			t.Errorf("%v: a cancelled Update gave %v", kind, err)
		}
		if got := panicOf(func() { m.SolveVecTo(make([]float64, 4), long[:4]) }); !strings.Contains(got, "Update") {
			t.Errorf("%v: a solve after a failed Update gave %s", kind, got)
		}
	}
}
