package simplex

import "math"

// primal is the primal simplex method, for a basis that is primal feasible. It may shift bounds.
func (s *search) primal() error {
	s.pricing.reset(len(s.z))
	s.listVariables()
	for stalls := 0; ; {
		entering := s.pricing.choose(s.attraction)
		if s.work += int64(len(s.pricing.list)); entering == none {
			return nil
		}
		if stalls == patience {
			s.perturbBounds()
		}
		step, stale, err := s.primalPivot(entering)
		if stalls++; step > 0 {
			stalls = 0
		}
		if err == nil && stale {
			err = s.refresh()
			s.listVariables()
		}
		if err == nil {
			err = s.interruption()
		}
		if err != nil {
			return err
		}
	}
}

// attraction returns a variable's reduced cost if that draws it off its bound, and otherwise zero.
func (s *search) attraction(j int32) float64 {
	z, position := s.z[j], s.position[j]
	if (z < 0 && position != atUpper || z > 0 && position != atLower) && math.Abs(z) > s.dualTolerance[j] && !s.isFixed(j) {
		return z
	}
	return 0
}

func (s *search) listVariables() {
	for j := range int32(len(s.z)) {
		if s.attraction(j) != 0 {
			s.pricing.add(j)
		}
	}
}

// perturbBounds gives room to the basic variables that have none, since ties among those make the method stall.
func (s *search) perturbBounds() {
	for _, j := range s.factor.Basis() {
		margin := perturbation * s.primalTolerance[j] * jitter(j)
		if !s.isFixed(j) {
			s.lower[j], s.upper[j] = min(s.lower[j], s.x[j]-margin), max(s.upper[j], s.x[j]+margin)
		}
	}
	s.shiftedBounds, s.work = true, s.work+int64(s.rows)
}

// primalPivot moves a variable off its bound, to the other one or into the basis.
func (s *search) primalPivot(entering int32) (step float64, stale bool, err error) {
	direction := -math.Copysign(1, s.z[entering])
	s.findColumn(entering)
	b := s.primalRatio(direction, s.upper[entering]-s.lower[entering], s.primalTolerance)
	switch {
	case math.IsInf(b.step, 1) && s.factor.Updates() > 0:
		return 0, true, nil
	case math.IsInf(b.step, 1):
		return 0, false, errUnbounded
	case b.k == none:
		s.move(entering, direction*b.step)
		s.rest(entering, s.position[entering].Opposite())
		return b.step, false, nil
	}
	slot, pivot := s.column.Index[b.k], s.column.Value[b.k]
	leaving := s.factor.Basis()[slot]
	if s.findRow(slot); !agree(pivot, entryOf(&s.row, entering)) && s.factor.Updates() > 0 {
		return 0, true, nil
	}
	s.move(entering, direction*b.step)
	s.reprice(leaving, s.z[entering]/pivot)
	weight := 1 + squaredLength(s.column.Value)
	for k, j := range s.row.Index {
		s.pricing.raise(j, s.row.Value[k]/pivot, weight)
		if s.attraction(j) != 0 {
			s.pricing.add(j)
		}
	}
	s.pricing.weight[leaving] = weight / (pivot * pivot)
	return b.step, s.exchange(slot, entering, s.nearestBound(leaving)), nil
}
