package objective

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/sparse/ldl"
	"github.com/dikin-go/dikin/tr/internal/program"
)

const (
	// symmetrySlack is the relative difference allowed between an entry and its mirror image.
	symmetrySlack = 1e-10
	// convexitySlack is the share of the diagonal that is added before the test, so that rounding in the data of a
	// singular matrix does not fail it.
	convexitySlack = 1e-9
	// A test that needs more operations than this is skipped, and convexity is then not assumed.
	maxTestFlops = 1e12
)

// CheckSymmetric returns an error that names an entry of a square matrix that differs from its mirror image.
func CheckSymmetric(a *sparse.CSR) error {
	n, _ := a.Dims()
	for i := range n {
		cols, vals := a.Row(i)
		for k, j := range cols {
			if err := checkMirror(a, i, int(j), vals[k], a.At(int(j), i)); err != nil {
				return err
			}
		}
	}
	return nil
}

func checkMirror(a *sparse.CSR, i, j int, v, mirror float64) error {
	if miss := math.Abs(v - mirror); miss > symmetrySlack*math.Abs(v) && miss > symmetrySlack*math.Sqrt(math.Abs(a.At(i, i)*a.At(j, j))) {
		return fmt.Errorf("row %d, column %d is %v but row %d, column %d is %v: give both triangles", i, j, v, j, i, mirror)
	}
	return nil
}

// Dominance returns by how much the entries off the diagonal in row j outweigh diagonal.
func Dominance(coupling *sparse.CSR, j int, diagonal float64) float64 {
	_, vals := coupling.Row(j)
	for _, v := range vals {
		diagonal -= math.Abs(v)
	}
	return -diagonal
}

// IsConvex reports whether p's quadratic term is shown to be convex, and its function, if it has one, declared so.
// The error is the context's: a test that was cut short shows nothing either way.
func IsConvex(ctx context.Context, p *program.Program, declared bool, pool *sparse.Pool) (bool, error) {
	convex := isConvex(ctx, p, declared, pool)
	return convex, ctx.Err()
}

func isConvex(ctx context.Context, p *program.Program, declared bool, pool *sparse.Pool) bool {
	if p.Smooth && !declared || slices.ContainsFunc(p.Diagonal, func(v float64) bool { return v < 0 }) {
		return false
	}
	if p.Coupling == nil {
		return true
	}
	dominant := true
	for i, diagonal := range p.Diagonal {
		dominant = dominant && Dominance(p.Coupling, i, diagonal) <= convexitySlack*diagonal
	}
	if dominant {
		return true
	}
	shift := make([]float64, p.Cols)
	for j, diagonal := range p.Diagonal {
		if shift[j] = (1 + convexitySlack) * diagonal; !p.IsCoupled(j) {
			shift[j] = 1
		}
	}
	return hasPositivePivots(ctx, p.Coupling, shift, pool)
}

// hasPositivePivots factors the matrix that has the coupling's entries, and the given diagonal.
func hasPositivePivots(ctx context.Context, coupling *sparse.CSR, diagonal []float64, pool *sparse.Pool) bool {
	options, n := ldl.Options{Ordering: ldl.MinimumDegree}, len(diagonal)
	if coupling.NNZ() > n*n/2 { // no order would spare the dense kernels much
		options.Permutation = program.Where(n, func(int) bool { return true })
	}
	symbolic, err := ldl.Analyze(ctx, coupling, &options)
	if err != nil || symbolic.Flops() > maxTestFlops {
		return false
	}
	factor, err := ldl.NewFactor(symbolic, pool) // which refuses a factor that will not fit
	return err == nil && factor.Factorize(ctx, coupling, &ldl.Regularization{Shift: diagonal, Replacement: 1}) == nil && factor.Replaced() == 0
}
