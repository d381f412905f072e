package master

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/dikin-go/dikin/model/internal/routing/mcf"
	"github.com/dikin-go/dikin/model/internal/routing/routeset"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

// restricted is the restricted master as a problem for package tr. Pairs with the same detours form a bundle, which has
// a variable for the flow on each detour, and a row only if there are several. A capacity has a row once it matters,
// and may be bought or sold at the edges of its price's box, which also keeps the problem feasible.
//
// Flows are divided by the mean demand, and costs by the typical length, so that tolerances are relative.
type restricted struct {
	tr.Problem
	at       *point
	detours  *routeset.Detours
	bundles  []bundle
	bundleOf []int32   // for each pair that has a choice, in order
	base     []float64 // the arcs' flows if every pair keeps to its main route
	// limitRow and curveRow are each arc's rows, or -1. A curved arc has a variable for its flow.
	limitRow, curveRow []int32
	curved             []int32
	entries            []coefficient
	// stretchColumn has the new congestion over the old, if that is minimised.
	stretchColumn int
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

func formulate(at *point, routes *routeset.Set, detours *routeset.Detours, boxes []box) (*restricted, error) {
	r := &restricted{at: at, detours: detours}
	r.findBundles(routes)
	r.addArcRows(boxes)
	r.addStretch()
	r.addBundles()
	r.addCurves()
	return r, r.assemble()
}

func (r *restricted) findBundles(routes *routeset.Set) {
	index, taken := map[string]int32{}, make([]float64, r.detours.Len())
	var key []byte
	var detours []int32
	for c := range routes.Choices() {
		key, detours = key[:0], detours[:0]
		for i := range c.Len() {
			d, flow := c.Option(i)
			key, detours = binary.LittleEndian.AppendUint32(key, uint32(d)), append(detours, d)
			taken[d] += flow
		}
		b, ok := index[string(key)]
		if !ok {
			b, index[string(key)] = int32(len(r.bundles)), int32(len(r.bundles))
			r.bundles = append(r.bundles, bundle{detours: slices.Clone(detours)})
		}
		r.bundles[b].demand += c.Demand()
		r.bundleOf = append(r.bundleOf, b)
	}
	r.base = slices.Clone(r.at.flows)
	paid := r.at.load.Tolls + r.at.load.Penalties
	for k, flow := range taken {
		paid -= flow * r.detours.Toll(int32(k))
		plus, minus := r.detours.Arcs(int32(k))
		for _, j := range plus {
			r.base[j] -= flow
		}
		for _, j := range minus {
			r.base[j] += flow
		}
	}
	r.Constant = paid / (r.at.typicalLength * r.at.meanDemand)
}

func (r *restricted) addRow(lower, upper float64) int32 {
	r.RowLower, r.RowUpper = append(r.RowLower, lower/r.at.meanDemand), append(r.RowUpper, upper/r.at.meanDemand)
	return int32(len(r.RowLower) - 1)
}

func (r *restricted) addColumn(cost, upper float64) int {
	r.Linear, r.Upper = append(r.Linear, cost/r.at.typicalLength), append(r.Upper, upper/r.at.meanDemand)
	return len(r.Linear) - 1
}

func (r *restricted) addArcRows(boxes []box) {
	// most is the greatest flow that the detours can bring about.
	most, touched := slices.Clone(r.base), make([]bool, len(r.at.arcs))
	for _, b := range r.bundles {
		for _, k := range b.detours {
			plus, minus := r.detours.Arcs(k)
			for _, j := range plus {
				most[j], touched[j] = most[j]+b.demand, true
			}
			for _, j := range minus {
				touched[j] = true
			}
		}
	}
	r.limitRow, r.curveRow = make([]int32, len(r.at.arcs)), make([]int32, len(r.at.arcs))
	for j := range r.at.arcs {
		a, price, box := &r.at.arcs[j], r.at.prices[j], boxes[j]
		r.limitRow[j], r.curveRow[j] = -1, -1
		if box.watched && (r.at.stretch != nil || touched[j] && most[j] >= a.Capacity*(1-mcf.Tie)) {
			r.limitRow[j] = r.addRow(math.Inf(-1), a.Capacity-r.base[j])
			r.entries = append(r.entries, coefficient{r.limitRow[j], r.addColumn(price+box.radius, math.Inf(1)), -1})
			if floor := price - box.radius; floor > 0 {
				r.entries = append(r.entries, coefficient{r.limitRow[j], r.addColumn(-floor, math.Inf(1)), 1})
			}
		}
		if touched[j] && a.Shape != mcf.Straight {
			r.curveRow[j], r.curved = r.addRow(-r.base[j], -r.base[j]), append(r.curved, int32(j))
		} else if a.Capacity > 0 {
			value, _, _ := r.at.cost(j, r.base[j])
			r.Constant += value / (r.at.typicalLength * r.at.meanDemand)
		}
	}
}

// addStretch moves each capacity from its row's bound to the column of the congestion.
func (r *restricted) addStretch() {
	if r.at.stretch == nil {
		return
	}
	r.stretchColumn = r.addColumn(r.at.stretch.factor/r.at.meanDemand, math.Inf(1))
	for j, row := range r.limitRow {
		if row >= 0 {
			r.RowUpper[row] = -r.base[j] / r.at.meanDemand
			r.entries = append(r.entries, coefficient{row, r.stretchColumn, -r.at.arcs[j].Capacity / r.at.meanDemand})
		}
	}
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
			plus, minus := r.detours.Arcs(d)
			column := r.addColumn(r.addArcs(plus, 1)+r.addArcs(minus, -1)+r.detours.Toll(d), upper)
			if row >= 0 {
				r.entries = append(r.entries, coefficient{row, column, 1})
			}
		}
	}
}

// addArcs adds the next column's entries for arcs of a detour, and returns the cost of the straight ones.
func (r *restricted) addArcs(arcs []int32, sign float64) (cost float64) {
	for _, j := range arcs {
		for _, row := range [...]int32{r.limitRow[j], r.curveRow[j]} {
			if row >= 0 {
				r.entries = append(r.entries, coefficient{row, len(r.Linear), sign})
			}
		}
		if r.curveRow[j] < 0 {
			cost += sign * r.at.arcs[j].Cost
		}
	}
	return cost
}

func (r *restricted) addCurves() {
	if len(r.curved) == 0 {
		return
	}
	first := len(r.Linear) // the variable of curved[0]
	r.Start = make([]float64, first)
	unit := r.at.meanDemand
	for _, j := range r.curved {
		r.entries = append(r.entries, coefficient{r.curveRow[j], r.addColumn(0, math.Inf(1)), -1})
		r.Start = append(r.Start, r.at.flows[j]/unit)
	}
	at := func(k int, x []float64) (value, slope, curvature float64) {
		value, slope, curvature = r.at.cost(int(r.curved[k]), x[first+k]*unit)
		return value / (r.at.typicalLength * unit), slope / r.at.typicalLength, curvature * unit / r.at.typicalLength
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
			_, grad[first+k], _ = at(k, x)
		}
	}
	r.HessDiag = func(diag, x []float64) {
		clear(diag)
		for k := range r.curved {
			_, _, diag[first+k] = at(k, x)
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
func (r *restricted) takeFlows(routes *routeset.Set, x []float64, trace float64) {
	next := r.bundleOf
	for c := range routes.Choices() {
		b, demand := &r.bundles[next[0]], c.Demand()
		next = next[1:]
		least := trace * min(demand, r.at.leastCapacity)
		c.Split(func(i int, rest float64) float64 {
			if flow := min(x[b.column+i]*r.at.meanDemand/b.demand*demand, rest); flow >= least {
				return flow
			}
			return 0
		})
	}
}
