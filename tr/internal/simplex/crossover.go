package simplex

import (
	"cmp"
	"math"
	"slices"

	"github.com/dikin-go/dikin/tr/internal/program"
)

// Crossover is Megiddo's (1991), in the form of Bixby and Saltzman (1994). It keeps A x + s and [A I]ᵀy + z as they are,
// and so needs neither the costs nor the rows' bounds that the point was optimal for.

// firstPivot is the least pivot of the first basis. A column that has none so large is pushed in later, if it must be.
const firstPivot = 1e-4

// pushingPivot is the least pivot of a push. A smaller one would spoil the basis, and what passing it over upsets is mended later.
const pushingPivot = 1e-5

// pushingShare widens the tolerances to the errors of an interior point. Those must not decide among ties, or the pivots are small.
const pushingShare = 100

const maxPasses = 4

// crossover turns a point and its multipliers, in the program's units, into a basis with the same objective.
func (s *search) crossover(x, y, z []float64) error {
	s.partition(x, y, z)
	s.setTolerances(pushingShare)
	if _, err := s.factorize(s.ctx, firstPivot); err != nil {
		return err
	}
	for j := range int32(len(s.x)) {
		if s.position[j] == between && (s.x[j] == s.lower[j] || s.x[j] == s.upper[j]) {
			s.rest(j, s.nearestBound(j))
		}
	}
	s.findSlots()
	s.leastPivot = pushingPivot
	// A new factor may find a column dependent after all, which then needs its push again.
	for pass := 0; pass == 0 || pass < maxPasses && slices.Contains(s.position, between); pass++ {
		for _, push := range [...]func(int32) bool{s.pushDual, s.pushPrimal} {
			if err := s.pushAll(push); err != nil {
				return err
			}
		}
		if err := s.refactor(); err != nil {
			return err
		}
	}
	s.leastPivot = leastPivot
	s.restAll()
	return nil
}

func (s *search) pushAll(push func(int32) (stale bool)) (err error) {
	for j := int32(0); int(j) < len(s.x) && err == nil; j++ {
		if push(j) {
			err = s.refactor()
		}
		err = cmp.Or(err, s.interruption())
	}
	return err
}

func (s *search) refactor() error {
	_, err := s.factorize(s.ctx, 0)
	s.findSlots()
	return err
}

// partition makes the point exactly complementary: of each distance to a bound and its multiplier, the smaller becomes
// zero. The variables without a multiplier are the candidates for the basis.
func (s *search) partition(x, y, z []float64) {
	for j, unit := range s.unit[:s.cols] {
		s.x[j], s.z[j] = x[j]/unit, z[j]*unit
	}
	logicals := s.x[s.cols:]
	s.byRow.MulVecTo(logicals, s.x[:s.cols])
	for i, unit := range s.unit[s.cols:] {
		logicals[i], s.z[s.cols+i] = -logicals[i], y[i]*unit
	}
	for j := range int32(len(s.x)) {
		s.x[j] = min(max(s.x[j], s.lower[j]), s.upper[j])
		switch z := s.z[j]; {
		case z >= 0 && s.isFixed(j), z > s.x[j]-s.lower[j]:
			s.rest(j, atLower)
		case s.isFixed(j), -z > s.upper[j]-s.x[j]:
			s.rest(j, atUpper)
		default:
			s.position[j], s.z[j] = basic, 0
		}
	}
	s.work += 4 * int64(len(s.x)+s.byRow.NNZ())
}

func (s *search) findSlots() {
	s.slotOf = append(s.slotOf[:0], make([]int32, len(s.x))...)
	for slot, j := range s.factor.Basis() {
		s.slotOf[j] = int32(slot)
	}
}

// pushDual takes a basic variable's reduced cost to zero, unless another's gets there first and takes its place.
// Like pushPrimal, it reports whether the factor is stale.
//
// An equation's logical would hold each range that it has a part in to one point, so it leaves if any variable can enter.
func (s *search) pushDual(j int32) bool {
	z, equation := s.z[j], s.isFixed(j)
	if s.position[j] != basic || math.Abs(z) <= s.dualTolerance[j] && !equation {
		return false
	}
	slot, direction := s.slotOf[j], math.Copysign(1, z)
	s.findRow(slot)
	if equation && len(s.row.Index) == 0 {
		return s.yieldToFirstEquation(slot, j)
	}
	b := s.dualRatio(direction, math.Abs(z), s.dualTolerance)
	if b.k == none && equation {
		if b, direction = s.nearestDualBlock(); b.k == none {
			b, direction = block{none, math.Abs(z)}, math.Copysign(1, z)
		}
	}
	if s.reprice(j, direction*b.step); b.k == none {
		return false
	}
	entering := s.row.Index[b.k]
	s.slotOf[entering] = slot
	return s.exchange(slot, entering, s.nearestBound(j))
}

// yieldToFirstEquation makes the first of some dependent equations the basic one. So a network's tree has its first node
// for a root, with the potential 0.
func (s *search) yieldToFirstEquation(slot, j int32) bool {
	first := j
	for k, i := range s.inverse.Index {
		if other := int32(s.cols) + i; other < first && math.Abs(s.inverse.Value[k]) >= 0.5 {
			first = other
		}
	}
	s.z[j], s.slotOf[first] = 0, slot
	return first != j && s.exchange(slot, first, atLower)
}

// nearestDualBlock looks both ways along the row. It passes over a small pivot, and a step as long as a prohibitive cost.
func (s *search) nearestDualBlock() (b block, direction float64) {
	const longest = 1e7
	b = block{none, longest}
	for _, way := range [...]float64{1, -1} {
		if other := s.dualRatio(way, b.step, s.dualTolerance); other.k != none && math.Abs(s.row.Value[other.k]) > firstPivot {
			b, direction = other, way
		}
	}
	return b, direction
}

// pushPrimal takes a variable that is neither basic nor on a bound to the nearer one, unless a basic variable gets to its
// own first and gives up its place.
func (s *search) pushPrimal(j int32) bool {
	if s.position[j] != between {
		return false
	}
	position, target := program.Rest(s.nearestBound(j), s.lower[j], s.upper[j])
	if way := target - s.x[j]; math.Abs(way) > s.primalTolerance[j] {
		s.findColumn(j)
		b := s.primalRatio(math.Copysign(1, way), math.Abs(way), s.primalTolerance)
		if s.move(j, math.Copysign(b.step, way)); b.k != none {
			slot := s.column.Index[b.k]
			return s.exchange(slot, j, s.nearestBound(s.factor.Basis()[slot]))
		}
	}
	s.rest(j, position)
	return false
}
