package routing

import (
	"context"
	"math"
	"time"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/tr"
)

const (
	// loadGroups is the most threads that can share the adding up of flows.
	loadGroups = 8
	// startBatches is the number of parts in which a cold start loads the origins, each avoiding those before.
	startBatches = 4
	// firstHeadroom is the share of its capacity by which an arc's knee starts short of it.
	firstHeadroom = 0.1
	// longest keeps a sum of lengths finite.
	longest = 1e250
)

// solver is the state of one solve.
type solver struct {
	*Problem
	settings tr.Settings
	pool     *parallel.Pool
	began    time.Time
	stats    tr.Stats
	times    tr.Times

	graph   graph
	ends    []arcEnds
	trees   []tree
	workers []worker

	// These have an entry for each arc. limited lists the arcs that can have a price.
	flows, prices, lengths, curvatures []float64
	partial                            [][]float64
	states                             []arcState
	limited                            []int32
	distances                          []float64 // of each pair

	detours detourSet
	shifts  []shift
	moving  []int32

	totalDemand, leastCapacity float64
	// typicalLength is the mean marginal cost that a unit of flow meets on an arc.
	typicalLength float64
	// stiffness is the price, in typical lengths, that coordinate steps put on exceeding a capacity by all of itself.
	stiffness float64
	// firstReach is the change, in typical lengths, that a restricted solve may at first make to a price.
	firstReach float64
	// worthwhile is the length that a new route must save.
	worthwhile float64
}

type arcEnds struct{ tail, head int32 }

type arcState struct {
	perUnit               float64 // 1/Unit
	multiplier, stiffness float64 // of the augmented Lagrangian
	knee                  float64 // the flow from which the curve is continued as a parabola
	watched               bool    // whether the capacity has a row in the restricted problem
	strains               int8    // how often its price there went as far as it could
}

func newSolver(ctx context.Context, p *Problem, settings tr.Settings) *solver {
	vector := func() []float64 { return make([]float64, len(p.Arcs)) }
	s := &solver{
		Problem: p, settings: settings, pool: settings.Pool, began: time.Now(),
		trees: p.trees(), workers: make([]worker, settings.Pool.Threads()), distances: make([]float64, len(p.Pairs)),
		flows: vector(), prices: vector(), lengths: vector(), curvatures: vector(),
		ends: make([]arcEnds, len(p.Arcs)), states: make([]arcState, len(p.Arcs)),
		leastCapacity: math.Inf(1), stiffness: leastStiffness,
	}
	s.graph = newGraph(ctx, p, len(s.trees))
	for range min(loadGroups, len(s.trees)) {
		s.partial = append(s.partial, vector())
	}
	for _, pair := range p.Pairs {
		s.totalDemand += pair.Demand
	}
	for j := range p.Arcs {
		a := &p.Arcs[j]
		s.ends[j], s.states[j] = arcEnds{a.Tail, a.Head}, arcState{perUnit: 1 / a.Unit, knee: math.Inf(1)}
		if a.Shape == Delay || a.Shape == Custom {
			s.states[j].knee = a.Capacity * (1 - firstHeadroom)
		}
		// No route takes an arc twice, so a capacity above the total demand is no limit.
		if a.limited() && a.Capacity < s.totalDemand {
			s.limited, s.leastCapacity = append(s.limited, int32(j)), min(s.leastCapacity, a.Capacity)
		}
	}
	return s
}

// start gives a route to every pair that has none and can have one.
func (s *solver) start(ctx context.Context) error {
	batches := min(startBatches, len(s.trees))
	if s.settings.WarmStart != nil {
		batches = min(1, batches)
	}
	for batch := range batches {
		s.load()
		s.setLengths()
		s.graph.setLengths(s.lengths)
		err := s.eachTree(ctx, batch, batches, func(t *tree, w *worker) {
			for k := range t.pairs {
				if len(t.routesOf(k)) == 0 {
					s.price(t, w)
					return
				}
			}
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// setLengths sets the lengths by which routes are priced. It reports whether they are the problem's own, which they
// are not while a flow is beyond its knee.
func (s *solver) setLengths() (own bool) {
	own = true
	for j := range s.Arcs {
		a, knee := &s.Arcs[j], s.states[j].knee
		_, slope, _ := a.continued(s.flows[j], knee)
		if s.lengths[j] = max(slope+s.prices[j], 0); !(s.lengths[j] <= longest) {
			s.lengths[j], own = longest, false
		}
		if s.flows[j] > knee && !(a.Shape == Custom && knee >= a.Capacity*(1-leastHeadroom)) {
			own = false
		}
	}
	return own
}

// moveKnees quarters the headroom of each arc whose flow is beyond its knee.
func (s *solver) moveKnees() (moved bool) {
	for j := range s.states {
		knee, capacity := &s.states[j].knee, s.Arcs[j].Capacity
		if last := capacity * (1 - leastHeadroom); s.flows[j] > *knee && *knee < last {
			*knee, moved = min(capacity-(capacity-*knee)/4, last), true
		}
	}
	return moved
}

// findTypicalLength takes a geometric mean, which a few prohibitive costs do not move far.
func (s *solver) findTypicalLength() {
	var logs, flow float64
	for j, x := range s.flows {
		if a := &s.Arcs[j]; x > 0 {
			if _, slope, _ := a.continued(min(x, a.Capacity), s.states[j].knee); slope > 0 && slope < longest {
				logs, flow = logs+x*math.Log(slope), flow+x
			}
		}
	}
	if flow > 0 {
		s.typicalLength = math.Exp(logs / flow)
	} else if s.typicalLength == 0 {
		s.typicalLength = 1
	}
}

func (s *solver) countWork(solved *tr.Result) {
	own, inner := &s.stats, solved.Stats
	own.SteihaugSteps += inner.SteihaugSteps
	own.PCGSteps += inner.PCGSteps
	own.Factorizations += inner.Factorizations
	own.FuncEvaluations += inner.FuncEvaluations
	own.GradEvaluations += inner.GradEvaluations
	own.HessEvaluations += inner.HessEvaluations
	own.Rows, own.Columns, own.Projection = inner.Rows, inner.Columns, inner.Projection
}
