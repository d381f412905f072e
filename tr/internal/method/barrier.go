package method

import (
	"context"
	"math"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/krylov"
	"github.com/dikin-go/dikin/tr/internal/subproblem"
)

const (
	// μ falls by this factor, or faster near the end, once the predicted decrease is below centred times the gap.
	muReduction, centred = 0.2, 2
	// A step goes this share of the way to a bound.
	fractionToBoundary = 0.995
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

// Barrier is the primal-dual method for any smooth f, after Conn, Gould, Orban and Toint (2000). From a feasible
// point it lowers the barrier function at every step, within a trust region, and lowers μ when that is nearly done.
type Barrier struct {
	primalDual
	trust     float64   // the trust region's radius
	truncated bool      // whether the step ended on its boundary
	cg        float64   // the factor asked of CG
	slope     float64   // of f along d, less what the rows' multipliers explain
	prices    []float64 // Aᵀλ
}

// NewBarrier starts from the iterate and its multipliers.
func NewBarrier(p Parts) *Barrier {
	m := &Barrier{primalDual: primalDual{base: newBase(p)}, cg: subproblem.LoosestCG}
	m.Measure()
	m.mu, m.trust = m.it.MeanProduct(), math.Sqrt(float64(len(m.it.X)+1))
	return m
}

// Descends is true: the barrier function never rises.
func (*Barrier) Descends() bool { return true }

// BuildModel sets X_k too.
func (m *Barrier) BuildModel(ctx context.Context) error {
	m.sp.UpdateScaling()
	return m.primalDual.BuildModel(ctx)
}

// SolveSubproblem minimises the model of the barrier function within the trust region.
func (m *Barrier) SolveSubproblem(ctx context.Context) error {
	if err := m.leaveSaddle(ctx); m.escaping || err != nil {
		m.primalStep, m.slope = 1, m.reducedSlope()
		return err
	}
	clear(m.step.Lambda)
	m.aim(m.mu, 0)
	want := subproblem.Accuracy{
		Energy:   correctorError * math.Sqrt(m.mu) * min(1, m.it.Dual),
		Residual: m.it.RowTolerance() / subproblem.DriftMargin, Direct: m.directAccuracy(), CG: m.cg,
	}
	stop, err := m.sp.Minimize(ctx, m.step, m.step.Gradient, m.trust, want)
	if err != nil {
		return err
	}
	m.truncated, m.radius = stop == krylov.Boundary || stop == krylov.NegativeCurvature, m.sp.ScaledNorm(m.step.D)
	m.completeStep(fractionToBoundary)

	// With the new multipliers in the slope, a step that also mends A x = b is not blamed for what that costs.
	m.prices = vec.Resize(m.prices, len(m.it.X))
	m.it.A.MulTransVecTo(m.prices, m.step.Lambda)
	mending := vec.Dot(m.it.Pool, m.prices, m.step.D)
	m.slope = m.reducedSlope() + mending
	descent := -vec.Dot(m.it.Pool, m.step.Gradient, m.step.D) - mending
	m.predicted = max(0, m.primalStep*descent/2) // what a Newton step predicts, and the least that any CG step does
	return nil
}

// Decrease is that of the barrier function, or of f on the way from a saddle point.
func (m *Barrier) Decrease(rho float64) float64 {
	alpha := rho * m.primalStep
	decrease := -alpha*m.slope - m.it.Remainder(m.step.D, alpha)
	if m.escaping {
		return decrease
	}
	return decrease + m.mu*m.it.LogChange(m.step.D, alpha) + roundingDecrease*(m.it.Complementarity+math.Abs(m.it.F.Value))
}

// Update moves, and adapts the radius and μ.
func (m *Barrier) Update(rho float64) {
	m.it.Advance(m.step.D, rho*m.primalStep)
	if m.escaping {
		m.mu = max(m.mu, reopenedGap*m.predicted/float64(max(m.it.Bounds, 1)))
		m.it.Bracket(m.mu, m.mu)
		return
	}
	m.advanceMultipliers(1, m.dualStep)
	m.it.Bracket(m.mu/multiplierSpread, m.mu*multiplierSpread)
	m.cg = min(2*m.cg, subproblem.LoosestCG)
	if m.primalStep < blockedStep {
		m.cg = max(m.cg/4, blockedCG)
	}
	switch {
	case rho < 1:
		m.trust = max(m.it.LastStep*m.radius, m.delta)
	case m.truncated:
		m.trust = min(trustGrowth*m.trust, 1/m.delta)
	}
	if gap := m.mu * float64(m.it.Bounds); !m.truncated && m.predicted <= centred*m.primalStep*gap {
		m.mu = max(m.mu*min(muReduction, math.Sqrt(m.it.Gap)), min(m.mu, m.leastMu()))
	}
}
