package network

import (
	"cmp"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/graph"

	"github.com/dikin-go/dikin/internal/null"
)

// FromGraph returns the network of a gonum graph or multigraph.
//
// Each node is named by its ID. The nodes are in order of ID, and the arcs in order of their ends' IDs. Each edge
// or line gives an arc, or in an undirected graph one each way. The arc's cost is what the graph's Weight method gives,
// as in gonum's graph/path, or else the edge's weight, or else 1. A line or a loop that has a weight keeps its own.
// A node with a method Supply() float64 has that supply, and an edge with a method Capacity() float64 or
// Curve() Curve has that capacity or curve. Otherwise there is none.
func FromGraph(g graph.Graph) *Network {
	n := New()
	if null.Is(g) {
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
			to, listed := index[v.ID()]
			if !listed {
				n.fail("the graph has an edge from node %d to node %d, which is not among its nodes", u.ID(), v.ID())
				return n
			}
			cost, weighted := weightOf(g, u.ID(), v.ID())
			if !isMulti {
				a := arcOf(g.Edge(u.ID(), v.ID()), from, to, cost)
				if weighted && from != to { // from a node to itself, Weight gives the cost of staying there
					a.Cost = cost
				}
				n.AddArc(a)
				continue
			}
			for _, line := range sortedByID(graph.LinesOf(multi.Lines(u.ID(), v.ID()))) {
				n.AddArc(arcOf(line, from, to, cost))
			}
		}
	}
	return n
}

// sortedByID fixes an order, since gonum's graphs give their nodes and lines in a random one.
func sortedByID[T interface{ ID() int64 }](items []T) []T {
	return slices.SortedFunc(slices.Values(items), func(a, b T) int { return cmp.Compare(a.ID(), b.ID()) })
}

// weightOf returns the weight that the graph itself gives to an edge, or 1 and false.
func weightOf(g graph.Graph, from, to int64) (float64, bool) {
	if weighted, ok := g.(interface {
		Weight(from, to int64) (float64, bool)
	}); ok {
		if w, ok := weighted.Weight(from, to); ok {
			return w, true
		}
	}
	return 1, false
}

// arcOf returns an edge's arc, with the given cost unless the edge has a weight.
func arcOf(edge any, from, to int, cost float64) Arc {
	a := Arc{From: from, To: to, Capacity: Unlimited, Cost: cost}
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
