package autodiff

import (
	"math"

	"github.com/dikin-go/dikin/model/internal/dag"
)

// shape is what the composition rules show of an expression within the bounds. Where it is convex or concave, so is
// the set on which it is defined convex, and a local optimum is global.
type shape struct {
	interval
	convex, concave bool
	// These are stronger than convex: its logarithm is, as for a sum of exponentials, or its root is, as for a sum of
	// squares.
	logConvex, rootConvex bool
}

func variableShape(bounds Bounds, j int) shape {
	lower, upper := bounds(j)
	return shape{interval: interval{lower, upper}, convex: true, concave: true}
}

func constantShape(c float64) shape { return shape{interval{c, c}, true, true, c >= 0, c >= 0} }

func (s shape) times(c float64) shape {
	if c < 0 {
		return shape{interval: s.interval.times(interval{c, c}), convex: s.concave, concave: s.convex}
	}
	s.interval = s.interval.times(interval{c, c})
	return s
}

func (s shape) plus(t shape) shape {
	return shape{
		span(s.lo+t.lo, s.hi+t.hi), s.convex && t.convex, s.concave && t.concave,
		s.logConvex && t.logConvex, s.rootConvex && t.rootConvex,
	}
}

// follows returns the shape of op(s), but for its range, and the part of s's range on which op is defined.
func (s shape) follows(op dag.Op, param float64) (result shape, within interval, slope sign) {
	domain := domainOf(op, param)
	within = interval{max(s.lo, domain.lo), min(s.hi, domain.hi)}
	if !(within.lo <= within.hi) {
		return shape{}, whole(), unknown
	}
	slope, bend := signsOf(op, param, within)
	if op == dag.Abs && slope != unknown {
		return s.times(float64(slope)), within, slope
	}
	linear := s.convex && s.concave
	// Cutting the range leaves a convex set only if it cuts a concave operand from below, or a convex one from above.
	if (s.lo < domain.lo && !s.concave || s.hi > domain.hi && !s.convex) && !s.logConvex && !s.rootConvex {
		return shape{}, within, slope
	}
	result.convex = bend == positive && (linear || slope == positive && s.convex || slope == negative && s.concave)
	result.concave = bend == negative && (linear || slope == positive && s.concave || slope == negative && s.convex)
	switch {
	case op == dag.Exp:
		result.logConvex, result.rootConvex = s.convex, s.convex
	case op == dag.Log, op == dag.Log1p:
		result.convex = s.logConvex
	case op == dag.Power && param > 0:
		result.logConvex = s.logConvex
		result.rootConvex = param >= 2 && result.convex && (linear || s.convex && s.lo >= 0)
		result.convex = result.convex || s.logConvex || param >= 0.5 && s.rootConvex
	}
	return result, within, slope
}

func (s shape) unary(op dag.Op, param float64) shape {
	result, within, slope := s.follows(op, param)
	result.interval = imageOf(op, param, within, slope)
	return result
}

// decides reports whether s is the Min or Max of itself and t throughout.
func (s shape) decides(op dag.Op, t shape) bool {
	return op == dag.Max && s.lo >= t.hi || op == dag.Min && s.hi <= t.lo
}

func (s shape) binary(op dag.Op, t shape) shape {
	if s.decides(op, t) {
		return s
	} else if t.decides(op, s) {
		return t
	}
	switch op {
	case dag.RelativeEntropy: // which is concave where both are negative
		return shape{interval: whole(), convex: s.convex && s.concave && t.concave && (s.lo >= 0 || t.lo >= 0)}
	case dag.LogAddExp:
		return shape{interval: interval{max(s.lo, t.lo), max(s.hi, t.hi) + math.Ln2}, convex: s.convex && t.convex}
	case dag.Product:
		logConvex := s.logConvex && t.logConvex
		return shape{interval: s.interval.times(t.interval), convex: logConvex, logConvex: logConvex}
	case dag.Quotient:
		return shape{
			interval: s.interval.times(t.unary(dag.Power, -1).interval),
			convex:   s.rootConvex && t.concave && t.lo >= 0,
		}
	case dag.Min:
		return shape{interval: interval{min(s.lo, t.lo), min(s.hi, t.hi)}, concave: s.concave && t.concave}
	case dag.Max:
		return shape{interval: interval{max(s.lo, t.lo), max(s.hi, t.hi)}, convex: s.convex && t.convex}
	}
	return shape{interval: whole()}
}

// compose returns the shape of a node with so many operands.
func compose(op dag.Op, param float64, count int, operand func(k int) shape) shape {
	switch {
	case op == dag.Sum:
		s := constantShape(param)
		for k := range count {
			s = s.plus(operand(k))
		}
		return s
	case op.IsUnary():
		return operand(0).unary(op, param)
	case op.IsBinary():
		return operand(0).binary(op, operand(1))
	}
	return shape{interval: whole()}
}

func (s *separable) isConvex(bounds Bounds) bool {
	for j := range s.slope {
		for _, c := range s.termsOf(j) {
			term, _, _ := variableShape(bounds, j).times(c.scale).plus(constantShape(c.offset)).follows(c.op, c.param)
			if c.weight > 0 && !term.convex || c.weight < 0 && !term.concave {
				return false
			}
		}
	}
	return true
}

func (t *tape) isConvex(bounds Bounds) bool {
	shapes := make([]shape, len(t.op))
	operand := func(e int32) shape {
		var s shape
		if slot := int(t.source[e]); slot < t.columns {
			s = variableShape(bounds, slot)
		} else {
			s = shapes[slot-t.columns]
		}
		return s.times(t.scale[e]).plus(constantShape(t.offset[e]))
	}
	for k, op := range t.op {
		first := t.edgeStart[k]
		s := compose(op, t.param[k], int(t.edgeStart[k+1]-first), func(e int) shape { return operand(first + int32(e)) })
		if t.weight[k] > 0 && !s.convex || t.weight[k] < 0 && !s.concave {
			return false
		}
		shapes[k] = s
	}
	return true
}

// sign is that of a derivative throughout an interval, where it may also be 0.
type sign int8

const (
	negative sign = iota - 1
	unknown
	positive
)

func signOf(v float64) sign { return interval{v, v}.against(0) }

// signsOf returns the signs of a unary operator's first two derivatives on a part of its domain.
func signsOf(op dag.Op, param float64, r interval) (slope, bend sign) {
	side := r.against(0)
	switch op {
	case dag.Power:
		return powerSigns(param, side)
	case dag.Saturation:
		pole := r.against(-param)
		return pole * pole * signOf(param), -pole * signOf(param)
	case dag.Exp, dag.Softplus:
		return positive, positive
	case dag.Log, dag.Log1p, dag.Acosh:
		return positive, negative
	case dag.XLogX:
		return r.against(1 / math.E), positive
	case dag.Lgamma:
		return r.against(lgammaTurn), positive
	case dag.SignedPower:
		if param > 0 {
			return positive, side * signOf(param-1)
		}
	case dag.Abs, dag.Cosh, dag.Huber:
		return side, positive
	case dag.Sin:
		return r.sine(0.5), -r.sine(0)
	case dag.Cos:
		return -r.sine(0), -r.sine(0.5)
	case dag.Tan:
		cosine := r.sine(0.5)
		return cosine * cosine, cosine * r.sine(0)
	case dag.Acos:
		return negative, -side
	case dag.Asin, dag.Sinh, dag.Atanh:
		return positive, side
	case dag.Atan, dag.Tanh, dag.Asinh, dag.Logistic, dag.Erf:
		return positive, -side
	}
	return unknown, unknown
}

// powerSigns takes the side of 0 that the base is on. The exponent is whole unless that is the positive one.
func powerSigns(p float64, side sign) (slope, bend sign) {
	switch {
	case side == positive:
		return signOf(p), signOf(p * (p - 1))
	case side == unknown && p < 0:
		return unknown, unknown
	case dag.IsOdd(p):
		return signOf(p), side
	}
	return side * signOf(p), positive
}
