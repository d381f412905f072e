package bench

import (
	"reflect"
	"testing"

	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/tr"
)

func TestCommoditiesAreFeasibleAndRepeatable(t *testing.T) {
	for _, cost := range []network.Kind{network.KindLinear, network.KindQuadratic, network.KindPower, network.KindDelay} {
		in := Instance{Family: Multicommodity, Arcs: 400, Cost: cost, Seed: 3}
		p, err := in.Commodities()
		if err != nil {
			t.Fatal(err)
		}
		if again, _ := in.Commodities(); !reflect.DeepEqual(p, again) {
			t.Errorf("%v differs from itself", in)
		}
		r, err := p.Solve(t.Context(), nil)
		if err != nil {
			t.Fatal(err)
		}
		if _, err := p.Verify(t.Context(), r, 0); err != nil || r.Status != tr.Optimal {
			t.Errorf("%v: %v: %v", in, r.Status, err)
		}
	}
}
