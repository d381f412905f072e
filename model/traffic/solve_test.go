package traffic

import (
	"context"
	"math"
	"math/rand/v2"
	"runtime"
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
		n.Trips = append(n.Trips, Trip{Origin: rng.IntN(nodes), Destination: rng.IntN(nodes), Volume: math.Exp(9*rng.Float64() - 5)})
	}
	return n
}

func TestOptimalResultsVerifyInAnyUnits(t *testing.T) {
	for _, unit := range []float64{1, 1e-4, 1e4} {
		for seed := range uint64(60) {
			n := ring(seed, unit)
			r := solve(t, n, nil)
			for _, routes := range []*tr.Result{nil, r.ByOrigin} {
				if _, err := n.VerifyRoutes(t.Context(), &r.Result, routes, 0); r.Status != tr.Optimal || err != nil {
					t.Errorf("unit %g, seed %d: %v: %v", unit, seed, r.Status, err)
				}
			}
		}
	}
}

func TestStoppedSolvesGiveFlowsAndTheirGap(t *testing.T) {
	n := town(8, 20, rand.New(rand.NewPCG(5, 5)))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	interrupted, err := n.Solve(ctx, &tr.Settings{Callback: func(it tr.Iteration) {
		if it.Number == 2 {
			cancel()
		}
	}})
	if err != nil {
		t.Fatal(err)
	}
	limited := solve(t, n, &tr.Settings{MaxIterations: 2})
	for want, r := range map[tr.Status]*Result{tr.Interrupted: interrupted, tr.IterationLimit: limited} {
		e, err := n.Evaluate(t.Context(), r.Flows)
		if err != nil || r.Status != want || e.Imbalance > 1e-12 {
			t.Fatalf("%v, want %v: %+v, %v", r.Status, want, e, err)
		}
		near(t, "gap", r.RelativeGap, e.RelativeGap, 1e-12)
	}
}

func TestTollsBringAboutTheSystemOptimum(t *testing.T) {
	n := town(6, 18, rand.New(rand.NewPCG(6, 6)))
	selfish := solve(t, n, nil)
	n.SystemOptimum = true
	best := solve(t, n, nil)
	if _, err := n.Verify(t.Context(), &best.Result, 0); err != nil {
		t.Fatal(err)
	}
	n.SystemOptimum, n.TollWeight = false, 1
	var total, selfishTotal float64
	for k := range n.Links {
		n.Links[k].Toll = best.Tolls[k]
		total += best.Flows[k] * best.TravelTimes[k]
		selfishTotal += selfish.Flows[k] * selfish.TravelTimes[k]
	}
	near(t, "objective", best.Objective, total, 1e-12)
	if _, err := n.Verify(t.Context(), &best.Result, 0); err != nil || !(total < selfishTotal) {
		t.Errorf("%g against %g: %v", total, selfishTotal, err)
	}
}

func TestRoutesCarryTheTrips(t *testing.T) {
	n := town(6, 18, rand.New(rand.NewPCG(7, 7)))
	r := solve(t, n, nil)
	flows, carried := make([]float64, len(n.Links)), map[[2]int]float64{}
	for route := range r.Routes() {
		at := route.Origin
		for _, k := range route.Links {
			if n.Links[k].From != at {
				t.Fatalf("%+v is broken", route)
			}
			at, flows[k] = n.Links[k].To, flows[k]+route.Flow
		}
		carried[[2]int{route.Origin, at}] += route.Flow
	}
	for _, trip := range n.Trips {
		if trip.Origin != trip.Destination {
			near(t, "trips", carried[[2]int{trip.Origin, trip.Destination}], trip.Volume, 1e-12)
		}
	}
	for k := range flows {
		near(t, "flow", flows[k], r.Flows[k], 1e-12)
	}
}

func TestWarmStartFromFlowsByOrigin(t *testing.T) {
	r := solve(t, braess(), &tr.Settings{WarmStart: &tr.Result{X: []float64{4, 2, 2, 2, 4}}})
	if r.Status != tr.Optimal || r.Stats.Iterations != 0 {
		t.Errorf("%v after %d iterations", r.Status, r.Stats.Iterations)
	}
}

func TestWarmStartSurvivesTheLossOfALink(t *testing.T) {
	n := town(7, 20, rand.New(rand.NewPCG(8, 8)))
	earlier := solve(t, n, nil)
	n.Links = slices.Delete(n.Links, 30, 31)
	cold, warm := solve(t, n, nil), solve(t, n, &tr.Settings{WarmStart: earlier.WarmStart()})
	if _, err := n.Verify(t.Context(), &warm.Result, 0); err != nil || warm.Stats.Iterations > cold.Stats.Iterations {
		t.Errorf("%d iterations, and %d cold: %v", warm.Stats.Iterations, cold.Stats.Iterations, err)
	}
}

func TestTripsThatTakeNoTime(t *testing.T) {
	n := &Network{Links: []Link{affine(1, 2, 1, 1), {From: 1, To: 2}}, Trips: []Trip{{Origin: 1, Destination: 2, Volume: 3}}}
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

func TestACancelledSolveCopiesNothing(t *testing.T) {
	n := braess()
	n.Trips = slices.Repeat(n.Trips, 200_000)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	r, err := n.Solve(ctx, nil)
	runtime.ReadMemStats(&after)
	if bytes := int(after.TotalAlloc - before.TotalAlloc); err != nil || r.Status != tr.Interrupted || bytes > len(n.Trips) {
		t.Errorf("got %+v and %v, after allocating %d bytes", r, err, bytes)
	}
}
