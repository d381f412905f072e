package tr

import (
	"math"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
)

const (
	// A step goes at least this share of the way to a bound, and more as the gap closes.
	boldFraction, boldestFraction = 0.99, 0.9999
	// With curvature, primal and dual steps that are both this long are made equal.
	nearlyFull = 0.9
	// The predictor's second-order term is discounted when the product of its two step lengths is below this.
	shortPredictor = 0.01

	// PCG's error in G's norm may be these shares of √μ·n^¼. An error of √μ in one variable would block the step, and
	// it is neither spread over all n nor all in one. The predictor's errors are squared in the corrector's target.
	predictorError, correctorError = 0.05, 0.1
	// The rows' error may exceed its final aim by this factor, times the factor by which the next gap exceeds its own.
	rowSlack = 100
	// A step is not expected to cut μ by more than this factor, and a direct predictor may be this much less accurate.
	greatestGain = 100
)

// mehrotra is the primal-dual method for convex problems. It chooses μ afresh at each iteration from a predictor
// step (Mehrotra 1992).
type mehrotra struct {
	primalDual
	phaseOne bool
	// energy is dᵀGd, and damped the part of it that is not f's own curvature.
	energy, damped float64
}

func newMehrotra(s *state) *mehrotra { return &mehrotra{primalDual: primalDual{state: s}} }

func (m *mehrotra) solveSubproblem() error {
	clear(m.lambda)
	m.mu = 0
	if m.bounds > 0 {
		if err := m.predict(); err != nil {
			return err
		}
	}
	m.aim(m.mu, min(1, m.primalStep*m.dualStep/shortPredictor))
	if _, err := m.minimizeModel(m.gradient, m.drift(), 0, m.correctorAccuracy()); err != nil {
		return err
	}
	m.completeStep(1)
	if err := m.recentre(); err != nil {
		return err
	}
	m.cutSteps(m.stepFraction())
	shorter := min(m.primalStep, m.dualStep)
	if m.model.Coupling != nil || m.model.Diagonal != nil && shorter > nearlyFull {
		// Steps of two lengths would add M_k d times their difference to the dual residual.
		m.primalStep, m.dualStep = shorter, shorter
	}
	m.predictDecrease()
	return nil
}

// predict takes the step for μ = 0, and sets μ by how far that could go.
func (m *mehrotra) predict() error {
	for _, b := range m.sides {
		vec.Clear(m.pool, b.Dz)
	}
	if _, err := m.minimizeModel(m.reduced, m.drift(), 0, m.predictorAccuracy()); err != nil {
		return err
	}
	m.completeStep(1)
	share := min(1, m.gapAfterStep()/m.gap)
	m.mu = max(share*share*share*m.meanProduct(), min(m.leastMu(), m.meanProduct()))
	return nil
}

func (m *mehrotra) energyError(share, mu float64) float64 {
	return share * math.Sqrt(mu*math.Sqrt(float64(m.bounds)))
}

func (m *mehrotra) predictorAccuracy() accuracy {
	return accuracy{energy: m.energyError(predictorError, m.meanProduct()), direct: greatestGain * m.directAccuracy()}
}

// correctorAccuracy is loose while the gap is large. The rows must be met only by the last steps.
func (m *mehrotra) correctorAccuracy() accuracy {
	nextGap := m.mu * float64(m.bounds) / m.valueScale()
	want := accuracy{
		energy:   m.energyError(correctorError, max(m.mu, m.meanProduct()/greatestGain)),
		residual: m.feasibility * max(1, rowSlack*nextGap/m.settings.Tolerance),
		direct:   m.directAccuracy(),
	}
	if m.bounds == 0 {
		want.energy = correctorError * m.residuals.Dual * min(1, m.residuals.Dual)
	}
	if m.phaseOne {
		want.residual = max(m.feasibility, directShare*m.infeasibility)
	}
	return want
}

func (m *mehrotra) stepFraction() float64 {
	if m.phaseOne {
		return phaseOneFraction
	}
	return min(max(boldFraction, 1-m.residuals.Gap), boldestFraction)
}

// The merit function is the Lagrangian at the new multipliers, with the barrier replaced by its quadratic model.
// Its slope along d is -dᵀGd, whether or not the iterate is feasible. Only f can depart from the model, so for a
// quadratic f with its own Hessian the unit step always passes and nothing needs computing.
func (m *mehrotra) predictDecrease() {
	m.predicted = m.gap - m.gapAfterStep()
	if m.model.IsExact() {
		m.predicted = max(m.predicted, 0)
		return
	}
	m.damped = parallel.Sum(m.pool, len(m.x), m, func(m *mehrotra, lo, hi int) (sum float64) {
		for j := lo; j < hi; j++ {
			sum += (m.lower.Z[j]/m.lower.S[j] + m.upper.Z[j]/m.upper.S[j]) * m.d[j] * m.d[j]
		}
		return sum
	})
	m.energy = m.damped + max(0, m.curvature())
	m.predicted = m.primalStep * (1 - m.primalStep/2) * m.energy
}

func (m *mehrotra) decrease(rho float64) float64 {
	if m.model.IsExact() {
		return rho * m.predicted
	}
	alpha := rho * m.primalStep
	return alpha*m.energy - alpha*alpha/2*m.damped - m.remainder(alpha)
}

func (m *mehrotra) update(rho float64) {
	m.advanceMultipliers(rho*m.dualStep, rho*m.dualStep)
	m.advance(rho * m.primalStep)
}
