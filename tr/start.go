package tr

import (
	"fmt"
	"math"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/tr/internal/clock"
	"github.com/dikin-go/dikin/tr/internal/objective"
)

// These are in units where the data are near one.
const (
	// A guess is moved this far inside its bounds. The Affine method keeps any that is at least keptMargin inside.
	guessMargin, keptMargin = 1e-2, 1e-10
	// Without a guess, x and z get a margin of these shares of their worst violations, and of their mean sizes.
	pointViolationShare, multiplierViolationShare, meanShare = 0.5, 1.5, 0.5
	// narrowestRange is the least range of a variable that the starting projection's weights go by.
	narrowestRange = 1e-3
	// A bound this many times further off than any x gets a multiplier in proportion, or it would set μ alone.
	farBound = 10
	// startError is the relative accuracy of the projections that give the starting point.
	startError = 1e-2
	// The first μ of the barrier strategy is this share of a typical gradient times a typical distance.
	firstMuShare = 0.5
)

// undefinedStart says what was wrong with the last trial point, which was to be the start.
func (s *state) undefinedStart() error {
	return fmt.Errorf("tr: %s at the starting point", s.f.Undefined())
}

// placing is a rule for moving x inside its bounds: to the margin, or that share of the way across a narrow range,
// from anywhere closer than keep.
type placing struct {
	*state
	margin, share, keep float64
}

func (s *state) placeInside(margin, share, keep float64) {
	parallel.For(s.pool, len(s.x), placing{s, margin, share, keep}, func(p placing, lo, hi int) {
		for j := lo; j < hi; j++ {
			lower, upper := p.program.Lower[j], p.program.Upper[j]
			margin := min(p.margin, p.share*(upper-lower))
			below, above, keep := p.x[j]-lower, upper-p.x[j], min(margin, p.keep)
			if below < keep {
				p.x[j], below, above = lower+margin, margin, upper-lower-margin
			} else if above < keep {
				p.x[j], below, above = upper-margin, upper-lower-margin, margin
			}
			p.lower.S[j], p.upper.S[j] = below, above
		}
	})
}

// evaluate makes x the objective's iterate, and reports whether f is defined there.
func (s *state) evaluate() bool {
	if !s.f.Try(s.x) {
		return false
	}
	s.f.Accept(s.x)
	return true
}

// spread is the mean and the largest of some sizes.
type spread struct{ sum, worst float64 }

func (a spread) merge(b spread) spread { return spread{a.sum + b.sum, max(a.worst, b.worst)} }

// guessPoint sets x by Mehrotra's rule: the least step from the origin, or the bounds nearest to it, that meets the
// rows, moved well inside the bounds. It returns the margin that it used.
func (s *state) guessPoint() (float64, error) {
	parallel.For(s.pool, len(s.x), s, func(s *state, lo, hi int) {
		for j := lo; j < hi; j++ {
			lower, upper := s.program.Lower[j], s.program.Upper[j]
			width := min(max(upper-lower, narrowestRange), 1)
			s.x[j], s.metric[j], s.gradient[j] = min(max(0, lower), upper), 1/(width*width), 0
		}
	})
	s.measureFeasibility()
	if err := s.leastSquares(s.residual, true, startError); err != nil {
		return 0, err
	}
	moved := parallel.Reduce(s.pool, len(s.x), s, func(s *state, lo, hi int) (moved spread) {
		for j := lo; j < hi; j++ {
			s.x[j] += s.d[j]
			moved = moved.merge(spread{math.Abs(s.d[j]), max(s.program.Lower[j]-s.x[j], s.x[j]-s.program.Upper[j])})
		}
		return moved
	}, spread.merge)
	margin := max(pointViolationShare*moved.worst+meanShare*moved.sum/float64(max(len(s.x), 1)), guessMargin)
	s.placeInside(margin, 0.5, margin)
	return margin, nil
}

// leastSquares solves G d + Aᵀλ = gradient, A d = b, with the diagonal G in s.metric.
func (s *state) leastSquares(b []float64, factorize bool, relative float64) error {
	if factorize {
		s.clock.Enter(clock.Prepare)
		if err := s.projection.Factorize(s.ctx, s.plainMetric()); err != nil {
			return err
		}
	}
	s.clock.Enter(clock.Subproblem)
	clear(s.lambda)
	s.projection.Accuracy = precond.Accuracy{Relative: relative}
	return s.projection.Project(s.ctx, s.d, s.lambda, s.gradient, b)
}

// plainMetric includes a convex quadratic term, so that the projection is analysed once, for its final pattern.
func (s *state) plainMetric() precond.Metric {
	g := precond.Metric{Diagonal: s.metric, Shift: dualShift}
	if p := s.program; p.Coupling != nil {
		g.Coupling = p.Coupling
		for j := range s.metric {
			s.metric[j] += math.Abs(p.Diagonal[j])
			if !s.convex {
				s.metric[j] += max(0, objective.Dominance(p.Coupling, j, math.Abs(p.Diagonal[j])))
			}
		}
	}
	return g
}

// guessMultipliers sets y by least squares, and z to the reduced gradient's parts plus a margin.
func (s *state) guessMultipliers(margin float64, factorize bool) error {
	if factorize {
		vec.Fill(s.metric, 1)
	}
	vec.Copy(s.pool, s.gradient, s.f.Gradient)
	if err := s.leastSquares(nil, factorize, startError); err != nil {
		return err
	}
	copy(s.y, s.lambda)
	s.price()
	sizes := parallel.Reduce(s.pool, len(s.x), s, func(s *state, lo, hi int) (sizes spread) {
		for j := lo; j < hi; j++ {
			r, wrong := s.reduced[j], 0.0
			if r > 0 && math.IsInf(s.lower.S[j], 1) || r < 0 && math.IsInf(s.upper.S[j], 1) {
				wrong = math.Abs(r)
			}
			sizes = sizes.merge(spread{math.Abs(r), wrong})
		}
		return sizes
	}, spread.merge)
	lift := max(multiplierViolationShare*sizes.worst+meanShare*sizes.sum/float64(max(len(s.x), 1)), guessMargin)
	far := farBound * (margin + vec.MaxAbs(s.pool, s.x))
	parallel.For(s.pool, len(s.x), lifting{s, margin, lift, far}, lifting.run)
	return nil
}

type lifting struct {
	*state
	margin, lift, far float64
}

func (l lifting) run(lo, hi int) {
	for _, b := range l.sides {
		for j := lo; j < hi; j++ {
			b.Z[j] = (max(b.Sign*l.reduced[j], 0) + l.lift*max(1, l.margin/b.S[j])) * min(1, l.far/b.S[j])
		}
	}
}

// firstMu returns a barrier parameter at which the bounds pull about as hard as f does.
func (s *state) firstMu() float64 {
	var sum float64
	for j, g := range s.f.Gradient {
		sum += math.Abs(g) * min(s.room(j), 1+math.Abs(s.x[j]))
	}
	return max(firstMuShare*sum/float64(max(len(s.x), 1)), firstMuShare*guessMargin)
}
