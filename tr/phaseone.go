package tr

import (
	"slices"

	"github.com/dikin-go/dikin/tr/internal/method"
	"github.com/dikin-go/dikin/tr/internal/objective"
	"github.com/dikin-go/dikin/tr/internal/progress"
	"github.com/dikin-go/dikin/tr/internal/subproblem"
)

const (
	// Without an interior, phase one goes on until the rows are met to this share of what the tolerance needs.
	phaseOneAccuracy = 1e-2
	// roundingRows is the relative residual that is put down to rounding when phase one can do no better.
	roundingRows = 1e-9
)

// startFeasible runs phase one, which knows nothing of f and so may leave its domain. The start then backs off.
func (r *run) startFeasible() error {
	var before []float64
	if r.program.Smooth {
		before = slices.Clone(r.parts.Iterate.X)
	}
	if err := r.findInterior(false); err != nil || r.decided() || r.parts.Iterate.Evaluate() || r.starter().BackOff(before) {
		return err
	}
	return r.undefinedStart()
}

// findInterior is phase one. It runs the primal-dual method on the objective zero, until a step has full length.
// It then holds the variables that turn out to have no room, unless it is only trying a point and f is undefined there.
func (r *run) findInterior(trying bool) error {
	it := r.parts.Iterate
	it.MeasureRows()
	if it.Infeasibility <= it.RowTolerance()/2 || r.keptGuess && !r.restartable {
		return nil
	}
	defer r.clock.EnterPhaseOne()()
	parts, zero := r.parts, objective.New(r.program.WithoutObjective(), &r.mapping, nil, r.pool)
	one := it.WithObjective(zero)
	one.TightenRows(phaseOneAccuracy * it.RowTolerance())
	parts.Iterate = one
	parts.Subproblem = subproblem.New(&r.work.subproblem, one, objective.NewModel(zero, objective.Zero, nil), true, r.clock)
	previous := one.Infeasibility
	err := r.pursue(parts, method.NewPhaseOne(parts, r.settings.WarmStart != nil), func(*loop) (bool, error) {
		finished := one.LastStep == 1 || one.Infeasibility > previous // only rounding makes it rise
		previous = one.Infeasibility
		return one.Infeasibility <= one.RowTolerance() || finished && one.Infeasibility <= it.RowTolerance(), nil
	})
	r.countWork(parts.Subproblem)
	it.MeasureRows()
	if r.decided() || err != nil && !(progress.IsStuck(err) && it.Primal <= roundingRows) {
		return err
	}
	if trying && !it.F.Try(it.X) {
		return nil
	}
	return r.starter().HoldImplied(r.ctx, one.LastStep)
}
