package kkt

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/precond/internal/laplacian"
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
		v[i] = 1 + rng.Float64()
	}
	return v
}

// banded has twice as many columns as rows. The first few are full, and the others have up to three entries.
func banded(rng *rand.Rand, rows, full int) *sparse.Product {
	b := sparse.NewBuilder(rows, 2*rows)
	for j := range 2 * rows {
		for i := range rows {
			if j < full || i >= j/2 && i <= j/2+2*(j%2) {
				b.Add(i, j, 1+rng.Float64())
			}
		}
	}
	return must(sparse.NewProduct(must(b.CSR()), nil))
}

// pair couples columns 5 and 9.
func pair(cols int) *sparse.CSR {
	b := sparse.NewBuilder(cols, cols)
	b.Add(5, 9, 0.5)
	b.Add(9, 5, 0.5)
	return must(b.CSR())
}

// denseSolution returns d and λ, one after the other.
func denseSolution(a mat.Matrix, g Metric, r, b []float64) []float64 {
	m, n := a.Dims()
	whole := mat.NewDense(n+m, n+m, nil)
	if g.Coupling != nil {
		whole.Copy(g.Coupling)
	}
	whole.Slice(n, n+m, 0, n).(*mat.Dense).Copy(a)
	whole.Slice(0, n, n, n+m).(*mat.Dense).Copy(a.T())
	for i, v := range slices.Concat(g.Diagonal, slices.Repeat([]float64{-g.Shift}, m)) {
		whole.Set(i, i, v)
	}
	x := mat.NewVecDense(n+m, slices.Concat(r, b))
	if err := x.SolveVec(whole, x); err != nil {
		panic(err)
	}
	return x.RawVector().Data
}

// miss solves and refines for a seeded right-hand side. It returns the distance from the dense solution, and Refine's result.
func miss(t *testing.T, f *Refiner, solver Solver, goal float64) (distance, residual float64) {
	t.Helper()
	rng, s := rand.New(rand.NewPCG(9, 9)), f.System
	rows, cols := s.a.Dims()
	r, b, x := uniform(rng, cols), uniform(rng, rows), make([]float64, cols+rows)
	if err := s.Solve(t.Context(), solver, x[:cols], x[cols:], r, b, Accuracy{}); err != nil {
		t.Fatal(err)
	}
	residual = must(f.Refine(t.Context(), solver, x[:cols], x[cols:], r, b, goal))
	return floats.Distance(x, denseSolution(s.a.Matrix(), s.metric, r, b), math.Inf(1)), residual
}

func factorize(t *testing.T, s *System, f *Factor, g Metric) {
	t.Helper()
	if err := errors.Join(s.SetMetric(g), f.Allocate(), s.Factorize(t.Context(), f)); err != nil {
		t.Fatal(err)
	}
}

// One refiner serves every factor in turn, as it does when a projection changes its solver.
func TestEveryChoiceOfKeptColumnsSolvesTheEquations(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	a := banded(rng, 30, 2)
	refiner := &Refiner{System: NewSystem(a, nil)}
	for _, coupling := range []*sparse.CSR{pair(60), nil} {
		for _, maxEliminated := range []int{0, 30, 1, 3} {
			planner, parts := Planner{A: a}, must(newBlocks(a, coupling))
			matrix := must(planner.form(t.Context(), parts, parts.counts(), func(j int) bool { return parts.columnLength(j) > maxEliminated }))
			f := must(planner.analyze(t.Context(), &Factor{reduced: matrix, coupled: coupling != nil}, matrix.matrix))
			factorize(t, refiner.System, f, Metric{Diagonal: uniform(rng, 60), Coupling: coupling})
			if distance, _ := miss(t, refiner, f, 0); !(distance < 1e-10) || f.Coupled() != (coupling != nil) || f.Indefinite() {
				t.Errorf("keeping %v: out by %g, coupled %v, indefinite %v", f.kept(), distance, f.Coupled(), f.Indefinite())
			}
		}
	}
}

func TestANetworksFactorSolvesTheEquations(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 1))
	tail, head := make([]int32, 150), make([]int32, 150)
	for j := range tail {
		tail[j], head[j] = int32(j%40), rng.Int32N(41)-1
	}
	a := must(sparse.NewProduct(must(sparse.NewIncidence(40, tail, head)), nil))
	f := must(Planner{A: a, Network: must(laplacian.NewNetwork(a, true, nil))}.Diagonal(t.Context()))
	refiner := &Refiner{System: NewSystem(a, nil)}
	factorize(t, refiner.System, f, Metric{Diagonal: uniform(rng, 150), Shift: 0.01})
	if distance, _ := miss(t, refiner, f, math.Inf(1)); !(distance < 1e-10) || f.starMesh == nil {
		t.Errorf("out by %g, with the star-mesh reduction %v", distance, f.starMesh)
	}
}

func TestPlansKeepDenseAndCoupledColumns(t *testing.T) {
	for _, c := range []struct {
		full     int
		coupling *sparse.CSR
		want     []int32
	}{{0, nil, nil}, {2, nil, []int32{0, 1}}, {1, pair(400), []int32{0, 5, 9}}} {
		planner := Planner{A: banded(rand.New(rand.NewPCG(3, 1)), 200, c.full), MayDecline: true}
		if got := must(planner.CoupledIfAffordable(t.Context(), c.coupling, nil)).kept(); !slices.Equal(got, c.want) {
			t.Errorf("kept %v, want %v", got, c.want)
		}
	}
}

func TestPlanningFails(t *testing.T) {
	a := banded(rand.New(rand.NewPCG(4, 1)), 200, 2)
	if _, err := (Planner{A: a, Memory: 1000}).Diagonal(t.Context()); !errors.Is(err, ErrTooLarge) {
		t.Errorf("in 1000 bytes: %v", err)
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := (Planner{A: a}).Diagonal(cancelled); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

func TestACouplingThatDoesNotFitIsLeftOut(t *testing.T) {
	rng, b := rand.New(rand.NewPCG(5, 1)), sparse.NewBuilder(800, 800)
	for range 8000 {
		i, j := rng.IntN(800), rng.IntN(800)
		b.Add(i, j, 1)
		b.Add(j, i, 1)
	}
	planner := Planner{A: banded(rng, 400, 0), Memory: 1 << 20}
	if must(planner.CoupledIfAffordable(t.Context(), must(b.CSR()), nil)).Coupled() {
		t.Error("a nearly dense factor was planned in a megabyte")
	}
}

func TestAFailedFactorizationRestoresTheWeights(t *testing.T) {
	a := banded(rand.New(rand.NewPCG(6, 1)), 200, 2)
	s, f := NewSystem(a, nil), must(Planner{A: a}.Diagonal(t.Context()))
	factorize(t, s, f, Metric{Diagonal: slices.Repeat([]float64{2}, 400)})
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	err := s.Factorize(cancelled, f)
	if w, _ := s.Weights(); err == nil || slices.Min(w) != 0.5 {
		t.Errorf("error %v, and the least weight is %v", err, slices.Min(w))
	}
}

// inexact is an iterative solver that falls short by a thousandth.
type inexact struct{ exact *Factor }

func (s inexact) Solve(ctx context.Context, lambda, rhs []float64, accuracy Accuracy) error {
	err := s.exact.Solve(ctx, lambda, rhs, accuracy)
	floats.Scale(0.999, lambda)
	return err
}

func TestRefinementFollowsTheGoal(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 1))
	a := banded(rng, 30, 0)
	refiner, f := &Refiner{System: NewSystem(a, nil)}, must(Planner{A: a}.Diagonal(t.Context()))
	factorize(t, refiner.System, f, Metric{Diagonal: uniform(rng, 60)})
	for goal, refined := range map[float64]bool{0: false, 1: false, math.Inf(1): false, 1e-10: true} {
		distance, residual := miss(t, refiner, inexact{f}, goal)
		if (distance < 1e-9) != refined || !refined && residual != 0 || residual > goal {
			t.Errorf("a goal of %g left the distance %g and the residual %g", goal, distance, residual)
		}
	}
}

func TestNormalMatchesTheDenseProduct(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 1))
	a, pool := banded(rng, 200, 3).Matrix().(*sparse.CSR), sparse.NewPool(3)
	defer pool.Close()
	w := uniform(rng, 400)
	var want mat.Dense
	want.Product(mat.DenseCopyOf(a), mat.NewDiagDense(400, w), mat.DenseCopyOf(a).T())
	want.Add(&want, mat.NewDiagDense(200, slices.Repeat([]float64{0.5}, 200)))
	serial := must(NewNormal(t.Context(), a, 0, nil)).Assemble(w, 0.5)
	if !mat.EqualApprox(serial, &want, 1e-12) || !mat.Equal(serial, must(NewNormal(t.Context(), a, 0, pool)).Assemble(w, 0.5)) {
		t.Error("the matrix is not A W Aᵀ + δI, or depends on the threads")
	}
}
