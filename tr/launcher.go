package tr

import (
	"fmt"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr/internal/iterate"
	"github.com/dikin-go/dikin/tr/internal/method"
	"github.com/dikin-go/dikin/tr/internal/scaling"
	"github.com/dikin-go/dikin/tr/internal/start"
)

// domainTrials bounds the search for a point where f is defined.
const domainTrials = 64

// launcher chooses each attempt's method, and gives it the start that it needs.
type launcher struct {
	task     *task
	interior *interior
	it       *iterate.Iterate
	starter  start.Starter

	// atGuess reports that the iterate is the user's strictly feasible guess, and searched that f is undefined there.
	atGuess, searched bool
	// ceiling is f at such a guess, and otherwise +∞.
	ceiling float64
	// restartable reports that the first method has a successor. One that descends has no better place to start from.
	restartable bool
}

func newLauncher(t *task, in *interior) *launcher {
	p := in.parts
	starter := start.Starter{Iterate: p.Iterate, Subproblem: p.Subproblem, Step: p.Step, Mapping: &in.mapping}
	return &launcher{task: t, interior: in, it: p.Iterate, starter: starter, ceiling: math.Inf(1)}
}

// findDomain places the iterate where f is defined, and takes the objective's unit from its gradient there.
func (l *launcher) findDomain() error {
	it, m := l.it, &l.interior.mapping
	if l.atGuess = l.placeGuess(); !it.F.Try(it.X) {
		if err := l.searchDomain(); err != nil {
			return err
		}
	}
	scaling.Objective(it.Pool, it.Program, m, it.F.TrialGradient())
	it.F.Rescale(m.Cost)
	it.F.Accept(it.X)
	if it.ValueUnit = m.Unit * m.Cost; l.atGuess {
		l.ceiling = it.F.Value
	}
	return nil
}

// searchDomain tries one point after another that meets the rows.
func (l *launcher) searchDomain() error {
	l.atGuess, l.searched = false, true
	undefined := l.undefinedStart()
	for k := range domainTrials {
		if k > 0 {
			l.starter.Scatter(k - 1)
		}
		if err := l.findInterior(true); err != nil || l.it.F.Try(l.it.X) {
			return err
		}
	}
	return fmt.Errorf("%w, and at %d others; give a Start where it is defined", undefined, domainTrials)
}

// first is the method that the settings ask for.
func (l *launcher) first() (strategy, error) {
	m, err := l.choose()
	l.restartable = err == nil && !m.Descends()
	return m, err
}

func (l *launcher) choose() (strategy, error) {
	s, parts := &l.task.settings, l.interior.parts
	sp, warm := parts.Subproblem, s.WarmStart
	predictable := s.Method == PrimalDual && sp.Convex() && s.Curvature != NoCurvature
	if warm != nil && !l.searched && s.Method == PrimalDual && l.starter.Resume(warm.X, warm.RowDuals, s.Tolerance) {
		if predictable {
			return method.NewMehrotra(parts, true), nil
		}
		return method.NewBarrier(parts, l.ceiling), nil
	}
	margin, err := l.startPoint()
	if err != nil {
		return nil, err
	}
	if predictable && l.suitsLongSteps() && len(l.it.Held()) == 0 {
		return method.NewMehrotra(parts, warm != nil), l.starter.Multipliers(l.task.ctx, margin, l.task.guess == nil && !l.searched)
	}
	if err := l.startFeasible(); err != nil {
		return nil, err
	}
	if s.Method == Affine {
		options := method.AffineOptions{Radius: s.Radius, Exact: s.ExactSubproblem}
		// From a central start, ν soon suits all the variables of a convex quadratic program.
		options.Bend = options == method.AffineOptions{} && (l.atGuess || !sp.Convex() || !sp.Model().IsExact())
		return method.NewAffine(parts, options), nil
	}
	l.starter.Centred()
	return method.NewBarrier(parts, l.ceiling), nil
}

// suitsLongSteps reports a model that is exact or separable. Any other can be far out in a few variables while it is right
// on the whole, as for a minimal surface, and only a search on the barrier function itself keeps f from rising there.
func (l *launcher) suitsLongSteps() bool {
	p := l.it.Program
	coupled := p.Smooth && (p.Coupling != nil || l.task.functions.Hess != nil)
	return !coupled && !l.interior.parts.Subproblem.Model().Implicit
}

// second goes on from where Mehrotra's method got stuck on a user's function, which may be too far from quadratic for
// its long steps.
func (l *launcher) second() (strategy, error) {
	if !l.restartable || !l.it.Program.Smooth || !vec.Finite(l.it.Worst()) {
		return nil, errNotApplicable
	}
	return method.NewBarrier(l.interior.parts, math.Inf(1)), nil
}

// placeGuess reports whether the guess is strictly feasible. An earlier solution is too near its bounds to be kept.
func (l *launcher) placeGuess() bool {
	own := l.task.settings.WarmStart == nil
	return l.starter.Place(l.task.guess, own, own && l.task.settings.Method == Affine)
}

// startPoint improves on the default point where the user gave no guess. It returns the margin to the bounds.
func (l *launcher) startPoint() (float64, error) {
	t := l.task
	if t.guess != nil && t.settings.WarmStart == nil || l.searched {
		return start.GuessMargin, nil
	}
	if t.guess == nil {
		margin, err := l.starter.NearRows(t.ctx)
		if err != nil {
			l.placeGuess() // so that there is a point to report
			return 0, err
		}
		if l.it.Evaluate() {
			return margin, nil
		}
	}
	l.placeGuess()
	if !l.it.Evaluate() {
		return 0, l.undefinedStart()
	}
	return start.GuessMargin, nil
}

// startFeasible runs phase one, which knows nothing of f and so may leave its domain. The start then backs off.
func (l *launcher) startFeasible() error {
	var before []float64
	if l.it.Program.Smooth {
		before = slices.Clone(l.it.X)
	}
	if err := l.findInterior(false); err != nil || l.it.Evaluate() || l.starter.BackOff(before) {
		return err
	}
	return l.undefinedStart()
}

// findInterior meets the rows. It then holds the variables that turn out to have no room, unless it is only trying a
// point and f is undefined there.
func (l *launcher) findInterior(trying bool) error {
	it := l.it
	if it.MeasureRows(); it.Infeasibility <= it.RowTolerance()/2 || l.atGuess {
		return nil
	}
	defer l.task.clock.EnterPhaseOne()()
	lastStep, err := phaseOne(l.interior)
	if err != nil || trying && !it.F.Try(it.X) {
		return err
	}
	return l.starter.HoldImplied(l.task.ctx, lastStep)
}

// undefinedStart says what was wrong with the last trial point, which was to be the start.
func (l *launcher) undefinedStart() error {
	return fmt.Errorf("tr: %s at the starting point", l.it.F.Undefined())
}

// restoreBestOrGuess keeps the promise that the result is no worse than a strictly feasible guess.
func (l *launcher) restoreBestOrGuess() {
	l.interior.restoreBest()
	j := l.interior.judge
	if a := &j.answer; l.ceiling < math.Inf(1) && !(a.Objective <= l.it.ValueUnit*l.ceiling && a.Primal <= l.task.settings.Tolerance) {
		j.restoreOwn(l.task.guess, nil)
	}
}
