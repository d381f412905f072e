package method

import (
	"math"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/tr/internal/bound"
)

// In a large program a few dozen bounds among millions cut each step to a fraction. Overstepping takes the whole step,
// and puts those few pairs s, z back near the central path. That leaves errors in the rows and the reduced costs at a few
// columns, which the next step removes like any others. Ill-conditioned rows magnify them, and the steps then jam.
const (
	// A step is at most mostOverstep times the one that meets a bound.
	mostOverstep = 50
	// A step of x this long is not worth an error in the rows.
	longPrimal = 0.97
	// shortWarmStep is a step that centrality correctors have not lengthened enough.
	shortWarmStep = 0.5
	// A pair is put back if its product falls below this share of its target.
	strayShare = 0.5
	// usualCentring is σ after a step with no overshoot, unless the predictor itself leaves less of the gap.
	// After a warm start most of a quadratic's variables are settled, and it needs less.
	usualCentring, warmCentring = 0.1, 0.02
	// μ is ahead of the rows if the last overshoot was wide, or left their residual so many times the gap.
	// Mehrotra's rule then holds it back.
	laggingRows = 10
	// A step whose overshoot is too large is shortened by this factor, up to so many times.
	retreat, maxRetreats = 0.7, 6
	// While steps overshoot, the gap waits for the rows at this share of the tolerance.
	waitingGap = 0.3
	// Once both are within this factor of the tolerance, an error in the rows would cost more than a longer step gains.
	nearlyDone = 100
	// mostSecondOrder, times μ, limits the corrector's second-order term, which means nothing beyond a bound.
	mostSecondOrder = 5
	// Overshoots are paid from this allowance, each step at least the tuning's share. The method then keeps inside the bounds,
	// so that the rows' residual can only fall, and a widening gap shows that there is no solution.
	overshootAllowance = 5.0
)

// oversteps is false after a warm start with a direct factor, unless the tuning knows better: centrality correctors are cheap
// there. Only the second of two steps that they leave short is then lengthened.
func (m *Mehrotra) oversteps() bool {
	return m.allowance > 0 && (!m.warm || m.tuning.WarmOversteps || !m.sp.IsDirect())
}

// centring returns σ, given the share of the gap that the predictor left. A blocked predictor says little of a step
// that will not be blocked.
func (m *Mehrotra) centring(share float64) float64 {
	sigma := share * share * share
	if !m.oversteps() {
		return sigma
	}
	usual := usualCentring
	if m.warm && m.tuning.WarmOversteps && !m.it.F.IsSmooth() && m.sp.Model().Diagonal != nil {
		usual = warmCentring
	}
	sigma = max(sigma, min(usual, share))
	if m.overshoot == 0 || m.it.Primal <= laggingRows*m.it.Gap {
		sigma = min(sigma, usual+m.overshoot/m.tuning.WideOvershoot)
	}
	if m.overshoot > 0 {
		return max(sigma, min(1, waitingGap*m.tolerance/m.it.Gap))
	}
	return sigma
}

type retracting struct {
	*Mehrotra
	bound.Retraction
}

// retraction chooses the length of the step, which is zero if it is better left as it is.
func (m *Mehrotra) retraction() bound.Retraction {
	if m.primalStep < longPrimal && max(m.it.Gap, m.it.Primal) > nearlyDone*m.tolerance {
		return bound.Retraction{Step: min(1, mostOverstep*min(m.primalStep, m.dualStep)), Lift: math.Inf(1)}
	}
	// x may pass its bounds only by what the rows will not notice, as in Harris's ratio test.
	r := bound.Retraction{Step: m.primalStep, Lift: m.it.RowTolerance()}
	if r.Step < 1 {
		r.Step = min(1, m.stepFraction()*m.it.StepPastBound(m.step.D, r.Lift))
	}
	if r.Step < nearlyFull {
		r.Step = 0
	}
	return r
}

func (r retracting) goesTooFar() bool {
	most := r.tuning.MostOvershoot * r.it.Complementarity
	return !math.IsInf(most, 1) && most < parallel.Sum(r.it.Pool, len(r.it.X), r, func(r retracting, lo, hi int) (sum float64) {
		for _, b := range r.it.Sides {
			sum += b.Overshoot(r.step.D, r.Step, lo, hi)
		}
		return sum
	})
}

// overstep lengthens a blocked step, and changes its direction in the pairs that would stray.
func (m *Mehrotra) overstep() {
	m.overshoot = 0
	if !m.oversteps() && (m.allowance <= 0 || max(min(m.primalStep, m.dualStep), m.it.LastStep) >= shortWarmStep) {
		return
	}
	r := retracting{m, m.retraction()}
	for k := 0; k < maxRetreats && r.Step > min(m.primalStep, m.dualStep) && r.goesTooFar(); k++ {
		r.Step *= retreat
	}
	if r.Step <= min(m.primalStep, m.dualStep) {
		return
	}
	r.Mu = (1-r.Step)*m.it.MeanProduct() + r.Step*m.mu
	r.Low = strayShare * r.Mu
	overshoot := parallel.Sum(m.it.Pool, len(m.it.X), r, func(r retracting, lo, hi int) (sum float64) {
		for _, b := range r.it.Sides {
			sum += b.Retract(r.step.D, r.Retraction, lo, hi)
		}
		return sum
	})
	m.primalStep, m.dualStep = r.Step, r.Step
	m.overshoot = overshoot / m.it.Complementarity
	m.allowance -= max(m.overshoot, overshootAllowance/m.tuning.MostOversteps)
}
