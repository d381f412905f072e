package network

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/dikin-go/dikin/internal/vec"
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

	numbered int // the first nodes are named by their numbers, and have no entry in names
	names    []string
	index    map[string]int32
	// supply may stop short of the last node. maxSupply is nil until a range is set, and supply then has its lower end.
	supply, maxSupply []float64

	arcs    arcTable
	maxFlow bool // the table's last arc returns the flow from sink to source, and the user does not see it
	// gain and twoWay may stop short of the last arc, so a plain network spends nothing on them.
	gain        []float64
	twoWay      []bool
	constraints []Constraint
	greatest    *terminals // of a greatest flow at least cost
	constant    float64    // in the objective of a network that stands for another

	err error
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
	n.numbered = nodes
	return n
}

// Dims returns the numbers of nodes and arcs.
func (n *Network) Dims() (nodes, arcs int) { return n.nodeCount(), n.arcCount() }

func (n *Network) nodeCount() int { return n.numbered + len(n.names) }

func (n *Network) arcCount() int {
	if n.maxFlow {
		return len(n.arcs.tail) - 1
	}
	return len(n.arcs.tail)
}

// Node returns the index of the node with this name, and adds the node if there is none.
func (n *Network) Node(name string) int {
	if i, ok := n.Lookup(name); ok {
		return i
	}
	i := n.nodeCount()
	if i == MaxNodes {
		n.fail("more than %d nodes", MaxNodes)
		return 0
	}
	if n.index == nil {
		n.index = map[string]int32{}
	}
	n.names = append(n.names, name)
	n.index[name] = int32(i)
	return i
}

// Lookup returns the index of the node with this name, if there is one.
func (n *Network) Lookup(name string) (node int, ok bool) {
	if n.numbered > 0 && name != "" && name[0] >= '1' {
		if number, err := strconv.Atoi(name); err == nil && number <= n.numbered {
			return number - 1, true
		}
	}
	i, ok := n.index[name]
	return int(i), ok
}

// NodeName returns a node's name. The node must exist.
func (n *Network) NodeName(node int) string {
	if node < n.numbered {
		return strconv.Itoa(node + 1)
	}
	return n.names[node-n.numbered]
}

// Connect adds an arc between two named nodes, adding them too if they are new, and returns the arc's index.
// The arc carries from 0 to capacity, at the given cost for each unit.
func (n *Network) Connect(from, to string, capacity, cost float64) int {
	return n.AddArc(Arc{From: n.Node(from), To: n.Node(to), Capacity: capacity, Cost: cost})
}

// AddArc adds an arc and returns its index. Loops and parallel arcs are allowed.
func (n *Network) AddArc(a Arc) int {
	j := n.arcCount()
	if j == MaxArcs {
		n.fail("more than %d arcs", MaxArcs)
		return 0
	}
	n.arcs.extend()
	if n.maxFlow {
		n.arcs.set(j+1, n.arcs.get(j))
	}
	n.SetArc(j, a)
	return j
}

// Reserve makes room for so many arcs in all, which saves memory when their number is known.
func (n *Network) Reserve(arcs int) {
	n.arcs.reserve(min(arcs, MaxArcs) + 1) // one more for the return arc of a maximum flow
}

// Arc returns a copy of an arc. The arc must exist.
func (n *Network) Arc(arc int) Arc { return n.arcs.get(arc) }

// SetArc replaces an arc. Its gain, its weights and whether it is two-way stay as they were.
func (n *Network) SetArc(arc int, a Arc) {
	switch {
	case !n.hasArc(arc):
	case !n.hasNode(a.From) || !n.hasNode(a.To):
		n.fail("arc %d joins node indices %d and %d, in a network of %d nodes", arc, a.From, a.To, n.nodeCount())
	default:
		n.arcs.set(arc, a)
	}
}

// SetCost sets the cost of each unit of flow on an arc.
func (n *Network) SetCost(arc int, cost float64) {
	if n.hasArc(arc) {
		n.arcs.cost[arc] = cost
	}
}

// SetCurve sets the nonlinear part of an arc's cost.
func (n *Network) SetCurve(arc int, c Curve) {
	if n.hasArc(arc) {
		n.arcs.setCurve(arc, c)
	}
}

// SetBounds sets the least and the greatest flow on an arc. A negative flow runs against the arc.
func (n *Network) SetBounds(arc int, lower, capacity float64) {
	if n.hasArc(arc) {
		n.arcs.setBounds(arc, lower, capacity)
	}
}

// MaximizeFlow makes the problem one of sending as much as possible from source to sink, on top of any supplies.
// The objective is then maximised. It is that amount, less the arcs' costs if they have any.
// With gains, the amount is what arrives at the sink. See also [Network.MaximizeFlowAtLeastCost].
//
// Without costs or supplies, the source's side of a minimum cut is the nodes whose potential is less than ½ above
// the source's.
func (n *Network) MaximizeFlow(source, sink int) {
	if !n.hasTerminals(source, sink) {
		return
	}
	n.greatest = nil
	if !n.maxFlow {
		n.arcs.extend()
		n.maxFlow = true
	}
	n.arcs.set(n.arcCount(), Arc{From: sink, To: source, Capacity: Unlimited, Cost: -1})
}

// Terminals returns the nodes given to [Network.MaximizeFlow]. ok is false if the network minimises cost.
func (n *Network) Terminals() (source, sink int, ok bool) {
	if !n.maxFlow {
		return 0, 0, false
	}
	back := n.arcs.get(n.arcCount())
	return back.To, back.From, true
}

// Validate returns the first mistake in the network, or nil.
func (n *Network) Validate() error {
	if err := n.buildError(); err != nil {
		return err
	}
	if n.nodeCount() == 0 {
		return errors.New("network: there are no nodes")
	}
	for i := range n.supply {
		if err := n.checkSupply(i); err != nil {
			return fmt.Errorf("network: node %s: %w", n.NodeName(i), err)
		}
	}
	for j := range n.arcCount() {
		if j >= len(n.gain) && !n.TwoWay(j) && n.arcs.isPlain(j) {
			continue
		}
		if err := n.ValidateArc(j); err != nil {
			a := n.arcs.get(j)
			return fmt.Errorf("network: arc %d, from %s to %s: %w", j, n.NodeName(a.From), n.NodeName(a.To), err)
		}
	}
	for k := range n.constraints {
		if err := n.checkConstraint(&n.constraints[k]); err != nil {
			return fmt.Errorf("network: the limit on %s: %w", n.constraints[k].Name, err)
		}
	}
	return n.checkTerminals()
}

// ValidateArc is [Arc.Validate] for an arc of the network, with its gain and its direction. The arc must exist.
func (n *Network) ValidateArc(arc int) error {
	a, gain := n.arcs.get(arc), n.Gain(arc)
	if err := a.Validate(); err != nil {
		return err
	}
	if gain < 0 || !vec.Finite(gain) {
		return fmt.Errorf("the gain is %g, want a finite number, 0 or more", gain)
	}
	if n.TwoWay(arc) {
		return a.checkTwoWay(gain)
	}
	return nil
}

// Extensions names what the network has beyond one-way arcs and fixed supplies, such as "gains", so that code which
// knows only those can refuse it. It returns nil for a plain network.
func (n *Network) Extensions() (names []string) {
	add := func(has bool, name string) {
		if has {
			names = append(names, name)
		}
	}
	add(n.hasRanges(), "supply ranges")
	add(slices.Contains(n.twoWay, true), "two-way arcs")
	add(n.hasGains(), "gains")
	add(len(n.constraints) > 0, "side constraints")
	add(n.greatest != nil, "a greatest flow at least cost")
	return names
}

func (n *Network) arcName(arc int) string {
	return "the arc from " + n.NodeName(int(n.arcs.tail[arc])) + " to " + n.NodeName(int(n.arcs.head[arc]))
}

// buildError returns the first mistake that was made in building the network.
func (n *Network) buildError() error {
	if n == nil {
		return errors.New("network: the network is nil")
	}
	return n.err
}

func (n *Network) hasNode(node int) bool { return uint(node) < uint(n.nodeCount()) }

// hasArc reports whether the arc exists, and records a mistake if not.
func (n *Network) hasArc(arc int) bool {
	if uint(arc) >= uint(n.arcCount()) {
		n.fail("no arc has the index %d, in a network of %d arcs", arc, n.arcCount())
		return false
	}
	return true
}

func (n *Network) fail(format string, args ...any) {
	if n.err == nil {
		n.err = fmt.Errorf("network: "+format, args...)
	}
}
