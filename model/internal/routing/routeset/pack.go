package routeset

import (
	"errors"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/model/internal/routing/mcf"
	"github.com/dikin-go/dikin/tr"
)

// packMark begins packed routes. No flow is negative, so it tells them from a list of flows.
const packMark = -1

var errPacking = errors.New("the stored routes are damaged")

// IsPacked reports whether a result comes from [Routes.Pack].
func IsPacked(r *tr.Result) bool { return len(r.X) > 0 && r.X[0] == packMark }

// Pack returns the routes and prices in the form of a warm start, which a solution file can hold. RowDuals has the
// prices. X has packMark, the number of edges, and the keys of each edge's ends. Then for each origin it has the numbers
// of step entries and of routes, those entries, and each route's last step and flow. A step's entry is its edge, after
// -1 - parent unless the parent is the step before. Where the class changes, packMark and its key come first.
// Unmet demand is whatever the routes do not carry.
func (r *Routes) Pack(prices []float64) *tr.Result {
	p, edges := r.problem, r.problem.Edges()
	size := 2 + 2*len(edges) + 2*len(p.Classes)
	for k := range r.trees {
		t := &r.trees[k]
		size += 2 + len(t.steps) + 2*len(t.routes)
		for i, s := range t.steps[1:] {
			if int(s.parent) != i {
				size++
			}
		}
	}
	x := append(make([]float64, 0, size), packMark, float64(len(edges)))
	for _, e := range edges {
		x = append(x, p.Keys[e.Tail], p.Keys[e.Head])
	}
	var class float64
	for k := range r.trees {
		t := &r.trees[k]
		if key := p.Class(t.Class()).Key; key != class {
			x, class = append(x, packMark, key), key
		}
		head := len(x)
		x = append(x, 0, float64(len(t.routes)))
		for i, s := range t.steps[1:] {
			if int(s.parent) != i {
				x = append(x, float64(-1-s.parent))
			}
			x = append(x, float64(s.edge))
		}
		x[head] = float64(len(x) - head - 2)
		for _, route := range t.routes {
			x = append(x, float64(route.end), route.flow)
		}
	}
	return &tr.Result{X: x, RowDuals: prices}
}

// index returns v as an index below limit.
func index(v float64, limit int) (int, bool) {
	return int(v), v >= 0 && v < float64(limit) && v == float64(int(v))
}

// Unpack returns those of the packed routes that the problem still has the edges and the pairs for, and the
// prices.
func Unpack(pool *parallel.Pool, p *mcf.Problem, packed *tr.Result) (*Routes, []float64, error) {
	x := packed.X
	if !IsPacked(packed) || len(x) < 2 {
		return nil, nil, errPacking
	}
	count, ok := index(x[1], len(x)/2)
	if !ok {
		return nil, nil, errPacking
	}
	u := &unpacker{Routes: Routes{p, newTrees(p)}, edges: p.Edges()}
	u.matchEdges(x[2 : 2+2*count])
	if err := u.split(x[2+2*count:]); err != nil {
		return nil, nil, err
	}
	spaces := make([]unpackSpace, pool.Threads())
	parallel.Tasks(pool, len(u.trees), u, func(u *unpacker, k, worker int) {
		if !u.fill(&u.trees[k], u.parts[k], &spaces[worker]) {
			spaces[worker].damaged = true
		}
	})
	for k := range spaces {
		if spaces[k].damaged {
			return nil, nil, errPacking
		}
	}
	prices := make([]float64, len(p.Arcs))
	for old, price := range packed.RowDuals[:min(count, len(packed.RowDuals))] {
		if j := u.edgeOf[old]; j >= 0 && price > 0 && vec.Finite(price) {
			prices[p.ArcOf(j)] = price
		}
	}
	return &u.Routes, prices, nil
}

// matchEdges finds the open edge with each stored edge's ends. Parallel edges are matched in order.
func (u *unpacker) matchEdges(keys []float64) {
	p := u.problem
	first, next := make(map[[2]float64]int32, len(u.edges)), make([]int32, len(u.edges))
	for j, e := range slices.Backward(u.edges) {
		ends := [2]float64{p.Keys[e.Tail], p.Keys[e.Head]}
		next[j], first[ends] = first[ends], int32(j+1)
	}
	u.edgeOf = make([]int32, len(keys)/2)
	for old := range u.edgeOf {
		ends := [2]float64(keys[2*old:])
		j := first[ends] - 1
		if u.edgeOf[old] = -1; j >= 0 {
			if first[ends] = next[j]; p.Arcs[p.ArcOf(j)].Capacity > 0 {
				u.edgeOf[old] = j
			}
		}
	}
}

type unpacker struct {
	Routes
	edgeOf []int32 // each stored edge, or -1
	edges  []mcf.Edge
	parts  []part // for each tree
}

type part struct{ steps, routes []float64 }

type unpackSpace struct {
	steps   []step
	place   []int32 // of each stored step, or -1 if its path is gone
	pairAt  []int32 // for each node, 1 + the tree's first pair that ends there
	found   []placed
	damaged bool
	_       [64]byte
}

// split finds each tree's part, by its class and the tail of a first step. A new class takes the first one's routes.
func (u *unpacker) split(x []float64) error {
	stored := map[float64]map[int32]part{}
	var class float64
	var first map[int32]part
	for len(x) > 0 {
		if x[0] == packMark && len(x) > 1 && vec.Finite(x[1]) {
			class, x = x[1], x[2:]
			continue
		}
		entries, ok := index(x[0], len(x)-1)
		if !ok {
			return errPacking
		}
		routes, ok := index(x[1], (len(x)-entries)/2)
		if !ok {
			return errPacking
		}
		own := part{x[2 : 2+entries], x[2+entries : 2+entries+2*routes]}
		x = x[2+entries+2*routes:]
		if stored[class] == nil {
			if stored[class] = map[int32]part{}; first == nil {
				first = stored[class]
			}
		}
		for i, v := range own.steps {
			if old, ok := index(v, len(u.edgeOf)); ok && (i == 0 || own.steps[i-1] == -1) && u.edgeOf[old] >= 0 {
				stored[class][u.edges[u.edgeOf[old]].Tail] = own
				break
			}
		}
	}
	u.parts = make([]part, len(u.trees))
	for k, t := range u.trees {
		parts := stored[u.problem.Class(t.Class()).Key]
		if parts == nil {
			parts = first
		}
		u.parts[k] = parts[t.Pairs[0].Origin]
	}
	return nil
}

func (u *unpacker) fill(t *tree, stored part, w *unpackSpace) bool {
	w.steps, w.place, w.found = append(w.steps[:0], step{}), append(w.place[:0], 0), w.found[:0]
	node := func(k int32) int32 {
		if k == 0 {
			return t.Pairs[0].Origin
		}
		return u.edges[w.steps[k].edge].Head
	}
	tolls := u.problem.Class(t.Class()).Tolls
	barred := func(j int32) bool { return tolls != nil && math.IsInf(tolls[u.edges[j].Arc], 1) }
	var parent int32
	for _, v := range stored.steps {
		if back, ok := index(-1-v, len(w.place)); ok {
			parent = w.place[back]
			continue
		}
		old, ok := index(v, len(u.edgeOf))
		if !ok {
			return false
		}
		if j := u.edgeOf[old]; j >= 0 && parent >= 0 && u.edges[j].Tail == node(parent) && !barred(j) {
			w.steps, parent = append(w.steps, step{parent, j}), int32(len(w.steps))
		} else {
			parent = -1
		}
		w.place = append(w.place, parent)
	}
	w.pairAt = resized(w.pairAt, len(u.problem.Keys))
	for k, p := range slices.Backward(t.Pairs) {
		w.pairAt[p.Destination] = int32(k + 1)
	}
	for k := 0; k < len(stored.routes); k += 2 {
		last, ok := index(stored.routes[k], len(w.place))
		flow := stored.routes[k+1]
		if !ok || !(flow >= 0) || math.IsInf(flow, 1) {
			return false
		}
		if end := w.place[last]; end > 0 && flow > 0 && w.pairAt[node(end)] > 0 {
			w.found = append(w.found, placed{int(w.pairAt[node(end)] - 1), route{end: end, flow: flow}})
		}
	}
	for _, p := range t.Pairs {
		w.pairAt[p.Destination] = 0
	}
	t.steps = append(t.steps[:0], w.steps...)
	t.setRoutes(w.found)
	if slices.ContainsFunc(t.Pairs, func(p mcf.Pair) bool { return p.Optional }) {
		w.found = t.serveInTurn(w.found[:0])
		clear(t.first)
		t.setRoutes(w.found)
	}
	return true
}

// serveInTurn shares the routes of the first pair to each destination among all the pairs that end there, the most
// urgent first. It appends them, and what then remains unmet.
func (t *tree) serveInTurn(shared []placed) []placed {
	var left []route
	for k, p := range t.Pairs {
		if k == 0 || t.Pairs[k-1].Destination != p.Destination {
			left = t.routesOf(k)
		}
		last := k+1 == len(t.Pairs) || t.Pairs[k+1].Destination != p.Destination
		wanted, noise := p.Demand, mcf.Tie*p.Demand
		for len(left) > 0 && (last || wanted > noise) {
			r := left[0]
			if last || r.flow <= wanted+noise {
				left = left[1:]
			} else {
				r.flow, left[0].flow = wanted, r.flow-wanted
			}
			shared, wanted = append(shared, placed{k, r}), wanted-r.flow
		}
		if p.Optional && wanted > noise {
			shared = append(shared, placed{k, route{flow: wanted}})
		}
	}
	return shared
}
