package routeset

import (
	"iter"
	"slices"

	"github.com/dikin-go/dikin/model/internal/routing/mcf"
)

// Routes are the routes that carry a problem's demands.
type Routes struct {
	problem *mcf.Problem
	trees   []tree
}

// Route is a path and its flow. One without edges is unmet demand.
type Route struct {
	Pair  int
	Edges []int
	Flow  float64
}

// All yields the routes in order of their pairs. Each one's Edges are overwritten by the next.
func (r *Routes) All() iter.Seq[Route] {
	return func(yield func(Route) bool) {
		var arcs []int
		for k := 0; r != nil && k < len(r.trees); k++ {
			t := &r.trees[k]
			for i := range t.Pairs {
				for _, route := range t.routesOf(i) {
					if arcs = t.path(arcs, route.end); !yield(Route{t.Offset + i, arcs, route.flow}) {
						return
					}
				}
			}
		}
	}
}

// Collect stores routes, which must come in order of their pairs and lead from origin to destination.
func Collect(p *mcf.Problem, routes iter.Seq[Route]) *Routes {
	r := &Routes{p, newTrees(p)}
	var g grower
	var t *tree
	var found []placed
	finish := func() {
		if t != nil {
			t.steps = slices.Clone(g.grown)
			t.setRoutes(found)
		}
	}
	next := 0
	for given := range routes {
		for ; t == nil || given.Pair >= t.Offset+len(t.Pairs); next++ {
			finish()
			t, found = &r.trees[next], found[:0]
			g.open(t)
		}
		var end int32
		for _, j := range given.Edges {
			end = g.extend(end, int32(j))
		}
		found = append(found, placed{given.Pair - t.Offset, route{end: end, flow: given.Flow}})
	}
	finish()
	return r
}

// ScaleToDemands makes each pair's routes, if it has any, carry its demand in the same proportions.
func (r *Routes) ScaleToDemands() {
	for k := range r.trees {
		t := &r.trees[k]
		for i, p := range t.Pairs {
			own, total := t.routesOf(i), 0.0
			for _, route := range own {
				total += route.flow
			}
			for j := range own {
				own[j].flow = own[j].flow / total * p.Demand
			}
		}
	}
}

// Scale multiplies every flow.
func (r *Routes) Scale(factor float64) {
	for k := range r.trees {
		for i := range r.trees[k].routes {
			r.trees[k].routes[i].flow *= factor
		}
	}
}

// Load returns all that the routes put on the network.
func (r *Routes) Load() mcf.Load {
	p, w := r.problem, &worker{}
	flows := make([]float64, len(p.Arcs)+len(p.Reverses))
	var unmet []float64
	for k := range r.trees {
		t := &r.trees[k]
		t.addLoad(p, flows, w)
		for i := range t.Pairs {
			if !t.Pairs[i].Optional {
				continue
			} else if unmet == nil {
				unmet = make([]float64, len(p.Pairs))
			}
			unmet[t.Offset+i] = t.unmet(i)
		}
	}
	load := paidBy(r.trees, slices.Clip(flows[:len(p.Arcs)]))
	load.Reverse, load.Unmet = flows[len(p.Arcs):], unmet
	for k, e := range p.Reverses {
		load.Flows[e.Arc] += load.Reverse[k]
	}
	return load
}

// EdgeFlows returns the flow on each edge of one class, with a weight for each pair.
func (r *Routes) EdgeFlows(class int32, weights []float64) []float64 {
	flows := make([]float64, len(r.problem.Arcs)+len(r.problem.Reverses))
	var through []float64
	for k := range r.trees {
		t := &r.trees[k]
		if t.Class() != class {
			continue
		}
		through = resized(through, len(t.steps))
		clear(through)
		for i := range t.Pairs {
			for _, route := range t.routesOf(i) {
				through[route.end] += weights[t.Offset+i] * route.flow
			}
		}
		t.spread(flows, through)
	}
	return flows
}

// placed is a route of one of a tree's pairs.
type placed struct {
	pair int
	route
}

// setRoutes gives routes to a tree that has none.
func (t *tree) setRoutes(routes []placed) {
	slices.SortStableFunc(routes, func(a, b placed) int { return a.pair - b.pair })
	t.routes = make([]route, len(routes), len(routes)+len(routes)/4)
	for k, r := range routes {
		t.routes[k] = r.route
		t.first[r.pair+1]++
	}
	for k := range t.Pairs {
		t.first[k+1] += t.first[k]
	}
}

func (t *tree) dropEmpty() {
	kept := t.routes[:0]
	for k := range t.Pairs {
		own := t.routesOf(k)
		t.first[k] = int32(len(kept))
		for _, r := range own {
			if r.flow > 0 {
				kept = append(kept, r)
			}
		}
	}
	t.first[len(t.Pairs)], t.routes = int32(len(kept)), kept
}
