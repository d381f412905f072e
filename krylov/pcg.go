package krylov

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/sparse"
)

// PCG is the preconditioned conjugate gradient method. The zero value is ready to use.
type PCG struct {
	// The iteration has converged when the residual r, in the preconditioner's norm, is below Absolute or below
	// Tolerance (default 1e-8) times b in that norm.
	Tolerance, Absolute float64
	// MaxResidual, when positive, also requires ‖r‖∞ to be below it.
	MaxResidual float64
	// MaxSteps is about twice the size of the system by default.
	MaxSteps int
	// SkipTrueResidual saves the product with the matrix that Report.TrueResidual takes, and leaves that zero.
	SkipTrueResidual bool
	// Pool runs the operations on vectors. The matrix and the preconditioner have their own, which may be the same.
	Pool *sparse.Pool

	r, z, p []float64
}

// Solve improves x towards a solution of a·x = b. A nil m means no preconditioner.
//
// A singular a needs a consistent b: for a graph's Laplacian, one that sums to zero on each connected part.
// A singular preconditioner's norm is blind to the rest of b, so Stop may be Converged where there is no solution.
// If b is in doubt, look at Report.TrueResidual, or set MaxResidual.
func (c *PCG) Solve(ctx context.Context, x []float64, a Operator, m Preconditioner, b []float64) (Report, error) {
	if err := c.check(x, a, m, b); err != nil {
		return Report{}, err
	}
	report, err := c.iterate(ctx, x, a, m, b)
	if err == nil && !c.SkipTrueResidual {
		c.setResidual(x, a, b)
		report.TrueResidual = vec.MaxAbs(c.Pool, c.r) / cmp.Or(vec.MaxAbs(c.Pool, b), 1)
	}
	return report, err
}

func (c *PCG) iterate(ctx context.Context, x []float64, a Operator, m Preconditioner, b []float64) (Report, error) {
	n, pool := len(b), c.Pool
	c.r, c.z, c.p = vec.Resize(c.r, n), vec.Resize(c.z, n), vec.Resize(c.p, n)
	rho, size := c.start(x, a, m, b)
	if !vec.Finite(size) {
		return Report{}, fmt.Errorf("krylov: the size of b, in the preconditioner's norm, is %v", size)
	}
	goal := max(c.Absolute, cmp.Or(c.Tolerance, defaultTolerance)*size)
	vec.Copy(pool, c.p, c.z)
	for step, limit := 0, stepLimit(c.MaxSteps, n); ; step++ {
		report := Report{Steps: step, Residual: math.Sqrt(max(rho, 0))}
		if err := ctx.Err(); err != nil {
			return report, err
		}
		switch {
		case !vec.Finite(rho):
			return report, fmt.Errorf("krylov: the residual is not finite at step %d", step)
		case c.converged(rho, goal):
			return report, nil
		case rho <= 0:
			report.Stop = Breakdown
			return report, nil
		case step == limit:
			report.Stop = Limit
			return report, nil
		}
		product := c.z // z is not needed again until the next preconditioning
		a.MulVecTo(product, c.p)
		curvature := vec.Dot(pool, c.p, product)
		if curvature <= 0 {
			report.Stop = NegativeCurvature
			return report, nil
		}
		vec.AddScaled(pool, x, x, rho/curvature, c.p)
		vec.AddScaled(pool, c.r, c.r, -rho/curvature, product)
		previous := rho
		rho = c.precondition(m)
		vec.AddScaled(pool, c.p, c.z, rho/previous, c.p)
	}
}

func (c *PCG) check(x []float64, a Operator, m Preconditioner, b []float64) error {
	if a == nil {
		return errors.New("krylov: the matrix is nil")
	}
	if len(x) != len(b) {
		return fmt.Errorf("krylov: x has %d entries and b has %d", len(x), len(b))
	}
	return cmp.Or(checkSize("matrix", a, len(b)), checkSize("preconditioner", m, len(b)),
		checkTolerances(c.Tolerance, c.Absolute))
}

// converged takes the residual's squared norm, which rounding may have made negative.
func (c *PCG) converged(rho, goal float64) bool {
	switch {
	case math.Sqrt(math.Abs(rho)) > goal:
		return false
	case goal == 0: // the norm missed all of b, by underflow or in the preconditioner's null space, unless b is zero
		return vec.MaxAbs(c.Pool, c.r) == 0
	}
	return c.MaxResidual <= 0 || vec.MaxAbs(c.Pool, c.r) <= c.MaxResidual
}

// start sets the first residual, and returns its squared norm and the norm of b.
func (c *PCG) start(x []float64, a Operator, m Preconditioner, b []float64) (rho, size float64) {
	vec.Copy(c.Pool, c.r, b)
	rho = c.precondition(m)
	size = math.Sqrt(max(rho, 0))
	if vec.MaxAbs(c.Pool, x) != 0 {
		c.setResidual(x, a, b)
		rho = c.precondition(m)
	}
	return rho, size
}

// setResidual sets r = b - a·x.
func (c *PCG) setResidual(x []float64, a Operator, b []float64) {
	a.MulVecTo(c.r, x)
	vec.AddScaled(c.Pool, c.r, b, -1, c.r)
}

// precondition sets z = P⁻¹r and returns rᵀz.
func (c *PCG) precondition(m Preconditioner) float64 {
	if m == nil {
		vec.Copy(c.Pool, c.z, c.r)
	} else {
		m.SolveVecTo(c.z, c.r)
	}
	return vec.Dot(c.Pool, c.r, c.z)
}
