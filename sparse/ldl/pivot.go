package ldl

import (
	"cmp"
	"fmt"
	"math"

	"github.com/dikin-go/dikin/internal/vec"
)

// defaultReplacement is about the square root of the rounding unit, which balances the change to the matrix against
// the growth of the factor.
const defaultReplacement = 1e-8

// aboveNoise is how many times a pivot's own error its replacement is, under NoiseFloor.
const aboveNoise = 100

// Regularization keeps the pivots away from zero and gives them known signs.
//
// Let s be the magnitude of a row's diagonal entry after the shift, or 1 if that is zero. A pivot d that is not finite,
// or has sign·d ≤ Threshold·s, is replaced by sign·Replacement·s.
type Regularization struct {
	// Signs holds each row's expected sign, 1 or -1. Nil means that all are positive.
	Signs []int8
	// Shift, if not nil, adds Signs[j]·Shift[j] to diagonal entry j.
	Shift []float64
	// Threshold may be zero, which replaces only pivots that are zero or of the wrong sign.
	Threshold float64
	// Replacement is 1e-8 if zero. A huge one, such as 1e30, drops the row: its unknown comes out as nearly zero.
	Replacement float64
	// NoiseFloor keeps a replaced pivot above the rounding errors around it, which a smaller one would magnify until the
	// factor overflowed. s is then at least the sum of the sizes of the terms that made up d, and the replacement is at
	// least 100·|d|.
	NoiseFloor bool
}

func (r *Regularization) check(n int) error {
	switch {
	case r == nil:
		return nil
	case r.Signs != nil && len(r.Signs) != n:
		return fmt.Errorf("ldl: %d signs for %d rows", len(r.Signs), n)
	case r.Shift != nil && len(r.Shift) != n:
		return fmt.Errorf("ldl: %d shifts for %d rows", len(r.Shift), n)
	case r.Threshold < 0 || !vec.Finite(r.Threshold):
		return fmt.Errorf("ldl: the threshold %v is negative or not finite", r.Threshold)
	case r.Replacement < 0 || !vec.Finite(r.Replacement):
		return fmt.Errorf("ldl: the replacement %v is negative or not finite", r.Replacement)
	}
	for j, sign := range r.Signs {
		if sign != 1 && sign != -1 {
			return fmt.Errorf("ldl: row %d: the sign is %d, not 1 or -1", j, sign)
		}
	}
	for j, shift := range r.Shift {
		if !vec.Finite(shift) {
			return fmt.Errorf("ldl: row %d: the shift %v is not finite", j, shift)
		}
	}
	return nil
}

// pivoter applies a Regularization to one panel at a time.
type pivoter struct {
	Regularization
	enabled            bool
	first              int       // the panel's first column
	scale              []float64 // sign·s for each column; D's own storage, where the pivot then takes its place
	replaced, negative int       // the pivots replaced, and those of them that were to be negative
	failed             int       // the first column without a usable pivot
	terms              interface{ termsOf(column int) float64 }
}

func (p *pivoter) reset(reg *Regularization, d []float64) {
	p.scale, p.negative = d, 0
	p.Regularization, p.enabled, p.replaced, p.failed = Regularization{}, reg != nil, 0, math.MaxInt
	if reg != nil {
		p.Regularization = *reg
		p.Replacement = cmp.Or(reg.Replacement, defaultReplacement)
	}
}

// shifted returns the diagonal entry for column j, which is the given row of A, and notes its scale.
func (p *pivoter) shifted(j int, row int32, value float64) float64 {
	sign := 1.0
	if p.Signs != nil {
		sign = float64(p.Signs[row])
	}
	if p.Shift != nil {
		value += sign * p.Shift[row]
	}
	p.scale[j] = sign
	if value != 0 {
		p.scale[j] = math.Copysign(value, sign)
	}
	return value
}

// Pivot implements dense.Pivoter.
func (p *pivoter) Pivot(j int, d float64) float64 {
	if p.enabled {
		scale := p.scale[p.first+j]
		if (d > 0) == (scale > 0) && math.Abs(d) > p.Threshold*math.Abs(scale) && invertible(d) {
			return d
		}
		p.replaced++
		if scale < 0 {
			p.negative++
		}
		size := p.Replacement * math.Abs(scale)
		if p.NoiseFloor && vec.Finite(d) {
			size = max(size, p.Replacement*p.terms.termsOf(p.first+j), aboveNoise*math.Abs(d))
		}
		if vec.Finite(scale) && !math.IsNaN(size) {
			return math.Copysign(min(max(size, smallestPivot), math.MaxFloat64), scale)
		}
	} else if invertible(d) {
		return d
	}
	p.failed = min(p.failed, p.first+j)
	return 1
}

// smallestPivot is the least normal number. The inverse of a smaller one may overflow.
const smallestPivot = 0x1p-1022

func invertible(d float64) bool { return math.Abs(d) >= smallestPivot && vec.Finite(d) }
