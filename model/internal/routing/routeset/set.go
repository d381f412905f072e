// Package routeset holds the columns of column generation: each pair's routes, and the flows on them. Pricing adds
// routes, and pruning drops them. The master problem sees them only as detours, and moves flow along those.
package routeset

import (
	"context"
	"slices"

	"github.com/dikin-go/dikin/internal/number"
	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/model/internal/routing/mcf"
)

// loadGroups is the most threads that can share the adding up of flows.
const loadGroups = 8

// Set is the working set of routes.
type Set struct {
	problem *mcf.Problem
	trees   []tree
	edges   []mcf.Edge
	detours Detours
	batch   []Detours // of single trees

	pool    *parallel.Pool
	workers []worker
	partial [][]float64 // each group's flows on the edges
}

// worker is one thread's workspace.
type worker struct {
	grower
	along   []float64 // a number for each step
	known   []int32   // the step by which the last search reaches each node, or -1
	visited []int32
	path    []int32
	routes  []route

	options []option
	minus   []int32
	onRoute []bool // false for every arc, between uses
	_       [64]byte
}

// New returns a working set that takes over the routes, which may be nil.
func New(pool *parallel.Pool, p *mcf.Problem, routes *Routes) *Set {
	if routes == nil {
		routes = &Routes{p, newTrees(p)}
	}
	s := &Set{problem: p, trees: routes.trees, edges: p.Edges(), pool: pool, workers: make([]worker, pool.Threads())}
	for range min(loadGroups, len(s.trees)) {
		s.partial = append(s.partial, make([]float64, len(s.edges)))
	}
	return s
}

func (s *Set) worker(k int) *worker {
	w := &s.workers[k]
	if w.known == nil {
		w.known, w.onRoute = slices.Repeat([]int32{-1}, len(s.problem.Keys)), make([]bool, len(s.problem.Arcs))
	}
	return w
}

// eachTree runs a task for every stride-th tree from the first, on the threads, unless the context ends.
func (s *Set) eachTree(ctx context.Context, trees []tree, first, stride int, task func(t *tree, worker int)) error {
	parallel.Tasks(s.pool, (len(trees)-first+stride-1)/stride, trees, func(trees []tree, k, worker int) {
		if ctx.Err() == nil {
			task(&trees[first+k*stride], worker)
		}
	})
	return ctx.Err()
}

// Origins returns the number of origins.
func (s *Set) Origins() int { return len(s.trees) }

// Unrouted returns the pairs that have no route.
func (s *Set) Unrouted() (pairs []int) {
	for k := range s.trees {
		t := &s.trees[k]
		for i := range t.Pairs {
			if len(t.routesOf(i)) == 0 {
				pairs = append(pairs, t.Offset+i)
			}
		}
	}
	return pairs
}

// Load sets the arcs' flows from the routes', and returns them with what the routes pay. The trees are added in fixed
// groups, whatever the threads.
func (s *Set) Load(flows []float64) mcf.Load {
	parallel.Tasks(s.pool, len(s.partial), s, func(s *Set, group, worker int) {
		clear(s.partial[group])
		for k := group; k < len(s.trees); k += len(s.partial) {
			s.trees[k].addLoad(s.problem, s.partial[group], &s.workers[worker])
		}
	})
	clear(flows)
	for _, part := range s.partial {
		for j, x := range part {
			flows[s.edges[j].Arc] += x
		}
	}
	return paidBy(s.trees, flows)
}

// paidBy takes trees that have been loaded.
func paidBy(trees []tree, flows []float64) mcf.Load {
	var tolls, penalties number.Sum
	for k := range trees {
		tolls.Add(trees[k].tolls)
		penalties.Add(trees[k].penalties)
	}
	return mcf.Load{Flows: flows, Tolls: tolls.Value(), Penalties: penalties.Value()}
}

// Finish returns the routes that have flow, and ends the set's use. Compacting them takes time and saves memory.
func (s *Set) Finish(compact bool) *Routes {
	s.detours, s.batch = Detours{}, nil
	parallel.Tasks(s.pool, len(s.trees), s, func(s *Set, k, worker int) {
		t := &s.trees[k]
		if t.dropEmpty(); compact {
			t.compact(&s.workers[worker])
		}
		t.options = nil
	})
	return &Routes{s.problem, s.trees}
}
