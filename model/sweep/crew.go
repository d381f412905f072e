package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/dikin-go/dikin/model/internal/routing"
	"github.com/dikin-go/dikin/tr"
)

// crew solves scenarios side by side. Each of its workers has a copy of the problem and a solver of its own.
type crew struct {
	subject  *subject
	settings *Settings
	// start is the base's answer, or nil.
	start *tr.Result

	mu       sync.Mutex
	book     *ledger
	progress Progress
}

// solveAll solves the scenarios at the given places. The first worker takes the given copy.
func (c *crew) solveAll(ctx context.Context, first workingCopy, places []int) error {
	c.report()
	threads := cmp.Or(c.settings.Solve.Threads, runtime.GOMAXPROCS(0))
	if pool := c.settings.Solve.Pool; pool != nil {
		threads = pool.Threads()
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var next atomic.Int64
	var working sync.WaitGroup
	failures := make([]error, min(threads, len(places)))
	for w := range failures {
		working.Go(func() {
			own, settings := first, c.settings.Solve
			if w > 0 {
				own = c.subject.newCopy()
			}
			settings.Threads, settings.Pool, settings.Callback = threads/len(failures), nil, nil
			settings.Solver, settings.WarmStart = new(tr.Solver), c.start
			for k := next.Add(1); k <= int64(len(places)) && ctx.Err() == nil; k = next.Add(1) {
				if failures[w] = c.solve(ctx, own, settings, places[k-1]); failures[w] != nil {
					stop()
				}
			}
		})
	}
	working.Wait()
	return cmp.Or(failures...)
}

func (c *crew) solve(ctx context.Context, own workingCopy, settings tr.Settings, place int) error {
	s := &c.book.scenarios[place]
	undo, crossed, mistakes := own.apply(s)
	defer undo()
	if mistakes != nil {
		return errors.Join(mistakes...)
	} else if crossed != "" {
		return c.keep(place, blankResult(s.Name, tr.Infeasible, crossed))
	}
	if c.subject.sparesRoutes {
		ctx = routing.DiscardRoutes(ctx)
	}
	a, err := own.solve(ctx, &settings)
	if err != nil {
		return fmt.Errorf("scenario %q: %w", s.Name, err)
	}
	if r := resultOf(s.Name, a); r.Proved() || ctx.Err() == nil {
		return c.keep(place, r)
	}
	return nil
}

func (c *crew) keep(place int, r Result) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if err := c.book.add(place, r); err != nil {
		return err
	}
	c.progress.Last = c.book.record(place).Result
	c.progress.Solved++
	c.progress.Left--
	c.report()
	return nil
}

func (c *crew) report() {
	if c.settings.Progress != nil {
		c.settings.Progress(c.progress)
	}
}
