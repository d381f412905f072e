package explain

import (
	"fmt"
	"math"
)

// imbalanceShare is the share of the supplies by which they must fail to balance for a sentence to mention it.
const imbalanceShare = 1e-9

// Cut has the fields of network.Cut.
type Cut struct {
	Nodes, Arcs           []int
	Surplus               bool
	Amount, Limit, Forced float64
}

// Infeasible returns the cut that a certificate marks, if it is one, and a sentence on it, which may be empty.
func (n *Network) Infeasible(y []float64) (*Cut, string) {
	if limits := n.involved(y); limits != nil {
		return nil, "no flow meets the demands within " + n.nameLimits(limits)
	}
	if y = y[:n.Nodes]; n.Gains {
		nodes := support(y)
		return nil, fmt.Sprintf("with the arcs' gains, no flow within their bounds balances %s %s",
			plural("node", len(nodes)), n.listNodes(nodes, ", "))
	}
	for _, sign := range []float64{1, -1} {
		if c := n.measureCut(y, sign); c.Amount+c.Forced > c.Limit {
			return c, n.describeCut(c)
		}
	}
	return nil, ""
}

// measureCut returns the cut of the nodes at which y has the given sign.
func (n *Network) measureCut(y []float64, sign float64) *Cut {
	c, p := &Cut{Surplus: sign > 0}, n.Problem
	for i, v := range y {
		if sign*v > 0 {
			c.Nodes = append(c.Nodes, i)
			c.Amount += min(sign*p.RowLower[i], sign*p.RowUpper[i])
		}
	}
	for j, tail := range n.Tail {
		leaves := sign*y[tail] > 0
		if enters := sign*y[n.Head[j]] > 0; leaves == enters {
			continue
		}
		relief := p.Upper[j]
		if leaves != c.Surplus {
			relief = -p.Lower[j]
		}
		if math.IsInf(p.Linear[j], 1) {
			relief = 0
		}
		c.Limit, c.Forced = c.Limit+max(relief, 0), c.Forced+max(-relief, 0)
		if j < n.Arcs {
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
	for _, s := range n.Problem.RowLower[:n.Nodes] {
		supplied, demanded = supplied+max(s, 0), demanded+max(-s, 0)
	}
	gap := math.Abs(supplied - demanded)
	digits := digitsToTell(supplied, demanded, dataDigits)
	imbalance := fmt.Sprintf("the supplies total %s and the demands total %s, but they must be equal",
		figure(supplied, digits), figure(demanded, digits))
	switch {
	case gap <= imbalanceShare*(supplied+demanded) && len(c.Nodes) < n.Nodes:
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
	digits := digitsToTell(c.Amount+c.Forced, c.Limit, dataDigits)
	s := fmt.Sprintf("%s %s %s %s", subject, n.listNodes(c.Nodes, ", "), verb, figure(math.Abs(c.Amount), digits))
	if c.Forced > 0 {
		s += fmt.Sprintf(", the arcs %s %s must carry at least %s", against, them, figure(c.Forced, digits))
	}
	if c.Limit == 0 {
		return fmt.Sprintf("%s, and no arc can carry anything %s %s", s, along, them)
	}
	return fmt.Sprintf("%s, and the arcs %s %s carry at most %s", s, along, them, figure(c.Limit, digits))
}
