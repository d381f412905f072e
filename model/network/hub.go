package network

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/model/internal/sense"
	"github.com/dikin-go/dikin/tr"
)

// Hub puts a limit and a cost on the flow that enters a node by arcs, whether it goes on or ends there. The node's own
// supply does not count. With gains, the flow is what arrives.
type Hub struct {
	Node int
	// A Throughput of 0 lets nothing in. For no limit, write [Unlimited].
	Throughput float64
	// HandlingCost is the cost of each unit, 0 or more.
	HandlingCost float64
}

// SetHub makes a node a hub, or changes the hub that it is. No arc at a hub may have a negative lower bound, unless it
// is two-way.
func (n *Network) SetHub(h Hub) {
	if !n.data.hasNode(h.Node) {
		n.fail("a hub at node index %d, in a network of %d nodes", h.Node, n.data.nodeCount())
		return
	}
	h.Throughput = sense.Bound(h.Throughput)
	if k, ok := n.data.hubAt(h.Node); ok {
		n.data.hubs[k] = h
	} else {
		n.data.hubs = slices.Insert(n.data.hubs, k, h)
	}
}

// Hubs returns the hubs, in order of their nodes. In a result, each has a row after those of the side constraints.
func (n *Network) Hubs() []Hub { return slices.Clone(n.data.hubs) }

// Throughputs returns what enters each of [Network.Hubs] under the flows, or nil unless there is a flow for each arc.
func (n *Network) Throughputs(flows []float64) []float64 {
	if len(flows) != n.data.arcCount() {
		return nil
	}
	return n.data.throughputs(flows)
}

func (in *instance) hubAt(node int) (hub int, ok bool) {
	return slices.BinarySearchFunc(in.hubs, node, func(h Hub, node int) int { return cmp.Compare(h.Node, node) })
}

func (in *instance) touchesHub(arc int) bool {
	_, from := in.hubAt(int(in.arcs.tail[arc]))
	_, to := in.hubAt(int(in.arcs.head[arc]))
	return from || to
}

func (in *instance) throughputs(flows []float64) []float64 {
	entering := make([]float64, len(in.hubs))
	for j := 0; j < len(flows) && len(in.hubs) > 0; j++ {
		to, x := in.arcs.head[j], flows[j]
		if x < 0 && in.isTwoWay(j) {
			to, x = in.arcs.tail[j], -x
		}
		if k, ok := in.hubAt(int(to)); ok {
			entering[k] += float64(in.gainOf(j) * x)
		}
	}
	return entering
}

func checkHubs(in *instance) error {
	for _, h := range in.hubs {
		if !(h.Throughput >= 0 && h.HandlingCost >= 0 && vec.Finite(h.HandlingCost)) {
			return fmt.Errorf("network: node %s has the throughput %g and the handling cost %g, want 0 or more, "+
				"and a finite cost", in.nodeName(h.Node), h.Throughput, h.HandlingCost)
		}
	}
	for j := 0; j < in.arcCount() && len(in.hubs) > 0; j++ {
		if in.arcs.lower[j] < 0 && !in.isTwoWay(j) && in.touchesHub(j) {
			return fmt.Errorf("network: %s has a negative lower bound, which does not combine with a hub; "+
				"make the arc two-way", in.arcName(j))
		}
	}
	return nil
}

// splitHubs gives each hub an entrance: a new node at which its arcs end, with one arc from there to the hub. Those
// nodes and arcs follow the outer ones. It takes one-way arcs.
func splitHubs(outer *instance) (*instance, mapping) {
	if len(outer.hubs) == 0 {
		return outer, nil
	}
	inner, nodes, arcs := *outer, outer.nodeCount(), outer.arcCount()
	inner.arcs, inner.names, inner.hubs = outer.arcs.clone(arcs+len(outer.hubs)+1), slices.Clone(outer.names), nil
	for j, head := range inner.arcs.head {
		if k, ok := outer.hubAt(int(head)); ok {
			inner.arcs.head[j] = int32(nodes + k)
		}
	}
	for k, h := range outer.hubs {
		inner.names = append(inner.names, outer.nodeName(h.Node)+" (entrance)")
		inner.arcs.extend()
		inner.arcs.set(arcs+k, Arc{From: nodes + k, To: h.Node, Capacity: h.Throughput, Cost: h.HandlingCost})
	}
	inner.constraints = slices.Clone(outer.constraints)
	for i := range inner.constraints {
		inner.constraints[i].Weights = padded(slices.Clone(inner.constraints[i].Weights), inner.arcCount(), 0)
	}
	storeReturnArc(&inner)
	return &inner, entrances{outer}
}

// entrances is the mapping of [splitHubs]. A hub's row is what enters ≤ throughput, and its dual is the reduced
// cost of the hub's arc: handling cost − potential of the entrance + potential of the hub.
type entrances struct{ outer *instance }

func (m entrances) apply(r *tr.Result) {
	in := m.outer
	withHubs := func(flows []float64) []float64 { return slices.Concat(flows, in.throughputs(flows)) }
	if len(r.X) > 0 {
		r.X = withHubs(r.X)
	}
	mapRay(r, withHubs)
	if y := r.RowDuals; len(y) > 0 && len(r.ReducedCosts) > 0 {
		r.ReducedCosts = slices.Concat(r.ReducedCosts, y[len(y)-len(in.hubs):])
	} else {
		r.ReducedCosts = nil // they mean nothing without potentials
	}
	r.RowDuals = m.innerDuals(r.RowDuals, 1)
	if c := r.Certificate; c != nil && len(c.RowDuals) > 0 {
		r.Certificate = &tr.Certificate{RowDuals: m.innerDuals(c.RowDuals, 0), Ray: c.Ray}
	}
}

// innerDuals counts the handling costs with a weight, which is 0 in a certificate.
func (m entrances) innerDuals(y []float64, weight float64) []float64 {
	if len(y) == 0 {
		return y
	}
	nodes, first := m.outer.nodeCount(), len(y)-len(m.outer.hubs)
	inner := slices.Concat(y[:nodes], y[first:], y[nodes:first])
	for k, h := range m.outer.hubs {
		inner[nodes+k] = y[h.Node] + weight*h.HandlingCost - y[first+k]
	}
	return inner
}

func (m entrances) outerDuals(y []float64, weight float64) []float64 {
	if len(y) == 0 {
		return y
	}
	nodes, hubs := m.outer.nodeCount(), m.outer.hubs
	outer := slices.Concat(y[:nodes], y[nodes+len(hubs):])
	for k, h := range hubs {
		outer = append(outer, y[h.Node]+weight*h.HandlingCost-y[nodes+k])
	}
	return outer
}

func (m entrances) restore(r *Result) {
	nodes, arcs := m.outer.nodeCount(), m.outer.arcCount()
	withoutHubs := func(v []float64) []float64 { return slices.Clip(v[:min(len(v), arcs)]) }
	r.RowDuals = m.outerDuals(r.RowDuals, 1)
	if y, z := r.RowDuals, r.ReducedCosts; len(y) > 0 && len(z) > arcs {
		r.ReducedCosts = m.priceHubs(y[len(y)-len(m.outer.hubs):], z)
	}
	r.X, r.ReducedCosts = withoutHubs(r.X), withoutHubs(r.ReducedCosts)
	mapRay(&r.Result, withoutHubs)
	if c := r.Certificate; c != nil && len(c.RowDuals) > 0 {
		r.Certificate = &tr.Certificate{RowDuals: m.outerDuals(c.RowDuals, 0), Ray: c.Ray}
	}
	if r.Cut != nil {
		r.Cut.Nodes = slices.DeleteFunc(r.Cut.Nodes, func(i int) bool { return i >= nodes })
		r.Cut.Arcs = slices.DeleteFunc(r.Cut.Arcs, func(j int) bool { return j >= arcs })
	}
	if r.Cycle != nil {
		m.restoreCycle(r.Cycle)
	}
}

// priceHubs sets the hubs' duals from their arcs' reduced costs. What keeps a hub empty is no price of its throughput,
// and goes to the reduced costs of the arcs that enter it, which are returned.
func (m entrances) priceHubs(duals, z []float64) []float64 {
	in, arcs := m.outer, m.outer.arcCount()
	for k := range duals {
		duals[k] = min(z[arcs+k], 0)
	}
	outer := slices.Clone(z[:arcs])
	for j, head := range in.arcs.head {
		if k, ok := in.hubAt(int(head)); ok {
			outer[j] += in.gainOf(j) * max(z[arcs+k], 0)
		}
	}
	return outer
}

func (m entrances) restoreCycle(c *Cycle) {
	nodes, arcs := m.outer.nodeCount(), m.outer.arcCount()
	for k, node := range c.Nodes {
		if node >= nodes {
			c.Nodes[k] = m.outer.hubs[node-nodes].Node
		}
	}
	for k, j := range slices.Backward(c.Arcs) {
		if j >= arcs {
			c.Nodes = slices.Delete(c.Nodes, k, k+1)
		}
	}
	c.Arcs = slices.DeleteFunc(c.Arcs, func(j int) bool { return j >= arcs })
}

func (m entrances) outerArc(arc int) int {
	if arc >= m.outer.arcCount() {
		return -1
	}
	return arc
}

// entryCost returns what the duals y charge for a unit that enters a node, beyond its potential.
func (in *instance) entryCost(node int, y []float64) float64 {
	k, ok := in.hubAt(node)
	if !ok {
		return 0
	}
	return in.hubs[k].HandlingCost - y[len(y)-len(in.hubs)+k]
}

// pressedHubs returns the hubs that have a cost, or that the flows come within a share of filling.
func (in *instance) pressedHubs(flows []float64, clearance float64) (pressed []Hub) {
	for k, through := range in.throughputs(flows) {
		if h := in.hubs[k]; h.HandlingCost > 0 || h.Throughput-through <= clearance*(1+through) {
			pressed = append(pressed, h)
		}
	}
	return pressed
}

// widenDuals gives a result that has rows for only some of the hubs a dual of 0 for each other one.
func (in *instance) widenDuals(r *Result, some []Hub) {
	first, y := in.rowCount()-len(in.hubs), make([]float64, in.rowCount())
	copy(y, r.RowDuals[:first])
	for i, h := range some {
		k, _ := in.hubAt(h.Node)
		y[first+k] = r.RowDuals[first+i]
	}
	r.RowDuals = y
	r.nameVectors(in.nodeCount())
}
