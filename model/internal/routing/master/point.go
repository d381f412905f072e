package master

import (
	"math"

	"github.com/dikin-go/dikin/model/internal/routing/mcf"
)

const (
	// firstHeadroom is the share of its capacity by which an arc's knee starts short of it.
	firstHeadroom = 0.1
	// longest keeps a sum of lengths finite.
	longest = 1e250
)

// point is the arcs' flows and prices, with the costs and the scales that both methods take them by.
type point struct {
	arcs          []mcf.Arc
	flows, prices []float64
	// knees has the flow from which each arc's curve is continued as a parabola, so that any flows have a cost.
	knees []float64
	// limited lists the arcs that can have a price.
	limited []int32
	// load is the flows as they were last loaded, with what the routes paid.
	load mcf.Load
	// stretch is nil unless the congestion is minimised.
	stretch *stretch

	pairs                                  int
	totalDemand, meanDemand, leastCapacity float64
	// typicalLength is the greater of the mean marginal cost and the mean price that a unit of flow meets on an arc.
	typicalLength, typicalCost, typicalPrice float64
}

func newPoint(p *mcf.Problem, prices []float64) *point {
	n := len(p.Arcs)
	at := &point{
		arcs: p.Arcs, flows: make([]float64, n), prices: make([]float64, n), knees: make([]float64, n),
		pairs: len(p.Pairs), leastCapacity: math.Inf(1), typicalLength: 1, typicalCost: 1,
	}
	for _, pair := range p.Pairs {
		at.totalDemand += pair.Demand
	}
	at.meanDemand = at.totalDemand / float64(len(p.Pairs))
	for j := range p.Arcs {
		a := &p.Arcs[j]
		if at.knees[j] = math.Inf(1); a.Shape == mcf.Delay || a.Shape == mcf.Custom {
			at.knees[j] = a.Capacity * (1 - firstHeadroom)
		}
		// No route takes an arc twice, so a capacity above the total demand is no limit.
		if a.Limited() && (a.Capacity < at.totalDemand || p.LeastCongestion) {
			at.limited, at.leastCapacity = append(at.limited, int32(j)), min(at.leastCapacity, a.Capacity)
			if prices != nil {
				at.prices[j] = prices[j]
			}
		}
	}
	if p.LeastCongestion {
		at.stretch = newStretch(at)
	}
	return at
}

// cost returns an arc's continued cost at the flow x, and its first two derivatives.
func (p *point) cost(j int, x float64) (value, slope, curvature float64) {
	return p.arcs[j].Continued(x, p.knees[j])
}

func (p *point) lastKnee(j int) float64 { return p.arcs[j].Capacity * (1 - mcf.LeastHeadroom) }

func (p *point) setLengths(lengths []float64) (own bool) {
	own = true
	for j, x := range p.flows {
		_, slope, _ := p.cost(j, x)
		if lengths[j] = max(slope+p.prices[j], 0); !(lengths[j] <= longest) {
			lengths[j], own = longest, false
		}
		if x > p.knees[j] && !(p.arcs[j].Shape == mcf.Custom && p.knees[j] >= p.lastKnee(j)) {
			own = false
		}
	}
	return own
}

// placeKnees puts them beyond the flows of a warm start, where those are within the capacities.
func (p *point) placeKnees() {
	for j, x := range p.flows {
		if a := &p.arcs[j]; x > p.knees[j] && (x < a.Capacity || a.Shape == mcf.Custom) {
			p.knees[j] = min((x+a.Capacity)/2, p.lastKnee(j))
		}
	}
}

// moveKnees quarters the headroom of each arc whose flow is beyond its knee.
func (p *point) moveKnees() {
	for j, knee := range p.knees {
		if capacity := p.arcs[j].Capacity; p.flows[j] > knee {
			p.knees[j] = min(capacity-(capacity-knee)/4, p.lastKnee(j))
		}
	}
}

// findTypicalLength takes a geometric mean of the costs, which a few prohibitive ones do not move far. If the mean price
// is more, it takes that, and lets it fall only by degrees, since a round may lose prices that the next needs again.
func (p *point) findTypicalLength() {
	var total, paid, logs, flow float64
	for j, x := range p.flows {
		total, paid = total+x, paid+x*p.prices[j]
	}
	if total == 0 {
		return
	}
	meanToll := p.load.Tolls / total
	for j, x := range p.flows {
		if x > 0 {
			if _, slope, _ := p.cost(j, min(x, p.arcs[j].Capacity)); slope+meanToll > 0 && slope < longest {
				logs, flow = logs+x*math.Log(slope+meanToll), flow+x
			}
		}
	}
	if flow > 0 {
		p.typicalCost = math.Exp(logs / flow)
	}
	p.typicalPrice = max(paid/total, p.typicalPrice/2)
	p.typicalLength = max(p.typicalCost, p.typicalPrice)
}

// rows estimates the rows that the arcs would have in a boxstep.
func (p *point) rows() (count int) {
	for j, x := range p.flows {
		if a := &p.arcs[j]; a.Shape != mcf.Straight && x > 0 || p.prices[j] > 0 {
			count++
		}
	}
	return count
}
