package tr

import "github.com/dikin-go/dikin/tr/internal/clock"

func (s *state) countIteration() {
	s.stats.Iterations++
	if s.clock.InPhaseOne() {
		s.stats.PhaseOneIterations++
	}
}

// countWork adds the projection's work since the last call to the statistics.
func (s *state) countWork() {
	now := s.projection.Stats()
	s.stats.PCGSteps += now.Steps - s.counted.Steps
	s.stats.Factorizations += now.Factorizations - s.counted.Factorizations
	s.counted = now
	if now.Factorizations > 0 && (!s.clock.InPhaseOne() || s.stats.Projection == "") {
		s.stats.Projection = now.Kind.String()
		if s.settings.Preconditioner != nil {
			s.stats.Projection = "custom"
		}
	}
}

// report tells the callback about the iterate.
func (s *state) report() {
	s.countWork()
	if s.settings.Callback == nil {
		return
	}
	steps := s.stats.PCGSteps + s.stats.SteihaugSteps
	s.settings.Callback(Iteration{
		Number: s.stats.Iterations, PhaseOne: s.clock.InPhaseOne(),
		Objective: s.f.Value * s.valueUnit(), Residuals: s.residuals,
		Mu: s.mu * s.valueUnit(), Radius: s.radius, Step: s.step, Backtracks: s.backtracks,
		Predicted: s.predicted * s.valueUnit(), CGSteps: steps - s.reportedSteps,
		Projection: s.stats.Projection, Elapsed: s.clock.Elapsed(), X: s.userPoint,
	})
	s.reportedSteps = steps
}

func timesOf(t clock.Times) Times {
	return Times{
		Prepare: t.In[clock.Prepare], Factor: t.In[clock.Factor], Subproblem: t.In[clock.Subproblem],
		Search: t.In[clock.Search], Vertex: t.In[clock.Vertex], Verify: t.In[clock.Verify],
		PhaseOne: t.PhaseOne, Total: t.Total,
	}
}
