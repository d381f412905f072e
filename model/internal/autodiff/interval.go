package autodiff

import (
	"math"

	"github.com/dikin-go/dikin/model/internal/dag"
)

// interval holds every value that an expression takes within the bounds.
type interval struct{ lo, hi float64 }

func whole() interval { return interval{math.Inf(-1), math.Inf(1)} }

// span returns the interval between two numbers, or the whole line if either is NaN.
func span(a, b float64) interval {
	if math.IsNaN(a) || math.IsNaN(b) {
		return whole()
	}
	return interval{min(a, b), max(a, b)}
}

func (r interval) times(s interval) interval {
	a, b, c, d := dag.Times(r.lo, s.lo), dag.Times(r.lo, s.hi), dag.Times(r.hi, s.lo), dag.Times(r.hi, s.hi)
	return span(min(a, b, c, d), max(a, b, c, d))
}

// against returns the sign of t - c on the interval.
func (r interval) against(c float64) sign {
	switch {
	case r.lo >= c:
		return positive
	case r.hi <= c:
		return negative
	}
	return unknown
}

// sine returns the sign of sin(t + phase·π) on the interval.
func (r interval) sine(phase float64) sign {
	const mostTurns = 1e6 // beyond which the division is too coarse
	turns := math.Floor(r.lo/math.Pi + phase)
	switch {
	case !(math.Abs(turns) < mostTurns && r.hi/math.Pi+phase <= turns+1):
		return unknown
	case dag.IsOdd(turns):
		return negative
	}
	return positive
}

func domainOf(op dag.Op, param float64) interval {
	switch {
	case op == dag.Log, op == dag.XLogX, op == dag.Lgamma, op == dag.Power && param != math.Trunc(param):
		return interval{0, math.Inf(1)}
	case op == dag.Asin, op == dag.Acos, op == dag.Atanh:
		return interval{-1, 1}
	case op == dag.Log1p:
		return interval{-1, math.Inf(1)}
	case op == dag.Acosh:
		return interval{1, math.Inf(1)}
	}
	return whole()
}

// ln Γ is least at lgammaTurn, and is above leastLgamma.
const lgammaTurn, leastLgamma = 1.4616321449683623, -0.1215

// imageOf returns the range of a unary operator on a part of its domain, where its slope has the given sign.
func imageOf(op dag.Op, param float64, r interval, slope sign) interval {
	a, _, _ := op.Unary(r.lo, param)
	b, _, _ := op.Unary(r.hi, param)
	hasPole := op == dag.Power && param < 0 || op == dag.Saturation
	switch {
	case slope != unknown && hasPole: // at an end, where the sign of the infinity is that of the approach
		if math.IsInf(a, 0) {
			a = math.Inf(-int(slope))
		}
		if math.IsInf(b, 0) {
			b = math.Inf(int(slope))
		}
		return span(a, b)
	case slope != unknown && op != dag.Tan:
		return span(a, b)
	case op == dag.Sin, op == dag.Cos:
		return interval{-1, 1}
	case op == dag.XLogX:
		return span(-1/math.E, max(a, b))
	case op == dag.Lgamma:
		return span(leastLgamma, max(a, b))
	case op == dag.Cosh:
		return span(1, max(a, b))
	case op == dag.Abs, op == dag.Huber, op == dag.Power && !hasPole:
		return span(0, max(a, b))
	}
	return whole()
}
