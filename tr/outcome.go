package tr

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/dikin-go/dikin/tr/internal/answer"
	"github.com/dikin-go/dikin/tr/internal/certificate"
	"github.com/dikin-go/dikin/tr/internal/check"
	"github.com/dikin-go/dikin/tr/internal/clock"
	"github.com/dikin-go/dikin/tr/internal/program"
	"github.com/dikin-go/dikin/tr/internal/progress"
)

// outcome is what a run has found out.
type outcome struct {
	// answer is the last point that was taken back to the user's program.
	answer answer.Answer
	// optimal reports that it passed the check, and vertex that it is exact too.
	optimal, vertex bool
	proof           *certificate.Proof
}

func (o *outcome) decided() bool { return o.optimal || o.proof != nil }

func residualsOf(m check.Measures) Residuals { return Residuals{m.Primal, m.Dual, m.Gap} }

func (r *run) isConvex() bool { return r.parts.Subproblem == nil || r.parts.Subproblem.Convex() }

// restore takes a point of a derived program back to the user's, and measures it there.
func (r *run) restore(m *program.Mapping, x, y []float64) {
	r.clock.Enter(clock.Verify)
	if w := r.work; r.answer.X == nil && !w.lasting && r.original.Cols == len(w.step.Gradient) {
		// Every iteration refills these, so the answer can borrow them.
		r.answer.X, r.answer.Z = w.subproblem.Lend(), w.step.Gradient
	}
	answer.Restorer{Functions: r.functions, Pool: r.pool, Tolerance: r.settings.Tolerance}.Restore(&r.answer, m, x, y)
}

// restoreBest restores the best iterate. A run that has none gives the guess, or the origin, within the bounds.
func (r *run) restoreBest() {
	if it := r.parts.Iterate; it != nil {
		x, y := r.best.Point(it)
		r.restore(&r.mapping, x, y)
		return
	}
	r.restoreGuess()
}

func (r *run) restoreGuess() {
	x, identity := make([]float64, r.original.Cols), program.Identity(r.original)
	copy(x, r.guess)
	r.restore(&identity, x, nil)
}

func (r *run) userPoint() []float64 {
	x := make([]float64, r.original.Cols)
	r.mapping.Point(r.pool, x, r.parts.Iterate.X, r.original.Smooth)
	return x
}

// statusAfter returns the status of a run that ended with err and without a claim, unless err is a real failure.
func statusAfter(err error) (status Status, ok bool) {
	switch {
	case errors.Is(err, errIterationLimit):
		return IterationLimit, true
	case errors.Is(err, context.DeadlineExceeded):
		return TimeLimit, true
	case errors.Is(err, context.Canceled):
		return Interrupted, true
	}
	return Stalled, err == nil || progress.IsStuck(err)
}

// result returns the claim that has been checked, or else the best point with the status that cause stands for.
func (r *run) result(cause error) (*Result, error) {
	status, ok := statusAfter(cause)
	if !ok {
		return nil, cause
	}
	if p := r.original; r.proof != nil && r.proof.Ray != nil {
		r.answer = answer.Answer{X: r.proof.Point, Y: make([]float64, p.Rows), Z: make([]float64, p.Cols)}
		r.answer.Measures = (&check.Point{Program: p, X: r.proof.Point}).Measure()
	} else if !r.optimal {
		r.restoreBest()
		if a := &r.answer; r.keptGuess && !(a.Objective <= r.parts.Iterate.ValueUnit*r.ceiling && a.Primal <= r.settings.Tolerance) {
			r.restoreGuess()
		}
	}
	a := &r.answer
	result := &Result{
		X: a.X, Objective: a.Objective, RowDuals: a.Y, ReducedCosts: a.Z,
		Residuals: residualsOf(a.Measures), Local: !r.isConvex(), Vertex: r.vertex,
	}
	if r.proof != nil {
		result.Certificate = &Certificate{RowDuals: r.proof.RowDuals, Ray: r.proof.Ray}
	}
	result.Status, result.Reason = r.explain(status, cause)
	return result, nil
}

// explain returns the claim, or else the given status, with its reason.
func (r *run) explain(status Status, cause error) (Status, string) {
	worst := describe(r.answer.Measures, r.settings.Tolerance)
	if !r.decided() && r.answer.Worst() <= r.settings.Tolerance {
		worst += ", but " + r.otherFailure()
	}
	switch {
	case r.vertex:
		return Optimal, "potentials prove the vertex optimal, in exact arithmetic"
	case r.optimal:
		return Optimal, worst
	case r.proof != nil && r.proof.Ray != nil:
		return Unbounded, "the objective falls without limit along a feasible ray"
	case r.proof != nil:
		return Infeasible, "a combination of the rows cannot be met within the bounds"
	case status == TimeLimit:
		return status, "time ran out; " + worst
	case status == Interrupted:
		return status, "the solve was cancelled; " + worst
	}
	return status, fmt.Sprintf("%v; %s", cause, worst)
}

// otherFailure says what keeps an answer whose residuals meet the tolerance from being optimal.
func (r *run) otherFailure() string {
	switch {
	case r.parts.Iterate == nil || math.IsInf(r.best.Worst(), 1):
		return "the method itself had not yet begun"
	case !r.isConvex() && r.best.Worst() <= checkWithin*r.settings.Tolerance:
		return "the point was not shown to be free of negative curvature"
	}
	return fmt.Sprintf("in units that suit the problem's own size it is %.2g", r.best.Worst())
}

func describe(m check.Measures, tolerance float64) string {
	return fmt.Sprintf("the largest residual is %.2g and the tolerance %.2g", m.Worst(), tolerance)
}
