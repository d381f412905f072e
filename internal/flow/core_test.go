package flow

import (
	"errors"
	"math/rand/v2"
	"testing"
)

// sparseMap is a tree with a few more roads, of which some are one-way, double or closed. Few nodes have a supply.
func sparseMap(rng *rand.Rand, nodes int32) *Network {
	n := &Network{Supply: make([]float64, nodes)}
	join := func(u, v int32) {
		for _, ends := range [][2]int32{{u, v}, {v, u}, {u, v}}[:[]int{1, 2, 2, 2, 2, 2, 2, 3}[rng.IntN(8)]] {
			a := arc{ends[0], ends[1], 0, float64(rng.IntN(9)), float64(1 + rng.IntN(5))}
			switch rng.IntN(40) {
			case 0:
				a.cost = -float64(rng.IntN(12))
			case 1:
				a.lower = -1
			case 2, 3, 4:
				a.upper = inf
			}
			n.add(a)
		}
	}
	for v := range nodes {
		join(v-1-rng.Int32N(min(v+1, 2)), v)
	}
	for range nodes / 3 {
		join(rng.Int32N(nodes), rng.Int32N(nodes))
	}
	disturb(rng, n)
	return n
}

func TestCoreKeepsTheOutcome(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 11))
	carrying := 0
	for range 4000 {
		n := sparseMap(rng, 2+rng.Int32N(40))
		_, want := new(Solver).pivot(t.Context(), n, nil, nil, nil, endless)
		x, y := wildGuess(rng, n)
		sol, err := new(Solver).Vertex(t.Context(), n, x, y, nil, endless)
		if !errors.Is(err, want) {
			t.Fatalf("%+v: got %v, want %v", n, err, want)
		}
		if err != nil {
			continue
		}
		checkVertex(t, n, sol)
		if c, _ := findCore(t.Context(), n); c != nil && len(c.shortcuts) > 0 && sol.Flow[c.shortcuts[0].in] > 0 {
			carrying++
		}
	}
	if carrying < 100 {
		t.Errorf("only %d networks have flow on their first shortcut", carrying)
	}
}

func TestCoreOfAChainWithABranch(t *testing.T) {
	n := &Network{Supply: []float64{2, 0, 0, -2, 0, 0}}
	for k, ends := range [][2]int32{{0, 1}, {1, 2}, {2, 3}, {1, 4}, {4, 5}} {
		n.add(arc{ends[0], ends[1], 0, float64(5 - k), 1})
		n.add(arc{ends[1], ends[0], 0, inf, 2})
	}
	c, err := findCore(t.Context(), n)
	if err != nil || c == nil || len(c.Supply) != 2 || len(c.Tail) != 2 {
		t.Fatalf("got %+v, %v", c, err)
	}
	for a, tail := range c.Tail {
		if got, want := [2]float64{c.Upper[a], c.Cost[a]}, [][2]float64{{3, 3}, {inf, 6}}[tail]; got != want {
			t.Errorf("the arc from %d has the capacity and cost %v, want %v", tail, got, want)
		}
	}
}
