package method

import (
	"context"
	"math"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/krylov"
	"github.com/dikin-go/dikin/tr/internal/bound"
	"github.com/dikin-go/dikin/tr/internal/subproblem"
)

const (
	// A step goes at least this share of the way to a bound, and more near the end.
	fractionToBoundary = 0.99
	// The barrier acts up to this many times the size of the start from a bound.
	barrierRange = 10
	// The region shrinks after a step that a bound cuts to less than blockedStep.
	blockedStep = 0.3
	// trustGrowth widens the region after a full step to its boundary.
	trustGrowth = 4
	// μ is cut by this factor for as long as the barrier would drive f above its ceiling.
	ceilingCut = 100
)

// Barrier is the primal-dual method for any smooth f, after Conn, Gould, Orban and Toint (2000). From a feasible
// point it lowers the barrier function at every step, within a trust region, and μ follows the iterate.
type Barrier struct {
	primalDual
	barrier bound.Barrier
	ceiling float64

	trust     float64 // the trust region's radius
	truncated bool    // whether the step ended on its boundary
	slope     float64 // of f along d, less what the rows' multipliers explain
}

// NewBarrier starts from the iterate and its multipliers. It takes no step that raises f above the ceiling.
func NewBarrier(p Parts, ceiling float64) *Barrier {
	m := &Barrier{primalDual: primalDual{base: newBase(p), bends: true}, ceiling: ceiling}
	m.Measure()
	m.mu, m.trust = m.it.MeanProduct(), math.Sqrt(float64(len(m.it.X)+1))
	m.barrier.Range = barrierRange * max(1, vec.MaxAbs(m.it.Pool, m.it.X))
	return m
}

// Descends is true: the barrier function never rises.
func (*Barrier) Descends() bool { return true }

// BuildModel sets the trust region's shape too.
func (m *Barrier) BuildModel(ctx context.Context) error {
	m.sp.UpdateScaling(subproblem.NoBound)
	return m.primalDual.BuildModel(ctx)
}

// SolveSubproblem minimises the model of the barrier function within the trust region.
func (m *Barrier) SolveSubproblem(ctx context.Context) error {
	if m.escaping = false; m.sp.Probing() {
		err := m.leaveSaddle(ctx)
		m.primalStep, m.slope = 1, m.reducedSlope()
		return err
	}
	for {
		if err := m.findDirection(ctx); err != nil {
			return err
		}
		if m.primalStep*m.slope <= m.headroom()/2 || m.mu <= m.leastMu() || m.it.Bounds == 0 {
			return nil
		}
		m.mu = max(m.mu/ceilingCut, m.leastMu())
		if err := m.primalDual.BuildModel(ctx); err != nil {
			return err
		}
	}
}

// headroom returns how much f may still rise.
func (m *Barrier) headroom() float64 {
	return m.ceiling - m.it.F.Value + m.tolerance*m.it.ValueScale()/10
}

func (m *Barrier) findDirection(ctx context.Context) error {
	it := m.it
	clear(m.step.Lambda)
	m.barrier.Mu = m.mu
	parallel.For(it.Pool, len(it.X), m, func(m *Barrier, lo, hi int) {
		copy(m.step.Gradient[lo:hi], m.it.Reduced[lo:hi])
		for _, b := range m.it.Sides {
			b.Pull(m.step.Gradient, m.barrier, lo, hi)
		}
	})
	rows := it.RowTolerance() / subproblem.DriftMargin
	want := subproblem.Accuracy{Energy: correctorError * math.Sqrt(m.mu) * min(1, it.Dual), Residual: rows, Direct: rows}
	stop, err := m.sp.Minimize(ctx, m.step, m.step.Gradient, m.trust, want)
	if err != nil {
		return err
	}
	m.truncated = stop == krylov.Boundary || stop == krylov.NegativeCurvature
	fraction := max(fractionToBoundary, min(1-max(it.Gap, it.Dual), mostFraction))
	line, err := m.sp.Bend(ctx, m.step, subproblem.Quadratic{Gradient: m.step.Gradient, Damped: true}, fraction)
	m.primalStep, m.radius = line.Alpha, m.sp.ScaledNorm(m.step.D)
	m.predicted = max(0, min(line.Decrease(), line.Alpha*line.Descent))
	m.slope = m.sp.Slope(m.step, it.Reduced)
	return err
}

// Decrease is that of the barrier function, or of f on the way from a saddle point.
func (m *Barrier) Decrease(rho float64) float64 {
	alpha := rho * m.primalStep
	decrease := -alpha*m.slope - m.it.Remainder(m.step.D, alpha)
	switch {
	case m.escaping:
		return decrease
	case -decrease > max(m.headroom(), 0):
		return math.NaN()
	}
	return decrease + m.it.BarrierDecrease(m.barrier, m.step.D, alpha) +
		roundingDecrease*(m.it.Complementarity+math.Abs(m.it.F.Value))
}

// Update moves, and adapts the radius and μ.
func (m *Barrier) Update(rho float64) {
	it := m.it
	if m.escaping {
		it.Advance(m.step.D, rho)
		m.reopenGap()
		return
	}
	m.followMultipliers(rho)
	it.Advance(m.step.D, rho*m.primalStep)
	m.priceBent()
	m.adaptMu()
	switch {
	case rho < 1:
		m.trust = max(it.LastStep*m.radius, m.delta)
	case m.truncated && m.primalStep < blockedStep:
		m.trust = max(m.radius*max(trustGrowth*m.primalStep, 1.0/trustGrowth), m.delta)
	case m.truncated:
		m.trust = min(trustGrowth*m.trust, 1/m.delta)
	}
}
