// Package clock charges a solve's time to its phases, and labels CPU profiles with them.
package clock

import (
	"context"
	"runtime/pprof"
	"time"

	"github.com/dikin-go/dikin/internal/parallel"
)

// Phase is a kind of work.
type Phase int

// The phases, as in tr.Times.
const (
	Prepare Phase = iota
	Factor
	Subproblem
	Search
	Vertex
	Verify
	phases
)

// Times is the time spent so far. PhaseOne overlaps the phases.
type Times struct {
	In              [phases]time.Duration
	PhaseOne, Total time.Duration
}

// Clock is always in one phase.
type Clock struct {
	ctx     context.Context
	pool    *parallel.Pool
	labels  [phases]context.Context
	current Phase
	spent   Times

	started, since time.Time
	phaseOne       int // the searches for a feasible point or a certificate that are under way
}

// New returns a clock that has been in Prepare since started. Release must follow.
func New(ctx context.Context, pool *parallel.Pool, started time.Time) *Clock {
	c := &Clock{ctx: ctx, pool: pool, started: started, since: started}
	for p, name := range [phases]string{"prepare", "factor", "subproblem", "search", "vertex", "verify"} {
		c.labels[p] = pprof.WithLabels(ctx, pprof.Labels("phase", name))
	}
	c.Enter(Prepare)
	return c
}

// Enter ends the present phase and begins the next.
func (c *Clock) Enter(next Phase) {
	now := time.Now()
	c.spent.In[c.current] += now.Sub(c.since)
	if c.InPhaseOne() {
		c.spent.PhaseOne += now.Sub(c.since)
	}
	c.current, c.since = next, now
	parallel.Label(c.labels[next], c.pool)
}

// EnterPhaseOne begins a search for a feasible point or a certificate, and returns the function that ends it.
func (c *Clock) EnterPhaseOne() func() {
	c.Enter(c.current)
	c.phaseOne++
	return func() {
		c.Enter(c.current)
		c.phaseOne--
	}
}

// InPhaseOne reports whether such a search is under way.
func (c *Clock) InPhaseOne() bool { return c.phaseOne > 0 }

// Elapsed returns the time since the start.
func (c *Clock) Elapsed() time.Duration { return time.Since(c.started) }

// Read returns the times up to now.
func (c *Clock) Read() Times {
	c.Enter(c.current)
	c.spent.Total = c.since.Sub(c.started)
	return c.spent
}

// Release gives the caller its own labels back.
func (c *Clock) Release() { parallel.Label(c.ctx, c.pool) }
