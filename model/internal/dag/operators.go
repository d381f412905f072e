package dag

import (
	"math"

	"github.com/dikin-go/dikin/model/internal/power"
)

// Op is an operator.
type Op uint8

// The operators: Sum, If, the unary ones, and from Product on the binary ones.
const (
	Sum Op = iota
	If     // the second operand where the first is not 0, and otherwise the third

	Power      // t^Param
	Saturation // t / (t + Param)
	Exp
	Log
	XLogX
	Abs
	Log1p
	Softplus // ln(1 + exp t)
	Logistic // 1 / (1 + exp -t)
	Erf
	Lgamma
	Huber       // t²/2 up to |t| = Param, and linear beyond
	SignedPower // sign(t)·|t|^Param
	Sin
	Cos
	Tan
	Asin
	Acos
	Atan
	Sinh
	Cosh
	Tanh
	Asinh
	Acosh
	Atanh

	Product
	Quotient
	Raised // a^b
	Atan2
	RelativeEntropy // a·ln(a/b)
	LogAddExp       // ln(exp a + exp b)
	Min
	Max
	Less // this and the next two are 1 or 0
	AtMost
	Equal
)

func (op Op) String() string {
	return [...]string{"a sum", "if", "a power", "a quotient", "exp", "log", "x log x", "abs",
		"log1p", "softplus", "logistic", "erf", "lgamma", "huber", "signpow", "sin", "cos", "tan",
		"asin", "acos", "atan", "sinh", "cosh", "tanh", "asinh", "acosh", "atanh", "a product", "a quotient",
		"a power", "atan2", "relentropy", "logsumexp", "min", "max", "a comparison", "a comparison", "a comparison"}[op]
}

// IsUnary reports whether op has one operand.
func (op Op) IsUnary() bool { return op >= Power && op < Product }

// IsBinary reports whether op has two operands.
func (op Op) IsBinary() bool { return op >= Product }

// IsKink reports whether op is linear in pieces.
func (op Op) IsKink() bool { return op == Abs || op == Min || op == Max }

// IsComparison reports whether op is constant in pieces.
func (op Op) IsComparison() bool { return op >= Less }

// Bends reports which of the second derivatives by aa, ab and bb can be other than 0.
func (op Op) Bends() [3]bool {
	switch op {
	case Product:
		return [3]bool{false, true, false}
	case Quotient:
		return [3]bool{false, true, true}
	case Raised, Atan2, RelativeEntropy, LogAddExp:
		return [3]bool{true, true, true}
	}
	return [3]bool{op.IsUnary() && op != Abs}
}

// logOfZero stands for ln 0 in the slope of x ln x, so that a variable fixed at 0 has a reduced cost.
// It lies just below the logarithm of the smallest float64.
const logOfZero = -745

// Unary returns a unary operator's value at t, and its first two derivatives.
func (op Op) Unary(t, param float64) (value, slope, curvature float64) {
	switch op {
	case Power:
		return powerOf(t, param)
	case Saturation:
		r := 1 / (t + param)
		return t * r, param * r * r, -2 * param * r * r * r
	case Exp:
		e := math.Exp(t)
		return e, e, e
	case Log:
		r := 1 / t
		return math.Log(t), r, -r * r
	case XLogX:
		if t == 0 {
			return 0, logOfZero + 1, math.Inf(1)
		}
		log := math.Log(t)
		return t * log, log + 1, 1 / t
	case Abs:
		if t == 0 {
			return 0, 0, 0
		}
		return math.Abs(t), math.Copysign(1, t), 0
	}
	if op < Sin {
		return op.special(t, param)
	}
	return op.trigonometric(t)
}

func (op Op) trigonometric(t float64) (value, slope, curvature float64) {
	switch op {
	case Sin:
		sin, cos := math.Sincos(t)
		return sin, cos, -sin
	case Cos:
		sin, cos := math.Sincos(t)
		return cos, -sin, -cos
	case Tan:
		tan := math.Tan(t)
		return tan, 1 + tan*tan, 2 * tan * (1 + tan*tan)
	case Asin:
		d := 1 / math.Sqrt((1-t)*(1+t))
		return math.Asin(t), d, t * d * d * d
	case Acos:
		d := -1 / math.Sqrt((1-t)*(1+t))
		return math.Acos(t), d, t * d * d * d
	case Atan:
		d := 1 / (1 + t*t)
		return math.Atan(t), d, -2 * t * d * d
	case Sinh:
		sinh := math.Sinh(t)
		return sinh, math.Cosh(t), sinh
	case Cosh:
		cosh := math.Cosh(t)
		return cosh, math.Sinh(t), cosh
	case Tanh:
		tanh, sech := math.Tanh(t), 1/math.Cosh(t)
		return tanh, sech * sech, -2 * tanh * sech * sech
	case Asinh:
		d := 1 / math.Hypot(1, t)
		return math.Asinh(t), d, -t * d * d * d
	case Acosh:
		d := 1 / math.Sqrt((t-1)*(t+1))
		return math.Acosh(t), d, -t * d * d * d
	}
	d := 1 / ((1 - t) * (1 + t))
	return math.Atanh(t), d, 2 * t * d * d
}

func powerOf(t, p float64) (value, slope, curvature float64) {
	// Beyond these the value may underflow or overflow where its derivatives do not.
	const tiny, huge = 1e-280, 1e280
	if p == 2 {
		return t * t, 2 * t, 2
	}
	switch size := math.Abs(t); {
	case t < 0 && p != math.Trunc(p):
		return math.NaN(), math.NaN(), math.NaN()
	case power.Cheap(-p):
		value = 1 / power.Of(size, -p)
	default:
		value = power.Of(size, p)
	}
	if !(value > tiny && value < huge) {
		return math.Pow(t, p), Times(p, math.Pow(t, p-1)), Times(p*(p-1), math.Pow(t, p-2))
	}
	if t < 0 && IsOdd(p) {
		value = -value
	}
	slope = p * value / t
	return value, slope, (p - 1) * slope / t
}

// IsOdd reports whether a whole number is.
func IsOdd(p float64) bool { return p/2 != math.Trunc(p/2) }

// Binary returns a binary operator's value, its derivatives by a and b, and those by aa, ab and bb.
func (op Op) Binary(a, b float64) (value float64, first [2]float64, second [3]float64) {
	switch op {
	case Product:
		return a * b, [2]float64{b, a}, [3]float64{0, 1, 0}
	case Quotient:
		q, r := a/b, 1/b
		return q, [2]float64{r, -q * r}, [3]float64{0, -r * r, 2 * q * r * r}
	case Raised:
		f, log, lower := math.Pow(a, b), math.Log(a), math.Pow(a, b-1)
		return f, [2]float64{Times(b, lower), Times(f, log)},
			[3]float64{Times(b*(b-1), math.Pow(a, b-2)), Times(lower, 1+b*log), Times(f, log*log)}
	case Atan2:
		r := math.Hypot(a, b)
		byA, byB := b/r/r, -a/r/r
		return math.Atan2(a, b), [2]float64{byA, byB}, [3]float64{2 * byA * byB, byB*byB - byA*byA, -2 * byA * byB}
	case RelativeEntropy:
		return relativeEntropy(a, b)
	case LogAddExp:
		return logAddExp(a, b)
	case Min:
		return min(a, b), [2]float64{truth(a <= b), truth(a > b)}, second
	case Max:
		return max(a, b), [2]float64{truth(a >= b), truth(a < b)}, second
	}
	if math.IsNaN(a) || math.IsNaN(b) {
		return math.NaN(), first, second
	}
	return truth(a < b && op != Equal || a == b && op != Less), first, second
}

// Choose returns the value of an If, and the index of the operand that gave it.
func Choose(condition, then, otherwise float64) (value float64, taken int) {
	switch {
	case math.IsNaN(condition):
		return condition, 1
	case condition != 0:
		return then, 1
	}
	return otherwise, 2
}

func truth(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

// Times is a·b, in which 0 outweighs an infinity or NaN. A branch that is not taken may be undefined, and must not
// spoil the derivatives.
func Times(a, b float64) float64 {
	product := a * b
	if math.IsNaN(product) && (a == 0 || b == 0) {
		return 0
	}
	return product
}
