package tr

import (
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/tr/internal/bound"
)

// Regularisation, in units where the data are near one. Every term is proximal: it shortens a step where the problem
// is nearly singular, and does not move the solution.
const (
	// primalShift, over 1 + |x|, is added to G, for free variables and those far from their bounds.
	primalShift = 1e-11
	// After a spoilt solve it grows by shiftUp, until maxShift, and after a good one it shrinks by shiftDown.
	shiftUp, shiftDown, maxShift = 100, 0.3, 1e-5
	// A solve is spoilt if it misses the accuracy asked for by this factor, and by enough to matter.
	spoiltBy = 10

	// dualShift is δ of precond.Metric, for dependent rows and for problems with no interior.
	dualShift = 1e-13
	// δ is relative to y up to this size, so that ill-conditioned rows can reach their large multipliers.
	// No further, because rounding errors over δ add to y in turn.
	maxDualScale = 1e4
	// leastRowShift is as far as δ falls for a steep function.
	leastRowShift = 1e-23

	// leastFinesse is as far as a failed check can lower the shift and μ.
	leastFinesse = 1e-10
)

// regularization is the state of those terms.
type regularization struct {
	// shift is added to G, and rowShift is δ.
	shift, rowShift float64
	// reins, over (1 + |x|)², is added too. It falls with μ, and keeps free variables in step with the others.
	reins float64
	// finesse scales the least shift and the least μ.
	finesse float64
}

func newRegularization() regularization {
	return regularization{shift: primalShift, rowShift: dualShift, finesse: 1}
}

// regularize starts G's diagonal.
func (s *state) regularize(lo, hi int) { bound.Regularize(s.metric, s.x, s.shift, s.reins, lo, hi) }

func (s *state) dualShift() float64 {
	if s.program.Graph != nil {
		return s.rowShift
	}
	return s.rowShift / min(1+vec.MaxAbs(s.pool, s.y), maxDualScale)
}

// lowerRowShift lowers δ after a full step that left the rows' residual as it was. A steep function's multipliers can be
// so large that δλ takes up the whole of b - A x.
func (s *state) lowerRowShift(before float64) {
	if s.f.IsSmooth() && s.step >= nearlyFull && s.infeasibility > max(before/2, s.feasibility) {
		s.rowShift = max(s.rowShift/shiftUp, leastRowShift)
	}
}

// retryIfSpoilt reports whether rounding has ruined the last direct projection, and the shift has been raised for
// another try. After a good projection the shift eases back.
func (s *state) retryIfSpoilt() bool {
	stats := s.projection.Stats()
	harmless := max(spoiltBy*s.projection.Accuracy.Residual, s.infeasibility/2, s.feasibility/spoiltBy)
	switch {
	case stats.Kind != precond.Direct:
	case stats.Residual <= harmless:
		s.shift = max(s.shift*shiftDown, s.finesse*primalShift*s.gradientShare())
	case s.shift < maxShift:
		s.shift *= shiftUp
		return true
	}
	return false
}

// sharpen lowers the regularisation and the least μ, which the original problem's units may show to be too coarse.
func (s *state) sharpen() {
	if s.finesse > leastFinesse {
		s.finesse, s.shift = s.finesse/10, s.shift/10
	}
}

// gradientShare is below one where a user's gradient has fallen far below its size at the start, which set the units.
func (s *state) gradientShare() float64 {
	if !s.f.IsSmooth() {
		return 1
	}
	return min(1, max(leastFinesse*leastFinesse, flatGradient*vec.MaxAbs(s.pool, s.f.Gradient)))
}

// flatGradient is how far the gradient may fall before the shift falls with it.
const flatGradient = 1e4
