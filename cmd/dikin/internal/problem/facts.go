package problem

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr"
)

// objectiveDigits shows two more digits than the default tolerance makes good.
const objectiveDigits = 10

// Measures lists the objective and how near the point is to optimal. With a certificate they mean nothing.
func (a *Answer) Measures() []Fact {
	if !a.HasObjective() {
		return nil
	}
	objective := Digits(a.Objective, objectiveDigits)
	if a.Status != tr.Optimal {
		objective += " (at the best point found)"
	}
	facts := []Fact{{"Objective", objective}}
	if a.Sent != nil {
		facts = append(facts, Fact{"Sent", Figure(*a.Sent)})
	}
	if a.Unmet != nil {
		facts = append(facts, Fact{"Unmet", Figure(*a.Unmet)})
	}
	facts = append(facts, a.Notes...)
	for _, limit := range a.Limits {
		facts = append(facts, Fact{"Limit", limit.String()})
	}
	var residuals []string
	for k, r := range []float64{a.Residuals.Primal, a.Residuals.Dual, a.Residuals.Gap} {
		if vec.Finite(r) {
			residuals = append(residuals, []string{"primal ", "dual ", "gap "}[k]+roughly(r))
		}
	}
	if len(residuals) > 0 {
		facts = append(facts, Fact{"Residuals", strings.Join(residuals, ", ")})
	}
	if a.RelativeGap != nil && vec.Finite(*a.RelativeGap) {
		facts = append(facts, Fact{"Relative gap", roughly(*a.RelativeGap) + " (by shortest paths)"})
	}
	return facts
}

// pivoted reports whether a simplex method found the answer with no interior iteration.
func (a *Answer) pivoted() bool {
	return a.Stats.Iterations == 0 && a.Status == tr.Optimal && (a.Vertex || a.Stats.Pivots > 0 || a.Basis != nil) &&
		(a.Basis == nil || a.Stats.Factorizations == 0 || a.Vertex)
}

// Work says how the answer was found, and lists the counts of the solve. The method is the one that was asked for.
func (a *Answer) Work(method tr.Method) []Fact {
	s := a.Stats
	pivots := Count(s.Pivots, "pivot")
	switch {
	case a.pivoted() && a.Vertex:
		return []Fact{{"Method", "network simplex, " + pivots}}
	case a.pivoted():
		return []Fact{{"Method", "simplex, " + pivots}}
	case a.Basis != nil && s.Iterations == 0:
		return []Fact{{"Method", "active sets, " + Count(s.Factorizations, "factorisation")}}
	case a.RelativeGap != nil && s.Iterations > 0:
		how := "routes by shortest paths, and coordinate steps"
		if s.Factorizations > 0 {
			how = "routes by shortest paths, coordinate steps and " + method.String() + " interior point"
		}
		return []Fact{{"Method", how}, {"Iterations", Count(s.Iterations, "round")}}
	case s.Iterations == 0 && s.Factorizations == 0:
		return []Fact{{"Iterations", "0"}}
	}
	how := method.String() + " interior point"
	iterations := Grouped(s.Iterations)
	if s.PhaseOneIterations > 0 {
		iterations += fmt.Sprintf(" (%s in phase one)", Grouped(s.PhaseOneIterations))
	}
	work := Count(s.SteihaugSteps+s.PCGSteps, "CG step") + ", " + Count(s.Factorizations, "factorisation")
	if s.Projection != "" {
		work += " (" + s.Projection + ")"
	}
	if a.Vertex {
		how, work = how+", then network simplex", work+", "+pivots
	} else if a.Basis != nil || s.Pivots > 0 {
		how, work = how+", then crossover", work+", "+pivots
	}
	return []Fact{{"Method", how}, {"Iterations", iterations}, {"Work", work}}
}

// Phase is a part of a solve's time.
type Phase struct {
	Name string
	Time time.Duration
}

// Phases returns the phases that took any time.
func (a *Answer) Phases() []Phase {
	t := a.Times
	return slices.DeleteFunc([]Phase{
		{"prepare", t.Prepare}, {"factor", t.Factor}, {"subproblem", t.Subproblem},
		{"search", t.Search}, {"vertex", t.Vertex}, {"verify", t.Verify},
	}, func(p Phase) bool { return p.Time <= 0 })
}
