package precond_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/sparse"
)

// nearly returns the graph's matrix below some side rows, each over the given share of the arcs.
func (g *graph) nearly(rng *rand.Rand, sideRows int, share float64, gain func() float64) *sparse.CSR {
	b := sparse.NewBuilder(sideRows+g.nodes, len(g.tail))
	for j := range g.tail {
		b.Add(sideRows+int(g.tail[j]), j, 1)
		b.Add(sideRows+int(g.head[j]), j, -gain())
		for i := range sideRows {
			if rng.Float64() < share {
				b.Add(i, j, 1+rng.Float64())
			}
		}
	}
	return must(b.CSR())
}

func noGain() float64 { return 1 }

func TestProjectionOnNearNetworks(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 2))
	for name, gain := range map[string]func() float64{
		"none":        noGain,
		"losses":      func() float64 { return 0.9 + 0.1*rng.Float64() },
		"either sign": func() float64 { return (0.5 + rng.Float64()) * float64(1-2*rng.IntN(2)) },
	} {
		for _, sideRows := range []int{0, 1, 4} {
			for _, share := range []float64{0.01, 0.3} {
				g := tangle(rng, 300, 900)
				a, metric := g.nearly(rng, sideRows, share, gain), precond.Metric{Diagonal: spreadOver(rng, len(g.tail), 2)}
				for _, kind := range []precond.Kind{precond.Auto, precond.Jacobi, precond.Forest, precond.ApproxCholesky} {
					t.Run(name, func(t *testing.T) { checkProjection(t, a, metric, &precond.Options{Kind: kind}) })
				}
			}
		}
	}
}

func TestShiftOnDependentRows(t *testing.T) {
	rng, g := rand.New(rand.NewPCG(16, 2)), lattice(15)
	a := g.nearly(rng, 1, 0.3, noGain)
	for _, shift := range []float64{0, 1e-13, 1e-6, 0.01} {
		metric := precond.Metric{Diagonal: spreadOver(rng, len(g.tail), 1), Shift: shift}
		for _, kind := range []precond.Kind{precond.Direct, precond.Forest, precond.ApproxCholesky} {
			checkProjection(t, a, metric, &precond.Options{Kind: kind})
		}
	}
}

// project solves for a fixed right-hand side, checks A d = 0, and returns d and the steps that it took.
func project(t *testing.T, p *precond.Projection, a *sparse.CSR, diagonal []float64) ([]float64, int) {
	t.Helper()
	rows, cols := a.Dims()
	before, r := p.Stats().Steps, normals(rand.New(rand.NewPCG(1, 1)), cols)
	for j := range r {
		r[j] *= math.Sqrt(diagonal[j])
	}
	if err := p.Factorize(t.Context(), precond.Metric{Diagonal: diagonal, Shift: 1e-13}); err != nil {
		t.Fatal(err)
	}
	d, miss := make([]float64, cols), make([]float64, rows)
	p.Accuracy.Relative = 1e-10
	if err := p.Project(t.Context(), d, make([]float64, rows), r, nil); err != nil {
		t.Fatal(err)
	}
	must(sparse.NewProduct(a, nil)).MulVecTo(miss, d)
	if worst := floats.Norm(miss, math.Inf(1)); !(worst < 1e-6*floats.Norm(d, math.Inf(1))) {
		t.Errorf("A d is %g", worst)
	}
	return d, p.Stats().Steps - before
}

func projectionOf(a *sparse.CSR, options precond.Options) *precond.Projection {
	return must(precond.NewProjection(must(sparse.NewProduct(a, options.Pool)), &options))
}

func TestGainsCostFewSteps(t *testing.T) {
	rng, g := rand.New(rand.NewPCG(12, 2)), lattice(30).stacked(12)
	diagonal, options := spreadOver(rng, len(g.tail), 4), precond.Options{Kind: precond.ApproxCholesky}
	plain, lossy := g.nearly(rng, 0, 0, noGain), g.nearly(rng, 0, 0, func() float64 { return 0.8 + 0.2*rng.Float64() })
	_, plainSteps := project(t, projectionOf(plain, options), plain, diagonal)
	if _, steps := project(t, projectionOf(lossy, options), lossy, diagonal); steps > 2*plainSteps {
		t.Errorf("%d steps with gains, and %d without", steps, plainSteps)
	}
}

func TestTinyLossesAreSeen(t *testing.T) {
	rng := rand.New(rand.NewPCG(15, 2))
	g := tangle(rng, 2000, 12000)
	a := g.nearly(rng, 0, 0, func() float64 { return 1 - 1e-5*rng.Float64() })
	p, r := projectionOf(a, precond.Options{Kind: precond.Forest}), normals(rng, len(g.tail))
	floats.AddConst(1, r) // much of which only the losses forbid
	diagonal := spreadOver(rng, len(r), 0)
	if err := p.Factorize(t.Context(), precond.Metric{Diagonal: diagonal}); err != nil {
		t.Fatal(err)
	}
	var d [2][]float64
	for k, relative := range []float64{1e-2, 1e-12} {
		d[k], p.Accuracy.Relative = make([]float64, len(r)), relative
		if err := p.Project(t.Context(), d[k], make([]float64, g.nodes), r, nil); err != nil {
			t.Fatal(err)
		}
	}
	if miss := floats.Distance(d[0], d[1], 2) / floats.Norm(r, 2); miss > 0.05 {
		t.Errorf("a projection to 1%% is out by %.2f", miss)
	}
}

func TestSideRowsAreDeflatedNearAVertex(t *testing.T) {
	const nodes, sideRows = 5000, 8
	rng := rand.New(rand.NewPCG(13, 2))
	g := randomTree(rng, nodes)
	for range 3 * nodes {
		g.add(rng.IntN(nodes/2), nodes/2+rng.IntN(nodes/2))
	}
	diagonal := spreadOver(rng, len(g.tail), 3)
	floats.Scale(1e4, diagonal[nodes-1+sideRows:])
	a, pool := g.nearly(rng, sideRows, 0.1, noGain), sparse.NewPool(3)
	defer pool.Close()
	p := projectionOf(a, precond.Options{Kind: precond.ApproxCholesky, Pool: pool})
	first, plain := project(t, p, a, diagonal)
	if _, deflated := project(t, p, a, diagonal); deflated > plain*3/4 {
		t.Errorf("%d steps at first, and then %d", plain, deflated)
	}
	p.Reset()
	serial, _ := project(t, projectionOf(a, precond.Options{Kind: precond.ApproxCholesky}), a, diagonal)
	if again, _ := project(t, p, a, diagonal); !slices.Equal(again, first) || !slices.Equal(serial, first) {
		t.Error("the result depends on the past or on the threads")
	}
}

func TestSlowPCGGivesWayToAFactor(t *testing.T) {
	rng, g := rand.New(rand.NewPCG(14, 2)), lattice(22).stacked(18)
	a := g.nearly(rng, 1, 0.1, noGain)
	p := projectionOf(a, precond.Options{})
	easy, hard := spreadOver(rng, len(g.tail), 0), spreadOver(rng, len(g.tail), 4)
	for range 2 {
		if err := p.Factorize(t.Context(), precond.Metric{Diagonal: easy}); err != nil || p.Stats().Kind != precond.Forest {
			t.Fatalf("began with %v: %v", p.Stats().Kind, err)
		}
		if project(t, p, a, hard); p.Stats().Kind != precond.Direct {
			t.Errorf("ended with %v", p.Stats().Kind)
		}
		p.Reset()
	}
}
