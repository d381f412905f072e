package master

import "slices"

// stretch is the variable μ of least congestion, by which every capacity is multiplied. It costs Σ capacity · price a
// unit, which is therefore kept at 1. The point's arcs have the stretched capacities, so both methods see limits.
type stretch struct {
	at         *point
	factor     float64
	capacities []float64 // as given
}

func newStretch(at *point) *stretch {
	s := &stretch{at: at, factor: 1, capacities: make([]float64, len(at.arcs))}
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
	s.factor = factor
	for _, j := range s.at.limited {
		s.at.arcs[j].Capacity = factor * s.capacities[j]
	}
}

// fit makes the fullest arc just full.
func (s *stretch) fit() {
	var most float64
	for _, j := range s.at.limited {
		most = max(most, s.at.flows[j]/s.capacities[j])
	}
	s.set(most)
}

// typicalPrice is the mean price, weighted by what the flows pay.
func (s *stretch) typicalPrice() (mean float64) {
	for _, j := range s.at.limited {
		mean += s.capacities[j] * s.at.prices[j] * s.at.prices[j]
	}
	return mean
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
