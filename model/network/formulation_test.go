package network

import (
	"reflect"
	"slices"
	"testing"

	"github.com/dikin-go/dikin/tr"
)

func TestRestoreUndoesApplyForEveryGoal(t *testing.T) {
	for _, gain := range []float64{1, 0.5} {
		for kind := leastCost; kind < circulation; kind++ {
			if kind == greatestFlow { // which is two problems
				continue
			}
			net := New()
			net.SetTwoWay(net.Connect("b", "a", 8, 2), true)
			net.SetGain(net.Connect("b", "c", 9, 1), gain)
			net.AddConstraint(Constraint{Weights: []float64{1, 1}, Upper: 99})
			net.MaximizeFlow(net.Node("a"), net.Node("c"))
			before := net.Clone()
			f, err := formulate(net.data.toward(kind), nil)
			if err != nil {
				t.Fatal(err)
			}
			outer := tr.Result{
				X: []float64{-8, 8}, Objective: 3, RowDuals: []float64{1, 2, 3, 4}, ReducedCosts: []float64{5, 6},
				Certificate: &tr.Certificate{Ray: []float64{-1, 1}},
			}
			inner := f.apply(outer)
			if len(inner.X) != len(f.problem.Linear) || slices.Min(inner.X) < 0 {
				t.Errorf("goal %d: the problem's flows are %v", kind, inner.X)
			}
			back := f.restore(*inner)
			back.ReducedCosts[0] = outer.ReducedCosts[0] // of a split arc, only a price that fits the potentials returns
			if !reflect.DeepEqual(back.Result, outer) {
				t.Errorf("goal %d: got %+v, want %+v", kind, back.Result, outer)
			}
			if f.inner.goal.kind == circulation && back.Sent != 8*gain {
				t.Errorf("goal %d: %g is sent, want %g", kind, back.Sent, 8*gain)
			}
			if !reflect.DeepEqual(net, before) {
				t.Errorf("goal %d: the network changed", kind)
			}
		}
	}
}

func TestAMaximumFlowSharesTheNetworksArcs(t *testing.T) {
	net := NewNumbered(2)
	net.MaximizeFlow(0, 1)
	for arcs := 1; arcs < 50; arcs++ {
		net.AddArc(Arc{To: 1, Capacity: 1, Curve: Quadratic(float64(arcs / 20))})
		if arcs == 30 {
			net.Reserve(100)
		}
		for _, n := range []*Network{net, net.Clone()} {
			f, err := formulate(&n.data, nil)
			if err != nil {
				t.Fatal(err)
			}
			own, used := n.data.arcs, f.inner.arcs
			if &own.tail[0] != &used.tail[0] || &own.upper[0] != &used.upper[0] || &own.cost[0] != &used.cost[0] {
				t.Fatalf("%d arcs were copied", arcs)
			}
			if used.get(arcs) != n.data.goal.returnArc() {
				t.Fatalf("after %d arcs comes %+v", arcs, used.get(arcs))
			}
		}
	}
}
