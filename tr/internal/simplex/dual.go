package simplex

import "math"

// dual is the dual simplex method. It first shifts the costs that keep the basis from being dual feasible, and ends with
// one that is primal feasible.
func (s *search) dual() error {
	for stalls, fresh := 0, true; ; fresh = false {
		if fresh {
			s.pricing.reset(s.rows)
			s.listSlots()
		}
		slot := s.pricing.choose(s.violation)
		if s.work += int64(len(s.pricing.list)); slot == none {
			return nil
		}
		if fresh || stalls == patience {
			s.shiftCosts(stalls == patience)
		}
		step, stale, err := s.dualPivot(slot)
		if stalls++; step > 0 {
			stalls = 0
		}
		if err == nil && stale {
			if err = s.refresh(); err == nil {
				s.shiftCosts(false)
				s.listSlots()
			}
		}
		if err == nil {
			err = s.interruption()
		}
		if err != nil {
			return err
		}
	}
}

// violation returns how far a slot's variable is beyond its lower bound, negated, or its upper one.
func (s *search) violation(slot int32) float64 {
	j := s.factor.Basis()[slot]
	if below := s.x[j] - s.lower[j]; below < -s.primalTolerance[j] {
		return below
	}
	if above := s.x[j] - s.upper[j]; above > s.primalTolerance[j] {
		return above
	}
	return 0
}

func (s *search) listSlots() {
	for slot := range int32(s.rows) {
		if s.violation(slot) != 0 {
			s.pricing.add(slot)
		}
	}
}

// shiftCosts gives every reduced cost the right sign. With perturb, none is left at zero, where ties make the method stall.
func (s *search) shiftCosts(perturb bool) {
	for j := range int32(len(s.z)) {
		position := s.position[j]
		if position == basic {
			continue
		}
		margin := perturbation * s.dualTolerance[j]
		if s.attraction(j) != 0 || perturb && math.Abs(s.z[j]) < margin && !s.isFixed(j) {
			s.shiftCost(j, [...]float64{atLower: 1, atUpper: -1, atZero: 0}[position]*margin*jitter(j))
		}
	}
	s.work += int64(len(s.z))
}

func (s *search) shiftCost(j int32, z float64) {
	s.cost[j], s.z[j], s.shiftedCosts = s.cost[j]+z-s.z[j], z, true
}

// dualPivot moves a slot's variable to the bound that it violates, and out of the basis.
func (s *search) dualPivot(slot int32) (step float64, stale bool, err error) {
	leaving, violation := s.factor.Basis()[slot], s.violation(slot)
	s.findRow(slot)
	b := s.dualRatio(math.Copysign(1, violation), math.Inf(1), s.dualTolerance)
	if b.k == none {
		return s.unmovable(leaving, violation)
	}
	entering, pivot := s.row.Index[b.k], s.row.Value[b.k]
	if s.findColumn(entering); !agree(pivot, entryOf(&s.column, slot)) && s.factor.Updates() > 0 {
		return 0, true, nil
	}
	if b.step == 0 && s.z[entering] != 0 {
		s.shiftCost(entering, 0)
	}
	s.reprice(leaving, math.Copysign(b.step, violation))
	s.move(entering, violation/pivot)
	weight := squaredLength(s.inverse.Value)
	for k, other := range s.column.Index {
		s.pricing.raise(other, s.column.Value[k]/pivot, weight)
		s.pricing.add(other)
	}
	s.pricing.weight[slot] = weight / (pivot * pivot)
	return b.step, s.exchange(slot, entering, s.nearestBound(leaving)), nil
}

// unmovable deals with a violation that no variable can lessen. It is excused if the data's rounding can explain it, as
// where rows are dependent. Otherwise the slot's row of B⁻¹ shows the program to be infeasible.
func (s *search) unmovable(j int32, violation float64) (step float64, stale bool, err error) {
	if s.factor.Updates() > 0 {
		return 0, true, nil
	}
	var size float64
	for k, i := range s.inverse.Index {
		terms := math.Abs(s.x[s.cols+int(i)])
		cols, values := s.byRow.Row(int(i))
		for e, other := range cols {
			terms += math.Abs(values[e] * s.x[other])
		}
		size += math.Abs(s.inverse.Value[k]) * terms
	}
	if math.Abs(violation) <= excused*size+10*s.primalTolerance[j] {
		s.primalTolerance[j] = 2 * math.Abs(violation)
		return 1, false, nil
	}
	proof := &Infeasible{RowDuals: make([]float64, s.rows)}
	for k, i := range s.inverse.Index {
		proof.RowDuals[i] = math.Copysign(1, violation) * s.inverse.Value[k] / -s.unit[s.cols+int(i)]
	}
	return 0, false, proof
}

// agree reports whether a pivot is the same from its row as from its column.
func agree(a, b float64) bool { return math.Abs(a-b) <= 1e-7*math.Abs(a) }
