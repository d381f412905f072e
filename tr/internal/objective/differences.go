package objective

import (
	"math"

	"github.com/dikin-go/dikin/internal/vec"
)

const (
	// differenceStep, about the root of the machine precision, balances truncation against rounding.
	differenceStep = 2e-8
	// A difference moves a variable by at most this share of its room, since functions such as x ln x vary on that scale.
	roomShare = 1e-2
	// coarseStep takes its place for a gradient that is itself made of differences.
	coarseStep = 2e-5
)

// estimator is the workspace for differences and probes.
type estimator struct {
	shifted, vector, response, first []float64
	formed                           []float64 // the whole Hessian, by columns
	step                             float64
	products                         int // since the last update
	random                           Noise
}

// Noise is a fixed sequence of numbers between -1 and 1 that looks random.
type Noise uint64

// Next returns the next number.
func (s *Noise) Next() float64 {
	*s = *s*6364136223846793005 + 1442695040888963407
	return float64(int64(*s)) / (1 << 63)
}

// addDifference adds (∇f(x + hv) - ∇f(x))/h to dst, for an h that stays well inside the bounds.
func (m *Model) addDifference(dst, v []float64) {
	f, inverse := m.f, 0.0
	for j, d := range v[:f.mapping.Cols] {
		inverse = max(inverse, math.Abs(d)/min(m.step*(1+math.Abs(m.x[j])), roomShare*m.room[j]))
	}
	if inverse == 0 || math.IsInf(inverse, 1) {
		return
	}
	m.shifted = vec.Resize(m.shifted, len(v))
	for _, h := range [2]float64{1 / inverse, -1 / inverse} { // the function's domain may end on one side
		vec.AddScaled(f.pool, m.shifted, m.x, h, v)
		f.mapping.Point(f.pool, m.nearby.point, m.shifted, true)
		if f.differentiate(&m.nearby) {
			vec.AddScaled(f.pool, m.shifted, m.nearby.gradient, -1, f.here.gradient)
			vec.AddScaled(f.pool, dst, dst, 1/h, m.shifted)
			return
		}
	}
}
