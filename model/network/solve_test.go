package network_test

import (
	"math"
	"slices"
	"testing"

	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/tr"
)

type (
	supplies = []float64
	arc      = [5]float64
)

func TestAwkwardNetworks(t *testing.T) {
	const third = 1.0 / 3
	cases := map[string]struct {
		net  *network.Network
		want float64
	}{
		"disconnected": {build(supplies{2, -2, 3, -3},
			arc{1, 2, 0, 5, 1}, arc{1, 2, 0, 5, 2}, arc{3, 4, 0, 2, 1}, arc{3, 4, 0, 5, 4}), 8},
		"isolated node": {build(supplies{1, 0, -1}, arc{1, 3, 0, 2, 3}, arc{1, 3, 0, 2, 5}), 3},
		"no arcs":       {build(supplies{0, 0}), 0},
		"loops":         {build(supplies{1, -1}, arc{1, 1, 0, 4, -2}, arc{2, 2, 1, 4, 3}, arc{1, 2, 0, 2, 1}), -4},
		"parallel arcs": {build(supplies{5, -5}, arc{1, 2, 0, 2, 3}, arc{1, 2, 0, 2, 1}, arc{1, 2, 0, 2, 2}), 9},
		"capacity 0":    {build(supplies{2, -2}, arc{1, 2, 0, 0, -9}, arc{1, 2, 0, 1, 1}, arc{1, 2, 0, 3, 2}), 3},
		"no capacity": {build(supplies{7, 0, -7},
			arc{1, 2, 0, unlimited, 1}, arc{2, 3, 0, unlimited, 1}, arc{1, 3, 0, unlimited, 3}), 14},
		"lower bounds":     {build(supplies{4, -4}, arc{1, 2, 3, 9, 5}, arc{1, 2, 0, 9, 1}, arc{2, 1, 2, 9, 1}), 20},
		"two-way arc":      {build(supplies{-3, 3}, arc{1, 2, -unlimited, unlimited, 2}, arc{2, 1, 0, 1, -5}), -9},
		"negative costs":   {build(supplies{0, 0, 0}, arc{1, 2, 0, 4, -3}, arc{2, 3, 0, 6, 1}, arc{3, 1, 0, 5, 1}), -4},
		"fractional costs": {build(supplies{1.5, -1.5}, arc{1, 2, 0, 1, 0.25}, arc{1, 2, 0, 1, 0.75}), 0.625},
		"rounded supplies": {build(supplies{1, -third, -third, -third},
			arc{1, 2, 0, 5, 3}, arc{2, 3, 0, 5, 3}, arc{3, 4, 0, 5, 3}, arc{4, 1, 0, 5, 3}), 6},
		"saturated cut": {build(supplies{5, 0, 0, -5}, arc{1, 2, 0, 9, 1}, arc{2, 1, 0, 9, 1}, arc{1, 3, 0, 2, 1},
			arc{2, 4, 0, 3, 1}, arc{3, 4, 0, 9, 1}, arc{4, 3, 0, 9, 1}, arc{4, 1, 0, 9, -7}), 10},
		"cycle of no cost": {build(supplies{1, -1}, arc{1, 2, 0, unlimited, 2}, arc{2, 1, 0, unlimited, -2}), 2},
	}
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			eachMethod(t, func(t *testing.T, s *tr.Settings) {
				for _, s.NoVertex = range []bool{false, true} {
					r := solve(t, c.net, s, tr.Optimal)
					near(t, "objective", r.Objective, c.want, 1e-7)
					checkLinearOptimum(t, c.net, r)
				}
			})
		})
	}
}

// checkLinearOptimum tests conservation, and that each arc's reduced cost holds its flow at the right bound.
func checkLinearOptimum(t *testing.T, net *network.Network, r *network.Result) {
	t.Helper()
	nodes, arcs := net.Dims()
	out := make([]float64, nodes)
	for j := range arcs {
		a, x := net.Arc(j), r.Flows[j]
		out[a.From] += x
		out[a.To] -= x
		reduced := a.Cost - r.Potentials[a.From] + r.Potentials[a.To]
		near(t, "reduced cost", r.ReducedCosts[j], reduced, 1e-6)
		if x < a.Lower || x > a.Capacity || reduced > 1e-4 && x > a.Lower+1e-4 || reduced < -1e-4 && x < a.Capacity-1e-4 {
			t.Errorf("arc %+v has the flow %g and the reduced cost %g", a, x, reduced)
		}
	}
	for i := range nodes {
		near(t, "net flow out of "+net.NodeName(i), out[i], net.Supply(i), 1e-6)
	}
}

func TestInfeasibleNetworks(t *testing.T) {
	cases := map[string]*network.Network{
		"imbalance": build(supplies{3, -2}, arc{1, 2, 0, 9, 1}),
		"narrow cut": build(supplies{8, 0, -3, -5}, arc{1, 2, 0, 9, 1}, arc{2, 3, 0, 4, 1}, arc{2, 4, 0, 3, 1}, arc{3,
			4, 0, 9, 1}),
		"separate parts":  build(supplies{2, -1, 1, -2}, arc{1, 2, 0, 9, 1}, arc{3, 4, 0, 9, 1}),
		"lower bound":     build(supplies{0, 0}, arc{1, 2, 4, 9, 1}, arc{2, 1, 0, 3, 1}),
		"wrong direction": build(supplies{1, -1}, arc{2, 1, 0, unlimited, 1}),
		"isolated demand": build(supplies{1, 0, -1}, arc{1, 2, 0, 2, 1}, arc{2, 1, 0, 2, 1}),
	}
	for name, net := range cases {
		t.Run(name, func(t *testing.T) {
			eachMethod(t, func(t *testing.T, s *tr.Settings) {
				r := solve(t, net, s, tr.Infeasible)
				if r.Cut == nil {
					t.Fatalf("no cut: %s", r.Reason)
				}
				var supply, least, most float64
				for _, i := range r.Cut.Nodes {
					supply += net.Supply(i)
				}
				_, arcs := net.Dims()
				for j := range arcs {
					a := net.Arc(j)
					if from, to := slices.Contains(r.Cut.Nodes, a.From), slices.Contains(r.Cut.Nodes, a.To); from && !to {
						least, most = least+a.Lower, most+a.Capacity
					} else if to && !from {
						least, most = least-a.Capacity, most-a.Lower
					}
				}
				if least <= supply && supply <= most {
					t.Errorf("nodes %v can send their %g: %s", r.Cut.Nodes, supply, r.Reason)
				}
			})
		})
	}
}

func TestUnboundedNetworks(t *testing.T) {
	path := build(supplies{0, 0, 0}, arc{2, 3, 0, unlimited, 0}, arc{1, 3, 0, 4, 0}, arc{1, 2, 0, unlimited, 0})
	path.MaximizeFlow(0, 2)
	curved := build(supplies{1, -1}, arc{1, 2, 0, unlimited, 1}, arc{2, 1, 0, unlimited, -2}, arc{1, 2, 0, unlimited, -5})
	curved.SetCurve(2, network.Entropy(1))
	cases := map[string]struct {
		net  *network.Network
		arcs []int
		cost float64
	}{
		"cycle": {build(supplies{1, 0, -1},
			arc{1, 2, 0, unlimited, 1}, arc{2, 1, 0, unlimited, -3}, arc{2, 3, 0, 4, 1}), []int{0, 1}, -2},
		"loop":           {build(supplies{1, -1}, arc{1, 2, 0, 2, 1}, arc{2, 2, 0, unlimited, -1}), []int{1}, -1},
		"against an arc": {build(supplies{0, 0}, arc{1, 2, 0, unlimited, 1}, arc{1, 2, -unlimited, 0, 4}), []int{0, 1}, -3},
		"beside a curve": {curved, []int{0, 1}, -1},
		"maximum flow":   {path, []int{2, 0}, 0},
	}
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			eachMethod(t, func(t *testing.T, s *tr.Settings) {
				r := solve(t, c.net, s, tr.Unbounded)
				if r.Cycle == nil || !slices.Equal(r.Cycle.Arcs, c.arcs) || r.Cycle.Cost != c.cost {
					t.Errorf("cycle %+v (%s), want the arcs %v at the cost %g", r.Cycle, r.Reason, c.arcs, c.cost)
				}
			})
		})
	}
}

func TestCycleThroughCurveProvesNothing(t *testing.T) {
	net := build(supplies{0, 0}, arc{1, 2, 0, unlimited, 1}, arc{2, 1, 0, unlimited, -2})
	net.SetCurve(0, network.Entropy(1))
	claim := &tr.Result{Status: tr.Unbounded, X: []float64{1, 1}, Certificate: &tr.Certificate{Ray: []float64{1, 1}}}
	if r, err := net.Verify(t.Context(), claim, 0); err == nil || r.Cycle != nil {
		t.Errorf("got %+v and %v", r, err)
	}
}

func TestMaximumFlow(t *testing.T) {
	net := build(supplies{0, 0, 0, 0}, arc{1, 2, 0, 3, 0}, arc{1, 3, 0, 9, 0}, arc{2, 4, 0, 9, 0})
	net.MaximizeFlow(0, 3)
	net.Connect("3", "4", 4, 0)
	eachMethod(t, func(t *testing.T, s *tr.Settings) {
		s.NoVertex = true
		var last tr.Iteration
		var x []float64
		s.Callback = func(it tr.Iteration) { last, x = it, it.X() }
		r := solve(t, net, s, tr.Optimal)
		near(t, "value", r.Objective, 7, 1e-7)
		if len(r.Flows) != 4 || len(x) != 4 || last.Objective < 0 {
			t.Fatalf("flows %v; the callback saw %v and the objective %g", r.Flows, x, last.Objective)
		}
		for j, want := range []float64{1, 0, 0, 1} { // the value grows with the capacities of the minimum cut
			near(t, "reduced cost", r.ReducedCosts[j], want, 1e-6)
		}
		s.WarmStart = &r.Result
		near(t, "value from a warm start", solve(t, net, s, tr.Optimal).Objective, 7, 1e-7)

		short := r.Result
		short.X = []float64{3, 3, 3, 3}
		if checked, err := net.Verify(t.Context(), &short, 0); err == nil || math.Abs(checked.Objective-6) > 1e-12 {
			t.Errorf("a flow of 6 gave %+v and the error %v", checked, err)
		}
	})
}

func TestProgram(t *testing.T) {
	least := build(supplies{5, -5}, arc{1, 2, 0, 9, 3}, arc{1, 2, 1, 2, 1}, arc{2, 2, 0, 1, -1})
	least.SetCurve(0, network.Quadratic(2))
	most := build(supplies{0, 0}, arc{1, 2, 0, 9, 0}, arc{1, 2, 0, 2, 0})
	most.SetCurve(0, network.Quadratic(0.25))
	most.MaximizeFlow(0, 1)
	for net, want := range map[*network.Network]float64{least: 19, most: 4} {
		p, err := net.Program()
		if err != nil {
			t.Fatal(err)
		}
		solution, err := p.Solve(t.Context(), nil)
		if err != nil {
			t.Fatal(err)
		}
		near(t, "the program's optimum", solution.Objective, want, 1e-7)
		near(t, "the network's optimum", solve(t, net, &tr.Settings{}, tr.Optimal).Objective, want, 1e-7)
		if !slices.Equal(p.ColumnNames[:2], []string{"1_2", "1_2_2"}) {
			t.Errorf("columns %v", p.ColumnNames)
		}
	}
	least.SetCurve(1, network.Entropy(1))
	if _, err := least.Program(); err == nil {
		t.Error("an entropy cost became a quadratic program")
	}
}
