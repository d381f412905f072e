package bench

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/dikin-go/dikin/krylov"
	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/sparse/ldl"
)

// metric returns a diagonal G that spans four decades, as it does midway through a solve.
func metric(arcs int) []float64 {
	rng := rand.New(rand.NewPCG(1, 1))
	g := make([]float64, arcs)
	for j := range g {
		g[j] = math.Pow(10, 4*rng.Float64()-2)
	}
	return g
}

// laplacian returns A G⁻¹ Aᵀ, with the first node tied to the ground so that it is definite.
func laplacian(b *testing.B, in Instance) (s *sparse.CSR, arcs int) {
	graph := incidence(b, generate(b, in))
	nodes, arcs := graph.Dims()
	tail, head := graph.Arcs()
	entries := sparse.NewBuilder(nodes, nodes)
	entries.Add(0, 0, 1)
	for j, g := range metric(arcs) {
		t, h := int(tail[j]), int(head[j])
		entries.Add(t, t, 1/g)
		entries.Add(h, h, 1/g)
		entries.Add(t, h, -1/g)
		entries.Add(h, t, -1/g)
	}
	s, err := entries.CSR()
	check(b, err)
	return s, arcs
}

// BenchmarkPreconditioner times a rebuild for new weights, and one application. To show what those buy, it also times
// PCG to a tolerance of 1e-6, at the sizes where the weakest get there soon.
func BenchmarkPreconditioner(b *testing.B) {
	eachNetwork(b, []Family{Grid2, Random}, sizes(), func(b *testing.B, in Instance) {
		s, arcs := laplacian(b, in)
		nodes, _ := s.Dims()
		x, r := ramp(nodes), make([]float64, nodes)
		s.MulVecTo(r, x)
		for _, kind := range []precond.Kind{
			precond.Jacobi, precond.SpanningTree, precond.ApproxCholesky, precond.IncompleteCholesky,
		} {
			run := func(op string, body func(*testing.B, precond.Preconditioner, *sparse.Pool)) {
				b.Run(fmt.Sprintf("precond=%v/op=%s", kind, op), func(b *testing.B) {
					pool := newPool(b)
					m, err := precond.New(kind, pool)
					check(b, err)
					check(b, m.Update(b.Context(), s))
					body(b, m, pool)
				})
			}
			run("build", func(b *testing.B, m precond.Preconditioner, _ *sparse.Pool) {
				measure(b, arcs, func() { check(b, m.Update(b.Context(), s)) })
			})
			run("apply", func(b *testing.B, m precond.Preconditioner, _ *sparse.Pool) {
				measure(b, arcs, func() { m.SolveVecTo(x, r) })
			})
			if in.Arcs < large {
				run("pcg", func(b *testing.B, m precond.Preconditioner, pool *sparse.Pool) {
					product, err := sparse.NewProduct(s, pool)
					check(b, err)
					pcg := krylov.PCG{Tolerance: 1e-6, Pool: pool}
					measureCG(b, arcs, func() (krylov.Report, error) {
						clear(x)
						return pcg.Solve(b.Context(), x, product, m, r)
					})
				})
			}
		}
	})
}

// measureCG is like measure, for an iteration that must converge. It also reports the steps.
func measureCG(b *testing.B, arcs int, solve func() (krylov.Report, error)) {
	var steps int
	measure(b, arcs, func() {
		report, err := solve()
		steps = report.Steps
		if err != nil || report.Stop != krylov.Converged {
			b.Fatalf("stopped with %+v and the error %v", report, err)
		}
	})
	b.ReportMetric(float64(steps), "iterations/op")
}

// BenchmarkFactor times the three stages of sparse LDLᵀ on lattices. The other families' factors are dense.
func BenchmarkFactor(b *testing.B) {
	eachNetwork(b, []Family{Grid2, Grid3}, sizes(), func(b *testing.B, in Instance) {
		s, arcs := laplacian(b, in)
		symbolic, err := ldl.Analyze(b.Context(), s, nil)
		check(b, err)
		factorize := func(b *testing.B) *ldl.Factor {
			factor, err := ldl.NewFactor(symbolic, newPool(b))
			check(b, err)
			check(b, factor.Factorize(b.Context(), s, nil))
			return factor
		}
		b.Run("op=analyze", func(b *testing.B) {
			options := &ldl.Options{Pool: newPool(b)}
			measure(b, arcs, func() {
				_, err := ldl.Analyze(b.Context(), s, options)
				check(b, err)
			})
			b.ReportMetric(float64(symbolic.NNZ())/float64(arcs), "nonzeros/arc")
		})
		b.Run("op=factorize", func(b *testing.B) {
			factor := factorize(b)
			measure(b, arcs, func() { check(b, factor.Factorize(b.Context(), s, nil)) })
			b.ReportMetric(symbolic.Flops()*float64(b.N)/b.Elapsed().Seconds()/1e9, "GFLOP/s")
		})
		b.Run("op=solve", func(b *testing.B) {
			nodes, _ := s.Dims()
			factor, x, r := factorize(b), ramp(nodes), ramp(nodes)
			measure(b, arcs, func() { factor.SolveVecTo(x, r) })
		})
	})
}

// coupled is G plus a coupling between neighbouring arcs, which is weak enough to leave it positive definite.
type coupled []float64

func (g coupled) MulVecTo(dst, x []float64) {
	dst[0] = g[0] * x[0]
	for j := 1; j < len(g); j++ {
		c := min(g[j-1], g[j]) / 4
		dst[j-1] -= c * x[j]
		dst[j] = g[j]*x[j] - c*x[j-1]
	}
}

// BenchmarkSubproblem times projected Steihaug CG, once the projection has been built. A separable objective takes one
// step, and a coupled one several.
func BenchmarkSubproblem(b *testing.B) {
	eachNetwork(b, []Family{Grid2, Random}, sizes(), func(b *testing.B, in Instance) {
		graph := incidence(b, generate(b, in))
		_, arcs := graph.Dims()
		g := metric(arcs)
		b.Run("hessian=separable", func(b *testing.B) { measureSubproblem(b, graph, g, nil) })
		b.Run("hessian=coupled", func(b *testing.B) { measureSubproblem(b, graph, g, coupled(g)) })
	})
}

func measureSubproblem(b *testing.B, graph *sparse.Incidence, g []float64, hessian krylov.Operator) {
	pool := newPool(b)
	product, err := sparse.NewProduct(graph, pool)
	check(b, err)
	projection, err := precond.NewProjection(product, &precond.Options{Kind: precond.ApproxCholesky, Pool: pool})
	check(b, err)
	check(b, projection.Factorize(b.Context(), precond.Metric{Diagonal: g}))
	projection.Accuracy.Relative = 1e-6

	nodes, arcs := graph.Dims()
	d, lambda := ramp(arcs), ramp(nodes)
	problem := &krylov.Subproblem{Gradient: ramp(arcs), Hessian: hessian, Projector: projection}
	steihaug := krylov.Steihaug{Tolerance: 1e-3, Pool: pool}
	measureCG(b, arcs, func() (krylov.Report, error) {
		clear(lambda)
		return steihaug.Solve(b.Context(), d, lambda, problem)
	})
	b.ReportMetric(float64(projection.Stats().Steps)/float64(b.N), "pcg-steps/op")
}
