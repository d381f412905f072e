package bench_test

import (
	"testing"

	"github.com/dikin-go/dikin/bench"
	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/tr"
)

// requireStatus solves an instance, after a change that may be nil, by interior iterations alone.
func requireStatus(t *testing.T, in bench.Instance, change func(*tr.Problem), want tr.Status, iterations int) {
	t.Helper()
	net, err := in.Network()
	if err != nil {
		t.Fatal(err)
	}
	p, err := net.Problem(nil)
	if err != nil {
		t.Fatal(err)
	}
	if change != nil {
		change(p)
	}
	r, err := tr.Minimize(t.Context(), p, &tr.Settings{NoVertex: true})
	if err != nil {
		t.Fatal(err)
	}
	if r.Status != want || r.Stats.Iterations > iterations {
		t.Errorf("%v: %v after %d iterations, want %v within %d", in, r.Status, r.Stats.Iterations, want, iterations)
	}
}

// Where few arcs carry flow, a few bounds block every step. Steps that stop at them take 23 and 20 iterations here.
func TestFewBoundsDoNotHoldBackAllSteps(t *testing.T) {
	for _, family := range []bench.Family{bench.Netgen, bench.ScaleFree} {
		requireStatus(t, bench.Instance{Family: family, Arcs: 50000, Cost: network.KindLinear, Seed: 1}, nil, tr.Optimal, 18)
	}
}

// Steps that pass the bounds can close the gap although one node's supply cannot leave it.
func TestOneBottleneckIsFoundSoon(t *testing.T) {
	for _, family := range []bench.Family{bench.Random, bench.Grid2} {
		requireStatus(t, bench.Instance{Family: family, Arcs: 30000, Cost: network.KindQuadratic, Seed: 1}, func(p *tr.Problem) {
			excess := 50 - p.RowLower[7]
			for j, upper := range p.Upper {
				if p.A.At(7, j) > 0 {
					excess += upper
				}
			}
			p.RowLower[7] += excess
			p.RowLower[900] -= excess
			p.RowUpper = p.RowLower
		}, tr.Infeasible, 20)
	}
}

func TestDelaysLeaveRoomForHeavyFlows(t *testing.T) {
	for _, family := range []bench.Family{bench.Road, bench.Image, bench.ImageDense} {
		requireStatus(t, bench.Instance{Family: family, Arcs: 20000, Cost: network.KindDelay, Seed: 1}, nil, tr.Optimal, 40)
	}
}
