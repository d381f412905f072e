package objective

import (
	"math"

	"github.com/dikin-go/dikin/internal/vec"
)

// valueNoise is the share of a value that is taken for its rounding error.
const valueNoise = 0x1p-52

// difference sets grad from values strictly inside the bounds, and u.errors to estimates of its errors.
func (u *Functions) difference(grad, x []float64, value float64) {
	u.spare, u.errors = append(u.spare[:0], x...), vec.Resize(u.errors, len(x))
	central, oneSided := stencil{-1, 0, 0.5, -0.5}, stencil{2, -1.5, 2, -0.5}
	// The cube root of the noise balances truncation against rounding.
	step := min(math.Cbrt(valueNoise*(1+math.Abs(value))), 1e-2)
	for j, v := range x {
		below, above, h := v-u.Lower[j], u.Upper[j]-v, step*(1+math.Abs(v))
		best := slope{0, math.Inf(1)}
		if below+above == 0 {
			best.err = 0
		}
		// A function may vary on the scale of its room, as x ln x does, or on one of its own.
		for try := min(h, min(below, above)/8); try > 0; try /= 64 {
			next := u.slopeAlong(j, value, try, central)
			if !(next.err < best.err) && !math.IsNaN(next.err) || v+try == v {
				break
			}
			if next.err < best.err {
				if best = next; next.err < 64*valueNoise*(1+math.Abs(value))/try {
					break
				}
			}
		}
		if min(below, above) < 8*h && below+above > 0 {
			away := math.Copysign(min(h, max(below, above)/8), above-below)
			if next := u.slopeAlong(j, value, away, oneSided); next.err < best.err {
				best = next
			}
		}
		grad[j], u.errors[j] = best.value, best.err
	}
}

type slope struct{ value, err float64 }

// A stencil gives a derivative, with an error of order h², from f(x), f(x + h) and one more point.
type stencil struct{ offset, own, first, second float64 }

// slopeAlong applies a stencil with the steps h and 2h. Their difference estimates the error, and removes most of it.
func (u *Functions) slopeAlong(j int, value, h float64, s stencil) slope {
	x := u.spare
	centre := x[j]
	h = centre + h - centre
	at := func(offset float64) float64 {
		x[j] = centre + offset
		return u.Value(x)
	}
	apply := func(h float64) float64 { return (s.own*value + s.first*at(h) + s.second*at(s.offset*h)) / h }
	narrow, wide := apply(h), apply(2*h)
	x[j] = centre
	rounding := (math.Abs(s.own) + math.Abs(s.first) + math.Abs(s.second)) * valueNoise * math.Abs(value/h)
	return slope{narrow + (narrow-wide)/3, math.Abs(narrow-wide)/3 + rounding}
}
