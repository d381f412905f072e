package network

import (
	"errors"
	"fmt"
	"math"

	"github.com/dikin-go/dikin/internal/number"
	"github.com/dikin-go/dikin/internal/vec"
)

// Arc carries a flow x, with Lower ≤ x ≤ Capacity, at the cost Cost·x + Curve(x).
type Arc struct {
	// From and To are the indices of its ends.
	From, To int
	// A Capacity of 0 closes the arc. For no limit, write [Unlimited].
	Lower, Capacity float64
	// A Cost of +∞ closes the arc too.
	Cost  float64
	Curve Curve
}

// Validate returns an error unless the arc's numbers are valid and its curve is defined between its bounds.
func (a *Arc) Validate() error {
	switch {
	case math.IsNaN(a.Lower) || a.Lower >= Unlimited:
		return fmt.Errorf("the lower bound is %g", a.Lower)
	case math.IsNaN(a.Capacity) || a.Capacity <= -Unlimited:
		return fmt.Errorf("the capacity is %g", a.Capacity)
	case number.Crossed(a.Lower, a.Capacity):
		return fmt.Errorf("the lower bound %g is above the capacity %g", a.Lower, a.Capacity)
	case a.barred() && (a.Lower > number.Tiny || a.Capacity < -number.Tiny):
		return fmt.Errorf("an infinite cost closes the arc, but its bounds are %g and %g", a.Lower, a.Capacity)
	case !vec.Finite(a.Cost) && !a.barred():
		return fmt.Errorf("the cost is %g", a.Cost)
	case a.Curve.Kind == KindLinear:
		return nil
	}
	return a.checkCurve()
}

func (a *Arc) barred() bool { return math.IsInf(a.Cost, 1) }

func (a *Arc) checkCurve() error {
	c := a.Curve
	switch {
	case c.Kind > KindCustom:
		return fmt.Errorf("%v is not a kind of cost", c.Kind)
	case !vec.Finite(c.Weight):
		return fmt.Errorf("the weight of the %v cost is %g", c.Kind, c.Weight)
	case c.Kind == KindPower && !(c.Exponent > 1 && vec.Finite(c.Exponent)):
		return fmt.Errorf("a power cost needs an exponent above 1, not %g", c.Exponent)
	case c.Kind == KindEntropy && a.Lower < 0:
		return fmt.Errorf("an entropy cost needs a lower bound of 0 or more, not %g", a.Lower)
	case c.Kind == KindCustom && (c.Function == nil || c.Function.Eval == nil):
		return errors.New("a custom cost needs a function")
	case c.Kind == KindDelay:
		return a.checkDelay()
	}
	return nil
}

func (a *Arc) checkDelay() error {
	switch {
	case a.Curve.Weight < 0:
		return fmt.Errorf("a delay cost needs a weight of 0 or more, not %g", a.Curve.Weight)
	case a.Capacity >= Unlimited:
		return errors.New("a delay cost needs a capacity")
	case a.Lower == 0 && a.Capacity == 0: // closed, and so free of cost
		return nil
	case a.Capacity <= 0:
		return fmt.Errorf("a delay cost needs a capacity above 0, not %g", a.Capacity)
	case a.Lower >= a.Capacity:
		return fmt.Errorf("the delay is infinite, because the lower bound equals the capacity %g", a.Capacity)
	}
	return nil
}

// checkTwoWay refuses what would make it pay to send flow both ways at once, which a signed flow cannot do.
func (a *Arc) checkTwoWay(gain float64) error {
	switch c := a.Curve; {
	case a.Capacity < 0:
		return fmt.Errorf("a two-way arc needs a capacity of 0 or more, not %g", a.Capacity)
	case a.Lower != 0 && a.Lower > -a.Capacity:
		return fmt.Errorf("the lower bound %g does not combine with a two-way arc, whose capacity holds both ways", a.Lower)
	case gain > 1:
		return fmt.Errorf("the gain %g does not combine with a two-way arc, which may only lose flow", gain)
	case c.Kind == KindEntropy || !c.convex():
		return fmt.Errorf("this %v cost does not combine with a two-way arc, since it is not convex in the signed flow", c.Kind)
	}
	if _, slope := a.at(0); !(slope >= 0) && a.Capacity > 0 {
		return fmt.Errorf("the first unit of flow costs %g, and a negative cost does not combine with a two-way arc", slope)
	}
	return nil
}

// at returns the curve's value and the arc's marginal cost at a flow of 0 or more, for the curves that a two-way arc
// may have.
func (a *Arc) at(x float64) (value, slope float64) {
	switch c := a.Curve; c.Kind {
	case KindQuadratic:
		value, slope = x*x/2, x
	case KindPower:
		slope = math.Pow(x, c.Exponent-1)
		value = slope * x / c.Exponent
	case KindDelay:
		if room := a.Capacity - x; a.Capacity > 0 {
			value, slope = x/room, a.Capacity/(room*room)
		}
	case KindCustom:
		value, slope, _ = c.Function.Eval(x)
	}
	return a.Curve.Weight * value, a.Cost + float64(a.Curve.Weight*slope) // not fused, since its sign decides validity
}
