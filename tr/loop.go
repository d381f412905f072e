package tr

import (
	"errors"
	"fmt"

	"github.com/dikin-go/dikin/tr/internal/clock"
)

// method is what Algorithm 1 leaves open: which function is modelled, by which M_k, and within which radius.
type method interface {
	// measure sets the residuals at the iterate.
	measure()
	// buildModel chooses M_k and the preconditioner G, and factorises the projection.
	buildModel() error
	// solveSubproblem finds a step d that stays strictly inside the bounds, and the decrease that it predicts.
	solveSubproblem() error
	// decrease returns how much the merit function falls from x to x + ρd, or NaN if it is undefined there.
	decrease(rho float64) float64
	// update moves to x + ρd.
	update(rho float64)
}

// The ways in which the loop ends short of its goal, besides the context's errors.
var (
	errIterationLimit = errors.New("the limit on iterations was reached")
	errStuck          = errors.New("progress ended")
)

// minStep is the ρ at which the Armijo search gives up.
const minStep = 1e-18

// iterate is Algorithm 1 of Bonnans and Pola. It returns nil once the goal is reached.
func (s *state) iterate(m method, goal func() (bool, error)) error {
	for {
		m.measure()
		s.report()
		if reached, err := goal(); reached || err != nil { // step 2
			return err
		}
		if err := s.checkLimits(); err != nil {
			return err
		}

		if err := s.findStep(m); err != nil { // step 1
			return err
		}
		rho, err := s.armijo(m) // step 3
		if err != nil {
			return err
		}
		m.update(rho) // step 4
		s.countIteration()
	}
}

// findStep chooses M_k and solves (SP), again with more regularisation if rounding spoils the solution.
func (s *state) findStep(m method) error {
	defer s.clock.Enter(clock.Search)
	for {
		s.clock.Enter(clock.Factor)
		if err := m.buildModel(); err != nil {
			return err
		}
		s.clock.Enter(clock.Subproblem)
		if err := m.solveSubproblem(); err != nil || !s.retryIfSpoilt() {
			return err
		}
	}
}

// armijo returns ρ = β^ℓ for the least ℓ that passes (2.1). A point where f is undefined fails the test.
func (s *state) armijo(m method) (float64, error) {
	beta, gamma := s.settings.Beta, s.settings.Gamma
	s.backtracks = 0
	for rho := 1.0; rho >= minStep; rho *= beta {
		if m.decrease(rho) >= gamma*rho*s.predicted {
			return rho, nil
		}
		if err := s.ctx.Err(); err != nil {
			return 0, err
		}
		s.backtracks++
	}
	return 0, fmt.Errorf("%w: no step achieved a share of the predicted decrease, %.2g",
		errStuck, s.predicted*s.valueUnit())
}
