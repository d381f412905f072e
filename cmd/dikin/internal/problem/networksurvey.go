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

// surveyParts finds the connected parts, and checks that each balances.
func (n Network) surveyParts(s *Survey) {
	nodes, arcs := n.Dims()
	joined := disjoint.New(nodes)
	for j := range arcs {
		arc := n.Arc(j)
		joined.Join(int32(arc.From), int32(arc.To))
	}
	net, size := make([]float64, nodes), make([]float64, nodes) // at each part's root
	for i := range nodes {
		root := joined.Find(int32(i))
		net[root] += n.Supply(i)
		size[root] += math.Abs(n.Supply(i))
	}
	parts, seen := 0, make([]bool, nodes)
	var unbalanced []int // the first node of each such part
	for i := range nodes {
		root := joined.Find(int32(i))
		if seen[root] {
			continue
		}
		parts, seen[root] = parts+1, true
		if math.Abs(net[root]) > imbalanceShare*size[root] {
			unbalanced = append(unbalanced, i)
		}
	}
	s.fact("Structure", Count(parts, "connected part"))
	if parts > 1 && len(unbalanced) > 0 {
		s.warn("supply and demand differ within %s, so no flow is feasible; see the nodes joined to %s",
			Count(len(unbalanced), "connected part"), nameList(unbalanced, n.NodeName))
	}
}

func (n Network) surveyArcs(s *Survey) {
	_, arcs := n.Dims()
	capacities, lowers := s.newRange("capacities"), s.newRange("lower bounds")
	costs, weights := s.newRange("costs"), s.newRange("weights")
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
		special.addIf(arc.Cost < 0, "of negative cost")
		special.addIf(arc.From == arc.To, "from a node to itself")
	}
	s.fact("Arc costs", curves.String())
	s.fact("Special arcs", special.String())
	if concave > 0 {
		s.warn("%s with a negative weight, so an optimum may be only a local one", Count(concave, "arc"))
	}
}
