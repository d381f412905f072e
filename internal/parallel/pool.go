// Package parallel runs loops on a pool of goroutines.
//
// A loop is cut into pieces by its length alone, and partial results are merged in order, so results do not depend
// on the number of threads. A loop's body is a function of an explicit argument, not a closure, because a closure
// shared with other goroutines would be allocated at every call.
package parallel

import (
	"context"
	"runtime"
	"runtime/pprof"
	"sync"
	"sync/atomic"
	"time"
)

// An idle worker polls this often before it sleeps: about a millisecond, which outlasts the serial gaps between a
// solver's loops. Waking a sleeper costs more than a short loop takes.
const (
	pollsBeforeSleep = 1 << 21
	pollsPerYield    = 1 << 13
)

// mostThreads bounds a pool on a machine with fewer processors, where more would only take memory and wait.
const mostThreads = 256

// Pool is a set of worker goroutines, started at first need. A nil or zero Pool runs everything on the caller.
// One goroutine at a time may use a Pool. A loop begun inside another runs serially.
type Pool struct {
	threads int
	// shares has one for each thread that runs. More than there are cores would only be in each other's way.
	shares  []share
	started bool
	workers sync.WaitGroup
	wake    chan struct{}
	closing chan struct{}
	jobs    map[any]any // one reusable job for each type of loop
	job     runner
	labels  context.Context
	panicky atomic.Pointer[any]

	running  atomic.Bool
	_        [64]byte
	round    atomic.Uint64 // odd while a loop is open to workers
	closed   atomic.Bool
	_        [64]byte
	inside   atomic.Int32
	sleepers atomic.Int32
}

// share is the run of tasks that a worker takes first, so that it meets the same data in successive loops.
type share struct {
	next atomic.Int64
	end  int64
	_    [112]byte // keeps shares on separate cache lines
}

type runner interface{ run(task, worker int) }

// NewPool returns a pool of the given size, which counts the caller. Zero or less means GOMAXPROCS.
func NewPool(threads int) *Pool {
	if threads <= 0 {
		threads = runtime.GOMAXPROCS(0)
	}
	threads = min(threads, max(mostThreads, runtime.GOMAXPROCS(0)))
	running := min(threads, max(runtime.NumCPU(), 2))
	return &Pool{threads: threads, shares: make([]share, running), wake: make(chan struct{}, running), jobs: map[any]any{}}
}

// Threads returns the size of the pool.
func (p *Pool) Threads() int {
	if p == nil {
		return 1
	}
	return max(p.threads, 1)
}

// Close stops the workers and waits for them. A later loop starts them again.
func (p *Pool) Close() {
	if p == nil || !p.started {
		return
	}
	p.closed.Store(true)
	close(p.wake)
	close(p.closing)
	p.workers.Wait()
	p.wake = make(chan struct{}, len(p.shares))
	p.closed.Store(false)
	p.started = false
}

// Label gives the caller, and the workers during later loops, the profiler labels of ctx.
func Label(ctx context.Context, p *Pool) {
	pprof.SetGoroutineLabels(ctx)
	if p != nil {
		p.labels = ctx
	}
}

// acquire reports whether a loop of so many tasks should use the workers. If so, dispatch must follow.
func (p *Pool) acquire(tasks int) bool {
	return tasks > 1 && p.Threads() > 1 && p.running.CompareAndSwap(false, true)
}

// dispatch runs every task of the job. A panic in any task resumes on the caller once all workers have left.
func (p *Pool) dispatch(job runner, tasks int) {
	if !p.started {
		p.start()
	}
	p.job = job
	for w := range p.shares {
		p.shares[w].next.Store(int64(w * tasks / len(p.shares)))
		p.shares[w].end = int64((w + 1) * tasks / len(p.shares))
	}
	p.round.Add(1)
	for range min(int(p.sleepers.Load()), tasks-1) {
		select {
		case p.wake <- struct{}{}:
		default:
		}
	}
	p.drain(0)
	p.round.Add(1)
	for polls := 1; p.inside.Load() != 0; polls++ {
		if polls%pollsPerYield == 0 {
			Yield(polls / pollsPerYield)
		}
	}
	p.running.Store(false)
	if value := p.panicky.Swap(nil); value != nil {
		panic(*value)
	}
}

func (p *Pool) start() {
	p.started, p.closing = true, make(chan struct{})
	for w := 1; w < len(p.shares); w++ {
		alarm := time.NewTimer(mostRest)
		p.workers.Go(func() { p.work(w, alarm) })
	}
}

func (p *Pool) work(worker int, alarm *time.Timer) {
	defer alarm.Stop()
	var done uint64
	var crowding crowding
	began := time.Now()
	for polls := 1; !p.closed.Load(); polls++ {
		switch round := p.round.Load(); {
		case round%2 == 1 && round != done:
			p.inside.Add(1)
			if p.round.Load() == round {
				if p.labels != nil {
					pprof.SetGoroutineLabels(p.labels)
				}
				p.drain(worker)
			}
			p.inside.Add(-1)
			done, polls = round, 0
		case polls >= pollsBeforeSleep:
			p.sleepers.Add(1)
			if p.round.Load() == round {
				<-p.wake
			}
			p.sleepers.Add(-1)
			polls = 0
		case polls%pollsPerYield == 0:
			before := time.Since(began)
			Yield(polls / pollsPerYield)
			if rest := crowding.observe(before, time.Since(began)); rest > 0 {
				p.standDown(alarm, rest)
			}
		}
	}
}

// standDown leaves the loops to the other threads for a while.
func (p *Pool) standDown(alarm *time.Timer, rest time.Duration) {
	alarm.Reset(rest)
	select {
	case <-alarm.C:
	case <-p.closing:
	}
}

// drain runs the worker's own share, then what is left of the others.
func (p *Pool) drain(worker int) {
	defer p.catch()
	for k := range p.shares {
		s := &p.shares[(worker+k)%len(p.shares)]
		for s.next.Load() < s.end {
			if task := s.next.Add(1) - 1; task < s.end {
				p.job.run(int(task), worker)
			}
		}
	}
}

func (p *Pool) catch() {
	if recovered := recover(); recovered != nil {
		value := recovered
		p.panicky.CompareAndSwap(nil, &value)
	}
}
