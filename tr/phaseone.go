package tr

import "github.com/dikin-go/dikin/tr/internal/objective"

const (
	// Phase one's steps stop this share of the way to a bound, so that it ends well inside.
	phaseOneFraction = 0.9
	// Without an interior, phase one goes on until the rows are met to this share of what the tolerance needs.
	phaseOneAccuracy = 1e-2
	// roundingRows is the relative residual that is put down to rounding when phase one can do no better.
	roundingRows = 1e-9
)

// findInterior is phase one. It runs the primal-dual method on the objective zero, whose steps are least-norm steps
// towards A x = b, until one of them has full length. If there is no interior, it converges to the relative interior.
func (s *state) findInterior(iterate func(*state, method, func() (bool, error)) error) error {
	s.measureFeasibility()
	if s.infeasibility <= s.feasibility/2 {
		return nil
	}
	defer s.clock.EnterPhaseOne()()
	one := *s
	one.f = objective.New(s.program.WithoutObjective(), s.mapping, nil, s.pool)
	one.model = objective.NewModel(one.f, objective.Zero, nil)
	one.usualModel = one.model
	one.convex, one.descends = true, false
	one.feasibility *= phaseOneAccuracy
	clear(s.y)
	one.bracket(1, 1)
	err := iterate(&one, &mehrotra{primalDual: primalDual{state: &one}, phaseOne: true}, func() (bool, error) {
		return one.infeasibility <= one.feasibility || one.step == 1 && one.infeasibility <= s.feasibility, nil
	})
	one.countWork()
	s.counted = one.counted
	s.measureFeasibility()
	if isStuck(err) && s.residuals.Primal <= roundingRows {
		err = nil
	}
	if err != nil {
		return err
	}
	return s.holdPinned()
}
