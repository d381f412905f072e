package precond_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/sparse"
)

// randomRows has a repeated row, and the given number of full columns.
func randomRows(rng *rand.Rand, rows, cols, full int) *sparse.CSR {
	b := sparse.NewBuilder(rows, cols)
	for j := range cols {
		for i := range rows - 1 {
			if j < full || rng.IntN(rows) < 3 {
				v := rng.NormFloat64()
				b.Add(i, j, v)
				if i == 0 {
					b.Add(rows-1, j, v)
				}
			}
		}
	}
	return must(b.CSR())
}

func chain(n int, v float64) *sparse.CSR {
	b := sparse.NewBuilder(n, n)
	for j := 1; j < n/2; j++ {
		b.Add(j, j-1, v)
		b.Add(j-1, j, v)
	}
	return must(b.CSR())
}

func times(a mat.Matrix, x []float64) []float64 {
	var product mat.VecDense
	product.MulVec(a, mat.NewVecDense(len(x), x))
	return product.RawVector().Data
}

// checkProjection rechecks both equations with dense arithmetic.
func checkProjection(t *testing.T, a mat.Matrix, g precond.Metric, options *precond.Options) precond.Stats {
	t.Helper()
	rng := rand.New(rand.NewPCG(9, 9))
	rows, cols := a.Dims()
	p := must(precond.NewProjection(must(sparse.NewProduct(a, nil)), options))
	if err := p.Factorize(t.Context(), g); err != nil {
		t.Fatal(err)
	}
	r, b := normals(rng, cols), times(a, normals(rng, cols))
	d, lambda := make([]float64, cols), make([]float64, rows)
	if err := p.Project(t.Context(), d, lambda, r, b); err != nil {
		t.Fatal(err)
	}
	first := times(a.T(), lambda)
	floats.Add(first, floats.MulTo(make([]float64, cols), g.Diagonal, d))
	if p.Stats().Coupled {
		floats.Add(first, times(g.Coupling, d))
	}
	floats.AddScaled(b, g.Shift, lambda)
	miss := max(floats.Distance(first, r, math.Inf(1)), floats.Distance(times(a, d), b, math.Inf(1)))
	if !(miss < 1e-7) {
		t.Errorf("%+v: the equations are missed by %g", p.Stats(), miss)
	}
	return p.Stats()
}

func TestProjectionOnNetworks(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 2))
	grounded := tangle(rng, 60, 200)
	grounded.add(sparse.Ground, 3)
	grounded.add(7, sparse.Ground)
	for _, g := range []*graph{lattice(9), tangle(rng, 80, 70), grounded} {
		a := must(sparse.NewIncidence(g.nodes, g.tail, g.head))
		metric := precond.Metric{Diagonal: spreadOver(rng, len(g.tail), 3)}
		for kind := precond.Auto; kind <= precond.IncompleteCholesky; kind++ {
			stats := checkProjection(t, a, metric, &precond.Options{Kind: kind})
			if kind != precond.Auto && stats.Kind != kind {
				t.Errorf("asked for %v and got %v", kind, stats.Kind)
			}
		}
		floats.AddConst(1, metric.Diagonal)
		metric.Coupling = chain(len(g.tail), 0.4)
		if !checkProjection(t, a, metric, nil).Coupled {
			t.Error("a cheap coupling was left out")
		}
	}
}

func TestProjectionOnGeneralMatrices(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 2))
	for _, full := range []int{0, 3} {
		a, metric := randomRows(rng, 120, 400, full), precond.Metric{Diagonal: spreadOver(rng, 400, 2)}
		for _, kind := range []precond.Kind{precond.Auto, precond.Direct, precond.Jacobi, precond.IncompleteCholesky} {
			checkProjection(t, a, metric, &precond.Options{Kind: kind})
		}
		floats.AddConst(1, metric.Diagonal)
		metric.Coupling = chain(400, -0.4)
		if !checkProjection(t, a, metric, nil).Coupled {
			t.Error("a cheap coupling was left out")
		}
	}
}

func TestAutomaticChoice(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 2))
	choice := func(g *graph, decades float64) precond.Kind {
		p, n := g.projection(nil), len(g.tail)
		p.Accuracy.Relative = 1e-6
		if err := p.Factorize(t.Context(), precond.Metric{Diagonal: spreadOver(rng, n, decades)}); err != nil {
			t.Fatal(err)
		}
		d, lambda := make([]float64, n), make([]float64, g.nodes)
		if err := p.Project(t.Context(), d, lambda, normals(rng, n), nil); err != nil {
			t.Fatal(err)
		}
		return p.Stats().Kind
	}
	expander := tangle(rng, 3000, 15000)
	got := [3]precond.Kind{choice(lattice(20), 1), choice(expander, 1), choice(lattice(24).stacked(24), 4)}
	if got != [3]precond.Kind{precond.Direct, precond.Forest, precond.ApproxCholesky} {
		t.Errorf("got %v for a small lattice, an expander and a cubic lattice", got)
	}
}

func TestMemoryLimit(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 2))
	a, metric := randomRows(rng, 120, 400, 0), precond.Metric{Diagonal: spreadOver(rng, 400, 1)}
	if stats := checkProjection(t, a, metric, &precond.Options{MemoryLimit: 1000}); stats.Kind == precond.Direct {
		t.Error("a direct factor was made in 1000 bytes")
	}
	options := &precond.Options{Kind: precond.Direct, MemoryLimit: 1000}
	p := must(precond.NewProjection(must(sparse.NewProduct(a, nil)), options))
	if err := p.Factorize(t.Context(), metric); err == nil || !strings.Contains(err.Error(), "memory") {
		t.Errorf("got %v, want a refusal", err)
	}
}

func TestRequireCoupling(t *testing.T) {
	g := tangle(rand.New(rand.NewPCG(3, 3)), 900, 3000)
	a := must(sparse.NewIncidence(g.nodes, g.tail, g.head))
	diagonal := slices.Repeat([]float64{2}, len(g.tail))
	metric := precond.Metric{Diagonal: diagonal, Coupling: chain(len(g.tail), 0.4)}
	if stats := checkProjection(t, a, metric, nil); stats.Coupled {
		t.Errorf("by default, an expander gave %+v", stats)
	}
	if stats := checkProjection(t, a, metric, &precond.Options{RequireCoupling: true}); !stats.Coupled {
		t.Errorf("with the coupling required, it gave %+v", stats)
	}
	for want, options := range map[string]precond.Options{
		"the Kind is forest":      {Kind: precond.Forest},
		"a Preconditioner is set": {Preconditioner: must(precond.New(precond.Jacobi, nil))},
		"memory":                  {MemoryLimit: 1000},
	} {
		options.RequireCoupling = true
		p := g.projection(&options)
		for range 2 {
			if err := p.Factorize(t.Context(), metric); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("error %v, want %q", err, want)
			}
		}
		if err := p.Factorize(t.Context(), precond.Metric{Diagonal: diagonal}); err != nil {
			t.Errorf("with no coupling to hold: %v", err)
		}
	}
}

type countingPreconditioner struct {
	precond.Preconditioner
	updates int
}

func (c *countingPreconditioner) Update(ctx context.Context, s *sparse.CSR) error {
	c.updates++
	return c.Preconditioner.Update(ctx, s)
}

func TestOwnPreconditioner(t *testing.T) {
	g, own := lattice(8), &countingPreconditioner{Preconditioner: must(precond.New(precond.ApproxCholesky, nil))}
	metric := precond.Metric{Diagonal: spreadOver(rand.New(rand.NewPCG(1, 1)), len(g.tail), 2)}
	a := must(sparse.NewIncidence(g.nodes, g.tail, g.head))
	checkProjection(t, a, metric, &precond.Options{Preconditioner: own})
	if own.updates != 1 {
		t.Errorf("%d updates, want 1", own.updates)
	}
}

func TestProjectionDoesNotAllocate(t *testing.T) {
	rng, g, pool := rand.New(rand.NewPCG(1, 3)), lattice(100), sparse.NewPool(2)
	defer pool.Close()
	n := len(g.tail)
	a := must(sparse.NewProduct(must(sparse.NewIncidence(g.nodes, g.tail, g.head)), pool))
	metric := precond.Metric{Diagonal: spreadOver(rng, n, 2)}
	d, lambda, r := make([]float64, n), make([]float64, g.nodes), normals(rng, n)
	for _, kind := range []precond.Kind{precond.Direct, precond.Forest, precond.ApproxCholesky} {
		p := must(precond.NewProjection(a, &precond.Options{Kind: kind, Pool: pool}))
		p.Accuracy.Relative = 0.1
		if err := p.Factorize(t.Context(), metric); err != nil {
			t.Fatal(err)
		}
		allocations := testing.AllocsPerRun(12, func() {
			clear(lambda)
			if p.Project(t.Context(), d, lambda, r, nil) != nil {
				t.Fail()
			}
		})
		if allocations != 0 {
			t.Errorf("%v: %v allocations", kind, allocations)
		}
	}
}

func (g *graph) projection(options *precond.Options) *precond.Projection {
	a := must(sparse.NewProduct(must(sparse.NewIncidence(g.nodes, g.tail, g.head)), nil))
	return must(precond.NewProjection(a, options))
}

func TestProjectionErrors(t *testing.T) {
	ctx, g := t.Context(), lattice(2)
	ones := slices.Repeat([]float64{1}, 4)
	create := func(a *sparse.Product, options precond.Options) error {
		_, err := precond.NewProjection(a, &options)
		return err
	}
	a := must(sparse.NewProduct(chain(4, 1), nil))
	for want, err := range map[string]error{
		"NewProduct":         create(new(sparse.Product), precond.Options{}),
		"unknown Kind(9)":    create(a, precond.Options{Kind: 9}),
		"limit -1":           create(a, precond.Options{MemoryLimit: -1}),
		"NewProjection":      new(precond.Projection).Factorize(ctx, precond.Metric{}),
		"0 entries for 4":    g.projection(nil).Factorize(ctx, precond.Metric{}),
		"shift +Inf":         g.projection(nil).Factorize(ctx, precond.Metric{Diagonal: ones, Shift: math.Inf(1)}),
		"coupling is 3 by":   g.projection(nil).Factorize(ctx, precond.Metric{Diagonal: ones, Coupling: chain(3, 1)}),
		"column 2":           g.projection(nil).Factorize(ctx, precond.Metric{Diagonal: []float64{1, 1, 0, 1}}),
		"needs a successful": new(precond.Projection).Project(ctx, nil, nil, nil, nil),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
}

func TestProjectAfterAFailedFactorize(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	metric := precond.Metric{Diagonal: slices.Repeat([]float64{1}, 4)}
	for _, kind := range []precond.Kind{precond.Direct, precond.ApproxCholesky} {
		p := lattice(2).projection(&precond.Options{Kind: kind})
		for _, ctx := range []context.Context{t.Context(), cancelled, t.Context()} {
			failure := p.Factorize(ctx, metric)
			err := p.Project(t.Context(), make([]float64, 4), make([]float64, 4), metric.Diagonal, nil)
			if !errors.Is(failure, ctx.Err()) || (err == nil) != (failure == nil) {
				t.Errorf("%v: Factorize gave %v, and then Project %v", kind, failure, err)
			}
		}
	}
}

// untilEscalation is a context that is cancelled when the projection turns to approximate Cholesky.
type untilEscalation struct {
	context.Context
	p *precond.Projection
}

func (c untilEscalation) Err() error {
	if c.p.Stats().Kind == precond.ApproxCholesky {
		return context.Canceled
	}
	return nil
}

func TestProjectAfterACancelledChangeOfKind(t *testing.T) {
	rng, g := rand.New(rand.NewPCG(2, 3)), lattice(30)
	n, p := len(g.tail), g.projection(&precond.Options{MemoryLimit: 1000})
	if err := p.Factorize(t.Context(), precond.Metric{Diagonal: spreadOver(rng, n, 4)}); err != nil {
		t.Fatal(err)
	}
	d, lambda, r := make([]float64, n), make([]float64, g.nodes), normals(rng, n)
	if err := p.Project(untilEscalation{t.Context(), p}, d, lambda, r, nil); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v, want a cancellation", err)
	}
	err := p.Project(t.Context(), d, lambda, r, nil)
	miss := floats.Norm(times(must(sparse.NewIncidence(g.nodes, g.tail, g.head)), d), math.Inf(1))
	if err != nil || !(miss < 1e-7) {
		t.Errorf("error %v, and A d is missed by %g", err, miss)
	}
}

// Nodes whose numbers are unrelated to the graph are held in another order, which the caller must not notice.
func TestProjectionWithShuffledNodes(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 2))
	for g, kinds := range map[*graph][]precond.Kind{
		lattice(130):              {precond.Direct, precond.ApproxCholesky},
		tangle(rng, 17000, 90000): {precond.Forest, precond.IncompleteCholesky},
	} {
		numbers := rng.Perm(g.nodes)
		for j := range g.tail {
			g.tail[j], g.head[j] = int32(numbers[g.tail[j]]), int32(numbers[g.head[j]])
		}
		g.add(sparse.Ground, 3)
		n, a := len(g.tail), must(sparse.NewProduct(must(sparse.NewIncidence(g.nodes, g.tail, g.head)), nil))
		metric, r, b := precond.Metric{Diagonal: spreadOver(rng, n, 1)}, normals(rng, n), make([]float64, g.nodes)
		a.MulVecTo(b, normals(rng, n))
		for _, kind := range kinds {
			p := must(precond.NewProjection(a, &precond.Options{Kind: kind}))
			d, lambda := make([]float64, n), make([]float64, g.nodes)
			if err := errors.Join(p.Factorize(t.Context(), metric), p.Project(t.Context(), d, lambda, r, b)); err != nil {
				t.Fatal(err)
			}
			columns, rows := floats.MulTo(make([]float64, n), metric.Diagonal, d), make([]float64, g.nodes)
			a.Matrix().(*sparse.Incidence).DoNonZero(func(i, j int, v float64) {
				columns[j] += v * lambda[i]
				rows[i] += v * d[j]
			})
			if miss := max(floats.Distance(columns, r, math.Inf(1)), floats.Distance(rows, b, math.Inf(1))); !(miss < 1e-7) {
				t.Errorf("%v: the equations are missed by %g", kind, miss)
			}
		}
	}
}
