package laplacian

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/internal/simd"
	"github.com/dikin-go/dikin/sparse"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func uniform(rng *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = 0.1 + rng.Float64()
	}
	return v
}

// randomArcs is a random tree, and then any arcs, parallel ones among them. Each has 1 at its tail and -gain at its head.
func randomArcs(rng *rand.Rand, nodes, arcs int, gain func() float64) *sparse.CSR {
	b := sparse.NewBuilder(nodes, arcs)
	for j := range arcs {
		tail := j + 1
		if tail >= nodes {
			tail = 1 + rng.IntN(nodes-1)
		}
		b.Add(tail, j, 1)
		b.Add(rng.IntN(tail), j, -gain())
	}
	return must(b.CSR())
}

func gainsFor(rng *rand.Rand) map[string]func() float64 {
	return map[string]func() float64{
		"no gains":    func() float64 { return 1 },
		"losses":      func() float64 { return 0.8 + 0.2*rng.Float64() },
		"either sign": func() float64 { return (0.5 + rng.Float64()) * float64(1-2*rng.IntN(2)) },
	}
}

func assembled(a *sparse.CSR, w []float64, shift float64) *Network {
	network := must(NewGeneralized(must(ArcsOf(a, nil)), nil))
	network.Assemble(w, shift)
	return network
}

// normal returns A W Aᵀ + δI.
func normal(a mat.Matrix, w []float64, shift float64) *mat.Dense {
	var s mat.Dense
	s.Product(mat.DenseCopyOf(a), mat.NewDiagDense(len(w), w), mat.DenseCopyOf(a).T())
	for i := range s.RawMatrix().Rows {
		s.Set(i, i, s.At(i, i)+shift)
	}
	return &s
}

// denseOf returns the transpose of a linear map's matrix.
func denseOf(n int, apply func(dst, x []float64)) *mat.Dense {
	m := mat.NewDense(n, n, nil)
	for i := range n {
		unit := make([]float64, n)
		unit[i] = 1
		apply(m.RawRowView(i), unit)
	}
	return m
}

func lattice(side int, number func(int) int) *sparse.Product {
	var tail, head []int32
	for i := range side * side {
		for _, j := range []int{i - 1, i - side} {
			if j >= 0 && (j/side == i/side || j%side == i%side) {
				tail, head = append(tail, int32(number(i))), append(head, int32(number(j)))
			}
		}
	}
	return must(sparse.NewProduct(must(sparse.NewIncidence(side*side, tail, head)), nil))
}

func inOrder(i int) int { return i }

func TestAssemblyMatchesTheDenseProduct(t *testing.T) {
	for name, gain := range gainsFor(rand.New(rand.NewPCG(1, 1))) {
		rng := rand.New(rand.NewPCG(1, 2))
		a, w := randomArcs(rng, 23, 150, gain), uniform(rng, 150)
		network, want := assembled(a, w, 0.5), normal(a, w, 0.5)
		if network.HasGains() == (name == "no gains") {
			t.Errorf("%s: HasGains is %v", name, network.HasGains())
		}
		formed := must(network.CSR(nil))
		if !mat.EqualApprox(denseOf(23, network.MulVecTo), want, 1e-12) || !mat.EqualApprox(formed, want, 1e-12) {
			t.Errorf("%s: the product or the formed matrix is not A W Aᵀ + δI", name)
		}
		if !mat.Equal(formed, formed.T()) {
			t.Errorf("%s: the two ends of an edge round its weight differently", name)
		}
		tie := network.Ground(3)
		if math.Abs(tie-want.At(3, 3)) > 1e-12 || math.Abs(network.Diagonal(3)-2*tie) > 1e-12 {
			t.Errorf("%s: grounding by %v left the diagonal at %v", name, tie, network.Diagonal(3))
		}
	}
}

func TestConstantsAreExactlyInTheNullSpace(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 1))
	w := uniform(rng, 300)
	for j := range w {
		w[j] = math.Pow(10, 30*w[j])
	}
	product := make([]float64, 50)
	network := assembled(randomArcs(rng, 50, 300, func() float64 { return 1 }), w, 0)
	if network.MulVecTo(product, slices.Repeat([]float64{0.3}, 50)); floats.Norm(product, 1) != 0 {
		t.Errorf("L·1 = %v", product)
	}
}

// spectrum returns the least and the greatest eigenvalue of P⁻¹S, after checking that P⁻¹ is symmetric.
func spectrum(t *testing.T, p Preconditioner, s *mat.Dense) (least, most float64) {
	t.Helper()
	if err := p.Update(t.Context()); err != nil {
		t.Fatal(err)
	}
	inverse := denseOf(s.RawMatrix().Rows, p.SolveVecTo)
	if !mat.EqualApprox(inverse, inverse.T(), 1e-10) {
		t.Error("the preconditioner is not symmetric")
	}
	var eigen mat.Eigen
	if inverse.Mul(inverse, s); !eigen.Factorize(inverse, mat.EigenNone) {
		t.Fatal("no eigenvalues")
	}
	least = math.Inf(1)
	for _, v := range eigen.Values(nil) {
		least, most = min(least, real(v)), max(most, real(v))
	}
	return least, most
}

func TestSpectra(t *testing.T) {
	const nodes = 60
	for _, name := range []string{"no gains", "losses", "either sign"} {
		rng := rand.New(rand.NewPCG(3, 1))
		for _, arcs := range []int{nodes - 1, 4 * nodes} {
			a, w := randomArcs(rng, nodes, arcs, gainsFor(rng)[name]), uniform(rng, arcs)
			graph, s := &assembled(a, w, 0.01).Matrix, normal(a, w, 0.01)
			bound := 4.0
			if arcs < nodes {
				bound = 1.001 // a tree's factor is exact, but for shares in single precision
			}
			factor := NewApproxCholesky(graph)
			factor.KeepDominated = name == "either sign" // where a heavy path cannot stand for a light edge
			if least, most := spectrum(t, factor, s); least < 1/bound || most > bound {
				t.Errorf("%s, %d arcs: approximate Cholesky leaves [%v, %v]", name, arcs, least, most)
			}
			if least, most := spectrum(t, NewForest(graph), s); least <= 0 || most > 3 {
				t.Errorf("%s, %d arcs: the forest leaves [%v, %v]", name, arcs, least, most)
			}
			if graph.HasGains() {
				continue
			}
			if least, _ := spectrum(t, NewSpanningTree(graph), s); math.Abs(least-1) > 1e-3 {
				t.Errorf("%d arcs: a subgraph's least eigenvalue is %v, want 1", arcs, least)
			}
		}
	}
}

func TestOnlyDominatedEdgesAreDropped(t *testing.T) {
	edges := []edge{{0, 1, 100}, {1, 2, 100}, {0, 2, 1}, {2, 3, 1e-9}, {3, 4, 1}, {4, 5, 1}, {3, 5, 0.5}}
	want := slices.Clone(edges)
	want[2].weight = 0
	if new(sparsifier).dropDominated(6, edges); !slices.Equal(edges, want) {
		t.Errorf("got %v, want %v", edges, want)
	}
}

func TestFloatingRoots(t *testing.T) {
	for name, c := range map[string]struct {
		a      []float64
		border []int32
		want   int
	}{
		"a cycle":              {a: []float64{1, 0, -1, -1, 1, 0, 0, -1, 1}, want: 1},
		"gains that agree":     {a: []float64{1, 0, -0.25, -2, 1, 0, 0, -2, 1}, want: 1},
		"a cycle with a gain":  {a: []float64{1, 0, -1, -2, 1, 0, 0, -1, 1}, want: 0},
		"an arc to the ground": {a: []float64{1, 0, 0, -1, 1, 0, 0, -1, 1}, want: 0},
		"a row of the border":  {a: []float64{1, 1, 1, 1, -1, 1, -1, 1, -1}, border: []int32{0}, want: 1},
	} {
		arcs := must(ArcsOf(must(sparse.FromMatrix(mat.NewDense(3, 3, c.a))), c.border))
		if roots := arcs.FloatingRoots(); len(roots) != c.want {
			t.Errorf("%s: got %v, want %d roots", name, roots, c.want)
		}
	}
}

func TestStarMeshKeepsTheSolution(t *testing.T) {
	rng, a := rand.New(rand.NewPCG(4, 1)), lattice(12, inOrder)
	nodes, arcs := a.Dims()
	w, b := uniform(rng, arcs), uniform(rng, nodes)
	reduced := must(NewStarMesh(t.Context(), must(NewNetwork(a, false, nil))))
	upper := mat.DenseCopyOf(reduced.Assemble(w, 0.1))
	size, _ := upper.Dims()
	x, rest := slices.Clone(b), mat.NewVecDense(size, nil)
	reduced.Restrict(rest.RawVector().Data, x)
	if err := rest.SolveVec(mat.NewSymDense(size, upper.RawMatrix().Data), rest); err != nil {
		t.Fatal(err)
	}
	reduced.Extend(x, rest.RawVector().Data)
	var product mat.VecDense
	product.MulVec(normal(a.Matrix(), w, 0.1), mat.NewVecDense(nodes, x))
	if size >= nodes || !floats.EqualApprox(product.RawVector().Data, b, 1e-10) {
		t.Errorf("with %d of %d nodes left, S x = %v", size, nodes, product.RawVector().Data)
	}
}

func TestPermutationIsInvisible(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 1))
	numbers := rng.Perm(130 * 130)
	a := lattice(130, func(i int) int { return numbers[i] })
	nodes, arcs := a.Dims()
	w, x := uniform(rng, arcs), uniform(rng, nodes)
	var products [2][]float64
	for k, reorder := range []bool{false, true} {
		network := must(NewNetwork(a, reorder, nil))
		if reordered := network.nodeAt != nil; reordered != reorder {
			t.Errorf("asked for %v, and got %v", reorder, reordered)
		}
		network.Assemble(w, 0.1)
		products[k] = make([]float64, nodes)
		network.MulVecTo(network.Permute(nil, products[k], x))
		network.Unpermute(nil, products[k])
	}
	if !floats.EqualApprox(products[0], products[1], 1e-13) {
		t.Error("the products differ")
	}
}

func TestShape(t *testing.T) {
	rng, one := rand.New(rand.NewPCG(6, 1)), func() float64 { return 1 }
	shapeOf := func(arcs int) Shape {
		return assembled(randomArcs(rng, 2500, arcs, one), uniform(rng, arcs), 0).Shape()
	}
	tree, expander, plane := shapeOf(2499), shapeOf(10000), must(NewNetwork(lattice(50, inOrder), false, nil)).Shape()
	if tree.Flops != 0 || plane.Expander || !expander.Expander || expander.Flops < 100*plane.Flops {
		t.Errorf("got %+v for a tree, %+v for a lattice and %+v for an expander", tree, plane, expander)
	}
}

func TestKernelsMatchTheirTwins(t *testing.T) {
	if !simd.Enabled() {
		t.Skip("only the plain kernels run here")
	}
	const nodes = 64
	rng := rand.New(rand.NewPCG(7, 1))
	l := &assembled(randomArcs(rng, nodes, 400, func() float64 { return 1 }), uniform(rng, 400), 0.1).Matrix
	factor, x := NewApproxCholesky(l), uniform(rng, nodes+1)
	if err := factor.Update(t.Context()); err != nil {
		t.Fatal(err)
	}
	fast, plain, transfers := slices.Clone(x), slices.Clone(x), factor.levels[0][0].transfers
	multiplyFast(fast[:nodes], x[:nodes], l.excess, l.ptr, l.neighbor, l.weight, x)
	multiplyPlain(plain[:nodes], x[:nodes], l.excess, l.ptr, l.neighbor, l.weight, x)
	forwardFast(fast, transfers)
	forwardPlain(plain, transfers)
	backwardFast(fast, transfers)
	backwardPlain(plain, transfers)
	if !floats.EqualApprox(fast, plain, 1e-12) {
		t.Errorf("got %v, want %v", fast, plain)
	}
}
