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
)

// Families returns the families that have one commodity, which is all but Multicommodity.
func Families() []Family { return []Family{Random, Grid2, Grid3, Netgen, Transport, ScaleFree} }

// String returns the family's name, such as "grid2".
func (f Family) String() string {
	if !f.known() {
		return fmt.Sprintf("Family(%d)", int(f))
	}
	return [...]string{"random", "grid2", "grid3", "netgen", "transport", "scale-free", "multicommodity"}[f]
}

func (f Family) known() bool { return f >= 0 && f <= Multicommodity }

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
// Its supplies, capacities and linear costs are integers.
func (in Instance) Network() (*network.Network, error) {
	if err := in.Validate(); err != nil {
		return nil, err
	}
	if in.Family == Multicommodity {
		return nil, fmt.Errorf("bench: the family %v has demands, and comes from Commodities", in.Family)
	}
	d := in.draft(rand.New(rand.NewPCG(in.Seed, uint64(in.Family))))
	net := network.NewNumbered(len(d.supply))
	net.Name = in.String()
	for node, supply := range d.supply {
		net.SetSupply(node, float64(supply))
	}
	net.Reserve(len(d.arcs))
	for _, j := range d.byTail() {
		net.AddArc(d.arcs[j].withCost(in.Cost))
	}
	return net, nil
}

func (in Instance) draft(rng *rand.Rand) *draft {
	switch in.Family {
	case Grid2:
		return lattice(rng, in.Arcs, 2)
	case Grid3:
		return lattice(rng, in.Arcs, 3)
	case Netgen:
		return netgen(rng, in.Arcs)
	case Transport:
		return transport(rng, in.Arcs)
	case ScaleFree:
		return scaleFree(rng, in.Arcs)
	default:
		return random(rng, in.Arcs)
	}
}
