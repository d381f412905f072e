package bench

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/dikin-go/dikin/model/network"
)

// Family is a shape of network.
type Family int

// The families. In all but Netgen and Transport, most nodes have a supply or a demand.
const (
	Random    Family = iota // 8 arcs a node between random ends: an expander, whose direct factors fill in
	Grid2                   // a square lattice with arcs both ways, planar like roads and pipes
	Grid3                   // a cubic lattice with arcs both ways
	Netgen                  // like Random, with √nodes sources and as many sinks, so that few arcs carry flow
	Transport               // an arc from every source to every sink
	ScaleFree               // 8 arcs a node by preferential attachment, so that a few hubs have most of them
	// Multicommodity is like Grid2, with demands by origin and destination for supplies. See [Instance.Commodities].
	Multicommodity

	Road       // a planar map with many dead ends and chains, and a few sources and sinks
	Image      // one image moved onto another between neighbouring pixels
	ImageDense // one image moved onto another between any two pixels

	// The next six are Random or Grid2, with the same arcs for the same seed, and something more.

	RandomBudget  // a side constraint on all the arcs
	RandomBudget8 // eight of them
	RandomGains   // a loss of up to a fifth on each arc
	Grid2Budget
	Grid2Budget8
	Grid2Gains

	// The planning families are not networks, and come from a [Plan].

	Expansion // build generators, batteries and lines to meet each hour's demand under a cap on carbon
	PowerGrid // the same plan for the same seed, with flows that follow Kirchhoff's voltage law
	Scenarios // buy the links' capacities, and then route each scenario's demands within them
)

// AllFamilies returns every family of networks. See also [PlanningFamilies].
func AllFamilies() []Family {
	var all []Family
	for f := Random; f < Expansion; f++ {
		all = append(all, f)
	}
	return all
}

// Families returns the six basic families, which come before Multicommodity.
func Families() []Family { return []Family{Random, Grid2, Grid3, Netgen, Transport, ScaleFree} }

// String returns the family's name, such as "grid2".
func (f Family) String() string {
	if !f.known() {
		return fmt.Sprintf("Family(%d)", int(f))
	}
	return [...]string{
		"random", "grid2", "grid3", "netgen", "transport", "scale-free", "multicommodity", "road", "image", "image-dense",
		"random-budget", "random-budget8", "random-gains", "grid2-budget", "grid2-budget8", "grid2-gains",
		"expansion", "power-grid", "scenarios",
	}[f]
}

func (f Family) known() bool { return f >= 0 && f <= Scenarios }

const (
	minArcs = 64                  // leaves room for every family's shape
	maxArcs = network.MaxArcs / 2 // rounding to a shape may add arcs
)

// Instance names a generated network.
type Instance struct {
	Family Family
	// Arcs is the size aimed at, at least 64. The network has a size near it that the family's shape allows.
	Arcs int
	// Cost is the kind of curve on every arc. It changes neither the graph, the supplies nor the linear costs.
	Cost network.Kind
	Seed uint64
}

// String returns a name such as "grid2-65536-quadratic-1".
func (in Instance) String() string {
	return fmt.Sprintf("%v-%d-%v-%d", in.Family, in.Arcs, in.Cost, in.Seed)
}

// Validate returns the error that generating the instance would, without generating anything.
func (in Instance) Validate() error {
	switch {
	case !in.Family.known():
		return fmt.Errorf("bench: %v is not a family", in.Family)
	case in.Family.isPlanning():
		return fmt.Errorf("bench: the family %v is no network, and comes from a Plan", in.Family)
	case in.Arcs < minArcs || in.Arcs > maxArcs:
		return fmt.Errorf("bench: %d arcs, want from %d to %d", in.Arcs, minArcs, maxArcs)
	case !slices.Contains(Costs(), in.Cost):
		return fmt.Errorf("bench: %v costs cannot be generated", in.Cost)
	case in.Family == Multicommodity && in.Cost == network.KindEntropy:
		return fmt.Errorf("bench: %v costs do not combine with the family %v", in.Cost, in.Family)
	}
	return nil
}

// Network generates the network. Its arcs are sorted by the node that they leave, as in most files.
// Its capacities and linear costs are integers, and so are its supplies unless it has gains.
func (in Instance) Network() (*network.Network, error) {
	if err := in.Validate(); err != nil {
		return nil, err
	}
	if in.Family == Multicommodity {
		return nil, fmt.Errorf("bench: the family %v has demands, and comes from Commodities", in.Family)
	}
	more := in.Family.extension()
	d := more.base.draft(rand.New(rand.NewPCG(in.Seed, uint64(more.base))), in.Arcs)
	net := network.NewNumbered(len(d.supply))
	net.Name = in.String()
	for node, supply := range d.supply {
		net.SetSupply(node, float64(supply))
	}
	net.Reserve(len(d.arcs))
	order := d.byTail()
	for _, j := range order {
		net.AddArc(d.withCost(d.arcs[j], in.Cost))
	}
	more.addTo(net, d, order)
	return net, nil
}

func (f Family) draft(rng *rand.Rand, arcs int) *draft {
	switch f {
	case Grid2:
		return lattice(rng, arcs, 2)
	case Grid3:
		return lattice(rng, arcs, 3)
	case Netgen:
		return netgen(rng, arcs)
	case Transport:
		return transport(rng, arcs)
	case ScaleFree:
		return scaleFree(rng, arcs)
	case Road:
		return road(rng, arcs)
	case Image:
		return imageLattice(rng, arcs)
	case ImageDense:
		return imageDense(rng, arcs)
	default:
		return random(rng, arcs)
	}
}
