package tr

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/dikin-go/dikin/internal/defaults"
	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/tr/internal/objective"
)

// Defaults of the settings.
const (
	defaultBeta  = 0.5
	defaultGamma = 1e-4
	defaultDelta = 1e-6
	// differencesTolerance is as much as a gradient from differences can usually prove.
	differencesTolerance = 1e-6
)

// withDefaults checks s for a problem of the given size, and fills in its zero fields.
func (s Settings) withDefaults(rows, cols int) (Settings, error) {
	s.Tolerance, s.MaxIterations = cmp.Or(s.Tolerance, DefaultTolerance), cmp.Or(s.MaxIterations, defaults.Iterations)
	s.Beta, s.Gamma, s.Delta = cmp.Or(s.Beta, defaultBeta), cmp.Or(s.Gamma, defaultGamma), cmp.Or(s.Delta, defaultDelta)
	s.Vertex = s.Vertex || s.Ranges
	err := cmp.Or(
		checkFraction("Tolerance", s.Tolerance, 0), checkFraction("Beta", s.Beta, 0), checkFraction("Gamma", s.Gamma, 0),
		checkFraction("Delta", s.Delta, 0), checkFraction("Radius", cmp.Or(s.Radius, (1+s.Delta)/2), s.Delta),
		checkChoice("Method", int(s.Method), int(Affine)), checkChoice("Curvature", int(s.Curvature), int(NoCurvature)),
		checkLimit("MaxIterations", s.MaxIterations), checkLimit("TimeLimit", s.TimeLimit),
		checkLimit("Starts", s.Starts), checkLimit("Threads", s.Threads), checkLimit("MemoryLimit", s.MemoryLimit))
	switch {
	case err != nil:
	case s.NoVertex && s.Vertex:
		err = errors.New("neither Vertex nor Ranges goes with NoVertex")
	case s.Method != Affine && (s.Radius != 0 || s.ExactSubproblem):
		err = errors.New("only the Affine method takes Radius and ExactSubproblem")
	case s.WarmStart != nil && len(s.WarmStart.X) != cols:
		err = fmt.Errorf("WarmStart.X has %d entries, want %d", len(s.WarmStart.X), cols)
	case s.WarmStart != nil:
		err = cmp.Or(checkFinite("WarmStart.X", s.WarmStart.X, cols),
			checkFinite("WarmStart.RowDuals", s.WarmStart.RowDuals, rows))
	}
	if err != nil {
		return s, fmt.Errorf("tr: settings: %w", err)
	}
	return s, nil
}

// asksForIterations reports settings that choose the Affine method or a projection, which pivots must not spare.
func (s *Settings) asksForIterations() bool {
	return s.Method == Affine || s.Projection != precond.Auto || s.Preconditioner != nil
}

// resumesTree reports a warm start from which the pivots of a linear network can rebuild its tree.
func (s *Settings) resumesTree() bool {
	warm := s.WarmStart
	return warm != nil && warm.Vertex && warm.RowDuals != nil && !s.NoVertex && !s.asksForIterations()
}

func (s *Settings) modelSource() objective.Source {
	if s.ModelHessProd != nil {
		return objective.Custom
	}
	return [...]objective.Source{
		AutoCurvature: objective.Given, Differences: objective.Differences,
		LBFGS: objective.LBFGS, NoCurvature: objective.Zero,
	}[s.Curvature]
}

func checkFraction(name string, v, above float64) error {
	if !(v > above && v < 1) {
		return fmt.Errorf("%s is %v, want a number between %v and 1", name, v, above)
	}
	return nil
}

func checkLimit[T ~int | ~int64](name string, v T) error {
	if v < 0 {
		return fmt.Errorf("%s is %v, want 0 for the default, or more", name, v)
	}
	return nil
}

func checkChoice(name string, v, last int) error {
	if v < 0 || v > last {
		return fmt.Errorf("%s is %d, which is none of its constants", name, v)
	}
	return nil
}
