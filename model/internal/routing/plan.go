package routing

import (
	"context"
	"math"
)

const (
	// patience is the number of rounds within which a method must cut the error to the share progress, or hand over.
	patience, progress = 12, 0.7
	// settling is the number of a method's first rounds that are not held against it.
	settling = 2
	// suspicion is the number of rounds after which an overflow that has not halved suggests infeasibility.
	suspicion = 6
	// maxHandovers is the number of times in a row that both may fail to halve it.
	maxHandovers = 8
	// With full arcs, coordinate steps end at the gap nearGap, unless a round still divides it by fastRate.
	nearGap, fastRate = 2e-5, 3
)

// These were chosen by measurement. Prices move from round to round, so a route without flow stays while its excess is
// within a margin, in typical lengths.
const (
	// aimShare is the share of the gap that a round's steps, or its restricted solve, may leave.
	aimShare = 0.02
	// loosest and tightest bound the tolerance of a restricted solve.
	loosest, tightest                     = 1e-4, 1e-13
	stepMargin, exactMargin, marginPerGap = 0.5, 0.2, 100
	// A price's reach shrinks with the root of the gap. Many prices fit the working set equally well, and those far from
	// the last ones let in routes that are no better.
	leastReach, mostReach, reachPerRoot = 1e-3, 0.3, 10
	// Under prices that are still moving, a new route must save this share of the gap for each unit of demand. Otherwise
	// each round would add one of the many routes that tie at the optimum. It is below 1 so that the gap can fall.
	worthwhileShare = 0.6
	// idleShare is the share of its pair's demand up to which an interior point's route counts as without flow.
	idleShare = 1e-4
	// The stiffness doubles while the capacities' part of the gap is over stiffenAt times the routes', and halves while
	// it is under softenAt times that.
	leastStiffness, mostStiffness = 0.1, 1e3
	stiffenAt, softenAt           = 2, 0.1
)

// plan chooses how each round moves flow. Coordinate steps are far cheaper than a restricted solve, and go first.
// With capacities they slow down near the optimum, where the restricted problem has few routes and rows left.
type plan struct {
	*solver
	exact bool // whether tr solves the restricted problem
	age   int  // of that choice, in rounds

	last, mark, best float64 // the error a round ago, when this method last cut it, and when either last halved it
	idle             int     // rounds since the mark
	handovers        int     // since the best

	overflow   float64 // when it was last halved
	overloaded int     // rounds since then
}

func newPlan(s *solver) *plan { return &plan{solver: s, best: math.Inf(1), overflow: math.Inf(1)} }

// suspects reports whether this round is worth a search for a proof of infeasibility.
func (p *plan) suspects(m Measures) bool {
	if p.overloaded++; m.Overflow <= p.overflow/2 || m.Overflow == 0 {
		p.overflow, p.overloaded = m.Overflow, 0
	}
	return p.overloaded%suspicion == suspicion-1
}

// next chooses the next round's method. It returns false if neither makes progress.
func (p *plan) next(m Measures) bool {
	err := m.Gap
	if m.Gap <= p.settings.Tolerance {
		err = max(err, m.Overflow)
	}
	// A method's first rounds may raise the error, as prices are found.
	if p.idle++; err < p.mark*progress || p.age < settling || err > p.mark && p.age < patience {
		p.mark, p.idle = err, 0
	}
	if err < p.best/2 && p.age >= settling {
		p.best, p.handovers = err, 0
	}
	near := m.Mismatch > 0 && m.Gap < nearGap && m.Gap > p.settings.Tolerance
	slowing := !p.exact && p.handovers == 0 && near && err > p.last/fastRate
	if p.last, p.age = err, p.age+1; slowing && p.age > settling || p.idle >= patience {
		p.exact, p.age, p.idle = !p.exact, 0, 0
		p.handovers++
	}
	return p.handovers <= maxHandovers
}

// improve moves flow among the routes.
func (p *plan) improve(ctx context.Context, m Measures) error {
	p.moveKnees()
	if len(p.limited) > 0 || p.exact {
		p.findTypicalLength()
	}
	if p.exact {
		return p.improveExactly(ctx, m)
	}
	return p.improveBySteps(ctx, m)
}

func (p *plan) improveExactly(ctx context.Context, m Measures) error {
	// Without progress the margin grows, so that no route is dropped and found again for ever.
	margin := p.typicalLength * math.Ldexp(exactMargin+marginPerGap*m.Gap, p.idle+max(p.handovers-1, 0))
	if err := p.gather(ctx, pruning{idleShare, margin}); err != nil {
		return err
	}
	p.firstReach, p.worthwhile = min(max(reachPerRoot*math.Sqrt(p.best), leastReach), mostReach), 0
	p.load()
	tolerance := loosest
	if aim := aimShare * max(min(m.Gap, p.best)/2, p.settings.Tolerance); aim < loosest {
		tolerance = max(aim, tightest)
	}
	return p.solveRestricted(ctx, tolerance)
}

func (p *plan) improveBySteps(ctx context.Context, m Measures) error {
	// A second descent starts from new main routes, with new room. With prices to find, new routes are worth more.
	rule, descents, surplus := pruning{}, 2, math.Abs(m.Surplus)
	if len(p.limited) > 0 {
		rule.margin, descents = p.typicalLength*stepMargin, 1
		p.worthwhile = worthwhileShare * (surplus + m.Mismatch) / p.totalDemand
		if m.Mismatch > stiffenAt*surplus {
			p.stiffness = min(2*p.stiffness, mostStiffness)
		} else if m.Mismatch < softenAt*surplus {
			p.stiffness = max(p.stiffness/2, leastStiffness)
		}
	}
	p.soften()
	for range descents {
		if err := p.gather(ctx, rule); err != nil {
			return err
		}
		p.descend(ctx, aimShare*(surplus+m.Mismatch))
	}
	return nil
}
