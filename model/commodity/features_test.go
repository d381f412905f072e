package commodity

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

// A feature changes a random problem.
type feature func(*Problem, *rand.Rand)

func withClasses(p *Problem, rng *rand.Rand) {
	_, arcs := p.Network.Dims()
	truck := Class{Name: "truck", Size: 2.5}
	for range arcs - 1 {
		truck.Costs = append(truck.Costs, []float64{math.NaN(), float64(rng.IntN(9)), math.Inf(1)}[rng.IntN(7)%3])
	}
	p.Classes = []Class{truck, {Name: "van", Size: 0.5}, {Name: "twin", Size: 2.5, Costs: truck.Costs}}
	p.Network.SetCost(arcs-2, math.Inf(1))
	for k := range p.Demands {
		p.Demands[k].Class = []string{"", "car", "truck", "van", "twin"}[rng.IntN(5)]
	}
}

func withPenalties(p *Problem, rng *rand.Rand) {
	for k := range p.Demands {
		if rng.IntN(3) > 0 {
			p.Demands[k].Optional, p.Demands[k].Penalty = true, float64(rng.IntN(25))
		}
	}
}

func withHubs(p *Problem, rng *rand.Rand) {
	nodes, _ := p.Network.Dims()
	for range 1 + rng.IntN(nodes) {
		limit := []float64{network.Unlimited, float64(rng.IntN(25))}[rng.IntN(2)]
		p.Network.SetHub(network.Hub{Node: rng.IntN(nodes), Throughput: limit, HandlingCost: float64(rng.IntN(3))})
	}
}

func withTwoWays(p *Problem, rng *rand.Rand) {
	_, arcs := p.Network.Dims()
	for j := range arcs {
		if p.Network.SetTwoWay(j, rng.IntN(2) == 0); p.Network.TwoWay(j) && rng.IntN(3) == 0 {
			p.Network.SetReverseCapacity(j, float64(rng.IntN(9)))
		}
	}
}

// withShare keeps the capacities within a range in which rounding does not decide the share.
func withShare(p *Problem, _ *rand.Rand) {
	_, arcs := p.Network.Dims()
	for j := range arcs {
		if capacity := p.Network.Arc(j).Capacity; capacity > 1e6 && capacity < network.Unlimited {
			p.Network.SetBounds(j, 0, 1e6)
		}
	}
	p.GreatestShare = true
}

// featured has pairs that are listed more than once, and each of the features whose bit is set.
func featured(seed uint64, bits int, curved bool) *Problem {
	p, rng := random(seed, 3+int(seed%5), 1+int(seed%4), curved), rand.New(rand.NewPCG(seed, 23))
	p.Demands = append(p.Demands, p.Demands[0], p.Demands[0])
	for k, add := range []feature{withClasses, withPenalties, withHubs, withTwoWays, withShare} {
		if bits>>k&1 == 1 {
			add(p, rng)
		}
	}
	return p
}

// draft is a convex program that is being written.
type draft struct {
	tr.Problem
	entries []entry
	curves  map[int]network.Arc // by column
}

type entry struct {
	row, column int
	value       float64
}

func (d *draft) row(lower, upper float64) int {
	d.RowLower, d.RowUpper = append(d.RowLower, lower), append(d.RowUpper, upper)
	return len(d.RowLower) - 1
}

func (d *draft) column(cost, upper float64, entries ...entry) int {
	for _, e := range entries {
		d.entries = append(d.entries, entry{e.row, len(d.Linear), e.value})
	}
	d.Linear, d.Lower, d.Upper = append(d.Linear, cost), append(d.Lower, 0), append(d.Upper, upper)
	return len(d.Linear) - 1
}

// total adds a variable for a flow that has a limit, and returns the row that defines it.
func (d *draft) total(p *Problem, a network.Arc) int {
	row := d.row(0, 0)
	if a.Capacity >= 1e15 && !p.GreatestShare {
		a.Capacity = network.Unlimited
	}
	if column := d.column(0, a.Capacity, entry{row: row, value: -1}); a.Curve.Weight != 0 && a.Capacity > 0 && !p.GreatestShare {
		d.curves[column], d.Upper[column] = a, min(a.Capacity, 200)
	}
	return row
}

// writtenOut has a variable for each demand's units in each direction of each arc. It negates a greatest share.
func writtenOut(t *testing.T, p *Problem) *tr.Problem {
	t.Helper()
	net, d := p.Network, &draft{curves: map[int]network.Arc{}}
	nodes, arcs := net.Dims()
	totals, hubs := make([][2]int, arcs), map[int]int{}
	for j := range arcs {
		var own bool
		a := net.Arc(j)
		totals[j][0] = d.total(p, a)
		if a.Capacity, own = net.ReverseCapacity(j); own {
			totals[j][1] = d.total(p, a)
		} else {
			totals[j][1] = totals[j][0]
		}
	}
	for _, h := range net.Hubs() {
		if hubs[h.Node] = d.total(p, network.Arc{Capacity: h.Throughput}); !p.GreatestShare {
			d.Linear[len(d.Linear)-1] = h.HandlingCost
		}
	}
	var sent []entry
	for _, demand := range p.Demands {
		first := len(d.RowLower)
		for range nodes {
			d.row(0, 0)
		}
		from, to := first+demand.Origin, first+demand.Destination
		sent = append(sent, entry{row: from, value: -demand.Amount}, entry{row: to, value: demand.Amount})
		if demand.Optional && !p.GreatestShare {
			d.column(demand.Penalty, demand.Amount, entry{row: from, value: 1}, entry{row: to, value: -1})
		}
		d.addFlows(p, demand.Class, first, totals, hubs)
	}
	if share := d.column(0, 1, sent...); p.GreatestShare {
		d.Linear[share], d.Upper[share] = -1, math.Inf(1)
	} else {
		d.Lower[share] = 1
	}
	return d.finish(t)
}

func (d *draft) addFlows(p *Problem, class string, first int, totals [][2]int, hubs map[int]int) {
	c := Class{Size: 1}
	if k := slices.IndexFunc(p.Classes, func(c Class) bool { return c.Name == class }); k >= 0 {
		c = p.Classes[k]
	}
	for j := range totals {
		a := p.Network.Arc(j)
		if j < len(c.Costs) && !math.IsNaN(c.Costs[j]) {
			a.Cost = c.Costs[j]
		}
		if math.IsInf(a.Cost, 1) {
			continue
		} else if p.GreatestShare {
			a.Cost = 0
		}
		for way := 0; way == 0 || way == 1 && p.Network.TwoWay(j); way, a.From, a.To = way+1, a.To, a.From {
			entries := []entry{{row: first + a.From, value: 1}, {row: first + a.To, value: -1}, {row: totals[j][way], value: c.Size}}
			if row, ok := hubs[a.To]; ok {
				entries = append(entries, entry{row: row, value: c.Size})
			}
			d.column(a.Cost, math.Inf(1), entries...)
		}
	}
}

func (d *draft) finish(t *testing.T) *tr.Problem {
	t.Helper()
	b := sparse.NewBuilder(len(d.RowLower), len(d.Linear))
	for _, e := range d.entries {
		b.Add(e.row, e.column, e.value)
	}
	var err error
	if d.A, err = b.CSR(); err != nil {
		t.Fatal(err)
	} else if len(d.curves) == 0 {
		return &d.Problem
	}
	d.Convex = true
	d.Func = func(x []float64) (sum float64) {
		for j := range x {
			value, _, _ := curveAt(d.curves[j], x[j])
			sum += value
		}
		return sum
	}
	d.Grad = func(grad, x []float64) {
		for j := range x {
			_, grad[j], _ = curveAt(d.curves[j], x[j])
		}
	}
	d.HessDiag = func(diag, x []float64) {
		for j := range x {
			_, _, diag[j] = curveAt(d.curves[j], x[j])
		}
	}
	return &d.Problem
}

// checkEveryWay verifies a result from its routes, from its flows alone and from a list of its routes.
func checkEveryWay(t *testing.T, seed uint64, p *Problem, r *Result) {
	t.Helper()
	var routes []Route
	for route := range r.Routes() {
		route.Arcs = slices.Clone(route.Arcs)
		routes = append(routes, route)
	}
	listed, err := p.PackRoutes(routes)
	if err != nil {
		t.Fatalf("seed %d: %v", seed, err)
	}
	for way, packed := range []*tr.Result{r.ByOrigin, nil, listed} {
		claim := *r
		claim.ByOrigin = packed
		if checked, err := p.Verify(t.Context(), &claim, 0); err != nil {
			t.Errorf("seed %d, way %d: %v (%s): %v", seed, way, r.Status, r.Reason, err)
		} else if r.Status == tr.Optimal && !near(checked.Objective, r.Objective) {
			t.Errorf("seed %d, way %d: measured %g, and solved %g", seed, way, checked.Objective, r.Objective)
		}
	}
}

func TestEachSetOfFeaturesAgainstTheProgramWrittenOut(t *testing.T) {
	seeds := uint64(32 * 15)
	if testing.Short() {
		seeds = 32 * 4
	}
	compared := map[tr.Status]uint64{}
	for seed := range seeds {
		p := featured(seed/32+seed, int(seed%32), seed/32%3 == 2)
		r, err := p.Solve(t.Context(), &tr.Settings{Threads: 1})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		checkEveryWay(t, seed, p, r)
		want, err := tr.Minimize(t.Context(), writtenOut(t, p), &tr.Settings{Threads: 1, MaxIterations: 100})
		if err != nil {
			t.Fatal(err)
		} else if p.GreatestShare {
			want.Objective = -want.Objective
		}
		if want.Status != tr.Optimal && want.Status != tr.Infeasible && want.Status != tr.Unbounded {
			continue
		}
		if compared[want.Status]++; r.Status != want.Status || r.Status == tr.Optimal && !near(r.Objective, want.Objective) {
			t.Errorf("seed %d: %v at %.12g (%s), want %v at %.12g", seed, r.Status, r.Objective, r.Reason, want.Status, want.Objective)
		}
		if lp, err := p.Program(); err == nil && len(lp.Cost) > 0 {
			if got, err := lp.Solve(t.Context(), &tr.Settings{Threads: 1}); err != nil || got.Status != want.Status ||
				got.Status == tr.Optimal && !near(got.Objective, want.Objective) {
				t.Errorf("seed %d: its program gives %+v and %v, want %.12g", seed, got, err, want.Objective)
			}
		}
		if r.ByOrigin != nil {
			if warm := solve(t, p, &tr.Settings{Threads: 1, WarmStart: r.WarmStart()}); warm.Stats.Iterations > 0 {
				t.Errorf("seed %d: %d rounds from the optimum", seed, warm.Stats.Iterations)
			}
		}
	}
	if compared[tr.Optimal] < seeds/2 || compared[tr.Infeasible] < seeds/40 || compared[tr.Unbounded] == 0 {
		t.Errorf("too few were compared: %v", compared)
	}
}

// mixed has a cheap arc for cars only, a two-way one into a hub, and too little room for the trucks.
func mixed() *Problem {
	net := network.New()
	net.Connect("a", "b", 10, 1)
	net.SetTwoWay(net.Connect("b", "a", 14, 3), true)
	net.SetHub(network.Hub{Node: 1, Throughput: 22, HandlingCost: 1})
	return &Problem{
		Network: net, Classes: []Class{{Name: "truck", Size: 2.5, Costs: []float64{math.Inf(1), 4}}},
		Demands: []Demand{
			{Destination: 1, Amount: 12, Class: "car"}, {Destination: 1, Amount: 6, Class: "truck", Optional: true, Penalty: 9},
			{Origin: 1, Class: "car"},
		},
	}
}

func TestPricesSkimsAndRoutesOfAMixedProblem(t *testing.T) {
	r := solve(t, mixed(), &tr.Settings{Tolerance: 1e-10})
	var skims, routes []float64
	for s := range r.Skims() {
		skims = append(skims, s.Demand, s.Unmet, s.Cost)
	}
	for route := range r.Routes() {
		routes = append(routes, route.Cost)
	}
	slices.Sort(routes)
	selected := r.SelectArc(1)
	for what, c := range map[string][2][]float64{
		"objective": {{r.Objective}, {72}}, "flows": {r.Flows, {10, 12}}, "reverse flows": {r.ReverseFlows, {0, 12}},
		"trucks": {r.ClassFlows["truck"], {0, 4}}, "unmet": {r.Unmet, {0, 2, 0}}, "hub": {r.Throughputs, {22}},
		"prices": {r.Prices, {2, 0}}, "row duals": {r.RowDuals, {-1}}, "pair costs": {r.PairCosts[:2], {5, 9}},
		"skims": {skims, {12, 0, 5, 0, 0, 3, 6, 2, 9}}, "route costs": {routes, {2, 4, 6.5}},
		"selected": {{selected[0].Amount, selected[1].Amount}, {2, 4}},
	} {
		if !slices.EqualFunc(c[0], c[1], near) {
			t.Errorf("%s: got %v, want %v", what, c[0], c[1])
		}
	}
}

func TestFalseClaimsAboutFeaturesAreRefuted(t *testing.T) {
	for want, spoil := range map[string]func(*Problem, *Result){
		"cannot carry 1 of the class": func(_ *Problem, r *Result) { r.ClassFlows["truck"][0], r.ClassFlows["car"][0] = 1, 7.5 },
		"its classes add up to":       func(_ *Problem, r *Result) { r.ClassFlows["car"][1]++ },
		"other flows by class":        func(_ *Problem, r *Result) { r.ClassFlows["truck"][1], r.ClassFlows["car"][1] = 2, 7 },
		"has the reverse flow":        func(_ *Problem, r *Result) { r.ReverseFlows[1] = 5 },
		"away from what the routes":   func(_ *Problem, r *Result) { r.Unmet[1] = 1 },
		"where at most 0 may be":      func(_ *Problem, r *Result) { r.Unmet[0] = 1 },
		"miss its demands":            func(_ *Problem, r *Result) { r.Unmet[1], r.ByOrigin = 1, nil },
		"the relative gap":            func(_ *Problem, r *Result) { r.RowDuals[0] = 0 },
		"above its capacity 20":       func(p *Problem, _ *Result) { p.Network.SetHub(network.Hub{Node: 1, Throughput: 20}) },
	} {
		p := mixed()
		r := solve(t, p, nil)
		spoil(p, r)
		_, err := p.Verify(t.Context(), r, 0)
		if _, refuted := errors.AsType[*tr.ClaimError](err); !refuted || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestTheGreatestShareAndItsRates(t *testing.T) {
	p := mixed()
	p.GreatestShare = true
	r := solve(t, p, nil)
	share := 22.0 / 27 // of which the hub has room for
	if !near(r.Objective, share) || !near(r.RowDuals[0], -1.0/27) || !near(r.PairCosts[1], -2.5*share*r.RowDuals[0]) {
		t.Errorf("the share is %g, with the duals %v and the costs %v", r.Objective, r.RowDuals, r.PairCosts)
	}
	less := *r
	less.Objective, less.X, less.ReverseFlows, less.ClassFlows = r.Objective/2, scaled(r.X, 0.5), nil, nil
	for _, claim := range []*Result{&less, {Result: tr.Result{Status: tr.Infeasible}}, {Result: tr.Result{Status: tr.Unbounded}}, {}} {
		if _, err := p.Verify(t.Context(), claim, 0); err == nil {
			t.Errorf("%v at %g passed", claim.Status, claim.Objective)
		}
	}
}

func TestDemandsWithNoRouteMayBeSetAside(t *testing.T) {
	p := mixed()
	p.Demands = append(p.Demands, Demand{Destination: p.Network.Node("isle"), Amount: 5})
	if r := solve(t, p, nil); r.Status != tr.Infeasible {
		t.Errorf("got %v", r.Status)
	}
	p.SkipUnrouted = true
	r := solve(t, p, nil)
	if checkEveryWay(t, 0, p, r); !near(r.Objective, 72) || len(r.Unrouted) != 1 || r.Unmet[3] != 5 || !math.IsInf(r.PairCosts[3], 1) {
		t.Errorf("got %+v", r)
	}
}
