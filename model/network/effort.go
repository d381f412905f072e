package network

import (
	"cmp"

	"github.com/dikin-go/dikin/tr"
)

const (
	// defaultIterations is what a zero tr.Settings.MaxIterations stands for.
	defaultIterations = 1000
	// margin is the share of the tolerance to which a solve is taken when its answer is worked on further.
	margin = 0.01
	// finestTolerance is as far as that goes, since rounding would keep a solve from ending.
	finestTolerance = 1e-12
)

// after returns the settings for a solve that follows another, within what that left of the limits.
func after(s tr.Settings, spent *tr.Result) tr.Settings {
	done := spent.Stats.Iterations
	s.MaxIterations = max(cmp.Or(s.MaxIterations, defaultIterations)-done, 1)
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

// auxiliary returns the settings for a solve with another objective, which the user sees as a phase one.
func auxiliary(s tr.Settings) tr.Settings {
	s.WarmStart, s.ModelHessProd = nil, nil
	if callback := s.Callback; callback != nil {
		s.Callback = func(it tr.Iteration) {
			it.PhaseOne = true
			callback(it)
		}
	}
	return s
}

// tightened returns a tolerance that leaves a margin below the given one. An invalid one stays so.
func tightened(tolerance float64) float64 {
	tolerance = cmp.Or(tolerance, tr.DefaultTolerance)
	if tolerance >= 1 {
		return tolerance
	}
	return min(tolerance, max(margin*tolerance, finestTolerance))
}

// addEffort adds the work and the time of another solve to r.
func addEffort(r, other *tr.Result) {
	s, t, stats, times := &r.Stats, &r.Times, other.Stats, other.Times
	s.Iterations += stats.Iterations
	s.PhaseOneIterations += stats.PhaseOneIterations
	s.SteihaugSteps += stats.SteihaugSteps
	s.PCGSteps += stats.PCGSteps
	s.Factorizations += stats.Factorizations
	s.Pivots += stats.Pivots
	s.FuncEvaluations += stats.FuncEvaluations
	s.GradEvaluations += stats.GradEvaluations
	s.HessEvaluations += stats.HessEvaluations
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

// addPhaseOne is addEffort for an auxiliary solve.
func addPhaseOne(r *tr.Result, other tr.Result) {
	other.Stats.PhaseOneIterations, other.Times.PhaseOne = other.Stats.Iterations, other.Times.Total
	addEffort(r, &other)
}
