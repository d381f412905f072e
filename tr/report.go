package tr

import (
	"github.com/dikin-go/dikin/tr/internal/clock"
	"github.com/dikin-go/dikin/tr/internal/subproblem"
)

func (s *solve) countIteration() {
	s.stats.Iterations++
	if s.clock.InPhaseOne() {
		s.stats.PhaseOneIterations++
	}
}

// countWork adds the subproblem's work since the last call to the statistics.
func (s *solve) countWork(sp *subproblem.Solver) {
	work := sp.TakeWork()
	s.stats.SteihaugSteps += work.SteihaugSteps
	s.stats.PCGSteps += work.PCGSteps
	s.stats.Factorizations += work.Factorizations
	if work.Projection != "" && (!s.clock.InPhaseOne() || s.stats.Projection == "") {
		s.stats.Projection = work.Projection
	}
}

// report tells the callback about the iterate.
func (l *loop) report() {
	l.countWork(l.Subproblem)
	if l.settings.Callback == nil {
		return
	}
	it, step, steps := l.Iterate, l.strategy.Report(), l.stats.PCGSteps+l.stats.SteihaugSteps
	l.settings.Callback(Iteration{
		Number: l.stats.Iterations, PhaseOne: l.clock.InPhaseOne(),
		Objective: it.F.Value * it.ValueUnit, Residuals: Residuals{it.Primal, it.Dual, it.Gap},
		Mu: step.Mu * it.ValueUnit, Radius: step.Radius, Step: it.LastStep, Backtracks: l.backtracks,
		Predicted: step.Predicted * it.ValueUnit, CGSteps: steps - l.reportedSteps,
		Projection: l.stats.Projection, Elapsed: l.clock.Elapsed(), X: l.userPoint,
	})
	l.reportedSteps = steps
}

func timesOf(t clock.Times) Times {
	return Times{
		Prepare: t.In[clock.Prepare], Factor: t.In[clock.Factor], Subproblem: t.In[clock.Subproblem],
		Search: t.In[clock.Search], Vertex: t.In[clock.Vertex], Verify: t.In[clock.Verify],
		PhaseOne: t.PhaseOne, Total: t.Total,
	}
}
