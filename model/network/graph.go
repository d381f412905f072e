package network

import (
	"cmp"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/graph"
)

// FromGraph returns the network of a gonum graph or multigraph.
//
// Each node is named by its ID. The nodes are in order of ID, and the arcs in order of their ends' IDs. Each edge
// or line gives an arc, or in an undirected graph one each way. The arc's cost is the edge's weight, or 1 if it has
// none. A node with a method Supply() float64 has that supply, and an edge with a method Capacity() float64 or
// Curve() Curve has that capacity or curve. Otherwise there is none.
func FromGraph(g graph.Graph) *Network {
	n := New()
	if g == nil {
		n.fail("the graph is nil")
		return n
	}
	nodes := sortedByID(graph.NodesOf(g.Nodes()))
	index := make(map[int64]int, len(nodes))
	for _, u := range nodes {
		index[u.ID()] = n.Node(strconv.FormatInt(u.ID(), 10))
		if s, ok := u.(interface{ Supply() float64 }); ok {
			n.SetSupply(index[u.ID()], s.Supply())
		}
	}
	multi, isMulti := g.(graph.Multigraph)
	for from, u := range nodes {
		for _, v := range sortedByID(graph.NodesOf(g.From(u.ID()))) {
			if !isMulti {
				n.AddArc(arcOf(g.Edge(u.ID(), v.ID()), from, index[v.ID()]))
				continue
			}
			for _, line := range sortedByID(graph.LinesOf(multi.Lines(u.ID(), v.ID()))) {
				n.AddArc(arcOf(line, from, index[v.ID()]))
			}
		}
	}
	return n
}

// sortedByID fixes an order, since gonum's graphs give their nodes and lines in a random one.
func sortedByID[T interface{ ID() int64 }](items []T) []T {
	return slices.SortedFunc(slices.Values(items), func(a, b T) int { return cmp.Compare(a.ID(), b.ID()) })
}

func arcOf(edge any, from, to int) Arc {
	a := Arc{From: from, To: to, Capacity: Unlimited, Cost: 1}
	if e, ok := edge.(interface{ Weight() float64 }); ok {
		a.Cost = e.Weight()
	}
	if e, ok := edge.(interface{ Capacity() float64 }); ok {
		a.Capacity = e.Capacity()
	}
	if e, ok := edge.(interface{ Curve() Curve }); ok {
		a.Curve = e.Curve()
	}
	return a
}
