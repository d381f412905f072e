package tr

import (
	"cmp"

	"github.com/dikin-go/dikin/internal/number"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/tr/internal/clock"
	"github.com/dikin-go/dikin/tr/internal/iterate"
	"github.com/dikin-go/dikin/tr/internal/method"
	"github.com/dikin-go/dikin/tr/internal/objective"
	"github.com/dikin-go/dikin/tr/internal/prepare"
	"github.com/dikin-go/dikin/tr/internal/program"
	"github.com/dikin-go/dikin/tr/internal/progress"
	"github.com/dikin-go/dikin/tr/internal/scaling"
	"github.com/dikin-go/dikin/tr/internal/subproblem"
	"github.com/dikin-go/dikin/tr/internal/tuning"
)

const (
	// The loop is in trouble after so many iterations without progress. It then looks for a certificate, and failing
	// that goes on with more patience.
	patience, morePatience = 8, 40
	// The running estimates differ from the checked residuals, so a check is made once they are within this factor.
	// The gap's estimate is close, and must meet the tolerance itself.
	checkWithin = 100
)

// interior iterates on the prepared program in one choice of units, and shows the judge the points that may be optimal.
type interior struct {
	task     *task
	judge    *judge
	finisher *finisher
	work     *workspace

	mapping program.Mapping // from the iterate's program to the user's
	parts   method.Parts
	best    iterate.Best
	// prover is nil if no certificate is wanted.
	prover *prover
}

// errWithdrawn ends an attempt whose oversteps have led to trouble.
var errWithdrawn = progress.Stuck("steps past the bounds jammed")

// workspace is the storage of the iterations, which a Solver keeps for the next solve.
type workspace struct {
	lasting    bool               // whether there may be a next
	convexity  *prepare.Convexity // nil unless lasting
	scaling    *scaling.Memory    // likewise
	vectors    iterate.Vectors
	subproblem subproblem.Workspace
	step       subproblem.Step
	pivots     pivotStorage
}

// fresh returns a workspace that no result has borrowed from.
func (w *workspace) fresh() *workspace {
	if w.lasting {
		return w
	}
	return &workspace{}
}

// newInterior scales the program, by the point where earlier attempts stalled if there is one, and builds the iterate
// and its subproblem.
func newInterior(t *task, prepared *prepare.Prepared, stalledAt []float64, cautious bool, w *workspace, j *judge, f *finisher) (*interior, error) {
	t.clock.Enter(clock.Prepare)
	p, m, err := scaling.Constraints(t.ctx, t.pool, prepared.Program, prepared.Mapping, scaling.Hints{Guess: t.guess, Settled: stalledAt, Memory: w.scaling})
	if err != nil {
		return nil, err
	}
	s := &t.settings
	a, err := w.subproblem.Fit(p, precond.Options{
		Kind: s.Projection, Preconditioner: s.Preconditioner, MemoryLimit: s.MemoryLimit, Pool: t.pool,
	}, w.lasting)
	if err := cmp.Or(err, t.ctx.Err()); err != nil {
		return nil, err
	}
	p.ByColumn = a.Columns() // the same entries, which need not be stored twice
	w.step.Reset(p.Rows, p.Cols)
	in, tuned := &interior{task: t, judge: j, finisher: f, work: w, mapping: m}, tuning.For(p)
	if cautious || t.auxiliary {
		tuned = tuned.Cautious()
	}
	it := iterate.New(&w.vectors, p, a, t.pool, s.Tolerance, func(j int) float64 { return number.Far / m.Factor(j) })
	it.F, it.ValueUnit = objective.New(p, &in.mapping, t.functions, t.pool), m.Unit
	model := objective.NewModel(it.F, s.modelSource(), s.ModelHessProd)
	in.parts = method.Parts{
		Iterate: it, Subproblem: subproblem.New(&w.subproblem, it, model, prepared.Convex, tuned, t.clock), Step: &w.step,
		Tuning: tuned, Tolerance: s.Tolerance, Gamma: s.Gamma, Delta: s.Delta,
	}
	return in, nil
}

// optimize iterates to a claim, or returns why it could not.
func (in *interior) optimize(m strategy) error {
	if err := in.pursue(in.parts, m, in.isOptimal); err != nil {
		return err
	}
	if !in.parts.Subproblem.Convex() { // the search for negative curvature found none, and took the answer's storage
		in.restoreBest()
	}
	if !in.judge.passes() {
		return progress.Stuck("the objective gave another value at the same point")
	}
	return &claim{}
}

// pursue iterates to the goal, with one pause at the first sign of trouble to look for a certificate.
func (in *interior) pursue(parts method.Parts, m strategy, goal func(*loop) (bool, error)) error {
	l := &loop{solve: in.task.solve, Parts: parts, strategy: m, settings: &in.task.settings, userPoint: in.userPoint}
	l.reached = func(l *loop) (bool, error) {
		reached, err := goal(l)
		if !reached && err == nil && in.prover != nil && !m.Descends() {
			err = in.prover.inspect(parts)
		}
		return reached, err
	}
	if in.prover != nil && in.prover.isPending() {
		rules := progress.Rules{Patience: patience, WatchGap: true, ExcuseOversteps: parts.Tuning.DearProofs}
		if m.Descends() {
			rules = progress.Rules{Patience: morePatience}
		}
		if err := l.iterate(rules); !progress.IsStuck(err) {
			return err
		}
		if parts.Tuning.IsOnTrial() && !m.Descends() && !in.prover.suspects() {
			return errWithdrawn
		}
		if err := in.prover.diagnose(); err != nil {
			return err
		}
	}
	return l.iterate(progress.Rules{Patience: morePatience})
}

// isOptimal is step 2, with a tolerance: it tests the iterate, on the user's program once it looks good enough.
func (in *interior) isOptimal(l *loop) (bool, error) {
	it := l.Iterate
	in.best.Offer(it, l.Step.D, l.strategy.Descends())
	if err := in.finisher.offer(l.Parts, &in.mapping); err != nil || !isWorthChecking(l) {
		return false, err
	}
	in.restore(it.X, it.Duals())
	l.clock.Enter(clock.Search)
	l.monitor.Checked(in.judge.answer.Worst())
	verdict := in.judge.answer.Judge(it.Gap, l.Tolerance)
	if verdict.RowShare > 0 {
		it.TightenRows(verdict.RowShare * it.Infeasibility)
	}
	if verdict.Sharpen {
		l.Subproblem.Sharpen()
	}
	if verdict.Optimal {
		in.best.Take(it)
	}
	return verdict.Optimal, nil
}

func isWorthChecking(l *loop) bool {
	it, within := l.Iterate, checkWithin*l.Tolerance
	if l.strategy.Descends() && l.monitor.Idle() { // waiting will not bring the estimates down
		within *= checkWithin
	}
	rowsLag := it.Infeasibility > l.Tuning.CheckRowsWithin*it.RowTolerance() && l.monitor.RowsFall(it)
	return it.Gap <= l.Tolerance && max(it.Primal, it.Dual) <= within && !rowsLag
}

// settleForBest claims the best iterate if it is optimal after all, although the loop never thought it worth a check.
func (in *interior) settleForBest() error {
	in.restoreBest()
	if in.parts.Subproblem.Convex() && in.judge.passes() && in.best.Worst() <= checkWithin*checkWithin*in.parts.Tolerance {
		return &claim{}
	}
	return nil
}

func (in *interior) restore(x, y []float64) {
	if a, w := &in.judge.answer, in.work; a.X == nil && !w.lasting && in.task.original.Cols == len(w.step.Gradient) {
		a.X, a.Z = w.subproblem.Lend(), w.step.Gradient // every iteration refills these, so the answer can borrow them
	}
	in.judge.restore(&in.mapping, x, y)
}

func (in *interior) restoreBest() { in.restore(in.best.Point(in.parts.Iterate)) }

// bestInStandardForm returns the best x without its scales, or nil if that is not finite.
func (in *interior) bestInStandardForm() []float64 {
	x, _ := in.best.Point(in.parts.Iterate)
	unscaled := make([]float64, len(x))
	for j, v := range x {
		unscaled[j] = v * in.mapping.Factor(j)
	}
	if !vec.Finite(vec.MaxAbs(nil, unscaled)) {
		return nil
	}
	return unscaled
}

func (in *interior) userPoint() []float64 {
	p := in.task.original
	x := make([]float64, p.Cols)
	in.mapping.Point(in.task.pool, x, in.parts.Iterate.X, p.Smooth)
	return x
}
