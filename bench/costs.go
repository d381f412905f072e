package bench

import "github.com/dikin-go/dikin/model/network"

// Each curve is scaled so that, at a usual flow, its slope is of the size of the linear cost. Neither then hides the
// other.
const (
	// pipeExponent is that of the Hazen-Williams law for water pipes.
	pipeExponent = 2.852
	// powerScale makes the power's slope equal to the quadratic's at a flow of about 100.
	powerScale = 0.02
	// temperature is the entropy's weight. It is the same on all arcs, as in regularised transport.
	temperature = maxCost / 10
	// delayScale makes the delay's slope at half the capacity equal to the quadratic's at a flow of 100.
	delayScale = 25
)

// Costs returns the kinds of cost that an [Instance] may have.
func Costs() []network.Kind {
	return []network.Kind{
		network.KindLinear, network.KindQuadratic, network.KindPower, network.KindEntropy, network.KindDelay,
	}
}

func (d *draft) withCost(a arc, kind network.Kind) network.Arc {
	full := network.Arc{From: int(a.from), To: int(a.to), Capacity: float64(a.capacity), Cost: float64(a.cost)}
	if a.capacity == 0 {
		full.Capacity = network.Unlimited
	}
	steepness := float64(a.steepness)
	switch kind {
	case network.KindQuadratic:
		full.Curve = network.Quadratic(steepness)
	case network.KindPower:
		full.Curve = network.Power(powerScale*steepness, pipeExponent)
	case network.KindEntropy:
		full.Curve = network.Entropy(temperature)
	case network.KindDelay:
		if a.capacity == 0 { // a delay needs one
			full.Capacity = float64(maxSupply + maxCapacity + d.heaviest)
		}
		full.Curve = network.Delay(delayScale * steepness * full.Capacity)
	}
	return full
}
