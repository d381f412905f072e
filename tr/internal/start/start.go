// Package start places the first iterate and its multipliers.
package start

import (
	"context"
	"math"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr/internal/iterate"
	"github.com/dikin-go/dikin/tr/internal/program"
	"github.com/dikin-go/dikin/tr/internal/subproblem"
)

// These are in units where the data are near one.
const (
	// GuessMargin is how far inside its bounds a guess is moved, unless it is to be kept and is keptMargin inside.
	GuessMargin, keptMargin = 1e-2, 1e-10
	// A guess is strictly feasible if it is leastMargin inside, and meets the rows to feasibleRows.
	leastMargin, feasibleRows = 1e-100, 1e-9
	// Without a guess, x and z get a margin of these shares of their worst violations, and of their mean sizes.
	pointViolationShare, multiplierViolationShare, meanShare = 0.5, 1.5, 0.5
	// narrowestRange is the least range of a variable that the starting projection's weights go by.
	narrowestRange = 1e-3
	// startError is the relative accuracy of the projections that give the starting point.
	startError = 1e-2
)

// Starter moves the iterate. It uses the subproblem for least squares, and overwrites Step.
type Starter struct {
	Iterate    *iterate.Iterate
	Subproblem *subproblem.Solver
	Step       *subproblem.Step
	// Mapping leads to the user's variables, in which guesses come.
	Mapping *program.Mapping
}

// Place sets x to the guess, or for nil the origin, moved inside the bounds. With respect, a strictly feasible
// guess stays where it is, and it reports that. With keep, so does any entry that is inside its bounds. It does not evaluate f.
func (s Starter) Place(guess []float64, respect, keep bool) (feasible bool) {
	it := s.Iterate
	if guess == nil {
		clear(it.X)
		it.PlaceInside(1, 0.5, 1)
		return false
	}
	s.setGuess(guess)
	it.MeasureRows()
	feasible = respect && it.Primal <= feasibleRows
	for j, x := range it.X {
		feasible = feasible && x-it.Program.Lower[j] >= leastMargin && it.Program.Upper[j]-x >= leastMargin
	}
	near := GuessMargin
	if feasible {
		near = leastMargin
	} else if keep {
		near = keptMargin
	}
	it.PlaceInside(GuessMargin, GuessMargin, near)
	return feasible
}

// setGuess sets x from a point in the user's variables, with the slacks that match it.
func (s Starter) setGuess(guess []float64) {
	it := s.Iterate
	clear(it.X)
	s.Mapping.DerivePoint(it.X, guess)
	if slacks := s.Mapping.Cols; slacks < len(it.X) {
		it.A.MulVecTo(s.Step.Lambda, it.X)
		it.A.MulTransVecTo(s.Step.D, s.Step.Lambda)
		vec.Scale(it.Pool, it.X[slacks:], -1, s.Step.D[slacks:]) // each slack's column is -1 in its own row
	}
}

// spread is the sum and the largest of some sizes.
type spread struct{ sum, worst float64 }

func (a spread) merge(b spread) spread { return spread{a.sum + b.sum, max(a.worst, b.worst)} }

// margin returns a distance that covers so much of the worst, and a share of the mean over n.
func (a spread) margin(worstShare float64, n int) float64 {
	return max(worstShare*a.worst+meanShare*a.sum/float64(max(n, 1)), GuessMargin)
}

// NearRows sets x by Mehrotra's rule: the least step from the origin, or the bounds nearest to it, that meets the
// rows, moved well inside the bounds. It returns the margin that it used, and does not evaluate f.
func (s Starter) NearRows(ctx context.Context) (float64, error) {
	it := s.Iterate
	parallel.For(it.Pool, len(it.X), s, func(s Starter, lo, hi int) {
		for j := lo; j < hi; j++ {
			lower, upper := s.Iterate.Program.Lower[j], s.Iterate.Program.Upper[j]
			width := min(max(upper-lower, narrowestRange), 1)
			s.Iterate.X[j], s.Step.D[j], s.Step.Gradient[j] = min(max(0, lower), upper), 1/(width*width), 0
		}
	})
	longSlacks := s.longSlacks()
	it.MeasureRows()
	if err := s.Subproblem.PrepareLeastSquares(ctx, s.Step.D, nil); err != nil {
		return 0, err
	}
	if err := s.Subproblem.LeastSquares(ctx, s.Step, it.Residual, startError); err != nil {
		return 0, err
	}
	moved := parallel.Reduce(it.Pool, len(it.X), s, func(s Starter, lo, hi int) (moved spread) {
		x, d, p := s.Iterate.X, s.Step.D, s.Iterate.Program
		for j := lo; j < hi; j++ {
			x[j] += d[j]
			if !longSlacks.has(j) {
				moved = moved.merge(spread{math.Abs(d[j]), max(p.Lower[j]-x[j], x[j]-p.Upper[j])})
			}
		}
		return moved
	}, spread.merge)
	margin := moved.margin(pointViolationShare, len(it.X))
	if moved.sum == 0 && it.Program.Coupling != nil && !it.Program.Smooth { // the rows show no size, and the quadratic term's is the unit
		margin = 1
	}
	it.PlaceInside(margin, 0.5, margin)
	return margin, nil
}

// BackOff moves x towards a point where f is defined, until it is defined at x too. It reports whether that succeeded.
func (s Starter) BackOff(defined []float64) bool {
	it, d := s.Iterate, s.Step.D
	vec.AddScaled(it.Pool, d, defined, -1, it.X)
	for alpha := 0.5; alpha < 1; alpha = (1 + alpha) / 2 {
		if vec.Finite(it.Remainder(d, alpha)) {
			it.Advance(d, alpha)
			return true
		}
	}
	return false
}
