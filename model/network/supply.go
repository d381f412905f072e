package network

import (
	"math"

	"github.com/dikin-go/dikin/internal/number"
	"github.com/dikin-go/dikin/model/internal/sense"
)

// roundingShare is the share of the supplies by which their sum may miss zero in double precision.
const roundingShare = 1e-15

// Supply returns a node's supply, which is 0 until it is set. Of a range it returns the number nearest to 0.
// The node must exist.
func (n *Network) Supply(node int) float64 { return n.data.supplyOf(node) }

// SetSupply sets the net flow out of a node. A demand is negative.
func (n *Network) SetSupply(node int, supply float64) { n.setSupplyRange(node, supply, supply) }

// SupplyRange returns the least and the greatest net flow out of a node. The node must exist.
func (n *Network) SupplyRange(node int) (least, most float64) { return n.data.supplyRange(node) }

// SetSupplyRange lets the net flow out of a node be anything from least to most. A stock of 8 is the range from 0 to 8,
// and a demand of at least 5 is that from -[Unlimited] to -5.
func (n *Network) SetSupplyRange(node int, least, most float64) {
	n.setSupplyRange(node, sense.Bound(least), sense.Bound(most))
}

func (n *Network) setSupplyRange(node int, least, most float64) {
	if !n.data.hasNode(node) {
		n.fail("a supply at node index %d, in a network of %d nodes", node, n.data.nodeCount())
		return
	}
	n.data.setSupplyRange(node, least, most)
}

// RelaxImbalance makes the larger of the total supply and the total demand only a limit, node by node, so that the
// smaller is met in full. It does so by turning supplies into ranges, so call it once they and any gains are set.
// Equal totals change nothing, except that with gains the supplies become the limits.
func (n *Network) RelaxImbalance() {
	var lower, upper number.Sum
	var size float64
	var endlessDemand, endlessSupply bool
	for i := range n.data.supply {
		least, most := n.SupplyRange(i)
		lower.Add(least)
		upper.Add(most)
		size += math.Abs(n.Supply(i))
		endlessDemand, endlessSupply = endlessDemand || math.IsInf(least, -1), endlessSupply || math.IsInf(most, 1)
	}
	noise := roundingShare * size
	shortage := !endlessSupply && upper.Value() < -noise
	surplus := !endlessDemand && lower.Value() > noise || n.data.hasGains() && !shortage
	for i := range n.data.supply {
		if least, most := n.SupplyRange(i); surplus && least > 0 {
			n.SetSupplyRange(i, 0, most)
		} else if shortage && most < 0 {
			n.SetSupplyRange(i, least, 0)
		}
	}
}

// NetOutflows returns what each node supplies under the flows: what enters the arcs that leave it, less what arrives.
// It returns nil unless there is a flow for each arc.
func (n *Network) NetOutflows(flows []float64) []float64 {
	if len(flows) != n.data.arcCount() {
		return nil
	}
	return n.data.netOutflows(flows)
}
