package iterate

import (
	"math"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr/internal/bound"
)

// move is a step of α along d.
type move struct {
	*Iterate
	to, d []float64
	alpha float64
}

// StepToBound returns the multiple of d that first meets a bound.
func (it *Iterate) StepToBound(d []float64) float64 { return it.StepPastBound(d, 0) }

type approach struct {
	*Iterate
	d      []float64
	beyond float64
}

// StepPastBound returns the multiple of d that first passes a bound by the given distance.
func (it *Iterate) StepPastBound(d []float64, beyond float64) float64 {
	return 1 / parallel.Max(it.Pool, len(d), approach{it, d, beyond}, func(a approach, lo, hi int) (most float64) {
		for _, b := range a.Sides {
			most = max(most, b.FastestApproach(a.d, a.beyond, lo, hi))
		}
		return most
	})
}

type barrierMove struct {
	move
	bound.Barrier
}

// BarrierDecrease returns how much the barrier falls from x to x + αd.
func (it *Iterate) BarrierDecrease(barrier bound.Barrier, d []float64, alpha float64) float64 {
	return parallel.Sum(it.Pool, len(d), barrierMove{move{it, nil, d, alpha}, barrier}, func(m barrierMove, lo, hi int) (sum float64) {
		for _, b := range m.Sides {
			sum += b.BarrierDecrease(m.Barrier, m.d, m.alpha, lo, hi)
		}
		return sum
	})
}

func (m move) locate(lo, hi int) {
	vec.AddScaled(nil, m.to[lo:hi], m.X[lo:hi], m.alpha, m.d[lo:hi])
	for _, b := range m.Sides {
		b.Pin(m.to, m.d, m.alpha, lo, hi)
	}
}

// Remainder tries the point x + αd. It returns f(x + αd) - f(x) - α∇f(x)ᵀd, or NaN if f is undefined there.
func (it *Iterate) Remainder(d []float64, alpha float64) float64 {
	if it.F.IsSmooth() {
		it.trial = vec.Resize(it.trial, len(d))
		parallel.For(it.Pool, len(d), move{it, it.trial, d, alpha}, move.locate)
		if !it.F.Try(it.trial) {
			return math.NaN()
		}
	}
	return it.F.Remainder(alpha, d)
}

// Advance moves x by αd, which must be the last step that was tried.
func (it *Iterate) Advance(d []float64, alpha float64) {
	parallel.For(it.Pool, len(d), move{it, it.X, d, alpha}, func(m move, lo, hi int) {
		m.locate(lo, hi)
		for _, b := range m.Sides {
			b.Advance(m.X, m.d, m.alpha, lo, hi)
		}
	})
	it.F.Accept(it.X)
	it.LastStep = alpha
}

type placing struct {
	*Iterate
	margin, share, keep float64
}

// PlaceInside sets the distances s. It first moves each variable that is closer to a bound than keep: to the margin,
// or that share of the way across a narrow range.
func (it *Iterate) PlaceInside(margin, share, keep float64) {
	it.impose(margin, 0)
	parallel.For(it.Pool, len(it.X), placing{it, margin, share, keep}, func(p placing, lo, hi int) {
		for j := lo; j < hi; j++ {
			lower, upper := p.Lower.Bound[j], p.Upper.Bound[j]
			margin := min(p.margin, p.share*(upper-lower))
			below, above, keep := p.X[j]-lower, upper-p.X[j], min(margin, p.keep)
			if below < keep {
				p.X[j], below, above = lower+margin, margin, upper-lower-margin
			} else if above < keep {
				p.X[j], below, above = upper-margin, upper-lower-margin, margin
			}
			p.Lower.S[j], p.Upper.S[j] = below, above
		}
	})
	it.LastStep = 0
}

type bracketing struct {
	*Iterate
	low, high float64
}

// Bracket brings each s·z into [low, high], by changing z.
func (it *Iterate) Bracket(low, high float64) {
	parallel.For(it.Pool, len(it.X), bracketing{it, low, high}, func(r bracketing, lo, hi int) {
		for _, b := range r.Sides {
			b.Bracket(r.low, r.high, lo, hi)
		}
	})
}
