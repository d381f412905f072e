package tr

import (
	"cmp"
	"math/bits"

	"github.com/dikin-go/dikin/internal/flow"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/tr/internal/certificate"
	"github.com/dikin-go/dikin/tr/internal/method"
	"github.com/dikin-go/dikin/tr/internal/objective"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// prover looks for proofs that the program is infeasible or unbounded. Its methods return the claim, or nil for none.
type prover struct {
	task     *task
	interior *interior
	network  *flow.Network // the program before scaling, if it is one

	diagnosed, conflictSought bool
	// suggested counts the blocked steps that have suggested a conflict.
	suggested int
	stepOfY   []float64
}

const (
	// A step shorter than this is blocked.
	blockedStep = 0.3
	// The auxiliary program gives a shorter proof than a blocked step does, and below so many entries it costs little.
	leastEntriesToInspect = 2000
)

// inspect looks for a proof of infeasibility in the last step, if that was blocked. Polishing costs a few iterations, so
// it is tried at the first step that suggests a proof, the second, the fourth, and so on.
func (p *prover) inspect(parts method.Parts) error {
	it := parts.Iterate
	if p.network != nil || it.LastStep == 0 || it.LastStep > blockedStep || it.Primal <= parts.Tolerance || it.Program.A.NNZ() < leastEntriesToInspect {
		return nil
	}
	p.stepOfY = vec.Resize(p.stepOfY, len(it.Y))
	vec.Scale(it.Pool, p.stepOfY, -1, parts.Step.Lambda)
	search := p.search()
	if !search.Suggests(p.stepOfY, it.X) {
		return nil
	}
	if p.suggested++; bits.OnesCount(uint(p.suggested)) > 1 {
		return nil
	}
	defer p.task.clock.EnterPhaseOne()()
	return proved(search.FromStep(p.task.ctx, p.stepOfY), nil)
}

// suspects reports whether some step has suggested a conflict.
func (p *prover) suspects() bool { return p.suggested > 0 }

// isPending reports whether diagnose has yet to be called.
func (p *prover) isPending() bool { return !p.diagnosed }

// diagnose makes every search that the iterate leaves open.
func (p *prover) diagnose() error {
	p.diagnosed = true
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
