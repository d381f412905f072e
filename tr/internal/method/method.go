// Package method has the rules that Algorithm 1 leaves open: which function is modelled, with which damping, and within
// which radius.
//
// A method is a file here, with a type that has the loop's interface (see tr/loop.go) and a constructor that takes a
// [Parts]. It moves the iterate, and asks the subproblem for its steps. It knows nothing of the user's program.
package method

import (
	"context"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr/internal/iterate"
	"github.com/dikin-go/dikin/tr/internal/subproblem"
	"github.com/dikin-go/dikin/tr/internal/tuning"
)

// Parts are what a method works with.
type Parts struct {
	Iterate    *iterate.Iterate
	Subproblem *subproblem.Solver
	// Step is the method's to overwrite. After Update, its D is the direction that was taken.
	Step   *subproblem.Step
	Tuning tuning.Tuning
	// Tolerance, Gamma and Delta are as in tr.Settings.
	Tolerance, Gamma, Delta float64
}

// Report describes the last step.
type Report struct {
	// Mu is the barrier parameter or ν_k, and Radius is ‖X⁻¹d‖ where the method measures that.
	Mu, Radius float64
	// Predicted is the decrease that the model predicts, in (2.1).
	Predicted float64
	// Overshoot is Σ|s·z| over the pairs that the step took past a bound, as a share of the gap.
	Overshoot float64
	// Escaping reports that the step leaves a saddle point.
	Escaping bool
}

// roundingDecrease is the share of f that a step may appear to lose through rounding alone.
const roundingDecrease = 1e-15

// base is the state that every method has.
type base struct {
	it     *iterate.Iterate
	sp     *subproblem.Solver
	step   *subproblem.Step
	tuning tuning.Tuning

	tolerance, gamma, delta          float64
	mu, radius, predicted, overshoot float64
	escaping                         bool
}

func newBase(p Parts) base {
	return base{it: p.Iterate, sp: p.Subproblem, step: p.Step, tuning: p.Tuning, tolerance: p.Tolerance, gamma: p.Gamma, delta: p.Delta}
}

// Report describes the last step.
func (m *base) Report() Report { return Report{m.mu, m.radius, m.predicted, m.overshoot, m.escaping} }

// leaveSaddle makes the step one of negative curvature, if it finds one. It sets m.escaping.
func (m *base) leaveSaddle(ctx context.Context) (err error) {
	m.predicted, err = m.sp.LeaveSaddle(ctx, m.step, m.tolerance*m.it.ValueScale(), m.gamma)
	m.escaping = m.predicted > 0
	return err
}

// reducedSlope returns (∇f - Aᵀy)ᵀd.
func (m *base) reducedSlope() float64 { return vec.Dot(m.it.Pool, m.it.Reduced, m.step.D) }
