package network

import (
	"fmt"
	"math"
)

// TwoWay reports whether an arc carries flow in either direction.
func (n *Network) TwoWay(arc int) bool { return arc < len(n.twoWay) && n.twoWay[arc] }

// SetTwoWay lets an arc carry flow in either direction, or takes that back. The flow x is then negative when it runs
// from To to From, and the capacity, the cost, the curve, any loss and any weights apply to |x|.
//
// The cost must be convex and must not fall as |x| rises, the gain must not exceed 1, and the lower bound must be 0
// or no more than -Capacity. A custom [Function] must be defined at 0.
func (n *Network) SetTwoWay(arc int, twoWay bool) {
	if n.hasArc(arc) && twoWay != n.TwoWay(arc) {
		n.twoWay = padded(n.twoWay, arc+1, false)
		n.twoWay[arc] = twoWay
	}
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
	return a.Curve.Weight * value, a.Cost + a.Curve.Weight*slope
}
