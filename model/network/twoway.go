package network

import (
	"fmt"
	"math"
	"slices"

	"github.com/dikin-go/dikin/model/internal/sense"
	"github.com/dikin-go/dikin/tr"
)

// ReverseCapacity returns a two-way arc's capacity from To to From, and whether that is its own and not just Capacity.
func (n *Network) ReverseCapacity(arc int) (capacity float64, own bool) {
	return n.data.reverseCapacity(arc)
}

// SetReverseCapacity gives a two-way arc a capacity from To to From. Its Capacity then holds only from From to To.
// NaN takes that back.
func (n *Network) SetReverseCapacity(arc int, capacity float64) {
	if n.hasArc(arc) && (arc < len(n.data.reverse) || !math.IsNaN(capacity)) {
		n.data.reverse = padded(n.data.reverse, arc+1, math.NaN())
		n.data.reverse[arc] = sense.Bound(capacity)
	}
}

func (in *instance) reverseCapacity(arc int) (capacity float64, own bool) {
	if arc < len(in.reverse) && !math.IsNaN(in.reverse[arc]) {
		return in.reverse[arc], true
	}
	return in.arcs.upper[arc], false
}

// splitTwoWay leaves one-way arcs. A two-way arc whose cost is smooth at 0 only gets a negative lower bound. Any other
// is split in two: it keeps its index, and its reverse follows the outer arcs.
func splitTwoWay(outer *instance) (*instance, mapping) {
	if !slices.Contains(outer.twoWay, true) {
		return outer, nil
	}
	inner, reversed, count := *outer, arcsToSplit(outer), outer.arcCount()
	inner.arcs, inner.twoWay = outer.arcs.clone(count+len(reversed)+1), nil
	inner.gain, inner.constraints = slices.Clone(outer.gain), slices.Clone(outer.constraints)
	for j, twoWay := range outer.twoWay {
		if twoWay {
			back, _ := outer.reverseCapacity(j)
			inner.arcs.lower[j] = 0 - back
		}
	}
	for i := range inner.constraints {
		c := &inner.constraints[i]
		c.Weights = padded(withRoom(c.Weights, count+len(reversed)), count, 0)
		for _, j := range reversed {
			c.Weights = append(c.Weights, c.Weights[j])
		}
	}
	for k, j := range reversed {
		inner.arcs.lower[j] = 0
		a := inner.arcs.get(int(j))
		a.From, a.To = a.To, a.From
		a.Capacity, _ = outer.reverseCapacity(int(j))
		inner.arcs.extend()
		inner.arcs.set(count+k, a)
		inner.setGain(count+k, outer.gainOf(int(j)))
		idle, _ := a.at(0) // one of the two is always empty, and must then cost nothing
		inner.constant -= idle
	}
	storeReturnArc(&inner)
	if reversed == nil {
		return &inner, nil
	}
	return &inner, &splitting{&inner, count, reversed}
}

// arcsToSplit returns the two-way arcs that have a kink at 0: in their cost, in what arrives, at a hub, or in a
// constraint.
func arcsToSplit(in *instance) (arcs []int32) {
	for j, twoWay := range in.twoWay {
		if twoWay && (in.splitAll || in.arcs.cost[j] != 0 || in.arcs.curve(j).Kind > KindPower || in.gainOf(j) != 1 || in.touchesHub(j) ||
			slices.ContainsFunc(in.constraints, func(c Constraint) bool { return c.weight(j) != 0 })) {
			arcs = append(arcs, int32(j))
		}
	}
	return arcs
}

// splitting is the mapping of [splitTwoWay]. Arc count+k of the inner instance is the reverse of arc reversed[k].
type splitting struct {
	inner    *instance
	count    int
	reversed []int32
}

func (s *splitting) apply(r *tr.Result) {
	z := r.ReducedCosts
	r.X, r.ReducedCosts = s.oneWayFlows(r.X), nil
	mapRay(r, s.oneWayFlows)
	if len(r.X) == 0 || len(r.RowDuals) == 0 || len(z) == 0 {
		return
	}
	r.ReducedCosts = padded(slices.Clone(z), len(r.X), 0)
	for k, j := range s.reversed {
		r.ReducedCosts[j] = min(z[j], 0) + s.lowerBoundDual(int(j), r)
		r.ReducedCosts[s.count+k] = min(-z[j], 0) + s.lowerBoundDual(s.count+k, r)
	}
}

// lowerBoundDual returns max(0, f'(x) - aᵀy) for the column a of a one-way arc.
func (s *splitting) lowerBoundDual(arc int, r *tr.Result) float64 {
	in, y := s.inner, r.RowDuals
	a := in.arcs.get(arc)
	paid := y[a.From] - in.gainOf(arc)*(y[a.To]+in.entryCost(a.To, y))
	for k := range in.constraints {
		paid += in.constraints[k].weight(arc) * y[in.nodeCount()+k]
	}
	if a.barred() {
		a.Cost = 0 // the solver takes such an arc as closed and free
	}
	_, slope := a.at(min(r.X[arc], a.Capacity))
	return max(slope-paid, 0)
}

// restore gives a split arc the price of its capacity as its reduced cost, in the direction of the flow. What keeps it
// empty is the kink in its cost, which is no bound.
func (s *splitting) restore(r *Result) {
	r.X = s.signedFlows(r.X)
	mapRay(&r.Result, s.signedFlows)
	if z := r.ReducedCosts; len(z) > 0 {
		r.ReducedCosts = slices.Clone(z[:s.count])
		for k, j := range s.reversed {
			r.ReducedCosts[j] = min(z[j], 0) - min(z[s.count+k], 0)
		}
	}
	if r.Cut != nil {
		r.Cut.Arcs = slices.DeleteFunc(r.Cut.Arcs, func(j int) bool { return j >= s.count })
	}
	if r.Cycle != nil {
		for k, j := range r.Cycle.Arcs {
			r.Cycle.Arcs[k] = s.outerArc(j)
		}
	}
}

func (s *splitting) outerArc(arc int) int {
	if k := arc - s.count; k >= 0 {
		return int(s.reversed[k])
	}
	return arc
}

// signedFlows nets the flows on the two halves of each split arc.
func (s *splitting) signedFlows(flows []float64) []float64 {
	if len(flows) == 0 {
		return flows
	}
	signed := slices.Clone(flows[:s.count])
	for k, j := range s.reversed {
		signed[j] -= flows[s.count+k]
	}
	return signed
}

// oneWayFlows is the reverse of signedFlows, and leaves one half of each arc empty.
func (s *splitting) oneWayFlows(signed []float64) []float64 {
	if len(signed) == 0 {
		return signed
	}
	flows := withRoom(signed, len(signed)+len(s.reversed))
	for _, j := range s.reversed {
		flows[j] = max(signed[j], 0)
		flows = append(flows, max(-signed[j], 0))
	}
	return flows
}

// describeWaste names the lossy arc that loses the most by carrying flow both ways, if any does.
func (s *splitting) describeWaste(flows []float64) string {
	worst, most := 0, 0.0
	for k, j := range s.reversed {
		if waste := (1 - s.inner.gainOf(int(j))) * min(flows[j], flows[s.count+k]); waste > most {
			worst, most = int(j), waste
		}
	}
	if most == 0 {
		return ""
	}
	return fmt.Sprintf("it pays to lose flow by sending it both ways along %s, which a signed flow cannot do, so the "+
		"problem is not convex", s.inner.arcName(worst))
}
