// Package mcf states a multicommodity flow problem, and measures how far flows and prices are from solving it. The
// solver and the verifier share it.
package mcf

import (
	"cmp"
	"iter"
	"math"
	"slices"
)

// Problem is a network and its demands. The caller has checked its numbers.
//
// An arc has a cost and a capacity, which apply to its total flow. A route is a list of edges, and each edge adds to
// one arc's flow. Edge j is arc j from its tail to its head, and the Reverses follow those.
type Problem struct {
	// Keys has a number for each node, by which a warm start knows the node in a network that has changed.
	Keys     []float64
	Arcs     []Arc
	Reverses []Edge
	// Classes may be empty, if there is one and it pays no tolls.
	Classes []Class
	// Pairs are distinct and in order, as [MergePairs] leaves them.
	Pairs []Pair
	// Wardrop measures the gap against the sum of flow times marginal cost, and not against the objective.
	Wardrop bool
	// LeastCongestion minimises the greatest ratio of a flow to its capacity. Nothing may then have a cost.
	LeastCongestion bool
	// SkipUnrouted has pairs that no route joins set aside, where they would make the problem infeasible.
	SkipUnrouted bool
}

// Edge is a way to travel an arc. No route without a cycle may be able to take an arc by two edges.
type Edge struct{ Tail, Head, Arc int32 }

// Edges returns all of them.
func (p *Problem) Edges() []Edge {
	edges := make([]Edge, len(p.Arcs), len(p.Arcs)+len(p.Reverses))
	for j := range p.Arcs {
		edges[j] = Edge{p.Arcs[j].Tail, p.Arcs[j].Head, int32(j)}
	}
	return append(edges, p.Reverses...)
}

// ArcOf returns the arc that an edge adds to.
func (p *Problem) ArcOf(edge int32) int32 {
	if k := int(edge) - len(p.Arcs); k >= 0 {
		return p.Reverses[k].Arc
	}
	return edge
}

// Class is the pairs that see the same lengths, and so share their shortest paths.
type Class struct {
	// Key is the number by which a warm start knows the class.
	Key float64
	// Tolls has what a unit of flow pays on each arc, on top of the arc's cost: 0 or more, and +∞ where the class is
	// barred. It is nil if all are 0.
	Tolls []float64
}

// Class returns a class by its index.
func (p *Problem) Class(class int32) Class {
	if len(p.Classes) == 0 {
		return Class{}
	}
	return p.Classes[class]
}

// Pair is a commodity.
type Pair struct {
	Origin, Destination int32
	Demand              float64
	Class               int32
	// Optional gives the pair one more route, which has no edges and costs Penalty. Its flow is the unmet demand.
	// Aside says that it is so only for want of any other route.
	Optional, Aside bool
	Penalty         float64
}

// Cost returns what a unit pays at best, where the shortest path has this length.
func (p *Pair) Cost(distance float64) float64 {
	if p.Optional {
		return min(distance, p.Penalty)
	}
	return distance
}

// ComparePairs orders pairs by class, origin and destination, and then with the most urgent first.
func ComparePairs(a, b Pair) int {
	switch {
	case a.Class != b.Class:
		return cmp.Compare(a.Class, b.Class)
	case a.Origin != b.Origin:
		return cmp.Compare(a.Origin, b.Origin)
	case a.Destination != b.Destination:
		return cmp.Compare(a.Destination, b.Destination)
	}
	return cmp.Compare(b.Cost(math.Inf(1)), a.Cost(math.Inf(1)))
}

// MergePairs sorts pairs in place, adds up those that differ only in demand, and removes those that need no arc.
func MergePairs(pairs []Pair) []Pair {
	if !slices.IsSortedFunc(pairs, ComparePairs) {
		slices.SortFunc(pairs, ComparePairs)
	}
	merged := pairs[:0]
	for _, p := range pairs {
		switch last := len(merged) - 1; {
		case p.Demand == 0 || p.Origin == p.Destination:
		case last >= 0 && ComparePairs(merged[last], p) == 0:
			merged[last].Demand += p.Demand
		default:
			merged = append(merged, p)
		}
	}
	return merged
}

// Find returns the index of the first pair of a class with these ends.
func (p *Problem) Find(class, origin, destination int32) (pair int, ok bool) {
	pair, _ = slices.BinarySearchFunc(p.Pairs, Pair{Class: class, Origin: origin, Destination: destination}, ComparePairs)
	return pair, pair < len(p.Pairs) && p.Pairs[pair].SameTrip(Pair{Class: class, Origin: origin, Destination: destination})
}

// SameTrip reports whether two pairs have the same class and ends.
func (p *Pair) SameTrip(q Pair) bool {
	return p.Class == q.Class && p.Origin == q.Origin && p.Destination == q.Destination
}

// SetAside lets pairs that have no route go unmet at no cost. They keep their places.
func (p *Problem) SetAside(pairs []int) {
	for _, k := range pairs {
		p.Pairs[k].Optional, p.Pairs[k].Aside = true, true
	}
}

// Origin is the pairs of one class that start at one node, which one search for shortest paths serves.
type Origin struct {
	Pairs  []Pair
	Offset int // of the pairs among the problem's
}

// Class returns the index of the pairs' class.
func (o Origin) Class() int32 { return o.Pairs[0].Class }

// Origins returns the pairs in groups.
func (p *Problem) Origins() (origins []Origin) {
	for lo, hi := 0, 0; lo < len(p.Pairs); lo = hi {
		for first := &p.Pairs[lo]; hi < len(p.Pairs) && p.Pairs[hi].Origin == first.Origin && p.Pairs[hi].Class == first.Class; {
			hi++
		}
		origins = append(origins, Origin{p.Pairs[lo:hi], lo})
	}
	return origins
}

// ByClass yields each class that has any origins, with those.
func ByClass[O interface{ Class() int32 }](origins []O) iter.Seq2[int32, []O] {
	return func(yield func(int32, []O) bool) {
		for lo, hi := 0, 0; lo < len(origins); lo = hi {
			class := origins[lo].Class()
			for hi < len(origins) && origins[hi].Class() == class {
				hi++
			}
			if !yield(class, origins[lo:hi]) {
				return
			}
		}
	}
}
