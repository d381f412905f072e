package routing

import (
	"context"
	"math"

	"github.com/dikin-go/dikin/internal/number"
	"github.com/dikin-go/dikin/internal/parallel"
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

func overflow(flow, capacity float64) float64 { return (flow - capacity) / (flow + capacity) }

// Lengths sets each open arc's marginal cost plus its price.
func (p *Problem) Lengths(lengths, flows, prices []float64) {
	for j := range p.Arcs {
		if lengths[j] = math.Inf(1); p.Arcs[j].Capacity > 0 {
			_, slope, _ := p.Arcs[j].At(flows[j])
			lengths[j] = max(slope+prices[j], 0)
		}
	}
}

// Measure judges flows and prices, given their lengths and the pairs' distances under those.
func (p *Problem) Measure(flows, prices, lengths, distances []float64) (m Measures) {
	var objective, total number.Sum
	cheapest := math.Inf(1)
	for j, x := range flows {
		a := &p.Arcs[j]
		if a.Capacity == 0 {
			continue
		}
		value, _, _ := a.At(x)
		objective.Add(value)
		total.Add(x * lengths[j])
		if a.Cost > 0 {
			cheapest = min(cheapest, a.Cost)
		}
		if prices[j] > 0 {
			m.Mismatch += prices[j] * math.Abs(a.Capacity-x)
		}
		if over := overflow(x, a.Capacity); over > m.Overflow {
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
		sum.Add(pair.Demand * distances[k])
	}
	return sum.Value()
}

// Distances returns each pair's distance, or +∞, by Dijkstra's algorithm alone. It is for checking a claim.
func (p *Problem) Distances(ctx context.Context, lengths []float64) ([]float64, error) {
	pool := parallel.NewPool(0)
	defer pool.Close()
	s := &solver{Problem: p, pool: pool, graph: newStar(p), trees: p.trees(), workers: make([]worker, pool.Threads())}
	distances := make([]float64, len(p.Pairs))
	return distances, s.findDistances(ctx, distances, lengths)
}
