package routeset

import (
	"context"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/model/internal/routing/mcf"
	"github.com/dikin-go/dikin/model/internal/routing/shortest"
)

// Pricing is the data of one pass of shortest paths.
type Pricing struct {
	// Paths must be for the set's problem and pool.
	Paths   *shortest.Finder
	Lengths []float64
	// Distances receives each pair's distance.
	Distances []float64
	// LeastSaving is the length that a new route must save.
	LeastSaving float64
}

// Price finds each pair's distance, and gives it a shortest route unless it has one nearly as short. A pair's first
// route takes all of its demand, and any other starts with none.
func (s *Set) Price(ctx context.Context, p Pricing) error {
	return s.priceEach(ctx, p, 0, 1, func(*tree) bool { return true })
}

// Cover is like Price, for one of so many batches of the origins, and for only those with a pair that has no route.
func (s *Set) Cover(ctx context.Context, p Pricing, batch, batches int) error {
	return s.priceEach(ctx, p, batch, batches, func(t *tree) bool {
		for k := range t.Pairs {
			if len(t.routesOf(k)) == 0 {
				return true
			}
		}
		return false
	})
}

func (s *Set) priceEach(ctx context.Context, p Pricing, first, stride int, wanted func(*tree) bool) error {
	for class, trees := range mcf.ByClass(s.trees) {
		own := p
		own.Lengths = p.Paths.SetLengths(p.Lengths, class)
		err := s.eachTree(ctx, trees, first, stride, func(t *tree, worker int) {
			if wanted(t) {
				s.price(t, worker, own)
			}
		})
		if err != nil {
			return err
		}
	}
	return ctx.Err()
}

// price takes the edges' lengths for the tree's class.
func (s *Set) price(t *tree, worker int, pricing Pricing) {
	w, searcher, distances := s.worker(worker), pricing.Paths.Searcher(worker), pricing.Distances[t.Offset:]
	searcher.Search(t.Pairs, distances)
	w.along = vec.Resize(w.along, len(t.steps))
	along, lengths := w.along, pricing.Lengths
	along[0] = 0
	for k, step := range t.steps[1:] {
		along[k+1] = along[step.parent] + lengths[step.edge]
	}
	w.routes = w.routes[:0]
	for k := range t.Pairs {
		p := &t.Pairs[k]
		own, least, best := t.routesOf(k), math.Inf(1), p.Cost(distances[k])
		t.first[k], along[0] = int32(len(w.routes)), p.Penalty
		for _, r := range own {
			excess := along[r.end] - best*(1+mcf.Tie)
			if excess < least {
				least = excess
			}
			w.routes = append(w.routes, route{r.end, float32(excess), r.flow})
		}
		switch {
		case !(least > pricing.LeastSaving && best <= math.MaxFloat64):
		case best < distances[k]:
			w.addRoute(t.first[k], 0, p.Demand)
		default:
			w.addRoute(t.first[k], s.shortestRoute(t, w, searcher, p), p.Demand)
		}
	}
	t.first[len(t.Pairs)], t.routes = int32(len(w.routes)), stored(t.routes, w.routes)
	if len(w.visited) > 0 {
		t.steps = stored(t.steps, w.grown)
		for _, node := range w.visited {
			w.known[node] = -1
		}
		w.visited = w.visited[:0]
	}
}

// addRoute adds a route to the last pair's, which begin at first.
func (w *worker) addRoute(first, end int32, demand float64) {
	for k := int(first); k < len(w.routes); k++ {
		if demand = 0; w.routes[k].end == end { // only rounding made it look longer
			w.routes[k].excess = 0
			return
		}
	}
	w.routes = append(w.routes, route{end: end, flow: demand})
}

// shortestRoute returns the last step of a shortest path. Each node is reached by one step only, which cuts out any
// cycle of no length.
func (s *Set) shortestRoute(t *tree, w *worker, searcher shortest.Searcher, p *mcf.Pair) int32 {
	if len(w.visited) == 0 {
		w.open(t)
		w.known[p.Origin], w.visited = 0, append(w.visited, p.Origin)
	}
	w.path = searcher.Trace(w.path[:0], p.Destination, w.known)
	for _, j := range slices.Backward(w.path) {
		if e := s.edges[j]; w.known[e.Head] < 0 {
			w.known[e.Head], w.visited = w.extend(w.known[e.Tail], j), append(w.visited, e.Head)
		}
	}
	return w.known[p.Destination]
}
