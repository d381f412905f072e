package routing

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/tr"
)

// sparseNetwork has whole costs, many of them 0, so that there are ties and free cycles. Some pairs have no route.
func sparseNetwork(rng *rand.Rand, nodes int) *Problem {
	p := &Problem{Keys: make([]float64, nodes)}
	node := func() int32 { return rng.Int32N(int32(nodes)) }
	for range 3 * nodes {
		p.Arcs = append(p.Arcs, Arc{Tail: node(), Head: node(), Capacity: float64(rng.IntN(9)), Cost: float64(rng.IntN(3))})
		p.Pairs = append(p.Pairs, Pair{node(), node(), 1})
	}
	p.Pairs = MergePairs(p.Pairs)
	return p
}

func bellmanFord(p *Problem, pair Pair) float64 {
	distance := map[int32]float64{pair.Origin: 0}
	for changed := true; changed; {
		changed = false
		for _, a := range p.Arcs {
			from, reached := distance[a.Tail]
			if old, ok := distance[a.Head]; reached && a.Capacity > 0 && (!ok || from+a.Cost < old) {
				distance[a.Head], changed = from+a.Cost, true
			}
		}
	}
	if d, ok := distance[pair.Destination]; ok {
		return d
	}
	return math.Inf(1)
}

func TestBothSearchesFindShortestSimplePaths(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 120 {
		p := sparseNetwork(rng, 30+rng.IntN(20))
		s := newSolver(t.Context(), p, tr.Settings{Pool: parallel.NewPool(1)})
		if _, ok := s.graph.(*hierarchy); !ok {
			t.Fatal("no hierarchy was built")
		}
		if trial%2 == 1 {
			s.graph = newStar(p)
		}
		if err := s.start(t.Context()); err != nil {
			t.Fatal(err)
		}
		for k, pair := range p.Pairs {
			if want := bellmanFord(p, pair); s.distances[k] != want {
				t.Fatalf("trial %d: %+v has the distance %g, want %g", trial, pair, s.distances[k], want)
			}
		}
		for r := range (&Routes{p, s.trees}).All() {
			at, length, seen := p.Pairs[r.Pair].Origin, 0.0, map[int32]bool{}
			for _, j := range r.Arcs {
				a := p.Arcs[j]
				if seen[at] = true; a.Tail != at || seen[a.Head] || a.Capacity == 0 {
					t.Fatalf("trial %d: %+v is not a simple path", trial, r)
				}
				at, length = a.Head, length+a.Cost
			}
			if at != p.Pairs[r.Pair].Destination || length != s.distances[r.Pair] {
				t.Fatalf("trial %d: %+v ends at %d after %g", trial, r, at, length)
			}
		}
	}
}

// Coordinate steps finish most curved problems, so this gives every round to the restricted problem.
func TestRestrictedSolvesAloneReachTheOptimum(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for trial := range 30 {
		const nodes = 10
		p := sparseNetwork(rng, nodes)
		for i := range int32(nodes) {
			p.Arcs = append(p.Arcs, Arc{Tail: i, Head: (i + 1) % nodes, Capacity: math.Inf(1), Cost: 5})
		}
		for j := 0; j < len(p.Arcs); j += 2 {
			a := &p.Arcs[j]
			a.Shape, a.Weight, a.Unit, a.Exponent = Power, rng.Float64(), 4, float64(1+rng.IntN(4))
		}
		want, err := Solve(t.Context(), p, nil)
		if err != nil || want.Status != tr.Optimal {
			t.Fatalf("trial %d: %+v, %v", trial, want, err)
		}
		s := newSolver(t.Context(), p, tr.Settings{Pool: parallel.NewPool(1), Tolerance: 1e-8})
		plan := newPlan(s)
		plan.exact, err = true, s.start(t.Context())
		var m Measures
		for round := 0; round < 30 && err == nil; round++ {
			if m, _, err = s.priceAll(t.Context()); err == nil {
				plan.next(m)
				plan.exact = true
				err = plan.improve(t.Context(), m)
			}
		}
		if err != nil || math.Abs(m.Objective-want.Objective) > 1e-6*want.Objective || m.Overflow > 1e-6 {
			t.Errorf("trial %d: %+v, want %g: %v", trial, m, want.Objective, err)
		}
	}
}
