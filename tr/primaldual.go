package tr

import (
	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr/internal/bound"
)

const (
	// μ stops falling where the gap would be this share of the tolerance.
	leastGapShare = 1e-3
	// reinsShare is the regularisation's reins, as a share of μ.
	reinsShare = 1e-4
)

// primalDual takes Algorithm 1's steps on the barrier function f - μ Σ ln s, with M_k = ∇²f + S⁻¹Z.
// Its two strategies for μ, mehrotra and barrier, embed it.
type primalDual struct {
	*state
	// primalStep and dualStep are the shares of the step that keep s and z positive.
	primalStep, dualStep float64
	reach                bound.Reach
}

func (m *primalDual) measure() {
	before := m.infeasibility
	m.measureFeasibility()
	m.lowerRowShift(before)
	m.price()
	m.setOptimality(parallel.Reduce(m.pool, len(m.x), m, (*primalDual).measureColumns, optimality.merge))
}

// absorbShare is the most by which a multiplier changes, relative to itself, to cancel a dual residual. Curvature
// keeps renewing such residuals: x ln x does for as long as x approaches its bound, and so do steps of two lengths.
const absorbShare = 0.5

func (m *primalDual) measureColumns(lo, hi int) (o optimality) {
	var share float64
	if m.model.Diagonal != nil {
		share = absorbShare
	}
	o.dual = bound.DualResidual(&m.lower, &m.upper, m.reduced, m.f.Gradient, share, lo, hi)
	for _, b := range m.sides {
		o.gap += b.Complementarity(lo, hi)
	}
	return o
}

func (m *primalDual) buildModel() error {
	if err := m.updateHessian(); err != nil {
		return err
	}
	m.reins = reinsShare * m.meanProduct()
	if m.clock.InPhaseOne() && m.bounds == 0 {
		m.reins = 1 // least-norm steps
	}
	parallel.For(m.pool, len(m.x), m, func(m *primalDual, lo, hi int) {
		m.regularize(lo, hi)
		for _, b := range m.sides {
			b.AddCurvature(m.metric, lo, hi)
		}
	})
	return m.factorize()
}

// aiming is a target for s·z: μ, less weight times the last step's second-order term.
type aiming struct {
	*primalDual
	mu, weight float64
}

// aim sets the model's gradient for a target.
func (m *primalDual) aim(mu, weight float64) {
	parallel.For(m.pool, len(m.x), aiming{m, mu, weight}, func(a aiming, lo, hi int) {
		copy(a.gradient[lo:hi], a.reduced[lo:hi])
		for _, b := range a.sides {
			b.Aim(a.gradient, a.d, a.mu, a.weight, lo, hi)
		}
	})
}

// completeStep derives the step of z from d, and cuts both at the given fraction of the way to zero.
func (m *primalDual) completeStep(fraction float64) {
	m.reach = parallel.Reduce(m.pool, len(m.x), m, func(m *primalDual, lo, hi int) (r bound.Reach) {
		for _, b := range m.sides {
			r = r.Merge(b.CompleteStep(m.d, lo, hi))
		}
		return r
	}, bound.Reach.Merge)
	m.cutSteps(fraction)
}

func (m *primalDual) cutSteps(fraction float64) {
	m.primalStep, m.dualStep = min(1, fraction/m.reach.Primal), min(1, fraction/m.reach.Dual)
}

// gapAfterStep returns Σ s·z at the end of the step.
func (m *primalDual) gapAfterStep() float64 {
	r := m.reach
	return max(0, m.gap+m.primalStep*r.ZDs+m.dualStep*r.SDz+m.primalStep*m.dualStep*r.DsDz)
}

// meanProduct returns the mean of s·z.
func (m *primalDual) meanProduct() float64 { return m.gap / float64(max(m.bounds, 1)) }

// leastMu is where μ stops falling: a smaller one would only cost accuracy in the linear algebra.
func (m *primalDual) leastMu() float64 {
	return leastGapShare * m.finesse * m.settings.Tolerance * m.valueScale() / float64(max(m.bounds, 1))
}

func (m *primalDual) advanceMultipliers(rowStep, boundStep float64) {
	vec.AddScaled(m.pool, m.y, m.y, -rowStep, m.lambda)
	for _, b := range m.sides {
		vec.AddScaled(m.pool, b.Z, b.Z, boundStep, b.Dz)
	}
}

// bracketing is a range for s·z.
type bracketing struct {
	*state
	low, high float64
}

// bracket brings each s·z into [low, high], by changing z.
func (s *state) bracket(low, high float64) {
	parallel.For(s.pool, len(s.x), bracketing{s, low, high}, func(r bracketing, lo, hi int) {
		for _, b := range r.sides {
			b.Bracket(r.low, r.high, lo, hi)
		}
	})
}
