package routing

import (
	"context"
	"encoding/binary"
	"math"
	"slices"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

const (
	// nearlyFull is the share of its capacity from which an arc gets a row.
	nearlyFull = 0.98
	// maxInnerIterations ends a restricted solve that is getting nowhere. The next round goes on from its point.
	maxInnerIterations = 100
	// traceShare is the share of the tolerance below which a route's part of a demand is taken for none.
	traceShare = 0.01
)

// restricted is the problem on the working set of routes. Pairs with the same detours form a bundle, which has a
// variable for the flow on each detour, and a row only if there are several. A capacity has a row once it matters,
// and may be bought or sold at a penalty, which keeps the problem feasible and its prices near the last ones.
type restricted struct {
	*solver
	tr.Problem
	bundles  []bundle
	bundleOf []int32   // for each pair that has a choice, in order
	base     []float64 // the arcs' flows if every pair keeps to its main route
	// limitRow and curveRow are each arc's rows, or -1. A curved arc has a variable for its flow.
	limitRow, curveRow []int32
	curved             []int32
	firstCurved        int // the variable of curved[0]
	entries            []coefficient
}

type bundle struct {
	detours []int32 // ascending
	demand  float64
	column  int
}

type coefficient struct {
	row    int32
	column int
	value  float64
}

// solveRestricted sets the routes' flows and the prices to the optimum of the restricted problem, to a tolerance.
// If tr finds no point, they stay as they are.
func (s *solver) solveRestricted(ctx context.Context, tolerance float64) error {
	r := &restricted{solver: s}
	r.findBundles()
	r.addArcRows()
	r.addBundles()
	r.addCurves()
	if len(r.Linear) == 0 {
		r.takePrices(nil)
		return nil
	}
	if err := r.assemble(); err != nil {
		return err
	}
	settings := s.settings
	settings.Tolerance, settings.MaxIterations, settings.NoVertex = tolerance, maxInnerIterations, true
	settings.Callback, settings.WarmStart, settings.TimeLimit, settings.ModelHessProd = nil, nil, 0, nil
	solved, err := tr.Minimize(ctx, &r.Problem, &settings)
	if err != nil {
		return err
	}
	s.countWork(solved)
	finished := solved.Status == tr.Optimal || solved.Status == tr.Stalled || solved.Status == tr.IterationLimit
	if finished && len(solved.X) == len(r.Linear) && len(solved.RowDuals) == len(r.RowLower) {
		r.takeFlows(solved.X)
		s.load()
		r.takePrices(solved.RowDuals)
	}
	return nil
}

// eachChooser visits the pairs that have a choice.
func (s *solver) eachChooser(visit func(t *tree, choices []choice)) {
	for k := range s.trees {
		t := &s.trees[k]
		for rest := t.choices; len(rest) > 0; {
			count := len(t.routesOf(int(rest[0].pair))) - 1
			visit(t, rest[:count])
			rest = rest[count:]
		}
	}
}

func (r *restricted) findBundles() {
	index, taken := map[string]int32{}, make([]float64, len(r.detours.list))
	var key []byte
	r.eachChooser(func(t *tree, choices []choice) {
		slices.SortFunc(choices, func(a, b choice) int { return int(a.detour - b.detour) })
		key = key[:0]
		for _, c := range choices {
			key = binary.LittleEndian.AppendUint32(key, uint32(c.detour))
			taken[c.detour] += t.routes[c.route].flow
		}
		b, ok := index[string(key)]
		if !ok {
			b, index[string(key)] = int32(len(r.bundles)), int32(len(r.bundles))
			r.bundles = append(r.bundles, bundle{detours: make([]int32, len(choices))})
			for i, c := range choices {
				r.bundles[b].detours[i] = c.detour
			}
		}
		r.bundles[b].demand += t.pairs[choices[0].pair].Demand
		r.bundleOf = append(r.bundleOf, b)
	})
	r.base = slices.Clone(r.flows)
	for k, flow := range taken {
		plus, minus := r.detours.sides(int32(k))
		for _, j := range plus {
			r.base[j] -= flow
		}
		for _, j := range minus {
			r.base[j] += flow
		}
	}
}

// Flows are divided by the mean demand, and costs by the typical length, so that tolerances are relative.
func (r *restricted) flowUnit() float64 { return r.totalDemand / float64(len(r.Pairs)) }

func (r *restricted) addRow(lower, upper float64) int32 {
	r.RowLower, r.RowUpper = append(r.RowLower, lower/r.flowUnit()), append(r.RowUpper, upper/r.flowUnit())
	return int32(len(r.RowLower) - 1)
}

func (r *restricted) addColumn(cost, upper float64) int {
	r.Linear, r.Upper = append(r.Linear, cost/r.typicalLength), append(r.Upper, upper/r.flowUnit())
	return len(r.Linear) - 1
}

func (r *restricted) addArcRows() {
	// most is the greatest flow that the detours can bring about.
	most, touched := slices.Clone(r.base), make([]bool, len(r.Arcs))
	for _, b := range r.bundles {
		for _, k := range b.detours {
			plus, _ := r.detours.sides(k)
			for _, j := range plus {
				most[j] += b.demand
			}
		}
	}
	for _, j := range r.detours.arcs {
		touched[j] = true
	}
	r.limitRow, r.curveRow = make([]int32, len(r.Arcs)), make([]int32, len(r.Arcs))
	for j := range r.Arcs {
		a, state := &r.Arcs[j], &r.states[j]
		r.limitRow[j], r.curveRow[j] = -1, -1
		state.watched = a.limited() && (state.watched || r.prices[j] > 0 || r.flows[j]+r.flowUnit() >= nearlyFull*a.Capacity)
		if state.watched && touched[j] && most[j] >= a.Capacity*(1-tie) {
			r.limitRow[j] = r.addRow(math.Inf(-1), a.Capacity-r.base[j])
			r.entries = append(r.entries, coefficient{r.limitRow[j], r.addColumn(r.prices[j]+r.reach(j), math.Inf(1)), -1})
			if floor := r.prices[j] - r.reach(j); floor > 0 {
				r.entries = append(r.entries, coefficient{r.limitRow[j], r.addColumn(-floor, math.Inf(1)), 1})
			}
		}
		if touched[j] && a.Shape != Straight {
			r.curveRow[j], r.curved = r.addRow(-r.base[j], -r.base[j]), append(r.curved, int32(j))
		} else if a.Capacity > 0 {
			value, _, _ := a.continued(r.base[j], state.knee)
			r.Constant += value / (r.typicalLength * r.flowUnit())
		}
	}
}

// reach is the most that one restricted solve may change an arc's price. It grows each time that it binds.
func (s *solver) reach(j int) float64 {
	return s.typicalLength * math.Ldexp(s.firstReach, 2*int(s.states[j].strains))
}

func (r *restricted) addBundles() {
	for k := range r.bundles {
		b := &r.bundles[k]
		b.column = len(r.Linear)
		row, upper := int32(-1), b.demand
		if len(b.detours) > 1 {
			row, upper = r.addRow(math.Inf(-1), b.demand), math.Inf(1)
		}
		for _, d := range b.detours {
			plus, minus := r.detours.sides(d)
			column := r.addColumn(r.addSide(plus, 1)+r.addSide(minus, -1), upper)
			if row >= 0 {
				r.entries = append(r.entries, coefficient{row, column, 1})
			}
		}
	}
}

// addSide adds the next column's entries for one side of a detour, and returns the cost of its straight arcs.
func (r *restricted) addSide(arcs []int32, sign float64) (cost float64) {
	for _, j := range arcs {
		for _, row := range [...]int32{r.limitRow[j], r.curveRow[j]} {
			if row >= 0 {
				r.entries = append(r.entries, coefficient{row, len(r.Linear), sign})
			}
		}
		if r.curveRow[j] < 0 {
			cost += sign * r.Arcs[j].Cost
		}
	}
	return cost
}

func (r *restricted) addCurves() {
	if r.firstCurved = len(r.Linear); len(r.curved) == 0 {
		return
	}
	r.Start = make([]float64, r.firstCurved)
	unit := r.flowUnit()
	for _, j := range r.curved {
		r.entries = append(r.entries, coefficient{r.curveRow[j], r.addColumn(0, math.Inf(1)), -1})
		r.Start = append(r.Start, r.flows[j]/unit)
	}
	at := func(k int, x []float64) (value, slope, curvature float64) {
		j := r.curved[k]
		value, slope, curvature = r.Arcs[j].continued(x[r.firstCurved+k]*unit, r.states[j].knee)
		return value / (r.typicalLength * unit), slope / r.typicalLength, curvature * unit / r.typicalLength
	}
	r.Convex = true
	r.Func = func(x []float64) (sum float64) {
		for k := range r.curved {
			value, _, _ := at(k, x)
			sum += value
		}
		return sum
	}
	r.Grad = func(grad, x []float64) {
		clear(grad)
		for k := range r.curved {
			_, grad[r.firstCurved+k], _ = at(k, x)
		}
	}
	r.HessDiag = func(diag, x []float64) {
		clear(diag)
		for k := range r.curved {
			_, _, diag[r.firstCurved+k] = at(k, x)
		}
	}
}

func (r *restricted) assemble() (err error) {
	if r.Lower = make([]float64, len(r.Linear)); len(r.RowLower) == 0 {
		return nil
	}
	b := sparse.NewBuilder(len(r.RowLower), len(r.Linear))
	for _, e := range r.entries {
		b.Add(int(e.row), e.column, e.value)
	}
	r.A, err = b.CSR()
	return err
}

// takeFlows gives each pair its share of its bundle's flows. Traces, which an interior point leaves everywhere, go.
func (r *restricted) takeFlows(x []float64) {
	next, trace := r.bundleOf, r.settings.Tolerance*traceShare
	r.eachChooser(func(t *tree, choices []choice) {
		b, demand := &r.bundles[next[0]], t.pairs[choices[0].pair].Demand
		next = next[1:]
		rest := demand
		for i, c := range choices {
			flow := min(x[b.column+i]*r.flowUnit()/b.demand*demand, rest)
			if flow < trace*min(demand, r.leastCapacity) {
				flow = 0
			} else if rest-flow < trace*min(demand, r.leastCapacity) {
				flow = rest
			}
			t.routes[c.route].flow, rest = flow, rest-flow
		}
		t.routes[t.first[choices[0].pair]].flow = rest
	})
}

func (r *restricted) takePrices(duals []float64) {
	for _, j := range r.limited {
		state, old, reach := &r.states[j], r.prices[j], r.reach(int(j))
		over := overflow(r.flows[j], r.Arcs[j].Capacity)
		switch row := r.limitRow[j]; {
		case row >= 0:
			r.prices[j] = min(max(0, -duals[row]*r.typicalLength), old+reach)
		case over > r.settings.Tolerance && state.watched:
			r.prices[j] += reach
		case over < -r.settings.Tolerance:
			r.prices[j] = 0
		}
		if math.Abs(over) > r.settings.Tolerance && math.Abs(r.prices[j]-old) > nearlyFull*reach && state.strains < math.MaxInt8 {
			state.strains++
		}
	}
}
