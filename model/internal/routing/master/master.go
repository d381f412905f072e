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
}

// New returns the master problem on a working set. The first prices may be nil. The settings need a tolerance.
func New(p *mcf.Problem, routes *routeset.Set, prices []float64, settings tr.Settings) *Master {
	at := newPoint(p, prices)
	warmPairs := 0
	if settings.WarmStart != nil {
		warmPairs = len(p.Pairs)
	}
	return &Master{
		warmPairs: warmPairs, routes: routes, at: at, descent: newDescent(at), boxstep: newBoxstep(at, settings),
		schedule: newSchedule(settings.Tolerance),
	}
}

// Load returns what the routes put on the arcs, and the prices. Both are the master's own storage.
func (m *Master) Load() (load mcf.Load, prices []float64) {
	m.at.load = m.routes.Load(m.at.flows)
	return m.at.load, m.at.prices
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
	if !m.schedule.next(measures) {
		return false, nil
	}
	m.rounds++
	m.at.moveKnees()
	if m.at.stretch != nil {
		m.at.stretch.fit()
	}
	if m.schedule.boxstep {
		return true, m.takeBoxstep(ctx, measures.Gap)
	}
	return true, m.descend(ctx, math.Abs(measures.Surplus), measures.Mismatch)
}

func (m *Master) takeBoxstep(ctx context.Context, gap float64) error {
	m.at.findTypicalLength()
	// While handovers bring no progress the margin grows, so that no route is dropped and found again for ever.
	margin := m.at.typicalLength * math.Ldexp(boxstepMargin+marginPerGap*gap, max(m.schedule.handovers-1, 0))
	detours, err := m.routes.Prune(ctx, routeset.Pruning{Share: idleShare, Margin: margin})
	if err != nil {
		return err
	}
	m.leastSaving = 0
	best, tolerance := m.schedule.best, loosest
	if aim := aimShare * max(min(gap, best)/2, m.schedule.tolerance); aim < loosest {
		tolerance = max(aim, tightest)
	}
	return m.boxstep.solve(ctx, m.routes, detours, min(max(radiusPerRoot*math.Sqrt(best), leastRadius), mostRadius), tolerance)
}

func (m *Master) descend(ctx context.Context, surplus, mismatch float64) error {
	// A second descent starts from new main routes, with new room. With prices to find, new routes are worth more.
	rule, descents, passes := routeset.Pruning{}, 2, maxPasses
	if len(m.at.limited) > 0 {
		m.at.findTypicalLength()
		// While there are few routes, more steps of the multipliers would only drive the prices too high.
		rule.Margin, descents, passes = m.at.typicalLength*descentMargin, 1, min(maxPricedPasses, 2*m.rounds)
		m.leastSaving = savingShare * (surplus + mismatch) / m.at.totalDemand
		if mismatch > raiseAt*surplus {
			m.descent.raisePenalty()
		}
	}
	m.descent.begin()
	for range descents {
		detours, err := m.routes.Prune(ctx, rule)
		if err != nil {
			return err
		}
		// After a warm start the main routes are nearly right. Where pruning is the dearer step, one long descent does.
		if len(m.at.limited) == 0 && m.warmPairs > pairsPerDetour*detours.Len() {
			m.descent.run(ctx, m.routes, detours, longPasses, longAimShare*surplus)
			break
		}
		m.descent.run(ctx, m.routes, detours, passes, aimShare*(surplus+mismatch))
	}
	return nil
}
