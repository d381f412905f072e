package tr

import (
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

// phaseOne runs the primal-dual method on the objective zero, until a step has full length or the rows are met without
// one. It returns the length of its last step.
func phaseOne(in *interior) (lastStep float64, err error) {
	t, parts, it := in.task, in.parts, in.parts.Iterate
	zero := objective.New(it.Program.WithoutObjective(), &in.mapping, nil, t.pool)
	one := it.WithObjective(zero)
	one.TightenRows(phaseOneAccuracy * it.RowTolerance())
	parts.Iterate, parts.Tuning = one, parts.Tuning.Cautious()
	parts.Subproblem = subproblem.New(&in.work.subproblem, one, objective.NewModel(zero, objective.Zero, nil), true, parts.Tuning, t.clock)
	previous := one.Infeasibility
	err = in.pursue(parts, method.NewPhaseOne(parts, t.settings.WarmStart != nil), func(*loop) (bool, error) {
		finished := one.LastStep == 1 || one.Infeasibility > previous // only rounding makes it rise
		previous = one.Infeasibility
		return one.Infeasibility <= one.RowTolerance() || finished && one.Infeasibility <= it.RowTolerance(), nil
	})
	t.countWork(parts.Subproblem)
	if it.MeasureRows(); progress.IsStuck(err) && it.Primal <= roundingRows {
		err = nil
	}
	return one.LastStep, err
}
