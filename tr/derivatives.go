package tr

import (
	"context"
	"fmt"
	"math"

	"github.com/dikin-go/dikin/tr/internal/objective"
)

// DerivativeError is a derivative that disagrees with finite differences.
type DerivativeError struct {
	// Field is "Grad", "HessDiag", "Hess" or "HessProd".
	Field string
	// Row is the component of the gradient, and Column, for a Hessian, the variable that it is differentiated by.
	Row, Column int
	Got, Want   float64
}

func (e *DerivativeError) Error() string {
	place := fmt.Sprintf("row %d, column %d", e.Row, e.Column)
	if e.Field == "Grad" {
		place = fmt.Sprintf("component %d", e.Row)
	}
	return fmt.Sprintf("tr: %s, %s: got %.8g, but differences give %.8g", e.Field, place, e.Got, e.Want)
}

// CheckDerivatives compares Grad with differences of Func, and the Hessian with differences of Grad. It returns a
// [*DerivativeError] for the first entry that disagrees. It works near x, or near Start if x is nil, and strictly
// inside the bounds. It evaluates the functions a few times for each variable.
func CheckDerivatives(ctx context.Context, p *Problem, x []float64) error {
	q, err := p.program(ctx)
	if err != nil || !q.Smooth {
		return err
	}
	if x == nil {
		x = p.Start
	}
	if err := checkFinite("x", x, q.Cols); err != nil {
		return fmt.Errorf("tr: %w", err)
	}
	found, err := objective.FindMismatch(ctx, p.functions(q), q, x)
	switch {
	case err != nil:
		return fmt.Errorf("tr: %w", err)
	case found == nil:
		return nil
	case math.IsNaN(found.Want):
		return fmt.Errorf("tr: the objective is NaN or infinite near the point, along variable %d", found.Column)
	}
	return (*DerivativeError)(found)
}
