package tr

import (
	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/tr/internal/certificate"
	"github.com/dikin-go/dikin/tr/internal/objective"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// diagnose looks for a proof that the problem is infeasible or unbounded, and sets r.proof if it finds one.
func (r *run) diagnose() (err error) {
	r.diagnosed = true
	defer r.clock.EnterPhaseOne()()
	search, it := r.certificateSearch(), r.parts.Iterate
	r.restoreBest()
	if !(max(r.answer.Primal, it.Primal) <= r.settings.Tolerance) {
		if r.proof, err = search.Conflict(r.ctx); err != nil || r.proof != nil {
			return err
		}
	}
	if !r.isConvex() && !r.original.Smooth { // the iterates may have run off along a ray
		if r.proof, err = search.FromRay(r.ctx, it.X, r.answer.X); err != nil || r.proof != nil {
			return err
		}
	}
	ray, err := search.SteepestRay()
	if ray != nil {
		r.proof, err = search.FromRay(r.ctx, ray, r.answer.X)
	}
	return err
}

// diagnoseSuspect seeks the proof at once, where pivots have found no optimum.
func (r *run) diagnoseSuspect() error {
	if !r.suspect {
		return nil
	}
	return r.diagnose()
}

// findCycle proves a network unbounded. That is so cheap that it comes before any iteration.
func (r *run) findCycle() error {
	if r.auxiliary {
		return nil
	}
	search := r.certificateSearch()
	cycle, err := search.Cycle(r.ctx)
	if cycle != nil {
		defer r.clock.EnterPhaseOne()()
		r.restoreBest()
		r.proof, err = search.FromRay(r.ctx, cycle, r.answer.X)
	}
	return err
}

func (r *run) certificateSearch() *certificate.Search {
	return &certificate.Search{
		Program: r.program, Mapping: &r.mapping, Network: r.network, Tolerance: r.settings.Tolerance,
		Options: precond.Options{MemoryLimit: r.settings.MemoryLimit, Pool: r.pool},
		Solve: func(p *program.Program, tolerance float64) (certificate.Solution, error) {
			result, err := r.solveAuxiliary(p, tolerance)
			if err != nil {
				return certificate.Solution{}, err
			}
			return certificate.Solution{X: result.X, Y: result.RowDuals, Objective: result.Objective}, nil
		},
	}
}

// solveAuxiliary runs the primal-dual method on a linear program, and returns its best point.
func (r *run) solveAuxiliary(p *program.Program, tolerance float64) (*Result, error) {
	from := r.settings
	settings, err := Settings{
		Tolerance: tolerance, MaxIterations: from.MaxIterations, MemoryLimit: from.MemoryLimit,
		Pool: from.Pool,
	}.withDefaults(p.Rows, p.Cols)
	if err != nil {
		return nil, err
	}
	if from.Callback != nil {
		settings.Callback = func(it Iteration) {
			it.X = r.userPoint
			from.Callback(it)
		}
	}
	inner := &run{
		solve: r.solve, work: &workspace{},
		task: task{original: p, functions: &objective.Functions{}, settings: settings, auxiliary: true},
	}
	result, err := inner.execute()
	if err == nil {
		err = r.ctx.Err()
	}
	return result, err
}
