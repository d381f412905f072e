package tr

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/dikin-go/dikin/internal/stack"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr/internal/clock"
	"github.com/dikin-go/dikin/tr/internal/prepare"
	"github.com/dikin-go/dikin/tr/internal/scaling"
)

// Minimize solves p. The error is for bad input, and for a projection that the settings demand but that cannot be had.
// Limits and cancellation give a status instead, with the best point so far. If the context ends before the matrices
// have been read, that point is the start and its residuals are NaN.
func Minimize(ctx context.Context, p *Problem, settings *Settings) (*Result, error) {
	if settings != nil && settings.Solver != nil {
		return settings.Solver.Minimize(ctx, p, settings)
	}
	return new(Solver).minimize(ctx, p, settings)
}

// Solver solves one problem after another. While the matrix stays the same, and only costs, bounds and right-hand
// sides change, it reuses its checks, its proof of convexity, its scaling, orderings and storage.
// Each result is the same as from [Minimize].
//
// The zero value is ready to use. A Solver holds no goroutines between solves, and serves one goroutine at a time.
type Solver struct {
	pool      *sparse.Pool
	structure structure
	work      workspace
}

// Minimize solves p, as the function [Minimize] does.
func (s *Solver) Minimize(ctx context.Context, p *Problem, settings *Settings) (*Result, error) {
	if !s.work.lasting {
		s.work.lasting, s.structure.lasting = true, true
		s.work.convexity, s.work.scaling = new(prepare.Convexity), new(scaling.Memory)
	}
	return s.minimize(ctx, p, settings)
}

func (s *Solver) minimize(ctx context.Context, p *Problem, settings *Settings) (*Result, error) {
	if p != nil && p.status != nil {
		return s.minimizeWatched(ctx, *p, settings)
	}
	if settings != nil && settings.Starts > 1 {
		return s.minimizeFromMany(ctx, p, *settings)
	}
	stack.Reserve()
	started := time.Now()
	original, err := p.vectors()
	if err != nil {
		return nil, err
	}
	if settings == nil {
		settings = &Settings{}
	}
	given := *settings
	given.Tolerance = cmp.Or(given.Tolerance, p.defaultTolerance())
	full, err := given.withDefaults(original.Rows, original.Cols)
	if err != nil {
		return nil, err
	}
	unread := p.setMatrices(ctx, original, &s.structure)
	if unread != nil && !errors.Is(unread, ctx.Err()) {
		return nil, unread
	}
	if full.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, started.Add(full.TimeLimit))
		defer cancel()
	}
	if full.Pool == nil {
		full.Pool = s.Pool(full.Threads)
		defer full.Pool.Close()
	}
	whole := &solve{ctx: ctx, pool: full.Pool, clock: clock.New(ctx, full.Pool, started)}
	defer whole.clock.Release()
	t := task{solve: whole, original: original, functions: p.functions(original), declaredConvex: p.Convex, guess: p.Start, settings: full}
	if full.WarmStart != nil {
		t.guess, t.repeated = full.WarmStart.X, true
	}
	var result *Result
	if unread != nil {
		result = unstarted(t, p.Quadratic)
	} else if result, err = s.solve(t, p.Start); err != nil {
		return nil, err
	}
	result.Ranges.keepClosed(p.Linear, result.ReducedCosts)
	result.Stats, result.Times = whole.stats, timesOf(whole.clock.Read())
	result.Stats.FuncEvaluations, result.Stats.GradEvaluations = t.functions.FuncCalls, t.functions.GradCalls
	result.Stats.HessEvaluations = t.functions.HessCalls
	return result, nil
}

// solve goes on from the warm start's basis if it can, and otherwise iterates and then crosses over.
// start is the problem's own.
func (s *Solver) solve(t task, start []float64) (*Result, error) {
	crosser := &s.structure.crosser
	if result := crosser.resume(&t); result != nil {
		t.stats.Rows, t.stats.Columns = t.original.Rows, t.original.Cols
		return result, nil
	}
	result, err := solveByLevels(t, &s.work)
	if err == nil && result.Status == Stalled && t.settings.WarmStart != nil { // which is only a hint, and may be the cause
		t.settings.WarmStart, t.guess = nil, start
		result, err = solveByLevels(t, &s.work)
	}
	if err != nil {
		return nil, err
	}
	return crosser.finish(&t, result), nil
}

// Pool returns the pool that the solver uses for so many threads, which is the same from one solve to the next. Give it to
// [Settings.Pool] and to the objective's own products, and close it after each solve. A new pool for each would lose the orderings.
func (s *Solver) Pool(threads int) *sparse.Pool {
	if wanted := sparse.NewPool(threads); s.pool == nil || s.pool.Threads() != wanted.Threads() {
		s.pool = wanted
	}
	return s.pool
}

// solve is what all the tasks of one call share: the user's problem, and those that seek a certificate.
type solve struct {
	ctx   context.Context
	pool  *sparse.Pool
	clock *clock.Clock
	stats Stats
	// reportedSteps is the number of CG steps that the callback has heard of.
	reportedSteps int
}
