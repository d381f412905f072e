package network

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/dikin-go/dikin/internal/vec"
)

const (
	// maxListed is the number of names at which a sentence cuts a list short.
	maxListed = 8
	// imbalanceShare is the share of the supplies by which they must fail to balance for a sentence to mention it.
	imbalanceShare = 1e-9
)

// Cut is a set of nodes whose supplies cannot be met: Amount + Forced exceeds Limit.
type Cut struct {
	// Nodes are the indices of the set's nodes, ascending.
	Nodes []int
	// Arcs are the indices of the arcs with one end in the set, ascending.
	Arcs []int
	// Surplus is true if the nodes cannot send all that they must, and false if they cannot receive it.
	Surplus bool
	// Amount is the nodes' net supply if Surplus is set, and otherwise their net demand: the least of any range.
	Amount float64
	// Limit is the most that the arcs can carry in the direction needed. Forced is the least that their bounds make
	// them carry in the other.
	Limit, Forced float64
}

// explainWeights returns the cut that a certificate of infeasibility marks, if it is one, and a sentence on it.
func (n *Network) explainWeights(y []float64, otherwise string) (*Cut, string) {
	var limits []string
	for k, c := range n.constraints {
		if y[n.nodeCount()+k] != 0 {
			limits = append(limits, c.Name)
		}
	}
	y = y[:n.nodeCount()]
	switch {
	case limits != nil:
		return nil, "no flow meets the demands within " + nameLimits(limits)
	case n.hasGains():
		nodes := notable(y)
		return nil, fmt.Sprintf("with the arcs' gains, no flow within their bounds balances %s %s",
			plural("node", len(nodes)), n.listNodes(nodes, ", "))
	}
	if c := n.findCut(y); c != nil {
		return c, n.describeCut(c)
	}
	return nil, otherwise
}

// findCut returns the cut that a certificate marks, or nil if the marked nodes prove nothing.
func (n *Network) findCut(y []float64) *Cut {
	for _, sign := range []float64{1, -1} {
		if c := n.measureCut(y, sign); c.Amount+c.Forced > c.Limit {
			return c
		}
	}
	return nil
}

// measureCut returns the cut of the nodes at which y has the given sign.
func (n *Network) measureCut(y []float64, sign float64) *Cut {
	c := &Cut{Surplus: sign > 0}
	for i, v := range y {
		if sign*v > 0 {
			c.Nodes = append(c.Nodes, i)
			least, most := n.SupplyRange(i)
			c.Amount += min(sign*least, sign*most)
		}
	}
	for j, tail := range n.arcs.tail {
		leaves := sign*y[tail] > 0
		if enters := sign*y[n.arcs.head[j]] > 0; leaves == enters {
			continue
		}
		relief := n.arcs.upper[j]
		if leaves != c.Surplus {
			relief = -n.arcs.lower[j]
		}
		if math.IsInf(n.arcs.cost[j], 1) {
			relief = 0
		}
		c.Limit, c.Forced = c.Limit+max(relief, 0), c.Forced+max(-relief, 0)
		if j < n.arcCount() {
			c.Arcs = append(c.Arcs, j)
		}
	}
	return c
}

func (n *Network) describeCut(c *Cut) string {
	if n.hasRanges() {
		return n.describeBottleneck(c)
	}
	var supplied, demanded float64
	for _, s := range n.supply {
		supplied, demanded = supplied+max(s, 0), demanded+max(-s, 0)
	}
	gap := math.Abs(supplied - demanded)
	digits := digitsToTell(supplied, demanded)
	imbalance := fmt.Sprintf("the supplies total %s and the demands total %s, but they must be equal",
		figure(supplied, digits), figure(demanded, digits))
	switch {
	case gap <= imbalanceShare*(supplied+demanded) && len(c.Nodes) < n.nodeCount():
		return n.describeBottleneck(c)
	case len(c.Arcs) == 0 && math.Abs(c.Amount-gap) <= imbalanceShare*(supplied+demanded):
		return imbalance
	}
	return n.describeBottleneck(c) + "; also, " + imbalance
}

func (n *Network) describeBottleneck(c *Cut) string {
	subject, them, needs, supplies := "nodes", "them", "need", "supply"
	if len(c.Nodes) == 1 {
		subject, them, needs, supplies = "node", "it", "needs", "supplies"
	}
	along, against, verb := "into", "out of", needs
	if c.Surplus {
		along, against = against, along
	}
	if c.Surplus == (c.Amount >= 0) {
		verb = supplies
	}
	digits := digitsToTell(c.Amount+c.Forced, c.Limit)
	s := fmt.Sprintf("%s %s %s %s", subject, n.listNodes(c.Nodes, ", "), verb, figure(math.Abs(c.Amount), digits))
	if c.Forced > 0 {
		s += fmt.Sprintf(", the arcs %s %s must carry at least %s", against, them, figure(c.Forced, digits))
	}
	if c.Limit == 0 {
		return fmt.Sprintf("%s, and no arc can carry anything %s %s", s, along, them)
	}
	return fmt.Sprintf("%s, and the arcs %s %s carry at most %s", s, along, them, figure(c.Limit, digits))
}

// listNodes joins the names of the nodes, or of the first few.
func (n *Network) listNodes(nodes []int, separator string) string {
	var names []string
	for _, i := range nodes[:min(len(nodes), maxListed)] {
		names = append(names, n.NodeName(i))
	}
	list := strings.Join(names, separator)
	if len(nodes) > maxListed {
		list += fmt.Sprintf(" and %d more", len(nodes)-maxListed)
	}
	return list
}

// notable returns the indices of a certificate's entries that are more than rounding errors.
func notable(v []float64) (indices []int) {
	const negligibleShare = 1e-9
	largest := vec.MaxAbs(nil, v)
	for k, entry := range v {
		if math.Abs(entry) > negligibleShare*largest {
			indices = append(indices, k)
		}
	}
	return indices
}

func nameLimits(names []string) string {
	return "the " + plural("limit", len(names)) + " on " + strings.Join(names, ", ")
}

func plural(noun string, count int) string {
	if count == 1 {
		return noun
	}
	return noun + "s"
}

// digitsToTell returns a number of significant digits that hides rounding errors, yet tells a from b.
func digitsToTell(a, b float64) int {
	digits := 12
	for digits < 17 && a != b && figure(a, digits) == figure(b, digits) {
		digits++
	}
	return digits
}

func figure(v float64, digits int) string { return strconv.FormatFloat(v, 'g', digits, 64) }
