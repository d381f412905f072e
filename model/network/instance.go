package network

import (
	"cmp"
	"slices"
	"strconv"
)

// instance is the data of a flow problem: the user's, or one that a reformulation derives from it. A derived instance
// is a shallow copy, which clones what it changes.
type instance struct {
	numbered int // the first nodes are named by their numbers, and have no entry in names
	names    []string
	// supply may stop short of the last node. maxSupply is nil until a range is set, and supply then has its lower end.
	supply, maxSupply []float64

	arcs arcTable
	// gain, twoWay and reverse may stop short of the last arc, so a plain network spends nothing on them.
	gain        []float64
	reverse     []float64 // capacities, or NaN
	hubs        []Hub     // in order of their nodes
	twoWay      []bool
	constraints []Constraint

	splitAll bool // of the two-way arcs, and not only those with a kink

	goal     goal
	constant float64 // in the objective
}

// goal is what an instance optimises.
type goal struct {
	kind         goalKind
	source, sink int
	// reward is earned by each unit that reaches the sink, and amount is what must reach it.
	reward, amount float64
}

type goalKind uint8

// The user sets the first three kinds. The rest arise on the way to a problem.
const (
	leastCost    goalKind = iota
	maxFlow               // maximise reward·sent - cost
	greatestFlow          // maximise sent, and then minimise cost
	amountAlone           // maximise sent
	fixedAmount           // minimise cost, with sent = amount
	rewardedFlow          // minimise cost - reward·sent
	circulation           // minimise cost, where the last arc returns what was sent
)

func (g goal) terminals(kind goalKind) (source, sink int, ok bool) {
	if g.kind != kind {
		return 0, 0, false
	}
	return g.source, g.sink, true
}

// toward returns a shallow copy with another kind of goal.
func (in *instance) toward(kind goalKind) *instance {
	derived := *in
	derived.goal.kind = kind
	return &derived
}

func (in *instance) nodeCount() int { return in.numbered + len(in.names) }

func (in *instance) arcCount() int { return len(in.arcs.tail) }

func (in *instance) rowCount() int { return in.nodeCount() + len(in.constraints) + len(in.hubs) }

func (in *instance) hasNode(node int) bool { return uint(node) < uint(in.nodeCount()) }

func (in *instance) nodeName(node int) string {
	if node < in.numbered {
		return strconv.Itoa(node + 1)
	}
	return in.names[node-in.numbered]
}

func (in *instance) arcName(arc int) string {
	return "the arc from " + in.nodeName(int(in.arcs.tail[arc])) + " to " + in.nodeName(int(in.arcs.head[arc]))
}

func (in *instance) isTwoWay(arc int) bool { return arc < len(in.twoWay) && in.twoWay[arc] }

func (in *instance) isReturnArc(arc int) bool {
	return in.goal.kind == circulation && arc == in.arcCount()-1
}

func (in *instance) gainOf(arc int) float64 {
	if arc >= len(in.gain) {
		return 1
	}
	return in.gain[arc]
}

func (in *instance) setGain(arc int, gain float64) {
	if gain != in.gainOf(arc) {
		in.gain = padded(in.gain, arc+1, 1)
		in.gain[arc] = gain
	}
}

func (in *instance) hasGains() bool {
	return slices.ContainsFunc(in.gain, func(g float64) bool { return g != 1 })
}

func (in *instance) supplyRange(node int) (least, most float64) {
	switch {
	case node >= len(in.supply):
		return 0, 0
	case in.maxSupply == nil:
		return in.supply[node], in.supply[node]
	}
	return in.supply[node], in.maxSupply[node]
}

// supplyOf returns the number in a node's range that is nearest to 0.
func (in *instance) supplyOf(node int) float64 {
	least, most := in.supplyRange(node)
	if least >= 0 {
		return least
	}
	return min(most, 0)
}

func (in *instance) setSupplyRange(node int, least, most float64) {
	if node >= len(in.supply) {
		in.supply = padded(in.supply, in.nodeCount(), 0)
	}
	in.supply[node] = least
	if in.maxSupply == nil && cmp.Compare(least, most) != 0 {
		in.maxSupply = slices.Clone(in.supply)
	}
	if in.maxSupply != nil {
		in.maxSupply = padded(in.maxSupply, len(in.supply), 0)
		in.maxSupply[node] = most
	}
}

func (in *instance) netOutflows(flows []float64) []float64 {
	net := make([]float64, in.nodeCount())
	for j, x := range flows {
		from, to := in.arcs.tail[j], in.arcs.head[j]
		if x < 0 && in.isTwoWay(j) {
			from, to, x = to, from, -x
		}
		net[from] += x
		net[to] -= float64(in.gainOf(j) * x) // not fused, so that a node's balance is the same on every processor
	}
	return net
}

// delivered returns what the flows bring to the sink, on top of its demand.
func (in *instance) delivered(flows []float64) float64 {
	return max(0, in.supplyOf(in.goal.sink)-in.netOutflows(flows)[in.goal.sink])
}
