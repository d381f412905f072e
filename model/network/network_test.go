package network_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/graph/multi"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/tr"
)

func TestMistakesAreNamed(t *testing.T) {
	type net = network.Network
	for want, spoil := range map[string]func(*net){
		"from a to b: the lower bound 6 is above the capacity 5": func(n *net) { n.SetBounds(0, 6, 5) },

		"the capacity is NaN":        func(n *net) { n.SetBounds(0, 0, math.NaN()) },
		"the cost is -Inf":           func(n *net) { n.Connect("a", "b", 1, math.Inf(-1)) },
		"node b: the supply is NaN":  func(n *net) { n.SetSupply(1, math.NaN()) },
		"node index 2":               func(n *net) { n.SetSupply(2, 1) },
		"joins node indices 0 and 7": func(n *net) { n.AddArc(network.Arc{To: 7}) },
		"no arc has the index 1":     func(n *net) { n.SetCurve(1, network.Entropy(1)) },
		"no arc has the index -1":    func(n *net) { n.SetCost(-1, 2) },
		"the cost is NaN":            func(n *net) { n.SetCost(0, math.NaN()) },
		"two different node":         func(n *net) { n.MaximizeFlow(1, 1) },
		"exponent above 1, not 1":    func(n *net) { n.SetCurve(0, network.Power(1, 1)) },
		"needs a function":           func(n *net) { n.SetCurve(0, network.Custom(1, nil)) },
		"Kind(9)":                    func(n *net) { n.SetCurve(0, network.Curve{Kind: 9, Weight: 1}) },
		"lower bound of 0 or more":   func(n *net) { n.SetCurve(0, network.Entropy(1)); n.SetBounds(0, -1, 1) },
		"needs a capacity":           func(n *net) { n.SetCurve(0, network.Delay(1)); n.SetBounds(0, 0, unlimited) },
		"the delay is infinite":      func(n *net) { n.SetCurve(0, network.Delay(1)); n.SetBounds(0, 2, 2) },
	} {
		n := network.New()
		n.Connect("a", "b", 5, 1)
		spoil(n)
		if _, err := n.Solve(t.Context(), nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestNilIsAMistake(t *testing.T) {
	for want, net := range map[string]*network.Network{"network is nil": nil, "graph is nil": network.FromGraph(nil)} {
		_, solveErr := net.Solve(t.Context(), nil)
		_, interpretErr := net.Interpret(&tr.Result{})
		for _, err := range []error{solveErr, interpretErr} {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want %q", err, want)
			}
		}
	}
}

func TestNumberedAndNamedNodes(t *testing.T) {
	net := network.NewNumbered(3)
	for name, want := range map[string]int{"1": 0, "3": 2} {
		if got := net.Node(name); got != want || net.NodeName(got) != name {
			t.Errorf("node %q has the index %d, want %d", name, got, want)
		}
	}
	for k, name := range []string{"0", "4", "02", "+2", "x"} {
		if got := net.Node(name); got != 3+k || net.NodeName(got) != name || net.Node(name) != got {
			t.Errorf("node %q has the index %d, want %d", name, got, 3+k)
		}
	}
}

func TestCutSentences(t *testing.T) {
	many := build(append(slices.Repeat(supplies{-1}, 10), 10), arc{11, 1, 0, 4, 0})
	cases := []struct {
		net  *network.Network
		y    []float64
		want string
	}{
		{build(supplies{40, -25, -15}, arc{1, 2, 0, 20, 0}, arc{3, 1, -15, 9, 0}), []float64{0, -1, -1},
			"nodes 2, 3 need 40, and the arcs into them carry at most 35"},
		{build(supplies{3, -3}, arc{1, 2, 0, 4, 0}, arc{2, 1, 2, 9, 0}), []float64{1, 0},
			"node 1 supplies 3, the arcs into it must carry at least 2, and the arcs out of it carry at most 4"},
		{build(supplies{3, -3}, arc{2, 1, 0, 9, 0}), []float64{0, -1},
			"node 2 needs 3, and no arc can carry anything into it"},
		{build(supplies{3, -2}, arc{1, 2, 0, 9, 0}), []float64{1, 1},
			"the supplies total 3 and the demands total 2, but they must be equal"},
		{build(supplies{3, -2}, arc{1, 2, 0, 1, 0}), []float64{1, 0},
			"node 1 supplies 3, and the arcs out of it carry at most 1; also, the supplies total 3 and the demands " +
				"total 2, but they must be equal"},
		{many, append(slices.Repeat(supplies{-1}, 10), 0),
			"nodes 1, 2, 3, 4, 5, 6, 7, 8 and 2 more need 10, and the arcs into them carry at most 4"},
		{build(supplies{3, -3}, arc{1, 2, 0, 4, 0}), []float64{1, 0}, "as it was"},
	}
	for _, c := range cases {
		claim := &tr.Result{Status: tr.Infeasible, Reason: "as it was", Certificate: &tr.Certificate{RowDuals: c.y}}
		r, err := c.net.Interpret(claim)
		if err != nil {
			t.Fatal(err)
		}
		if r.Reason != c.want {
			t.Errorf("got  %s\nwant %s", r.Reason, c.want)
		}
		if _, err := c.net.Verify(t.Context(), claim, 0); (err == nil) != (r.Cut != nil) {
			t.Errorf("%s: Verify says %v", c.want, err)
		}
	}
}

func TestResultOfAnotherNetworkIsRefused(t *testing.T) {
	_, err := build(supplies{1, -1}, arc{1, 2, 0, 4, 0}).Verify(t.Context(), &tr.Result{X: []float64{1, 2}}, 0)
	if err == nil || !strings.Contains(err.Error(), "2 flows, for 1 arcs") {
		t.Errorf("got %v", err)
	}
}

type town struct {
	simple.Node
	supply float64
}

func (t town) Supply() float64 { return t.supply }

type road struct {
	simple.WeightedEdge
	capacity float64
}

func (r road) Capacity() float64 { return r.capacity }

func TestFromGraph(t *testing.T) {
	a, b, c := town{30, 5}, town{10, 0}, town{20, -5}
	directed := simple.NewWeightedDirectedGraph(0, 0)
	directed.SetWeightedEdge(road{simple.WeightedEdge{F: a, T: c, W: 1}, 2})
	directed.SetWeightedEdge(simple.WeightedEdge{F: a, T: b, W: 2})
	directed.SetWeightedEdge(simple.WeightedEdge{F: b, T: c, W: 3})
	undirected := simple.NewUndirectedGraph()
	undirected.SetEdge(simple.Edge{F: b, T: a})
	undirected.SetEdge(simple.Edge{F: c, T: b})
	lines := multi.NewWeightedDirectedGraph()
	lines.SetWeightedLine(lines.NewWeightedLine(a, c, 7))
	lines.SetWeightedLine(lines.NewWeightedLine(a, c, 4))

	for _, c := range []struct {
		net   *network.Network
		flows []float64
		cost  float64
	}{
		{network.FromGraph(directed), []float64{3, 3, 2}, 17},
		{network.FromGraph(undirected), []float64{5, 0, 0, 5}, 10},
		{network.FromGraph(lines), []float64{0, 5}, 20},
	} {
		r := solve(t, c.net, &tr.Settings{}, tr.Optimal)
		near(t, "cost", r.Objective, c.cost, 1e-7)
		for j, want := range c.flows {
			near(t, "flow", r.Flows[j], want, 1e-6)
		}
	}
}
