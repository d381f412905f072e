package bench_test

import (
	"testing"

	"github.com/dikin-go/dikin/bench"
	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/tr"
)

// Where few arcs carry flow, a few bounds block every step. Steps that stop at them take 23 and 20 iterations here.
func TestFewBoundsDoNotHoldBackAllSteps(t *testing.T) {
	for _, family := range []bench.Family{bench.Netgen, bench.ScaleFree} {
		net, err := bench.Instance{Family: family, Arcs: 50000, Cost: network.KindLinear, Seed: 1}.Network()
		if err != nil {
			t.Fatal(err)
		}
		p, err := net.Problem(nil)
		if err != nil {
			t.Fatal(err)
		}
		r, err := tr.Minimize(t.Context(), p, &tr.Settings{NoVertex: true})
		if err != nil {
			t.Fatal(err)
		}
		if r.Status != tr.Optimal || r.Stats.Iterations > 18 {
			t.Errorf("%v: %v after %d iterations", family, r.Status, r.Stats.Iterations)
		}
	}
}
