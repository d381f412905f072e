package start

import (
	"math"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr/internal/iterate"
)

// The first μ is a multiple of the earlier solution's error: linearShare for a linear program, and otherwise curvedShare.
const linearShare, curvedShare = 5, 1

// Resume starts from an earlier solution. It moves off the bounds by about as much as that solution now fails, since
// a start any closer would have its first steps cut short (Skajaa, Andersen and Ye 2013). y may be nil.
// It reports whether f is defined there.
func (s Starter) Resume(x, y []float64, tolerance float64) bool {
	it := s.Iterate
	s.setGuess(x)
	if y != nil {
		s.Mapping.DeriveDuals(it.Y, y)
	}
	it.PlaceInside(keptMargin, GuessMargin, keptMargin)
	if !it.Evaluate() {
		return false
	}
	it.MeasureRows()
	it.Price()
	var wrong, worst float64
	for j, r := range it.Reduced {
		distance := it.Upper.S[j]
		if r > 0 {
			distance = it.Lower.S[j]
		}
		miss := min(math.Abs(r), distance)
		if wrong += miss * miss; miss > worst {
			worst = miss
		}
	}
	n := float64(max(len(it.X), 1))
	mu := (wrong + vec.Dot(it.Pool, it.Residual, it.Residual)) / n
	if it.Program.IsLinear() { // a small change of the data can move a vertex far
		mu = linearShare * math.Sqrt(mu)
	} else { // a few large errors block the steps, which their mean over a large program would hide
		mu = curvedShare * math.Sqrt(mu) * max(worst, vec.MaxAbs(it.Pool, it.Residual))
	}
	mu = max(mu, tolerance*it.ValueScale()/n)
	centre(it, mu)
	if !it.Evaluate() {
		return false
	}
	it.Bracket(mu, mu)
	it.Price()
	for _, b := range it.Sides {
		for j, r := range it.Reduced {
			if b.S[j] <= it.Room(j) && b.Z[j] > 0 {
				b.Z[j] = max(b.Z[j], b.Sign*r)
			}
		}
	}
	return true
}

// centre moves each variable off its nearest bound, until the reduced gradient times the distance is about μ.
func centre(it *iterate.Iterate, mu float64) {
	for j, r := range it.Reduced {
		near, far := &it.Lower, &it.Upper
		if far.S[j] < near.S[j] {
			near, far = far, near
		}
		if math.IsInf(near.S[j], 1) {
			continue
		}
		// The point of s·z = μ with the same s - z.
		excess := near.S[j] - max(near.Sign*r, 0)
		root := math.Sqrt(excess*excess + 4*mu)
		distance := (excess + root) / 2
		if excess < 0 {
			distance = 2 * mu / (root - excess)
		}
		distance = min(distance, (near.S[j]+far.S[j])/2)
		far.S[j] -= distance - near.S[j]
		it.X[j], near.S[j] = it.X[j]+near.Sign*(distance-near.S[j]), distance
	}
}
