// Package mcf states a multicommodity flow problem, and measures how far flows and prices are from solving it. The
// solver and the verifier share it.
package mcf

import (
	"cmp"
	"slices"
)

// Problem is a network and its demands. The caller has checked its numbers.
type Problem struct {
	// Keys has a number for each node, by which a warm start knows the node in a network that has changed.
	Keys []float64
	Arcs []Arc
	// Pairs are distinct and grouped by origin, as [MergePairs] leaves them.
	Pairs []Pair
	// Wardrop measures the gap against the sum of flow times marginal cost, and not against the objective.
	Wardrop bool
}

// Pair is a commodity.
type Pair struct {
	Origin, Destination int32
	Demand              float64
}

func comparePairs(a, b Pair) int {
	if a.Origin != b.Origin {
		return cmp.Compare(a.Origin, b.Origin)
	}
	return cmp.Compare(a.Destination, b.Destination)
}

// MergePairs sorts pairs in place, adds up those with the same ends, and removes those that need no arc.
func MergePairs(pairs []Pair) []Pair {
	if !slices.IsSortedFunc(pairs, comparePairs) {
		slices.SortFunc(pairs, comparePairs)
	}
	merged := pairs[:0]
	for _, p := range pairs {
		switch last := len(merged) - 1; {
		case p.Demand == 0 || p.Origin == p.Destination:
		case last >= 0 && comparePairs(merged[last], p) == 0:
			merged[last].Demand += p.Demand
		default:
			merged = append(merged, p)
		}
	}
	return merged
}

// Find returns the index of the pair with these ends.
func (p *Problem) Find(origin, destination int32) (pair int, ok bool) {
	return slices.BinarySearchFunc(p.Pairs, Pair{Origin: origin, Destination: destination}, comparePairs)
}

// Origin is the pairs that start at one node, which one search for shortest paths serves.
type Origin struct {
	Pairs  []Pair
	Offset int // of the pairs among the problem's
}

// Origins returns the pairs in groups.
func (p *Problem) Origins() (origins []Origin) {
	for lo, hi := 0, 0; lo < len(p.Pairs); lo = hi {
		for hi < len(p.Pairs) && p.Pairs[hi].Origin == p.Pairs[lo].Origin {
			hi++
		}
		origins = append(origins, Origin{p.Pairs[lo:hi], lo})
	}
	return origins
}
