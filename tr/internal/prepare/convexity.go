package prepare

import (
	"context"
	"slices"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr/internal/objective"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// Convexity is the test of convexity, which remembers its verdict on the last Hessian that took a factorisation.
// A nil one remembers nothing.
type Convexity struct {
	diagonal []float64
	coupling *sparse.CSR
	convex   bool
}

// Of reports whether p's objective is known to be convex. declared is the user's word on its function.
func (c *Convexity) Of(ctx context.Context, p *program.Program, declared bool, pool *parallel.Pool) (bool, error) {
	if c == nil || p.Coupling == nil || p.Smooth && !declared {
		return objective.IsConvex(ctx, p, declared, pool)
	}
	if c.coupling == nil || !slices.Equal(c.diagonal, p.Diagonal) || !program.SameEntries(c.coupling, p.Coupling) {
		convex, err := objective.IsConvex(ctx, p, declared, pool)
		if err != nil {
			return false, err
		}
		*c = Convexity{slices.Clone(p.Diagonal), p.Coupling, convex}
	}
	return c.convex, nil
}
