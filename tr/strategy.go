package tr

import (
	"fmt"

	"github.com/dikin-go/dikin/tr/internal/method"
	"github.com/dikin-go/dikin/tr/internal/start"
)

// firstStrategy chooses the method, and gives it the start that it needs.
func (r *run) firstStrategy() (strategy, error) {
	s, sp, warm := &r.settings, r.parts.Subproblem, r.settings.WarmStart
	predictable := s.Method == PrimalDual && sp.Convex() && s.Curvature != NoCurvature
	if warm != nil && s.Method == PrimalDual && r.starter().Resume(warm.X, warm.RowDuals, s.Tolerance) {
		if predictable {
			return method.NewMehrotra(r.parts, true), nil
		}
		return method.NewBarrier(r.parts), nil
	}
	margin, err := r.startPoint()
	if err != nil {
		return nil, err
	}
	if predictable && !sp.Model().Implicit {
		return method.NewMehrotra(r.parts, warm != nil), r.starter().Multipliers(r.ctx, margin, r.guess == nil)
	}
	if err := r.startFeasible(); err != nil {
		return nil, err
	}
	if s.Method == Affine {
		return method.NewAffine(r.parts, method.AffineOptions{Radius: s.Radius, Exact: s.ExactSubproblem}), nil
	}
	r.starter().Centred()
	return method.NewBarrier(r.parts), nil
}

// secondStrategy takes over when Mehrotra's is stuck. A user's function may be too far from quadratic for its long
// steps, and a quadratic program may have started too small.
func (r *run) secondStrategy() (strategy, error) {
	if r.program.Smooth {
		return method.NewBarrier(r.parts), nil
	}
	r.best.Detach(r.parts.Iterate)
	r.parts.Subproblem.ResetRegularization()
	return method.NewMehrotra(r.parts, r.settings.WarmStart != nil), r.starter().FurtherOut(r.ctx)
}

func (r *run) starter() start.Starter {
	return start.Starter{Iterate: r.parts.Iterate, Subproblem: r.parts.Subproblem, Step: r.parts.Step, Mapping: &r.mapping}
}

func (r *run) placeGuess() {
	r.starter().Place(r.guess, r.settings.Method == Affine && r.settings.WarmStart == nil)
}

// startPoint improves on the default point where the user gave no guess. It returns the margin to the bounds.
func (r *run) startPoint() (float64, error) {
	if r.guess != nil && r.settings.WarmStart == nil {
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
