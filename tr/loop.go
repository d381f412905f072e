package tr

import (
	"context"
	"errors"

	"github.com/dikin-go/dikin/tr/internal/clock"
	"github.com/dikin-go/dikin/tr/internal/method"
	"github.com/dikin-go/dikin/tr/internal/progress"
)

// strategy is what Algorithm 1 leaves open. The package internal/method has the strategies.
type strategy interface {
	// Measure sets the residuals at the iterate.
	Measure()
	// BuildModel chooses M_k and the preconditioner G, and factorises the projection.
	BuildModel(ctx context.Context) error
	// SolveSubproblem finds a step d that stays strictly inside the bounds, and the decrease that it predicts.
	SolveSubproblem(ctx context.Context) error
	// Decrease returns how much the merit function falls from x to x + ρd, or NaN if it is undefined there.
	Decrease(rho float64) float64
	// Update moves to x + ρd.
	Update(rho float64)
	// Report describes the last step.
	Report() method.Report
	// Descends reports whether every step lowers f, or a barrier function.
	Descends() bool
}

// loop runs one strategy towards one goal.
type loop struct {
	*solve
	method.Parts
	strategy strategy
	settings *Settings
	// reached is the stop test. It may tighten what the next steps aim for.
	reached func(*loop) (bool, error)
	// userPoint returns the iterate in the user's variables.
	userPoint func() []float64

	backtracks int
	monitor    *progress.Monitor
}

var errIterationLimit = errors.New("the limit on iterations was reached")

// minStep is the ρ at which the Armijo search gives up.
const minStep = 1e-18

// iterate is Algorithm 1 of Bonnans and Pola. It returns nil once the goal is reached.
func (l *loop) iterate(patience progress.Rules) error {
	patience.Descent, patience.Tolerance = l.strategy.Descends(), l.Tolerance
	l.monitor = progress.New(patience)
	for {
		l.strategy.Measure()
		l.report()
		stationary, err := l.reached(l) // step 2
		if err != nil || stationary && l.Subproblem.Convex() {
			return err
		}
		if err := l.checkLimits(stationary); err != nil {
			return err
		}

		if err := l.findStep(stationary); err != nil { // step 1
			return err
		}
		if stationary && !l.strategy.Report().Escaping {
			return nil
		}
		rho, err := l.armijo() // step 3
		if err != nil {
			return err
		}
		l.strategy.Update(rho) // step 4
		l.countIteration()
	}
}

// checkLimits returns an error if the loop must end without its goal.
func (l *loop) checkLimits(stationary bool) error {
	if err := l.ctx.Err(); err != nil {
		return err
	}
	if l.stats.Iterations >= l.settings.MaxIterations {
		return errIterationLimit
	}
	if stationary {
		l.monitor.Renew()
	}
	if l.strategy.Report().Overshoot > 0 {
		l.monitor.Overstepped()
	}
	return l.monitor.Observe(l.Iterate)
}

// findStep chooses M_k and solves (SP), again if rounding ruins the solution or the step heads for a lazy bound.
// At a stationary point it looks only for a way down along negative curvature.
func (l *loop) findStep(stationary bool) error {
	defer l.clock.Enter(clock.Search)
	for {
		if stationary {
			l.Subproblem.Probe()
		}
		l.clock.Enter(clock.Factor)
		if err := l.strategy.BuildModel(l.ctx); err != nil {
			return err
		}
		l.clock.Enter(clock.Subproblem)
		if err := l.strategy.SolveSubproblem(l.ctx); err != nil || stationary && !l.strategy.Report().Escaping {
			return err
		}
		if again, err := l.Subproblem.AdaptRegularization(l.Step); err != nil {
			return err
		} else if again {
			continue
		}
		if !l.Iterate.ImposeBoundsFor(l.Step.D) {
			return nil
		}
		l.strategy.Measure()
	}
}

// armijo returns ρ = β^ℓ for the least ℓ that passes (2.1). A point where f is undefined fails the test.
func (l *loop) armijo() (float64, error) {
	beta, gamma, predicted := l.settings.Beta, l.settings.Gamma, l.strategy.Report().Predicted
	l.backtracks = 0
	for rho := 1.0; rho >= minStep; rho *= beta {
		if l.strategy.Decrease(rho) >= gamma*rho*predicted {
			return rho, nil
		}
		if err := l.ctx.Err(); err != nil {
			return 0, err
		}
		l.backtracks++
	}
	return 0, progress.Stuck("no step achieved a share of the predicted decrease, %.2g", predicted*l.Iterate.ValueUnit)
}
