package sweep

import (
	"cmp"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/finitejson"
	"github.com/dikin-go/dikin/tr"
)

// Result is the outcome of one scenario. A number that does not apply is NaN, as are all of them unless the status is
// Optimal.
type Result struct {
	Scenario string
	Status   tr.Status
	// Reason says why the status is not Optimal, or that the optimum may be only a local one.
	Reason string

	// Objective is in the problem's own sense. Change is that less the base's, and RelativeChange is Change over the
	// size of the base's.
	Objective, Change, RelativeChange float64
	// Sent is the amount of a greatest flow at least cost.
	Sent float64
	// Unmet is the demand that is left at a penalty, or set aside for want of a route, where the problem allows that.
	Unmet float64
	// TravelTime is the sum of flow times time over the links of a traffic assignment.
	TravelTime float64

	// Iterations and Pivots count the work that followed the base's.
	Iterations, Pivots int
}

// MarshalJSON writes each field under its own name, with null for a NaN.
func (r Result) MarshalJSON() ([]byte, error) { return finitejson.Marshal(r) }

// Proved reports whether the status is Optimal, Infeasible or Unbounded.
func (r *Result) Proved() bool {
	return r.Status == tr.Optimal || r.Status == tr.Infeasible || r.Status == tr.Unbounded
}

func blankResult(scenario string, status tr.Status, reason string) Result {
	nan := math.NaN()
	return Result{
		Scenario: scenario, Status: status, Reason: reason,
		Objective: nan, Change: nan, RelativeChange: nan, Sent: nan, Unmet: nan, TravelTime: nan,
	}
}

func resultOf(scenario string, a *answer) Result {
	r := blankResult(scenario, a.Status, a.Reason)
	r.Iterations, r.Pivots = a.Stats.Iterations, a.Stats.Pivots
	if a.Status == tr.Optimal {
		r.Objective, r.Sent, r.Unmet, r.TravelTime, r.Reason = a.Objective, a.sent, a.unmet, a.travelTime, ""
		if a.Local {
			r.Reason = "the objective is not known to be convex, so this optimum may be only a local one"
		}
	}
	return r
}

// against returns the result with its changes from a base.
func (r Result) against(base *Result) Result {
	r.Change, r.RelativeChange = r.Objective-base.Objective, math.NaN()
	if base.Objective != 0 {
		r.RelativeChange = r.Change / math.Abs(base.Objective)
	}
	return r
}

// Outcome is all that a sweep found.
type Outcome struct {
	// Base is the problem as it was given. Maximize says that a greater objective is a better one.
	Base     Result
	Maximize bool
	// Results are in the order of the scenarios, of which the closings come last. They are those of this part only.
	Results []Result
	// Kept counts the results that came from files, and Left the scenarios that have none, since the context ended.
	Kept, Left int

	strands bool
}

// Ranked returns the results with the worst first: the infeasible, then those that have no objective for another
// reason, and then the optima. These go first by any shortfall that the objective does not count, in the amount sent
// or by demand that is set aside, and then by the objective.
func (o *Outcome) Ranked() []Result {
	tier := func(r *Result) int {
		switch r.Status {
		case tr.Infeasible:
			return 0
		case tr.Optimal:
			return 2
		}
		return 1
	}
	served := func(r *Result) float64 {
		if o.strands {
			return -float64(float32(r.Unmet))
		}
		return float64(float32(r.Sent)) // so that the solver's error does not decide
	}
	ranked := slices.Clone(o.Results)
	slices.SortStableFunc(ranked, func(a, b Result) int {
		worse := cmp.Compare(b.Objective, a.Objective)
		if o.Maximize {
			worse = -worse
		}
		return cmp.Or(tier(&a)-tier(&b), cmp.Compare(served(&a), served(&b)), worse)
	})
	return ranked
}
