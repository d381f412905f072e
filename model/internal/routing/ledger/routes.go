package ledger

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/model/internal/routing/mcf"
	"github.com/dikin-go/dikin/model/internal/routing/routeset"
	"github.com/dikin-go/dikin/model/internal/routing/shortest"
	"github.com/dikin-go/dikin/model/internal/routing/verify"
	"github.com/dikin-go/dikin/tr"
)

// Route is a list of the model's arcs, with the units of one class that take it and what each of them pays.
type Route struct {
	Part
	Arcs []int
	Cost float64
}

// Routes yields the routes, given the cost of flow on each of the problem's arcs, before tolls. Each one's Arcs are
// overwritten by the next.
func (l *Ledger) Routes(routes *routeset.Routes, costs []float64) iter.Seq[Route] {
	return func(yield func(Route) bool) {
		p, members := l.Problem, l.members()
		var arcs []int
		for r := range routes.All() {
			pair, length := &p.Pairs[r.Pair], 0.0
			tolls := p.Class(pair.Class).Tolls
			arcs = arcs[:0]
			for _, edge := range r.Edges {
				arc := p.ArcOf(int32(edge))
				if length += costs[arc]; tolls != nil {
					length += tolls[arc]
				}
				if j := l.source(edge); j >= 0 {
					arcs = append(arcs, j)
				}
			}
			for _, m := range members.of(r.Pair) {
				units := l.Share * r.Flow * (m.amount / pair.Demand)
				if len(arcs) > 0 && !yield(Route{l.part(r.Pair, m.class, units), arcs, l.unitCost(m.class, length)}) {
					return
				}
			}
		}
	}
}

// Select returns the units of each class and pair that take one of the model's arcs.
func Select(routes iter.Seq[Route], arc int) (parts []Part) {
	for r := range routes {
		if !slices.Contains(r.Arcs, arc) {
			continue
		}
		k := len(parts) - 1 // a pair's routes come together
		sameEnds := func() bool { return k >= 0 && parts[k].Origin == r.Origin && parts[k].Destination == r.Destination }
		for sameEnds() && parts[k].Class != r.Class {
			k--
		}
		if sameEnds() {
			parts[k].Amount += r.Amount
		} else {
			parts = append(parts, r.Part)
		}
	}
	return parts
}

// Skim is the demand of a class between two nodes, the part of it that is unmet, and the cost of one more unit.
type Skim struct {
	Part
	Unmet, Cost float64
}

// Skims yields a skim for each class and pair of nodes that some demand names, even for an amount of 0, given the
// lengths of the problem's arcs and what is unmet of each demand. It finds the shortest paths as it goes.
func (l *Ledger) Skims(lengths, unmet []float64) iter.Seq[Skim] {
	return func(yield func(Skim) bool) {
		paths, class := shortest.NewDijkstra(nil, l.Problem), int32(-1)
		rest := l.sorted(func(a, b *entry) int {
			return int(cmp.Or(a.class-b.class, a.origin-b.origin, a.destination-b.destination))
		})
		var pairs []mcf.Pair
		var distances []float64
		for ; len(rest) > 0; rest = rest[len(pairs):] {
			first := l.entries[rest[0]]
			if first.class != class {
				class = first.class
				paths.SetLengths(lengths, l.classes[class].group)
			}
			pairs = pairs[:0]
			for _, k := range rest {
				e := l.entries[k]
				if e.class != class || e.origin != first.origin {
					break
				}
				pairs = append(pairs, mcf.Pair{Origin: e.origin, Destination: e.destination})
			}
			distances = vec.Resize(distances, len(pairs))
			paths.Searcher(0).Search(pairs, distances)
			if !l.yieldSkims(rest[:len(pairs)], distances, unmet, yield) {
				return
			}
		}
	}
}

// yieldSkims adds up the entries that have the same destination. The cost is that of the most urgent.
func (l *Ledger) yieldSkims(entries []int32, distances, unmet []float64, yield func(Skim) bool) bool {
	var s Skim
	for i, k := range entries {
		e, cost := l.entries[k], distances[i]
		if e.pair >= 0 {
			cost = l.cost(e.pair, cost)
		}
		s.Part = Part{int(e.origin), int(e.destination), l.classes[e.class].name, s.Amount + e.amount}
		if s.Cost = max(s.Cost, l.unitCost(e.class, cost)); unmet != nil {
			s.Unmet += unmet[k]
		}
		if i+1 < len(entries) && l.entries[entries[i+1]].destination == e.destination {
			continue
		}
		if !yield(s) {
			return false
		}
		s = Skim{}
	}
	return true
}

// Pack returns routes in the form of a warm start. Their costs are not read.
func (l *Ledger) Pack(routes []Route, words verify.Verifier) (*tr.Result, error) {
	w, placed := newWalker(l, words), make([]routeset.Route, len(routes))
	var carried, wanted float64
	for k, r := range routes {
		var err error
		if placed[k], err = w.place(r); err != nil {
			return nil, fmt.Errorf("route %d of %d: %w", k+1, len(routes), err)
		}
		carried += placed[k].Flow
	}
	slices.SortStableFunc(placed, func(a, b routeset.Route) int { return a.Pair - b.Pair })
	collected := routeset.Collect(l.Problem, slices.Values(placed))
	if l.Problem.LeastCongestion && carried > 0 { // they carry a share of the demands, and the engine's carry all
		for k, r := range placed {
			if k == 0 || r.Pair != placed[k-1].Pair {
				wanted += l.Problem.Pairs[r.Pair].Demand
			}
		}
		collected.Scale(wanted / carried)
	}
	return collected.Pack(nil), nil
}

// walker turns the model's arcs into edges.
type walker struct {
	*Ledger
	words    verify.Verifier
	edges    []mcf.Edge
	backward map[int]int      // the edge against each arc
	inner    map[[2]int32]int // the edge between two nodes
}

func newWalker(l *Ledger, words verify.Verifier) *walker {
	w := &walker{l, words, l.Problem.Edges(), map[int]int{}, map[[2]int32]int{}}
	for k, j := range l.Against {
		if e := w.edges[l.Arcs+k]; j >= 0 {
			w.backward[int(j)] = l.Arcs + k
		} else {
			w.inner[[2]int32{e.Tail, e.Head}] = l.Arcs + k
		}
	}
	return w
}

// reach appends the inner edge, if any, that leads from one node to another.
func (w *walker) reach(path []int, from, to int32) (_ []int, ok bool) {
	if edge, ok := w.inner[[2]int32{from, to}]; ok {
		return append(path, edge), true
	}
	return path, from == to
}

func (w *walker) place(r Route) (placed routeset.Route, err error) {
	if r.Amount < 0 || !vec.Finite(r.Amount) {
		return placed, fmt.Errorf("the flow is %g, want a finite number of 0 or more", r.Amount)
	}
	at, ok := int32(r.Origin), r.Origin == int(int32(r.Origin)) && r.Destination == int(int32(r.Destination))
	for _, j := range r.Arcs {
		if uint(j) >= uint(w.Arcs) {
			return placed, fmt.Errorf("it takes an arc that is not among the network's %d", w.Arcs)
		}
		var joined bool
		edge := j
		if placed.Edges, joined = w.reach(placed.Edges, at, w.edges[edge].Tail); !joined {
			if edge, joined = w.backward[j]; joined {
				placed.Edges, joined = w.reach(placed.Edges, at, w.edges[edge].Tail)
			}
		}
		if !joined {
			return placed, fmt.Errorf("the %s %s does not continue it", w.words.Arc, w.words.Between(w.edges[j].Tail, w.edges[j].Head))
		}
		placed.Edges, at = append(placed.Edges, edge), w.edges[edge].Head
	}
	if ok = ok && len(r.Arcs) > 0; ok {
		placed.Edges, ok = w.reach(placed.Edges, at, int32(r.Destination))
	}
	if !ok {
		return placed, errors.New("it does not lead to its destination")
	}
	k := slices.IndexFunc(w.classes, func(c class) bool { return c.name == r.Class })
	if k < 0 {
		return placed, fmt.Errorf("no demand has the class %q", r.Class)
	}
	if placed.Pair, ok = w.Problem.Find(w.classes[k].group, int32(r.Origin), int32(r.Destination)); !ok {
		return placed, fmt.Errorf("there is no %s %s", w.words.Demand, w.words.Between(int32(r.Origin), int32(r.Destination)))
	}
	placed.Flow = r.Amount * w.classes[k].size
	return placed, nil
}
