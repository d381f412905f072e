package routing

import (
	"context"
	"math"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
)

// tie is the share by which two sums of the same lengths can differ.
const tie = 1e-14

// worker is one thread's workspace.
type worker struct {
	searcher
	grower
	along   []float64 // a number for each step
	known   []int32   // the step by which the last search reaches each node, or -1
	visited []int32
	path    []int32
	routes  []route

	detours detourSet
	choices []choice
	minus   []int32
	onRoute []bool // false for every arc, between uses
	_       [64]byte
}

func (s *solver) worker(k int) *worker {
	w := &s.workers[k]
	if w.known == nil {
		w.searcher, w.known, w.onRoute = s.graph.newSearcher(), make([]int32, len(s.Keys)), make([]bool, len(s.Arcs))
		for i := range w.known {
			w.known[i] = -1
		}
	}
	return w
}

// eachTree runs a task for every stride-th tree from the first, on the threads, unless the context ends.
func (s *solver) eachTree(ctx context.Context, first, stride int, task func(*tree, *worker)) error {
	parallel.Tasks(s.pool, (len(s.trees)-first+stride-1)/stride, s, func(s *solver, k, worker int) {
		if ctx.Err() == nil {
			task(&s.trees[first+k*stride], s.worker(worker))
		}
	})
	return ctx.Err()
}

// findDistances sets each pair's distance under the lengths.
func (s *solver) findDistances(ctx context.Context, distances, lengths []float64) error {
	s.graph.setLengths(lengths)
	return s.eachTree(ctx, 0, 1, func(t *tree, w *worker) { w.search(t.pairs, distances[t.offset:]) })
}

// price finds the distances of a tree's pairs, and gives each a shortest route unless it has one nearly as short.
// A pair's first route takes all of its demand.
func (s *solver) price(t *tree, w *worker) {
	distances := s.distances[t.offset:]
	w.search(t.pairs, distances)
	w.along = vec.Resize(w.along, len(t.steps))
	along, lengths := w.along, s.lengths
	along[0] = 0
	for k, step := range t.steps[1:] {
		along[k+1] = along[step.parent] + lengths[step.arc]
	}
	w.routes = w.routes[:0]
	for k, p := range t.pairs {
		own, least := t.routesOf(k), math.Inf(1)
		t.first[k] = int32(len(w.routes))
		for _, r := range own {
			excess := along[r.end] - distances[k]*(1+tie)
			if excess < least {
				least = excess
			}
			w.routes = append(w.routes, route{r.end, float32(excess), r.flow})
		}
		if least > s.worthwhile && distances[k] <= math.MaxFloat64 {
			w.addRoute(t.first[k], s.shortestRoute(t, w, p), p.Demand)
		}
	}
	t.first[len(t.pairs)], t.routes = int32(len(w.routes)), stored(t.routes, w.routes)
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
func (s *solver) shortestRoute(t *tree, w *worker, p Pair) int32 {
	if len(w.visited) == 0 {
		w.open(t)
		w.known[p.Origin], w.visited = 0, append(w.visited, p.Origin)
	}
	w.path = w.trace(w.path[:0], p.Destination, w.known)
	for k := len(w.path) - 1; k >= 0; k-- {
		if ends := s.ends[w.path[k]]; w.known[ends.head] < 0 {
			w.known[ends.head], w.visited = w.extend(w.known[ends.tail], w.path[k]), append(w.visited, ends.head)
		}
	}
	return w.known[p.Destination]
}

// load sets the arcs' flows from the routes'. The trees are added in fixed groups, whatever the threads.
func (s *solver) load() {
	parallel.Tasks(s.pool, len(s.partial), s, func(s *solver, group, worker int) {
		clear(s.partial[group])
		for k := group; k < len(s.trees); k += len(s.partial) {
			s.trees[k].addLoad(s.partial[group], &s.workers[worker])
		}
	})
	clear(s.flows)
	for _, part := range s.partial {
		for j, x := range part {
			s.flows[j] += x
		}
	}
}
