package tr_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

// denseNetwork describes transport between random points of a square, at the squared distance.
type denseNetwork struct {
	name string
	// curvature is that of every arc, beside costs of up to 2000 and masses of about 100.
	curvature float64
	// spread is the deviation of the masses' logarithms, and shift how far the sinks lie from the sources.
	spread, shift float64
	// complete joins every two points, and ignoresPlace draws the costs at random.
	complete, ignoresPlace bool
	change                 func(p *tr.Problem)
	// crowded reports that many arcs carry flow.
	crowded bool
}

func (d denseNetwork) problem(seed uint64) *tr.Problem {
	rng, side, nodes := rand.New(rand.NewPCG(seed, 0)), denseSide, 2*denseSide
	if d.complete {
		nodes, side = side, side/2
	}
	across, down, supply := make([]float64, nodes), make([]float64, nodes), make([]float64, nodes)
	var totals [2]float64
	for i := range nodes {
		across[i], down[i] = rng.Float64()+d.shift*float64(i/side), rng.Float64()
		supply[i] = 100 * math.Exp(d.spread*rng.NormFloat64())
		totals[i/side] += supply[i]
	}
	for i := side; i < nodes; i++ {
		supply[i] *= -totals[0] / totals[1]
	}
	p := &tr.Problem{RowLower: supply, RowUpper: slices.Clone(supply)}
	var tail, head []int32
	for i := range nodes {
		for k := range nodes {
			if i == k || !d.complete && (i >= side || k < side) {
				continue
			}
			dx, dy := across[i]-across[k], down[i]-down[k]
			cost := 1000 * (dx*dx + dy*dy)
			if d.ignoresPlace {
				cost = 1000 * rng.Float64()
			}
			tail, head, p.Linear = append(tail, int32(i)), append(head, int32(k)), append(p.Linear, cost)
		}
	}
	p.A = must(sparse.NewIncidence(nodes, tail, head))
	p.Lower, p.Upper = make([]float64, len(tail)), slices.Repeat([]float64{inf}, len(tail))
	if d.curvature > 0 {
		p.Quadratic = mat.NewDiagDense(len(tail), slices.Repeat([]float64{d.curvature}, len(tail)))
	}
	if d.change != nil {
		d.change(p)
	}
	return p
}

func eachArc(change func(p *tr.Problem, j int)) func(*tr.Problem) {
	return func(p *tr.Problem) {
		for j := range p.Linear {
			change(p, j)
		}
	}
}

func denseNetworks() []denseNetwork {
	return []denseNetwork{
		{name: "weak curvature", curvature: 1e-3, spread: 0.3},
		{name: "some curvature", curvature: 0.5, spread: 0.3},
		{name: "strong curvature", curvature: 2000, spread: 0.3, crowded: true},
		{name: "far apart", curvature: 0.1, spread: 0.3, shift: 1},
		{name: "uneven masses", curvature: 0.01, spread: 2},
		{name: "linear", spread: 0.5},
		{name: "assignment", ignoresPlace: true},
		{name: "geometric assignment"},
		{name: "complete", curvature: 0.1, spread: 0.5, complete: true},
		{name: "capacities", curvature: 0.01, spread: 0.3, change: eachArc(func(p *tr.Problem, j int) { p.Upper[j] = 20 })},
		{name: "tight capacities", curvature: 0.01, crowded: true, change: eachArc(func(p *tr.Problem, j int) { p.Upper[j] = 200 / math.Sqrt(float64(len(p.Upper))) })},
		{name: "negative costs", curvature: 0.1, spread: 0.3, change: eachArc(func(p *tr.Problem, j int) { p.Linear[j] -= 700 })},
		{name: "odd bounds", curvature: 0.1, spread: 0.3, change: eachArc(func(p *tr.Problem, j int) {
			switch j % 997 {
			case 0:
				p.Lower[j] = 0.5
			case 1:
				p.Lower[j], p.Upper[j] = -3, 3
			case 2:
				p.Lower[j], p.Upper[j] = -2, -0.25
			case 3:
				p.Lower[j], p.Upper[j] = 1, 1
			}
		})},
		{name: "spare supply", curvature: 0.1, spread: 0.3, change: func(p *tr.Problem) {
			for i := range len(p.RowLower) / 2 {
				p.RowLower[i], p.RowUpper[i] = 0, 1.2*p.RowUpper[i]
			}
		}},
	}
}

// denseSide is the least number of sources that makes transport dense, with room for a few fixed arcs.
const denseSide = 260

// unsifted leaves too few iterations for rounds of column generation.
const unsifted = 200

// wasSifted tells from the flow: an interior point of the whole network has some on every arc.
func wasSifted(r *tr.Result) bool {
	idle := 0
	for _, x := range r.X {
		if x == 0 {
			idle++
		}
	}
	return idle > len(r.X)*3/4
}

func TestSiftingFindsTheOptimumOfAllTheArcs(t *testing.T) {
	for k, d := range denseNetworks() {
		t.Run(d.name, func(t *testing.T) {
			p := d.problem(uint64(k))
			r := solve(t, p, &tr.Settings{NoVertex: true})
			requireKKT(t, p, r)
			if wasSifted(r) == d.crowded {
				t.Errorf("sifted is %v", d.crowded)
			}
			if testing.Short() && !d.crowded {
				return
			}
			plain := solve(t, p, &tr.Settings{NoVertex: true, MaxIterations: unsifted})
			if wasSifted(plain) || math.Abs(r.Objective-plain.Objective) > 3e-8*math.Abs(plain.Objective) {
				t.Errorf("the objective is %v, and on all the arcs %v", r.Objective, plain.Objective)
			}
			if d.crowded && r.Stats.Iterations != plain.Stats.Iterations+r.Stats.PhaseOneIterations {
				t.Errorf("withdrew later than after the sample: %+v", r.Stats)
			}
		})
	}
}

func plainDense(seed uint64) *tr.Problem {
	return denseNetwork{curvature: 0.1, spread: 0.3}.problem(seed)
}

func TestSiftingGivesTheSameBits(t *testing.T) {
	p, solver := denseNetwork{curvature: 0.1, change: eachArc(func(p *tr.Problem, j int) {
		p.Linear[j] = math.Round(p.Linear[j] / 20) // so that there are ties
	})}.problem(1), new(tr.Solver)
	want := solve(t, p, &tr.Settings{Threads: 1})
	for _, threads := range []int{2, 3, 11} {
		if got := solve(t, p, &tr.Settings{Threads: threads, Solver: solver}); !wasSifted(got) || !sameAnswer(got, want) {
			t.Errorf("%d threads give %v, and one %v", threads, got.Objective, want.Objective)
		}
	}
}

func TestSiftingLeavesProofsToTheOrdinaryAttempt(t *testing.T) {
	narrow := plainDense(1)
	for j := range denseSide {
		narrow.Upper[j] = 0.01
	}
	endless := denseNetwork{complete: true, change: func(p *tr.Problem) { p.Linear[0] = -1e4 }}.problem(1)
	for want, p := range map[tr.Status]*tr.Problem{tr.Infeasible: narrow, tr.Unbounded: endless} {
		r := solve(t, p, &tr.Settings{NoVertex: true})
		if _, err := tr.Verify(t.Context(), p, r, 0); r.Status != want || err != nil {
			t.Errorf("got %v and %v, want %v", r.Status, err, want)
		}
	}
}

func TestSiftingResumesFromAWarmStart(t *testing.T) {
	p := plainDense(2)
	for _, first := range []*tr.Result{solve(t, p, nil), solve(t, p, &tr.Settings{MaxIterations: unsifted})} {
		p := plainDense(2)
		for j := range p.Linear {
			p.Linear[j] *= 1 + 0.001*float64(j%7)
		}
		warm, cold := solve(t, p, &tr.Settings{WarmStart: first}), solve(t, p, nil)
		if requireKKT(t, p, warm); !wasSifted(warm) || 2*warm.Stats.Iterations > cold.Stats.Iterations {
			t.Errorf("%d iterations warm, and %d cold", warm.Stats.Iterations, cold.Stats.Iterations)
		}
	}
	other := plainDense(3)
	requireKKT(t, other, solve(t, other, &tr.Settings{WarmStart: solve(t, p, nil)}))
}

func TestSiftingReportsAndStopsInTheUsersTerms(t *testing.T) {
	p := denseNetwork{curvature: 0.1, change: func(p *tr.Problem) {
		p.Lower[1], p.Lower[2], p.Upper[2] = 1, 2, 2
	}}.problem(4)
	whole := solve(t, p, nil).Stats
	for _, last := range []int{0, whole.PhaseOneIterations, whole.PhaseOneIterations + 2, whole.Iterations - 1} {
		ctx, cancel := context.WithCancel(t.Context())
		steps := 0
		r := must(tr.Minimize(ctx, p, &tr.Settings{Callback: func(it tr.Iteration) {
			if steps += it.CGSteps; it.Number < last {
				return
			}
			cancel()
			x := it.X()
			if value, _ := valueAndGradient(p, x); x[1] < 1 || x[2] != 2 || !it.PhaseOne && math.Abs(value-it.Objective) > 0.01*value {
				t.Errorf("iteration %d reports %v at a point with %v", it.Number, it.Objective, value)
			}
		}}))
		cancel()
		if r.Status != tr.Interrupted || r.Stats.Iterations != last || r.Stats.Columns != whole.Columns || steps != r.Stats.PCGSteps+r.Stats.SteihaugSteps {
			t.Errorf("cancelled at %d: %v with %+v", last, r.Status, r.Stats)
		}
		if value, _ := valueAndGradient(p, r.X); math.Abs(value-r.Objective) > 1e-10*value || last == whole.Iterations-1 && r.Residuals.Gap > 1e-4 {
			t.Errorf("cancelled at %d: the objective is %v, reported as %v with %+v", last, value, r.Objective, r.Residuals)
		}
	}
}
