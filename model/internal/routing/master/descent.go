package master

import (
	"context"
	"math"

	"github.com/dikin-go/dikin/model/internal/routing/mcf"
	"github.com/dikin-go/dikin/model/internal/routing/routeset"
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
	// firstPenalty and mostPenalty bound the penalty.
	firstPenalty, mostPenalty = 0.1, 1e3
)

// descent moves flow along one detour at a time. Capacities enter by an augmented Lagrangian, in which an arc's
// length is its marginal cost plus max(0, price + ρ·(flow − capacity)).
type descent struct {
	at *point
	// penalty is the price, in typical lengths, of exceeding a capacity by all of itself.
	penalty             float64
	relaxation          float64
	terms               []term
	lengths, curvatures []float64

	shifts []routeset.Shift
	moving []int32
}

// term has an arc's ρ, which is 0 if it can have no price, and 1/Unit.
type term struct{ rho, perUnit float64 }

func newDescent(at *point) *descent {
	n := len(at.arcs)
	s := &descent{
		at: at, penalty: firstPenalty, terms: make([]term, n), lengths: make([]float64, n), curvatures: make([]float64, n),
	}
	for j := range at.arcs {
		s.terms[j].perUnit = 1 / at.arcs[j].Unit
	}
	return s
}

// begin finds the lengths at the point.
func (s *descent) begin() {
	at := s.at
	for _, j := range at.limited {
		s.terms[j].rho = s.penalty * at.typicalLength / at.arcs[j].Capacity
	}
	for j, x := range at.flows {
		s.lengths[j], s.curvatures[j] = s.lengthAt(int32(j), x)
	}
}

// restretch takes a coordinate step in the congestion, if that is a variable.
func (s *descent) restretch() {
	if at := s.at; at.stretch != nil {
		at.stretch.minimize(s.terms)
		for _, j := range at.limited {
			s.lengths[j], s.curvatures[j] = s.lengthAt(j, at.flows[j])
		}
	}
}

// plan is for so many passes, each with so many sweeps over the detours that moved, or until no more than aim is left
// to gain. A Newton step is multiplied by the relaxation, as in successive over-relaxation.
type plan struct {
	passes, sweeps  int
	aim, relaxation float64
}

func (s *descent) run(ctx context.Context, routes *routeset.Set, detours *routeset.Detours, p plan) {
	s.shifts, s.relaxation = routes.Shifts(s.shifts), p.relaxation
	least := p.aim / float64(len(s.shifts)+1)
	for range p.passes {
		s.moving = s.moving[:0]
		for k := range s.shifts {
			s.moving = append(s.moving, int32(k))
		}
		left := s.sweep(ctx, detours, least)
		// Most detours rest on a bound, or in balance. Those that moved get more of the work.
		for range p.sweeps {
			s.sweep(ctx, detours, least)
		}
		if left += s.updatePrices(); left <= p.aim || ctx.Err() != nil {
			break
		}
	}
	routes.Move(s.shifts)
}

// sweep steps along each moving detour that has more than least to gain, and keeps only those as moving.
// It returns the sum of their gains to first order.
func (s *descent) sweep(ctx context.Context, detours *routeset.Detours, least float64) (total float64) {
	s.restretch()
	moved, lengths := s.moving[:0], s.lengths
	for i, k := range s.moving {
		if i%checkEvery == checkEvery-1 && ctx.Err() != nil {
			break
		}
		plus, minus := detours.Arcs(k)
		toll := detours.Toll(k)
		slope := toll
		for _, j := range plus {
			slope += lengths[j]
		}
		for _, j := range minus {
			slope -= lengths[j]
		}
		d := &s.shifts[k]
		gain := slope * (d.Value - d.Lower)
		if slope < 0 {
			gain = slope * (d.Value - d.Upper)
		}
		if total += gain; gain > least {
			s.minimizeAlong(d, plus, minus, toll, slope)
			moved = append(moved, k)
		}
	}
	s.moving = moved
	return total
}

// minimizeAlong takes a Newton step. If that goes well past the minimum, it comes back within a bracket.
func (s *descent) minimizeAlong(d *routeset.Shift, plus, minus []int32, toll, first float64) {
	var curvature float64
	for _, j := range plus {
		curvature += s.curvatures[j]
	}
	for _, j := range minus {
		curvature += s.curvatures[j]
	}
	near, far := d.Value, d.Lower
	if first < 0 {
		far = d.Upper
	}
	next := min(max(d.Value-s.relaxation*first/curvature, d.Lower), d.Upper)
	for trial := 0; trial < maxTrials && next != d.Value; trial++ {
		up, upCurvature := s.push(plus, next-d.Value)
		down, downCurvature := s.push(minus, d.Value-next)
		d.Value = next
		slope := up - down + toll
		switch ratio := slope / first; {
		case math.Abs(slope) <= mcf.Tie*up, ratio >= 0 && trial == 0, math.Abs(ratio) <= max(overshoot, s.relaxation/2):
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
func (s *descent) push(arcs []int32, flow float64) (length, curvature float64) {
	flows := s.at.flows
	for _, j := range arcs {
		x := flows[j] + flow
		l, c := s.lengthAt(j, x)
		flows[j], s.lengths[j], s.curvatures[j] = x, l, c
		length, curvature = length+l, curvature+c
	}
	return length, curvature
}

// lengthAt returns the first two derivatives of an arc's term in the augmented Lagrangian.
func (s *descent) lengthAt(j int32, x float64) (length, curvature float64) {
	a, t := &s.at.arcs[j], &s.terms[j]
	switch {
	case a.Shape == mcf.Straight:
		length = a.Cost
	case a.Shape == mcf.Power && a.Exponent == 4: // the usual delay on a road
		ratio := (a.Base + x) * t.perUnit
		cube := a.Weight * ratio * ratio * ratio
		length, curvature = a.Cost+cube*ratio, 4*math.Abs(cube)*t.perUnit
	default:
		_, length, curvature = a.Continued(x, s.at.knees[j])
	}
	if t.rho > 0 {
		if price := s.at.prices[j] + t.rho*(x-a.Capacity); price > 0 {
			length, curvature = length+price, curvature+t.rho
		}
	}
	return length, curvature
}

// updatePrices takes a step of the method of multipliers. It returns Σ price · |flow − capacity|.
func (s *descent) updatePrices() (mismatch float64) {
	s.restretch()
	at := s.at
	for _, j := range at.limited {
		over := at.flows[j] - at.arcs[j].Capacity
		if at.prices[j] == 0 && over <= 0 {
			continue
		}
		at.prices[j] = max(0, at.prices[j]+s.terms[j].rho*over)
		mismatch += at.prices[j] * math.Abs(over)
		s.lengths[j], s.curvatures[j] = s.lengthAt(j, at.flows[j])
	}
	return mismatch
}
