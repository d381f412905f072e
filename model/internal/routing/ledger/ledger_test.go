package ledger

import (
	"math"
	"slices"
	"testing"

	"github.com/dikin-go/dikin/model/internal/routing/mcf"
	"github.com/dikin-go/dikin/model/internal/routing/routeset"
	"github.com/dikin-go/dikin/model/internal/routing/routingtest"
)

func TestClassesAndDemandsMergeAndShareRoutes(t *testing.T) {
	inf := math.Inf(1)
	p := routingtest.Parallel(0, mcf.Arc{Capacity: inf}, mcf.Arc{Capacity: inf}, mcf.Arc{Capacity: inf})
	classes := []Class{{"car", 1, []float64{3, 1, inf}}, {"bus", 2, []float64{3, 1, inf}}, {"van", 1, []float64{2, inf, inf}}}
	demands := []Demand{
		{Destination: 1, Amount: 1, Class: 2, Optional: true, Penalty: 4}, {Destination: 1, Amount: 2}, {Destination: 1, Amount: 3, Class: 1},
		{Destination: 1, Amount: 5, Class: 2}, {Amount: 9},
	}
	l := New(p, Layout{Arcs: 3}, classes, len(demands), func(k int) Demand { return demands[k] })
	wantPairs := []mcf.Pair{
		{Destination: 1, Demand: 8}, {Destination: 1, Demand: 5, Class: 1}, {Destination: 1, Demand: 1, Class: 1, Optional: true, Penalty: 4},
	}
	if !slices.Equal(p.Pairs, wantPairs) || !slices.Equal(p.Classes[0].Tolls, []float64{1, 0, 0}) ||
		!slices.Equal(p.Classes[1].Tolls, []float64{0, inf, 0}) || p.Arcs[0].Cost != 2 || p.Arcs[2].Capacity != 0 {
		t.Fatalf("got %+v", p)
	}
	if got := l.Demands([]int{0, 2}); !slices.Equal(got, []Part{{0, 1, "car", 2}, {0, 1, "bus", 3}, {0, 1, "van", 1}}) {
		t.Errorf("the first pair and the last are %v", got)
	}
	// The vans' route is stored for their first pair, and serves the more urgent first.
	stored := []routeset.Route{{Edges: []int{0}, Flow: 2}, {Edges: []int{1}, Flow: 6}, {Pair: 1, Edges: []int{0}, Flow: 5.25}}
	routes, _, err := routeset.Unpack(nil, p, routeset.Collect(p, slices.Values(stored)).Pack(nil))
	if err != nil {
		t.Fatal(err)
	}
	load := routes.Load()
	f := l.Flows(load.Flows, routes)
	if !slices.Equal(f.Total, []float64{7.25, 6, 0}) || !slices.Equal(f.ByClass["bus"], []float64{0.75, 2.25, 0}) ||
		!slices.Equal(f.Unmet, []float64{0.75, 0, 0, 0, 0}) || load.Tolls != 2 || load.Penalties != 3 {
		t.Errorf("got %+v and %+v", f, load)
	}
	if again := l.Load(f); again.Tolls != 2 || again.Penalties != 3 || !slices.Equal(again.Unmet, load.Unmet) {
		t.Errorf("the flows alone give %+v", again)
	}
}
