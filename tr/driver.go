package tr

import (
	"cmp"
	"errors"

	"github.com/dikin-go/dikin/tr/internal/clock"
	"github.com/dikin-go/dikin/tr/internal/objective"
	"github.com/dikin-go/dikin/tr/internal/prepare"
	"github.com/dikin-go/dikin/tr/internal/program"
	"github.com/dikin-go/dikin/tr/internal/progress"
)

// task is a program to solve.
type task struct {
	*solve
	original       *program.Program
	functions      *objective.Functions
	declaredConvex bool
	guess          []float64
	settings       Settings
	// auxiliary marks a program that seeks a certificate for another, and so gets none sought for itself.
	auxiliary bool
	// basicPresolve forbids substitutions, after a stall with them.
	basicPresolve bool
	// repeated marks a program that came with a warm start, and is likely to be solved once more.
	repeated bool
	// slowPivots marks a linear network that pivots alone have failed to finish in time.
	slowPivots bool
	// restricted marks a network on the sifter's working set.
	restricted bool
}

// scaledBy says where an attempt's units come from.
type scaledBy int

const (
	theData scaledBy = iota
	// theBestPoint is that of the attempts before, for when the data have misled the choice.
	theBestPoint
)

// attempt is one go at a prepared program: its units, and the start and method that the launcher gives it.
type attempt struct {
	units scaledBy
	// cautious leaves out oversteps, and begins again if the attempt before was trying them.
	cautious bool
	launch   func(*launcher) (strategy, error)
}

// attempts are made in order, for as long as each ends stuck.
func attempts() []attempt {
	return []attempt{
		{theData, false, (*launcher).first},
		{theData, true, (*launcher).first},
		{theBestPoint, true, (*launcher).first},
		{theData, false, (*launcher).second},
	}
}

// errNotApplicable ends an attempt that does not suit the program, or what has gone before.
var errNotApplicable = errors.New("the attempt does not apply")

// driver takes a task through preparation and the attempts to a result.
type driver struct {
	task     *task
	work     *workspace
	judge    *judge
	prepared *prepare.Prepared
	finisher *finisher
	sifter   *sifter
	scalings [theBestPoint + 1]scaled
}

// scaled is what the attempts in one choice of units share.
type scaled struct {
	interior *interior
	launcher *launcher
	prover   *prover
}

// run solves the task. The error is for bad input.
func (t task) run(w *workspace) (*Result, error) {
	d := &driver{task: &t, work: w, judge: &judge{task: &t}}
	cause := d.drive()
	if progress.IsStuck(cause) && d.prepared.Mapping.Substituted() { // the substitutions' rounding may be the cause
		t.basicPresolve = true
		return t.run(w.fresh())
	}
	result, err := d.judge.result(cause, d.ending())
	if err == nil && d.prepared != nil {
		result.Removals = removalsOf(d.prepared.Removed)
	}
	return result, err
}

// drive returns why the solve ended, which at best is a claim.
func (d *driver) drive() error {
	err := d.resumeTree()
	if err == nil {
		err = d.prepare()
	}
	if err == nil {
		d.finisher, err = newFinisher(d.task, d.prepared, d.judge, d.work)
	}
	if err == nil {
		err = d.finisher.pivotFirst()
	}
	if err == nil {
		err = d.sift()
	}
	for _, a := range attempts() {
		if err != nil && !progress.IsStuck(err) {
			break
		}
		if end := d.try(a); !errors.Is(end, errNotApplicable) && (a.units == theData || !progress.IsStuck(end)) {
			err = end // a stall is told in the units of the point that is reported
		}
	}
	return err
}

// resumeTree goes on from the tree of a network that was given as one, and so spares it the preparation.
func (d *driver) resumeTree() error {
	t := d.task
	if t.original.Graph == nil || !t.original.IsLinear() || !t.settings.resumesTree() {
		return nil
	}
	prepared, err := prepare.ForPivots(t.original)
	if err != nil {
		return err
	}
	f, err := newFinisher(t, prepared, d.judge, d.work)
	if err == nil {
		err = f.pivotFirst()
	}
	if err == nil && f.search != nil { // the pivots were given up, and would be again
		t.settings.WarmStart, t.guess, t.slowPivots = nil, nil, true
	}
	if _, ok := errors.AsType[*claim](err); ok {
		d.prepared, t.stats.Rows, t.stats.Columns = prepared, prepared.Program.Rows, prepared.Program.Cols
	} else if progress.IsStuck(err) {
		return nil
	}
	return err
}

func (d *driver) prepare() error {
	t := d.task
	t.clock.Enter(clock.Prepare)
	prepared, proof, err := prepare.Program(t.ctx, t.original, prepare.Options{
		NoPresolve: t.settings.NoPresolve, Scope: t.scope(),
		DeclaredConvex: t.declaredConvex, Convexity: d.work.convexity, Tolerance: t.settings.Tolerance, Pool: t.pool,
	})
	if d.prepared = prepared; prepared != nil && !t.auxiliary && !t.restricted {
		t.stats.Rows, t.stats.Columns = prepared.Program.Rows, prepared.Program.Cols
	}
	return proved(proof, err)
}

// sift tries column generation on a dense network, unless pivots are still to finish it.
func (d *driver) sift() error {
	if d.finisher.search != nil || !suitsSifting(d.task, d.prepared) {
		return nil
	}
	d.sifter = &sifter{task: d.task, prepared: d.prepared, judge: d.judge}
	return d.sifter.sift()
}

// try makes one attempt. If that gets stuck, its best point may be optimal after all, or the program infeasible.
func (d *driver) try(a attempt) (err error) {
	s := &d.scalings[a.units]
	switch {
	case s.interior == nil, a.cautious && s.interior.parts.Tuning.IsOnTrial() && s.launcher.restartable:
		err = d.scale(s, a)
	case a.cautious:
		return errNotApplicable
	}
	if s.interior == nil {
		return err
	}
	defer d.task.countWork(s.interior.parts.Subproblem)
	var m strategy
	if err == nil {
		m, err = a.launch(s.launcher)
	}
	if err == nil {
		err = s.interior.optimize(m)
	}
	if progress.IsStuck(err) {
		err = cmp.Or(s.interior.settleForBest(), err)
	}
	if progress.IsStuck(err) && !errors.Is(err, errWithdrawn) {
		err = cmp.Or(s.prover.seekConflict(), err)
	}
	return err
}

// scale sets up the attempts in a choice of units, and makes the searches for a proof that come before any iteration.
func (d *driver) scale(s *scaled, a attempt) (err error) {
	t, work := d.task, d.work
	var best []float64
	if a.units == theBestPoint {
		if best, work = d.scalings[theData].interior.bestInStandardForm(), new(workspace); best == nil || t.auxiliary || t.original.Smooth {
			return errNotApplicable
		}
	}
	if s.interior, err = newInterior(t, d.prepared, best, a.cautious, work, d.judge, d.finisher); err != nil {
		return err
	}
	s.launcher, s.prover = newLauncher(t, s.interior), &prover{task: t, interior: s.interior, network: d.prepared.Network}
	if !t.auxiliary {
		s.interior.prover = s.prover
	}
	if err := s.launcher.findDomain(); err != nil || t.auxiliary {
		return err
	}
	if err := s.prover.findCycle(); err != nil || !d.finisher.foundNone || !s.prover.isPending() {
		return err
	}
	return s.prover.diagnose()
}

// ending returns what the judge needs to report on a solve that ends with no optimum.
func (d *driver) ending() ending {
	e := ending{local: d.prepared != nil && !d.prepared.Convex}
	if s := d.scalings[theData]; s.interior != nil {
		e.restoreBest, e.ownResidual = s.launcher.restoreBestOrGuess, s.interior.best.Worst()
	} else if d.sifter != nil && d.sifter.x != nil {
		e.restoreBest, e.ownResidual = d.sifter.restore, d.sifter.residual
	}
	return e
}
