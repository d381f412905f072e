package tr

import (
	"slices"

	"github.com/dikin-go/dikin/internal/vec"
)

// startMethod chooses the method and its starting point.
func (r *run) startMethod() (method, error) {
	s, warm := r.state, r.settings.WarmStart
	bold := r.settings.Method == PrimalDual && s.convex && r.settings.Curvature != NoCurvature
	if warm != nil && r.settings.Method == PrimalDual && s.resume(warm) {
		if bold {
			return newMehrotra(s), nil
		}
		return newBarrier(s), nil
	}
	margin, err := r.startPoint()
	if err != nil {
		return nil, err
	}
	if bold && !s.model.Implicit {
		return newMehrotra(s), s.guessMultipliers(margin, r.guess != nil)
	}
	if err := r.startFeasible(); err != nil {
		return nil, err
	}
	if r.settings.Method == Affine {
		return newAffine(s), nil
	}
	clear(s.y)
	mu := s.firstMu()
	s.bracket(mu, mu)
	return newBarrier(s), nil
}

// startPoint improves on the default point where the user gave no guess. It returns the margin to the bounds.
func (r *run) startPoint() (float64, error) {
	s := r.state
	if r.guess != nil && r.settings.WarmStart == nil {
		return guessMargin, nil
	}
	if r.guess == nil {
		margin, err := s.guessPoint()
		if err == nil && s.evaluate() {
			return margin, nil
		}
		clear(s.x)
		if err != nil {
			r.placeGuess() // so that there is a point to report
			return 0, err
		}
	}
	r.placeGuess()
	if !s.evaluate() {
		return 0, s.undefinedStart()
	}
	return guessMargin, nil
}

// startFeasible runs phase one, which knows nothing of f and so may leave its domain. The start then backs off.
func (r *run) startFeasible() error {
	s := r.state
	var before []float64
	if s.f.IsSmooth() {
		before = slices.Clone(s.x)
	}
	if err := s.findInterior(r.persist); err != nil || s.evaluate() {
		return err
	}
	vec.AddScaled(s.pool, s.d, before, -1, s.x)
	for alpha := 0.5; alpha < 1; alpha = (1 + alpha) / 2 {
		if remainder := s.remainder(alpha); vec.Finite(remainder) {
			s.advance(alpha)
			return nil
		}
	}
	return s.undefinedStart()
}

// restartSize is how many times further out than the stuck iterate a second start lies.
const restartSize = 10

// secondMethod takes over when Mehrotra's strategy is stuck. A user's function may be too far from quadratic for its
// bold steps. Otherwise the usual cause is a start much smaller than the solution (Kojima, Megiddo and Mizuno 1993).
func (r *run) secondMethod() (method, error) {
	s := r.state
	if s.f.IsSmooth() {
		return newBarrier(s), nil
	}
	if !r.best.past {
		r.best.x, r.best.past = slices.Clone(s.x), true
	}
	margin := restartSize * min(1+vec.MaxAbs(s.pool, s.x), runaway)
	clear(s.x)
	s.placeInside(margin, 0.5, margin)
	s.evaluate()
	s.regularization, s.step = newRegularization(), 0
	return newMehrotra(s), s.guessMultipliers(margin, true)
}
