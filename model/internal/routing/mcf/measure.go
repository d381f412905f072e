package mcf

import (
	"math"

	"github.com/dikin-go/dikin/internal/number"
)

const (
	// Tie is the share by which two sums of the same lengths, or flows, can differ.
	Tie = 1e-14
	// proofMargin is the share by which the demands must exceed the capacities in a proof, to be beyond rounding.
	proofMargin = 1e-12
)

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

func (p *Problem) measure(flows, prices, lengths, distances []float64) (m Measures) {
	var objective, total number.Sum
	cheapest := math.Inf(1)
	for j, x := range flows {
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
	least, smallest := p.leastLength(distances), math.Inf(1)
	for _, pair := range p.Pairs {
		smallest = min(smallest, pair.Demand)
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

func (p *Problem) leastLength(distances []float64) float64 {
	var sum number.Sum
	for k, pair := range p.Pairs {
		sum.Add(float64(pair.Demand * distances[k]))
	}
	return sum.Value()
}

// Imbalance returns the worst miss at a node, over floor + the sum of its flows and demands, and that node.
// What passes through is in = inflow − demands that end there, and also out = outflow − demands that start there, so
// the miss is max(|in − out|, −in, −out).
func (p *Problem) Imbalance(flows []float64, floor float64) (worst float64, node int) {
	type tally struct{ in, out, size float64 }
	nodes := make([]tally, len(p.Keys))
	add := func(tail, head int32, flow float64) {
		from, to, size := &nodes[tail], &nodes[head], math.Abs(flow)
		from.out, from.size = from.out+flow, from.size+size
		to.in, to.size = to.in+flow, to.size+size
	}
	for j, x := range flows {
		add(p.Arcs[j].Tail, p.Arcs[j].Head, x)
	}
	for _, pair := range p.Pairs {
		add(pair.Origin, pair.Destination, -pair.Demand)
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

// Overload measures lengths, given the pairs' distances under them, and reports whether they prove the problem
// infeasible: Σ demand · distance > Σ capacity · length.
func (p *Problem) Overload(lengths, distances []float64) (proof *Proof, holds bool) {
	var offered number.Sum
	for j, length := range lengths {
		if length > 0 {
			offered.Add(float64(length * p.Arcs[j].Capacity))
		}
	}
	proof = &Proof{lengths, p.leastLength(distances), offered.Value()}
	if math.IsNaN(proof.Offered) { // a sum with an infinite term
		proof.Offered = math.Inf(1)
	}
	return proof, proof.Needed > proof.Offered*(1+proofMargin)
}
