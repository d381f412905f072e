package tr

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/tr/internal/check"
	"github.com/dikin-go/dikin/tr/internal/face"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// ErrNoDerivative is wrapped by the errors that say where an optimum has no derivative, and why.
var ErrNoDerivative = errors.New("tr: the optimum has no derivative")

// Change has a number for each of a problem's data that a [Jacobian] knows. A nil slice is all zeros.
type Change struct {
	// Cost, Lower and Upper are for each variable's linear cost and its bounds.
	Cost, Lower, Upper []float64
	// RHS is for each row's right-hand side or supply: the bound that holds. An equation's two move as one.
	RHS []float64
}

// Jacobian is the derivative of an optimum's X and RowDuals with respect to the linear costs, the bounds and the right-hand
// sides. Making it costs about one iteration, and each product with it less. It serves one goroutine at a time.
//
// Where the row duals are not unique, as a network's potentials are not, it gives the least change of them.
type Jacobian struct {
	derivative *face.Derivative
	rows, cols int
}

// Differentiate returns the Jacobian of an optimum of p. The bounds that hold are those of its Basis, and without one
// those whose multipliers are relatively larger than their distances. A Func needs a Hessian, and one that is given only
// by HessProd costs a product for each variable. Of the settings, which may be nil, it uses MemoryLimit and Pool.
//
// If other points nearby are as good, the error wraps [ErrNoDerivative].
func Differentiate(ctx context.Context, p *Problem, optimum *Result, settings *Settings) (*Jacobian, error) {
	q, err := p.program(ctx)
	if err != nil {
		return nil, err
	}
	if optimum == nil || optimum.Status != Optimal || len(optimum.X) != q.Cols || len(optimum.RowDuals) != q.Rows || len(optimum.ReducedCosts) != q.Cols {
		return nil, errors.New("tr: only an optimum of the problem, with its multipliers, can be differentiated")
	}
	at := program.Start{X: optimum.X, Y: optimum.RowDuals, Z: optimum.ReducedCosts}
	err = cmp.Or(checkFinite("X", at.X, q.Cols), checkFinite("RowDuals", at.Y, q.Rows))
	if err == nil {
		err = checkStationary(pointOf(ctx, p, q, optimum), optimum)
	}
	if err == nil && q.Smooth {
		q, err = p.secondOrder(ctx, q, slices.Clone(at.X))
	}
	if err != nil {
		return nil, fmt.Errorf("tr: %w", err)
	}
	if optimum.Basis.fits(q) {
		at.Basis = optimum.Basis.joined(nil)
	}
	s := cmp.Or(settings, &Settings{})
	d, flaw, err := face.Differentiate(ctx, q, at, precond.Options{MemoryLimit: s.MemoryLimit, Pool: s.Pool})
	if err := noDerivative(flaw, err); err != nil {
		return nil, err
	}
	return &Jacobian{d, q.Rows, q.Cols}, nil
}

// checkStationary refuses a result for other data, or one that rests on a kink of the objective.
func checkStationary(point *check.Point, optimum *Result) error {
	const least = 1e-6
	tolerance := max(least, 10*optimum.Residuals.Primal, 10*optimum.Residuals.Dual)
	switch m := point.Measure(); {
	case !(m.Primal <= tolerance):
		return fmt.Errorf("the result is not this problem's optimum: %s", newClaimError(Optimal, point.PrimalFlaw(tolerance)).flaw())
	case !(m.Dual <= tolerance):
		return fmt.Errorf("the result is not this problem's optimum, or the objective has a kink there: %s",
			newClaimError(Optimal, point.DualFlaw(tolerance)).flaw())
	}
	return nil
}

// Forward sets dx and dy, either of which may be nil, to the rates at which X and RowDuals move with a change of the data.
//
// The error wraps [ErrNoDerivative] if the rates for the change and for its opposite differ, because it would move a
// variable that is on a bound with no price, or if the rows that hold cannot follow it, as with supplies that do not balance.
func (j *Jacobian) Forward(ctx context.Context, dx, dy []float64, change Change) error {
	err := cmp.Or(checkLength("dx", dx, j.cols), checkLength("dy", dy, j.rows), checkFinite("Cost", change.Cost, j.cols),
		checkFinite("Lower", change.Lower, j.cols), checkFinite("Upper", change.Upper, j.cols), checkFinite("RHS", change.RHS, j.rows))
	if err != nil {
		return fmt.Errorf("tr: %w", err)
	}
	return noDerivative(j.derivative.Forward(ctx, dx, dy, (*face.Change)(&change)))
}

// Reverse returns the gradient of a function of the optimum with respect to all the data, from its gradients byX and byY
// with respect to X and RowDuals. Either may be nil. The gradient holds for each change that Forward accepts.
//
// The error wraps [ErrNoDerivative] if the function depends on a variable that is on a bound with no price, or on a part of
// the row duals that is not unique.
func (j *Jacobian) Reverse(ctx context.Context, byX, byY []float64) (Change, error) {
	if err := cmp.Or(checkFinite("byX", byX, j.cols), checkFinite("byY", byY, j.rows)); err != nil {
		return Change{}, fmt.Errorf("tr: %w", err)
	}
	gradient := Change{make([]float64, j.cols), make([]float64, j.cols), make([]float64, j.cols), make([]float64, j.rows)}
	if err := noDerivative(j.derivative.Reverse(ctx, (*face.Change)(&gradient), byX, byY)); err != nil {
		return Change{}, err
	}
	return gradient, nil
}

func noDerivative(flaw *check.Flaw, err error) error {
	if flaw == nil {
		return err
	}
	return fmt.Errorf("%w: %s", ErrNoDerivative, newClaimError(Optimal, flaw).flaw())
}
