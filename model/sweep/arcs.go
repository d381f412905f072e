package sweep

import (
	"fmt"
	"math"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/model/network"
)

// These rules serve a network of one commodity or of many.

func arcsOf(net *network.Network, classes *names) *edges {
	nodes, count := net.Dims()
	arcs := indexEdges("arc", &names{"node", nodes, net.NodeName, net.Lookup}, classes, count, func(j int) ends {
		a := net.Arc(j)
		return ends{a.From, a.To}
	})
	arcs.twoWay = net.TwoWay
	return arcs
}

type arc struct {
	network.Arc
	cost   charge // in the place of Cost
	twoWay bool
	// reverse is NaN unless the arc has a capacity for each direction.
	reverse float64
}

func arcList(base, net *network.Network, costs byClass, index *edges, validate func(arc int) error) list[arc] {
	return list[arc]{
		find: index.find,
		get: func(j int) arc {
			a := arc{Arc: net.Arc(j), twoWay: net.TwoWay(j), reverse: math.NaN()}
			if reverse, own := net.ReverseCapacity(j); own {
				a.reverse = reverse
			}
			a.cost = costs.get(j, a.Cost)
			return a
		},
		set: func(j int, a arc) {
			a.Cost = costs.set(j, a.cost)
			net.SetArc(j, a.Arc)
			net.SetReverseCapacity(j, a.reverse)
		},
		check: func(j int) error {
			err := validate(j)
			if err == nil {
				return nil
			}
			a := net.Arc(j)
			flow := span{a.Lower, a.Capacity}
			if math.IsInf(a.Cost, 1) {
				flow = flow.closed()
			}
			// A capacity below 0 on an arc that never runs backwards is a slip, or meant for no limit.
			slip := a.Capacity < 0 && (net.TwoWay(j) || min(a.Lower, base.Arc(j).Lower) >= 0)
			if crossed := flow.check(func() string { return "the flow on " + index.describe(j) }); crossed != nil && !slip {
				return crossed
			}
			return fmt.Errorf("%s: %w", index.describe(j), err)
		},
	}
}

func addArcRules(e editor, arcs list[arc], index *edges) {
	e[Cost] = arcs.rule(func(a *arc, c *Change) { a.cost.change(c, index.classes) })
	e[Capacity] = arcs.rule(func(a *arc, c *Change) {
		want, _ := index.nodes.endsOf(c) // which found this arc
		if a.twoWay {
			a.Lower = 0 // which, like any other valid one, leaves the capacity to hold both ways
		}
		if math.IsNaN(a.reverse) || want.selects(ends{a.From, a.To}) {
			a.Capacity = c.of(a.Capacity)
		}
		if !math.IsNaN(a.reverse) && want.selects(ends{a.To, a.From}) {
			a.reverse = c.of(a.reverse)
		}
	})
	e[Close] = arcs.rule(func(a *arc, c *Change) {
		if c.Class != "" {
			a.cost.bar(c.Class, index.classes)
			return
		}
		flow := span{a.Lower, a.Capacity}.closed()
		a.Lower, a.Capacity, a.reverse = flow.lower, flow.upper, math.Min(a.reverse, 0) // which keeps a NaN
	})
}

// addHubRules changes only the hubs that there are, since a new one would add a row that the base's answer lacks.
func addHubRules(e editor, net *network.Network, nodes *names) {
	all := net.Hubs()
	if len(all) == 0 {
		return
	}
	index := indexNames("hub", len(all), func(k int) string { return nodes.of(all[k].Node) })
	hubs := list[network.Hub]{
		find: index.find,
		get:  func(k int) network.Hub { return all[k] },
		set: func(k int, h network.Hub) {
			all[k] = h
			net.SetHub(h)
		},
		check: func(k int) error {
			if h := all[k]; h.Throughput < 0 || h.HandlingCost < 0 || !vec.Finite(h.HandlingCost) {
				return fmt.Errorf("%s has the throughput %g and the handling cost %g, want 0 or more, and a finite cost",
					index.describe(k), h.Throughput, h.HandlingCost)
			}
			return nil
		},
	}
	e[Throughput] = hubs.rule(func(h *network.Hub, c *Change) { h.Throughput = c.of(h.Throughput) })
	e[HandlingCost] = hubs.rule(func(h *network.Hub, c *Change) { h.HandlingCost = c.of(h.HandlingCost) })
}
