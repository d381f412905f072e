package start

import (
	"math"

	"github.com/dikin-go/dikin/tr/internal/objective"
)

// Scatter places x at the k-th of a fixed sequence of points inside the bounds, in a search for one where f is defined.
// The first few lie on the diagonal, at very different distances from the origin. The rest are scattered.
func (s Starter) Scatter(k int) {
	it, sizes := s.Iterate, [...]float64{1, 1e-2, 1e2, 1e-4, 1e4, 10, 0.1, 1e-8}
	size, sign := sizes[k%len(sizes)], float64(1-2*(k/len(sizes)%2))
	noise := objective.Noise(k)
	for j := range it.X {
		lower, upper, share := it.Lower.Bound[j], it.Upper.Bound[j], 1.0
		if k >= 2*len(sizes) {
			share = noise.Next()
			share, sign = 2*math.Abs(share), math.Copysign(1, noise.Next())
		}
		offset := min(share*size, max(share, size/(1+size))/2*(upper-lower))
		switch {
		case lower >= 0 && (sign > 0 || math.IsInf(upper, 1)):
			it.X[j] = lower + offset
		case lower >= 0, upper <= 0 && (sign < 0 || math.IsInf(lower, -1)):
			it.X[j] = upper - offset
		case upper <= 0:
			it.X[j] = lower + offset
		default:
			it.X[j] = sign * offset
		}
	}
	it.PlaceInside(min(size, GuessMargin), GuessMargin, keptMargin)
}
