package tr

import (
	"math"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/krylov"
)

const (
	// μ falls by this factor, or faster near the end, once the predicted decrease is below centred times the gap.
	muReduction, centred = 0.2, 2
	// A step goes this share of the way to a bound.
	carefulFraction = 0.995
	// s·z stays within this factor of μ, so that M_k stays like the barrier function's Hessian.
	multiplierSpread = 1e6
	// A step that a bound cuts to less than blockedStep is often blocked by CG's errors, so CG is made more accurate,
	// as far as blockedCG.
	blockedStep, blockedCG = 0.3, 0.005
	// trustGrowth widens the region after a full step to its boundary.
	trustGrowth = 4
	// After a saddle point, the gap is reopened to this share of the decrease on offer.
	reopenedGap = 0.1
)

// barrier is the primal-dual method for any smooth f, after Conn, Gould, Orban and Toint (2000). From a feasible
// point it lowers the barrier function at every step, within a trust region, and lowers μ when that is nearly done.
type barrier struct {
	primalDual
	trust     float64 // the trust region's radius
	truncated bool    // whether the step ended on its boundary
	escaping  bool
	cg        float64 // the factor asked of CG
	slope     float64 // of f along d, less what the rows' multipliers explain
}

func newBarrier(s *state) *barrier {
	m := &barrier{primalDual: primalDual{state: s}, cg: loosestCG, trust: math.Sqrt(float64(len(s.x) + 1))}
	m.measure()
	m.mu, m.descends = m.meanProduct(), true
	return m
}

func (m *barrier) buildModel() error {
	m.setScaling()
	return m.primalDual.buildModel()
}

func (m *barrier) solveSubproblem() (err error) {
	m.escaping = false
	if m.probe {
		if m.escaping, err = m.leaveSaddle(); m.escaping || err != nil {
			m.primalStep, m.slope = 1, vec.Dot(m.pool, m.reduced, m.d)
			return err
		}
	}
	clear(m.lambda)
	m.aim(m.mu, 0)
	want := accuracy{
		energy:   correctorError * math.Sqrt(m.mu) * min(1, m.residuals.Dual),
		residual: m.feasibility / driftMargin, direct: m.directAccuracy(), cg: m.cg,
	}
	stop, err := m.minimizeModel(m.gradient, m.drift(), m.trust, want)
	if err != nil {
		return err
	}
	m.truncated, m.radius = stop == krylov.Boundary || stop == krylov.NegativeCurvature, m.scaledNorm()
	m.completeStep(carefulFraction)

	// With the new multipliers in the slope, a step that also mends A x = b is not blamed for what that costs.
	m.a.MulTransVecTo(m.metric, m.lambda)
	mending := vec.Dot(m.pool, m.metric, m.d)
	m.slope = vec.Dot(m.pool, m.reduced, m.d) + mending
	descent := -vec.Dot(m.pool, m.gradient, m.d) - mending
	m.predicted = max(0, m.primalStep*descent/2) // what a Newton step predicts, and the least that any CG step does
	return nil
}

// roundingDecrease is the share of f that a step may appear to lose through rounding alone.
const roundingDecrease = 1e-15

func (m *barrier) decrease(rho float64) float64 {
	alpha := rho * m.primalStep
	decrease := -alpha*m.slope - m.remainder(alpha)
	if m.escaping {
		return decrease
	}
	logs := parallel.Sum(m.pool, len(m.x), move{state: m.state, alpha: alpha}, func(m move, lo, hi int) (sum float64) {
		for _, b := range m.sides {
			sum += b.LogChange(m.d, m.alpha, lo, hi)
		}
		return sum
	})
	return decrease + m.mu*logs + roundingDecrease*(m.gap+math.Abs(m.f.Value))
}

func (m *barrier) update(rho float64) {
	m.advance(rho * m.primalStep)
	if m.escaping {
		m.mu = max(m.mu, reopenedGap*m.predicted/float64(max(m.bounds, 1)))
		m.bracket(m.mu, m.mu)
		return
	}
	m.advanceMultipliers(1, m.dualStep)
	m.bracket(m.mu/multiplierSpread, m.mu*multiplierSpread)
	m.cg = min(2*m.cg, loosestCG)
	if m.primalStep < blockedStep {
		m.cg = max(m.cg/4, blockedCG)
	}
	switch {
	case rho < 1:
		m.trust = max(m.step*m.radius, m.settings.Delta)
	case m.truncated:
		m.trust = min(trustGrowth*m.trust, 1/m.settings.Delta)
	}
	if gap := m.mu * float64(m.bounds); !m.truncated && m.predicted <= centred*m.primalStep*gap {
		m.mu = max(m.mu*min(muReduction, math.Sqrt(m.residuals.Gap)), min(m.mu, m.leastMu()))
	}
}
