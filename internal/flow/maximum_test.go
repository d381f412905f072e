package flow

import (
	"context"
	"errors"
	"math/rand/v2"
	"testing"
)

// oddMaximumFlow has the shapes of oddNetwork, and a return arc that may have a limit.
func oddMaximumFlow(rng *rand.Rand, nodes, arcs int) *Network {
	n := oddNetwork(rng, nodes, arcs)
	clear(n.Supply)
	clear(n.Cost)
	for a := range n.Tail {
		n.Lower[a], n.Upper[a] = min(n.Lower[a], 0), max(n.Upper[a], 0)
	}
	ends := rng.Perm(nodes + 1)
	lower, upper := []float64{0, -2, -inf}[rng.IntN(3)], []float64{inf, inf, float64(rng.IntN(6))}[rng.IntN(3)]
	n.add(arc{int32(ends[0] - 1), int32(ends[1] - 1), lower, upper, float64(-1 - rng.IntN(3))})
	return n
}

func TestMaximumFlowIsAnOptimalVertex(t *testing.T) {
	rng := rand.New(rand.NewPCG(10, 10))
	unbounded, flowing := 0, 0
	for range 3000 {
		nodes := 1 + rng.IntN(25)
		n := oddMaximumFlow(rng, nodes, rng.IntN(5*nodes))
		// With no passes allowed, only push-relabel can find the answer.
		sol, err := new(Solver).Vertex(t.Context(), n, nil, nil, nil, 0)
		if hasEndlessCycle(n) {
			unbounded++
			if !errors.Is(err, ErrUnbounded) {
				t.Fatalf("%+v: got %v, want it unbounded", n, err)
			}
			continue
		}
		if err != nil {
			t.Fatalf("%+v: %v", n, err)
		}
		checkVertex(t, n, sol)
		if sol.Flow[len(sol.Flow)-1] > 0 {
			flowing++
		}
	}
	if unbounded < 50 || flowing < 1000 {
		t.Errorf("only %d are unbounded, and %d have a flow", unbounded, flowing)
	}
}

func TestOnlyAMaximumFlowHasAReturnArc(t *testing.T) {
	for name, change := range map[string]func(n *Network){
		"a supply":         func(n *Network) { n.Supply[0], n.Supply[1] = 1, -1 },
		"a cost":           func(n *Network) { n.Cost[0] = 1 },
		"a second gain":    func(n *Network) { n.Cost[0] = -1 },
		"a forced flow":    func(n *Network) { n.Lower[0] = 1 },
		"an inexact total": func(n *Network) { n.Upper[0] = 8e15 },
	} {
		n := build([]float64{0, 0}, arc{0, 1, 0, 3, 0}, arc{1, 0, 0, inf, -1})
		before := n.returnArc()
		change(n)
		if after := n.returnArc(); before != 1 || after != none {
			t.Errorf("%s: the return arc goes from %d to %d", name, before, after)
		}
	}
}

func TestMaximumFlowHeedsCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	n := build([]float64{0, 0}, arc{0, 1, 0, 3, 0}, arc{1, 0, 0, inf, -1})
	if _, _, err := n.maximumFlow(ctx, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// The nodes of one path each spill a unit into the start of another, as in Cherkassky and Goldberg's AK networks.
func TestPushRelabelGathersUnitsBeforeALongPath(t *testing.T) {
	const length = 2000
	const sink = 2 * length
	n := &Network{Supply: make([]float64, sink+1)}
	n.Supply[0], n.Supply[sink] = length+1, -length-1
	for v := range int32(length) {
		next := v + 1
		if next == length {
			next = sink
		}
		n.add(arc{v, next, 0, float64(length - v), 0})
		n.add(arc{v, length, 0, 1, 0})
		n.add(arc{length + v, length + v + 1, 0, length, 0})
	}
	p := newPreflow(newResidual(n))
	if err := p.drain(t.Context()); err != nil || p.excess[sink+1] != 0 || p.work > length*length/10 {
		t.Errorf("the sink lacks %v after %d steps, with error %v", -p.excess[sink+1], p.work, err)
	}
}
