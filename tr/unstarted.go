package tr

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/internal/null"
)

// unstarted returns the result of a solve whose context ended before the matrices were copied. The task's program has
// all but those. The point is the guess, with its objective, and its residuals are not known.
func unstarted(t task, quadratic mat.Matrix) *Result {
	rows := t.original.Rows
	t.original = t.original.WithoutMatrices()
	j := judge{task: &t}
	j.restoreOwn(t.guess, nil)
	x := j.answer.X
	if doer, ok := quadratic.(mat.NonZeroDoer); ok && !null.Is(quadratic) {
		doer.DoNonZero(func(i, k int, q float64) { j.answer.Objective += x[i] * q * x[k] / 2 })
	} else if !null.Is(quadratic) && len(x) > 0 {
		v := mat.NewVecDense(len(x), x)
		j.answer.Objective += mat.Inner(v, quadratic, v) / 2
	}
	status, _ := statusAfter(t.ctx.Err())
	return &Result{
		Status: status, Reason: stoppedBy(status, nil) + " before the problem was read",
		X: x, Objective: j.answer.Objective, RowDuals: make([]float64, rows), ReducedCosts: make([]float64, len(x)),
		Residuals: Residuals{math.NaN(), math.NaN(), math.NaN()},
	}
}
