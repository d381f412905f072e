package subproblem

import (
	"math"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr/internal/progress"
)

// Regularisation, in units where the data are near one. Every term is proximal: it shortens a step where the problem
// is nearly singular, and does not move the solution.
const (
	// primalRegularization, over 1 + |x|, is added to G, for free variables and those far from their bounds.
	primalRegularization = 1e-11
	// After an inaccurate solve it grows by shiftUp, until maxShift, and after a good one it shrinks by shiftDown.
	shiftUp, shiftDown, maxShift = 100, 0.3, 1e-5
	// A solve is inaccurate if it misses its aim by this factor, and by enough to matter.
	missedBy = 10
	// A second try is in vain if it changes the miss by less than this share.
	unmoved = 1e-3

	// dualRegularization is δ of precond.Metric, for dependent rows and for problems with no interior.
	dualRegularization = 1e-13
	// δ is relative to y up to this size, so that ill-conditioned rows can reach their large multipliers.
	// No further, because rounding errors over δ add to y in turn.
	maxDualScale = 1e4
	// leastDualRegularization is as far as δ falls for a steep function.
	leastDualRegularization = 1e-23

	// leastFloor is as far as failed checks can lower the floor.
	leastFloor = 1e-10
)

// regularization is the state of those terms.
type regularization struct {
	// primal is added to G, and dual is δ.
	primal, dual float64
	floor        float64
	// ruinedMiss is that of the try before this one, if there was any.
	ruinedMiss float64
}

func newRegularization() regularization {
	return regularization{primal: primalRegularization, dual: dualRegularization, floor: 1}
}

// Floor returns the factor, one at first, on the least shift. A method applies it to its own least μ.
func (s *Solver) Floor() float64 { return s.floor }

// Sharpen lowers the shift and the floor, which the user's units may show to be too coarse.
func (s *Solver) Sharpen() {
	if s.floor > leastFloor {
		s.floor, s.primal = s.floor/10, s.primal/10
	}
}

// DropFloor lets the shift fall all the way, for a damping that regularises every variable already.
func (s *Solver) DropFloor() { s.floor = leastFloor }

// LowerDualRegularization lowers δ if δλ, for the last step's λ, has taken up much of b - A x. A steep function's multipliers can
// be that large. On a network only its differences count: a constant is rounding error over δ.
func (s *Solver) LowerDualRegularization(lambda []float64) {
	size := vec.MaxAbs(s.it.Pool, lambda)
	if s.potentials {
		s.product = vec.Resize(s.product, len(s.metric))
		s.a.MulTransVecTo(s.product, lambda)
		size = vec.MaxAbs(s.it.Pool, s.product)
	}
	if s.dualRegularization()*size > s.it.Infeasibility/(missedBy*missedBy) {
		s.dual = max(s.dual/shiftUp, leastDualRegularization)
	}
}

func (s *Solver) dualRegularization() float64 {
	if s.potentials {
		return s.dual
	}
	return s.dual / min(1+vec.MaxAbs(s.it.Pool, s.it.Y), maxDualScale)
}

// AdaptRegularization reports whether rounding has ruined the last projection, and the regularisation has been raised for
// another try. After a good projection it eases back. The error says that no try has given a finite step.
func (s *Solver) AdaptRegularization(step *Step) (again bool, err error) {
	miss, earlier := s.rowMiss, s.ruinedMiss
	if !vec.Finite(vec.MaxAbs(s.it.Pool, step.Lambda)) {
		miss = math.NaN()
	}
	s.ruinedMiss = 0
	switch {
	case miss <= max(missedBy*s.projection.Accuracy.Residual, s.it.Infeasibility/2, s.it.RowTolerance()/missedBy):
		s.primal = max(s.primal*shiftDown, s.floor*primalRegularization)
	case math.Abs(miss-earlier) < unmoved*earlier: // the cause lies elsewhere, and more would only slow the next steps
		s.primal /= shiftUp
	case s.primal < maxShift:
		s.primal, s.ruinedMiss = s.primal*shiftUp, miss
		return true, nil
	case !vec.Finite(miss):
		return false, progress.Stuck("the step overflowed")
	}
	return false, nil
}
