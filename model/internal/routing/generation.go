package routing

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/model/internal/routing/master"
	"github.com/dikin-go/dikin/model/internal/routing/mcf"
	"github.com/dikin-go/dikin/model/internal/routing/routeset"
	"github.com/dikin-go/dikin/model/internal/routing/shortest"
	"github.com/dikin-go/dikin/tr"
)

const (
	// startBatches is the number of parts in which a cold start loads the origins, each avoiding those before.
	startBatches = 4
	// Full arcs' old prices mislead the rounds for longer than finding new ones takes, once the routes' part of the first gap
	// or the capacities' is above these.
	staleSurplus, staleMismatch = 5e-4, 2e-3
	// grace is the time that a stopped solve may take to measure its flows.
	grace = 250 * time.Millisecond
)

// generation is one run of column generation.
type generation struct {
	problem  *mcf.Problem
	settings tr.Settings
	routes   *routeset.Set
	master   *master.Master
	pricing  routeset.Pricing

	aside []int // the pairs that have no route
	// discard says that the result needs no routes.
	discard bool
	rounds  int
	began   time.Time
	times   tr.Times
}

func newGeneration(ctx context.Context, p *mcf.Problem, settings tr.Settings) (g *generation, err error) {
	g = &generation{problem: p, settings: settings, discard: discardsRoutes(ctx), began: time.Now()}
	var routes *routeset.Routes
	var prices []float64
	if settings.WarmStart != nil {
		if routes, prices, err = routeset.Unpack(settings.Pool, p, settings.WarmStart); err != nil {
			return nil, err
		}
		routes.ScaleToDemands()
	}
	g.routes = routeset.New(settings.Pool, p, routes)
	g.master = master.New(p, g.routes, prices, settings)
	g.pricing = routeset.Pricing{
		Paths:   shortest.New(ctx, settings.Pool, p),
		Lengths: make([]float64, len(p.Arcs)), Distances: make([]float64, len(p.Pairs)),
	}
	return g, nil
}

func (g *generation) run(ctx context.Context) (Result, error) {
	if cmp.Or(g.start(ctx), ctx.Err()) != nil {
		return Result{Answer: StoppedEarly(ctx)}, nil
	}
	if g.aside != nil && !g.problem.SkipUnrouted {
		return infeasible(g.aside, nil), nil
	}
	if g.problem.LeastCongestion && g.unlimited(ctx) {
		return Result{Answer: mcf.NewAnswer(tr.Unbounded, "")}, nil
	}
	g.times.Prepare = time.Since(g.began)
	var climbing climbWatch
	for watch := newOverflowWatch(); ctx.Err() == nil; g.rounds++ {
		at, own, err := g.price(ctx)
		if err != nil {
			break
		}
		g.report(at)
		m := at.Measures
		if tolerance := g.settings.Tolerance; own && m.Gap <= tolerance && m.Overflow <= tolerance {
			reason := fmt.Sprintf("shortest paths bound the relative gap by %.3g, within the tolerance %.3g", m.Gap, tolerance)
			return g.finish(at, tr.Optimal, reason), nil
		}
		if watch.suspects(m.Overflow) {
			if proof := proveOverload(ctx, g.problem, g.pricing.Paths, at.X, g.master.Ray(g.pricing.Lengths)); proof != nil {
				return infeasible(nil, proof), nil
			}
		}
		if g.rounds >= g.settings.MaxIterations {
			return g.conclude(ctx, tr.IterationLimit, fmt.Sprintf("the limit of %d rounds was reached", g.rounds)), nil
		}
		if g.rounds == 0 && g.settings.WarmStart != nil && g.master.HasPrices() {
			if g.aside == nil && (m.Surplus > staleSurplus*m.Scale || m.Mismatch > staleMismatch*m.Scale) {
				return g.runCold(ctx)
			}
			g.addSpares(ctx)
		}
		if climbing.suspects(m.Overflow) {
			if leapt, proof := g.leap(ctx, at); proof != nil {
				return infeasible(nil, proof), nil
			} else if leapt {
				climbing = climbWatch{}
				continue
			}
		}
		began := time.Now()
		progressing, err := g.master.Improve(ctx, m)
		g.times.Subproblem += time.Since(began)
		if err != nil && ctx.Err() == nil {
			return Result{}, err
		} else if !progressing {
			return g.stall(ctx, m), nil
		}
	}
	status, reason := stopped(ctx)
	return g.conclude(ctx, status, reason), nil
}

// start gives a route to every pair that has none and can have one, and sets the others aside if it may.
func (g *generation) start(ctx context.Context) error {
	batches := min(startBatches, g.routes.Origins())
	if g.settings.WarmStart != nil {
		batches = min(1, batches)
	}
	for batch := range batches {
		if g.settings.WarmStart == nil { // whose routes the master has loaded
			g.master.Load()
		}
		g.master.Lengths(g.pricing.Lengths)
		if err := g.routes.Cover(ctx, g.pricing, batch, batches); err != nil {
			return err
		}
	}
	if g.aside = g.routes.Unrouted(); g.aside == nil || !g.problem.SkipUnrouted {
		return nil
	}
	g.problem.SetAside(g.aside)
	return g.routes.Cover(ctx, g.pricing, 0, 1)
}

// unlimited reports whether every pair has a route without a capacity.
func (g *generation) unlimited(ctx context.Context) bool {
	return g.pricing.Paths.Distances(ctx, g.pricing.Distances, g.problem.LimitLengths()) == nil &&
		g.problem.AllAtHand(g.pricing.Distances)
}

// runCold forgets the warm start.
func (g *generation) runCold(ctx context.Context) (Result, error) {
	g.settings.WarmStart = nil
	g.routes = routeset.New(g.settings.Pool, g.problem, nil)
	g.master = master.New(g.problem, g.routes, nil, g.settings)
	return g.run(ctx)
}

// addSpares follows the first pricing of a warm start, which has only the routes that carried flow. It adds those that
// other prices would choose, as a cold solve has by then. Without them nothing holds a boxstep's prices near the optimum.
func (g *generation) addSpares(ctx context.Context) {
	_, prices := g.master.Load()
	spare := g.pricing
	spare.Lengths = make([]float64, len(prices))
	for _, change := range [...]float64{-0.5, 0.5, 0} { // the last leaves each route's excess right
		vec.AddScaled(nil, spare.Lengths, g.pricing.Lengths, change, prices)
		if g.routes.Price(ctx, spare) != nil {
			return
		}
	}
}

// price measures the flows that the routes carry, and adds shortest routes. The measures are the problem's own only
// if own is true.
func (g *generation) price(ctx context.Context) (at *mcf.Answer, own bool, err error) {
	defer func(began time.Time) { g.times.Search += time.Since(began) }(time.Now())
	load, prices := g.master.Load()
	own, g.pricing.LeastSaving = g.master.Lengths(g.pricing.Lengths), g.master.LeastSaving()
	if err := g.routes.Price(ctx, g.pricing); err != nil {
		return nil, false, err
	}
	return g.problem.Answer(load, prices, g.pricing.Lengths, g.pricing.Distances), own, nil
}

func (g *generation) report(at *mcf.Answer) {
	if g.settings.Callback == nil {
		return
	}
	it := tr.Iteration{
		Number: g.rounds, Objective: at.Objective, Residuals: at.Residuals, Elapsed: time.Since(g.began),
		X: func() []float64 { return slices.Clone(at.X) },
	}
	if it.Number > 0 {
		it.Step, it.Projection = 1, g.master.Method()
	}
	g.settings.Callback(it)
}

func (g *generation) stall(ctx context.Context, m mcf.Measures) Result {
	if m.Overflow > 0 {
		if proof := proveOverloadWithoutCosts(ctx, g.problem, g.settings); proof != nil {
			return infeasible(nil, proof)
		}
	}
	if ctx.Err() != nil {
		status, reason := stopped(ctx)
		return g.conclude(ctx, status, reason)
	}
	return g.conclude(ctx, tr.Stalled, fmt.Sprintf(
		"the rounds made no more progress, at a relative gap of %.3g and an overflow of %.3g", m.Gap, m.Overflow))
}

// conclude returns flows that are not optimal, with their gap if there is time to find it.
func (g *generation) conclude(ctx context.Context, status tr.Status, reason string) Result {
	if ctx.Err() != nil {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(context.WithoutCancel(ctx), grace)
		defer cancel()
	}
	load, prices := g.master.Load()
	lengths, distances := g.pricing.Lengths, g.pricing.Distances
	g.problem.Lengths(lengths, load.Flows, prices)
	err := g.pricing.Paths.Distances(ctx, distances, lengths)
	at := g.problem.Answer(load, prices, lengths, distances)
	if err != nil {
		at.Measures.Surplus, at.Measures.Gap, at.Residuals.Gap, at.Distances = math.NaN(), math.NaN(), math.NaN(), nil
	}
	return g.finish(at, status, reason)
}

func (g *generation) finish(at *mcf.Answer, status tr.Status, reason string) Result {
	at.Status, at.Reason, at.Unrouted = status, reason, g.aside
	if g.discard {
		return Result{Answer: at}
	}
	return Result{at, g.routes.Finish(status == tr.Optimal)} // otherwise someone may be waiting
}

func infeasible(unrouted []int, proof *mcf.Proof) Result {
	a := mcf.NewAnswer(tr.Infeasible, "")
	a.Unrouted, a.Proof = unrouted, proof
	return Result{Answer: a}
}

// account gives a result the work and the times.
func (g *generation) account(r *tr.Result) {
	r.Stats, r.Times = g.master.Stats(), g.times
	r.Stats.Iterations, r.Times.Total = g.rounds, time.Since(g.began)
}
