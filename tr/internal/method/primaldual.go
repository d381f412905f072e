package method

import (
	"context"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr/internal/bound"
	"github.com/dikin-go/dikin/tr/internal/iterate"
	"github.com/dikin-go/dikin/tr/internal/subproblem"
)

const (
	// μ stops falling where the gap would be this share of the tolerance.
	leastGapShare = 1e-3
	// directShare is the share of what is still to be gained that a direct projection may leave as its error.
	directShare = 1e-3
	// The rows may be this many times further from their aim than the gap is from its own.
	rowLag = 30
)

// primalDual takes Algorithm 1's steps on the barrier function f - μ Σ ln s, with M_k = ∇²f + S⁻¹Z.
// Its two strategies for μ, Mehrotra and Barrier, embed it.
type primalDual struct {
	base
	phaseOne, bends bool
	// primalStep and dualStep are the shares of the step that keep s and z positive.
	primalStep, dualStep float64
	reach                bound.Reach
}

// Measure sets the residuals, with the multipliers z.
func (m *primalDual) Measure() {
	before := m.it.Infeasibility
	m.it.MeasureRows()
	if m.it.F.IsSmooth() && m.it.LastStep >= nearlyFull && m.it.Infeasibility > max(before/2, m.it.RowTolerance()) {
		m.sp.LowerDualRegularization(m.step.Lambda) // a full step left the rows as they were
	}
	m.it.Price()
	m.it.SetOptimality(parallel.Reduce(m.it.Pool, len(m.it.X), m, (*primalDual).measureColumns, iterate.Optimality.Merge))
}

// absorbShare is the most by which a multiplier changes, relative to itself, to cancel a dual residual. Curvature
// keeps renewing such residuals: x ln x does for as long as x approaches its bound, and so do steps of two lengths.
const absorbShare = 0.5

func (m *primalDual) measureColumns(lo, hi int) (o iterate.Optimality) {
	var share float64
	if m.sp.Model().Diagonal != nil {
		share = absorbShare
	}
	o.Dual = bound.DualResidual(&m.it.Lower, &m.it.Upper, m.it.Reduced, m.it.F.Gradient, share, m.it.GradientUnit(), lo, hi)
	for _, b := range m.it.Sides {
		o.Gap += b.Complementarity(lo, hi)
	}
	return o
}

// BuildModel sets M_k.
func (m *primalDual) BuildModel(ctx context.Context) error {
	if err := m.sp.UpdateModel(); err != nil {
		return err
	}
	proximal := m.tuning.Proximal * m.it.MeanProduct()
	if m.phaseOne && m.it.Bounds == 0 {
		proximal = 1 // least-norm steps
	}
	return m.sp.Factorize(ctx, m, proximal, m.bends)
}

// AddDamping adds S⁻¹Z.
func (m *primalDual) AddDamping(diagonal []float64, lo, hi int) {
	for _, b := range m.it.Sides {
		b.AddCurvature(diagonal, lo, hi)
	}
}

// directAccuracy keeps the error of a direct projection well below what is still to be gained.
func (m *primalDual) directAccuracy() float64 {
	it, distance := m.it, max(m.it.Gap, m.it.Dual)/m.tolerance
	return max(it.RowTolerance()/subproblem.DriftMargin, directShare*min(max(it.Infeasibility, rowLag*it.RowTolerance()*distance), 1))
}

type aiming struct {
	*primalDual
	bound.Target
}

// aim sets the model's gradient for a target.
func (m *primalDual) aim(target bound.Target) {
	parallel.For(m.it.Pool, len(m.it.X), aiming{m, target}, func(a aiming, lo, hi int) {
		copy(a.step.Gradient[lo:hi], a.it.Reduced[lo:hi])
		for _, b := range a.it.Sides {
			b.Aim(a.step.Gradient, a.step.D, a.Target, lo, hi)
		}
	})
}

// completeStep derives the step of z from d, and cuts both at the given fraction of the way to zero.
func (m *primalDual) completeStep(fraction float64) {
	m.reach = parallel.Reduce(m.it.Pool, len(m.it.X), m, func(m *primalDual, lo, hi int) (r bound.Reach) {
		for _, b := range m.it.Sides {
			r = r.Merge(b.CompleteStep(m.step.D, lo, hi))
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
	return max(0, m.it.Complementarity+m.primalStep*r.ZDs+m.dualStep*r.SDz+m.primalStep*m.dualStep*r.DsDz)
}

// leastMu is where μ stops falling: a smaller one would only cost accuracy in the linear algebra.
func (m *primalDual) leastMu() float64 {
	return leastGapShare * m.sp.Floor() * m.tolerance * m.it.ValueScale() / float64(max(m.it.Bounds, 1))
}

func (m *primalDual) advanceMultipliers(rowStep, boundStep float64) {
	vec.AddScaled(m.it.Pool, m.it.Y, m.it.Y, -rowStep, m.step.Lambda)
	for _, b := range m.it.Sides {
		vec.AddScaled(m.it.Pool, b.Z, b.Z, boundStep, b.Dz)
	}
}
