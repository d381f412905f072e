package network_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/tr"
)

func wantReason(t *testing.T, r *network.Result, want string) {
	t.Helper()
	if !strings.Contains(r.Reason, want) {
		t.Errorf("the reason is %q, want %q", r.Reason, want)
	}
}

func atMost(name string, limit float64, weights ...float64) network.Constraint {
	return network.Constraint{Name: name, Weights: weights, Lower: -unlimited, Upper: limit}
}

// twoRoads sends 10 by a cheap arc or a dear one.
func twoRoads(constraints ...network.Constraint) *network.Network {
	net := build([]float64{10, -10}, [5]float64{1, 2, 0, unlimited, 2}, [5]float64{1, 2, 0, unlimited, 5})
	for _, c := range constraints {
		net.AddConstraint(c)
	}
	return net
}

func TestPricesAreRatesOfChange(t *testing.T) {
	eachMethod(t, func(t *testing.T, s *tr.Settings) {
		net := twoRoads(atMost("co2", 26, 5, 1), atMost("hours", 1e15, 1, 1))
		r := solve(t, net, s, tr.Optimal)
		net.SetLimits(0, -unlimited, 27)
		near(t, "the price", r.Prices[0], solve(t, net, s, tr.Optimal).Objective-r.Objective, 1e-6)
		near(t, "the price of a slack limit", r.Prices[1], 0, 1e-6)
	})
}

func TestShortfallsAreInTheUsersTerms(t *testing.T) {
	lossy := build([]float64{0, -45}, [5]float64{1, 2, 0, 30, 2})
	lossy.SetSupplyRange(0, 0, 100)
	lossy.SetGain(0, 0.9)
	flooded := build([]float64{20, -9}, [5]float64{1, 2, 0, 30, 2})
	flooded.SetGain(0, 0.9)
	narrow := twoRoads(atMost("co2", 8, 5, 1))
	narrow.SetBounds(0, 0, 3)
	narrow.SetBounds(1, 0, 3)
	stock := build([]float64{0, -10}, [5]float64{2, 1, 0, 20, 1})
	stock.SetSupplyRange(0, 0, 7)
	stock.SetTwoWay(0, true)
	// The source of a maximum flow with gains may send any amount, whatever its own demand.
	fed := build([]float64{-5, -45}, [5]float64{1, 2, 0, 40, 0})
	fed.SetGain(0, 0.9)
	fed.MaximizeFlow(0, 1)
	for want, net := range map[string]*network.Network{
		"at most 36 of the demand of 45 can be met":                      fed,
		"the least co2 that meets the demands is 10, and the limit is 8": twoRoads(atMost("co2", 8, 5, 1)),
		"the least co2 that meets the demands and the limit on hours is 30, and the limit is 20": twoRoads(
			atMost("co2", 20, 5, 1), atMost("hours", 5, 0, 1)),
		"the most rail that meets the demands is 10, and the limit is 12": twoRoads(
			network.Constraint{Name: "rail", Weights: []float64{1}, Lower: 12, Upper: unlimited}),
		"at most 27 of the demand of 45 can be met":  lossy,
		"at most 10 of the supply of 20 can be sent": flooded,
		"carry at most 6":   narrow,
		"nodes 1, 2 need 3": stock,
	} {
		eachMethod(t, func(t *testing.T, s *tr.Settings) { wantReason(t, solve(t, net, s, tr.Infeasible), want) })
	}
}

func TestRelaxImbalanceMeetsTheSmallerSide(t *testing.T) {
	eachMethod(t, func(t *testing.T, s *tr.Settings) {
		for _, c := range []struct{ supplies, want []float64 }{
			{[]float64{8, 7, -4, -6}, []float64{8, 2, -4, -6}},
			{[]float64{3, 2, -4, -6}, []float64{3, 2, -4, -1}},
			{[]float64{8, 2, -4, -6}, []float64{8, 2, -4, -6}},
		} {
			net := build(c.supplies, [5]float64{1, 3, 0, unlimited, 1}, [5]float64{1, 4, 0, unlimited, 2},
				[5]float64{2, 3, 0, unlimited, 3}, [5]float64{2, 4, 0, unlimited, 5})
			net.RelaxImbalance()
			if got := net.NetOutflows(solve(t, net, s, tr.Optimal).Flows); !slices.Equal(got, c.want) {
				t.Errorf("%v gives %v, want %v", c.supplies, got, c.want)
			}
		}
	})
}

func TestLossyTwoWayArcs(t *testing.T) {
	eachMethod(t, func(t *testing.T, s *tr.Settings) {
		for _, cost := range []float64{0, 2} { // at no cost, waste is one of many optima
			net := build([]float64{-9, 0}, [5]float64{1, 2, 0, 50, cost})
			net.SetSupplyRange(1, 0, 100)
			net.SetTwoWay(0, true)
			net.SetGain(0, 0.9)
			near(t, "the flow", solve(t, net, s, tr.Optimal).Flows[0], -10, 1e-7)

			net.SetSupply(1, 11)
			r, err := net.Solve(t.Context(), s)
			if err != nil || r.Status != tr.Stalled {
				t.Fatalf("with a surplus to waste: %v, %+v", err, r)
			}
			wantReason(t, r, "both ways along the arc from 1 to 2")
		}
	})
}

func TestTwoWayPipesUnderASlackLimit(t *testing.T) {
	solveUnderASlackLimit(t, network.Quadratic)
	solveUnderASlackLimit(t, func(weight float64) network.Curve { return network.Power(weight, 2.852) })
}

func solveUnderASlackLimit(t *testing.T, curve func(weight float64) network.Curve) {
	const nodes = 400
	rng, net := rand.New(rand.NewPCG(1, 2)), network.NewNumbered(nodes)
	for j := range 3 * nodes {
		arc := network.Arc{From: j % nodes, To: (j + 1 + j/nodes*rng.IntN(20)) % nodes, Capacity: unlimited}
		arc.Curve = curve(1 + rng.Float64())
		net.SetTwoWay(net.AddArc(arc), true)
	}
	net.SetSupply(0, 100)
	net.SetSupply(9, -100)
	free := solve(t, net, &tr.Settings{}, tr.Optimal)
	net.AddConstraint(atMost("volume", 1e5, slices.Repeat([]float64{1}, 3*nodes)...))
	near(t, "the objective", solve(t, net, &tr.Settings{}, tr.Optimal).Objective, free.Objective, 1e-7)
}

func TestGreatestFlowClaims(t *testing.T) {
	eachMethod(t, func(t *testing.T, s *tr.Settings) {
		net := build([]float64{0, 0, 0}, [5]float64{1, 2, 0, 4, 2}, [5]float64{2, 3, 0, 3, 5}, [5]float64{1, 3, 0, 2, 9})
		idle := solve(t, net, s, tr.Optimal)
		net.MaximizeFlow(0, 2)
		net.MaximizeFlowAtLeastCost(0, 2)
		if r := solve(t, net, s, tr.Optimal); r.Sent != 5 || r.Objective != 39 {
			t.Errorf("%g is sent for %g, want 5 for 39", r.Sent, r.Objective)
		}
		if _, err := net.Verify(t.Context(), &idle.Result, 0); err == nil || !strings.Contains(err.Error(), "5 can be sent") {
			t.Errorf("sending nothing gives the error %v", err)
		}

		net.AddConstraint(atMost("cost", 30, 2, 5, 9))
		near(t, "the amount within a budget", solve(t, net, s, tr.Optimal).Sent, 4, 1e-7)

		net = build([]float64{0, 0}, [5]float64{2, 1, 0, unlimited, 2})
		net.SetTwoWay(0, true)
		net.MaximizeFlowAtLeastCost(0, 1)
		wantReason(t, solve(t, net, s, tr.Unbounded), "from the source to the sink")
	})
}

// The last unit costs far more than any arc does, so the first reward cannot bring it.
func TestGreatestFlowPaysAnyPrice(t *testing.T) {
	eachMethod(t, func(t *testing.T, s *tr.Settings) {
		net := build([]float64{0, 0, 0}, [5]float64{1, 2, 0, 1000, 1}, [5]float64{2, 3, 0, unlimited, 1})
		net.SetGain(0, 0.001)
		net.MaximizeFlowAtLeastCost(0, 2)
		r := solve(t, net, s, tr.Optimal)
		near(t, "the amount", r.Sent, 1, 1e-7)
		near(t, "the cost", r.Objective, 1001, 1e-7)
	})
}

func TestMaximizeFlowWithExtensions(t *testing.T) {
	eachMethod(t, func(t *testing.T, s *tr.Settings) {
		net := build([]float64{0, 0, 0}, [5]float64{1, 2, 0, 10, 0}, [5]float64{3, 2, 0, 20, 0.25})
		net.SetGain(0, 0.8)
		net.SetTwoWay(1, true)
		net.MaximizeFlow(0, 2)
		near(t, "the amount less the cost", solve(t, net, s, tr.Optimal).Objective, 6, 1e-7)
	})
}

func TestAGainCanBeUnbounded(t *testing.T) {
	net := build([]float64{0, 0}, [5]float64{1, 2, 0, unlimited, -1})
	net.SetSupplyRange(0, 0, unlimited)
	net.SetSupplyRange(1, -unlimited, 0)
	net.SetGain(0, 2)
	eachMethod(t, func(t *testing.T, s *tr.Settings) { wantReason(t, solve(t, net, s, tr.Unbounded), "along 1 → 2") })
}

func TestInterpretNetsTwoWayArcs(t *testing.T) {
	net := build([]float64{7, -7}, [5]float64{2, 1, 0, 9, 3})
	net.SetTwoWay(0, true)
	p, err := net.Problem(nil)
	if err != nil {
		t.Fatal(err)
	}
	solved, err := tr.Minimize(t.Context(), p, nil)
	if err != nil {
		t.Fatal(err)
	}
	if r, err := net.Interpret(solved); err != nil || r.Status != tr.Optimal || !slices.Equal(r.Flows, []float64{-7}) {
		t.Errorf("got %+v and %v, want a flow of -7", r, err)
	}
}

func TestExtensionsThatAreRefused(t *testing.T) {
	twoWay := func(change func(*network.Network)) func(*network.Network) {
		return func(n *network.Network) { n.SetTwoWay(0, true); change(n) }
	}
	for want, change := range map[string]func(*network.Network){
		"the gain is -1":              func(n *network.Network) { n.SetGain(0, -1) },
		"no arc has the index 5":      func(n *network.Network) { n.SetTwoWay(5, true) },
		"range from 3 to 2":           func(n *network.Network) { n.SetSupplyRange(0, 3, 2) },
		"range from 0 to NaN":         func(n *network.Network) { n.SetSupplyRange(0, 0, math.NaN()) },
		"3 weights, for 2 arcs":       func(n *network.Network) { n.AddConstraint(atMost("co2", 1, 1, 1, 1)) },
		"from 1 to 2 is NaN":          func(n *network.Network) { n.AddConstraint(atMost("co2", 1, math.NaN())) },
		"no constraint has the index": func(n *network.Network) { n.SetLimits(0, 0, 1) },
		"not two different":           func(n *network.Network) { n.MaximizeFlowAtLeastCost(1, 1) },
		"with a range of supply":      func(n *network.Network) { n.SetSupplyRange(0, 0, 9); n.MaximizeFlowAtLeastCost(0, 1) },
		"a negative cost does not":    twoWay(func(n *network.Network) { n.SetCost(0, -1) }),
		"entropy cost does not":       twoWay(func(n *network.Network) { n.SetCurve(0, network.Entropy(1)) }),
		"the gain 2 does not":         twoWay(func(n *network.Network) { n.SetGain(0, 2) }),
		"the lower bound 1 does not":  twoWay(func(n *network.Network) { n.SetBounds(0, 1, 5) }),
		"rewards flow":                twoWay(func(n *network.Network) { n.AddConstraint(atMost("co2", 1, -1, 1)) }),
		"whose delay is then infinite": func(n *network.Network) {
			n.SetBounds(0, 0, 20)
			n.SetBounds(1, 0, 20)
			n.SetCurve(0, network.Delay(1))
			n.MaximizeFlowAtLeastCost(0, 1)
		},
	} {
		net := twoRoads()
		change(net)
		if _, err := net.Solve(t.Context(), nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want %q", err, want)
		}
	}
}
