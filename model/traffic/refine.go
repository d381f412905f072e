package traffic

import (
	"context"
	"fmt"
	"math"

	"github.com/dikin-go/dikin/tr"
)

// A second solve aims at this share of the tolerance, and tightens the solver's own by mostTightening at most.
const (
	refinedShare   = 0.03
	mostTightening = 1e-5
)

// refine goes on from a result that the solver calls optimal, but whose relative gap or imbalance is above the
// tolerance. The solver's residuals are on other scales than those two, and bound them only to a factor.
func (a *assignment) refine(ctx context.Context, s tr.Settings, first *Result, e *Evaluation) (*Result, error) {
	tolerance := s.Tolerance
	if s.MaxIterations > 0 && first.Stats.Iterations >= s.MaxIterations {
		first.Status, first.Reason = tr.IterationLimit, "the iteration limit was reached: "+e.flaw(tolerance)
		return first, nil
	}
	s.Tolerance *= mostTightening
	if share := refinedShare * tolerance / e.miss(); share > mostTightening {
		s.Tolerance = share * tolerance
	}
	resume(&s, first.ByOrigin)
	r, next, err := a.solve(ctx, &s)
	if err != nil {
		return nil, err
	}
	addWork(&r.Result, &first.Result)
	if next != nil && next.miss() < e.miss() && r.Residuals.Primal <= tolerance {
		e = next
	} else {
		r.ByOrigin, r.Residuals = first.ByOrigin, first.Residuals
		r.set(first.Flows, e)
	}
	if e.flaw(tolerance) == "" {
		r.Status = tr.Optimal
		r.Reason = fmt.Sprintf("the relative gap is %.2g and the tolerance %.2g", e.RelativeGap, tolerance)
	} else if r.Status == tr.Optimal || r.Status == tr.Stalled {
		r.Status, r.Reason = tr.Stalled, "progress ended: "+e.flaw(tolerance)
	}
	return r, nil
}

// miss is the least tolerance to which the flows are an equilibrium.
func (e *Evaluation) miss() float64 { return max(math.Abs(e.RelativeGap), e.Imbalance) }

// resume makes the settings go on from an earlier solve: from its point, and with its count of iterations.
func resume(s *tr.Settings, earlier *tr.Result) {
	s.WarmStart = earlier
	if s.MaxIterations > 0 {
		s.MaxIterations -= earlier.Stats.Iterations
	}
	if callback := s.Callback; callback != nil {
		s.Callback = func(it tr.Iteration) {
			if it.Number > 0 {
				it.Number += earlier.Stats.Iterations
				it.Elapsed += earlier.Times.Total
				callback(it)
			}
		}
	}
}

// addWork adds an earlier solve's counts and times to r's.
func addWork(r, earlier *tr.Result) {
	s, more := &r.Stats, earlier.Stats
	s.Iterations += more.Iterations
	s.PhaseOneIterations += more.PhaseOneIterations
	s.SteihaugSteps += more.SteihaugSteps
	s.PCGSteps += more.PCGSteps
	s.Factorizations += more.Factorizations
	s.FuncEvaluations += more.FuncEvaluations
	s.GradEvaluations += more.GradEvaluations
	s.HessEvaluations += more.HessEvaluations

	t, longer := &r.Times, earlier.Times
	t.Prepare += longer.Prepare
	t.Factor += longer.Factor
	t.Subproblem += longer.Subproblem
	t.Search += longer.Search
	t.Verify += longer.Verify
	t.PhaseOne += longer.PhaseOne
}
