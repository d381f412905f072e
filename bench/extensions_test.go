package bench

import (
	"slices"
	"testing"

	"github.com/dikin-go/dikin/model/network"
)

func TestFurtherFamiliesSolve(t *testing.T) {
	for _, family := range AllFamilies()[Road:] {
		for _, cost := range []network.Kind{network.KindLinear, network.KindQuadratic} {
			in, more := Instance{Family: family, Arcs: 800, Cost: cost, Seed: 1}, family.extension()
			net := generate(t, in)
			r := solve(t, net, nil)
			if len(r.Prices) != more.budgets || more.budgets > 0 && slices.Min(r.Prices) > -1 {
				t.Errorf("%v has the prices %v, want a budget that binds", in, r.Prices)
			}
			if got := slices.Contains(net.Extensions(), "gains"); got != more.gains {
				t.Errorf("%v has %v", in, net.Extensions())
			}
			_, arcs := contents(net)
			in.Family = more.base
			if _, plain := contents(generate(t, in)); !slices.Equal(arcs, plain) {
				t.Errorf("%v does not have the arcs of %v", family, in)
			}
		}
	}
}
