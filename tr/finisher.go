package tr

import (
	"errors"
	"math"

	"github.com/dikin-go/dikin/internal/flow"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr/internal/clock"
	"github.com/dikin-go/dikin/tr/internal/method"
	"github.com/dikin-go/dikin/tr/internal/prepare"
	"github.com/dikin-go/dikin/tr/internal/program"
	"github.com/dikin-go/dikin/tr/internal/progress"
	"github.com/dikin-go/dikin/tr/internal/vertex"
)

// Interior iterations on a linear network are worth their cost only while they save more pivots than that.
const (
	// The primal-dual method hands over at this gap and primal residual.
	handOverGap, handOverPrimal = 0.1, 1e-2
	// Pivoting from scratch may take the work of so many iterations, each counted as so many passes over the network.
	coldIterations, passesPerIteration = 25, 20
)

// finisher ends a solve at a vertex, by the simplex method. Its methods return the claim, or nil for none.
type finisher struct {
	task     *task
	prepared *prepare.Prepared
	judge    *judge
	work     *pivotStorage
	lasting  bool
	// search is nil if no vertex is to be sought, or none any longer.
	search *vertex.Search
	// foundNone reports that pivots showed, without a proof, that there is no optimum.
	foundNone bool
}

type pivotStorage struct {
	pivots flow.Solver
	x, y   []float64
}

func newFinisher(t *task, prepared *prepare.Prepared, j *judge, w *workspace) (f *finisher, err error) {
	f = &finisher{task: t, prepared: prepared, judge: j, work: &w.pivots, lasting: w.lasting}
	if prepared.Network != nil && prepared.Program.IsLinear() && !t.settings.NoVertex {
		f.search, err = vertex.New(t.ctx, prepared.Network, t.pool)
	}
	return f, err
}

// pivotFirst tries to reach the vertex with no interior iteration, from the warm start if there is one.
func (f *finisher) pivotFirst() error {
	s, p, m := &f.task.settings, f.prepared.Program, &f.prepared.Mapping
	if f.search == nil || f.task.slowPivots || s.asksForIterations() {
		return nil
	}
	var x, y []float64
	if warm := s.WarmStart; warm != nil {
		f.work.x, f.work.y = vec.Zeroed(f.work.x, p.Cols), vec.Zeroed(f.work.y, p.Rows)
		x, y = f.work.x, f.work.y
		m.DerivePoint(x, warm.X)
		vertex.SetSlacks(p, x, m.Cols)
		if warm.RowDuals != nil {
			m.DeriveDuals(y, warm.RowDuals)
		}
		f.work.pivots.Resuming = s.resumesTree()
	}
	return f.pivot(x, y, passesPerIteration*min(coldIterations, s.MaxIterations))
}

// offer pivots from the iterate, whose units are m's, once that is near enough.
func (f *finisher) offer(parts method.Parts, m *program.Mapping) error {
	it, x, y := parts.Iterate, parts.Step.Gradient, parts.Step.Lambda // free between iterations
	near := it.Gap <= handOverGap && it.Primal <= handOverPrimal
	if f.task.settings.Method == Affine {
		near = it.Gap <= math.Sqrt(parts.Tolerance)
	}
	if f.search == nil || !near {
		return nil
	}
	vec.Scale(it.Pool, x, m.Unit, it.X)
	vec.Scale(it.Pool, y, m.Cost, it.Y)
	err := f.pivot(x, y, math.MaxInt32)
	f.search = nil
	return err
}

// pivot seeks the vertex from a guess in the prepared program's units, which it overwrites, and checks what it finds.
func (f *finisher) pivot(x, y []float64, passes int) error {
	t, m, a := f.task, &f.prepared.Mapping, &f.judge.answer
	t.clock.Enter(clock.Vertex)
	found, err := f.search.Pivot(t.ctx, &f.work.pivots, x, y, passes)
	if f.work.pivots.Resuming = false; !f.lasting {
		*f.work = pivotStorage{} // which the iterations may need the room of
	}
	if errors.Is(err, vertex.ErrNoOptimum) {
		f.search, f.foundNone = nil, true
		return progress.Stuck("%v", err)
	}
	if found == nil {
		return err
	}
	f.search = nil
	t.stats.Pivots += found.Pivots
	if m.ColumnOf == nil && a.X == nil {
		a.X = found.X[:m.Cols:m.Cols] // each entry is restored in place
	}
	if found.Exact && t.original.Graph != nil && f.judge.restoreWhole(m, found.X, found.Y) {
		return &claim{exact: true}
	}
	if f.judge.restore(m, found.X, found.Y); !f.judge.passes() {
		return nil
	}
	return &claim{exact: found.Exact && !f.prepared.Mapping.Substituted() && vertex.AsGiven(t.pool, t.original, a.X)}
}
