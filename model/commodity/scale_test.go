package commodity

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/tr"
)

// scarce has too little capacity for its demands, which must then pay a dear ring or their penalties.
func scarce(seed uint64, nodes int, dear float64, penalties bool) *Problem {
	rng := rand.New(rand.NewPCG(seed, 9))
	p := &Problem{Network: network.NewNumbered(nodes)}
	for range 4 * nodes {
		p.Network.AddArc(network.Arc{From: rng.IntN(nodes), To: rng.IntN(nodes), Capacity: 1 + 14*rng.Float64(), Cost: 1 + 9*rng.Float64()})
	}
	for i := 0; i < nodes && !penalties; i++ {
		p.Network.AddArc(network.Arc{From: i, To: (i + 1) % nodes, Capacity: network.Unlimited, Cost: dear * float64(1+seed%2*rng.Uint64N(3))})
	}
	for range nodes + int(seed%3)*nodes/2 {
		d := Demand{Origin: rng.IntN(nodes), Destination: rng.IntN(nodes), Amount: 1 + 9*rng.Float64(), Optional: penalties}
		if penalties {
			d.Penalty = dear * float64(1+seed%2*rng.Uint64N(3))
		}
		p.Demands = append(p.Demands, d)
	}
	return p
}

func TestPricesReachAnyScaleInAFewRounds(t *testing.T) {
	for _, dear := range []float64{1e3, 1e6, 1e9, 1e12} {
		net := network.New()
		net.Connect("a", "x", 10, 1)
		net.Connect("a", "x", 10, 2)
		net.Connect("a", "x", network.Unlimited, dear)
		for _, excess := range []float64{2, 1e-3} {
			r := solve(t, &Problem{Network: net, Demands: []Demand{{Destination: 1, Amount: 20 + excess}}}, nil)
			if r.Status != tr.Optimal || math.Abs(r.Prices[0]/(dear-1)-1) > 1e-6 || r.Stats.Iterations > 20 ||
				math.Abs(r.Objective/(30+excess*dear)-1) > 1e-6 {
				t.Errorf("%g at %g: %v at %g, with the prices %v, in %d rounds", excess, dear, r.Status, r.Objective, r.Prices, r.Stats.Iterations)
			}
		}
		for seed := range uint64(12) {
			p := scarce(seed, 6+int(seed), dear, seed%4 < 2)
			r := solve(t, p, &tr.Settings{Threads: 1})
			if _, err := p.Verify(t.Context(), r, 0); err != nil || r.Status != tr.Optimal || r.Stats.Iterations > 60 {
				t.Errorf("seed %d at %g: %v in %d rounds: %v", seed, dear, r.Status, r.Stats.Iterations, err)
			}
		}
	}
}
