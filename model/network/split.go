package network

import (
	"slices"

	"github.com/dikin-go/dikin/tr"
)

// splitting relates a network to one of one-way arcs. A two-way arc whose cost is smooth at 0 only gets a negative
// lower bound there. Any other is split in two: it keeps its index, and its reverse follows the network's arcs.
type splitting struct {
	*Network
	oneWay *Network
	// reversed has the arcs that were split, in the order of their reverses.
	reversed []int32
}

func (n *Network) split() splitting {
	s := splitting{Network: n, oneWay: n}
	if !slices.Contains(n.twoWay, true) {
		return s
	}
	for j, twoWay := range n.twoWay {
		if twoWay && n.needsReverse(j) {
			s.reversed = append(s.reversed, int32(j))
		}
	}
	one, count := *n, len(n.arcs.tail)
	one.arcs, one.twoWay = n.arcs.first(count, count+len(s.reversed)), nil
	one.gain, one.constraints = slices.Clone(n.gain), slices.Clone(n.constraints)
	for j, twoWay := range n.twoWay {
		if twoWay {
			one.arcs.lower[j] = 0 - one.arcs.upper[j]
		}
	}
	for k := range one.constraints {
		c := &one.constraints[k]
		weights := padded(withRoom(c.Weights, count+len(s.reversed)), n.arcCount(), 0)
		for _, j := range s.reversed {
			weights = append(weights, weights[j])
		}
		c.Weights = weights
	}
	for _, j := range s.reversed {
		one.arcs.lower[j] = 0
		a := one.arcs.get(int(j))
		a.From, a.To = a.To, a.From
		one.SetGain(one.AddArc(a), n.Gain(int(j)))
		idle, _ := a.at(0) // one of the two is always empty, and must then cost nothing
		one.constant -= idle
	}
	s.oneWay = &one
	return s
}

func (n *Network) needsReverse(arc int) bool {
	kind := n.arcs.curve(arc).Kind
	return n.arcs.cost[arc] != 0 || kind > KindPower || n.Gain(arc) != 1 ||
		slices.ContainsFunc(n.constraints, func(c Constraint) bool { return c.weight(arc) != 0 })
}

// original returns the network's arc that one of the one-way arcs stands for.
func (s splitting) original(arc int) int {
	if k := arc - s.arcCount(); k >= 0 {
		return int(s.reversed[k])
	}
	return arc
}

// netted returns the signed flows of flows on the one-way arcs.
func (s splitting) netted(flows []float64) []float64 {
	if len(flows) == 0 {
		return flows
	}
	signed := slices.Clone(flows[:s.arcCount()])
	for k, j := range s.reversed {
		signed[j] -= flows[s.arcCount()+k]
	}
	return signed
}

// parted is the reverse of netted, and leaves one of each pair empty.
func (s splitting) parted(signed []float64) []float64 {
	if len(signed) == 0 {
		return signed
	}
	flows := withRoom(signed, len(signed)+len(s.reversed))
	for _, j := range s.reversed {
		flows[j] = max(signed[j], 0)
		flows = append(flows, max(-signed[j], 0))
	}
	return flows
}

// sense is -1 where a result's multipliers are those of a maximisation, and otherwise 1.
func (s splitting) sense() float64 {
	if s.maxFlow {
		return -1
	}
	return 1
}

// merge turns a result for the one-way arcs into one for the network. The reduced cost of a split arc is the price of
// its capacity, in the direction of the flow. What keeps it empty is the kink in its cost, which is no bound.
func (s splitting) merge(one *Result) *Result {
	r := *one
	r.X = s.netted(one.X)
	if z, sense := one.ReducedCosts, s.sense(); len(z) > 0 {
		r.ReducedCosts = slices.Clone(z[:s.arcCount()])
		for k, j := range s.reversed {
			r.ReducedCosts[j] = sense*min(sense*z[j], 0) - sense*min(sense*z[s.arcCount()+k], 0)
		}
	}
	if c := one.Certificate; c != nil {
		r.Certificate = &tr.Certificate{RowDuals: c.RowDuals, Ray: s.netted(c.Ray)}
	}
	if one.Cut != nil {
		cut := *one.Cut
		cut.Arcs = slices.DeleteFunc(slices.Clone(cut.Arcs), func(j int) bool { return j >= s.arcCount() })
		r.Cut = &cut
	}
	if one.Cycle != nil {
		cycle := *one.Cycle
		cycle.Arcs = slices.Clone(cycle.Arcs)
		for k, j := range cycle.Arcs {
			cycle.Arcs[k] = s.original(j)
		}
		r.Cycle = &cycle
	}
	s.nameVectors(&r)
	return &r
}

// lift is the reverse of merge, for a result whose sizes were checked.
func (s splitting) lift(own *tr.Result) *tr.Result {
	r := *own
	r.X, r.ReducedCosts = s.parted(own.X), nil
	if c := own.Certificate; c != nil {
		r.Certificate = &tr.Certificate{RowDuals: c.RowDuals, Ray: s.parted(c.Ray)}
	}
	if len(own.X) == 0 || len(own.RowDuals) == 0 || len(own.ReducedCosts) == 0 {
		return &r
	}
	r.ReducedCosts = padded(slices.Clone(own.ReducedCosts), len(r.X), 0)
	for k, j := range s.reversed {
		price, reverse := s.sense()*own.ReducedCosts[j], s.arcCount()+k
		r.ReducedCosts[j] = s.sense() * (min(price, 0) + s.excess(int(j), &r))
		r.ReducedCosts[reverse] = s.sense() * (min(-price, 0) + s.excess(reverse, &r))
	}
	return &r
}

// excess returns by how much the marginal cost of a one-way arc exceeds what the multipliers pay for its flow, or 0.
func (s splitting) excess(arc int, r *tr.Result) float64 {
	one, y := s.oneWay, r.RowDuals
	a := one.arcs.get(arc)
	paid := y[a.From] - one.Gain(arc)*y[a.To]
	for k := range one.constraints {
		paid += one.constraints[k].weight(arc) * y[one.nodeCount()+k]
	}
	if a.barred() {
		a.Cost = 0 // the solver takes such an arc as closed and free
	}
	_, slope := a.at(min(r.X[arc], a.Capacity))
	return max(slope-s.sense()*paid, 0)
}
