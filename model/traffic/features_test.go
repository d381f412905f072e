package traffic

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

// featured is a small two-way ring with chords, and each of the features whose bit is set.
func featured(seed uint64, bits int) *Network {
	const nodes = 5
	rng := rand.New(rand.NewPCG(seed, 23))
	n := &Network{TollWeight: 0.5, SystemOptimum: bits&16 != 0, SkipUnrouted: true}
	for k := range nodes + 2 {
		from, to := 1+k%nodes, 1+(k+1+k/nodes)%nodes
		for _, ends := range [][2]int{{from, to}, {to, from}} {
			n.Links = append(n.Links, Link{
				From: ends[0], To: ends[1], Capacity: 2 + 6*rng.Float64(), FreeFlowTime: float64(1 + rng.IntN(5)), B: rng.Float64(),
				Power: float64(1 + rng.IntN(4)), Toll: float64(rng.IntN(3)), Preload: float64(bits & 1 * rng.IntN(6)),
			})
		}
	}
	for range 4 {
		n.Trips = append(n.Trips, Trip{Origin: 1 + rng.IntN(2), Destination: 2 + rng.IntN(nodes-1), Volume: float64(1 + rng.IntN(6))})
	}
	maybe := func() float64 { return []float64{math.NaN(), 3 * rng.Float64(), math.Inf(1)}[rng.IntN(7)%3] }
	for from := range n.Links {
		for to := range n.Links {
			if bits&2 != 0 && n.Links[from].To == n.Links[to].From && rng.IntN(3) == 0 {
				n.Turns = append(n.Turns, Turn{from, to, []float64{2, math.Inf(1)}[rng.IntN(2)]})
			}
		}
	}
	if bits&4 != 0 {
		truck := Class{Name: "truck", Size: 2.5, TollWeight: new(2.0)}
		for range n.Links {
			truck.Costs, truck.Tolls = append(truck.Costs, maybe()), append(truck.Tolls, float64(rng.IntN(2)))
		}
		for range n.Turns {
			truck.Penalties = append(truck.Penalties, maybe())
		}
		n.Classes, n.Links[0].Cost = []Class{truck, {Name: "bus", Size: 3}}, math.Inf(1)
		for k := range n.Trips {
			n.Trips[k].Class = []string{"car", "truck", "bus"}[rng.IntN(3)]
		}
	}
	if bits&8 != 0 {
		n.NoThrough = []int{1 + rng.IntN(nodes)}
	}
	return n
}

// writtenOut has a variable for each link's flow, and for each trip's vehicles in each move: on to a link, from one link
// to the next, and off one. A link has two rows for each trip, so that a move into it and one out of it must match.
func writtenOut(t *testing.T, n *Network, trips []Trip) *tr.Problem {
	t.Helper()
	links := len(n.Links)
	p := &tr.Problem{Convex: true, Linear: make([]float64, links), RowLower: make([]float64, links+len(trips)*(links+1))}
	b := sparse.NewBuilder(len(p.RowLower), links+len(trips)*links*(links+2))
	for k := range links {
		b.Add(k, k, -1)
	}
	p.Upper = slices.Repeat([]float64{100}, links)
	for i, trip := range trips {
		c, first := Class{Size: 1}, links+i*(links+1)
		if k := slices.IndexFunc(n.Classes, func(c Class) bool { return c.Name == trip.Class }); k >= 0 {
			c = n.Classes[k]
		}
		p.RowLower[first+links] = trip.Volume
		for from := -1; from < links; from++ {
			for to := -1; to < links; to++ {
				if from < 0 && to < 0 {
					continue
				}
				column, cost := len(p.Linear), moveCost(n, c, trip, from, to)
				if p.Linear, p.Upper = append(p.Linear, c.Size*cost), append(p.Upper, 100); math.IsInf(cost, 1) {
					p.Linear[column], p.Upper[column] = 0, 0
				}
				if from < 0 {
					b.Add(first+links, column, 1)
				} else {
					b.Add(first+from, column, -1)
				}
				if to >= 0 {
					b.Add(first+to, column, 1)
					b.Add(to, column, c.Size)
				}
			}
		}
	}
	var err error
	if p.A, err = b.CSR(); err != nil {
		t.Fatal(err)
	}
	p.RowUpper, p.Lower = p.RowLower, make([]float64, len(p.Linear))
	addQueues(p, n)
	return p
}

// moveCost takes -1 for the trip's origin or destination.
func moveCost(n *Network, c Class, trip Trip, from, to int) (cost float64) {
	pick := func(own []float64, k int, otherwise float64) float64 {
		if own != nil && !math.IsNaN(own[k]) {
			return own[k]
		}
		return otherwise
	}
	at, next := trip.Origin, trip.Destination
	if from >= 0 {
		at = n.Links[from].To
	}
	if to >= 0 {
		l, weight := n.Links[to], n.TollWeight
		if c.TollWeight != nil {
			weight = *c.TollWeight
		}
		next, cost = l.From, l.FreeFlowTime+pick(c.Costs, to, l.Cost)+weight*pick(c.Tolls, to, l.Toll)
	}
	if at != next || from >= 0 && to >= 0 && slices.Contains(n.NoThrough, at) {
		return math.Inf(1)
	}
	if k := slices.IndexFunc(n.Turns, func(turn Turn) bool { return turn.From == from && turn.To == to }); k >= 0 {
		cost += pick(c.Penalties, k, n.Turns[k].Penalty)
	}
	return cost
}

func addQueues(p *tr.Problem, n *Network) {
	// term returns a derivative of Beckmann's integral of the queue, or of flow times the queue.
	term := func(k int, x float64, order float64) float64 {
		l := n.Links[k]
		weight := l.FreeFlowTime * l.B / math.Pow(l.Capacity, l.Power) / (l.Power + 1)
		if n.SystemOptimum {
			weight *= l.Power + 1
		}
		for d := range int(order) {
			weight *= l.Power + 1 - float64(d)
		}
		return weight * math.Pow(l.Preload+x, l.Power+1-order)
	}
	p.Func = func(x []float64) (sum float64) {
		for k := range n.Links {
			sum += term(k, x[k], 0) - term(k, 0, 0)
		}
		return sum
	}
	derivative := func(order float64) func(dst, x []float64) {
		return func(dst, x []float64) {
			clear(dst)
			for k := range n.Links {
				dst[k] = term(k, x[k], order)
			}
		}
	}
	p.Grad, p.HessDiag = derivative(1), derivative(2)
}

func TestEachSetOfFeaturesAgainstTheProgramWrittenOut(t *testing.T) {
	seeds, compared := uint64(96), uint64(0)
	if testing.Short() {
		seeds = 32
	}
	for seed := range seeds {
		n := featured(seed, int(seed%32))
		r := solve(t, n, &tr.Settings{Threads: 1})
		checkRoutesAndSkims(t, seed, n, r)
		trips := slices.DeleteFunc(slices.Clone(n.Trips), func(trip Trip) bool {
			return trip.Origin == trip.Destination || slices.ContainsFunc(r.Unrouted, func(u Trip) bool {
				u.Volume = trip.Volume
				return u == trip
			})
		})
		for _, u := range r.Unrouted {
			if alone, err := tr.Minimize(t.Context(), writtenOut(t, n, []Trip{u}), nil); err != nil || alone.Status != tr.Infeasible {
				t.Errorf("seed %d: %+v was set aside, and is not infeasible: %v", seed, u, err)
			}
		}
		want, err := tr.Minimize(t.Context(), writtenOut(t, n, trips), &tr.Settings{Threads: 1})
		if err != nil {
			t.Fatal(err)
		}
		if want.Status != tr.Optimal {
			continue
		}
		if compared++; r.Status != tr.Optimal || math.Abs(r.Objective-want.Objective) > 1e-6*(1+want.Objective) {
			t.Errorf("seed %d: %v at %.10g, want %.10g", seed, r.Status, r.Objective, want.Objective)
		}
	}
	if compared < seeds*9/10 {
		t.Errorf("only %d of %d were compared", compared, seeds)
	}
}

// checkRoutesAndSkims holds each route to Wardrop's condition, and verifies the result from a list of them.
func checkRoutesAndSkims(t *testing.T, seed uint64, n *Network, r *Result) {
	t.Helper()
	skims, routes, selected := map[Trip]float64{}, []Route{}, 0.0
	for s := range r.Skims() {
		skims[Trip{Origin: s.Origin, Destination: s.Destination, Class: s.Class}] = s.Cost
	}
	for route := range r.Routes() {
		least := skims[Trip{Origin: route.Origin, Destination: route.Destination, Class: route.Class}]
		if !n.SystemOptimum && route.Flow*math.Abs(route.Cost-least) > 1e-6*(1+r.Objective) {
			t.Errorf("seed %d: %+v, and the skim is %g", seed, route, least)
		}
		route.Links = slices.Clone(route.Links)
		routes = append(routes, route)
	}
	for _, trip := range r.SelectLink(2) {
		selected += n.class(trip.Class).Size * trip.Volume
	}
	near(t, "the selected link's flow", selected, r.Flows[2], 1e-9)
	listed, err := n.PackRoutes(routes)
	if err != nil {
		t.Fatalf("seed %d: %v", seed, err)
	}
	for _, packed := range []*tr.Result{r.ByOrigin, listed, nil} {
		claim := &Result{Result: r.Result, ClassFlows: r.ClassFlows, ByOrigin: packed}
		_, err := n.VerifyResult(t.Context(), claim, 0)
		if err != nil && (packed != nil || !strings.Contains(err.Error(), "needs the routes")) {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
}

func TestClassesThatDifferOnlyInSizeShareTheirShortestPaths(t *testing.T) {
	n := braess()
	n.Classes = []Class{{Name: "truck", Size: 2}, {Name: "tolled", Costs: []float64{1}}}
	n.Trips = []Trip{{1, 2, 2, "car"}, {1, 2, 2, "truck"}}
	if p := n.formulate().problem; len(p.Origins()) != 1 || p.Pairs[0].Demand != 6 {
		t.Errorf("the pairs are %+v", p.Pairs)
	}
	n.Trips = append(n.Trips, Trip{1, 2, 1, "tolled"})
	if p := n.formulate().problem; len(p.Origins()) != 2 {
		t.Errorf("the pairs are %+v", p.Pairs)
	}
}

func TestMistakesInClassesAndTurnsAreNamed(t *testing.T) {
	for want, spoil := range map[string]func(*Network){
		"listed twice":         func(n *Network) { n.Classes = []Class{{Name: "a"}, {Name: "a"}} },
		"the size is -1":       func(n *Network) { n.Classes = []Class{{Size: -1}} },
		"generalised cost is":  func(n *Network) { n.Classes = []Class{{Costs: []float64{-99}}} },
		"9 tolls for":          func(n *Network) { n.Classes = []Class{{Tolls: make([]float64, 9)}} },
		"do not meet":          func(n *Network) { n.Turns = []Turn{{From: 0, To: 0}} },
		"the preload is -1":    func(n *Network) { n.Links[0].Preload = -1 },
		"link 0, from Mill to": func(n *Network) { n.Names, n.Links[0].B = map[int]string{n.Links[0].From: "Mill"}, -1 },
	} {
		n := braess()
		if spoil(n); n.Validate() == nil || !strings.Contains(n.Validate().Error(), want) {
			t.Errorf("got %v, want %q", n.Validate(), want)
		}
	}
}
