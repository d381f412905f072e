package precond_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/dikin-go/dikin/krylov"
	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/sparse"
)

// BenchmarkLaplacian times a whole solve of a singular Laplacian system: a new preconditioner, its build, and PCG.
// The preconditioners' norms differ, so all stop on the same test, ‖r‖∞ ≤ 1e-8·‖b‖∞. With -short the graphs are small.
func BenchmarkLaplacian(b *testing.B) {
	side := 64
	if testing.Short() {
		side = 12
	}
	nodes := side * side * side
	plane := func(*rand.Rand) *graph { return lattice(int(math.Sqrt(float64(nodes)))) }
	cube := func(*rand.Rand) *graph { return lattice(side).stacked(side) }
	random := func(rng *rand.Rand) *graph { return tangle(rng, nodes, 4*nodes) }
	for _, system := range []struct {
		name    string
		graph   func(*rand.Rand) *graph
		decades float64
	}{{"lattice", plane, 6}, {"random", random, 6}, {"cube", cube, 6}, {"cube", cube, 0}} {
		b.Run(fmt.Sprintf("graph=%s/decades=%v", system.name, system.decades), func(b *testing.B) {
			rng := rand.New(rand.NewPCG(1, 1))
			g := system.graph(rng)
			l, rhs := g.laplacian(spreadOver(rng, len(g.tail), system.decades)), make([]float64, g.nodes)
			l.MulVecTo(rhs, normals(rng, g.nodes))
			for _, kind := range []precond.Kind{precond.ApproxCholesky, precond.IncompleteCholesky, precond.Jacobi} {
				b.Run(fmt.Sprintf("precond=%v", kind), func(b *testing.B) { benchmarkSolve(b, l, rhs, kind) })
			}
		})
	}
}

func benchmarkSolve(b *testing.B, l *sparse.CSR, rhs []float64, kind precond.Kind) {
	const tolerance = 1e-8
	pool := sparse.NewPool(0)
	defer pool.Close()
	product, x := must(sparse.NewProduct(l, pool)), make([]float64, len(rhs))
	pcg := krylov.PCG{Tolerance: 1, MaxResidual: tolerance * floats.Norm(rhs, math.Inf(1)), Pool: pool}
	var report krylov.Report
	var building time.Duration
	for b.Loop() {
		start, m := b.Elapsed(), must(precond.New(kind, pool))
		if err := m.Update(b.Context(), l); err != nil {
			b.Fatal(err)
		}
		building += b.Elapsed() - start
		clear(x)
		if report = must(pcg.Solve(b.Context(), x, product, m, rhs)); !(report.TrueResidual <= 2*tolerance) {
			b.Fatalf("stopped with %+v", report)
		}
	}
	b.ReportMetric(float64(building.Nanoseconds())/float64(b.N), "build-ns/op")
	b.ReportMetric(float64(report.Steps), "steps/op")
}
