package mcf

import (
	"math"

	"github.com/dikin-go/dikin/model/internal/power"
)

const (
	// nearZero stands for an empty arc's flow in a user's function, which is never called on a bound.
	nearZero = 1e-100
	// LeastHeadroom is the share of a capacity by which a curve is always evaluated short of it.
	LeastHeadroom = 1e-13
)

// Arc costs Cost·x, plus its curve at x, for a total flow x from 0 to Capacity. Its marginal cost is never negative
// and never falls.
type Arc struct {
	Tail, Head int32
	// Capacity is 0 if the arc is closed, and +∞ if it has no limit.
	Capacity, Cost float64

	Shape Shape
	// The fields of the curve. See [Shape].
	Weight, Unit, Exponent float64
	Base                   float64
	Eval                   func(x float64) (value, slope, curvature float64)
}

// Shape is a kind of curve.
type Shape uint8

// The shapes.
const (
	Straight Shape = iota // no curve
	Power                 // the curve whose slope is Weight·((Base + x)/Unit)^Exponent
	Delay                 // Weight·x / (Capacity - x)
	Custom                // Weight·Eval(x)
)

// At returns the cost of the flow x and its first two derivatives.
func (a *Arc) At(x float64) (value, slope, curvature float64) {
	x = max(x, 0)
	switch a.Shape {
	case Power:
		if total := a.Base + x; total > 0 {
			slope = a.Weight * power.Of(total/a.Unit, a.Exponent)
			value, curvature = slope*total/(a.Exponent+1), a.Exponent*slope/total
			if a.Base > 0 { // less the integral up to Base, without cancellation
				value *= -math.Expm1(-(a.Exponent + 1) * math.Log1p(x/a.Base))
			}
		} else if a.Exponent == 1 {
			curvature = a.Weight / a.Unit
		}
	case Delay:
		room := max(a.Capacity-x, 0)
		value, slope = a.Weight*x/room, a.Weight*a.Capacity/(room*room)
		curvature = 2 * slope / room
	case Custom:
		value, slope, curvature = a.Eval(min(max(x, nearZero), a.Capacity*(1-LeastHeadroom)))
		// The slope is rounded here, so that one which cancels Cost gives 0 on every processor.
		value, slope, curvature = a.Weight*value, float64(a.Weight*slope), a.Weight*curvature
	}
	return value + a.Cost*x, slope + a.Cost, curvature
}

// Limited reports whether the arc's capacity needs a price. A delay keeps the flow below it unaided.
func (a *Arc) Limited() bool { return a.Bounded() && a.Shape != Delay }

// Bounded reports whether the arc is open and has a finite capacity.
func (a *Arc) Bounded() bool { return a.Capacity > 0 && !math.IsInf(a.Capacity, 1) }

// Continued is like At, but goes on from the knee as a parabola, so that a flow beyond a pole has a cost.
func (a *Arc) Continued(x, knee float64) (value, slope, curvature float64) {
	if x <= knee {
		return a.At(x)
	}
	value, slope, curvature = a.At(knee)
	beyond := x - knee
	return value + beyond*(slope+beyond*curvature/2), slope + beyond*curvature, curvature
}
