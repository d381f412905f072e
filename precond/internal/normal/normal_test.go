package normal

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/precond/internal/kkt"
	"github.com/dikin-go/dikin/precond/internal/laplacian"
	"github.com/dikin-go/dikin/precond/internal/policy"
	"github.com/dikin-go/dikin/sparse"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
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

// path is an arc from each node to the next, and one from the last to the ground.
func path(nodes int) *sparse.Incidence {
	tail, head := make([]int32, nodes), make([]int32, nodes)
	for j := range int32(nodes) {
		tail[j], head[j] = j, j+1
	}
	head[nodes-1] = sparse.Ground
	return must(sparse.NewIncidence(nodes, tail, head))
}

// withRows is a path and as many random arcs again, with a row for each share, over that share of the arcs.
func withRows(rng *rand.Rand, nodes int, shares ...float64) *sparse.CSR {
	b := sparse.NewBuilder(nodes+len(shares), 2*nodes)
	path(nodes).DoNonZero(b.Add)
	for j := range 2 * nodes {
		if j >= nodes {
			b.Add(j-nodes, j, 1)
			b.Add((j+1+rng.IntN(nodes-1))%nodes, j, -0.9)
		}
		for k, share := range shares {
			if rng.Float64() < share {
				b.Add(nodes+k, j, 1+rng.Float64())
			}
		}
	}
	return must(b.CSR())
}

func matrixOf(a mat.Matrix, memory kkt.Memory) Matrix {
	product := must(sparse.NewProduct(a, nil))
	if _, ok := a.(*sparse.Incidence); ok {
		return OfNetwork(must(laplacian.NewNetwork(product, false, nil)))
	}
	return must(OfCSR(product, memory, nil))
}

// times returns (A W Aᵀ + δI) x.
func times(a mat.Matrix, w []float64, shift float64, x []float64) []float64 {
	var columns, rows mat.VecDense
	columns.MulVec(a.T(), mat.NewVecDense(len(x), x))
	floats.Mul(columns.RawVector().Data, w)
	rows.MulVec(a, &columns)
	floats.AddScaled(rows.RawVector().Data, shift, x)
	return rows.RawVector().Data
}

func TestEveryMatrixWithEveryStage(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, c := range []struct {
		a          mat.Matrix
		network    bool
		borderRows int
	}{
		{path(50), true, 0},
		{withRows(rng, 50), true, 0},
		{withRows(rng, 200, 0.8, 0.04), true, 2},
		{withRows(rng, 20, slices.Repeat([]float64{0.5}, 10)...), false, 0},
	} {
		rows, cols := c.a.Dims()
		m, w, x := matrixOf(c.a, 0), spreadOver(rng, cols, 2), spreadOver(rng, rows, 1)
		network, borderRows := m.Network()
		if (network != nil) != c.network || borderRows != c.borderRows || m.Size() != rows {
			t.Fatalf("%T of size %d has a border of %d rows", m, m.Size(), borderRows)
		}
		m.Assemble(w, 0.01)
		want, product, fromFormed := times(c.a, w, 0.01, x), make([]float64, rows), make([]float64, rows)
		formed := must(m.CSR(t.Context()))
		m.MulVecTo(product, x)
		formed.MulVecTo(fromFormed, x)
		if !floats.EqualApprox(product, want, 1e-11) || !floats.EqualApprox(fromFormed, want, 1e-11) {
			t.Errorf("%T: the product or the formed matrix is wrong", m)
		}
		for i := range rows {
			if math.Abs(m.Diagonal(i)/formed.At(i, i)-1) > 1e-12 {
				t.Errorf("%T: row %d has the diagonal %v, want %v", m, i, m.Diagonal(i), formed.At(i, i))
			}
		}
		stages := []Stage{JacobiStage(m, nil), FormedStage(m, new(Jacobi)), FormedStage(m, new(IncompleteCholesky))}
		if network != nil {
			stages = append(stages, ForestStage(m), ApproxCholeskyStage(m))
		}
		if network != nil && !network.HasGains() {
			stages = append(stages, SpanningTreeStage(m))
		}
		for k := range stages {
			var work Work
			s, got := NewSolver(m, stages[k:k+1], policy.Network{}, &work, nil), make([]float64, rows)
			err := errors.Join(s.Update(t.Context(), w, 0.01), s.Solve(t.Context(), got, want, kkt.Accuracy{}))
			if err != nil || !floats.EqualApprox(got, x, 1e-7) || work.Factorizations != 1 || work.Steps == 0 {
				t.Errorf("%T, stage %d: out by %g after %+v, with the error %v", m, k, floats.Distance(got, x, 2), work, err)
			}
		}
	}
}

// On a path, Jacobi takes a step for each node, and approximate Cholesky is exact.
func pathSolver(t *testing.T, nodes int, strong func(Matrix) Stage) (s *Solver, update, solve func() error) {
	m, ones := matrixOf(path(nodes), 0), slices.Repeat([]float64{1}, nodes)
	s = NewSolver(m, []Stage{JacobiStage(m, nil), strong(m)}, policy.Network{Nodes: nodes, Edges: nodes}, new(Work), nil)
	update = func() error { return s.Update(t.Context(), ones, 0) }
	solve = func() error { return s.Solve(t.Context(), make([]float64, nodes), ones, kkt.Accuracy{Relative: 1e-8}) }
	if err := update(); err != nil {
		t.Fatal(err)
	}
	return s, update, solve
}

func TestEscalationAndReset(t *testing.T) {
	s, update, solve := pathSolver(t, 400, ApproxCholeskyStage)
	for range 2 {
		if err := solve(); !errors.Is(err, ErrSlow) || s.Flops() == 0 {
			t.Fatalf("the cheap stage gave %v after %g flops", err, s.Flops())
		}
		if err := errors.Join(s.Escalate(t.Context()), solve(), update(), solve()); err != nil || s.Stage() != 1 {
			t.Fatalf("stage %d gave %v", s.Stage(), err)
		}
		s.Reset()
	}
}

func TestAStageNearItsLimitIsLeftAtTheNextMetric(t *testing.T) {
	limit := policy.Network{}.CheapLimit()
	for nodes, want := range map[int]int{limit / 2: 0, limit * 9 / 10: 1} {
		s, update, solve := pathSolver(t, nodes, ApproxCholeskyStage)
		if err := errors.Join(solve(), update()); err != nil || s.Stage() != want {
			t.Errorf("%d nodes: stage %d, with the error %v", nodes, s.Stage(), err)
		}
	}
}

type tooLarge struct{ Jacobi }

func (*tooLarge) Update(context.Context, *sparse.CSR) error { return kkt.ErrTooLarge }

func TestTheCheapStageStaysIfTheStrongIsTooLarge(t *testing.T) {
	s, _, solve := pathSolver(t, 400, func(m Matrix) Stage { return FormedStage(m, new(tooLarge)) })
	if err := errors.Join(s.Escalate(t.Context()), solve()); err != nil || s.Stage() != 0 {
		t.Errorf("stage %d, with the error %v", s.Stage(), err)
	}
}

func TestAFormedMatrixKeepsToTheMemoryLimit(t *testing.T) {
	m := matrixOf(withRows(rand.New(rand.NewPCG(2, 1)), 200, 0.8), 1000)
	if _, err := m.CSR(t.Context()); !errors.Is(err, kkt.ErrTooLarge) {
		t.Errorf("got %v, want a refusal", err)
	}
}

func TestTheUnassembledProductIsTheSame(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 1))
	a := withRows(rng, 200, 0.8, 0.04)
	m, w, x, got := matrixOf(a, 0).(*bordered), spreadOver(rng, 400, 2), spreadOver(rng, 202, 1), make([]float64, 202)
	m.Assemble(w, 0.01)
	first, second := m.stabilize(), m.stabilize()
	if m.MulVecTo(got, x); !first || second || !floats.EqualApprox(got, times(a, w, 0.01, x), 1e-11) {
		t.Errorf("stabilize gave %v and %v, and then the product %v", first, second, got)
	}
}

func TestDenseFactor(t *testing.T) {
	s := []float64{4, 2, 0, 2, 5, 2, 0, 2, 10}
	f, x := newDenseFactor(3), []float64{8, 18, 34}
	copy(f.l, s)
	f.factorize(s)
	if f.solve(x); !floats.EqualApprox(x, []float64{1, 2, 3}, 1e-14) {
		t.Errorf("got %v", x)
	}
}
