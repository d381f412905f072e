package method

import (
	"math"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr/internal/iterate"
)

// How the barrier strategy's μ and multipliers follow the iterate.

const (
	// After a full step μ aims at this share of the mean s·z, and near the end at as little as leastMuShare.
	muShare, leastMuShare = 0.1, 0.02
	// The gap stays at this share of what the last step gained, or of less near the end. For that μ rises by up to muRise.
	gainShare, muRise = 0.1, 10
	// Once the gap is within so many tolerances, and f still curves down, it stays at this share of the slope along the step.
	closedGap, slopeShare = 100, 0.05
	// s·z stays within this factor of μ, so that M_k stays like the barrier function's Hessian.
	multiplierSpread = 1e10
)

// followMultipliers moves y and z for the share ρ of the whole step, however soon a bound cuts it. A bound that does so
// then has the multiplier to hold its variable back in the next.
func (m *Barrier) followMultipliers(rho float64) {
	m.dualStep = rho
	parallel.For(m.it.Pool, len(m.it.X), m, func(m *Barrier, lo, hi int) {
		for _, b := range m.it.Sides {
			b.Follow(m.step.D, m.dualStep, 1-fractionToBoundary, lo, hi)
		}
	})
	vec.AddScaled(m.it.Pool, m.it.Y, m.it.Y, -1, m.step.Lambda)
}

// priceBent gives each bound that bent the step the multiplier that holds its variable there.
func (m *Barrier) priceBent() {
	it := m.it
	for _, j := range m.sp.Bent() {
		b := &it.Upper
		if m.step.D[j] < 0 {
			b = &it.Lower
		}
		if price, _ := it.Program.Price(int(j), it.Y); b.Z[j] > 0 {
			b.Z[j] = max(b.Z[j], b.Sign*(it.F.Gradient[j]-price))
		}
	}
}

// adaptMu aims below the present gap by as much as the last step earned, but not far below what f is still gaining.
func (m *Barrier) adaptMu() {
	it, bounds := m.it, float64(m.it.Bounds)
	if bounds == 0 {
		return
	}
	gap := parallel.Sum(it.Pool, len(it.X), it, func(it *iterate.Iterate, lo, hi int) (sum float64) {
		for _, b := range it.Sides {
			sum += b.Complementarity(lo, hi)
		}
		return sum
	})
	shortfall := 1 - m.primalStep
	share := max(shortfall*shortfall, min(muShare, max(leastMuShare, math.Sqrt(gap/it.ValueScale()))))
	if m.truncated {
		share = max(share, muShare)
	}
	gain := min(gainShare*m.predicted/bounds, muRise*m.mu) * min(1, math.Sqrt(m.predicted/it.ValueScale()))
	indefinite := !m.sp.Convex() && m.sp.Model().Coupling != nil && (m.sp.NeedsCG() || m.primalStep < blockedStep)
	precision := m.tolerance * it.ValueScale()
	if indefinite && -m.slope > precision && m.mu*bounds < closedGap*precision { // or x would creep along its bounds, and jam
		gain = max(gain, min(-slopeShare*m.slope/bounds, muRise*m.mu))
	}
	m.mu = max(min(share*gap/bounds, m.mu), gain, m.leastMu())
	it.Bracket(m.mu/multiplierSpread, m.mu*multiplierSpread)
}

// reopenGap raises μ to suit the decrease on offer beyond a saddle point.
func (m *Barrier) reopenGap() {
	m.mu = max(m.mu, gainShare*m.predicted/float64(max(m.it.Bounds, 1)))
	m.it.Bracket(m.mu, m.mu)
}
