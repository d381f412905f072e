package tr

import (
	"github.com/dikin-go/dikin/tr/internal/bigm"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// softTolerance tightens the tolerance where the real costs are only a small share of the objective.
const softTolerance = 1e-2

// solveByLevels solves the task without the columns that have a big-M cost, and opens them, level by level, only if it
// must. Most programs have none, and take one run.
func solveByLevels(t task, w *workspace) (*Result, error) {
	levels := bigm.Find(t.original)
	for k := 0; ; k++ {
		open := t
		if k < len(levels.Floors) {
			open.original = levels.Close(levels.Floors[k])
		}
		result, err := open.run(w.fresh())
		if err != nil {
			return nil, err
		}
		if k < len(levels.Floors) && !holdsFor(t, result) {
			continue
		}
		if k > 0 && result.Status == Optimal && !result.Vertex {
			return result, mindRealCosts(t, levels.Soften(open.original), result, w)
		}
		return result, nil
	}
}

// holdsFor measures a result for a program with closed columns on the task's own, and reports whether its status stands.
func holdsFor(t task, result *Result) bool {
	if result.Status == Infeasible || result.Status == Stalled {
		return false
	}
	j := judge{task: &t}
	if j.restoreOwn(result.X, result.RowDuals); result.Status == Unbounded {
		j.answer.Y, j.answer.Z = result.RowDuals, result.ReducedCosts
	}
	result.setAnswer(&j.answer)
	return result.Status != Optimal || j.passes()
}

// mindRealCosts improves an optimum that has to pay big-M costs, beside which the tolerance cannot see the real ones.
// It solves the softened program, and takes that point if the optimum's multipliers prove it optimal too.
func mindRealCosts(t task, softened *program.Program, optimum *Result, w *workspace) error {
	if softened == nil {
		return nil
	}
	soft := t
	soft.original, soft.settings.Tolerance = softened, softTolerance*t.settings.Tolerance
	result, err := soft.run(w.fresh())
	if err != nil || result.Status != Optimal && result.Status != Stalled {
		return err
	}
	j := judge{task: &t}
	if j.restoreOwn(result.X, optimum.RowDuals); j.passes() {
		optimum.setAnswer(&j.answer)
		optimum.Reason = describe(j.answer.Measures, t.settings.Tolerance)
	}
	return nil
}
