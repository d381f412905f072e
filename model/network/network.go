package network

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/dikin-go/dikin/tr"
)

// Unlimited is the capacity of an arc that has no limit, and -Unlimited the lower bound of one that has none.
// So is any number of that size or more. [Network.Arc] reports all of them as infinities, so test with >=.
const Unlimited = tr.Infinity

// The limits on the size of a network.
const (
	MaxNodes = 1_000_000_000
	MaxArcs  = 1_000_000_000
)

// Network is a flow problem. Nodes and arcs are indexed from 0 in the order in which they were added.
//
// The methods that build it do not fail: [Network.Problem] and [Network.Solve] report the first mistake.
// Any number of goroutines may read or solve a network while none changes it.
type Network struct {
	// Name is a title for reports. It may be empty.
	Name string

	data  instance
	index map[string]int32 // of the nodes that have names
	err   error
}

// New returns an empty network.
func New() *Network { return &Network{} }

// NewNumbered returns a network of so many nodes, in which the node of index i has the name i+1, as in a DIMACS
// file. The names take no memory.
func NewNumbered(nodes int) *Network {
	n := New()
	if nodes < 0 || nodes > MaxNodes {
		n.fail("%d nodes, want from 0 to %d", nodes, MaxNodes)
		return n
	}
	n.data.numbered = nodes
	return n
}

// Clone returns a copy that can be changed and solved without affecting n, or nil for nil. The two share only the
// [Function] of any custom curve.
func (n *Network) Clone() *Network {
	if n == nil {
		return nil
	}
	c := *n
	d := &c.data
	c.index, d.names = maps.Clone(c.index), slices.Clone(d.names)
	d.supply, d.maxSupply = slices.Clone(d.supply), slices.Clone(d.maxSupply)
	d.gain, d.twoWay, d.constraints = slices.Clone(d.gain), slices.Clone(d.twoWay), slices.Clone(d.constraints)
	d.reverse, d.hubs = slices.Clone(d.reverse), slices.Clone(d.hubs)
	for k := range d.constraints {
		d.constraints[k].Weights = slices.Clone(d.constraints[k].Weights)
	}
	d.arcs = d.arcs.clone(d.arcCount() + 1)
	storeReturnArc(d)
	return &c
}

// Dims returns the numbers of nodes and arcs.
func (n *Network) Dims() (nodes, arcs int) { return n.data.nodeCount(), n.data.arcCount() }

// Node returns the index of the node with this name, and adds the node if there is none.
func (n *Network) Node(name string) int {
	if i, ok := n.Lookup(name); ok {
		return i
	}
	i := n.data.nodeCount()
	if i == MaxNodes {
		n.fail("more than %d nodes", MaxNodes)
		return 0
	}
	if n.index == nil {
		n.index = map[string]int32{}
	}
	n.data.names = append(n.data.names, name)
	n.index[name] = int32(i)
	return i
}

// Lookup returns the index of the node with this name, if there is one.
func (n *Network) Lookup(name string) (node int, ok bool) {
	if n.data.numbered > 0 && name != "" && name[0] >= '1' {
		if number, err := strconv.Atoi(name); err == nil && number <= n.data.numbered {
			return number - 1, true
		}
	}
	i, ok := n.index[name]
	return int(i), ok
}

// NodeName returns a node's name. The node must exist.
func (n *Network) NodeName(node int) string { return n.data.nodeName(node) }

// Connect adds an arc between two named nodes, adding them too if they are new, and returns the arc's index.
// The arc carries from 0 to capacity, at the given cost for each unit.
func (n *Network) Connect(from, to string, capacity, cost float64) int {
	return n.AddArc(Arc{From: n.Node(from), To: n.Node(to), Capacity: capacity, Cost: cost})
}

// AddArc adds an arc and returns its index. Loops and parallel arcs are allowed.
func (n *Network) AddArc(a Arc) int {
	j := n.data.arcCount()
	if j == MaxArcs {
		n.fail("more than %d arcs", MaxArcs)
		return 0
	}
	n.data.arcs.extend()
	n.SetArc(j, a)
	storeReturnArc(&n.data)
	return j
}

// Reserve makes room for so many arcs in all, which saves memory when their number is known.
func (n *Network) Reserve(arcs int) {
	n.data.arcs.reserve(min(arcs, MaxArcs) + 1) // one more for the return arc of a maximum flow
	storeReturnArc(&n.data)
}

// Arc returns a copy of an arc. The arc must exist.
func (n *Network) Arc(arc int) Arc { return n.data.arcs.get(arc) }

// SetArc replaces an arc. Its gain, its weights and whether it is two-way stay as they were.
func (n *Network) SetArc(arc int, a Arc) {
	switch {
	case !n.hasArc(arc):
	case !n.data.hasNode(a.From) || !n.data.hasNode(a.To):
		n.fail("arc %d joins node indices %d and %d, in a network of %d nodes", arc, a.From, a.To, n.data.nodeCount())
	default:
		n.data.arcs.set(arc, a)
	}
}

// SetCost sets the cost of each unit of flow on an arc.
func (n *Network) SetCost(arc int, cost float64) {
	if n.hasArc(arc) {
		n.data.arcs.cost[arc] = cost
	}
}

// SetCurve sets the nonlinear part of an arc's cost.
func (n *Network) SetCurve(arc int, c Curve) {
	if n.hasArc(arc) {
		n.data.arcs.setCurve(arc, c)
	}
}

// SetBounds sets the least and the greatest flow on an arc. A negative flow runs against the arc.
func (n *Network) SetBounds(arc int, lower, capacity float64) {
	if n.hasArc(arc) {
		n.data.arcs.setBounds(arc, lower, capacity)
	}
}

// Gain returns the share of an arc's flow that arrives, which is 1 until it is set.
func (n *Network) Gain(arc int) float64 { return n.data.gainOf(arc) }

// SetGain makes gain·x arrive when x enters an arc. A gain below 1 is a loss, and none may be negative.
// The arc's flow is x, so its bounds, its cost and its weights in constraints apply to what enters.
func (n *Network) SetGain(arc int, gain float64) {
	if n.hasArc(arc) {
		n.data.setGain(arc, gain)
	}
}

// TwoWay reports whether an arc carries flow in either direction.
func (n *Network) TwoWay(arc int) bool { return n.data.isTwoWay(arc) }

// SetTwoWay lets an arc carry flow in either direction, or takes that back. The flow x is then negative when it runs
// from To to From, and the capacity, the cost, the curve, any loss and any weights apply to |x|.
//
// The cost must be convex and must not fall as |x| rises, the gain must not exceed 1, and the lower bound must be 0
// or no more than -Capacity. A custom [Function] must be defined at 0.
func (n *Network) SetTwoWay(arc int, twoWay bool) {
	if n.hasArc(arc) && twoWay != n.TwoWay(arc) {
		n.data.twoWay = padded(n.data.twoWay, arc+1, false)
		n.data.twoWay[arc] = twoWay
	}
}

// MaximizeFlow makes the problem one of sending as much as possible from source to sink, on top of any supplies.
// The objective is then maximised. It is that amount, less the arcs' costs if they have any.
// With gains, the amount is what arrives at the sink. See also [Network.MaximizeFlowAtLeastCost].
//
// Without costs or supplies, the source's side of a minimum cut is the nodes whose potential is less than ½ above
// the source's.
func (n *Network) MaximizeFlow(source, sink int) {
	n.setGoal(goal{kind: maxFlow, source: source, sink: sink, reward: 1})
}

// Terminals returns the nodes given to [Network.MaximizeFlow]. ok is false if the network minimises cost.
func (n *Network) Terminals() (source, sink int, ok bool) { return n.data.goal.terminals(maxFlow) }

// MaximizeFlowAtLeastCost makes the problem one of sending as much as possible from source to sink, on top of any
// supplies, and among such flows taking the cheapest. The objective is the cost, and [Result.Sent] is the amount, which
// with gains is what arrives. The multipliers are those of sending just that amount.
//
// It takes the place of an earlier [Network.MaximizeFlow], and a later one takes its place.
func (n *Network) MaximizeFlowAtLeastCost(source, sink int) {
	n.setGoal(goal{kind: greatestFlow, source: source, sink: sink, reward: 1})
}

// LeastCostTerminals returns the nodes given to [Network.MaximizeFlowAtLeastCost], if that is the problem.
func (n *Network) LeastCostTerminals() (source, sink int, ok bool) {
	return n.data.goal.terminals(greatestFlow)
}

func (n *Network) setGoal(g goal) {
	if !n.data.hasNode(g.source) || !n.data.hasNode(g.sink) || g.source == g.sink {
		n.fail("source %d and sink %d are not two different node indices below %d", g.source, g.sink, n.data.nodeCount())
		return
	}
	n.data.goal = g
	storeReturnArc(&n.data)
}

// Extensions names what the network has beyond one-way arcs and fixed supplies, such as "gains", so that code which
// knows only those can refuse it. It returns nil for a plain network.
func (n *Network) Extensions() (names []string) {
	add := func(has bool, name string) {
		if has {
			names = append(names, name)
		}
	}
	add(n.data.maxSupply != nil && !slices.Equal(n.data.supply, n.data.maxSupply), "supply ranges")
	add(slices.Contains(n.data.twoWay, true), "two-way arcs")
	add(n.data.hasGains(), "gains")
	add(len(n.data.hubs) > 0, "hubs")
	add(len(n.data.constraints) > 0, "side constraints")
	add(n.data.goal.kind == greatestFlow, "a greatest flow at least cost")
	return names
}

// hasArc reports whether the arc exists, and records a mistake if not.
func (n *Network) hasArc(arc int) bool {
	if uint(arc) >= uint(n.data.arcCount()) {
		n.fail("no arc has the index %d, in a network of %d arcs", arc, n.data.arcCount())
		return false
	}
	return true
}

func (n *Network) fail(format string, args ...any) {
	if n.err == nil {
		n.err = fmt.Errorf("network: "+format, args...)
	}
}
