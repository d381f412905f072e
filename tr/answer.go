package tr

import (
	"fmt"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr/internal/answer"
	"github.com/dikin-go/dikin/tr/internal/check"
	"github.com/dikin-go/dikin/tr/internal/clock"
	"github.com/dikin-go/dikin/tr/internal/program"
)

func residualsOf(m check.Measures) Residuals { return Residuals{m.Primal, m.Dual, m.Gap} }

// snapshot is the best iterate so far.
type snapshot struct {
	x, y  []float64
	worst float64
	past  bool // whether it is older than the iterate; x is set only then
	seen  bool
}

const (
	// The running estimates differ from the checked residuals, so a check is made once they are within this factor.
	// The gap's estimate is close, and must meet the tolerance itself.
	checkWithin = 100
)

// isOptimal is step 2, with a tolerance: it tests the iterate, on the original problem once it looks good enough.
func (r *run) isOptimal() (bool, error) {
	s, tolerance := r.state, r.settings.Tolerance
	estimate := s.residuals
	r.keepIfBest(max(estimate.Primal, estimate.Dual, estimate.Gap))
	if r.pivots != nil && r.nearVertex() {
		if err := r.finishAtVertex(); r.optimal || err != nil {
			return r.optimal, err
		}
	}
	s.checked = 0
	if !(estimate.Gap <= tolerance && max(estimate.Primal, estimate.Dual) <= checkWithin*tolerance) {
		s.settled = false
		return false, nil
	}
	r.restore(s.mapping, s.x, s.lifted(s.y))
	s.clock.Enter(clock.Search)
	s.checked = r.answer.Worst()
	verdict := r.answer.Judge(estimate.Gap, tolerance)
	if verdict.RowShare > 0 {
		s.feasibility = min(s.feasibility, s.infeasibility*verdict.RowShare)
	}
	if verdict.Sharpen {
		s.sharpen()
	}
	r.optimal = verdict.Optimal
	if r.optimal && !s.convex && !s.settled {
		r.optimal, s.probe, s.progress.idle = false, true, 0
	}
	return r.optimal, nil
}

// keepIfBest remembers the best iterate. That is nearly always the latest, so x is copied only when a step has made
// things worse, by taking that step back. For a method that descends, the latest is always the best.
func (r *run) keepIfBest(worst float64) {
	s, best := r.state, &r.best
	switch {
	case s.descends || !best.seen || worst <= best.worst:
		*best = snapshot{x: best.x, y: append(best.y[:0], s.y...), worst: worst, seen: true}
	case !best.past:
		best.x, best.past = vec.Resize(best.x, len(s.x)), true
		vec.AddScaled(r.pool, best.x, s.x, -s.step, s.d)
	}
}

func (r *run) restoreBest() {
	switch s := r.state; {
	case s == nil:
		r.restoreGuess()
	case r.best.past:
		r.restore(s.mapping, r.best.x, r.best.y)
	default:
		r.restore(s.mapping, s.x, s.lifted(s.y))
	}
}

// restoreGuess gives a run that was stopped before it had an iterate the guess, or the origin, within the bounds.
func (r *run) restoreGuess() {
	x, identity := make([]float64, r.original.Cols), program.Identity(r.original)
	copy(x, r.guess)
	r.restore(&identity, x, nil)
}

// settleForBest reports whether the best iterate is optimal after all, although the loop never thought it worth a check.
func (r *run) settleForBest() bool {
	r.restoreBest()
	r.optimal = r.state.convex && r.best.seen && r.answer.Worst() <= r.settings.Tolerance &&
		r.best.worst <= checkWithin*checkWithin*r.settings.Tolerance
	return r.optimal
}

func (r *run) userPoint() []float64 {
	x := make([]float64, r.original.Cols)
	r.state.mapping.Point(r.pool, x, r.state.x, r.original.Smooth)
	return x
}

// restore takes a point of a derived program back to the original one, and measures it there.
func (r *run) restore(m *program.Mapping, x, y []float64) {
	r.clock.Enter(clock.Verify)
	if r.answer.X == nil && !r.work.lasting && r.original.Cols == len(r.work.metric) {
		r.answer.X, r.answer.Z = r.work.metric, r.work.gradient // every iteration refills them
	}
	answer.Restorer{Functions: r.functions, Pool: r.pool, Tolerance: r.settings.Tolerance}.Restore(&r.answer, m, x, y)
}

// result returns the claim that has been checked, or else the best point with the given status.
func (r *run) result(status Status, cause error) *Result {
	if p := r.original; r.proof != nil && r.proof.Ray != nil {
		r.answer = answer.Answer{X: r.proof.Point, Y: make([]float64, p.Rows), Z: make([]float64, p.Cols)}
		r.answer.Measures = (&check.Point{Program: p, X: r.proof.Point}).Measure()
	} else if !r.optimal {
		r.restoreBest()
	}
	a := &r.answer
	result := &Result{
		Status: status, X: a.X, Objective: a.Objective, RowDuals: a.Y, ReducedCosts: a.Z,
		Residuals: residualsOf(a.Measures), Local: r.state != nil && !r.state.convex, Vertex: r.vertex,
	}
	if r.proof != nil {
		result.Certificate = &Certificate{RowDuals: r.proof.RowDuals, Ray: r.proof.Ray}
	}
	worst := fmt.Sprintf("the largest residual is %.2g and the tolerance %.2g", a.Worst(), r.settings.Tolerance)
	switch {
	case r.vertex:
		result.Status, result.Reason = Optimal, "potentials prove the vertex optimal, in exact arithmetic"
	case r.optimal:
		result.Status, result.Reason = Optimal, worst
	case r.proof != nil && r.proof.Ray != nil:
		result.Status, result.Reason = Unbounded, "the objective falls without limit along a feasible ray"
	case r.proof != nil:
		result.Status, result.Reason = Infeasible, "a combination of the rows cannot be met within the bounds"
	case status == TimeLimit:
		result.Reason = "time ran out; " + worst
	case status == Interrupted:
		result.Reason = "the solve was cancelled; " + worst
	default:
		result.Reason = fmt.Sprintf("%v; %s", cause, worst)
	}
	return result
}
