package problem

import (
	"fmt"
	"math"

	"github.com/dikin-go/dikin/internal/disjoint"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/model/network"
)

// imbalanceShare is the share of the supplies by which they may fail to balance through rounding alone.
const imbalanceShare = 1e-9

const unbalancedHint = "--unbalanced takes the larger total as only a limit"

// Survey implements [Problem].
func (n Network) Survey() *Survey {
	s := &Survey{}
	n.surveyNodes(s)
	n.surveyParts(s)
	n.surveyArcs(s)
	n.surveyLimits(s)
	s.warnOfWideRanges()
	return s
}

func (n Network) surveyNodes(s *Survey) {
	source, sink, hasTerminals := n.terminals()
	if hasTerminals {
		s.fact("Flow", "from "+n.NodeName(source)+" to "+n.NodeName(sink))
	}
	nodes, _ := n.Dims()
	sizes := s.newRange("supplies")
	var supplied, demanded total
	for i := range nodes {
		least, most := n.SupplyRange(i)
		sizes.add(least, most)
		supplied.add(least, most)
		demanded.add(-most, -least)
	}
	if hasTerminals && supplied.nodes+demanded.nodes == 0 {
		return
	}
	s.fact("Supply", supplied.String())
	s.fact("Demand", demanded.String())
	if gap := n.imbalance(); gap > 0 {
		s.warn("supply and demand differ by %s, so no flow is feasible; %s", Figure(gap), unbalancedHint)
	}
}

// total sums the positive parts of ranges.
type total struct {
	least, most float64
	nodes       int
}

func (t *total) add(least, most float64) {
	if most > 0 {
		t.least, t.most, t.nodes = t.least+max(least, 0), t.most+most, t.nodes+1
	}
}

func (t total) String() string {
	amount := Digits(t.most, 12)
	if t.least != t.most {
		amount = Digits(t.least, 12) + " to " + amount
	}
	return amount + " at " + Count(t.nodes, "node")
}

// balance sums the supplies of some nodes.
type balance struct{ least, most, size float64 }

func (b *balance) add(n Network, node int) {
	least, most := n.SupplyRange(node)
	b.least, b.most, b.size = b.least+least, b.most+most, b.size+math.Abs(n.Supply(node))
}

// gap returns by how much the supplies and the demands must differ, or 0.
func (b balance) gap() float64 {
	if gap := max(b.least, -b.most); gap > imbalanceShare*b.size {
		return gap
	}
	return 0
}

// imbalance returns the gap of the whole network. With gains there is none to speak of.
func (n Network) imbalance() float64 {
	if n.hasGains() {
		return 0
	}
	nodes, _ := n.Dims()
	var whole balance
	for i := range nodes {
		whole.add(n, i)
	}
	return whole.gap()
}

func (n Network) hasGains() bool {
	_, arcs := n.Dims()
	for j := range arcs {
		if n.Gain(j) != 1 {
			return true
		}
	}
	return false
}

// terminals returns the source and the sink of either kind of greatest flow.
func (n Network) terminals() (source, sink int, ok bool) {
	if source, sink, ok = n.Terminals(); ok {
		return source, sink, true
	}
	return n.LeastCostTerminals()
}

func (n Network) surveyLimits(s *Survey) {
	for _, c := range n.Constraints() {
		s.newRange("weights in " + c.Name).add(c.Weights...)
		var arcs int
		for _, weight := range c.Weights {
			if weight != 0 {
				arcs++
			}
		}
		s.fact("Limit", fmt.Sprintf("%s at most %s, over %s", c.Name, Digits(c.Upper, 12), Count(arcs, "arc")))
	}
}

// surveyParts finds the connected parts, and checks that each balances.
func (n Network) surveyParts(s *Survey) {
	nodes, arcs := n.Dims()
	joined := disjoint.New(nodes)
	for j := range arcs {
		arc := n.Arc(j)
		joined.Join(int32(arc.From), int32(arc.To))
	}
	balances := make([]balance, nodes) // at each part's root
	for i := range nodes {
		balances[joined.Find(int32(i))].add(n, i)
	}
	parts, seen := 0, make([]bool, nodes)
	var unbalanced []int // the first node of each such part
	for i := range nodes {
		root := joined.Find(int32(i))
		if seen[root] {
			continue
		}
		parts, seen[root] = parts+1, true
		if balances[root].gap() > 0 {
			unbalanced = append(unbalanced, i)
		}
	}
	s.fact("Structure", Count(parts, "connected part"))
	if parts > 1 && len(unbalanced) > 0 && !n.hasGains() {
		s.warn("supply and demand differ within %s, so no flow is feasible; see the nodes joined to %s",
			Count(len(unbalanced), "connected part"), nameList(unbalanced, n.NodeName))
	}
}

func (n Network) surveyArcs(s *Survey) {
	_, arcs := n.Dims()
	capacities, lowers := s.newRange("capacities"), s.newRange("lower bounds")
	costs, weights := s.newRange("costs"), s.newRange("weights")
	gains := s.newRange("gains other than 1")
	var curves, special tally
	var concave int
	for j := range arcs {
		arc := n.Arc(j)
		capacities.add(arc.Capacity)
		lowers.add(arc.Lower)
		costs.add(arc.Cost)
		curves.add(arc.Curve.Kind.String())
		if arc.Curve.Kind != network.KindLinear {
			weights.add(arc.Curve.Weight)
			if arc.Curve.Weight < 0 {
				concave++
			}
		}
		special.addIf(!vec.Finite(arc.Capacity), "without a capacity")
		special.addIf(arc.Lower != 0, "with a lower bound other than 0")
		special.addIf(arc.Lower == arc.Capacity, "closed or fixed")
		if gain := n.Gain(j); gain != 1 {
			gains.add(gain)
			special.addIf(gain < 1, "with a loss")
			special.addIf(gain > 1, "with a gain")
		}
		special.addIf(n.TwoWay(j), "two-way")
		if back, own := n.ReverseCapacity(j); own {
			capacities.add(back)
			special.add("with a reverse capacity")
		}
		special.addIf(arc.Cost < 0, "of negative cost")
		special.addIf(arc.From == arc.To, "from a node to itself")
	}
	s.fact("Arc costs", curves.String())
	s.fact("Special arcs", special.String())
	n.surveyHubs(s)
	if concave > 0 {
		s.warn("%s with a negative weight, so an optimum may be only a local one", Count(concave, "arc"))
	}
}

func (n Network) surveyHubs(s *Survey) {
	hubs := n.Hubs()
	if len(hubs) == 0 {
		return
	}
	throughputs, costs := s.newRange("throughputs"), s.newRange("handling costs")
	var kinds tally
	for _, h := range hubs {
		throughputs.add(h.Throughput)
		costs.add(h.HandlingCost)
		kinds.addIf(vec.Finite(h.Throughput), "with a throughput")
		kinds.addIf(h.HandlingCost != 0, "with a handling cost")
	}
	s.fact("Hubs", kinds.String())
}
