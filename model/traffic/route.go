package traffic

import (
	"fmt"
	"iter"
	"slices"

	"github.com/dikin-go/dikin/model/internal/routing/ledger"
	"github.com/dikin-go/dikin/tr"
)

// Route is a way from an origin to a destination, and the trips of one class that take it.
type Route struct {
	Origin, Destination int
	// Links are indices in [Network.Links], in order of travel.
	Links []int
	Flow  float64
	Class string
	// Cost is the class's generalised cost, with the turns' penalties.
	Cost float64
}

// Skim is the trips of one class between two nodes.
type Skim struct {
	Origin, Destination int
	Class               string
	// Cost is the generalised cost of one more trip, which for a system optimum is the marginal one. Where there is no
	// route it is +Inf.
	Volume, Cost float64
}

// journeys is what a result keeps to tell who goes where. It shares nothing with the network.
type journeys struct {
	numbers []int // of the engine's nodes
	routes  iter.Seq[ledger.Route]
	skims   iter.Seq[ledger.Skim]
}

// Routes yields the routes that a solve put trips on, grouped by origin and destination. Each one's Links are
// overwritten by the next. The link flows of an equilibrium are in general unique, but its routes are not.
func (r *Result) Routes() iter.Seq[Route] {
	return func(yield func(Route) bool) {
		if j := r.journeys; j != nil {
			j.routes(func(r ledger.Route) bool {
				return yield(Route{j.numbers[r.Origin], j.numbers[r.Destination], r.Arcs, r.Amount, r.Class, r.Cost})
			})
		}
	}
}

// SelectLink returns the trips that take a link, on the routes of [Result.Routes]. Like those, they are in general
// only one of the many ways in which the equilibrium can come about.
func (r *Result) SelectLink(link int) []Trip {
	if r.journeys == nil {
		return nil
	}
	return tripsOf(ledger.Select(r.journeys.routes, link), r.journeys.numbers)
}

// Skims yields a skim for each class and pair that the solved trips name, even with a volume of 0.
func (r *Result) Skims() iter.Seq[Skim] {
	return func(yield func(Skim) bool) {
		if j := r.journeys; j != nil {
			j.skims(func(s ledger.Skim) bool {
				return yield(Skim{j.numbers[s.Origin], j.numbers[s.Destination], s.Class, s.Amount, s.Cost})
			})
		}
	}
}

// tripsOf returns them in order of origin and destination.
func tripsOf(parts []ledger.Part, numbers []int) (trips []Trip) {
	for _, p := range parts {
		trips = append(trips, Trip{numbers[p.Origin], numbers[p.Destination], p.Amount, p.Class})
	}
	slices.SortStableFunc(trips, compareTrips)
	return trips
}

// PackRoutes returns routes in the form of [Result.ByOrigin], to be verified or started from.
func (n *Network) PackRoutes(routes []Route) (*tr.Result, error) {
	if err := n.Validate(); err != nil {
		return nil, err
	}
	return n.formulate().pack(routes)
}

func (a *assignment) pack(routes []Route) (*tr.Result, error) {
	lines := make([]ledger.Route, len(routes))
	for k, r := range routes {
		from, to := a.ends(r.Origin, r.Destination)
		if a.numbers[from] != r.Origin || a.numbers[to] != r.Destination {
			return nil, fmt.Errorf("traffic: route %d of %d has an end that is no node", k+1, len(routes))
		}
		lines[k].Part = ledger.Part{Origin: int(from), Destination: int(to), Class: r.Class, Amount: r.Flow}
		lines[k].Arcs = r.Links
	}
	packed, err := a.ledger.Pack(lines, a.verifier())
	if err != nil {
		return nil, fmt.Errorf("traffic: %w", err)
	}
	return packed, nil
}
