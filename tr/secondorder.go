package tr

import (
	"context"
	"errors"
	"fmt"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// secondOrder returns the quadratic program that has the gradient and the Hessian of q, which is p's, at x.
// A derivative that is not finite belongs to a variable on its bound, and counts as zero.
func (p *Problem) secondOrder(ctx context.Context, q *program.Program, x []float64) (*program.Program, error) {
	hessian, column := sparse.NewBuilder(q.Cols, q.Cols), make([]float64, q.Cols)
	add := func(i, j int, v float64) {
		if v != 0 && vec.Finite(v) {
			hessian.Add(i, j, v)
		}
	}
	switch {
	case p.Hess != nil:
		p.Hess(hessian, x)
	case p.HessProd != nil:
		unit := make([]float64, q.Cols)
		for j := 0; j < q.Cols && ctx.Err() == nil; j++ {
			clear(column)
			unit[j] = 1
			p.HessProd(column, x, unit)
			unit[j] = 0
			for i, v := range column {
				add(i, j, v/2)
				add(j, i, v/2)
			}
		}
	case p.HessDiag != nil:
		p.HessDiag(column, x)
		for j, v := range column {
			add(j, j, v)
		}
	default:
		return nil, errors.New("the derivative of an optimum needs the Hessian of Func")
	}
	for j, v := range q.Diagonal {
		add(j, j, v)
	}
	if q.Coupling != nil {
		q.Coupling.DoNonZero(add)
	}
	whole, err := hessian.CSR()
	if err != nil {
		return nil, fmt.Errorf("in the Hessian: %w", err)
	}
	model := *q
	_, model.Linear, _ = p.functions(q).Evaluate(x)
	whole.MulVecTo(column, x)
	for j, slope := range model.Linear {
		if !vec.Finite(slope) {
			slope = 0
		}
		own, _ := q.QuadraticRow(j, x)
		model.Linear[j] = slope + q.Linear[j] + own - column[j]
	}
	model.Smooth, model.Diagonal, model.Coupling = false, nil, nil
	return &model, errors.Join(ctx.Err(), setQuadratic(&model, whole))
}
