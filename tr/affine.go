package tr

import (
	"math"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/krylov"
)

const (
	// A long step goes this share of the way to a bound.
	longStep = 0.9
	// On degenerate problems convergence is proved only up to this share (Tsuchiya and Muramatsu 1995).
	safeStep = 2.0 / 3
	// The safe share is used after an iteration that left more than this share of the gap.
	faltering = 0.8
	// ν is set a little too small for the step just taken, because the gap is falling too.
	nuLead = 0.4
	// ν changes by at most this factor in an iteration.
	maxNuChange = 100.0
	// affineError is PCG's error in G's norm, as a share of √ν.
	affineError = 0.02
	// curvedRadius, times √n, limits the radius where negative curvature would run to the boundary.
	curvedRadius = 10
	// The search for ν ends when the step's length is right to this share, or after so many solves.
	radiusTolerance, maxNuSolves = 1e-10, 60
	// leastNu stands for zero, where the model's minimiser lies inside the ellipsoid.
	leastNu = 1e-30
)

// affine is the paper's method, on f itself.
//
// By Lemma 2.1, the d that solves (M_k + νX⁻²)d = -∇f on ker A solves (SP) for δ_k = ‖X⁻¹d‖. So ν steers the radius,
// and one factorisation an iteration is enough if ν is adapted from the last step.
type affine struct {
	*state

	nu, fraction float64
	// fit is the multiple of the model's step that would have had the wanted length.
	fit     float64
	slope   float64 // ∇fᵀd
	lastGap float64
}

func newAffine(s *state) *affine {
	m := &affine{state: s, fraction: longStep, lastGap: math.Inf(1)}
	m.descends, m.mu = true, 0
	m.reins, m.finesse = 0, leastFinesse // νX⁻² regularises every variable already
	clear(m.y)
	m.measure()
	m.nu = max(m.gap/math.Sqrt(float64(len(m.x)+1)), m.settings.Tolerance)
	return m
}

func (m *affine) measure() {
	m.measureFeasibility()
	m.price()
	m.setOptimality(parallel.Reduce(m.pool, len(m.x), m, (*affine).measureColumns, optimality.merge))
}

// measureColumns takes the reduced gradient as the bounds' multipliers, as (OS) does. Where its sign points to a
// distant bound it is a dual residual instead.
func (m *affine) measureColumns(lo, hi int) (o optimality) {
	for j := lo; j < hi; j++ {
		reduced, distance := m.reduced[j], m.upper.S[j]
		if reduced > 0 {
			distance = m.lower.S[j]
		}
		if size := math.Abs(m.x[j]); distance > 1+size {
			distance, o.dual = size, max(o.dual, math.Abs(reduced)/(1+math.Abs(m.f.Gradient[j])+math.Abs(reduced)))
		}
		o.gap += math.Abs(reduced) * distance
	}
	return o
}

func (m *affine) buildModel() error {
	if err := m.updateHessian(); err != nil {
		return err
	}
	m.setScaling()
	return m.factorizeFor(m.nu)
}

// factorizeFor prepares to solve (2.2) and (2.3) with the given ν.
func (m *affine) factorizeFor(nu float64) error {
	m.nu = nu
	parallel.For(m.pool, len(m.x), m, func(m *affine, lo, hi int) {
		m.regularize(lo, hi)
		vec.AddScaled(nil, m.metric[lo:hi], m.metric[lo:hi], m.nu, m.scaling[lo:hi])
	})
	return m.factorize()
}

func (m *affine) solveSubproblem() error {
	if m.probe {
		if escaping, err := m.leaveSaddle(); escaping || err != nil {
			m.slope, m.fit, m.radius = vec.Dot(m.pool, m.reduced, m.d), 1/nuLead, m.scaledNorm()
			m.nu = max(m.nu, m.predicted)
			return err
		}
	}
	err := m.solveForNu()
	if err == nil && m.settings.ExactSubproblem {
		err = m.searchNu()
	}
	if err != nil {
		return err
	}
	m.mu = m.nu
	m.stretch()
	return nil
}

// solveForNu sets d, and how well its length fits.
func (m *affine) solveForNu() error {
	clear(m.lambda)
	limit := 1 / m.settings.Delta
	if !m.convex {
		limit = min(limit, curvedRadius*math.Sqrt(float64(len(m.x))))
	}
	want := accuracy{
		energy: affineError * math.Sqrt(min(m.gap, m.nu)), residual: m.feasibility / 2,
		direct: m.feasibility / (driftMargin * driftMargin),
	}
	if m.settings.ExactSubproblem {
		want = accuracy{cg: thoroughCG}
	}
	stop, err := m.minimizeModel(m.reduced, m.drift(), limit, want)
	m.radius = m.scaledNorm()
	m.fit = m.fraction * m.stepToBound()
	if m.settings.Radius != 0 {
		m.fit = m.settings.Radius / m.radius
	}
	m.fit = min(m.fit, 1/(m.settings.Delta*m.radius))
	if stop == krylov.NegativeCurvature && m.settings.ExactSubproblem {
		m.fit = min(m.fit, 0.5) // (2.5) fails, so ν is too small
	}
	return err
}

// searchNu solves (SP) exactly: it finds the ν of (2.4), for which the step has the wanted length or ν is zero.
// The fit rises with ν and is nearly linear in it (Moré and Sorensen 1983), so a safeguarded secant rule is quick.
func (m *affine) searchNu() error {
	low, high := 0.0, math.Inf(1)
	lastNu, lastFit := 0.0, 0.0
	for range maxNuSolves {
		if m.fit < 1 {
			low = m.nu
		} else {
			high = m.nu
		}
		if math.Abs(m.fit-1) <= radiusTolerance || high <= leastNu || m.radius == 0 {
			break
		}
		next := m.nu + (1-m.fit)*(m.nu-lastNu)/(m.fit-lastFit)
		switch {
		case next > low && next < high:
		case low == 0:
			next = leastNu
		case math.IsInf(high, 1):
			next = maxNuChange * low
		default:
			next = math.Sqrt(low * high)
		}
		lastNu, lastFit = m.nu, m.fit
		if err := m.factorizeFor(max(next, leastNu)); err != nil {
			return err
		}
		if err := m.solveForNu(); err != nil {
			return err
		}
	}
	return nil
}

// maxStretch bounds the lengthening of a step, which also multiplies the part that mends A x = b.
const maxStretch = 1.5

// stretch scales d to the wanted length, or to the model's minimiser along it, and sets f(x) - φ(d) of (2.1).
func (m *affine) stretch() {
	m.a.MulTransVecTo(m.gradient, m.lambda)
	vec.AddScaled(m.pool, m.gradient, m.reduced, 1, m.gradient)
	// On ker A this is ∇fᵀd, without the cancellation of a sum of large terms.
	slope, curvature := min(0, vec.Dot(m.pool, m.gradient, m.d)), m.curvature()
	alpha := min(m.fit, maxStretch)
	if m.settings.ExactSubproblem {
		alpha = min(alpha, 1)
	} else if curvature > 0 && slope < 0 {
		alpha = min(alpha, -slope/curvature)
	}
	vec.Scale(m.pool, m.d, alpha, m.d)
	m.slope, m.radius = alpha*slope, alpha*m.radius
	m.predicted = max(0, -m.slope-alpha*alpha/2*curvature)
}

func (m *affine) decrease(rho float64) float64 {
	return -rho*m.slope - m.remainder(rho) + roundingDecrease*math.Abs(m.f.Value)
}

func (m *affine) update(rho float64) {
	vec.AddScaled(m.pool, m.y, m.y, -1, m.lambda)
	m.advance(rho)
	fit := m.fit
	if rho < 1 { // the model was trusted too far
		fit = rho * min(fit, 1) * nuLead
	}
	m.nu = max(m.nu*min(max(nuLead/fit, 1/maxNuChange), maxNuChange), leastNu)
	m.fraction = longStep
	if m.gap > faltering*m.lastGap {
		m.fraction = safeStep
	}
	m.lastGap = m.gap
}
