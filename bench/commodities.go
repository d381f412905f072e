package bench

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/dikin-go/dikin/model/commodity"
	"github.com/dikin-go/dikin/model/network"
)

const (
	// arcsPerDemand is the density of the demands in Multicommodity, and maxDemand the largest.
	arcsPerDemand, maxDemand = 2, 20
	// An arc's capacity exceeds its planted flow by up to so many per cent, and by one demand.
	maxSlack = 50
)

// Commodities generates the network of the family Multicommodity with its demands. It refuses any other.
func (in Instance) Commodities() (*commodity.Problem, error) {
	if err := in.Validate(); err != nil {
		return nil, err
	}
	if in.Family != Multicommodity {
		return nil, fmt.Errorf("bench: the family %v has one commodity, and comes from Network", in.Family)
	}
	rng := rand.New(rand.NewPCG(in.Seed, uint64(in.Family)))
	d := lattice(rng, in.Arcs, 2)
	nodes := len(d.supply)
	side := int(math.Round(math.Sqrt(float64(nodes))))
	p := &commodity.Problem{Network: network.NewNumbered(nodes)}
	p.Network.Name = in.String()
	planted, origins := map[[2]int]int32{}, rng.Perm(nodes)[:min(nodes, 4*side)]
	for range len(d.arcs) / arcsPerDemand {
		from, amount := origins[rng.IntN(len(origins))], d.between(1, maxDemand)
		to := (from + 1 + rng.IntN(nodes-1)) % nodes
		p.Demands = append(p.Demands, commodity.Demand{Origin: from, Destination: to, Amount: float64(amount)})
		for from != to {
			next := stepTowards(rng, from, to, side)
			planted[[2]int{from, next}] += amount
			from = next
		}
	}
	for _, j := range d.byTail() {
		a := d.arcs[j]
		flow := planted[[2]int{int(a.from), int(a.to)}]
		a.capacity = flow + int32(int64(flow)*int64(d.between(0, maxSlack))/100) + maxDemand
		p.Network.AddArc(d.withCost(a, in.Cost))
	}
	return p, nil
}

// stepTowards returns the next node of a random direct walk on a square lattice.
func stepTowards(rng *rand.Rand, from, to, side int) int {
	across, down := to%side-from%side, to/side-from/side
	width, height := max(across, -across), max(down, -down)
	if rng.IntN(width+height) < width {
		return from + across/width
	}
	return from + side*down/height
}
