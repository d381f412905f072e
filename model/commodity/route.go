package commodity

import (
	"fmt"
	"iter"

	"github.com/dikin-go/dikin/model/internal/routing/ledger"
	"github.com/dikin-go/dikin/tr"
)

// Route is a path from an origin to a destination, and the units of one class that take it.
type Route struct {
	Origin, Destination int
	// Arcs are indices, in order of travel. A two-way arc is taken from whichever end the route has reached.
	Arcs  []int
	Flow  float64
	Class string
	// Cost is what one unit pays at the margin, at arcs and hubs, without the prices. For a greatest share it is NaN.
	Cost float64
}

// Routes yields the routes that a solve put flow on, grouped by origin and destination. Each one's Arcs are
// overwritten by the next. Where several routes cost the same, other flows on them may be optimal too.
func (r *Result) Routes() iter.Seq[Route] {
	return func(yield func(Route) bool) {
		if r.routes != nil {
			r.routes(func(r ledger.Route) bool {
				return yield(Route{r.Origin, r.Destination, r.Arcs, r.Amount, r.Class, r.Cost})
			})
		}
	}
}

// SelectArc returns the units of each class and pair that take an arc, on the routes of [Result.Routes].
func (r *Result) SelectArc(arc int) []Demand {
	if r.routes == nil {
		return nil
	}
	return demandsOf(ledger.Select(r.routes, arc))
}

// Skim is the demand of one class between two nodes.
type Skim struct {
	Origin, Destination int
	Class               string
	// Cost is that of one more unit, prices included. It is +Inf where there is no route and no penalty.
	Demand, Unmet, Cost float64
}

// Skims yields a skim for each class and pair that the solved demands name, even with an amount of 0.
func (r *Result) Skims() iter.Seq[Skim] {
	return func(yield func(Skim) bool) {
		if r.skims != nil {
			r.skims(func(s ledger.Skim) bool {
				return yield(Skim{s.Origin, s.Destination, s.Class, s.Amount, s.Unmet, s.Cost})
			})
		}
	}
}

// PackRoutes returns routes in the form of [Result.ByOrigin], to be verified or started from.
func (p *Problem) PackRoutes(routes []Route) (*tr.Result, error) {
	f, err := p.formulate()
	if err != nil {
		return nil, err
	}
	lines := make([]ledger.Route, len(routes))
	for k, r := range routes {
		lines[k].Part = ledger.Part{Origin: r.Origin, Destination: r.Destination, Class: r.Class, Amount: r.Flow}
		lines[k].Arcs = r.Arcs
	}
	packed, err := f.ledger.Pack(lines, f.verifier())
	if err != nil {
		return nil, fmt.Errorf("commodity: %w", err)
	}
	return packed, nil
}
