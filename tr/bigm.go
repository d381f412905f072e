package tr

import (
	"github.com/dikin-go/dikin/tr/internal/answer"
	"github.com/dikin-go/dikin/tr/internal/bigm"
	"github.com/dikin-go/dikin/tr/internal/clock"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// softTolerance tightens the tolerance where the real costs are only a small share of the objective.
const softTolerance = 1e-2

// byPriority solves the task without the columns that have a prohibitive cost, and opens them, level by level, only if
// it must. Most programs have none, and take one run.
func (s *solve) byPriority(t task, w *workspace) (*Result, error) {
	levels := bigm.Find(t.original)
	for k := 0; ; k++ {
		open := t
		if k < len(levels.Floors) {
			open.original = levels.Close(levels.Floors[k])
		}
		result, err := s.execute(open, w.fresh())
		if err != nil {
			return nil, err
		}
		if k < len(levels.Floors) && !s.holdsFor(t, result) {
			continue
		}
		if k > 0 && result.Status == Optimal && !result.Vertex {
			return s.mindRealCosts(t, levels.Soften(open.original), result, w)
		}
		return result, nil
	}
}

// holdsFor measures a result for a program with closed columns on the task's own, and reports whether its status stands.
func (s *solve) holdsFor(t task, result *Result) bool {
	if result.Status == Infeasible || result.Status == Stalled {
		return false
	}
	a := s.measure(t, result.X, result.RowDuals)
	result.Objective, result.Residuals = a.Objective, residualsOf(a.Measures)
	if result.Status != Unbounded {
		result.RowDuals, result.ReducedCosts = a.Y, a.Z
	}
	return result.Status != Optimal || a.Worst() <= t.settings.Tolerance
}

// mindRealCosts improves an optimum that has to pay prohibitive costs, beside which the tolerance cannot see the real
// ones. It solves the softened program, and takes that point if the optimum's multipliers prove it optimal too.
func (s *solve) mindRealCosts(t task, softened *program.Program, optimum *Result, w *workspace) (*Result, error) {
	if softened == nil {
		return optimum, nil
	}
	soft := t
	soft.original, soft.settings.Tolerance = softened, softTolerance*t.settings.Tolerance
	result, err := s.execute(soft, w.fresh())
	if err != nil || result.Status != Optimal && result.Status != Stalled {
		return optimum, err
	}
	if a := s.measure(t, result.X, optimum.RowDuals); a.Worst() <= t.settings.Tolerance {
		optimum.X, optimum.RowDuals, optimum.ReducedCosts = a.X, a.Y, a.Z
		optimum.Objective, optimum.Residuals, optimum.Reason = a.Objective, residualsOf(a.Measures), describe(a.Measures, t.settings.Tolerance)
	}
	return optimum, nil
}

func (s *solve) measure(t task, x, y []float64) (a answer.Answer) {
	s.clock.Enter(clock.Verify)
	identity := program.Identity(t.original)
	answer.Restorer{Functions: t.functions, Pool: s.pool, Tolerance: t.settings.Tolerance}.Restore(&a, &identity, x, y)
	return a
}
