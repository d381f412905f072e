package start

import (
	"context"
	"math"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr/internal/iterate"
)

const (
	// A bound this many times further off than any x gets a multiplier in proportion, or it would set μ alone.
	farBound = 10
	// The first μ of the barrier strategy is this share of a typical gradient times a typical distance.
	firstMuShare = 0.01
)

// Multipliers sets y by least squares, and z to the reduced gradient's parts plus a margin. margin is that of x, and
// weighed says that NearRows has left the projection ready.
func (s Starter) Multipliers(ctx context.Context, margin float64, weighed bool) error {
	it := s.Iterate
	if !weighed {
		if err := s.Subproblem.PrepareLeastSquares(ctx, nil, nil); err != nil {
			return err
		}
	}
	vec.Copy(it.Pool, s.Step.Gradient, it.F.Gradient)
	if err := s.Subproblem.LeastSquares(ctx, s.Step, nil, startError); err != nil {
		return err
	}
	copy(it.Y, s.Step.Lambda)
	it.Price()
	longSlacks := s.longSlacks()
	sizes := parallel.Reduce(it.Pool, len(it.X), it, func(it *iterate.Iterate, lo, hi int) (sizes spread) {
		for j := lo; j < hi; j++ {
			r, wrong := it.Reduced[j], 0.0
			if r > 0 && math.IsInf(it.Lower.S[j], 1) || r < 0 && math.IsInf(it.Upper.S[j], 1) {
				wrong = math.Abs(r)
			}
			if !longSlacks.has(j) {
				sizes = sizes.merge(spread{math.Abs(r), wrong})
			}
		}
		return sizes
	}, spread.merge)
	lift, far := sizes.margin(multiplierViolationShare, len(it.X)), farBound*(margin+vec.MaxAbs(it.Pool, it.X))
	parallel.For(it.Pool, len(it.X), lifting{it, margin, lift, far}, lifting.run)
	return nil
}

type lifting struct {
	*iterate.Iterate
	margin, lift, far float64
}

func (l lifting) run(lo, hi int) {
	for _, b := range l.Sides {
		for j := lo; j < hi; j++ {
			b.Z[j] = (max(b.Sign*l.Reduced[j], 0) + l.lift*max(1, l.margin/b.S[j])) * min(1, l.far/b.S[j])
		}
	}
}

// Centred sets y = 0 and every s·z to one μ, at which the bounds pull far less than f does, and so spare a good start.
func (s Starter) Centred() {
	it, sum := s.Iterate, 0.0
	for j, g := range it.F.Gradient {
		sum += math.Abs(g) * min(it.Room(j), 1+math.Abs(it.X[j]))
	}
	mu := firstMuShare * max(sum/float64(max(len(it.X), 1)), GuessMargin)
	clear(it.Y)
	it.Bracket(mu, mu)
}
