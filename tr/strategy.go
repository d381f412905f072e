package tr

import (
	"fmt"
	"math"

	"github.com/dikin-go/dikin/tr/internal/method"
	"github.com/dikin-go/dikin/tr/internal/progress"
	"github.com/dikin-go/dikin/tr/internal/start"
)

// firstStrategy chooses the method, and gives it the start that it needs.
func (r *run) firstStrategy() (strategy, error) {
	s, sp, warm := &r.settings, r.parts.Subproblem, r.settings.WarmStart
	predictable := s.Method == PrimalDual && sp.Convex() && s.Curvature != NoCurvature
	if warm != nil && !r.searched && s.Method == PrimalDual && r.starter().Resume(warm.X, warm.RowDuals, s.Tolerance) {
		if predictable {
			return r.mehrotra(true), nil
		}
		return method.NewBarrier(r.parts, r.ceiling), nil
	}
	margin, err := r.startPoint()
	if err != nil {
		return nil, err
	}
	if predictable && !sp.Model().Implicit && len(r.parts.Iterate.Held()) == 0 {
		return r.mehrotra(warm != nil), r.starter().Multipliers(r.ctx, margin, r.guess == nil && !r.searched)
	}
	if err := r.startFeasible(); err != nil {
		return nil, err
	}
	if s.Method == Affine {
		options := method.AffineOptions{Radius: s.Radius, Exact: s.ExactSubproblem}
		// From a central start, ν soon suits all the variables of a convex quadratic program.
		options.Bend = options == method.AffineOptions{} && (r.keptGuess || !sp.Convex() || !sp.Model().IsExact())
		return method.NewAffine(r.parts, options), nil
	}
	r.starter().Centred()
	return method.NewBarrier(r.parts, r.ceiling), nil
}

// mehrotra oversteps, unless an earlier run has stalled.
func (r *run) mehrotra(warm bool) strategy {
	m := method.NewMehrotra(r.parts, warm)
	if r.settled == nil && !r.auxiliary {
		m.AllowOversteps()
	}
	return m
}

// diverged is how many times the best iterate's residuals make a later one no place to go on from.
const diverged = 1e3

// secondStrategy takes over when Mehrotra's is stuck. A user's function may be too far from quadratic for its long
// steps, and a quadratic program may have started too small.
func (r *run) secondStrategy() (strategy, error) {
	it := r.parts.Iterate
	if r.program.Smooth && it.Worst() <= diverged*r.best.Worst() {
		return method.NewBarrier(r.parts, math.Inf(1)), nil
	}
	r.best.Detach(it)
	r.parts.Subproblem.ResetRegularization()
	if r.program.Smooth {
		x, _ := r.best.Point(it)
		if !r.starter().Return(x) {
			return nil, progress.Stuck("the iterates diverged")
		}
		err := r.startFeasible()
		r.starter().Centred()
		return method.NewBarrier(r.parts, math.Inf(1)), err
	}
	return method.NewMehrotra(r.parts, r.settings.WarmStart != nil), r.starter().FurtherOut(r.ctx)
}

func (r *run) starter() start.Starter {
	return start.Starter{Iterate: r.parts.Iterate, Subproblem: r.parts.Subproblem, Step: r.parts.Step, Mapping: &r.mapping}
}

// placeGuess reports whether the guess is strictly feasible. An earlier solution is too near its bounds to be kept.
func (r *run) placeGuess() bool {
	own := r.settings.WarmStart == nil
	return r.starter().Place(r.guess, own, own && r.settings.Method == Affine)
}

// startPoint improves on the default point where the user gave no guess. It returns the margin to the bounds.
func (r *run) startPoint() (float64, error) {
	if r.guess != nil && r.settings.WarmStart == nil || r.searched {
		return start.GuessMargin, nil
	}
	if r.guess == nil {
		margin, err := r.starter().NearRows(r.ctx)
		if err != nil {
			r.placeGuess() // so that there is a point to report
			return 0, err
		}
		if r.parts.Iterate.Evaluate() {
			return margin, nil
		}
	}
	r.placeGuess()
	if !r.parts.Iterate.Evaluate() {
		return 0, r.undefinedStart()
	}
	return start.GuessMargin, nil
}

// undefinedStart says what was wrong with the last trial point, which was to be the start.
func (r *run) undefinedStart() error {
	return fmt.Errorf("tr: %s at the starting point", r.parts.Iterate.F.Undefined())
}
