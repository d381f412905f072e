package tuning_test

import (
	"testing"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr/internal/program"
	"github.com/dikin-go/dikin/tr/internal/tuning"
)

func TestOnlyANetworkHasPotentials(t *testing.T) {
	graph, err := sparse.NewIncidence(2, []int32{0}, []int32{1})
	if err != nil {
		t.Fatal(err)
	}
	network, bordered := tuning.For(&program.Program{Graph: graph}), tuning.For(&program.Program{Bordered: true})
	if !network.Potentials || bordered.Potentials || !bordered.RefinePredictor {
		t.Errorf("a network has %+v, and one with side rows %+v", network, bordered)
	}
	if cautious := network.Cautious(); !network.Oversteps || cautious.Oversteps || !cautious.Potentials {
		t.Errorf("caution makes %+v of %+v", cautious, network)
	}
}
