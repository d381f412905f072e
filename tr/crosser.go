package tr

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/tr/internal/answer"
	"github.com/dikin-go/dikin/tr/internal/bigm"
	"github.com/dikin-go/dikin/tr/internal/certificate"
	"github.com/dikin-go/dikin/tr/internal/clock"
	"github.com/dikin-go/dikin/tr/internal/face"
	"github.com/dikin-go/dikin/tr/internal/prepare"
	"github.com/dikin-go/dikin/tr/internal/program"
	"github.com/dikin-go/dikin/tr/internal/simplex"
	"github.com/dikin-go/dikin/tr/internal/vertex"
)

// crosser takes the user's own program, with no presolve, to an optimal basis or active set: from a warm start, or from
// the optimum that the driver found. Its two solvers are made on demand, and serve for as long as the matrix stays.
type crosser struct {
	simplex   *simplex.Solver
	face      *face.Solver
	basis     program.Basis
	convexity prepare.Convexity
}

// resume goes on from the warm start's basis. It returns nil if the driver has to solve the task.
// An optimum that pivots cannot reach is too far from the old vertex for that to be a start, so the task then loses it.
func (c *crosser) resume(t *task) *Result {
	s, p, warm := &t.settings, t.original, t.settings.WarmStart
	if warm == nil || !warm.Basis.fits(p) || p.Smooth || s.NoVertex || s.asksForIterations() {
		return nil
	}
	if p.IsLinear() && (warm.Vertex || p.Graph != nil && vertex.HasWholeFlows(p)) { // a network's own pivots are quicker
		return nil
	}
	c.basis = warm.Basis.joined(c.basis)
	from := program.Start{X: warm.X, Y: warm.RowDuals, Basis: c.basis}
	if convex, _ := c.convexity.Of(t.ctx, p, false, t.pool); !convex {
		return nil
	}
	result, _ := c.cross(t, from, allowanceForResuming(p), false)
	if result == nil && p.IsLinear() && t.ctx.Err() == nil {
		t.settings.WarmStart, t.guess = nil, nil
	}
	return result
}

// finish returns the optimum on its basis or active set, if that is wanted and can be had. Otherwise it returns the
// optimum as it is, with the cause of any failure added to its reason.
func (c *crosser) finish(t *task, optimum *Result) *Result {
	if optimum.Status != Optimal || t.settings.NoVertex {
		return optimum
	}
	if optimum.Local || t.original.Smooth {
		if t.settings.Vertex {
			optimum.Reason += "; this is an interior point, as the objective is neither linear nor convex and quadratic"
		}
		return optimum
	}
	allowed, worthwhile := allowanceForFinishing(t, optimum)
	if !worthwhile {
		return optimum
	}
	pivoted := optimum.Vertex || t.stats.Pivots > 0 && t.original.Graph != nil
	result, err := c.cross(t, program.Start{X: optimum.X, Y: optimum.RowDuals, Z: optimum.ReducedCosts}, allowed, optimum.Vertex)
	switch {
	case err != nil:
	case result.Status != Optimal:
		err = errors.New("the rows can be met only within the tolerance")
	default:
		if optimum.Vertex && !result.Vertex && vertex.Adopt(result.X, optimum.X) { // the same point, which has its proof
			result.Vertex, result.Objective, result.Reason = true, optimum.Objective, optimum.Reason
		}
		if result.Vertex || !optimum.Vertex || t.original.Graph == nil {
			result.Removals = optimum.Removals
			return result
		}
		err = errors.New("none was found that is exact")
	}
	if status, known := statusAfter(err); known && status != Stalled {
		err = errors.New(stoppedBy(status, err))
	}
	if pivoted {
		optimum.Reason += fmt.Sprintf("; it has no basis, as %v", err)
	} else {
		optimum.Reason += fmt.Sprintf("; this is an interior point, as %v", err)
	}
	return optimum
}

// cross returns a result whose claim has been checked. With network, it tries to prove a vertex in exact arithmetic.
func (c *crosser) cross(t *task, from program.Start, allowed allowance, network bool) (*Result, error) {
	t.clock.Enter(clock.Vertex)
	p, j := t.original, &judge{task: t}
	j.answer = answer.Answer{X: memory.Make[float64](p.Cols), Y: memory.Make[float64](p.Rows), Z: memory.Make[float64](p.Cols)}
	c.basis = vec.Resize(c.basis, p.Cols+p.Rows)
	var end error
	if p.IsLinear() {
		end = c.pivot(j, from, allowed, network)
	} else {
		end = c.settle(j, from, allowed)
	}
	if _, ok := errors.AsType[*claim](end); !ok {
		return nil, end
	}
	if bigm.Find(p).Swamp(j.answer.Y) {
		return nil, errors.New("prohibitive costs leave a basis no digits for the others")
	}
	result, err := j.result(end, ending{})
	if err != nil || result.Status != Optimal {
		return result, err
	}
	if result.Basis = basisOf(c.basis, p.Cols); t.settings.Ranges && !p.IsLinear() {
		result.Reason += "; there are no ranges, as the objective is not linear"
	} else if t.settings.Ranges {
		t.clock.Enter(clock.Vertex)
		ranges, err := simplex.FindRanges[Range](t.ctx, c.simplex)
		if result.Ranges = (*Ranges)(ranges); err != nil {
			status, _ := statusAfter(err)
			result.Reason += "; there are no ranges, as " + stoppedBy(status, err)
		}
	}
	return result, nil
}

// pivot returns the claim that the simplex method leads to, or else why there is none.
func (c *crosser) pivot(j *judge, from program.Start, allowed allowance, network bool) error {
	t, p, a := j.task, j.task.original, &j.answer
	err := c.solveLinear(t, p, from, allowed)
	for sharpened := false; err == nil; sharpened = true {
		c.simplex.Read(a.X, a.Y, a.Z, c.basis)
		exact := network && vertex.Confirm(p, a.X, a.Y, a.Z)
		if network && !exact {
			c.simplex.Read(a.X, a.Y, a.Z, c.basis)
		}
		if j.restsOn(c.basis) {
			return &claim{exact: exact}
		} else if sharpened {
			return fmt.Errorf("at the vertex %s", describe(a.Measures, t.settings.Tolerance))
		}
		t.clock.Enter(clock.Vertex)
		err = c.simplex.Sharpen()
	}
	if infeasible, ok := errors.AsType[*simplex.Infeasible](err); ok {
		identity := program.Identity(p)
		return proved(certificate.FromDuals(&identity, infeasible.RowDuals), err)
	}
	return err
}

func (c *crosser) solveLinear(t *task, p *program.Program, from program.Start, allowed allowance) (err error) {
	if c.simplex == nil {
		if c.simplex, err = simplex.New(p); err != nil {
			c.simplex = nil
			return err
		}
	}
	err = c.simplex.Solve(t.ctx, p, from, allowed.work)
	t.stats.Pivots += c.simplex.Pivots()
	return err
}

// settle does the same for a convex quadratic program, by active sets.
func (c *crosser) settle(j *judge, from program.Start, allowed allowance) (err error) {
	t, p, a := j.task, j.task.original, &j.answer
	if options := (precond.Options{MemoryLimit: t.settings.MemoryLimit, Pool: t.pool}); c.face == nil || !c.face.Serves(p, options) {
		if c.face, err = face.New(p, options); err != nil {
			c.face = nil
			return err
		}
	}
	err = c.face.Solve(t.ctx, p, from, allowed.rounds)
	work := c.face.Work()
	t.stats.Factorizations, t.stats.PCGSteps = t.stats.Factorizations+work.Factorizations, t.stats.PCGSteps+work.Steps
	if t.stats.Projection = cmp.Or(t.stats.Projection, work.Kind.String()); err != nil {
		return err
	}
	c.face.Read(a.X, a.Y, a.Z, c.basis)
	if !j.restsOn(c.basis) {
		return fmt.Errorf("on the active set %s", describe(a.Measures, t.settings.Tolerance))
	}
	c.breakTies(j, allowed)
	return &claim{}
}

// breakTies takes the free linear columns of a quadratic program's optimum to a vertex. With all other columns fixed, and
// the active rows as equations, every feasible point is optimal with the same multipliers.
func (c *crosser) breakTies(j *judge, allowed allowance) {
	t, p, a := j.task, j.task.original, j.answer
	isLinear := func(k int) bool { return p.Diagonal[k] == 0 && !p.IsCoupled(k) }
	tied := false
	for k, position := range c.basis[:p.Cols] {
		tied = tied || position == program.Basic && isLinear(k) && (p.Lower[k] >= 0 || p.Upper[k] <= 0)
	}
	if !tied {
		return
	}
	t.clock.Enter(clock.Vertex)
	q := *p
	q.Linear, q.Lower, q.Upper = make([]float64, p.Cols), slices.Clone(p.Lower), slices.Clone(p.Upper)
	q.RowLower, q.RowUpper, q.Diagonal, q.Coupling = slices.Clone(p.RowLower), slices.Clone(p.RowUpper), nil, nil
	for k, x := range a.X {
		if !isLinear(k) || c.basis[k] != program.Basic {
			q.Lower[k], q.Upper[k] = x, x
		}
	}
	for i, position := range c.basis[p.Cols:] {
		if held, value := program.Rest(position, p.RowLower[i], p.RowUpper[i]); held != program.Basic {
			q.RowLower[i], q.RowUpper[i] = value, value
		}
	}
	x, y, z := make([]float64, p.Cols), make([]float64, p.Rows), make([]float64, p.Cols)
	if c.solveLinear(t, &q, program.Start{X: a.X, Y: y, Z: z}, allowed) != nil {
		return
	}
	vertexBasis := make(program.Basis, len(c.basis))
	c.simplex.Read(x, y, z, vertexBasis)
	for k, position := range vertexBasis {
		if c.basis[k] != program.Basic || position == program.AtZero || k < p.Cols && !isLinear(k) {
			vertexBasis[k] = c.basis[k]
		}
	}
	if j.answer.X = x; j.restsOn(vertexBasis) {
		c.basis = vertexBasis
	} else {
		j.answer = a
	}
}
