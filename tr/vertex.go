package tr

import (
	"errors"
	"math"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/tr/internal/clock"
	"github.com/dikin-go/dikin/tr/internal/progress"
	"github.com/dikin-go/dikin/tr/internal/vertex"
)

// Interior iterations on a linear network are worth their cost only while they save more pivots than that.
const (
	// The primal-dual method hands over at this gap and primal residual.
	handOverGap, handOverPrimal = 0.1, 1e-2
	// Pivoting from scratch may take the work of so many iterations, each counted as so many passes over the network.
	coldIterations, passesPerIteration = 25, 20
)

// pivotFirst tries to reach the vertex with no interior iteration, from the warm start if there is one.
// Settings that choose the Affine method or a projection ask for iterations, and so get them.
func (r *run) pivotFirst() error {
	p := r.program
	if r.network == nil || !p.IsLinear() || r.settings.NoVertex {
		return nil
	}
	asked := r.settings.Method == Affine || r.settings.Projection != precond.Auto || r.settings.Preconditioner != nil
	var err error
	if r.pivots, err = vertex.New(r.ctx, r.network, r.pool); r.pivots == nil || asked {
		return err
	}
	var x, y []float64
	if warm := r.settings.WarmStart; warm != nil && p.Cols == r.standard.Cols {
		x, y = make([]float64, p.Cols), make([]float64, p.Rows)
		r.standard.DerivePoint(x, warm.X)
		if warm.RowDuals != nil {
			r.standard.DeriveDuals(y, warm.RowDuals)
		}
	}
	err = r.pivot(x, y, passesPerIteration*min(coldIterations, r.settings.MaxIterations))
	if r.suspect = progress.IsStuck(err); r.suspect {
		return nil
	}
	return err
}

// nearVertex reports whether it is time to hand over.
func (r *run) nearVertex() bool {
	estimate := r.parts.Iterate.Measures
	if r.settings.Method == Affine {
		return estimate.Gap <= math.Sqrt(r.settings.Tolerance)
	}
	return estimate.Gap <= handOverGap && estimate.Primal <= handOverPrimal
}

// finishAtVertex pivots from the iterate.
func (r *run) finishAtVertex() error {
	it, x, y := r.parts.Iterate, r.parts.Step.Gradient, r.parts.Step.Lambda // free between iterations
	vec.Scale(r.pool, x, r.mapping.Unit, it.X)
	vec.Scale(r.pool, y, r.mapping.Cost, it.Y)
	err := r.pivot(x, y, math.MaxInt32)
	r.pivots = nil
	return err
}

// pivot seeks the vertex from a guess in the standard form's units, which it overwrites, and checks what it finds.
// An error that is stuck says that there is no optimum.
func (r *run) pivot(x, y []float64, passes int) error {
	r.clock.Enter(clock.Vertex)
	found, err := r.pivots.Pivot(r.ctx, x, y, passes)
	if errors.Is(err, vertex.ErrNoOptimum) {
		r.pivots = nil
		return progress.Stuck("%v", err)
	}
	if found == nil {
		return err
	}
	r.stats.Pivots += found.Pivots
	if r.standard.ColumnOf == nil && r.answer.X == nil {
		r.answer.X = found.X[:r.standard.Cols:r.standard.Cols] // each entry is restored in place
	}
	r.restore(&r.standard, found.X, found.Y)
	r.optimal = r.answer.Worst() <= r.settings.Tolerance
	r.vertex, r.pivots = r.optimal && found.Exact && vertex.AsGiven(r.pool, r.original, r.answer.X), nil
	return nil
}
