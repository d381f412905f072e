package objective

import (
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/parallel"
)

// peakRatio is how far a secant must exceed the curvature at both its ends to show a peak between them.
const peakRatio = 1.05

// noisyRise is the share of a derivative below which its change has too few digits to be trusted.
const noisyRise = 1e-10

// history is a separable function's last iterate, with its derivatives there.
type history struct{ x, gradient, curvature []float64 }

// coverPeaks raises a variable's curvature to its last step's secant, if the step passed over a peak of curvature.
// Newton's method would otherwise jump to and fro across the peak, as it does across zero for |x|^1.5.
func (m *Model) coverPeaks() {
	if m.last.x == nil {
		m.last = history{slices.Clone(m.x), slices.Clone(m.f.here.gradient), slices.Clone(m.Diagonal)}
		return
	}
	parallel.For(m.f.pool, len(m.x), m, func(m *Model, lo, hi int) {
		last, gradient := &m.last, m.f.here.gradient
		for j := lo; j < hi; j++ {
			rise, run, curvature := gradient[j]-last.gradient[j], m.x[j]-last.x[j], m.Diagonal[j]
			ends := max(curvature, last.curvature[j])
			if curvature > 0 && rise*run > peakRatio*ends*run*run && math.Abs(rise) > noisyRise*math.Abs(gradient[j]) {
				m.Diagonal[j] = min(rise/run, hugeCurvature)
			}
			last.x[j], last.gradient[j], last.curvature[j] = m.x[j], gradient[j], curvature
		}
	})
}
