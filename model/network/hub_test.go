package network

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

func randomHubs(seed uint64) *Network {
	rng := rand.New(rand.NewPCG(seed, 23))
	nodes := 3 + rng.IntN(5)
	n := NewNumbered(nodes)
	limit := func() float64 { return []float64{Unlimited, float64(rng.IntN(9))}[rng.IntN(2)] }
	for j := range 2*nodes + rng.IntN(nodes) {
		a := Arc{From: j % nodes, To: rng.IntN(nodes), Capacity: limit(), Cost: float64(rng.IntN(5))}
		if seed%3 == 0 && j%2 == 0 {
			a.Curve = Quadratic(rng.Float64())
		}
		n.AddArc(a)
		if n.SetTwoWay(j, rng.IntN(2) == 0); n.TwoWay(j) && rng.IntN(2) == 0 {
			n.SetReverseCapacity(j, limit())
		} else if !n.TwoWay(j) && seed%7 == 0 {
			n.SetCost(j, a.Cost-2)
		}
	}
	for range 1 + rng.IntN(nodes) {
		n.SetHub(Hub{Node: rng.IntN(nodes), Throughput: limit() + 1, HandlingCost: float64(rng.IntN(3))})
	}
	n.SetSupply(0, 5)
	n.SetSupply(1, -2)
	n.SetSupply(2, -3)
	if seed%4 == 0 {
		n.AddConstraint(Constraint{Weights: []float64{1, 2, 1}, Lower: -Unlimited, Upper: 6})
	}
	return n
}

// plainHubs has a variable for each direction of each arc, and a row for what enters each hub.
func plainHubs(t *testing.T, n *Network) *tr.Problem {
	t.Helper()
	nodes, arcs := n.Dims()
	limits, hubs := n.Constraints(), n.Hubs()
	b, q := sparse.NewBuilder(nodes+len(limits)+len(hubs), 2*arcs), sparse.NewBuilder(2*arcs, 2*arcs)
	p := &tr.Problem{Linear: make([]float64, 2*arcs), Lower: make([]float64, 2*arcs), Upper: make([]float64, 2*arcs)}
	row := func(lower, upper float64) {
		p.RowLower, p.RowUpper = append(p.RowLower, lower), append(p.RowUpper, upper)
	}
	for i := range nodes {
		row(n.Supply(i), n.Supply(i))
	}
	for _, c := range limits {
		row(c.Lower, c.Upper)
	}
	for _, h := range hubs {
		row(0, h.Throughput)
	}
	for column := range 2 * arcs {
		j := column / 2
		a := n.Arc(j)
		if column%2 == 1 {
			if a.From, a.To, a.Capacity = a.To, a.From, 0; n.TwoWay(j) {
				a.Capacity, _ = n.ReverseCapacity(j)
			}
		}
		p.Linear[column], p.Upper[column] = a.Cost, a.Capacity
		q.Add(column, column, a.Curve.Weight)
		b.Add(a.From, column, 1)
		b.Add(a.To, column, -1)
		for k, c := range limits {
			b.Add(nodes+k, column, c.weight(j))
		}
		for k, h := range hubs {
			if h.Node == a.To {
				b.Add(nodes+len(limits)+k, column, 1)
				p.Linear[column] += h.HandlingCost
			}
		}
	}
	var err error
	if p.A, err = b.CSR(); err != nil {
		t.Fatal(err)
	}
	if p.Quadratic, err = q.CSR(); err != nil {
		t.Fatal(err)
	}
	return p
}

func TestHubsAndReverseCapacitiesAgainstThePlainProgram(t *testing.T) {
	seen := map[tr.Status]int{}
	for seed := range uint64(300) {
		n, settings := randomHubs(seed), &tr.Settings{Threads: 1}
		got, err := n.Solve(t.Context(), settings)
		if err != nil {
			t.Fatal(err)
		}
		want, err := tr.Minimize(t.Context(), plainHubs(t, n), settings)
		if err != nil {
			t.Fatal(err)
		}
		if seen[got.Status]++; got.Status != want.Status ||
			got.Status == tr.Optimal && math.Abs(got.Objective-want.Objective) > 1e-6*(1+math.Abs(want.Objective)) {
			t.Errorf("seed %d: %v at %g (%s), want %v at %g", seed, got.Status, got.Objective, got.Reason, want.Status, want.Objective)
		}
		if _, err := n.Clone().Verify(t.Context(), &got.Result, 0); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
		if c := got.Cycle; c != nil && (len(c.Nodes) != len(c.Arcs)+1 || c.Nodes[0] != c.Nodes[len(c.Arcs)]) {
			t.Errorf("seed %d: %+v is no cycle", seed, c)
		}
	}
	if seen[tr.Optimal] < 100 || seen[tr.Infeasible] < 20 || seen[tr.Unbounded] == 0 {
		t.Errorf("too few of some kind: %v", seen)
	}
}

func TestAHubLimitsTheGreatestFlowAndHasAPrice(t *testing.T) {
	n := New()
	n.Connect("a", "hub", Unlimited, 1)
	n.Connect("hub", "x", Unlimited, 1)
	n.Connect("a", "x", 5, 5)
	n.SetHub(Hub{Node: n.Node("hub"), Throughput: 4, HandlingCost: 0.5})
	n.SetHub(Hub{Node: n.Node("a")}) // which does not limit what starts there
	greatest := n.Clone()
	greatest.MaximizeFlowAtLeastCost(n.Node("a"), n.Node("x"))
	if r, err := greatest.Solve(t.Context(), nil); err != nil || r.Sent != 9 || r.Objective != 35 {
		t.Errorf("got %+v and %v, want 9 sent for 35", r, err)
	}
	n.SetSupply(n.Node("a"), 8)
	n.SetSupply(n.Node("x"), -8)
	r, err := n.Solve(t.Context(), nil)
	if err != nil || r.Objective != 30 || r.Prices[1] != -2.5 || n.Throughputs(r.Flows)[1] != 4 {
		t.Errorf("got %+v and %v", r, err)
	}
}
