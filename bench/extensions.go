package bench

import (
	"strconv"

	"github.com/dikin-go/dikin/model/network"
)

const (
	// A budget weighs the arcs of the planted flow less than the others, so the cheapest flow, which uses both, exceeds it.
	maxPlantedWeight, maxWeight = 20, 100
	// minGain is in hundredths.
	minGain = 80
	// trickle is added to the planted flow on every arc, which it leaves strictly within its bounds.
	trickle = 0.5
)

// extension is what a family adds to a plain one.
type extension struct {
	base    Family
	budgets int
	gains   bool
}

func (f Family) extension() extension {
	switch f {
	case RandomBudget:
		return extension{base: Random, budgets: 1}
	case RandomBudget8:
		return extension{base: Random, budgets: 8}
	case RandomGains:
		return extension{base: Random, gains: true}
	case Grid2Budget:
		return extension{base: Grid2, budgets: 1}
	case Grid2Budget8:
		return extension{base: Grid2, budgets: 8}
	case Grid2Gains:
		return extension{base: Grid2, gains: true}
	}
	return extension{base: f}
}

// addTo extends the network of a draft, whose arcs it has in the given order.
func (e extension) addTo(net *network.Network, d *draft, order []int32) {
	for k := range e.budgets {
		budget := network.Constraint{Name: "budget" + strconv.Itoa(k+1), Lower: -network.Unlimited}
		for _, j := range order {
			flow, heaviest := d.arcs[j].flow, int32(maxWeight)
			if flow > 0 {
				heaviest = maxPlantedWeight
			}
			weight := float64(d.between(1, heaviest))
			budget.Weights = append(budget.Weights, weight)
			budget.Upper += weight * float64(flow+1)
		}
		net.AddConstraint(budget)
	}
	if e.gains {
		addGains(net, d, order)
	}
}

// addGains also sets the supplies to those of the planted flow after its losses.
func addGains(net *network.Network, d *draft, order []int32) {
	hundredths := make([]float64, len(d.supply)) // in which the sums are exact
	for k, j := range order {
		a, gain := d.arcs[j], float64(d.between(minGain, 100))
		net.SetGain(k, gain/100)
		flow := float64(a.flow) + trickle
		hundredths[a.from] += 100 * flow
		hundredths[a.to] -= gain * flow
	}
	for node, supply := range hundredths {
		net.SetSupply(node, supply/100)
	}
}
