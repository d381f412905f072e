package tr

import (
	"context"

	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/tr/internal/certificate"
	"github.com/dikin-go/dikin/tr/internal/check"
	"github.com/dikin-go/dikin/tr/internal/objective"
	"github.com/dikin-go/dikin/tr/internal/program"
	"github.com/dikin-go/dikin/tr/internal/standard"
)

// diagnose looks for a proof that the problem is infeasible or unbounded, and sets r.proof if it finds one.
func (r *run) diagnose() (err error) {
	r.diagnosed = true
	defer r.clock.EnterPhaseOne()()
	search, it := r.certificateSearch(), r.parts.Iterate
	r.restoreBest()
	if r.network != nil || !(max(r.answer.Primal, it.Primal) <= r.settings.Tolerance) {
		if err = r.seekConflict(nil); err != nil || r.proof != nil {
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

// seekConflict looks for a proof of infeasibility, once. If it finds none it returns the stall. A problem can be
// infeasible by so little that the rows seem to be met.
func (r *run) seekConflict(stall error) (err error) {
	if r.conflictSought || r.auxiliary || r.parts.Iterate == nil || r.program.Rows == 0 {
		return stall
	}
	r.conflictSought = true
	defer r.clock.EnterPhaseOne()()
	if r.proof, err = r.certificateSearch().Conflict(r.ctx); err != nil || r.proof != nil {
		return err
	}
	return stall
}

// diagnoseSuspect seeks the proof at once, where pivots have found no optimum.
func (r *run) diagnoseSuspect() error {
	if !r.suspect {
		return nil
	}
	return r.diagnose()
}

// judgeExactly withdraws an optimum, or a ray, from a network that is infeasible by less than the tolerance.
func (r *run) judgeExactly() error {
	if r.vertex && r.original.Graph != nil || r.auxiliary || !r.optimal && (r.proof == nil || r.proof.Ray == nil) {
		return nil
	}
	violation := r.answer.Violation
	if !r.optimal {
		violation = (&check.Point{Program: r.original, X: r.proof.Point}).Measure().Violation
	}
	proof, err := hiddenCut(r.ctx, r.original, violation)
	if proof != nil || err != nil {
		r.optimal, r.vertex, r.proof = false, false, proof
	}
	return err
}

// hiddenCut is certificate.HiddenCut for the user's program, without presolve and its allowance for rounding.
func hiddenCut(ctx context.Context, original *program.Program, violation float64) (*certificate.Proof, error) {
	if !certificate.MayHideCut(original, violation) {
		return nil, nil
	}
	p, mapping, err := standard.Form(original, program.Identity(original))
	if err != nil || p.Graph == nil {
		return nil, err
	}
	return certificate.HiddenCut(ctx, p.Network(), &mapping, violation)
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
	result, err := r.execute(task{original: p, functions: &objective.Functions{}, settings: settings, auxiliary: true}, &workspace{})
	if err == nil {
		err = r.ctx.Err()
	}
	return result, err
}
