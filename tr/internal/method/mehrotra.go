package method

import (
	"context"
	"math"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr/internal/bound"
	"github.com/dikin-go/dikin/tr/internal/subproblem"
)

const (
	// A step goes at least this share of the way to a bound, and more as the gap closes.
	leastFraction, mostFraction = 0.99, 0.9999
	// Phase one's steps stop this share of the way to a bound, so that it ends well inside.
	phaseOneFraction = 0.9
	// With curvature, primal and dual steps that are both this long are made equal.
	nearlyFull = 0.9
	// The predictor's second-order term is discounted when the product of its two step lengths is below this.
	shortPredictor = 0.01
	// μ is at most this many times the mean s·z.
	mostRise = 2

	// PCG's error in G's norm may be these shares of √μ·n^¼. An error of √μ in one variable would block the step, and
	// it is neither spread over all n nor all in one. The predictor's errors are squared in the corrector's target.
	predictorError, correctorError = 0.05, 0.1
	// The rows' error may exceed its final aim by this factor, times the factor by which the next gap exceeds its own.
	rowSlack = 100
	// Full steps leave nothing of earlier errors, so with them that second factor is squared. Without curvature the errors
	// would block the steps.
	fullStepSlack = 30
	// A step is not expected to cut μ by more than this factor, and a direct predictor may be this much less accurate.
	greatestGain = 100
)

// Mehrotra is the primal-dual method for convex problems. It chooses μ afresh at each iteration from a predictor
// step (Mehrotra 1992).
type Mehrotra struct {
	primalDual
	// allowance is what is left of overshootAllowance.
	allowance float64
	warm      bool
	// spare is the step that a centrality corrector may have to fall back on.
	spare *subproblem.Step
	// energy is dᵀGd, and damped the part of it that is not f's own curvature.
	energy, damped float64
}

// NewMehrotra starts from the iterate and its multipliers. warm says that they come from an earlier solution.
func NewMehrotra(p Parts, warm bool) *Mehrotra {
	m := &Mehrotra{primalDual: primalDual{base: newBase(p)}, warm: warm, spare: &p.Subproblem.Spare}
	if p.Tuning.Oversteps {
		m.allowance = overshootAllowance
	}
	return m
}

// NewPhaseOne is for an objective of zero. Its steps are least-norm steps towards A x = b, which stay well inside the
// bounds. If there is no interior, they converge to the relative interior.
func NewPhaseOne(p Parts, warm bool) *Mehrotra {
	clear(p.Iterate.Y)
	p.Iterate.Bracket(1, 1)
	m := NewMehrotra(p, warm)
	m.phaseOne = true
	return m
}

// Descends is false: the iterates need not be feasible.
func (*Mehrotra) Descends() bool { return false }

// SolveSubproblem takes the predictor and its correctors.
func (m *Mehrotra) SolveSubproblem(ctx context.Context) error {
	clear(m.step.Lambda)
	m.mu = 0
	if m.it.Bounds > 0 {
		if err := m.predict(ctx); err != nil {
			return err
		}
	}
	m.aim(m.correctorTarget())
	if _, err := m.sp.Minimize(ctx, m.step, m.step.Gradient, 0, m.correctorAccuracy()); err != nil {
		return err
	}
	m.completeStep(1)
	if err := m.recentre(ctx); err != nil {
		return err
	}
	m.cutSteps(m.stepFraction())
	m.overstep()
	shorter := min(m.primalStep, m.dualStep)
	if m.sp.Model().Coupling != nil || m.sp.Model().Diagonal != nil && (shorter > nearlyFull || m.oversteps()) {
		// Steps of two lengths would add M_k d times their difference to the dual residual.
		m.primalStep, m.dualStep = shorter, shorter
	}
	m.predictDecrease()
	return nil
}

// predict takes the step for μ = 0, and sets μ by how far that could go.
func (m *Mehrotra) predict(ctx context.Context) error {
	for _, b := range m.it.Sides {
		vec.Clear(m.it.Pool, b.Dz)
	}
	if _, err := m.sp.Minimize(ctx, m.step, m.it.Reduced, 0, m.predictorAccuracy()); err != nil {
		return err
	}
	m.completeStep(1)
	share := min(1, m.gapAfterStep()/m.it.Complementarity)
	m.mu = max(m.centring(share)*m.it.MeanProduct(), min(m.leastMu(), m.it.MeanProduct()))
	if m.it.F.IsSmooth() && min(m.primalStep, m.dualStep) < nearlyFull {
		// The gap says nothing of how far f is from its model's minimum. Newton's decrement dᵀM_k d does, and with a μ
		// below its share the bounds would close on variables that have yet to grow, as under -ln x.
		m.mu = max(m.mu, min(m.sp.Curvature(m.step.D)/float64(m.it.Bounds), mostRise*m.it.MeanProduct()))
	}
	return nil
}

// correctorTarget tempers the second-order term of a predictor that was blocked.
func (m *Mehrotra) correctorTarget() bound.Target {
	if m.oversteps() {
		return bound.Target{Mu: m.mu, Weight: 1, Most: m.mu + mostSecondOrder*m.it.MeanProduct()}
	}
	return bound.Target{Mu: m.mu, Weight: min(1, m.primalStep*m.dualStep/shortPredictor), Most: math.Inf(1)}
}

func (m *Mehrotra) energyError(share, mu float64) float64 {
	return share * math.Sqrt(mu*math.Sqrt(float64(m.it.Bounds)))
}

func (m *Mehrotra) predictorAccuracy() subproblem.Accuracy {
	want := subproblem.Accuracy{Energy: m.energyError(predictorError, m.it.MeanProduct()), Direct: greatestGain * m.directAccuracy()}
	if m.oversteps() && !m.tuning.RefinePredictor {
		want.Direct = math.Inf(1)
	}
	return want
}

// correctorAccuracy is loose while the gap is large. The rows must be met only by the last steps.
func (m *Mehrotra) correctorAccuracy() subproblem.Accuracy {
	toGo := m.mu * float64(m.it.Bounds) / m.it.ValueScale() / m.tolerance
	slack := rowSlack * toGo
	if m.oversteps() && m.sp.Model().Diagonal != nil {
		slack = fullStepSlack * toGo * toGo
	}
	want := subproblem.Accuracy{
		Energy:   m.energyError(correctorError, max(m.mu, m.it.MeanProduct()/greatestGain)),
		Residual: m.it.RowTolerance() * max(1, slack),
		Direct:   m.directAccuracy(),
	}
	if m.it.Bounds == 0 {
		want.Energy = correctorError * m.it.Dual * min(1, m.it.Dual)
	}
	if m.phaseOne {
		want.Residual = max(m.it.RowTolerance(), directShare*m.it.Infeasibility)
	}
	return want
}

func (m *Mehrotra) stepFraction() float64 {
	if m.phaseOne {
		return phaseOneFraction
	}
	return min(max(leastFraction, 1-m.it.Gap), mostFraction)
}

// predictDecrease is for the merit function, which is the Lagrangian at the new multipliers, with the
// barrier replaced by its quadratic model.
// Its slope along d is -dᵀGd, whether or not the iterate is feasible. Only f can depart from the model, so for a
// quadratic f with its own Hessian the unit step always passes and nothing needs computing.
func (m *Mehrotra) predictDecrease() {
	m.predicted = m.it.Complementarity - m.gapAfterStep()
	if m.sp.Model().IsExact() {
		m.predicted = max(m.predicted, 0)
		return
	}
	m.damped = parallel.Sum(m.it.Pool, len(m.it.X), m, func(m *Mehrotra, lo, hi int) (sum float64) {
		for j := lo; j < hi; j++ {
			sum += (m.it.Lower.Z[j]/m.it.Lower.S[j] + m.it.Upper.Z[j]/m.it.Upper.S[j]) * m.step.D[j] * m.step.D[j]
		}
		return sum
	})
	m.energy = m.damped + max(0, m.sp.Curvature(m.step.D))
	m.predicted = m.primalStep * (1 - m.primalStep/2) * m.energy
}

// Decrease is that of the merit function.
func (m *Mehrotra) Decrease(rho float64) float64 {
	if m.sp.Model().IsExact() {
		return rho * m.predicted
	}
	alpha := rho * m.primalStep
	return alpha*m.energy - alpha*alpha/2*m.damped - m.it.Remainder(m.step.D, alpha)
}

// Update moves x and the multipliers.
func (m *Mehrotra) Update(rho float64) {
	m.advanceMultipliers(rho*m.dualStep, rho*m.dualStep)
	m.it.Advance(m.step.D, rho*m.primalStep)
}
