package certificate

import (
	"context"
	"math"

	"github.com/dikin-go/dikin/internal/vec"
)

// When the bounds block every step towards A x = b, the step of y is nearly a proof that there is no such x: it solves
// A W Aᵀ Δy = b - A x + ..., and W vanishes on the columns that are in the way.

// reach is how many times its size at the iterate a column without a bound is taken to go, in the first test.
const reach = 10

// stepNoise is the share of its largest entry below which an entry of a step is no part of the proof.
const stepNoise = 1e-6

// Suggests reports whether y proves that no point of about x's size meets the rows. It takes one pass over the matrix.
func (s *Search) Suggests(y, x []float64) bool {
	p := s.Program
	excess := vec.Dot(nil, p.RowLower, y)
	for j, at := range x {
		price, _ := p.Price(j, y)
		bound := p.Lower[j]
		if price > 0 {
			bound = p.Upper[j]
		}
		if math.IsInf(bound, 0) {
			bound = math.Copysign(reach*(1+math.Abs(at)), bound)
		}
		excess -= price * bound
	}
	return excess > 0
}

// FromStep returns the proof that such a y gives once it is polished, or nil.
func (s *Search) FromStep(ctx context.Context, y []float64) (proof *Proof) {
	s.cleanUntil(ctx, y, []float64{stepNoise}, polishDuals, func(y []float64) bool {
		proof = s.fromDuals(ctx, y)
		return proof != nil
	})
	return proof
}
