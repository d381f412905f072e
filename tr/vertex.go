package tr

import (
	"errors"
	"fmt"
	"math"

	"github.com/dikin-go/dikin/internal/flow"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/tr/internal/clock"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// A linear network with integer or decimal supplies and bounds ends at a vertex, by network simplex pivots on a
// priced subset of the arcs.
// The interior iterations are worth their cost only while they save more pivots than that.

const (
	// The primal-dual method hands over at this gap and primal residual.
	handOverGap, handOverPrimal = 0.1, 1e-2
	// Pivoting from scratch may take the work of so many iterations, each counted as so many passes over the network.
	coldIterations, passesPerIteration = 25, 20
)

// pivotFirst tries to reach the vertex with no interior iteration, from the warm start if there is one.
// Settings that choose the Affine method or a projection ask for iterations, and so get them.
func (r *run) pivotFirst(p *program.Program) error {
	if r.network == nil || !p.IsLinear() || r.settings.NoVertex {
		return nil
	}
	asked := r.settings.Method == Affine || r.settings.Projection != precond.Auto || r.settings.Preconditioner != nil
	if r.whole = r.network.AsWhole(); r.whole == nil || asked {
		return nil
	}
	var x, y []float64
	if warm := r.settings.WarmStart; warm != nil && p.Cols == r.standard.Cols {
		x, y = make([]float64, p.Cols), make([]float64, p.Rows)
		r.standard.DerivePoint(x, warm.X)
		if warm.RowDuals != nil {
			r.standard.DeriveDuals(y, warm.RowDuals)
		}
	}
	return r.pivot(x, y, passesPerIteration*min(coldIterations, r.settings.MaxIterations))
}

// nearVertex reports whether it is time to hand over.
func (r *run) nearVertex() bool {
	estimate := r.state.residuals
	if r.settings.Method == Affine {
		return estimate.Gap <= math.Sqrt(r.settings.Tolerance)
	}
	return estimate.Gap <= handOverGap && estimate.Primal <= handOverPrimal
}

// finishAtVertex pivots from the iterate.
func (r *run) finishAtVertex() error {
	s := r.state
	x, y := s.gradient, s.lambda
	vec.Scale(r.pool, x, s.mapping.Unit, s.x)
	vec.Scale(r.pool, y, s.mapping.Cost, s.y)
	err := r.pivot(x, y, math.MaxInt32)
	r.whole = nil
	return err
}

// pivot seeks the vertex from a guess in the standard form's units, which it overwrites, and checks what it finds.
// An error that is stuck says that there is no optimum.
func (r *run) pivot(x, y []float64, passes int) error {
	r.clock.Enter(clock.Vertex)
	whole := r.whole
	for j, v := range x {
		x[j] = min(max(whole.PerFlow*v, whole.Lower[j]), whole.Upper[j])
	}
	vec.Scale(r.pool, y, whole.PerCost, y)
	solution, err := flow.Vertex(r.ctx, whole.Network, x, y, r.pool, passes)
	switch {
	case errors.Is(err, flow.ErrEffort):
		return nil
	case errors.Is(err, flow.ErrInfeasible), errors.Is(err, flow.ErrUnbounded):
		r.whole = nil
		return fmt.Errorf("%w: %w", errStuck, err)
	case err != nil:
		return err
	}
	r.stats.Pivots += solution.Pivots
	r.restore(&r.standard, divided(solution.Flow, whole.PerFlow), divided(solution.Potential, whole.PerCost))
	r.optimal = r.answer.Worst() <= r.settings.Tolerance
	r.vertex = r.optimal && whole.Exact
	if !r.optimal {
		r.whole = nil
	}
	return nil
}

// divided divides rather than multiplies, to give the nearest number to each decimal.
func divided(values []float64, by float64) []float64 {
	for k := 0; by != 1 && k < len(values); k++ {
		values[k] /= by
	}
	return values
}
