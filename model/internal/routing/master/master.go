// Package master solves the restricted master problem of column generation: it moves flow among the routes of a
// working set, and finds the capacities' prices. It knows nothing of shortest paths.
//
// There are two methods. Coordinate descent on an augmented Lagrangian is cheap, and goes first. The boxstep method
// has package tr solve the whole restricted master, with each price kept near the last. A schedule chooses between them.
package master

import (
	"context"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/model/internal/routing/mcf"
	"github.com/dikin-go/dikin/model/internal/routing/routeset"
	"github.com/dikin-go/dikin/tr"
)

// These were chosen by measurement. Prices move from round to round, so a route without flow stays while its excess is
// within a margin, in typical lengths.
const (
	// aimShare is the share of the gap that a round may leave.
	aimShare = 0.02
	// A long descent, for more than pairsPerDetour, has so many passes and leaves that share.
	pairsPerDetour, longPasses, longAimShare = 20, 32, 2e-4
	// loosest and tightest bound the tolerance of a boxstep.
	loosest, tightest                          = 1e-4, 1e-13
	descentMargin, boxstepMargin, marginPerGap = 0.5, 0.2, 100
	// The box shrinks with the root of the gap. Many prices fit the working set equally well, and those far from the
	// last ones let in routes that are no better.
	leastRadius, mostRadius, radiusPerRoot = 1e-3, 0.3, 10
	// Under prices that are still moving, a new route must save this share of the gap for each unit of demand. Otherwise
	// each round would add one of the many routes that tie at the optimum. It is below 1 so that the gap can fall.
	savingShare = 0.6
	// The penalty doubles while the capacities' part of the gap is over raiseAt times the routes'.
	raiseAt = 2
	// Under high prices it halves while the gap is below settledGap, and over lowerAt times the overflow.
	settledGap, lowerAt = 1e-2, 3
	// Each slow round doubles the sweeps, at most so often. Their steps are then over-relaxed.
	mostDoublings, overRelaxation = 3, 1.7
	// Prices are finding their scale when they grow by this factor.
	growth = 4
	// Under high prices, boxsteps take over early if there are no more pairs and rows than this.
	smallMaster = 400
	// idleShare is the share of its pair's demand up to which an interior point's route counts as without flow.
	idleShare = 1e-4
)

// Master is the restricted master problem of one solve.
type Master struct {
	// warmPairs counts the pairs after a warm start, and is otherwise 0.
	warmPairs int

	routes      *routeset.Set
	at          *point
	descent     *descent
	boxstep     *boxstep
	schedule    schedule
	rounds      int
	leastSaving float64
	// priceScale is the typical price when it last grew, or 0 if it has never been above the typical cost.
	priceScale float64
	earlier    []float64 // the prices before the last round
}

// New returns the master problem on a working set. The first prices may be nil. The settings need a tolerance.
func New(p *mcf.Problem, routes *routeset.Set, prices []float64, settings tr.Settings) *Master {
	at := newPoint(p, prices)
	warmPairs := 0
	if settings.WarmStart != nil {
		warmPairs = len(p.Pairs)
		at.load = routes.Load(at.flows)
		at.placeKnees()
	}
	return &Master{
		warmPairs: warmPairs, routes: routes, at: at, descent: newDescent(at), boxstep: newBoxstep(at, settings),
		schedule: newSchedule(settings.Tolerance),
	}
}

// Load returns what the routes put on the arcs, and the prices. Both are the master's own storage.
func (m *Master) Load() (load mcf.Load, prices []float64) {
	m.at.load = m.routes.Load(m.at.flows)
	return m.at.load, m.prices()
}

func (m *Master) prices() []float64 {
	if m.at.stretch != nil {
		return m.at.stretch.prices()
	}
	return m.at.prices
}

// HasPrices reports whether any capacity has one.
func (m *Master) HasPrices() bool {
	return slices.ContainsFunc(m.prices(), func(price float64) bool { return price > 0 })
}

// Lengths sets the lengths by which routes are priced at the flows last loaded. It reports whether they are the
// problem's own, which they are not while a flow is so near its capacity that its curve has been continued.
func (m *Master) Lengths(lengths []float64) (own bool) { return m.at.setLengths(lengths) }

// LeastSaving returns the length that a new route must save to be worth adding.
func (m *Master) LeastSaving() float64 { return m.leastSaving }

// Ray returns the part of those lengths that the capacities cause. If the demands are too great, the prices grow
// without limit, and so does the marginal cost of a delay, and their direction becomes a proof of that.
func (m *Master) Ray(lengths []float64) []float64 {
	ray := slices.Clone(m.at.prices)
	for j, x := range m.at.flows {
		if m.at.arcs[j].Bounded() && x > m.at.knees[j] {
			ray[j] = lengths[j]
		}
	}
	return ray
}

// Rise returns how far each price went up in the last round.
func (m *Master) Rise() []float64 {
	rise := make([]float64, len(m.at.prices))
	for j, earlier := range m.earlier {
		rise[j] = max(m.at.prices[j]-earlier, 0)
	}
	return rise
}

// Leap adds a multiple of a rise to the prices. The penalty and the boxes start afresh, at the new scale.
func (m *Master) Leap(rise []float64, steps float64) {
	vec.AddScaled(nil, m.at.prices, m.at.prices, steps, rise)
	m.earlier, m.leastSaving, m.descent.penalty = m.earlier[:0], 0, firstPenalty
	clear(m.boxstep.boxes)
}

// Stats returns the work that package tr has done.
func (m *Master) Stats() tr.Stats { return m.boxstep.stats }

// Method names the last round's method, for a log.
func (m *Master) Method() string {
	if m.schedule.boxstep {
		return m.boxstep.stats.Projection
	}
	return "coordinate steps"
}

// Improve moves flow among the routes and changes the prices, given the measures at the flows last loaded.
// If neither method makes progress any more, it does nothing and returns false.
func (m *Master) Improve(ctx context.Context, measures mcf.Measures) (ok bool, err error) {
	m.at.moveKnees()
	if m.at.stretch != nil {
		m.at.stretch.fit(measures.Gap)
	}
	m.at.findTypicalLength()
	// While the prices are still finding their scale, a gap that rises is no failure.
	if at := m.at; at.typicalPrice > max(at.typicalCost, growth*m.priceScale) {
		m.priceScale = at.typicalPrice
		m.schedule.restart()
	}
	m.schedule.cheap = m.priceScale > 0 && m.at.pairs+m.at.rows() <= smallMaster
	judged := measures
	if m.at.stretch != nil { // the gap stays near 1 while the lower bound grows a hundredfold, and their ratio shows that
		judged.Gap /= max(1-judged.Gap, mcf.Tie)
	}
	if !m.schedule.next(judged) {
		return false, nil
	}
	m.rounds, m.earlier = m.rounds+1, append(m.earlier[:0], m.at.prices...)
	if m.schedule.boxstep {
		return true, m.takeBoxstep(ctx, measures)
	}
	return true, m.descend(ctx, measures)
}

func (m *Master) takeBoxstep(ctx context.Context, measures mcf.Measures) error {
	gap := measures.Gap
	// While handovers bring no progress the margin grows, so that no route is dropped and found again for ever.
	margin := m.at.typicalLength * math.Ldexp(boxstepMargin+marginPerGap*gap, max(m.schedule.handovers-1, 0))
	detours, err := m.routes.Prune(ctx, routeset.Pruning{Share: idleShare, Margin: margin})
	if err != nil {
		return err
	}
	m.leastSaving = 0
	best, tolerance := m.schedule.best, loosest
	// An error in the flows costs its price, and the prices may come to far more than the objective.
	leverage := max(1, vec.Dot(nil, m.at.flows, m.at.prices)/measures.Scale)
	if aim := aimShare * max(min(gap, best)/2, m.schedule.tolerance) / leverage; aim < loosest {
		tolerance = max(aim, tightest)
	}
	return m.boxstep.solve(ctx, m.routes, detours, min(max(radiusPerRoot*math.Sqrt(best), leastRadius), mostRadius), tolerance)
}

func (m *Master) descend(ctx context.Context, measures mcf.Measures) error {
	surplus, mismatch := math.Abs(measures.Surplus), measures.Mismatch
	// A second descent starts from new main routes, with new room. With prices to find, new routes are worth more.
	rule, descents := routeset.Pruning{}, 2
	plan := plan{passes: maxPasses, sweeps: extraSweeps, relaxation: 1, aim: aimShare * (surplus + mismatch)}
	if len(m.at.limited) > 0 {
		// While there are few routes, more steps of the multipliers would only drive the prices too high.
		rule.Margin, descents, plan.passes = m.at.typicalLength*descentMargin, 1, min(maxPricedPasses, 2*m.rounds)
		m.leastSaving = savingShare * (surplus + mismatch) / m.at.totalDemand
		m.balancePenalty(measures)
	} else if slow := m.schedule.slowRounds; slow > 0 { // congestion couples the detours, so sweeps are worth more than pruning
		descents, plan.sweeps, plan.relaxation = 1, extraSweeps<<min(slow, mostDoublings), overRelaxation
	}
	m.descent.begin()
	for range descents {
		detours, err := m.routes.Prune(ctx, rule)
		if err != nil {
			return err
		}
		// After a warm start the main routes are nearly right. Where pruning is the dearer step, one long descent does.
		if len(m.at.limited) == 0 && m.warmPairs > pairsPerDetour*detours.Len() {
			plan.passes, plan.aim = longPasses, longAimShare*surplus
			m.descent.run(ctx, m.routes, detours, plan)
			break
		}
		m.descent.run(ctx, m.routes, detours, plan)
	}
	return nil
}

// balancePenalty raises the penalty while the capacities lag behind the routes. Once prices far above the costs are
// nearly right, it lowers it, since routes can only be told apart by their costs under a penalty of that size.
func (m *Master) balancePenalty(measures mcf.Measures) {
	if high := m.at.typicalPrice > growth*m.at.typicalCost; high && m.at.stretch == nil && measures.Gap < settledGap &&
		lowerAt*measures.Overflow < measures.Gap {
		m.descent.penalty = max(m.descent.penalty/2, firstPenalty*m.at.typicalCost/m.at.typicalLength)
	} else if measures.Mismatch > raiseAt*math.Abs(measures.Surplus) {
		m.descent.penalty = min(2*m.descent.penalty, mostPenalty)
	}
}
