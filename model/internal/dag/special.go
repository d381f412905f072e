package dag

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// special is Unary for the functions of statistics and learning. None overflows where its value does not.
func (op Op) special(t, param float64) (value, slope, curvature float64) {
	switch op {
	case Log1p:
		r := 1 / (1 + t)
		return math.Log1p(t), r, -r * r
	case Softplus:
		p, q := logistic(t), logistic(-t)
		return max(t, 0) + math.Log1p(math.Exp(-math.Abs(t))), p, p * q
	case Logistic:
		p, q := logistic(t), logistic(-t)
		return p, p * q, p * q * (q - p)
	case Erf:
		d := 2 / math.SqrtPi * math.Exp(-t*t)
		return math.Erf(t), d, Times(-2*t, d)
	case Lgamma:
		return logGamma(t)
	case Huber:
		if size := math.Abs(t); size > param {
			return param * (size - param/2), math.Copysign(param, t), 0
		}
		return t * t / 2, t, 1
	}
	value, slope, curvature = powerOf(math.Abs(t), param)
	return math.Copysign(value, t), slope, math.Copysign(1, t) * curvature
}

func logistic(t float64) float64 { return 1 / (1 + math.Exp(-t)) }

func logGamma(t float64) (value, slope, curvature float64) {
	switch {
	case !(t >= 0):
		return math.NaN(), math.NaN(), math.NaN()
	case t == 0:
		return math.Inf(1), math.Inf(-1), math.Inf(1)
	case math.IsInf(t, 1):
		return t, t, 0
	}
	value, _ = math.Lgamma(t)
	return value, mathext.Digamma(t), mathext.Zeta(2, t)
}

// relativeEntropy is Binary for a·ln(a/b), which is 0 where a is.
func relativeEntropy(a, b float64) (value float64, first [2]float64, second [3]float64) {
	ratio := a / b
	log := math.Log(ratio)
	switch {
	case a == 0 && !math.IsNaN(b):
		return 0, [2]float64{logOfZero + 1, 0}, [3]float64{math.Inf(1), 0, 0}
	case a > 0 && math.IsInf(log, 0): // the ratio alone is out of range
		log = math.Log(a) - math.Log(b)
	}
	return a * log, [2]float64{log + 1, -ratio}, [3]float64{1 / a, -1 / b, ratio / b}
}

// logAddExp is Binary for ln(exp a + exp b).
func logAddExp(a, b float64) (value float64, first [2]float64, second [3]float64) {
	p, q := logistic(a-b), logistic(b-a)
	return max(a, b) + math.Log1p(math.Exp(-math.Abs(a-b))), [2]float64{p, q}, [3]float64{p * q, -p * q, p * q}
}
