package network

import (
	"fmt"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/number"
)

// roundingShare is the share of the supplies by which their sum may miss zero in double precision.
const roundingShare = 1e-15

// Supply returns a node's supply, which is 0 until it is set. Of a range it returns the number nearest to 0.
// The node must exist.
func (n *Network) Supply(node int) float64 {
	least, most := n.SupplyRange(node)
	if least >= 0 {
		return least
	}
	return min(most, 0)
}

// SetSupply sets the net flow out of a node. A demand is negative.
func (n *Network) SetSupply(node int, supply float64) {
	if !n.hasNode(node) {
		n.fail("a supply at node index %d, in a network of %d nodes", node, n.nodeCount())
		return
	}
	if node >= len(n.supply) {
		n.supply = padded(n.supply, n.nodeCount(), 0)
	}
	n.supply[node] = supply
	if n.maxSupply != nil {
		n.maxSupply = padded(n.maxSupply, len(n.supply), 0)
		n.maxSupply[node] = supply
	}
}

// SupplyRange returns the least and the greatest net flow out of a node. The node must exist.
func (n *Network) SupplyRange(node int) (least, most float64) {
	switch {
	case node >= len(n.supply):
		return 0, 0
	case n.maxSupply == nil:
		return n.supply[node], n.supply[node]
	}
	return n.supply[node], n.maxSupply[node]
}

// SetSupplyRange lets the net flow out of a node be anything from least to most. A stock of 8 is the range from 0 to 8,
// and a demand of at least 5 is that from -[Unlimited] to -5.
func (n *Network) SetSupplyRange(node int, least, most float64) {
	n.SetSupply(node, endOf(least))
	if !n.hasNode(node) || least == most {
		return
	}
	if n.maxSupply == nil {
		n.maxSupply = slices.Clone(n.supply)
	}
	n.maxSupply[node] = endOf(most)
}

// RelaxImbalance makes the larger of the total supply and the total demand only a limit, node by node, so that the
// smaller is met in full. It does so by turning supplies into ranges, so call it once they and any gains are set.
// Equal totals change nothing, except that with gains the supplies become the limits.
func (n *Network) RelaxImbalance() {
	var lower, upper number.Sum
	var size float64
	var endlessDemand, endlessSupply bool
	for i := range n.supply {
		least, most := n.SupplyRange(i)
		lower.Add(least)
		upper.Add(most)
		size += math.Abs(n.Supply(i))
		endlessDemand, endlessSupply = endlessDemand || math.IsInf(least, -1), endlessSupply || math.IsInf(most, 1)
	}
	noise := roundingShare * size
	shortage := !endlessSupply && upper.Value() < -noise
	surplus := !endlessDemand && lower.Value() > noise || n.hasGains() && !shortage
	for i := range n.supply {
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
	if len(flows) != n.arcCount() {
		return nil
	}
	net := make([]float64, n.nodeCount())
	for j, x := range flows {
		from, to := n.arcs.tail[j], n.arcs.head[j]
		if x < 0 && n.TwoWay(j) {
			from, to, x = to, from, -x
		}
		net[from] += x
		net[to] -= n.Gain(j) * x
	}
	return net
}

func (n *Network) hasRanges() bool { return n.maxSupply != nil && !slices.Equal(n.supply, n.maxSupply) }

func (n *Network) checkSupply(node int) error {
	switch least, most := n.SupplyRange(node); {
	case least == most || math.IsNaN(least):
		if !(math.Abs(least) < Unlimited) {
			return fmt.Errorf("the supply is %g, want a size below %g", least, Unlimited)
		}
	case number.Crossed(least, most):
		return fmt.Errorf("no supply lies in the range from %g to %g", least, most)
	}
	return nil
}

// endOf returns the end of a range, as an infinity if it stands for none.
func endOf(v float64) float64 {
	if math.Abs(v) >= Unlimited {
		return math.Copysign(math.Inf(1), v)
	}
	return v
}

// padded appends the filler to s until it has the length.
func padded[T any](s []T, length int, filler T) []T {
	s = slices.Grow(s, max(length-len(s), 0))
	for len(s) < length {
		s = append(s, filler)
	}
	return s
}
