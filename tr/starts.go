package tr

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync"
	"time"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr/internal/start"
)

// sameOptimum is the number of tolerances by which the objectives of two solves may differ at one optimum.
const sameOptimum = 100

// multistart is the search of [Settings.Starts].
type multistart struct {
	problem  *Problem
	settings Settings
	first    *Result

	sync.Mutex // guards the rest
	next       int
	// finished waits for the earlier starts. Results are judged in order, so the best does not depend on the threads.
	finished map[int]*Result
	judged   int
	best     *Result
	optima   []float64
	work     Stats
}

// minimizeFromMany solves from the usual start, and from the others if that leaves the answer in doubt.
func (s *Solver) minimizeFromMany(ctx context.Context, p *Problem, settings Settings) (*Result, error) {
	began, count := time.Now(), settings.Starts
	settings.Starts = 0
	first, err := s.minimize(ctx, p, &settings)
	if err != nil || !first.Local || first.Certificate != nil {
		return first, err
	}
	if settings.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, began.Add(settings.TimeLimit))
		defer cancel()
	}
	settings.Tolerance = cmp.Or(settings.Tolerance, p.defaultTolerance())
	settings.WarmStart, settings.Callback = nil, nil
	m := &multistart{problem: p, settings: settings, first: first, next: 1, finished: map[int]*Result{}, best: first}
	m.record(0, first)
	m.search(ctx, count)

	best := m.best
	best.Optima, best.Times.Total = len(m.optima), time.Since(began)
	m.work.Rows, m.work.Columns, m.work.Projection = best.Stats.Rows, best.Stats.Columns, best.Stats.Projection
	best.Stats = m.work
	best.Reason += fmt.Sprintf("; starts: %d, different optima: %d", m.judged, best.Optima)
	return best, nil
}

// search runs the other starts, side by side unless they would share something of the user's.
func (m *multistart) search(ctx context.Context, count int) {
	p, s := m.problem, m.settings
	threads := min(cmp.Or(s.Pool, sparse.NewPool(s.Threads)).Threads(), count-1)
	if threads == 1 || p.hasFunction() && p.Fork == nil || s.Preconditioner != nil || s.ModelHessProd != nil {
		m.run(ctx, *p, s, count)
		return
	}
	s.Pool, s.Threads = nil, 1
	var workers sync.WaitGroup
	for range threads {
		own := p
		if p.Fork != nil {
			own = p.Fork()
		}
		workers.Go(func() { m.run(ctx, *own, s, count) })
	}
	workers.Wait()
}

// run takes one start after another. One that has no point where f is defined only counts for nothing.
func (m *multistart) run(ctx context.Context, p Problem, settings Settings, count int) {
	for ctx.Err() == nil {
		m.Lock()
		k := m.next
		m.next++
		m.Unlock()
		if k >= count {
			return
		}
		p.Start = start.Sample(k, m.first.X, p.Lower, p.Upper)
		result, _ := new(Solver).minimize(ctx, &p, &settings)
		m.record(k, result)
	}
}

func (m *multistart) record(k int, result *Result) {
	m.Lock()
	defer m.Unlock()
	m.finished[k] = result
	for r, ok := m.finished[m.judged]; ok; r, ok = m.finished[m.judged] {
		delete(m.finished, m.judged)
		if m.judged++; r != nil {
			m.judge(r)
		}
	}
}

// judge keeps the earlier of two equal results, and never gives up a claim for a point that has none.
func (m *multistart) judge(r *Result) {
	m.work.add(r.Stats)
	best, tolerance := m.best, m.settings.Tolerance
	margin := sameOptimum * tolerance * (1 + math.Abs(r.Objective))
	if r.Status == Optimal && !slices.ContainsFunc(m.optima, func(f float64) bool { return math.Abs(f-r.Objective) <= margin }) {
		m.optima = append(m.optima, r.Objective)
	}
	switch {
	case best.Status == Unbounded, !(r.Residuals.Primal <= tolerance), best.Status == Optimal && r.Status != Optimal && r.Status != Unbounded:
	case r.Status == Unbounded, !(best.Residuals.Primal <= tolerance), r.Objective < best.Objective-margin,
		r.Status == Optimal && best.Status != Optimal && r.Objective <= best.Objective+margin:
		m.best = r
	}
}

func (s *Stats) add(t Stats) {
	s.Iterations += t.Iterations
	s.PhaseOneIterations += t.PhaseOneIterations
	s.SteihaugSteps += t.SteihaugSteps
	s.PCGSteps += t.PCGSteps
	s.Factorizations += t.Factorizations
	s.Pivots += t.Pivots
	s.FuncEvaluations += t.FuncEvaluations
	s.GradEvaluations += t.GradEvaluations
	s.HessEvaluations += t.HessEvaluations
}
