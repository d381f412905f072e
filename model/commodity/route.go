package commodity

import (
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/model/internal/routing/routeset"
	"github.com/dikin-go/dikin/tr"
)

// Route is a path from an origin to a destination, and the flow that takes it.
type Route struct {
	Origin, Destination int
	// Arcs are indices, in order of travel.
	Arcs []int
	Flow float64
}

// Routes yields the routes that a solve put flow on, grouped by origin and destination. Each one's Arcs are
// overwritten by the next.
func (r *Result) Routes() iter.Seq[Route] {
	return func(yield func(Route) bool) {
		for route := range r.routes.All() {
			pair := r.engine.Pairs[route.Pair]
			if !yield(Route{int(pair.Origin), int(pair.Destination), route.Arcs, route.Flow}) {
				return
			}
		}
	}
}

// PackRoutes returns routes in the form of [Result.ByOrigin], to be verified or started from.
func (p *Problem) PackRoutes(routes []Route) (*tr.Result, error) {
	f, err := p.formulate()
	if err != nil {
		return nil, err
	}
	placed := make([]routeset.Route, len(routes))
	for k, r := range routes {
		pair, err := f.pairOf(r)
		if err != nil {
			return nil, fmt.Errorf("commodity: route %d of %d: %w", k+1, len(routes), err)
		}
		placed[k] = routeset.Route{Pair: pair, Arcs: r.Arcs, Flow: r.Flow}
	}
	slices.SortStableFunc(placed, func(a, b routeset.Route) int { return a.Pair - b.Pair })
	return routeset.Collect(f.engine, slices.Values(placed)).Pack(nil), nil
}

func (f formulation) pairOf(r Route) (int, error) {
	if r.Flow < 0 || !vec.Finite(r.Flow) {
		return 0, fmt.Errorf("the flow is %g, want a finite number of 0 or more", r.Flow)
	}
	at, arcs := r.Origin, f.engine.Arcs
	for _, j := range r.Arcs {
		if uint(j) >= uint(len(arcs)) {
			return 0, fmt.Errorf("it takes an arc that is not among the network's %d", len(arcs))
		}
		if int(arcs[j].Tail) != at {
			return 0, fmt.Errorf("%s does not continue it", f.arcName(j))
		}
		at = int(arcs[j].Head)
	}
	if len(r.Arcs) == 0 || at != r.Destination {
		return 0, errors.New("it does not lead to its destination")
	}
	pair, ok := f.engine.Find(int32(r.Origin), int32(r.Destination))
	if !ok {
		return 0, fmt.Errorf("there is no demand %s", f.between(r.Origin, r.Destination))
	}
	return pair, nil
}
