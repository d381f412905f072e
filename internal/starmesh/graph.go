package starmesh

import (
	"slices"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/internal/parallel"
)

const (
	// A node that comes to have more than listed neighbours is a hub, and stays. Two hubs may be joined more than once.
	listed = 8
	// These stand in for a node's degree.
	hub, gone = listed + 1, listed + 2
	// blockNodes is the length of a block, whose lists fit a core's cache.
	blockNodes = 1 << 14
	// There is a spare edge for every so many nodes.
	nodesPerSpare = 8
)

// graph is a graph from which nodes are being eliminated.
type graph struct {
	edges  []Edge // unused ones have no ends
	degree []uint8
	lists  []list
	// The given edges whose lesser end is in block k start at starts[k].
	starts []int
}

var unused = Edge{-1, -1}

// list has a node's neighbours, and the edge to each. It fills one cache line.
type list struct{ neighbor, edge [listed]int32 }

func newGraph(nodes int, edges []Edge, pool *parallel.Pool) *graph {
	g := &graph{edges: edges, degree: make([]uint8, nodes), lists: memory.Make[list](nodes)}
	for first := 0; first < nodes+blockNodes; first += blockNodes {
		start, _ := slices.BinarySearchFunc(edges, first, func(e Edge, first int) int { return int(min(e[0], e[1])) - first })
		g.starts = append(g.starts, start)
	}
	crossing := make([][]int32, g.blocks())
	parallel.Tasks(pool, g.blocks(), g, func(g *graph, block, _ int) {
		for e := int32(g.starts[block]); int(e) < g.starts[block+1]; e++ {
			if ends := g.edges[e]; ends[0]/blockNodes == ends[1]/blockNodes {
				g.link(e)
			} else {
				crossing[block] = append(crossing[block], e)
			}
		}
	})
	for _, e := range slices.Concat(crossing...) {
		g.link(e)
	}
	for range nodes / nodesPerSpare {
		g.edges = append(g.edges, unused)
	}
	return g
}

func (g *graph) blocks() int { return len(g.starts) - 1 }

// link lists an edge at both its ends.
func (g *graph) link(edge int32) {
	ends := &g.edges[edge]
	for side, v := range ends {
		k := g.degree[v]
		if k < listed {
			g.lists[v].neighbor[k], g.lists[v].edge[k] = ends[side^1], edge
		}
		g.degree[v] = min(k+1, hub)
	}
}

func (g *graph) unlink(v, neighbor int32) {
	if g.degree[v] != hub {
		l, k, last := &g.lists[v], g.find(v, neighbor), g.degree[v]-1
		l.neighbor[k], l.edge[k], g.degree[v] = l.neighbor[last], l.edge[last], last
	}
}

// find returns a neighbour's place in v's list, or -1.
func (g *graph) find(v, neighbor int32) int {
	place := -1
	for k, u := range g.lists[v].neighbor[:g.degree[v]] { // without a break, which could not be predicted
		if u == neighbor {
			place = k
		}
	}
	return place
}

// between returns the edge between two nodes, or -1 if neither lists one.
func (g *graph) between(u, v int32) int32 {
	if g.degree[u] == hub {
		u, v = v, u
	}
	if g.degree[u] != hub {
		if k := g.find(u, v); k >= 0 {
			return g.lists[u].edge[k]
		}
	}
	return -1
}
