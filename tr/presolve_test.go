package tr_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/tr"
)

func ExampleRemovals() {
	p := &tr.Problem{
		Quadratic: mat.NewDiagDense(3, []float64{1, 1, 1}),
		A: mat.NewDense(2, 3, []float64{
			2, -1, 0,
			1, 3, 2,
		}),
		RowLower: []float64{0, 4}, RowUpper: []float64{0, 4},
	}
	removals, err := tr.Removals(context.Background(), p)
	fmt.Println(removals, err)
	// Output: [{dual fixing 0 1} {doubleton equations 2 2}] <nil>
}

// substitutable returns a problem with doubleton equations and a strictly feasible point.
func substitutable(rng *rand.Rand) (*tr.Problem, []float64) {
	const m, n = 12, 24
	a, x := mat.NewDense(m, n, nil), uniform(rng, n, 1, 2)
	for i := range m {
		for _, j := range rng.Perm(n)[:[]int{2, 8}[i%2]] {
			a.Set(i, j, 0.5+rng.Float64())
		}
	}
	b := times(a, x)
	return &tr.Problem{
		A: a, RowLower: b, RowUpper: b, Lower: filled(n, 0), Upper: filled(n, 5), Linear: uniform(rng, n, -1, 1),
		Quadratic: mat.NewDiagDense(n, uniform(rng, n, 0.1, 1)),
	}, x
}

func TestStartsAndCallbacksSurviveSubstitution(t *testing.T) {
	for seed := range seeds(20) {
		p, x := substitutable(rand.New(rand.NewPCG(seed, 20)))
		cold := solve(t, p, nil)
		listed, err := tr.Removals(t.Context(), p)
		substituted := slices.ContainsFunc(listed, func(r tr.Removal) bool { return r.Rule == "doubleton equations" })
		if err != nil || !substituted || !slices.Equal(listed, cold.Removals) {
			t.Fatalf("seed %d: the solve removed %v, and the list is %v, with the error %v", seed, cold.Removals, listed, err)
		}
		warm := solve(t, p, &tr.Settings{WarmStart: cold})
		if warm.Status != tr.Optimal || warm.Stats.Iterations > cold.Stats.Iterations/2 {
			t.Errorf("seed %d: warm, %v in %d iterations against %d", seed, warm.Status, warm.Stats.Iterations, cold.Stats.Iterations)
		}
		p.Start = x
		started := solve(t, p, &tr.Settings{Method: tr.Affine, Callback: func(it tr.Iteration) {
			if it.PhaseOne || !floats.EqualApprox(times(p.A, it.X()), p.RowLower, 1e-8) {
				t.Errorf("seed %d: iterate %d is not feasible", seed, it.Number)
			}
		}})
		if started.Status != tr.Optimal || math.Abs(started.Objective-cold.Objective) > 1e-6 {
			t.Errorf("seed %d: from the start, %v at %v against %v", seed, started.Status, started.Objective, cold.Objective)
		}
	}
}
