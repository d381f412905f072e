package network_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/tr"
)

// Within its range each cost and capacity changes the objective at the rate that the optimum gives, whatever the network has.
func TestBasisAndRangesAreInTheNetworksTerms(t *testing.T) {
	for f := range 3 * (budgets << 1) {
		rng := rand.New(rand.NewPCG(uint64(f), 7))
		net := randomSample(rng, f%(budgets<<1), func() network.Curve { return network.Curve{} }).network()
		sign := 1.0
		switch f / (budgets << 1) {
		case 1:
			net.SetHub(network.Hub{Node: 2, Throughput: 14, HandlingCost: 1})
		case 2:
			if f&(ranges|gains) != 0 {
				continue
			}
			net.MaximizeFlow(0, 1)
			sign = -1
		}
		r := solve(t, net, &tr.Settings{Ranges: true}, tr.Optimal)
		if r.Ranges == nil || r.Basis == nil {
			t.Fatalf("%d: the basis is %v: %s", f, r.Basis, r.Reason)
		}
		if checked, err := net.Verify(t.Context(), &r.Result, 0); err != nil || checked.Basis == nil {
			t.Fatalf("%d: %v", f, err)
		}
		if again := solve(t, net, &tr.Settings{WarmStart: r.WarmStart()}, tr.Optimal); again.Stats.Iterations > 0 {
			t.Errorf("%d: %d iterations from its own basis", f, again.Stats.Iterations)
		}
		for j, x := range r.Flows {
			try := func(what string, now, rate float64, g tr.Range, set func(*network.Network, float64)) {
				changed, to := net.Clone(), now+0.9*min(max([]float64{g.Low, g.High}[rng.IntN(2)]-now, -9), 9)
				set(changed, to)
				if got, want := solve(t, changed, &tr.Settings{}, tr.Optimal).Objective, r.Objective+rate*(to-now); math.Abs(got-want) > 1e-7 {
					t.Errorf("%d, arc %d: its %s of %v may be %v, within %v: the objective is %v, want %v", f, j, what, now, to, g, got, want)
				}
			}
			arc := net.Arc(j)
			try("cost", arc.Cost, sign*math.Abs(x), r.Ranges.Cost[j], func(n *network.Network, v float64) { n.SetCost(j, v) })
			try("capacity", arc.Capacity, sign*min(sign*r.ReducedCosts[j], 0), r.Ranges.Upper[j], func(n *network.Network, v float64) {
				if n.SetBounds(j, 0, v); n.TwoWay(j) {
					n.SetReverseCapacity(j, arc.Capacity)
				}
			})
		}
	}
}

func TestNothingGoesRoundAFreeRing(t *testing.T) {
	for _, twoWay := range []bool{false, true} {
		net := network.NewNumbered(4)
		for i := range 4 {
			net.SetTwoWay(net.AddArc(network.Arc{From: i, To: (i + 1) % 4, Capacity: 9.5}), twoWay)
		}
		net.SetSupply(0, 2)
		net.SetSupply(1, -2)
		for _, settings := range []*tr.Settings{{}, {Method: tr.Affine}} {
			if x := solve(t, net, settings, tr.Optimal).Flows; x[0] > 2 || x[0] < 0 {
				t.Errorf("two-way %v: the flows are %v", twoWay, x)
			}
		}
	}
}
