package mcf

import (
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/number"
)

const (
	// Tie is the share by which two sums of the same lengths, or flows, can differ.
	Tie = 1e-14
	// proofMargin is the share by which the demands must exceed the capacities in a proof, to be beyond rounding.
	proofMargin = 1e-12
)

// Load is what routes put on the network.
type Load struct {
	// Flows has an entry for each arc.
	Flows []float64
	// Tolls and Penalties are what the routes pay in all, beyond the arcs' costs.
	Tolls, Penalties float64
	// Reverse has the part of the flows that is on each of the Reverses, and Unmet an entry for each pair. Only
	// [Problem.Imbalance] reads them, and takes nil for zeros.
	Reverse, Unmet []float64
}

// Measures tell how far flows and prices are from optimal. An arc's length is its marginal cost plus its price.
type Measures struct {
	Objective float64
	// Surplus is the length of the flows, less that of the demands on shortest paths. Mismatch is the sum of each
	// price times its flow's distance from the capacity. By convexity, the optimum is within their sum of Objective.
	Surplus, Mismatch float64
	// Gap is |Surplus| + Mismatch, over Scale.
	Gap, Scale float64
	// Overflow is the worst excess of a flow over its capacity, relative to their sum, and Fullest is that arc.
	Overflow float64
	Fullest  int
}

// Overflow is the excess of a flow over a capacity, relative to their sum.
func Overflow(flow, capacity float64) float64 { return (flow - capacity) / (flow + capacity) }

// Lengths sets each open arc's marginal cost plus its price.
func (p *Problem) Lengths(lengths, flows, prices []float64) {
	for j := range p.Arcs {
		if lengths[j] = math.Inf(1); p.Arcs[j].Capacity > 0 {
			_, slope, _ := p.Arcs[j].At(flows[j])
			lengths[j] = max(slope+prices[j], 0)
		}
	}
}

func (p *Problem) measure(load Load, prices, lengths, distances []float64) (m Measures) {
	if p.LeastCongestion {
		return p.measureCongestion(load.Flows, prices, distances)
	}
	var objective, total number.Sum
	objective.Add(load.Tolls + load.Penalties)
	total.Add(load.Tolls + load.Penalties)
	cheapest := math.Inf(1)
	for j, x := range load.Flows {
		a := &p.Arcs[j]
		if a.Capacity == 0 {
			continue
		}
		value, _, _ := a.At(x)
		objective.Add(value)
		total.Add(float64(x * lengths[j])) // a product fused into the sum would spoil its compensation
		if a.Cost > 0 {
			cheapest = min(cheapest, a.Cost)
		}
		if prices[j] > 0 {
			m.Mismatch += prices[j] * math.Abs(a.Capacity-x)
		}
		if over := Overflow(x, a.Capacity); over > m.Overflow {
			m.Overflow, m.Fullest = over, j
		}
	}
	least, smallest := p.LeastLength(distances), math.Inf(1)
	for k := range p.Pairs {
		smallest = min(smallest, p.Pairs[k].Demand)
	}
	m.Objective, m.Surplus = objective.Value(), total.Value()-least
	if math.IsNaN(m.Objective) { // a sum with an infinite term
		m.Objective = math.Inf(1)
	}
	// Where the optimum is 0, the gap is measured against the least cost that a pair could have.
	if m.Scale = math.Abs(m.Objective) + min(1, cheapest*smallest); p.Wardrop {
		m.Scale = max(total.Value(), least)
	}
	if m.Gap = math.Abs(m.Surplus) + m.Mismatch; m.Gap != 0 {
		m.Gap /= m.Scale
	}
	if math.IsInf(m.Objective, 1) {
		m.Gap = math.Inf(1)
	}
	return m
}

// measureCongestion has μ = max flow/capacity for the objective. No flows have less than
// Σ demand · distance / Σ capacity · price, and the gap is the share of μ by which that falls short.
func (p *Problem) measureCongestion(flows, prices, distances []float64) (m Measures) {
	var offered, used number.Sum
	for j, x := range flows {
		if a := &p.Arcs[j]; a.Bounded() {
			offered.Add(float64(prices[j] * a.Capacity))
			used.Add(float64(prices[j] * x))
			if x/a.Capacity > m.Objective {
				m.Objective, m.Fullest = x/a.Capacity, j
			}
		}
	}
	m.Scale, m.Surplus = m.Objective*offered.Value(), used.Value()-p.LeastLength(distances)
	m.Mismatch = max(m.Scale-used.Value(), 0)
	if m.Gap = 1; m.Scale > 0 {
		m.Gap = (math.Abs(m.Surplus) + m.Mismatch) / m.Scale
	}
	return m
}

// LeastLength returns what the demands pay at best, given their distances.
func (p *Problem) LeastLength(distances []float64) float64 {
	var sum number.Sum
	for k := range p.Pairs {
		sum.Add(float64(p.Pairs[k].Demand * p.Pairs[k].Cost(distances[k])))
	}
	return sum.Value()
}

// Stranded returns the pairs that must be met and have no route, given their distances.
func (p *Problem) Stranded(distances []float64) (pairs []int) {
	for k, distance := range distances {
		if math.IsInf(p.Pairs[k].Cost(distance), 1) {
			pairs = append(pairs, k)
		}
	}
	return pairs
}

// AllAtHand reports whether no pair has anything to pay. Under [Problem.LimitLengths], the demands then fit however
// great they are.
func (p *Problem) AllAtHand(distances []float64) bool { return p.LeastLength(distances) == 0 }

// LimitLengths returns a length of 1 for each arc with a limit, and 0 for the others.
func (p *Problem) LimitLengths() []float64 {
	lengths := make([]float64, len(p.Arcs))
	for j := range p.Arcs {
		if p.Arcs[j].Bounded() {
			lengths[j] = 1
		}
	}
	return lengths
}

// Imbalance returns the worst miss at a node, over floor + the sum of its flows and demands, and that node.
// What passes through is in = inflow − demands that end there, and also out = outflow − demands that start there, so
// the miss is max(|in − out|, −in, −out).
func (p *Problem) Imbalance(load Load, floor float64) (worst float64, node int) {
	type tally struct{ in, out, size float64 }
	nodes := make([]tally, len(p.Keys))
	add := func(tail, head int32, flow float64) {
		from, to, size := &nodes[tail], &nodes[head], math.Abs(flow)
		from.out, from.size = from.out+flow, from.size+size
		to.in, to.size = to.in+flow, to.size+size
	}
	forward := slices.Clone(load.Flows)
	for k, x := range load.Reverse {
		e := p.Reverses[k]
		forward[e.Arc] -= x
		add(e.Tail, e.Head, x)
	}
	for j, x := range forward {
		add(p.Arcs[j].Tail, p.Arcs[j].Head, x)
	}
	for _, pair := range p.Pairs {
		add(pair.Origin, pair.Destination, -pair.Demand)
	}
	for k, unmet := range load.Unmet {
		add(p.Pairs[k].Origin, p.Pairs[k].Destination, unmet)
	}
	for i, t := range nodes {
		miss := max(math.Abs(t.in-t.out), -t.in, -t.out) / (floor + t.size)
		if t.size != 0 && (miss > worst || math.IsNaN(miss)) {
			worst, node = miss, i
		}
	}
	return worst, node
}

// Proof has arc lengths, the least sum of flow times length that the demands need, and the most that the capacities
// offer.
type Proof struct {
	Lengths         []float64
	Needed, Offered float64
}

// Overload measures lengths, given the pairs' distances under them without tolls, and reports whether they prove the
// problem infeasible: Σ demand · distance > Σ capacity · length, over the demands that must be met.
func (p *Problem) Overload(lengths, distances []float64) (proof *Proof, holds bool) {
	var needed, offered number.Sum
	for k, pair := range p.Pairs {
		if !pair.Optional {
			needed.Add(float64(pair.Demand * distances[k]))
		}
	}
	for j, length := range lengths {
		if length > 0 {
			offered.Add(float64(length * p.Arcs[j].Capacity))
		}
	}
	proof = &Proof{lengths, needed.Value(), offered.Value()}
	if math.IsNaN(proof.Offered) { // a sum with an infinite term
		proof.Offered = math.Inf(1)
	}
	return proof, proof.Needed > proof.Offered*(1+proofMargin)
}
