package bound

import "math"

// Barrier is -Mu·(ln s - s/Range) up to s = Range, and constant beyond. The plain logarithm falls for ever, and would
// carry a variable with one bound out to any plateau of f.
type Barrier struct{ Mu, Range float64 }

// Pull sets Dz to the barrier's force, and adds its derivative to the gradient.
func (b *Side) Pull(gradient []float64, barrier Barrier, lo, hi int) {
	for j := lo; j < hi; j++ {
		b.Dz[j] = barrier.Mu * max(0, 1/b.S[j]-1/barrier.Range)
		gradient[j] -= b.Sign * b.Dz[j]
	}
}

// BarrierDecrease returns how much the barrier falls from x to x + αd.
func (b *Side) BarrierDecrease(barrier Barrier, d []float64, alpha float64, lo, hi int) (sum float64) {
	for j := lo; j < hi; j++ {
		s, ds := b.S[j], alpha*b.Sign*d[j]
		if s >= barrier.Range {
			s, ds = barrier.Range, s+ds-barrier.Range
		}
		if ds = min(ds, barrier.Range-s); ds != 0 {
			sum += math.Log1p(ds/s) - ds/barrier.Range
		}
	}
	return barrier.Mu * sum
}

// Follow moves each z to where the linearisation of s·z puts it after the step αd, given the force in Dz, but no lower
// than the given share of itself. So no multiplier holds back another.
func (b *Side) Follow(d []float64, alpha, share float64, lo, hi int) {
	for j := lo; j < hi; j++ {
		b.Z[j] = max(b.Dz[j]-b.Z[j]*alpha*b.Sign*d[j]/b.S[j], share*b.Z[j])
	}
}
