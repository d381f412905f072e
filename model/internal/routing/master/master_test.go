package master

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dikin-go/dikin/model/internal/routing/mcf"
	"github.com/dikin-go/dikin/model/internal/routing/routeset"
	"github.com/dikin-go/dikin/model/internal/routing/routingtest"
	"github.com/dikin-go/dikin/model/internal/routing/shortest"
	"github.com/dikin-go/dikin/tr"
)

// converge runs rounds of one method alone, until Bellman and Ford's distances show the optimum. Boxsteps can cycle
// between two sets of routes, as rounding decides. The schedule then takes over as in a real solve, and rescued says so.
func converge(t *testing.T, p *mcf.Problem, boxstep bool, tolerance float64) (at *mcf.Answer, rescued bool) {
	t.Helper()
	routes := routeset.New(nil, p, nil)
	m := New(p, routes, nil, tr.Settings{Tolerance: 1e-8, Threads: 1})
	pricing := routeset.Pricing{
		Paths: shortest.NewDijkstra(nil, p), Lengths: make([]float64, len(p.Arcs)), Distances: make([]float64, len(p.Pairs)),
	}
	const alone = 200
	for round := range 2 * alone {
		load, prices := m.Load()
		own := m.Lengths(pricing.Lengths)
		if err := routes.Price(t.Context(), pricing); err != nil {
			t.Fatal(err)
		}
		if round == 0 {
			continue // there were no routes to load
		}
		at = p.Answer(load, prices, pricing.Lengths, routingtest.Distances(p, pricing.Lengths))
		if worst, node := p.Imbalance(load, 1); worst > 1e-12 {
			t.Fatalf("round %d: node %d is out of balance by %g", round, node, worst)
		}
		if own && at.Measures.Gap <= tolerance && at.Measures.Overflow <= tolerance {
			return at, round > alone
		}
		if round < alone {
			m.schedule.boxstep, m.schedule.idle, m.schedule.last = boxstep, 0, math.Inf(1)
		}
		if ok, err := m.Improve(t.Context(), at.Measures); !ok || err != nil {
			t.Fatalf("round %d: %v, %v", round, ok, err)
		}
	}
	t.Fatalf("boxstep %v: ended at %+v", boxstep, at.Measures)
	return nil, false
}

func TestClosedForms(t *testing.T) {
	inf := math.Inf(1)
	road := mcf.Arc{Capacity: inf, Cost: 1, Shape: mcf.Power, Weight: 1, Unit: 2, Exponent: 4}
	queue := func(capacity float64) mcf.Arc { return mcf.Arc{Capacity: capacity, Shape: mcf.Delay, Weight: 1} }
	fullRoad := road
	fullRoad.Capacity = 2
	for name, c := range map[string]struct {
		problem       *mcf.Problem
		flows, prices []float64
	}{
		"a full arc": {
			routingtest.Parallel(10, mcf.Arc{Capacity: 6, Cost: 1}, mcf.Arc{Capacity: inf, Cost: 3}),
			[]float64{6, 4}, []float64{2, 0},
		},
		"a road":      {routingtest.Parallel(10, road, mcf.Arc{Capacity: inf, Cost: 17}), []float64{4, 6}, []float64{0, 0}},
		"a full road": {routingtest.Parallel(10, fullRoad, mcf.Arc{Capacity: inf, Cost: 5}), []float64{2, 8}, []float64{3, 0}},
		// Each queue is left with room in proportion to the root of its capacity.
		"queues past their knees": {routingtest.Parallel(12.5, queue(9), queue(4)), []float64{8.7, 3.8}, []float64{0, 0}},
	} {
		for _, boxstep := range []bool{false, true} {
			at, rescued := converge(t, c.problem, boxstep, 1e-7)
			near := func(got, want float64) bool { return math.Abs(got-want) < 1e-4 }
			if rescued || !slices.EqualFunc(at.X, c.flows, near) || !slices.EqualFunc(at.Prices, c.prices, near) {
				t.Errorf("%s, boxstep %v: flows %v and prices %v", name, boxstep, at.X, at.Prices)
			}
		}
	}
}

func TestEachMethodAloneReachesTheOptimum(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	cycles := 0
	for trial := range 30 {
		p := routingtest.Feasible(rng, 10)
		for j := 0; j < len(p.Arcs); j += 2 {
			a := &p.Arcs[j]
			a.Shape, a.Weight, a.Unit, a.Exponent = mcf.Power, rng.Float64(), 4, float64(1+rng.IntN(4))
		}
		descent, slow := converge(t, p, false, 1e-4)
		boxstep, cycled := converge(t, p, true, 1e-7)
		if cycled {
			cycles++
		}
		if slow || cycles > 1 {
			t.Fatalf("trial %d: descent needed help: %v; boxsteps have cycled %d times", trial, slow, cycles)
		}
		if math.Abs(descent.Objective-boxstep.Objective) > 2e-4*boxstep.Objective {
			t.Errorf("trial %d: %g by descent, and %g by boxsteps", trial, descent.Objective, boxstep.Objective)
		}
	}
}

func TestSchedule(t *testing.T) {
	never := -1
	for name, c := range map[string]struct {
		rate, mismatch float64
		handover, end  int // the first rounds with each
	}{
		"steady progress":                 {0.5, 0, never, never},
		"fast progress with full arcs":    {0.2, 1, never, never},
		"slowing near full arcs' optimum": {0.5, 1, 16, never},
		"no progress":                     {1, 0, settling - 1 + patience, (maxHandovers+1)*(settling+patience) - 1},
	} {
		s, gap, handover, end := newSchedule(1e-300), 1.0, never, never
		for round := 0; round < 200 && end == never; round, gap = round+1, gap*c.rate {
			if !s.next(mcf.Measures{Gap: gap, Mismatch: c.mismatch}) {
				end = round
			}
			if s.boxstep && handover == never {
				handover = round
			}
		}
		if handover != c.handover || end != c.end {
			t.Errorf("%s: handed over at %d and ended at %d, want %d and %d", name, handover, end, c.handover, c.end)
		}
	}
}
