package routeset

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/dikin-go/dikin/model/internal/routing/mcf"
	"github.com/dikin-go/dikin/model/internal/routing/routingtest"
	"github.com/dikin-go/dikin/model/internal/routing/shortest"
	"github.com/dikin-go/dikin/tr"
)

func price(t *testing.T, s *Set, lengths []float64, leastSaving float64) (distances []float64) {
	t.Helper()
	distances = make([]float64, len(s.problem.Pairs))
	if err := s.Price(t.Context(), Pricing{shortest.New(t.Context(), nil, s.problem), lengths, distances, leastSaving}); err != nil {
		t.Fatal(err)
	}
	return distances
}

func prune(t *testing.T, s *Set, rule Pruning) *Detours {
	t.Helper()
	detours, err := s.Prune(t.Context(), rule)
	if err != nil {
		t.Fatal(err)
	}
	return detours
}

var keepAll = Pruning{Margin: math.Inf(1)}

func list(r *Routes) (routes []Route) {
	for route := range r.All() {
		routes = append(routes, Route{route.Pair, slices.Clone(route.Edges), route.Flow})
	}
	return routes
}

func (s *Set) list() []Route { return list(&Routes{s.problem, s.trees}) }

func near(a, b []float64) bool {
	return slices.EqualFunc(a, b, func(a, b float64) bool { return math.Abs(a-b) < 1e-12 })
}

// check returns the arcs' flows, having seen that the routes are simple paths which carry those and the demands.
func check(t *testing.T, s *Set) []float64 {
	t.Helper()
	p := s.problem
	flows, loaded, carried := make([]float64, len(p.Arcs)), make([]float64, len(p.Arcs)), make([]float64, len(p.Pairs))
	for _, r := range s.list() {
		at, seen := p.Pairs[r.Pair].Origin, map[int32]bool{}
		for _, j := range r.Edges {
			a := p.Arcs[j]
			if seen[at] = true; a.Tail != at || seen[a.Head] || a.Capacity == 0 {
				t.Fatalf("%+v is not a simple path", r)
			}
			at, flows[j] = a.Head, flows[j]+r.Flow
		}
		if carried[r.Pair] += r.Flow; at != p.Pairs[r.Pair].Destination || !(r.Flow >= 0) {
			t.Fatalf("%+v ends at %d", r, at)
		}
	}
	for k, pair := range p.Pairs {
		if math.Abs(carried[k]-pair.Demand) > 1e-12 && !slices.Contains(s.Unrouted(), k) {
			t.Fatalf("%+v has routes for %g", pair, carried[k])
		}
	}
	if s.Load(loaded); !near(loaded, flows) {
		t.Fatalf("loaded %v, want %v", loaded, flows)
	}
	return flows
}

func TestPricingGivesEachPairAShortestRoute(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 60 {
		p := routingtest.Sparse(rng, 5+rng.IntN(40))
		s := New(nil, p, nil)
		for range 3 {
			lengths := routingtest.Lengths(rng, p)
			distances, least := price(t, s, lengths, 0), slices.Repeat([]float64{math.Inf(1)}, len(p.Pairs))
			routes := s.list()
			for _, r := range routes {
				var length float64
				for _, j := range r.Edges {
					length += lengths[j]
				}
				least[r.Pair] = min(least[r.Pair], length)
			}
			if want := routingtest.Distances(p, lengths); !slices.Equal(least, want) || !slices.Equal(distances, want) {
				t.Fatalf("routes of %v and distances %v, want %v", least, distances, want)
			}
			if price(t, s, lengths, 0); !reflect.DeepEqual(s.list(), routes) {
				t.Fatal("the same lengths changed the routes")
			}
			check(t, s)
		}
	}
}

// A hierarchy adds up a path in another order than a route does, and on a long one the sums differ by more than a tie.
func TestRoundingAddsNoRouteTwice(t *testing.T) {
	const arcs, origins = 10_000, 20
	p := &mcf.Problem{Keys: make([]float64, arcs)}
	for i := range int32(arcs) {
		p.Arcs = append(p.Arcs, mcf.Arc{Tail: (i + 1) % arcs, Head: i, Capacity: 1})
	}
	for i := int32(0); i < arcs; i += arcs / origins {
		p.Pairs = append(p.Pairs, mcf.Pair{Origin: i, Destination: i + 1, Demand: 1})
	}
	s := New(nil, p, nil)
	for range 2 {
		price(t, s, slices.Repeat([]float64{0.1}, arcs), 0)
	}
	if routes := len(s.list()); routes != origins {
		t.Errorf("%d routes for %d pairs", routes, origins)
	}
}

func TestWhichRoutesComeAndGo(t *testing.T) {
	open := mcf.Arc{Capacity: 1}
	s := New(nil, routingtest.Parallel(8, open, open), nil)
	want := func(when string, flows ...float64) {
		t.Helper()
		var got []float64
		for _, r := range s.list() {
			got = append(got, r.Flow)
		}
		if !slices.Equal(got, flows) {
			t.Fatalf("%s: routes with %v, want %v", when, got, flows)
		}
	}
	price(t, s, []float64{1, 2}, 5)
	want("at first", 8)
	price(t, s, []float64{3, 2}, 1.5)
	want("with too little to save", 8)
	price(t, s, []float64{4, 2}, 1.5)
	want("with enough", 8, 0)
	prune(t, s, Pruning{})
	s.Move([]Shift{{7, 0, 8}})
	prune(t, s, Pruning{Share: 0.1, Margin: 1})
	want("with flow above the share", 7, 1)
	prune(t, s, Pruning{Share: 0.2, Margin: 3})
	want("within the margin", 7, 1)
	prune(t, s, Pruning{Share: 0.2, Margin: 1})
	want("with neither", 8)
}

// mixed returns a set in which many pairs have several routes with flow.
func mixed(t *testing.T, rng *rand.Rand) *Set {
	s := New(nil, routingtest.Feasible(rng, 5+rng.IntN(20)), nil)
	for range 4 {
		price(t, s, routingtest.Lengths(rng, s.problem), 0)
		prune(t, s, keepAll)
		for c := range s.Choices() {
			c.Split(func(_ int, rest float64) float64 { return rest * rng.Float64() })
		}
	}
	return s
}

func along(flows []float64, detours *Detours, k int32, flow float64) {
	plus, minus := detours.Arcs(k)
	for _, j := range plus {
		flows[j] += flow
	}
	for _, j := range minus {
		flows[j] -= flow
	}
}

func TestFlowMovesAlongDetours(t *testing.T) {
	rng, options, distinct := rand.New(rand.NewPCG(2, 2)), 0, 0
	for range 60 {
		s := mixed(t, rng)
		detours, want := prune(t, s, keepAll), check(t, s)
		shifts := s.Shifts(nil)
		for k := range shifts {
			d := &shifts[k]
			d.Value = []float64{d.Lower, d.Lower / 3, 0, d.Upper / 3, d.Upper}[rng.IntN(5)]
			along(want, detours, int32(k), d.Value)
		}
		if s.Move(shifts); !near(check(t, s), want) {
			t.Fatal("the shifts did not move their flow")
		}
		for c := range s.Choices() {
			for i := range c.Len() {
				d, flow := c.Option(i)
				along(want, detours, d, c.Demand()/float64(c.Len()+1)-flow)
			}
			c.Split(func(int, float64) float64 { return c.Demand() / float64(c.Len()+1) })
			options += c.Len()
		}
		if distinct += detours.Len(); !near(check(t, s), want) {
			t.Fatal("the splits did not move their flow")
		}
	}
	if distinct == 0 || distinct >= options {
		t.Errorf("%d detours for %d routes: equal ones should be shared", distinct, options)
	}
}

func TestRoutesSurviveFinishingAndPacking(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for trial := range 40 {
		s := mixed(t, rng)
		p, prices := s.problem, routingtest.Lengths(rng, s.problem)
		price(t, s, prices, 0)
		want := slices.DeleteFunc(s.list(), func(r Route) bool { return r.Flow == 0 })
		for _, routes := range []*Routes{s.Finish(trial%2 == 0), Collect(p, slices.Values(want))} {
			unpacked, gotPrices, err := Unpack(nil, p, routes.Pack(prices))
			if err != nil || !reflect.DeepEqual(list(unpacked), want) {
				t.Fatalf("trial %d: got %v, want %v: %v", trial, list(unpacked), want, err)
			}
			for j, a := range p.Arcs {
				if a.Capacity > 0 && gotPrices[j] != prices[j] {
					t.Fatalf("trial %d: arc %d has the price %g, want %g", trial, j, gotPrices[j], prices[j])
				}
			}
		}
	}
}

func TestUnpackingIntoAChangedProblem(t *testing.T) {
	open := mcf.Arc{Capacity: 1}
	routes := []Route{{0, []int{0}, 1}, {0, []int{1}, 2}, {0, []int{2}, 3}}
	packed := Collect(routingtest.Parallel(6, open, open, open), slices.Values(routes)).Pack(nil)
	changed := routingtest.Parallel(8, open, mcf.Arc{}, open)
	got, _, err := Unpack(nil, changed, packed)
	if err != nil {
		t.Fatal(err)
	}
	if got.ScaleToDemands(); !reflect.DeepEqual(list(got), []Route{{0, []int{0}, 2}, {0, []int{2}, 6}}) {
		t.Errorf("got %v", list(got))
	}
	if _, _, err := Unpack(nil, changed, &tr.Result{X: packed.X[:len(packed.X)-1]}); err == nil {
		t.Error("routes that were cut short were accepted")
	}
}
