package routeset

import (
	"errors"
	"math"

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
// prices. X has packMark, the number of arcs, and the keys of each arc's ends. Then for each origin it has the numbers
// of step entries and of routes, those entries, and each route's last step and flow. A step's entry is its arc, after
// -1 - parent unless the parent is the step before.
func (r *Routes) Pack(prices []float64) *tr.Result {
	p := r.problem
	size := 2 + 2*len(p.Arcs)
	for k := range r.trees {
		t := &r.trees[k]
		size += 2 + len(t.steps) + 2*len(t.routes)
		for i, s := range t.steps[1:] {
			if int(s.parent) != i {
				size++
			}
		}
	}
	x := append(make([]float64, 0, size), packMark, float64(len(p.Arcs)))
	for j := range p.Arcs {
		x = append(x, p.Keys[p.Arcs[j].Tail], p.Keys[p.Arcs[j].Head])
	}
	for k := range r.trees {
		t, head := &r.trees[k], len(x)
		x = append(x, 0, float64(len(t.routes)))
		for i, s := range t.steps[1:] {
			if int(s.parent) != i {
				x = append(x, float64(-1-s.parent))
			}
			x = append(x, float64(s.arc))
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

// Unpack returns those of the packed routes that the problem still has the arcs and the pairs for, and the prices.
func Unpack(pool *parallel.Pool, p *mcf.Problem, packed *tr.Result) (*Routes, []float64, error) {
	x := packed.X
	if !IsPacked(packed) || len(x) < 2 {
		return nil, nil, errPacking
	}
	count, ok := index(x[1], len(x)/2)
	if !ok {
		return nil, nil, errPacking
	}
	u := &unpacker{Routes: Routes{p, newTrees(p)}, arcOf: matchArcs(p, x[2:2+2*count]), ends: endsOf(p)}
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
		if j := u.arcOf[old]; j >= 0 && price > 0 && vec.Finite(price) {
			prices[j] = price
		}
	}
	return &u.Routes, prices, nil
}

// matchArcs returns the open arc with each stored arc's ends, or -1. Parallel arcs are matched in order.
func matchArcs(p *mcf.Problem, keys []float64) []int32 {
	first, next := make(map[[2]float64]int32, len(p.Arcs)), make([]int32, len(p.Arcs))
	for j := len(p.Arcs) - 1; j >= 0; j-- {
		ends := [2]float64{p.Keys[p.Arcs[j].Tail], p.Keys[p.Arcs[j].Head]}
		next[j], first[ends] = first[ends], int32(j+1)
	}
	arcOf := make([]int32, len(keys)/2)
	for old := range arcOf {
		ends := [2]float64(keys[2*old:])
		j := first[ends] - 1
		if arcOf[old] = -1; j >= 0 {
			if first[ends] = next[j]; p.Arcs[j].Capacity > 0 {
				arcOf[old] = j
			}
		}
	}
	return arcOf
}

type unpacker struct {
	Routes
	arcOf []int32
	ends  []arcEnds
	parts []part // for each tree
}

type part struct{ steps, routes []float64 }

type unpackSpace struct {
	steps   []step
	place   []int32 // of each stored step, or -1 if its path is gone
	pairAt  []int32 // for each node, 1 + the tree's pair that ends there
	found   []placed
	damaged bool
	_       [64]byte
}

// split finds each tree's part, by the tail of a first step.
func (u *unpacker) split(x []float64) error {
	treeOf := make(map[int32]int, len(u.trees))
	for k := range u.trees {
		treeOf[u.trees[k].Pairs[0].Origin] = k
	}
	u.parts = make([]part, len(u.trees))
	for len(x) > 0 {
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
		for i, v := range own.steps {
			if old, ok := index(v, len(u.arcOf)); ok && (i == 0 || own.steps[i-1] == -1) && u.arcOf[old] >= 0 {
				if k, ok := treeOf[u.ends[u.arcOf[old]].tail]; ok {
					u.parts[k] = own
				}
				break
			}
		}
	}
	return nil
}

func (u *unpacker) fill(t *tree, stored part, w *unpackSpace) bool {
	w.steps, w.place, w.found = append(w.steps[:0], step{}), append(w.place[:0], 0), w.found[:0]
	node := func(k int32) int32 {
		if k == 0 {
			return t.Pairs[0].Origin
		}
		return u.ends[w.steps[k].arc].head
	}
	var parent int32
	for _, v := range stored.steps {
		if back, ok := index(-1-v, len(w.place)); ok {
			parent = w.place[back]
			continue
		}
		old, ok := index(v, len(u.arcOf))
		if !ok {
			return false
		}
		if j := u.arcOf[old]; j >= 0 && parent >= 0 && u.ends[j].tail == node(parent) {
			w.steps, parent = append(w.steps, step{parent, j}), int32(len(w.steps))
		} else {
			parent = -1
		}
		w.place = append(w.place, parent)
	}
	w.pairAt = resized(w.pairAt, len(u.problem.Keys))
	for k, p := range t.Pairs {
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
	return true
}
