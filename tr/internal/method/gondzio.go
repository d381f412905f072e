package method

import (
	"context"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr/internal/bound"
)

// Centrality correctors lengthen a short step by further solves with the same factor (Gondzio 1996).
const (
	// They pay with a direct factor, and after a warm start, whose first steps are often blocked.
	directCorrectors, warmCorrectors = 2, 4
	// Steps this long need no corrector, except after a warm start.
	longEnough = 0.9
	// A corrector aims for steps this much longer. Another follows if it gains correctorGain of that.
	correctorReach, correctorGain = 0.2, 0.1
	// A corrector must leave the shorter of the two steps this share of its length.
	keptShare = 0.9
	// centralSpread is the factor around μ that a corrector draws each s·z into.
	centralSpread = 10
)

// recentring is the steps that a centrality corrector aims for.
type recentring struct {
	*Mehrotra
	bound.Corrector
}

func (m *Mehrotra) recentre(ctx context.Context) error {
	if m.oversteps() {
		return nil
	}
	correctors, enough := 0, longEnough
	if m.sp.IsDirect() {
		correctors = directCorrectors
	}
	if m.warm {
		correctors, enough = correctors+warmCorrectors, 1
	}
	for ; correctors > 0 && !m.sp.NeedsCG() && min(m.primalStep, m.dualStep) < enough; correctors-- {
		before := m.primalDual
		m.aimForLongerSteps()
		if _, err := m.sp.Minimize(ctx, m.step, m.step.Gradient, 0, m.correctorAccuracy()); err != nil {
			return err
		}
		m.completeStep(1)
		gain := m.primalStep + m.dualStep - before.primalStep - before.dualStep
		if gain < 0 || min(m.primalStep, m.dualStep) < keptShare*min(before.primalStep, before.dualStep) {
			m.swapSteps()
			m.primalDual = before
			return nil
		}
		if gain < correctorGain*correctorReach {
			return nil
		}
	}
	return nil
}

// aimForLongerSteps sets the model's gradient for a corrector, and puts the present step aside.
func (m *Mehrotra) aimForLongerSteps() {
	m.spare.D, m.spare.Lambda = vec.Resize(m.spare.D, len(m.step.D)), append(m.spare.Lambda[:0], m.step.Lambda...)
	for _, b := range m.it.Sides {
		b.Spare = vec.Resize(b.Spare, len(m.step.D))
	}
	aim := recentring{m, bound.Corrector{
		Low: m.mu / centralSpread, High: m.mu * centralSpread,
		Primal: min(1, m.primalStep+correctorReach), Dual: min(1, m.dualStep+correctorReach),
	}}
	parallel.For(m.it.Pool, len(m.it.X), aim, func(r recentring, lo, hi int) {
		copy(r.step.Gradient[lo:hi], r.it.Reduced[lo:hi])
		for _, b := range r.it.Sides {
			b.Recentre(r.step.Gradient, r.step.D, &r.Corrector, lo, hi)
		}
	})
	m.swapSteps()
}

func (m *Mehrotra) swapSteps() {
	m.step.D, m.spare.D, m.step.Lambda, m.spare.Lambda = m.spare.D, m.step.D, m.spare.Lambda, m.step.Lambda
	for _, b := range m.it.Sides {
		b.Dz, b.Spare = b.Spare, b.Dz
	}
}
