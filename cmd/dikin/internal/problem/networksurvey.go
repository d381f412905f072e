package problem

import (
	"fmt"
	"math"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/model/network"
)

// imbalanceShare is the share of the supplies by which they may fail to balance through rounding alone.
const imbalanceShare = 1e-9

// Survey implements [Problem].
func (n Network) Survey() *Survey {
	s := &Survey{}
	n.surveyNodes(s)
	n.surveyParts(s)
	n.surveyArcs(s)
	s.warnOfWideRanges()
	return s
}

func (n Network) surveyNodes(s *Survey) {
	if source, sink, ok := n.Terminals(); ok {
		s.fact("Flow", "from "+n.NodeName(source)+" to "+n.NodeName(sink))
		return
	}
	nodes, _ := n.Dims()
	sizes := s.newRange("supplies")
	var supplied, demanded float64
	var sources, sinks int
	for i := range nodes {
		supply := n.Supply(i)
		sizes.add(supply)
		if supply > 0 {
			supplied, sources = supplied+supply, sources+1
		} else if supply < 0 {
			demanded, sinks = demanded-supply, sinks+1
		}
	}
	s.fact("Supply", fmt.Sprintf("%s at %s", Digits(supplied, 12), Count(sources, "node")))
	s.fact("Demand", fmt.Sprintf("%s at %s", Digits(demanded, 12), Count(sinks, "node")))
	if math.Abs(supplied-demanded) > imbalanceShare*(supplied+demanded) {
		s.warn("supply and demand differ by %s, so no flow is feasible", Figure(math.Abs(supplied-demanded)))
	}
}

// surveyParts finds the connected parts, by union-find with path halving, and checks that each balances.
func (n Network) surveyParts(s *Survey) {
	nodes, arcs := n.Dims()
	parent := make([]int32, nodes)
	for i := range parent {
		parent[i] = int32(i)
	}
	root := func(i int) int {
		for int(parent[i]) != i {
			parent[i] = parent[parent[i]]
			i = int(parent[i])
		}
		return i
	}
	for j := range arcs {
		arc := n.Arc(j)
		a, b := root(arc.From), root(arc.To)
		parent[max(a, b)] = int32(min(a, b))
	}
	net, size := make([]float64, nodes), make([]float64, nodes)
	for i := range nodes {
		net[root(i)] += n.Supply(i)
		size[root(i)] += math.Abs(n.Supply(i))
	}
	parts := 0
	var unbalanced []term
	for i := range nodes {
		if root(i) == i {
			parts++
			if math.Abs(net[i]) > imbalanceShare*size[i] {
				unbalanced = append(unbalanced, term{name: n.NodeName(i)})
			}
		}
	}
	s.fact("Structure", Count(parts, "connected part"))
	if parts > 1 && len(unbalanced) > 0 {
		s.warn("supply and demand differ within %s, so no flow is feasible; see the nodes joined to %s",
			Count(len(unbalanced), "connected part"), nameList(unbalanced))
	}
}

func (n Network) surveyArcs(s *Survey) {
	_, arcs := n.Dims()
	capacities, lowers := s.newRange("capacities"), s.newRange("lower bounds")
	costs, weights := s.newRange("costs"), s.newRange("weights")
	var curves, special tally
	concave := 0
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
		special.addIf(arc.Cost < 0, "of negative cost")
		special.addIf(arc.From == arc.To, "from a node to itself")
	}
	s.fact("Arc costs", curves.String())
	s.fact("Special arcs", special.String())
	if concave > 0 {
		s.warn("%s with a negative weight, so an optimum may be only a local one", Count(concave, "arc"))
	}
}
