// Package ledger turns a model's classes and demands into the engine's pairs, and the engine's routes back into the
// model's terms.
//
// A model counts units, and the engine counts flow, of which a unit makes its class's size. Classes that pay the same
// for flow on every arc are one class to the engine, and demands that then differ only in amount are one pair. They
// share its routes in proportion.
package ledger

import (
	"cmp"
	"hash/fnv"
	"math"
	"slices"

	"github.com/dikin-go/dikin/model/internal/routing/mcf"
)

// Layout says how a model's arcs lie in the problem.
type Layout struct {
	// Arcs counts the model's arcs, which are the problem's first. Against has an entry for each later edge: the model's
	// arc that it travels backwards, or -1 if it is inside a node. No route takes two inner edges in a row.
	Arcs    int
	Against []int32
	// Turns says that flow has a choice inside some node, so that the model's flows do not tell the inner ones.
	Turns bool
}

// source returns the model's arc that an edge travels, or -1.
func (l Layout) source(edge int) int {
	if edge < l.Arcs {
		return edge
	}
	return int(l.Against[edge-l.Arcs])
}

// Class is a kind of goods or vehicle.
type Class struct {
	Name string
	Size float64
	// Costs has the linear cost of flow on each of the problem's arcs, or +∞ where the class is barred.
	Costs []float64
}

// Demand is so many units of the class with an index. Its penalty is for a unit.
type Demand struct {
	Origin, Destination int32
	Class               int
	Amount              float64
	Optional            bool
	Penalty             float64
}

// Ledger is a problem, and whose each of its pairs is.
type Ledger struct {
	Layout
	Problem *mcf.Problem
	// Share multiplies the engine's flows on their way to the model.
	Share float64

	classes []class
	entries []entry
}

type class struct {
	name  string
	size  float64
	group int32 // the engine's class
}

// entry is a demand. Its pair is -1 if it needs no arc.
type entry struct {
	origin, destination, class, pair int32
	amount                           float64
}

// New gives a problem its pairs and classes, and its arcs their linear costs. It takes over the classes' costs, and
// needs at least one class.
func New(p *mcf.Problem, layout Layout, classes []Class, demands int, demand func(k int) Demand) *Ledger {
	l := &Ledger{Layout: layout, Problem: p, Share: 1, entries: make([]entry, demands)}
	l.groupClasses(classes)
	p.Pairs = make([]mcf.Pair, demands)
	optional := false
	for k := range p.Pairs {
		d, e := demand(k), &l.entries[k]
		e.origin, e.destination, e.class, e.pair, e.amount = d.Origin, d.Destination, int32(d.Class), -1, d.Amount
		l.setPair(&p.Pairs[k], &d)
		optional = optional || d.Optional
	}
	if p.Pairs = mcf.MergePairs(p.Pairs); 2*len(p.Pairs) < demands {
		p.Pairs = slices.Clone(p.Pairs)
	}
	next := 0 // demands often come in order
	for k := range l.entries {
		// Without penalties, the ends and the class tell a pair.
		if e := &l.entries[k]; !optional && next < len(p.Pairs) && p.Pairs[next].Origin == e.origin &&
			p.Pairs[next].Destination == e.destination && p.Pairs[next].Class == l.classes[e.class].group {
			e.pair, next = int32(next), next+1
			continue
		}
		var wanted mcf.Pair
		d := demand(k)
		l.setPair(&wanted, &d)
		at, ok := next, next < len(p.Pairs) && mcf.ComparePairs(p.Pairs[next], wanted) == 0
		if !ok && wanted.Origin != wanted.Destination {
			at, ok = slices.BinarySearchFunc(p.Pairs, wanted, mcf.ComparePairs)
		}
		if ok {
			l.entries[k].pair, next = int32(at), at+1
		}
	}
	return l
}

// setPair fills an empty pair in place, which is several times as fast as copying one that was just built.
func (l *Ledger) setPair(p *mcf.Pair, d *Demand) {
	c := &l.classes[d.Class]
	p.Origin, p.Destination, p.Demand, p.Class = d.Origin, d.Destination, d.Amount*c.size, c.group
	if d.Optional {
		p.Optional, p.Penalty = true, d.Penalty/c.size
	}
}

// groupClasses gives each arc the least of the classes' costs, so that no toll is negative.
func (l *Ledger) groupClasses(classes []Class) {
	p := l.Problem
	for _, c := range classes {
		group := slices.IndexFunc(p.Classes, func(g mcf.Class) bool { return slices.Equal(g.Tolls, c.Costs) })
		if group < 0 {
			group, p.Classes = len(p.Classes), append(p.Classes, mcf.Class{Key: KeyOf(c.Name), Tolls: c.Costs})
		}
		l.classes = append(l.classes, class{c.Name, c.Size, int32(group)})
	}
	for j := range p.Arcs {
		a, least := &p.Arcs[j], math.Inf(1)
		for _, g := range p.Classes {
			least = min(least, g.Tolls[j])
		}
		if a.Cost = least; math.IsInf(least, 1) || a.Capacity == 0 {
			*a = mcf.Arc{Tail: a.Tail, Head: a.Head}
		}
		for _, g := range p.Classes {
			if g.Tolls[j] -= least; math.IsInf(least, 1) {
				g.Tolls[j] = 0
			}
		}
	}
	for k, g := range p.Classes {
		if !slices.ContainsFunc(g.Tolls, func(toll float64) bool { return toll != 0 }) {
			p.Classes[k].Tolls = nil
		}
	}
	if len(p.Classes) == 1 {
		p.Classes = nil
	}
}

// KeyOf returns the number by which a warm start knows a name.
func KeyOf(name string) float64 {
	const spareBits = 16 // so that a float64 holds it
	hash := fnv.New64a()
	hash.Write([]byte(name))
	return float64(hash.Sum64() << spareBits >> spareBits)
}

// Names lists the classes that demands name, in order of first mention, and returns each one's place in the list.
// With no demands the list has the empty name.
func Names(demands int, class func(k int) string) (names []string, places map[string]int) {
	places = map[string]int{}
	for k := range demands {
		if k > 0 && class(k) == class(k-1) {
			continue
		}
		if _, ok := places[class(k)]; !ok {
			places[class(k)], names = len(names), append(names, class(k))
		}
	}
	if names == nil {
		names = []string{""}
	}
	return names, places
}

// unitCost turns the length of a unit of flow into what a unit of a class pays. In an equilibrium a length is a time,
// which is the same for vehicles of any size.
func (l *Ledger) unitCost(class int32, length float64) float64 {
	if l.Problem.Wardrop {
		return length
	}
	return l.classes[class].size * length
}

// Costs returns what one more unit of each demand would cost, given the pairs' distances. It is NaN for a pair with
// nothing to send, and +∞ for one that was set aside.
func (l *Ledger) Costs(distances []float64) []float64 {
	costs := make([]float64, len(l.entries))
	for k, e := range l.entries {
		if e.pair >= 0 {
			costs[k] = l.unitCost(e.class, l.cost(e.pair, distances[e.pair]))
		} else if e.origin != e.destination {
			costs[k] = math.NaN()
		}
	}
	return costs
}

func (l *Ledger) cost(pair int32, distance float64) float64 {
	if p := &l.Problem.Pairs[pair]; !p.Aside {
		return p.Cost(distance)
	}
	return distance
}

// Demands returns the demands that make up some pairs, with the amounts of each class and pair added up.
func (l *Ledger) Demands(pairs []int) (parts []Part) {
	if len(pairs) == 0 {
		return nil
	}
	wanted := make([]bool, len(l.Problem.Pairs))
	for _, pair := range pairs {
		wanted[pair] = true
	}
	few := *l
	few.entries = nil
	for _, e := range l.entries {
		if e.pair >= 0 && wanted[e.pair] {
			few.entries = append(few.entries, e)
		}
	}
	members := few.members()
	for _, pair := range pairs {
		for _, m := range members.of(pair) {
			parts = append(parts, l.part(pair, m.class, m.amount))
		}
	}
	return parts
}

// Part is an amount of one class between two nodes.
type Part struct {
	Origin, Destination int
	Class               string
	Amount              float64
}

func (l *Ledger) part(pair int, class int32, amount float64) Part {
	p := &l.Problem.Pairs[pair]
	return Part{int(p.Origin), int(p.Destination), l.classes[class].name, amount}
}

// membership has the units of each class in each pair.
type membership struct {
	first   []int32
	members []member
}

type member struct {
	class  int32
	amount float64
}

func (m membership) of(pair int) []member { return m.members[m.first[pair]:m.first[pair+1]] }

func (l *Ledger) members() membership {
	m, last := membership{first: make([]int32, len(l.Problem.Pairs)+1)}, entry{pair: -1}
	for _, k := range l.sorted(func(a, b *entry) int { return cmp.Or(int(a.pair-b.pair), int(a.class-b.class)) }) {
		e := l.entries[k]
		if e.pair < 0 || e.amount == 0 {
			continue
		}
		if e.pair != last.pair || e.class != last.class {
			m.members = append(m.members, member{class: e.class})
		}
		m.members[len(m.members)-1].amount += e.amount
		m.first[e.pair+1], last = int32(len(m.members)), e
	}
	for pair := range l.Problem.Pairs { // some may have no entries here
		m.first[pair+1] = max(m.first[pair+1], m.first[pair])
	}
	return m
}

// sorted returns the entries' indices in an order.
func (l *Ledger) sorted(compare func(a, b *entry) int) []int32 {
	order := make([]int32, len(l.entries))
	for k := range order {
		order[k] = int32(k)
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Or(compare(&l.entries[a], &l.entries[b]), int(a-b)) })
	return order
}
