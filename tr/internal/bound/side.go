// Package bound has the arithmetic of the barrier: the distances to the bounds, their multipliers, and their steps.
package bound

import (
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/simd"
	"github.com/dikin-go/dikin/internal/vec"
)

// Side is the lower bounds, or the upper ones, with their distances s and multipliers z.
// An absent bound has s = +∞ and z = 0, which drops it from most formulas without a test.
// Methods with lo and hi work on that range of columns, of the side and of their arguments.
type Side struct {
	Sign  float64 // of ds/dx
	Bound []float64
	Count int // of finite bounds
	S, Z  []float64
	// Dz is the step of z. Until d is known it holds t/s, the pull of the target t that s·z aims for.
	Dz []float64
	// Spare is room for a second Dz.
	Spare []float64
}

// Reset sets the bounds, and leaves S to be set.
func (b *Side) Reset(sign float64, bound []float64) {
	b.Sign, b.Bound, b.Count = sign, bound, 0
	for _, v := range bound {
		if !math.IsInf(v, 0) {
			b.Count++
		}
	}
	b.S, b.Z, b.Dz = vec.Resize(b.S, len(bound)), vec.Zeroed(b.Z, len(bound)), vec.Zeroed(b.Dz, len(bound))
}

// Release removes the bounds of some columns.
func (b *Side) Release(columns []int32) {
	b.Bound = slices.Clone(b.Bound)
	for _, j := range columns {
		if !math.IsInf(b.Bound[j], 0) {
			b.Count--
		}
		b.Bound[j], b.S[j], b.Z[j], b.Dz[j] = math.Inf(-int(b.Sign)), math.Inf(1), 0, 0
	}
}

// Impose gives column j, which is at x and has no bound on this side, one with s·z = μ. Bound must be the side's own.
func (b *Side) Impose(j int, bound, x, mu float64) {
	b.Count++
	b.Bound[j], b.S[j], b.Z[j], b.Dz[j] = bound, b.Sign*(x-bound), 0, 0
	if mu > 0 {
		b.Z[j] = mu / b.S[j]
	}
}

// split returns where the assembly kernel's part of a range ends.
func split(lo, hi int) int { return lo + simd.Span(hi-lo) }

// AddCurvature adds z/s to the diagonal.
func (b *Side) AddCurvature(diagonal []float64, lo, hi int) {
	mid := split(lo, hi)
	if mid > lo {
		addQuotientFast(diagonal[lo:mid], b.Z[lo:mid], b.S[lo:mid])
	}
	addQuotientPlain(diagonal[mid:hi], b.Z[mid:hi], b.S[mid:hi])
}

// Target is what s·z aims for: Mu - Weight·ds·dz, for the last step, but no more than Most.
type Target struct{ Mu, Weight, Most float64 }

// Aim sets the target, given the last step d, and adds the barrier's pull to the gradient.
func (b *Side) Aim(gradient, d []float64, t Target, lo, hi int) {
	mid := split(lo, hi)
	if mid > lo {
		aimFast(b.Dz[lo:mid], b.S[lo:mid], d[lo:mid], t.Mu, b.Sign*t.Weight, t.Most)
	}
	aimPlain(b.Dz[mid:hi], b.S[mid:hi], d[mid:hi], t.Mu, b.Sign*t.Weight, t.Most)
	vec.AddScaled(nil, gradient[lo:hi], gradient[lo:hi], -b.Sign, b.Dz[lo:hi])
}

// Reach describes a step: how soon it meets a bound, and what it does to Σ s·z.
type Reach struct {
	// Primal and Dual are the largest of -ds/s and of -dz/z, or zero.
	Primal, Dual   float64
	ZDs, SDz, DsDz float64
}

// Merge returns the reach of two ranges together.
func (a Reach) Merge(b Reach) Reach {
	return Reach{max(a.Primal, b.Primal), max(a.Dual, b.Dual), a.ZDs + b.ZDs, a.SDz + b.SDz, a.DsDz + b.DsDz}
}

// CompleteStep turns Dz from the pull into the step of z, by the linearisation of s·z = t.
func (b *Side) CompleteStep(d []float64, lo, hi int) (r Reach) {
	mid := split(lo, hi)
	if mid > lo {
		completeFast(&r, b.Dz[lo:mid], b.S[lo:mid], b.Z[lo:mid], d[lo:mid], b.Sign)
	}
	return r.Merge(completePlain(b.Dz[mid:hi], b.S[mid:hi], b.Z[mid:hi], d[mid:hi], b.Sign))
}

// Corrector asks that each s·z lie between Low and High after steps of the lengths Primal and Dual (Gondzio 1996).
type Corrector struct{ Low, High, Primal, Dual float64 }

// Recentre sets Spare to the pull of the corrected targets, and adds that to the gradient.
func (b *Side) Recentre(gradient, d []float64, c *Corrector, lo, hi int) {
	mid := split(lo, hi)
	if mid > lo {
		recentreFast(c, b.Spare[lo:mid], b.S[lo:mid], b.Z[lo:mid], d[lo:mid], b.Dz[lo:mid], b.Sign)
	}
	recentrePlain(c, b.Spare[mid:hi], b.S[mid:hi], b.Z[mid:hi], d[mid:hi], b.Dz[mid:hi], b.Sign)
	vec.AddScaled(nil, gradient[lo:hi], gradient[lo:hi], -b.Sign, b.Spare[lo:hi])
}

// Retraction asks that each s·z that a step of the given length takes below Low be put back at Mu.
type Retraction struct {
	Step, Low, Mu float64
	// Lift is the most by which s may be raised, beyond what takes it back to zero.
	Lift float64
}

// Retract lessens the fall of s or of z in those pairs, by changing d and Dz. It returns Σ|s·z| over the pairs that
// the step would have taken past zero.
func (b *Side) Retract(d []float64, r Retraction, lo, hi int) (overshoot float64) {
	d = d[lo:hi]
	along, zs, dz := b.Sign*r.Step, b.Z[lo:hi][:len(d)], b.Dz[lo:hi][:len(d)]
	for j, s := range b.S[lo:hi][:len(d)] {
		z := zs[j]
		nextS, nextZ := s+along*d[j], z+r.Step*dz[j]
		if nextS > 0 && nextS*nextZ > r.Low || z == 0 {
			continue
		}
		if nextS < 0 || nextZ < 0 {
			overshoot += math.Abs(nextS * nextZ)
		}
		if least := s * min(max(r.Mu/(s*max(z, nextZ)), leastShare), 1); nextS < least {
			d[j] = (min(least, max(nextS, 0)+r.Lift) - s) / along
		}
		if least := z * min(max(r.Mu/(z*max(s, nextS)), leastShare), 1); nextZ < least {
			dz[j] = (least - z) / r.Step
		}
	}
	return overshoot
}

// Overshoot returns Σ|s·z| over the pairs that a step of the given length would take past zero.
func (b *Side) Overshoot(d []float64, step float64, lo, hi int) (sum float64) {
	d = d[lo:hi]
	along, zs, dz := b.Sign*step, b.Z[lo:hi][:len(d)], b.Dz[lo:hi][:len(d)]
	for j, s := range b.S[lo:hi][:len(d)] {
		if nextS, nextZ := s+along*d[j], zs[j]+step*dz[j]; nextS < 0 || nextZ < 0 {
			sum += math.Abs(nextS * nextZ)
		}
	}
	return sum
}

// leastShare of s or z is left by a retracted step, so that rounding cannot take it to zero.
const leastShare = 1e-8

// nearShare is the distance, as a share of the bound's size, below which s holds more digits than x does.
const nearShare = 0.25

// Pin recomputes x, which has moved by αd, from its distance wherever that is the more precise of the two.
func (b *Side) Pin(x, d []float64, alpha float64, lo, hi int) {
	mid := split(lo, hi)
	if mid > lo {
		pinFast(x[lo:mid], b.S[lo:mid], b.Bound[lo:mid], d[lo:mid], b.Sign, alpha, nearShare)
	}
	pinPlain(x[mid:hi], b.S[mid:hi], b.Bound[mid:hi], d[mid:hi], b.Sign, alpha, nearShare)
}

// Advance updates the distances to match x, which has moved by αd and been pinned.
func (b *Side) Advance(x, d []float64, alpha float64, lo, hi int) {
	mid := split(lo, hi)
	if mid > lo {
		advanceFast(x[lo:mid], b.S[lo:mid], b.Bound[lo:mid], d[lo:mid], b.Sign, alpha, nearShare)
	}
	advancePlain(x[mid:hi], b.S[mid:hi], b.Bound[mid:hi], d[mid:hi], b.Sign, alpha, nearShare)
}

// Complementarity returns Σ s·z.
func (b *Side) Complementarity(lo, hi int) (sum float64) {
	mid := split(lo, hi)
	if mid > lo {
		sum = complementarityFast(b.S[lo:mid], b.Z[lo:mid])
	}
	return sum + complementarityPlain(b.S[mid:hi], b.Z[mid:hi])
}

// FastestApproach returns the largest of -ds/(s + beyond), or zero.
func (b *Side) FastestApproach(d []float64, beyond float64, lo, hi int) (most float64) {
	for j := lo; j < hi; j++ {
		if ds := b.Sign * d[j]; -ds > most*(b.S[j]+beyond) {
			most = -ds / (b.S[j] + beyond)
		}
	}
	return most
}

// Bracket brings each s·z into [low, high].
func (b *Side) Bracket(low, high float64, lo, hi int) {
	for j := lo; j < hi; j++ {
		b.Z[j] = min(max(b.Z[j], low/b.S[j]), high/b.S[j])
	}
}

// DualResidual returns the largest |reduced - z_lower + z_upper|, each over unit + |gradient| + |reduced|.
// First, the larger multiplier takes up each residual that is below the given share of it.
func DualResidual(lower, upper *Side, reduced, gradient []float64, share, unit float64, lo, hi int) (most float64) {
	mid := split(lo, hi)
	if mid > lo {
		most = dualResidualFast(lower.Z[lo:mid], upper.Z[lo:mid], reduced[lo:mid], gradient[lo:mid], share, unit)
	}
	return max(most, dualResidualPlain(lower.Z[mid:hi], upper.Z[mid:hi], reduced[mid:hi], gradient[mid:hi], share, unit))
}

// hugeX limits the size that Regularize goes by, so that its result stays far from underflow.
const hugeX = 1e15

// Regularize sets diagonal = a/(1 + |x|) + b/(1 + |x|)².
func Regularize(diagonal, x []float64, a, b float64, lo, hi int) {
	mid := split(lo, hi)
	if mid > lo {
		regularizeFast(diagonal[lo:mid], x[lo:mid], a, b, 1, hugeX)
	}
	regularizePlain(diagonal[mid:hi], x[mid:hi], a, b, 1, hugeX)
}
