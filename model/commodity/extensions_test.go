package commodity_test

import (
	"strings"
	"testing"

	"github.com/dikin-go/dikin/model/commodity"
	"github.com/dikin-go/dikin/model/network"
)

func TestExtensionsAreRefusedByName(t *testing.T) {
	for want, extend := range map[string]func(*network.Network){
		"supply ranges":    func(n *network.Network) { n.SetSupplyRange(0, 0, 1) },
		"gains":            func(n *network.Network) { n.SetGain(0, 0.5) },
		"side constraints": func(n *network.Network) { n.AddConstraint(network.Constraint{}) },
		"greatest flow":    func(n *network.Network) { n.MaximizeFlowAtLeastCost(0, 1) },
	} {
		p := &commodity.Problem{Network: network.New()}
		p.Network.Connect("a", "b", 1, 1)
		extend(p.Network)
		if err := p.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want %q", err, want)
		}
	}
}
