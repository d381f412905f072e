package network_test

import (
	"testing"

	"gonum.org/v1/gonum/graph/simple"

	"github.com/dikin-go/dikin/model/network"
)

// tolled has plain edges, and keeps their weights itself.
type tolled struct{ *simple.DirectedGraph }

func (tolled) Weight(from, to int64) (float64, bool) { return float64(10*from + to), from != 3 }

func TestFromGraphAsksTheGraphForWeights(t *testing.T) {
	g := tolled{simple.NewDirectedGraph()}
	g.SetEdge(simple.Edge{F: simple.Node(1), T: simple.Node(2)})
	g.SetEdge(simple.WeightedEdge{F: simple.Node(2), T: simple.Node(3), W: 5})
	g.SetEdge(simple.WeightedEdge{F: simple.Node(3), T: simple.Node(1), W: 7})
	net := network.FromGraph(g)
	for j, want := range []float64{12, 23, 7} {
		if got := net.Arc(j).Cost; got != want {
			t.Errorf("arc %d costs %v, want %v", j, got, want)
		}
	}
}

func TestFromGraphOfANilPointer(t *testing.T) {
	if err := network.FromGraph((*simple.DirectedGraph)(nil)).Validate(); err == nil {
		t.Error("got no error")
	}
}
