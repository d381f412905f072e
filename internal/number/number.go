// Package number tells what people mean by a number: an exact decimal, "no limit", "positive", or "equal".
package number

import "math"

const (
	// Far is the size from which a limit may only stand for "none".
	Far = 1e6
	// Tiny is the size up to which a bound may only stand for "not zero".
	Tiny = 1e-9
	// MaxWhole is the size below which float64 holds every integer.
	MaxWhole = 1 << 53
	// MaxDenominator allows a decimal six places. With more, it is likely to be a rounded fraction.
	MaxDenominator = 1e6
	// maxDigits bounds the decimals that float64 tells apart.
	maxDigits = 1e15
	// rounding is the error that a few sums leave in a bound, relative to its size or to one.
	rounding = 1e-14
)

// IsTiny reports whether v is not zero, but may stand for little more.
func IsTiny(v float64) bool { return v != 0 && math.Abs(v) <= Tiny }

// IsOrdinary reports whether v is neither zero, tiny nor far.
func IsOrdinary(v float64) bool { return math.Abs(v) > Tiny && math.Abs(v) < Far }

// IsWhole reports whether v is an integer that no rounding can have made one.
func IsWhole(v float64) bool { return math.Abs(v) < MaxWhole && v == float64(int64(v)) }

// IsDecimal reports whether v is whole, or is just what reading a decimal of up to six places and 15 digits gives.
func IsDecimal(v float64) bool {
	if IsWhole(v) {
		return true
	}
	for power := 10.0; power <= MaxDenominator && math.Abs(v*power) < maxDigits; power *= 10 {
		if math.Round(v*power)/power == v {
			return true
		}
	}
	return false
}

// Crossed reports whether no number lies between two bounds, and rounding does not explain that. It is also true of
// NaN, and of two infinities of one sign.
func Crossed(lower, upper float64) bool {
	return !(upper-lower >= -rounding*max(1, min(math.Abs(lower), math.Abs(upper), math.MaxFloat64)))
}

// Meet returns the value of two bounds that cross by a rounding error.
func Meet(lower, upper float64) float64 { return min(max(0, upper), lower) }

// Sum adds with twice the precision of float64 (Ogita, Rump and Oishi 2005). A sum of integers is exact.
type Sum struct{ high, low float64 }

// Add adds v.
func (s *Sum) Add(v float64) {
	v = float64(v) // or a caller's product could be fused into the sums below, unrounded
	sum := s.high + v
	part := sum - s.high
	s.high, s.low = sum, s.low+((s.high-(sum-part))+(v-part))
}

// AddProduct adds a·b.
func (s *Sum) AddProduct(a, b float64) {
	product := float64(a * b)
	s.Add(product)
	s.low += math.FMA(a, b, -product)
}

// Value returns the sum, rounded once.
func (s Sum) Value() float64 { return s.high + s.low }
