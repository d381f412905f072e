// Package effort makes several solves count as one: they share its limits, and their work and time add up.
package effort

import (
	"cmp"

	"github.com/dikin-go/dikin/internal/defaults"
	"github.com/dikin-go/dikin/tr"
)

const (
	// margin is the share of the tolerance to which a solve is taken when its answer is worked on further.
	margin = 0.01
	// finestTolerance is as far as that goes, since rounding would keep a solve from ending.
	finestTolerance = 1e-12
)

// After returns the settings for a solve that follows another, within what that left of the limits.
func After(s tr.Settings, spent *tr.Result) tr.Settings {
	done := spent.Stats.Iterations
	s.MaxIterations = max(cmp.Or(s.MaxIterations, defaults.Iterations)-done, 1)
	if s.TimeLimit > 0 {
		s.TimeLimit = max(s.TimeLimit-spent.Times.Total, 1)
	}
	if callback := s.Callback; callback != nil {
		s.Callback = func(it tr.Iteration) {
			it.Number, it.Elapsed = it.Number+done, it.Elapsed+spent.Times.Total
			callback(it)
		}
	}
	return s
}

// Auxiliary returns the settings for a solve with another objective, which the user sees as a phase one.
func Auxiliary(s tr.Settings) tr.Settings {
	s.WarmStart, s.ModelHessProd = nil, nil
	if callback := s.Callback; callback != nil {
		s.Callback = func(it tr.Iteration) {
			it.PhaseOne = true
			callback(it)
		}
	}
	return s
}

// Tightened returns a tolerance that leaves a margin below the given one. An invalid one stays so.
func Tightened(tolerance float64) float64 {
	tolerance = cmp.Or(tolerance, tr.DefaultTolerance)
	if tolerance >= 1 {
		return tolerance
	}
	return min(tolerance, max(margin*tolerance, finestTolerance))
}

// AddInnerWork adds the work that another solve did inside its iterations: CG, factorisations and evaluations.
func AddInnerWork(s *tr.Stats, other tr.Stats) {
	s.SteihaugSteps += other.SteihaugSteps
	s.PCGSteps += other.PCGSteps
	s.Factorizations += other.Factorizations
	s.FuncEvaluations += other.FuncEvaluations
	s.GradEvaluations += other.GradEvaluations
	s.HessEvaluations += other.HessEvaluations
}

// Add adds all the work and the time of another solve to r.
func Add(r, other *tr.Result) {
	s, t, stats, times := &r.Stats, &r.Times, other.Stats, other.Times
	AddInnerWork(s, stats)
	s.Iterations += stats.Iterations
	s.PhaseOneIterations += stats.PhaseOneIterations
	s.Pivots += stats.Pivots
	s.Projection = cmp.Or(s.Projection, stats.Projection)
	t.Prepare += times.Prepare
	t.Factor += times.Factor
	t.Subproblem += times.Subproblem
	t.Search += times.Search
	t.Vertex += times.Vertex
	t.Verify += times.Verify
	t.PhaseOne += times.PhaseOne
	t.Total += times.Total
}

// AddPhaseOne is [Add] for an auxiliary solve.
func AddPhaseOne(r *tr.Result, other tr.Result) {
	other.Stats.PhaseOneIterations, other.Times.PhaseOne = other.Stats.Iterations, other.Times.Total
	Add(r, &other)
}
