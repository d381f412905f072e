package order

import (
	"cmp"
	"math"
	"slices"
)

// A dense vertex would be scanned at nearly every step. It is left out while the others are ordered.
const (
	// A vertex is dense when its degree exceeds denseFactor √n.
	denseFactor = 10
	// So are up to fewDense √n more with a degree of leastDense, and outlier times the mean, if they would take over
	// scansPerEnd scans for each end of an edge.
	fewDense, leastDense, outlier, scansPerEnd = 4, 256, 10, 5
)

// denseLimit returns the degree above which a vertex is dense. Minimum degree scans a vertex's list about once for each
// of its neighbours, so the limit keeps the sum of the squared degrees in proportion to the graph.
func (g *graph) denseLimit() int32 {
	root := math.Sqrt(float64(g.size()))
	counts := make([]int, int(denseFactor*root)+1)
	for v := range int32(g.size()) {
		if d := int(g.degree(v)); d < len(counts) {
			counts[d]++
		}
	}
	scans, rest := 0.0, g.size()
	for d, count := range counts {
		if d >= leastDense && d*g.size() >= outlier*len(g.adj) {
			scans += float64(count) * float64(d) * float64(d)
		}
		if scans > scansPerEnd*float64(len(g.adj)) && float64(rest) <= fewDense*root {
			lower := d - 1 // back to a gap, so that vertices of a kind are treated alike
			for lower > d/2 && slices.Max(counts[lower*3/4:lower+1]) > 0 {
				lower--
			}
			return int32(lower)
		}
		rest -= count
	}
	return int32(len(counts) - 1)
}

// withDenseAside returns an order of g, given a function that orders a graph with no dense vertices.
func (g *graph) withDenseAside(order func(perm []int32, g *graph) error) ([]int32, error) {
	n, limit := g.size(), g.denseLimit()
	perm, labels := make([]int32, n), make([]int32, 0, n)
	var dense []int32
	for v := range int32(n) {
		if g.degree(v) > limit {
			dense = append(dense, v)
		} else {
			labels = append(labels, v)
		}
	}
	if len(dense) == 0 {
		if err := order(perm, g); err != nil {
			return nil, err
		}
		return perm, nil
	}
	var rest graph
	rest.induce(g, labels, filled(nil, n, none))
	if err := order(perm[:len(labels)], &rest); err != nil {
		return nil, err
	}
	relabel(perm[:len(labels)], labels)
	slices.SortStableFunc(dense, func(u, v int32) int { return cmp.Compare(g.degree(u), g.degree(v)) })
	g.insertDense(perm, dense)
	return perm, nil
}

// insertDense completes perm, which starts with the other vertices. Each dense one follows the least common ancestor of
// its neighbours in their elimination tree. One that reaches only part of the graph then fills only that part.
func (g *graph) insertDense(perm, dense []int32) {
	last := int32(len(perm) - len(dense))
	position := filled(nil, len(perm), last)
	for k, v := range perm[:last] {
		position[v] = int32(k)
	}
	// The roots get the parent last.
	parent, ancestor := filled(nil, int(last), last), filled(nil, int(last), last)
	for k, v := range perm[:last] {
		for _, u := range g.neighbours(v) {
			for j := position[u]; j < int32(k); {
				next := ancestor[j]
				if ancestor[j] = int32(k); next == last {
					parent[j] = int32(k)
				}
				j = next
			}
		}
	}
	type insertion struct{ after, vertex int32 }
	insertions, seenBy := make([]insertion, len(dense)), filled(ancestor, int(last), none)
	for k, v := range dense {
		common := int32(none)
		for _, u := range g.neighbours(v) {
			j := position[u]
			if j == last { // another dense vertex
				continue
			}
			if common == none {
				common = j
			}
			for j != common && (j > common || seenBy[j] != v) { // what has been seen lies below common
				if j > common {
					seenBy[common], common = v, parent[common]
				} else {
					seenBy[j], j = v, parent[j]
				}
			}
		}
		if common == none {
			common = last
		}
		insertions[k] = insertion{min(common, last-1), v}
	}
	slices.SortStableFunc(insertions, func(a, b insertion) int { return cmp.Compare(a.after, b.after) })
	end := int(last)
	for k, in := range slices.Backward(insertions) {
		from := int(in.after) + 1
		copy(perm[from+k+1:], perm[from:end])
		perm[from+k], end = in.vertex, from
	}
}
