package tr

import (
	"context"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/flow"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/tr/internal/auxiliary"
	"github.com/dikin-go/dikin/tr/internal/check"
	"github.com/dikin-go/dikin/tr/internal/objective"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// auxiliaryTolerance is tight because a certificate must hold almost exactly.
const auxiliaryTolerance = 1e-11

// diagnose looks for a proof that the problem is infeasible or unbounded, and sets r.proof if it finds one.
func (r *run) diagnose() error {
	r.diagnosed = true
	defer r.clock.EnterPhaseOne()()
	r.restoreBest()
	if !(max(r.answer.Primal, r.state.residuals.Primal) <= r.settings.Tolerance) {
		if err := r.findConflict(); err != nil || r.proof != nil {
			return err
		}
	}
	return r.findRay()
}

// findConflict seeks row multipliers that prove infeasibility: a cut in a network, and otherwise the multipliers of
// the problem of least violation.
func (r *run) findConflict() error {
	s := r.state
	if r.network != nil {
		side, err := flow.Cut(r.ctx, r.network)
		if side != nil {
			r.proveInfeasible(r.originalDuals(s.mapping, side))
		}
		return err
	}
	elastic, err := auxiliary.Elastic(s.program)
	if err != nil {
		return err
	}
	solution, err := r.solveAuxiliary(elastic, auxiliaryTolerance)
	if err == nil && solution.Objective > auxiliaryTolerance {
		r.cleanUntil(solution.RowDuals, auxiliary.PolishDuals, func(y []float64) bool {
			return r.proveInfeasible(r.originalDuals(s.mapping, y))
		})
	}
	return err
}

// proveInfeasible completes y, which has the user's rows, and keeps it if it passes the check.
func (r *run) proveInfeasible(y []float64) bool {
	if r.reduction != nil {
		r.reduction.RestoreDuals(y, make([]float64, r.original.Cols))
	}
	for i, v := range y {
		if v > 0 && math.IsInf(r.original.RowLower[i], -1) || v < 0 && math.IsInf(r.original.RowUpper[i], 1) {
			y[i] = 0
		}
	}
	if check.Infeasible(r.original, y) == nil {
		r.proof = &Certificate{RowDuals: y}
	}
	return r.proof != nil
}

// polisher is auxiliary.PolishDuals or auxiliary.PolishRay.
type polisher func(context.Context, *program.Program, []float64, *precond.Options) error

// polishRounds allows for entries that one round pushes to the wrong side.
const polishRounds = 3

// cleanUntil offers versions of v to accept, with more and more of its small entries zeroed, each as it is and then
// polished. It reports whether one was accepted.
func (r *run) cleanUntil(v []float64, polish polisher, accept func([]float64) bool) bool {
	size, p := vec.MaxAbs(nil, v), r.state.program
	options := &precond.Options{MemoryLimit: r.settings.MemoryLimit, Pool: r.pool}
	for _, noise := range []float64{1e-9, 1e-12, 1e-15, 1e-6, 1e-3} {
		clean := slices.Clone(v)
		for k := range clean {
			if math.Abs(clean[k]) <= noise*size {
				clean[k] = 0
			}
		}
		for round := 0; ; round++ {
			if accept(clean) {
				return true
			}
			if round == polishRounds || p.Graph != nil || polish(r.ctx, p, clean, options) != nil {
				break
			}
		}
	}
	return false
}

// findCycle looks for a cycle along which a network's cost falls for ever. That is so cheap that it comes first.
func (r *run) findCycle() error {
	p := r.state.program
	if r.network == nil || r.auxiliary || p.Smooth {
		return nil
	}
	linear := *r.network
	linear.Lower, linear.Upper = auxiliary.LimitCurved(p, linear.Lower), auxiliary.LimitCurved(p, linear.Upper)
	cycle, err := flow.NegativeCycle(r.ctx, &linear)
	if cycle == nil {
		return err
	}
	defer r.clock.EnterPhaseOne()()
	return r.proveUnbounded(cycle)
}

// findRay tries the direction in which the iterates ran off, and then the best direction in the recession cone.
func (r *run) findRay() error {
	s := r.state
	if s.program.Smooth {
		return nil
	}
	if !s.convex {
		if err := r.proveUnbounded(slices.Clone(s.x)); err != nil || r.proof != nil {
			return err
		}
	}
	if r.network != nil {
		return nil
	}
	cone, err := auxiliary.Recession(s.program)
	if err != nil {
		return err
	}
	solution, err := r.solveAuxiliary(cone, auxiliaryTolerance)
	if err != nil || !(solution.Objective < -auxiliaryTolerance) {
		return err
	}
	return r.proveUnbounded(solution.X)
}

// proveUnbounded keeps a direction of the scaled program if it passes the check and there is a feasible point.
func (r *run) proveUnbounded(direction []float64) error {
	p, ray := r.original, make([]float64, r.original.Cols)
	holdsAt := func(x []float64) bool {
		return r.cleanUntil(direction, auxiliary.PolishRay, func(d []float64) bool {
			r.state.mapping.Direction(r.pool, ray, d)
			for j, v := range ray {
				if v < 0 && !math.IsInf(p.Lower[j], -1) || v > 0 && !math.IsInf(p.Upper[j], 1) {
					ray[j] = 0
				}
			}
			return check.Unbounded(p, x, normalized(ray)) == nil
		})
	}
	r.restoreBest()
	if !holdsAt(r.answer.x) {
		return nil
	}
	iterate := r.answer.x
	point, err := r.solveAuxiliary(auxiliary.Feasibility(p), r.settings.Tolerance)
	if err != nil {
		return err
	}
	// The slope along a ray may depend on the point, so the iterate is the second choice.
	for _, x := range [][]float64{point.X, iterate} {
		if measures := (&check.Point{Program: p, X: x}).Measure(); measures.Primal <= r.settings.Tolerance && holdsAt(x) {
			r.answer = &answer{x, make([]float64, p.Rows), make([]float64, p.Cols), measures}
			r.proof = &Certificate{Ray: ray}
			return nil
		}
	}
	return r.findConflict()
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
		solve: r.solve, settings: settings, original: p, auxiliary: true,
		functions: &objective.Functions{}, work: &workspace{},
	}
	result, err := inner.execute()
	if err == nil {
		err = r.ctx.Err()
	}
	return result, err
}
