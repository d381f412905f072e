package tr_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

// powerFlow is a lattice of buses with free angles, flows that follow Kirchhoff's voltage law within their limits, and a
// generator at every seventh bus.
func powerFlow(seed uint64, side int, limit float64) *tr.Problem {
	rng, buses := rand.New(rand.NewPCG(seed, 4)), side*side
	lines := 2 * side * (side - 1)
	a := sparse.NewBuilder(buses+lines, 2*buses+lines)
	p := &tr.Problem{Lower: filled(2*buses+lines, -inf), Upper: filled(2*buses+lines, inf), Linear: filled(2*buses+lines, 0)}
	p.RowLower = append(uniform(rng, buses, 0.5, 1.5), filled(lines, 0)...)
	line := 0
	for u := range buses {
		a.Add(u, buses+u, 1)
		p.Lower[buses+u], p.Upper[buses+u], p.Linear[buses+u] = 0, float64(30*(1-min(1, u%7))), 10+90*rng.Float64()
		for _, v := range []int{u - 1, u - side} {
			if v < 0 || v == u-1 && u%side == 0 {
				continue
			}
			flow, law, susceptance := 2*buses+line, buses+line, 5+50*rng.Float64()
			a.Add(u, flow, -1)
			a.Add(v, flow, 1)
			a.Add(law, flow, 1)
			a.Add(law, u, -susceptance)
			a.Add(law, v, susceptance)
			p.Lower[flow], p.Upper[flow] = -limit, limit
			line++
		}
	}
	p.Lower[0], p.Upper[0] = 0, 0
	p.A, p.RowUpper = must(a.CSR()), p.RowLower
	return p
}

func TestAGridIsProvedInfeasibleAsSoonAsOneIsSolved(t *testing.T) {
	for seed := range uint64(2) {
		p := powerFlow(seed, 40, 12)
		solved := solve(t, p, nil)
		requireKKT(t, p, solved)
		p = powerFlow(seed, 40, 2.2)
		r := solve(t, p, nil)
		if _, err := tr.Verify(t.Context(), p, r, 0); r.Status != tr.Infeasible || err != nil || r.Stats.Iterations > 2*solved.Stats.Iterations {
			t.Errorf("seed %d: %v in %d iterations, against %d: %v", seed, r.Status, r.Stats.Iterations, solved.Stats.Iterations, err)
		}
	}
}

func TestAGridThatDoesNotFitGetsPCG(t *testing.T) {
	r := solve(t, powerFlow(1, 20, 12), &tr.Settings{MemoryLimit: 1 << 16, MaxIterations: 2})
	if r.Status != tr.IterationLimit || r.Stats.PCGSteps == 0 || math.IsNaN(r.Objective) {
		t.Errorf("%v at %v by %s", r.Status, r.Objective, r.Stats.Projection)
	}
}

// Second differences are so ill-conditioned that steps past the bounds jam. That is no reason to doubt the program.
func TestJammedOverstepsAreWithdrawnWithoutASearch(t *testing.T) {
	const n = 4000
	a, data := sparse.NewBuilder(n-2, n), make([]float64, n)
	for j := range data {
		data[j] = math.Sin(2*math.Pi*float64(j)/n) + math.Sin(float64(j))/10
	}
	for i := range n - 2 {
		a.Add(i, i, 1)
		a.Add(i, i+1, -2)
		a.Add(i, i+2, 1)
	}
	floats.Scale(-1, data)
	p := &tr.Problem{Quadratic: mat.NewDiagDense(n, filled(n, 1)), Linear: data, A: must(a.CSR()), RowLower: filled(n-2, 0)}
	starts := 0
	r := solve(t, p, &tr.Settings{Callback: func(it tr.Iteration) {
		if it.PhaseOne && starts < 2 {
			t.Errorf("iteration %d seeks a certificate", it.Number)
		} else if it.Step == 0 && !it.PhaseOne {
			starts++
		}
	}})
	if requireKKT(t, p, r); starts != 2 {
		t.Errorf("%d starts, want 2", starts)
	}
}
