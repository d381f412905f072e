package master

import (
	"math"
	"slices"
)

// floorShare is the share of the gap that the floor may take.
const floorShare = 0.05

// stretch is the variable μ of least congestion, by which every capacity is multiplied. It costs Σ capacity · price a
// unit, which is therefore kept at 1. The point's arcs have the stretched capacities, so both methods see limits.
type stretch struct {
	at         *point
	factor     float64
	capacities []float64 // as given
	// floor is the sum of capacity times a small cost that each arc is given. Most arcs have no price, and without it
	// routes would wander over them and fill them in turn. It adds at most itself to the gap, and falls with that.
	floor   float64
	lengths []float64
}

func newStretch(at *point) *stretch {
	s := &stretch{at: at, factor: 1, floor: math.Inf(1), lengths: make([]float64, len(at.arcs)), capacities: make([]float64, len(at.arcs))}
	at.arcs = slices.Clone(at.arcs)
	for _, j := range at.limited {
		s.capacities[j] = at.arcs[j].Capacity
	}
	s.normalize()
	return s
}

// normalize scales the prices. If there are none, each arc gets an equal part of the sum.
func (s *stretch) normalize() {
	at := s.at
	var sum float64
	for _, j := range at.limited {
		sum += s.capacities[j] * at.prices[j]
	}
	for _, j := range at.limited {
		if at.prices[j] /= sum; sum == 0 {
			at.prices[j] = 1 / (s.capacities[j] * float64(len(at.limited)))
		}
	}
}

func (s *stretch) set(factor float64) {
	s.factor, s.at.leastCapacity = factor, math.Inf(1)
	for _, j := range s.at.limited {
		s.at.arcs[j].Capacity = factor * s.capacities[j]
		s.at.leastCapacity = min(s.at.leastCapacity, s.at.arcs[j].Capacity)
	}
}

// prices returns those for which the routes are shortest.
func (s *stretch) prices() []float64 {
	for _, j := range s.at.limited {
		s.lengths[j] = s.at.prices[j] + s.at.arcs[j].Cost
	}
	return s.lengths
}

// fit makes the fullest arc just full, and lowers the floor.
func (s *stretch) fit(gap float64) {
	var most float64
	s.floor = min(s.floor, floorShare*gap)
	for _, j := range s.at.limited {
		s.at.arcs[j].Cost = s.floor / (s.capacities[j] * float64(len(s.at.limited)))
		most = max(most, s.at.flows[j]/s.capacities[j])
	}
	s.set(most)
}

// minimize sets μ to the minimum of the augmented Lagrangian, where
// Σ capacity · max(0, price + ρ·(flow − μ·capacity)) = 1. The sum is convex in μ, so Newton's method rises to it.
func (s *stretch) minimize(terms []term) {
	at, factor := s.at, 0.0
	for {
		sum, slope := -1.0, 0.0
		for _, j := range at.limited {
			capacity := s.capacities[j]
			if price := at.prices[j] + terms[j].rho*(at.flows[j]-factor*capacity); price > 0 {
				sum, slope = sum+capacity*price, slope+terms[j].rho*capacity*capacity
			}
		}
		next := factor + sum/slope
		if !(next > factor) {
			s.set(factor)
			return
		}
		factor = next
	}
}
