package scaling

import (
	"context"
	"math"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/krylov"
	"github.com/dikin-go/dikin/tr/internal/program"
)

const (
	// The size of Q⁻¹c needs only a loose solve, of at most the √n steps that cross a plane mesh.
	couplingTolerance = 1e-2
	// A direction in which Q has less than this share of its diagonal's curvature is flat, and says nothing of size.
	flatShare = 1e-9
)

// coupledSize returns the typical size of Q⁻¹c, or 0 if there is none. On a mesh of width h that is about 1/h² times the
// estimate c/diag(Q), and a start so much too small would cost more iterations with each refinement.
func (e evidence) coupledSize(ctx context.Context, pool *parallel.Pool) float64 {
	q, x := curvedPart{e.Program, pool}, make([]float64, e.Cols)
	cg := krylov.PCG{
		Tolerance: couplingTolerance, MaxSteps: int(math.Sqrt(float64(e.Cols))), SkipTrueResidual: true, Pool: pool,
	}
	report, err := cg.Solve(ctx, x, q, q, e.Linear)
	isFlat := !(vec.Dot(pool, e.Linear, x) > flatShare*vec.WeightedDot(pool, e.Diagonal, x, x))
	if err != nil || report.Stop == krylov.NegativeCurvature || isFlat {
		return 0
	}
	var sizes histogram
	for j, v := range x {
		sizes.add(v / program.ScaleIn(e.columnScale, j))
	}
	return sizes.typical(negligibleDigits)
}

// curvedPart is Q in the columns that curve upwards, with its diagonal as a preconditioner.
type curvedPart struct {
	*program.Program
	pool *parallel.Pool
}

func (q curvedPart) MulVecTo(dst, x []float64) {
	q.Coupling.MulVecTo(dst, x)
	vec.AddMul(q.pool, dst, dst, q.Diagonal, x)
}

func (q curvedPart) SolveVecTo(dst, r []float64) {
	for j, d := range q.Diagonal {
		if dst[j] = 0; d > 0 {
			dst[j] = r[j] / d
		}
	}
}
