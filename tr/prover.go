package tr

import (
	"cmp"

	"github.com/dikin-go/dikin/internal/flow"
	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/tr/internal/certificate"
	"github.com/dikin-go/dikin/tr/internal/objective"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// prover looks for proofs that the program is infeasible or unbounded. Its methods return the claim, or nil for none.
type prover struct {
	task     *task
	interior *interior
	network  *flow.Network // the program before scaling, if it is one

	conflictSought bool
}

// diagnose makes every search that the iterate leaves open.
func (p *prover) diagnose() error {
	t, parts, best := p.task, p.interior.parts, &p.interior.judge.answer
	defer t.clock.EnterPhaseOne()()
	search := p.search()
	p.interior.restoreBest()
	if p.network != nil || !(max(best.Primal, parts.Iterate.Primal) <= t.settings.Tolerance) {
		if err := p.seekConflict(); err != nil {
			return err
		}
	}
	if !parts.Subproblem.Convex() && !t.original.Smooth { // the iterates may have run off along a ray
		if err := proved(search.FromRay(t.ctx, parts.Iterate.X, best.X)); err != nil {
			return err
		}
	}
	ray, err := search.SteepestRay()
	if ray == nil {
		return err
	}
	return proved(search.FromRay(t.ctx, ray, best.X))
}

// seekConflict looks for a proof of infeasibility, once. A program can be infeasible by so little that the rows seem
// to be met.
func (p *prover) seekConflict() error {
	if p.conflictSought || p.task.auxiliary || p.interior.parts.Iterate.Program.Rows == 0 {
		return nil
	}
	p.conflictSought = true
	defer p.task.clock.EnterPhaseOne()()
	return proved(p.search().Conflict(p.task.ctx))
}

// findCycle proves a network unbounded. That is so cheap that it comes before any iteration.
func (p *prover) findCycle() error {
	if p.task.auxiliary {
		return nil
	}
	search := p.search()
	cycle, err := search.Cycle(p.task.ctx)
	if cycle == nil {
		return err
	}
	defer p.task.clock.EnterPhaseOne()()
	p.interior.restoreBest()
	return proved(search.FromRay(p.task.ctx, cycle, p.interior.judge.answer.X))
}

func (p *prover) search() *certificate.Search {
	t := p.task
	return &certificate.Search{
		Program: p.interior.parts.Iterate.Program, Mapping: &p.interior.mapping, Network: p.network, Tolerance: t.settings.Tolerance,
		Options: precond.Options{MemoryLimit: t.settings.MemoryLimit, Pool: t.pool}, Solve: p.solveAuxiliary,
	}
}

// solveAuxiliary runs the primal-dual method on a linear program, and returns its best point.
func (p *prover) solveAuxiliary(q *program.Program, tolerance float64) (certificate.Solution, error) {
	from := &p.task.settings
	settings, err := Settings{
		Tolerance: tolerance, MaxIterations: from.MaxIterations, MemoryLimit: from.MemoryLimit, Pool: from.Pool,
	}.withDefaults(q.Rows, q.Cols)
	if err != nil {
		return certificate.Solution{}, err
	}
	if from.Callback != nil {
		settings.Callback = func(it Iteration) {
			it.X = p.interior.userPoint
			from.Callback(it)
		}
	}
	result, err := task{solve: p.task.solve, original: q, functions: &objective.Functions{}, settings: settings, auxiliary: true}.run(&workspace{})
	if err := cmp.Or(err, p.task.ctx.Err()); err != nil {
		return certificate.Solution{}, err
	}
	return certificate.Solution{X: result.X, Y: result.RowDuals, Objective: result.Objective}, nil
}
