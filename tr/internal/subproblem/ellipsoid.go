package subproblem

import (
	"math"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
)

// freeRoom, times the variable's own size, is the most that the ellipsoid lets a variable move for a radius of one.
const freeRoom = 10

// Shape says which bounds narrow the ellipsoid.
type Shape int

const (
	// EveryBound is the paper's X_k. With two bounds X⁻² is the sum of both sides' terms, which is the paper's form with
	// the slack u - x eliminated.
	EveryBound Shape = iota
	// BoundsAhead leaves out a bound that the reduced gradient leads away from (Coleman and Li 1996), so that a variable
	// can leave it at once. The step may then need bending.
	BoundsAhead
	// NoBound is for a damping that sees to the bounds.
	NoBound
)

type shaping struct {
	*Solver
	Shape
}

// UpdateScaling sets X⁻².
func (s *Solver) UpdateScaling(shape Shape) {
	s.scaling = vec.Resize(s.scaling, len(s.it.X))
	parallel.For(s.it.Pool, len(s.scaling), shaping{s, shape}, func(s shaping, lo, hi int) {
		it := s.it
		for j := lo; j < hi; j++ {
			var below, above float64
			if s.Shape == EveryBound || s.Shape == BoundsAhead && it.Reduced[j] >= 0 {
				below = 1 / it.Lower.S[j]
			}
			if s.Shape == EveryBound || s.Shape == BoundsAhead && it.Reduced[j] <= 0 {
				above = 1 / it.Upper.S[j]
			}
			free := 1 / (freeRoom * (1 + math.Abs(it.X[j])))
			s.scaling[j] = max(below*below+above*above, free*free)
		}
	})
}

// Scaling returns X⁻², to be read only.
func (s *Solver) Scaling() []float64 { return s.scaling }

// ScaledNorm returns ‖X⁻¹d‖.
func (s *Solver) ScaledNorm(d []float64) float64 {
	return math.Sqrt(vec.WeightedDot(s.it.Pool, s.scaling, d, d))
}
