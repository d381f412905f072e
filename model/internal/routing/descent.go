package routing

import (
	"context"
	"math"
)

const (
	// A pass is a sweep over all the detours, and extraSweeps over those that moved. With capacities, each pass ends
	// with a step of the multipliers.
	maxPasses, maxPricedPasses, extraSweeps = 8, 12, 4
	// maxTrials bounds the search along one detour.
	maxTrials = 40
	// overshoot is the share of its first size at which a slope that has changed sign ends that search.
	overshoot = 0.5
	// checkEvery is the number of coordinate steps between looks at the context.
	checkEvery = 4096
)

// shift is the flow moved on to a detour, and its bounds.
type shift struct{ value, lower, upper float64 }

// descend moves flow along one detour at a time. Capacities enter by an augmented Lagrangian, whose multipliers
// follow the flows. It stops early when no more than aim is left to gain.
func (s *solver) descend(ctx context.Context, aim float64) {
	s.boundShifts()
	passes := maxPasses
	if len(s.limited) > 0 {
		// While there are few routes, more steps of the multipliers would only drive the prices too high.
		passes = min(maxPricedPasses, 2*(1+s.stats.Iterations))
	}
	least := aim / float64(len(s.shifts)+1)
	for range passes {
		s.moving = s.moving[:0]
		for k := range s.shifts {
			s.moving = append(s.moving, int32(k))
		}
		left := s.sweep(ctx, least)
		// Most detours rest on a bound, or in balance. Those that moved get more of the work.
		for range extraSweeps {
			s.sweep(ctx, least)
		}
		if left += s.updatePrices(); left <= aim || ctx.Err() != nil {
			break
		}
	}
	s.shareShifts()
}

// room is the flow that a choice may take from its main route, whatever the pair's other choices take.
func (t *tree) room(c choice) float64 {
	return t.routes[t.first[c.pair]].flow / float64(t.first[c.pair+1]-t.first[c.pair]-1)
}

func (s *solver) boundShifts() {
	s.shifts = resized(s.shifts, len(s.detours.list))
	clear(s.shifts)
	for k := range s.trees {
		t := &s.trees[k]
		for _, c := range t.choices {
			s.shifts[c.detour].lower -= t.routes[c.route].flow
			s.shifts[c.detour].upper += t.room(c)
		}
	}
}

// shareShifts divides each detour's shift among its routes, in proportion to their room.
func (s *solver) shareShifts() {
	for k := range s.trees {
		t := &s.trees[k]
		var room float64
		for _, c := range t.choices {
			main, r, moved := &t.routes[t.first[c.pair]], &t.routes[c.route], 0.0
			if c.route == t.first[c.pair]+1 {
				room = t.room(c)
			}
			if d := s.shifts[c.detour]; d.value < 0 {
				moved = -r.flow * (d.value / d.lower)
			} else if d.value > 0 {
				moved = room * (d.value / d.upper)
			}
			r.flow, main.flow = r.flow+moved, max(main.flow-moved, 0)
		}
	}
}

// sweep steps along each moving detour that has more than least to gain, and keeps only those as moving.
// It returns the sum of their gains to first order.
func (s *solver) sweep(ctx context.Context, least float64) (total float64) {
	moved, lengths := s.moving[:0], s.lengths
	for i, k := range s.moving {
		if i%checkEvery == checkEvery-1 && ctx.Err() != nil {
			break
		}
		plus, minus := s.detours.sides(k)
		var slope float64
		for _, j := range plus {
			slope += lengths[j]
		}
		for _, j := range minus {
			slope -= lengths[j]
		}
		d := &s.shifts[k]
		gain := slope * (d.value - d.lower)
		if slope < 0 {
			gain = slope * (d.value - d.upper)
		}
		if total += gain; gain > least {
			s.minimizeAlong(d, plus, minus, slope)
			moved = append(moved, k)
		}
	}
	s.moving = moved
	return total
}

// minimizeAlong takes a Newton step. If that goes well past the minimum, it comes back within a bracket.
func (s *solver) minimizeAlong(d *shift, plus, minus []int32, first float64) {
	var curvature float64
	for _, j := range plus {
		curvature += s.curvatures[j]
	}
	for _, j := range minus {
		curvature += s.curvatures[j]
	}
	near, far := d.value, d.lower
	if first < 0 {
		far = d.upper
	}
	next := min(max(d.value-first/curvature, d.lower), d.upper)
	for trial := 0; trial < maxTrials && next != d.value; trial++ {
		up, upCurvature := s.push(plus, next-d.value)
		down, downCurvature := s.push(minus, d.value-next)
		d.value = next
		slope := up - down
		switch ratio := slope / first; {
		case math.Abs(slope) <= tie*up, ratio >= 0 && trial == 0, math.Abs(ratio) <= overshoot:
			return
		case ratio > 0:
			near = next
		default:
			far = next
		}
		if next -= slope / (upCurvature + downCurvature); !((next-near)*(next-far) < 0) {
			next = (near + far) / 2
		}
	}
}

// push adds flow to arcs, and returns the sums of their new lengths and curvatures.
func (s *solver) push(arcs []int32, flow float64) (length, curvature float64) {
	for _, j := range arcs {
		x := s.flows[j] + flow
		l, c := s.lengthAt(j, x)
		s.flows[j], s.lengths[j], s.curvatures[j] = x, l, c
		length, curvature = length+l, curvature+c
	}
	return length, curvature
}

// lengthAt returns the first two derivatives of an arc's term in the augmented Lagrangian.
func (s *solver) lengthAt(j int32, x float64) (length, curvature float64) {
	a, state := &s.Arcs[j], &s.states[j]
	switch {
	case a.Shape == Straight:
		length = a.Cost
	case a.Shape == Power && a.Exponent == 4: // the usual delay on a road
		ratio := x * state.perUnit
		cube := a.Weight * ratio * ratio * ratio
		length, curvature = a.Cost+cube*ratio, 4*math.Abs(cube)*state.perUnit
	default:
		_, length, curvature = a.continued(x, state.knee)
	}
	if state.stiffness > 0 {
		if price := state.multiplier + state.stiffness*(x-a.Capacity); price > 0 {
			length, curvature = length+price, curvature+state.stiffness
		}
	}
	return length, curvature
}

// soften readies the lengths for coordinate steps.
func (s *solver) soften() {
	for _, j := range s.limited {
		s.states[j].multiplier = s.prices[j]
		s.states[j].stiffness = s.stiffness * s.typicalLength / min(s.Arcs[j].Capacity, s.totalDemand)
	}
	for j := range s.Arcs {
		s.lengths[j], s.curvatures[j] = s.lengthAt(int32(j), s.flows[j])
	}
}

// updatePrices takes a step of the method of multipliers. It returns the worth of what the flows miss the
// capacities by.
func (s *solver) updatePrices() (missed float64) {
	for _, j := range s.limited {
		state, over := &s.states[j], s.flows[j]-s.Arcs[j].Capacity
		if state.multiplier == 0 && over <= 0 {
			continue
		}
		s.prices[j] = max(0, state.multiplier+state.stiffness*over)
		missed += s.prices[j] * math.Abs(over)
		state.multiplier = s.prices[j]
		s.lengths[j], s.curvatures[j] = s.lengthAt(j, s.flows[j])
	}
	return missed
}
