package subproblem

import (
	"math"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
)

// freeRoom, times the variable's own size, is the most that the ellipsoid lets a variable move for a radius of one.
const freeRoom = 10

// UpdateScaling sets X⁻², the ellipsoid's shape. With two bounds it is the sum of both sides' terms, which is the
// paper's form with the slack u - x eliminated.
func (s *Solver) UpdateScaling() {
	s.scaling = vec.Resize(s.scaling, len(s.it.X))
	parallel.For(s.it.Pool, len(s.scaling), s, func(s *Solver, lo, hi int) {
		it := s.it
		for j := lo; j < hi; j++ {
			below, above, free := 1/it.Lower.S[j], 1/it.Upper.S[j], 1/(freeRoom*(1+math.Abs(it.X[j])))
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
