package network_test

import (
	"context"
	"math"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/tr"
)

func TestACloneIsIndependent(t *testing.T) {
	square := &network.Function{Convex: true, Eval: func(x float64) (v, s, c float64) { return x * x, 2 * x, 2 }}
	original := func() *network.Network {
		net := network.New()
		net.Name = "original"
		net.SetCurve(net.Connect("a", "b", 8, 1), network.Power(1, 3))
		net.SetCurve(net.Connect("b", "c", 9, 2), network.Custom(1, square))
		net.SetGain(1, 0.5)
		net.SetTwoWay(1, true)
		net.SetSupplyRange(1, 0, 1)
		net.AddConstraint(atMost("co2", 12, 1, 1))
		net.MaximizeFlowAtLeastCost(0, 2)
		return net
	}
	change := func(net *network.Network, name string, v float64) {
		net.Name = name
		net.SetArc(0, network.Arc{From: 2, To: 0, Lower: 1, Capacity: v, Cost: v, Curve: network.Power(v, v)})
		net.SetCurve(1, network.Custom(v, &network.Function{}))
		net.SetGain(1, v)
		net.SetTwoWay(1, false)
		net.SetSupplyRange(1, -v, v)
		net.SetLimits(0, -v, v)
		net.Constraints()[0].Weights[0] = v
		net.Connect("c", name, v, v)
		net.MaximizeFlow(1, 0)
		net.SetCost(99, v) // a mistake
	}
	net := original()
	clone := net.Clone()
	if !reflect.DeepEqual(clone, net) {
		t.Fatalf("the clone is %+v, want %+v", clone, net)
	}
	if got, want := solve(t, clone, &tr.Settings{}, tr.Optimal), solve(t, net, &tr.Settings{}, tr.Optimal); !slices.Equal(got.X, want.X) {
		t.Errorf("the clone's flows are %v, want %v", got.X, want.X)
	}
	if change(clone, "first", 4); !reflect.DeepEqual(net, original()) {
		t.Error("a change to the clone reached the original")
	}
	change(net, "second", 5)
	if clone.NodeName(3) != "first" || clone.Arc(2).Cost != 4 || clone.Gain(1) != 4 {
		t.Error("a change to the original reached the clone")
	}
	if clone.Clone().Validate() == nil || (*network.Network)(nil).Clone() != nil {
		t.Error("a clone lost a mistake")
	}
	solve(t, network.NewNumbered(1).Clone(), &tr.Settings{}, tr.Optimal)
}

func TestAnEndedContextCopiesNoArcs(t *testing.T) {
	const arcs = 100_000
	net := network.NewNumbered(2)
	for j := range arcs {
		net.SetTwoWay(net.AddArc(network.Arc{To: 1, Capacity: 3, Cost: 1}), j > 0)
	}
	net.SetBounds(0, 2, 3)
	net.MaximizeFlowAtLeastCost(0, 1)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	expired, cancel := context.WithTimeout(t.Context(), 0)
	defer cancel()
	warm := &tr.Result{X: slices.Repeat([]float64{-9}, arcs)}
	for want, ctx := range map[tr.Status]context.Context{tr.Interrupted: cancelled, tr.TimeLimit: expired} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		r, err := net.Solve(ctx, &tr.Settings{WarmStart: warm})
		runtime.ReadMemStats(&after)
		if err != nil || r.Status != want || !slices.Equal(r.Flows[:2], []float64{2, -3}) || !math.IsNaN(r.Objective) {
			t.Fatalf("want %v and flows within the bounds, and got the error %v", want, err)
		}
		// The result's two vectors take 16 bytes for each arc, and a copy of the arcs would take 32.
		if bytes := after.TotalAlloc - before.TotalAlloc; bytes > 20*arcs {
			t.Errorf("%v took %d bytes for each arc", want, bytes/arcs)
		}
	}
}

func TestWarmStartGoesOnFromAResult(t *testing.T) {
	net := twoRoads(atMost("co2", 26, 5, 1))
	net.SetCurve(0, network.Entropy(1))
	var none *network.Result
	cold := solve(t, net, &tr.Settings{WarmStart: none.WarmStart()}, tr.Optimal)
	warm := solve(t, net, &tr.Settings{WarmStart: cold.WarmStart()}, tr.Optimal)
	if warm.Stats.Iterations >= cold.Stats.Iterations {
		t.Errorf("%d iterations from a warm start, and %d from cold", warm.Stats.Iterations, cold.Stats.Iterations)
	}
	if start := new(network.Result).WarmStart(); start != nil {
		t.Errorf("a result without a point gives the start %+v", start)
	}
}
