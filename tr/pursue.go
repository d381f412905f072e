package tr

import (
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr/internal/clock"
	"github.com/dikin-go/dikin/tr/internal/method"
	"github.com/dikin-go/dikin/tr/internal/progress"
)

// The loop is stuck after so many iterations without progress. It then looks for a certificate, and failing that
// goes on with more patience.
const (
	patience     = 8
	morePatience = 40
)

// minimize starts the method and iterates to an optimum.
func (r *run) minimize() error {
	m, err := r.firstStrategy()
	if err != nil || r.decided() {
		return err
	}
	r.restartable = !m.Descends()
	return r.optimize(m)
}

// restart gives a stuck method a successor, unless it descends: that one has no better place to start from.
func (r *run) restart(stall error) error {
	if !r.restartable {
		return stall
	}
	m, err := r.secondStrategy()
	if err != nil || r.decided() {
		return err
	}
	return r.optimize(m)
}

// reviseUnits runs again in the units that the best point shows, where the data have misled the choice.
func (r *run) reviseUnits(stall error) error {
	if r.settled != nil || r.auxiliary || r.parts.Iterate == nil || r.program.Smooth {
		return stall
	}
	t := r.task
	x, _ := r.best.Point(r.parts.Iterate)
	for j, v := range x {
		t.settled = append(t.settled, v*r.mapping.Factor(j))
	}
	if !vec.Finite(vec.MaxAbs(nil, t.settled)) {
		return stall
	}
	again := r.newRun(t, &workspace{})
	err := again.proceed()
	if again.decided() {
		r.outcome = again.outcome
	} else if progress.IsStuck(err) {
		return stall
	}
	return err
}

// pursue iterates to the goal, with one pause at the first sign of trouble to look for a certificate.
func (r *run) pursue(parts method.Parts, m strategy, goal func(*loop) (bool, error)) error {
	l := &loop{solve: r.solve, Parts: parts, strategy: m, settings: &r.settings, reached: goal, userPoint: r.userPoint}
	if !r.diagnosed && !r.auxiliary {
		rules := progress.Rules{Patience: patience, WatchGap: true}
		if m.Descends() {
			rules = progress.Rules{Patience: morePatience}
		}
		if err := l.iterate(rules); !progress.IsStuck(err) || r.settleForBest(err) == nil {
			return err
		}
		if err := r.diagnose(); err != nil || r.decided() {
			return err
		}
	}
	return l.iterate(progress.Rules{Patience: morePatience})
}

// The running estimates differ from the checked residuals, so a check is made once they are within this factor.
// The gap's estimate is close, and must meet the tolerance itself.
const checkWithin = 100

// On a network a check costs half an iteration. It seldom passes until the rows are within this factor of their aim.
const checkRowsWithin = 40

// isOptimal is step 2, with a tolerance: it tests the iterate, on the user's program once it looks good enough.
func (r *run) isOptimal(l *loop) (bool, error) {
	it, tolerance := l.Iterate, l.Tolerance
	r.best.Offer(it, l.Step.D, l.strategy.Descends())
	if r.pivots != nil && r.nearVertex() {
		if err := r.finishAtVertex(); r.optimal || err != nil {
			return r.optimal, err
		}
	}
	within := checkWithin * tolerance
	if l.strategy.Descends() && l.monitor.Idle() { // waiting will not bring the estimates down
		within *= checkWithin
	}
	if !(it.Gap <= tolerance && max(it.Primal, it.Dual) <= within) {
		return false, nil
	}
	if it.Program.Graph != nil && it.Infeasibility > checkRowsWithin*it.RowTolerance() && l.monitor.RowsFall(it) {
		return false, nil
	}
	r.restore(&r.mapping, it.X, it.Duals())
	r.clock.Enter(clock.Search)
	l.monitor.Checked(r.answer.Worst())
	verdict := r.answer.Judge(it.Gap, tolerance)
	if verdict.RowShare > 0 {
		it.TightenRows(verdict.RowShare * it.Infeasibility)
	}
	if verdict.Sharpen {
		l.Subproblem.Sharpen()
	}
	if verdict.Optimal {
		r.best.Take(it)
	}
	r.optimal = verdict.Optimal && l.Subproblem.Convex()
	return verdict.Optimal, nil
}

// optimize iterates to an optimum.
func (r *run) optimize(m strategy) error {
	err := r.pursue(r.parts, m, r.isOptimal)
	if err == nil && !r.decided() { // the search for negative curvature found none, and took the answer's storage
		r.restoreBest()
		r.optimal = r.answer.Worst() <= r.settings.Tolerance
	}
	return err
}

// settleForBest returns nil if the best iterate is optimal after all, although the loop never thought it worth a check.
func (r *run) settleForBest(stall error) error {
	tolerance := r.settings.Tolerance
	r.restoreBest()
	r.optimal = r.isConvex() && r.answer.Worst() <= tolerance && r.best.Worst() <= checkWithin*checkWithin*tolerance
	if r.optimal {
		return nil
	}
	return stall
}
