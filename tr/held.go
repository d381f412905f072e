package tr

import (
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr/internal/bound"
	"github.com/dikin-go/dikin/tr/internal/program"
)

const (
	// A variable that phase one leaves this close to a bound is taken to be fixed there by the constraints.
	heldDistance = 1e-7
	// polishError is the relative accuracy of the projection that cleans the proof.
	polishError = 1e-8
	// liftMargin keeps rounding from undoing the lift.
	liftMargin = 1e-6
)

// heldColumns are the variables that every feasible point has on a bound.
//
// Phase one's multipliers prove it: their prices are zero on the other columns, and push these towards their bounds.
// Adding a large enough multiple of them to y therefore gives these columns reduced costs of the right sign.
type heldColumns struct {
	columns []int32
	push    []float64 // -Aᵀproof in those columns
	proof   []float64
}

// holdPinned reads the held columns off the end of phase one. It puts them on their bounds, and hides those bounds
// from the method.
func (s *state) holdPinned() error {
	push := s.gradient
	s.a.MulTransVecTo(push, s.y)
	vec.Scale(s.pool, push, -1, push)
	sideOf := func(j int) *bound.Side {
		if push[j] > 0 {
			return &s.lower
		}
		return &s.upper
	}
	columns := program.Where(len(s.x), func(j int) bool {
		b := sideOf(j)
		return b.S[j] < heldDistance && math.Abs(push[j]) > max(b.Z[j]/2, b.S[j])
	})
	if len(columns) == 0 {
		return nil
	}
	s.held = heldColumns{slices.Clone(columns), nil, slices.Clone(s.y)}
	for _, j := range columns {
		s.x[j] = sideOf(int(j)).Bound[j]
	}
	s.lower.Release(columns)
	s.upper.Release(columns)
	s.listSides()
	return s.polishProof()
}

// polishProof removes what prices the proof still has on the other columns, since lifting would multiply them.
func (s *state) polishProof() error {
	h := &s.held
	vec.Fill(s.metric, 1)
	for _, j := range h.columns {
		s.metric[j] = heldCurvature
	}
	s.a.MulTransVecTo(s.gradient, h.proof)
	if err := s.leastSquares(nil, true, polishError); err != nil {
		return err
	}
	vec.AddScaled(s.pool, h.proof, h.proof, -1, s.lambda)
	for _, j := range h.columns {
		price, _ := s.program.Price(int(j), h.proof)
		h.push = append(h.push, -price)
	}
	return nil
}

// lifted returns y plus the least multiple of the proof that gives the held columns reduced costs of the right sign.
func (s *state) lifted(y []float64) []float64 {
	var lift float64
	for k, j := range s.held.columns {
		price, _ := s.program.Price(int(j), y)
		lift = max(lift, (price-s.f.Gradient[j])/s.held.push[k])
	}
	if lift == 0 {
		return y
	}
	vec.AddScaled(s.pool, s.lambda, y, lift*(1+liftMargin), s.held.proof)
	return s.lambda
}
