package method

import (
	"context"
	"math"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/krylov"
	"github.com/dikin-go/dikin/tr/internal/iterate"
	"github.com/dikin-go/dikin/tr/internal/subproblem"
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
	// Bent steps always fit, so ν is kept at this share of what each variable still gains, or they would jam on the bounds.
	nuFloorShare = 0.1
	// Where a bound that the ellipsoid left out cuts the bent step to blockedFit, it has every bound for so many steps.
	blockedFit, cautiousSteps = 0.1, 3
	// leastNu stands for zero, where the model's minimiser lies inside the ellipsoid.
	leastNu = 1e-30
)

// Affine is the paper's method, on f itself.
//
// By Lemma 2.1, the d that solves (M_k + νX⁻²)d = -∇f on ker A solves (SP) for δ_k = ‖X⁻¹d‖. So ν steers the radius,
// and one factorisation an iteration is enough if ν is adapted from the last step.
type Affine struct {
	base
	options AffineOptions

	nu, fraction float64
	// fit is the multiple of the model's step that would have had the wanted length.
	fit     float64
	slope   float64 // ∇fᵀd
	lastGap float64
	// ahead reports that the ellipsoid has only the bounds ahead, and caution counts the steps until it may again.
	ahead   bool
	caution int
}

// AffineOptions are tr.Settings' Radius and ExactSubproblem, and otherwise whether to bend steps.
type AffineOptions struct {
	Radius      float64
	Exact, Bend bool
}

// NewAffine starts from a feasible iterate, and forgets its multipliers.
func NewAffine(p Parts, options AffineOptions) *Affine {
	m := &Affine{base: newBase(p), options: options, fraction: longStep, lastGap: math.Inf(1)}
	m.sp.DropFloor()
	clear(m.it.Y)
	m.Measure()
	m.nu = max(m.it.Complementarity/math.Sqrt(float64(len(m.it.X)+1)), m.tolerance)
	return m
}

// Descends is true: f never rises.
func (*Affine) Descends() bool { return true }

// Measure sets the residuals of (OS).
func (m *Affine) Measure() {
	m.it.MeasureRows()
	m.it.Price()
	m.it.SetOptimality(parallel.Reduce(m.it.Pool, len(m.it.X), m, (*Affine).measureColumns, iterate.Optimality.Merge))
}

// measureColumns takes the reduced gradient as the bounds' multipliers, as (OS) does. Where its sign points to a
// distant bound it is a dual residual instead.
func (m *Affine) measureColumns(lo, hi int) (o iterate.Optimality) {
	for j := lo; j < hi; j++ {
		reduced, distance := m.it.Reduced[j], m.it.Upper.S[j]
		if reduced > 0 {
			distance = m.it.Lower.S[j]
		}
		if size := math.Abs(m.it.X[j]); distance > 1+size {
			o.Dual = max(o.Dual, math.Abs(reduced)/(m.it.GradientUnit()+math.Abs(m.it.F.Gradient[j])+math.Abs(reduced)))
			o.Drift, o.Spread = o.Drift+reduced*m.it.X[j], o.Spread+math.Abs(reduced)*size
		} else {
			o.Gap += math.Abs(reduced) * distance
		}
	}
	return o
}

// BuildModel sets M_k and X_k.
func (m *Affine) BuildModel(ctx context.Context) error {
	if err := m.sp.UpdateModel(); err != nil {
		return err
	}
	shape := subproblem.EveryBound
	if m.options.Bend && m.it.LastStep > 0 && m.caution == 0 {
		shape = subproblem.BoundsAhead
	}
	m.ahead = shape == subproblem.BoundsAhead
	m.sp.UpdateScaling(shape)
	return m.factorizeFor(ctx, m.nu)
}

// factorizeFor prepares to solve (2.2) and (2.3) with the given ν.
func (m *Affine) factorizeFor(ctx context.Context, nu float64) error {
	m.nu = nu
	return m.sp.Factorize(ctx, m, 0, false)
}

// AddDamping adds νX⁻².
func (m *Affine) AddDamping(diagonal []float64, lo, hi int) {
	vec.AddScaled(nil, diagonal[lo:hi], diagonal[lo:hi], m.nu, m.sp.Scaling()[lo:hi])
}

// SolveSubproblem solves (SP).
func (m *Affine) SolveSubproblem(ctx context.Context) error {
	if m.escaping = false; m.sp.Probing() {
		err := m.leaveSaddle(ctx)
		m.slope, m.fit, m.radius = m.reducedSlope(), 1/nuLead, m.sp.ScaledNorm(m.step.D)
		m.nu = max(m.nu, m.predicted)
		return err
	}
	err := m.solveForNu(ctx)
	if err == nil && m.options.Exact {
		err = m.searchNu(ctx)
	}
	if err != nil {
		return err
	}
	m.mu = m.nu
	if err := m.bend(ctx); err != nil {
		return err
	}
	if m.ahead && m.fit < blockedFit {
		m.caution = cautiousSteps
		if err := m.BuildModel(ctx); err != nil {
			return err
		}
		return m.SolveSubproblem(ctx)
	}
	m.stretch()
	return nil
}

// solveForNu sets d, and how well its length fits.
func (m *Affine) solveForNu(ctx context.Context) error {
	clear(m.step.Lambda)
	limit := 1 / m.delta
	if !m.sp.Convex() {
		limit = min(limit, curvedRadius*math.Sqrt(float64(len(m.it.X))))
	}
	want := subproblem.Accuracy{
		Energy: affineError * math.Sqrt(min(m.it.Complementarity, m.nu)), Residual: m.it.RowTolerance() / 2,
		Direct: m.it.RowTolerance() / (subproblem.DriftMargin * subproblem.DriftMargin),
	}
	if m.options.Exact {
		want = subproblem.Accuracy{CG: subproblem.ThoroughCG, Plain: true}
	}
	stop, err := m.sp.Minimize(ctx, m.step, m.it.Reduced, limit, want)
	m.radius = m.sp.ScaledNorm(m.step.D)
	m.fit = m.fraction * m.it.StepToBound(m.step.D)
	if m.options.Radius != 0 {
		m.fit = m.options.Radius / m.radius
	}
	m.fit = min(m.fit, 1/(m.delta*m.radius))
	if stop == krylov.NegativeCurvature && m.options.Exact {
		m.fit = min(m.fit, 0.5) // (2.5) fails, so ν is too small
	}
	return err
}

// searchNu solves (SP) exactly: it finds the ν of (2.4), for which the step has the wanted length or ν is zero.
// The fit rises with ν and is nearly linear in it (Moré and Sorensen 1983), so a safeguarded secant rule is quick.
func (m *Affine) searchNu(ctx context.Context) error {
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
		if err := m.factorizeFor(ctx, max(next, leastNu)); err != nil {
			return err
		}
		if err := m.solveForNu(ctx); err != nil {
			return err
		}
	}
	return nil
}

// bend takes the model's whole step where it can, with the entries that overshoot stopped short of their bounds.
func (m *Affine) bend(ctx context.Context) error {
	if !m.options.Bend || m.fit >= longStep {
		return nil
	}
	model := subproblem.Quadratic{Gradient: m.it.Reduced}
	line, err := m.sp.Bend(ctx, m.step, model, m.fraction)
	if len(m.sp.Bent()) > 0 {
		m.fit, m.radius = line.Alpha, m.sp.ScaledNorm(m.step.D)
		m.fit = min(m.fit, 1/(m.delta*m.radius))
	}
	return err
}

// maxStretch bounds the lengthening of a step, which also multiplies the part that mends A x = b.
const maxStretch = 1.5

// stretch scales d to the wanted length, or to the model's minimiser along it, and sets f(x) - φ(d) of (2.1).
func (m *Affine) stretch() {
	slope, curvature := min(0, m.sp.Slope(m.step, m.it.Reduced)), m.sp.Curvature(m.step.D)
	alpha := min(m.fit, maxStretch)
	if m.options.Exact {
		alpha = min(alpha, 1)
	} else if curvature > 0 && slope < 0 {
		alpha = min(alpha, -slope/curvature)
	}
	vec.Scale(m.it.Pool, m.step.D, alpha, m.step.D)
	m.slope, m.radius = alpha*slope, alpha*m.radius
	m.predicted = max(0, -m.slope-alpha*alpha/2*curvature)
	if !m.options.Exact { // the search scales the prediction by ρ, and what negative curvature adds falls with ρ²
		m.predicted = min(m.predicted, -m.slope)
	}
}

// Decrease returns f(x) - f(x + ρd).
func (m *Affine) Decrease(rho float64) float64 {
	return -rho*m.slope - m.it.Remainder(m.step.D, rho) + roundingDecrease*math.Abs(m.it.F.Value)
}

// Update moves to x + ρd, and adapts ν.
func (m *Affine) Update(rho float64) {
	vec.AddScaled(m.it.Pool, m.it.Y, m.it.Y, -1, m.step.Lambda)
	m.it.Advance(m.step.D, rho)
	fit := m.fit
	if rho < 1 { // the model was trusted too far
		fit = rho * min(fit, 1) * nuLead
	}
	m.nu = max(m.nu*min(max(nuLead/fit, 1/maxNuChange), maxNuChange), leastNu)
	if m.options.Bend {
		m.nu = max(m.nu, nuFloorShare*min(m.predicted, m.it.Complementarity)/float64(len(m.it.X)))
	}
	m.fraction = longStep
	if m.it.Complementarity > faltering*m.lastGap {
		m.fraction = safeStep
	}
	m.caution = max(m.caution-1, 0)
	m.lastGap = m.it.Complementarity
}
