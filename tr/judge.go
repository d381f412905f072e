package tr

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr/internal/answer"
	"github.com/dikin-go/dikin/tr/internal/certificate"
	"github.com/dikin-go/dikin/tr/internal/check"
	"github.com/dikin-go/dikin/tr/internal/clock"
	"github.com/dikin-go/dikin/tr/internal/prepare"
	"github.com/dikin-go/dikin/tr/internal/program"
	"github.com/dikin-go/dikin/tr/internal/progress"
)

// claim says that the user's program is decided. Like io.EOF it travels as an error, and so ends whatever is under way.
type claim struct {
	// proof is of infeasibility or unboundedness. Without one, the judge's last answer is optimal.
	proof *certificate.Proof
	// exact reports an optimal vertex in exact arithmetic.
	exact bool
}

func (*claim) Error() string { return "the program is decided" }

// proved returns the claim that a proof makes, or err if there is none.
func proved(proof *certificate.Proof, err error) error {
	if proof != nil {
		return &claim{proof: proof}
	}
	return err
}

// judge takes points back to the user's program, and is the one place where a claim becomes a status.
type judge struct {
	task *task
	// answer is the last point that it restored.
	answer answer.Answer
}

// restore takes a point of a derived program back to the user's, and measures it there.
func (j *judge) restore(m *program.Mapping, x, y []float64) {
	t := j.task
	t.clock.Enter(clock.Verify)
	answer.Restorer{Functions: t.functions, Pool: t.pool, Tolerance: t.settings.Tolerance}.Restore(&j.answer, m, x, y)
}

// restoreWhole is restore for a network's optimum in whole numbers, which it reports whether this is. Such a point has no
// residuals, and its exact test is the quicker one.
func (j *judge) restoreWhole(m *program.Mapping, x, y []float64) (optimal bool) {
	t, p, a := j.task, j.task.original, &j.answer
	t.clock.Enter(clock.Verify)
	a.X, a.Y, a.Z, a.Measures = vec.Resize(a.X, p.Cols), vec.Resize(a.Y, p.Rows), vec.Resize(a.Z, p.Cols), check.Measures{}
	if m.ColumnOf != nil || len(x) == 0 || &x[0] != &a.X[0] {
		m.Point(t.pool, a.X, x, false)
	}
	m.Duals(a.Y, y)
	a.Objective, optimal = check.OptimalExactly(p, a.X, a.Y, a.Z, check.Units{PerFlow: 1, PerCost: 1})
	return optimal
}

// restoreOwn measures a point of the user's own program, moved within its bounds. A nil x is the origin.
func (j *judge) restoreOwn(x, y []float64) {
	identity := program.Identity(j.task.original)
	if x == nil {
		x = make([]float64, identity.Cols)
	}
	j.restore(&identity, x, y)
}

// restsOn measures the answer as it stands, multipliers and all. It reports whether that passes, with its rows where the
// basis has them.
func (j *judge) restsOn(basis program.Basis) bool {
	t, a := j.task, &j.answer
	t.clock.Enter(clock.Verify)
	point := check.Point{Program: t.original, Pool: t.pool, X: a.X, Y: a.Y, Z: a.Z}
	a.Measures = point.Measure()
	return j.passes() && point.MisplacedRow(basis, t.settings.Tolerance) == nil
}

// passes reports whether the answer's residuals meet the tolerance.
func (j *judge) passes() bool { return j.answer.Worst() <= j.task.settings.Tolerance }

// ending describes a solve for the result.
type ending struct {
	local bool
	// restoreBest makes the best point the answer, and ownResidual is its largest residual in the method's units.
	// There is neither if no method was set up.
	restoreBest func()
	ownResidual float64
}

// result accepts the claim that cause is, or else returns the best point with the status that cause stands for.
func (j *judge) result(cause error, e ending) (*Result, error) {
	var c *claim
	if errors.As(cause, &c) {
		c, cause = j.confirm(c)
	}
	r := &Result{Local: e.local}
	switch {
	case c == nil:
		var known bool
		if r.Status, known = statusAfter(cause); !known {
			return nil, cause
		}
		j.restoreBest(e)
		r.Reason = j.explain(r.Status, cause, e)
	case c.proof == nil:
		r.Status, r.Vertex, r.Reason = Optimal, c.exact, describe(j.answer.Measures, j.task.settings.Tolerance)
		if c.exact {
			r.Reason = "potentials prove the vertex optimal, in exact arithmetic"
		}
	case c.proof.Ray != nil:
		p := j.task.original
		j.answer = answer.Answer{X: c.proof.Point, Y: make([]float64, p.Rows), Z: make([]float64, p.Cols), Measures: j.measure(c.proof.Point)}
		r.Status, r.Reason = Unbounded, "the objective falls without limit along a feasible ray"
		r.Certificate = &Certificate{Ray: c.proof.Ray}
	default:
		j.restoreBest(e)
		r.Status, r.Reason = Infeasible, "a combination of the rows cannot be met within the bounds"
		r.Certificate = &Certificate{RowDuals: c.proof.RowDuals}
	}
	r.setAnswer(&j.answer)
	return r, nil
}

// confirm withdraws an optimum, or a ray, from a network that is infeasible by less than the tolerance.
func (j *judge) confirm(c *claim) (*claim, error) {
	t, violation := j.task, j.answer.Violation
	switch {
	case t.auxiliary, c.exact && t.original.Graph != nil, c.proof != nil && c.proof.Ray == nil:
		return c, nil
	case c.proof != nil:
		violation = j.measure(c.proof.Point).Violation
	}
	switch cut, err := prepare.HiddenCut(t.ctx, t.original, violation); {
	case cut != nil:
		return &claim{proof: cut}, nil
	case err != nil:
		return nil, err
	}
	return c, nil
}

func (j *judge) measure(x []float64) check.Measures {
	return (&check.Point{Program: j.task.original, X: x}).Measure()
}

func (j *judge) restoreBest(e ending) {
	if e.restoreBest == nil {
		j.restoreOwn(j.task.guess, nil)
		return
	}
	e.restoreBest()
}

// statusAfter returns the status of a solve that ended with err and without a claim, unless err is a real failure.
func statusAfter(err error) (status Status, ok bool) {
	switch {
	case errors.Is(err, errIterationLimit):
		return IterationLimit, true
	case errors.Is(err, context.DeadlineExceeded):
		return TimeLimit, true
	case errors.Is(err, context.Canceled):
		return Interrupted, true
	}
	return Stalled, progress.IsStuck(err)
}

// explain returns the reason for a status that claims nothing.
func (j *judge) explain(status Status, cause error, e ending) string {
	tolerance := j.task.settings.Tolerance
	worst := describe(j.answer.Measures, tolerance)
	switch {
	case !j.passes():
	case e.restoreBest == nil || math.IsInf(e.ownResidual, 1):
		worst += ", but the method itself had not yet begun"
	case e.local && e.ownResidual <= checkWithin*tolerance:
		worst += ", but the point was not shown to be free of negative curvature"
	default:
		worst += fmt.Sprintf(", but in units that suit the problem's own size it is %.2g", e.ownResidual)
	}
	return stoppedBy(status, cause) + "; " + worst
}

func stoppedBy(status Status, cause error) string {
	switch status {
	case TimeLimit:
		return "time ran out"
	case Interrupted:
		return "the solve was cancelled"
	}
	return cause.Error()
}

func describe(m check.Measures, tolerance float64) string {
	return fmt.Sprintf("the largest residual is %.2g and the tolerance %.2g", m.Worst(), tolerance)
}

func residualsOf(m check.Measures) Residuals { return Residuals{m.Primal, m.Dual, m.Gap} }

func (r *Result) setAnswer(a *answer.Answer) {
	r.X, r.Objective, r.RowDuals, r.ReducedCosts, r.Residuals = a.X, a.Objective, a.Y, a.Z, residualsOf(a.Measures)
}
