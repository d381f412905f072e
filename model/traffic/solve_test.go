package traffic

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/tr"
)

func solve(t *testing.T, n *Network, s *tr.Settings) *Result {
	t.Helper()
	r, err := n.Solve(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// ring is a one-way ring with random short cuts, whose free-flow times are below the unit.
func ring(seed uint64, unit float64) *Network {
	rng := rand.New(rand.NewPCG(seed, 1))
	n, nodes := &Network{}, 4+rng.IntN(12)
	for i := range 4 * nodes {
		l := Link{From: i, To: (i + 1) % nodes, Capacity: math.Exp(3 * rng.Float64()), B: 0.15}
		if i >= nodes {
			l.From, l.To = rng.IntN(nodes), rng.IntN(nodes)
		}
		l.FreeFlowTime, l.Power = unit*rng.Float64(), []float64{4, 1, 0.5, 0}[rng.IntN(4)]
		n.Links = append(n.Links, l)
	}
	for range 1 + rng.IntN(20) {
		n.Trips = append(n.Trips, Trip{rng.IntN(nodes), rng.IntN(nodes), math.Exp(9*rng.Float64() - 5)})
	}
	return n
}

func TestOptimalResultsVerifyInAnyUnits(t *testing.T) {
	for _, unit := range []float64{1, 1e-4, 1e4} {
		for seed := range uint64(60) {
			n := ring(seed, unit)
			r := solve(t, n, nil)
			if _, err := n.Verify(t.Context(), &r.Result, 0); r.Status != tr.Optimal || err != nil {
				t.Errorf("unit %g, seed %d: %v: %v", unit, seed, r.Status, err)
			}
		}
	}
}

func TestRefinementCountsAsOneSolve(t *testing.T) {
	refined := 0
	for seed := range uint64(20) {
		n, last := ring(seed, 1e-4), 0
		r := solve(t, n, &tr.Settings{Callback: func(it tr.Iteration) {
			if it.Number != last && it.Number != last+1 { // the end of phase one is also the start of the rest
				t.Errorf("seed %d: iteration %d follows %d", seed, it.Number, last)
			}
			last = it.Number
		}})
		first := r.Stats.Iterations - r.ByOrigin.Stats.Iterations
		if first == 0 {
			continue
		}
		refined++
		if r.Stats.Iterations != last {
			t.Errorf("seed %d: %d iterations, but the callback heard of %d", seed, r.Stats.Iterations, last)
		}
		limited := solve(t, n, &tr.Settings{MaxIterations: first})
		if limited.Status != tr.IterationLimit || limited.Stats.Iterations != first {
			t.Errorf("seed %d: %v after %d of %d iterations", seed, limited.Status, limited.Stats.Iterations, first)
		}
		ctx, cancel := context.WithCancel(t.Context())
		stopped, err := n.Solve(ctx, &tr.Settings{Callback: func(it tr.Iteration) {
			if it.Number > first {
				cancel()
			}
		}})
		cancel()
		if err != nil || !(stopped.RelativeGap <= limited.RelativeGap) {
			t.Errorf("seed %d: an interruption lost the gap %g: %+v, %v", seed, limited.RelativeGap, stopped, err)
		}
	}
	if refined == 0 {
		t.Error("no solve needed refinement")
	}
}

func TestTripsThatTakeNoTime(t *testing.T) {
	n := &Network{Links: []Link{affine(1, 2, 1, 1), {From: 1, To: 2}}, Trips: []Trip{{1, 2, 3}}}
	if r := solve(t, n, nil); r.Status != tr.Optimal || !slices.Equal(r.Flows, []float64{0, 3}) || r.RelativeGap != 0 {
		t.Errorf("%+v", r)
	}
}

func TestWarmStartIsByOrigin(t *testing.T) {
	n := town(5, 6, rand.New(rand.NewPCG(4, 4)))
	earlier := solve(t, n, nil)
	for k := range n.Trips {
		n.Trips[k].Volume *= 1.01
	}
	cold, warm := solve(t, n, nil), solve(t, n, &tr.Settings{WarmStart: earlier.ByOrigin})
	if warm.Status != tr.Optimal || warm.Stats.Iterations >= cold.Stats.Iterations {
		t.Errorf("%v after %d iterations, and %d cold", warm.Status, warm.Stats.Iterations, cold.Stats.Iterations)
	}
	_, err := n.Solve(t.Context(), &tr.Settings{WarmStart: &earlier.Result})
	if err == nil || !strings.Contains(err.Error(), "ByOrigin") {
		t.Errorf("got %v", err)
	}
}
