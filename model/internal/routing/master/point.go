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

	totalDemand, meanDemand, leastCapacity float64
	// typicalLength is the mean marginal cost that a unit of flow meets on an arc.
	typicalLength float64
}

func newPoint(p *mcf.Problem, prices []float64) *point {
	n := len(p.Arcs)
	at := &point{
		arcs: p.Arcs, flows: make([]float64, n), prices: make([]float64, n), knees: make([]float64, n),
		leastCapacity: math.Inf(1), typicalLength: 1,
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

// moveKnees quarters the headroom of each arc whose flow is beyond its knee.
func (p *point) moveKnees() {
	for j, knee := range p.knees {
		if capacity := p.arcs[j].Capacity; p.flows[j] > knee {
			p.knees[j] = min(capacity-(capacity-knee)/4, p.lastKnee(j))
		}
	}
}

// findTypicalLength takes a geometric mean, which a few prohibitive costs do not move far.
func (p *point) findTypicalLength() {
	if p.stretch != nil {
		p.typicalLength = p.stretch.typicalPrice()
		return
	}
	var logs, flow float64
	for _, x := range p.flows {
		flow += x
	}
	meanToll, flow := p.load.Tolls/max(flow, math.SmallestNonzeroFloat64), 0.0
	for j, x := range p.flows {
		if x > 0 {
			if _, slope, _ := p.cost(j, min(x, p.arcs[j].Capacity)); slope+meanToll > 0 && slope < longest {
				logs, flow = logs+x*math.Log(slope+meanToll), flow+x
			}
		}
	}
	if flow > 0 {
		p.typicalLength = math.Exp(logs / flow)
	}
}
