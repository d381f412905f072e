package commodity

import (
	"math"
	"slices"

	"github.com/dikin-go/dikin/model/internal/routing/ledger"
	"github.com/dikin-go/dikin/model/internal/routing/mcf"
	"github.com/dikin-go/dikin/model/network"
)

// formulation is a checked problem, and the engine's statement of it. There a hub has an entrance, which is a node
// that its arcs end at, and one more arc from that to the hub. The reverse of an arc with a reverse capacity is an arc
// too. Those further arcs follow the network's, with the hubs' first.
type formulation struct {
	*Problem
	engine *mcf.Problem
	ledger *ledger.Ledger
	hubs   []network.Hub
}

func (p *Problem) formulate() (formulation, error) {
	if err := p.Validate(); err != nil {
		return formulation{}, err
	}
	return p.translate(), nil
}

// translate states a valid problem for the engine.
func (p *Problem) translate() formulation {
	f := formulation{Problem: p, hubs: p.Network.Hubs()}
	f.engine = &mcf.Problem{LeastCongestion: p.GreatestShare, SkipUnrouted: p.SkipUnrouted}
	layout := f.addArcs(f.addNodes())
	names, places := ledger.Names(len(p.Demands), func(k int) string { return p.Demands[k].Class })
	classes := make([]ledger.Class, len(names))
	for k, name := range names {
		classes[k] = f.classOf(p.class(name), layout)
	}
	f.ledger = ledger.New(f.engine, layout, classes, len(p.Demands), func(k int) ledger.Demand {
		d := &p.Demands[k]
		return ledger.Demand{
			Origin: int32(d.Origin), Destination: int32(d.Destination), Class: places[d.Class], Amount: d.Amount,
			Optional: d.Optional && !p.GreatestShare, Penalty: d.Penalty,
		}
	})
	return f
}

// addNodes returns the node at which each one's arcs end.
func (f formulation) addNodes() (entrances []int32) {
	e := f.engine
	nodes, _ := f.Network.Dims()
	// A node's index changes when an arc is taken out of a file. Its name does not.
	for i := range nodes {
		e.Keys, entrances = append(e.Keys, ledger.KeyOf(f.Network.NodeName(i))), append(entrances, int32(i))
	}
	for _, h := range f.hubs {
		entrances[h.Node], e.Keys = int32(len(e.Keys)), append(e.Keys, e.Keys[h.Node])
	}
	return entrances
}

func (f formulation) addArcs(entrances []int32) ledger.Layout {
	e, net := f.engine, f.Network
	_, arcs := net.Dims()
	add := func(a network.Arc) {
		if a.To = int(entrances[a.To]); f.GreatestShare {
			a.Curve = network.Curve{}
		}
		e.Arcs = append(e.Arcs, arcOf(a))
	}
	e.Arcs = make([]mcf.Arc, 0, arcs+len(f.hubs))
	for j := range arcs {
		add(net.Arc(j))
	}
	for _, h := range f.hubs {
		e.Arcs = append(e.Arcs, mcf.Arc{Tail: entrances[h.Node], Head: int32(h.Node), Capacity: h.Throughput})
	}
	layout := ledger.Layout{Arcs: arcs, Against: slices.Repeat([]int32{-1}, len(f.hubs))}
	for j := range arcs {
		a := net.Arc(j)
		if capacity, own := net.ReverseCapacity(j); own {
			add(network.Arc{From: a.To, To: a.From, Capacity: capacity, Curve: a.Curve})
			layout.Against = append(layout.Against, int32(j))
		} else if net.TwoWay(j) {
			e.Reverses = append(e.Reverses, mcf.Edge{Tail: int32(a.To), Head: entrances[a.From], Arc: int32(j)})
		}
	}
	for _, reverse := range e.Reverses {
		layout.Against = append(layout.Against, reverse.Arc)
	}
	return layout
}

func (f formulation) classOf(c Class, layout ledger.Layout) ledger.Class {
	costs := make([]float64, 0, len(f.engine.Arcs))
	for j := range layout.Arcs {
		costs = append(costs, c.cost(j, f.Network.Arc(j).Cost))
	}
	for _, h := range f.hubs {
		costs = append(costs, h.HandlingCost)
	}
	for _, j := range layout.Against[len(f.hubs) : len(f.engine.Arcs)-layout.Arcs] {
		costs = append(costs, costs[j])
	}
	for j, cost := range costs {
		if f.GreatestShare && !math.IsInf(cost, 1) {
			costs[j] = 0
		}
	}
	return ledger.Class{Name: c.Name, Size: c.Size, Costs: costs}
}

func arcOf(a network.Arc) mcf.Arc {
	arc := mcf.Arc{Tail: int32(a.From), Head: int32(a.To)}
	if a.Capacity <= 0 {
		return arc
	}
	c := a.Curve
	arc.Capacity, arc.Cost, arc.Weight, arc.Unit = a.Capacity, a.Cost, c.Weight, 1
	switch {
	case c.Weight == 0:
	case c.Kind == network.KindQuadratic:
		arc.Shape, arc.Exponent = mcf.Power, 1
	case c.Kind == network.KindPower:
		arc.Shape, arc.Exponent = mcf.Power, c.Exponent-1
	case c.Kind == network.KindDelay:
		arc.Shape = mcf.Delay
	case c.Kind == network.KindCustom:
		arc.Shape, arc.Eval = mcf.Custom, c.Function.Eval
	}
	return arc
}

// nodeName takes one of the engine's nodes.
func (f formulation) nodeName(node int) string {
	if nodes, _ := f.Network.Dims(); node >= nodes {
		return f.Network.NodeName(f.hubs[node-nodes].Node) + " (entrance)"
	}
	return f.Network.NodeName(node)
}
