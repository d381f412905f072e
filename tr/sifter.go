package tr

import (
	"errors"
	"math"

	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/tr/internal/clock"
	"github.com/dikin-go/dikin/tr/internal/objective"
	"github.com/dikin-go/dikin/tr/internal/prepare"
	"github.com/dikin-go/dikin/tr/internal/program"
	"github.com/dikin-go/dikin/tr/internal/progress"
	"github.com/dikin-go/dikin/tr/internal/sifting"
)

const (
	// From so many arcs for each node, a few solves on a working set cost less than one on all the arcs.
	denseArcs = 128
	// The rounds take several times as many iterations, which a limit must leave room for.
	siftingIterations = 300
	// The sample has so many arcs for each node. In each round each node offers so many, or half as many again as carry
	// flow if that is more.
	sampleArcs, offeredArcs = 12, 14
	// looseTolerance serves while more than manyAttractive arcs for each node price out. The sample must be solved more
	// closely, to tell how many arcs carry flow.
	looseTolerance, manyAttractive, sampleTolerance = 0.1, 2, 1e-2
	// The sifter withdraws if the first of these shares of the arcs seems at the start to carry flow, if the set comes
	// to hold the second, or once the rounds have cost as much as maxSiftingWork iterations on all the arcs.
	maxCarryingShare, maxSetShare, maxSiftingWork = 0.1, 0.25, 12
	// pricingWork is the cost of a round's passes, in such iterations.
	pricingWork = 0.125
)

// sifter solves a dense network by column generation: it iterates on a working set of arcs, and prices the others.
type sifter struct {
	task     *task
	prepared *prepare.Prepared
	judge    *judge
	set      *sifting.Set
	work     workspace
	// spent is the work so far, in iterations on all the arcs.
	spent float64
	// x and y are the last restricted solution, on arcs.
	arcs []int32
	x, y []float64
	// residual is its largest in the restricted program, and +∞ where that says nothing of the user's.
	residual float64
}

// suitsSifting reports whether the program is a dense network with a convex separable objective, and the settings leave
// the way to the optimum open. A guess of the user's is a point that the iterations must start from.
func suitsSifting(t *task, prepared *prepare.Prepared) bool {
	p, s := prepared.Program, &t.settings
	dense := p.Graph != nil && p.Rows > 0 && p.Cols/p.Rows >= denseArcs
	open := s.Method == PrimalDual && s.Projection == precond.Auto && s.Preconditioner == nil &&
		s.modelSource() == objective.Given && s.MaxIterations-t.stats.Iterations >= siftingIterations
	unguided := t.guess == nil || s.WarmStart != nil && s.WarmStart.RowDuals != nil
	return dense && prepared.Convex && !p.Smooth && p.Coupling == nil && open && unguided && !t.auxiliary && !t.restricted
}

// sift returns the claim, or the limit that was reached, or nil if it withdraws.
func (s *sifter) sift() error {
	err := s.rounds()
	if errors.Is(err, errNotApplicable) || progress.IsStuck(err) {
		return nil
	}
	return err
}

func (s *sifter) rounds() error {
	t, p := s.task, s.prepared.Program
	s.set, s.y, s.work.lasting = sifting.New(p, t.pool), make([]float64, p.Rows), true
	err := s.begin()
	if s.residual = math.Inf(1); err != nil {
		return err
	}
	// In the end game few arcs price out. Solves are then tight and warm, and the set only grows, so that no round
	// repeats another. Only a tight solve can end the rounds.
	var endGame, tight bool
	for round := 0; ; round++ {
		t.clock.Enter(clock.Search)
		carrying := s.set.Classify(s.x, s.y)
		if round == 0 && float64(carrying) > maxCarryingShare*float64(p.Cols) {
			return errNotApplicable
		}
		most := math.Inf(1)
		if tight { // so few arcs are still wanted that none need be taken on promise
			most = 0
		}
		prices := s.set.Price(s.y, max(offeredArcs, 3*carrying/(2*p.Rows)), most)
		s.spent += pricingWork
		switch {
		case tight && prices.Attractive == 0:
			return s.check()
		case s.spent > maxSiftingWork:
			return errNotApplicable
		}
		tolerance := t.settings.Tolerance
		if endGame = endGame || prices.Attractive <= manyAttractive*p.Rows; endGame {
			s.set.Extend(prices)
		} else {
			s.set.Renew(prices)
			tolerance = max(tolerance, looseTolerance)
		}
		if err := s.solveRestricted(tolerance, endGame); err != nil {
			return err
		}
		tight = tolerance == t.settings.Tolerance
	}
}

// begin finds the first flow and potentials: those of the warm start, or else of a sample of the arcs.
func (s *sifter) begin() error {
	t, p, m := s.task, s.prepared.Program, &s.prepared.Mapping
	if warm := t.settings.WarmStart; warm != nil {
		x := make([]float64, p.Cols)
		m.DerivePoint(x, warm.X)
		m.DeriveDuals(s.y, warm.RowDuals)
		s.set.Adopt(x, s.y)
		s.arcs, s.x = s.set.Arcs, program.Gather(x, s.set.Arcs)
		return nil
	}
	defer t.clock.EnterPhaseOne()() // the sample's objective is not f
	s.set.Sample(p.Cols / (sampleArcs * p.Rows))
	return s.solveRestricted(max(t.settings.Tolerance, sampleTolerance), false)
}

// check claims the last restricted solution if it passes on the whole of the user's program.
func (s *sifter) check() error {
	if s.restore(); s.judge.passes() {
		return &claim{}
	}
	return errNotApplicable
}

// solveRestricted makes the set feasible, and solves on it. Where the restricted program has no optimum, the ordinary
// attempt is left to say why.
func (s *sifter) solveRestricted(tolerance float64, warm bool) error {
	t, whole := s.task, float64(s.prepared.Program.Cols)
	t.clock.Enter(clock.Prepare)
	q, err := s.set.Feasible(t.ctx, s.y, int(maxSetShare*whole))
	if err != nil {
		return err
	}
	if q == nil {
		return errNotApplicable
	}
	sub, before := s.restrictedTask(q, tolerance, warm), t.stats.Iterations
	d := &driver{task: sub, work: &s.work, judge: &judge{task: sub}}
	err = d.drive()
	s.spent += float64(t.stats.Iterations-before) * float64(q.Cols) / whole
	var c *claim
	if errors.As(err, &c) {
		if c.proof != nil {
			return errNotApplicable
		}
		err = nil
	} else if restoreBest := d.ending().restoreBest; restoreBest != nil {
		restoreBest()
	}
	if a := &d.judge.answer; a.X != nil && (err == nil || s.x == nil || a.Worst() < s.residual) {
		s.arcs, s.x, s.y, s.residual = s.set.Arcs, a.X, a.Y, a.Worst()
	}
	return err
}

func (s *sifter) restrictedTask(q *program.Program, tolerance float64, warm bool) *task {
	sub := &task{solve: s.task.solve, original: q, functions: &objective.Functions{}, settings: s.task.settings, restricted: true}
	settings := &sub.settings
	settings.Tolerance, settings.NoVertex, settings.WarmStart = tolerance, true, nil
	if warm {
		sub.guess = s.set.Carry(s.arcs, s.x)
		settings.WarmStart = &Result{X: sub.guess, RowDuals: s.y}
	}
	if callback := settings.Callback; callback != nil {
		settings.Callback = func(it Iteration) {
			restricted := it.X
			it.X = func() []float64 {
				x := make([]float64, s.task.original.Cols)
				s.prepared.Mapping.Point(s.task.pool, x, s.set.Point(s.set.Arcs, restricted()), false)
				return x
			}
			callback(it)
		}
	}
	return sub
}

// restore shows the judge the last restricted solution, with the other arcs at rest.
func (s *sifter) restore() {
	s.task.clock.Enter(clock.Verify)
	m, a, x := &s.prepared.Mapping, &s.judge.answer, s.set.Point(s.arcs, s.x)
	if m.ColumnOf == nil && a.X == nil {
		a.X = x[:m.Cols:m.Cols] // each entry is restored in place
	}
	s.judge.restore(m, x, s.y)
}
