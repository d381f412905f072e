package shortest

import (
	"context"
	"math"
	"slices"

	"github.com/dikin-go/dikin/model/internal/routing/mcf"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/sparse/order"
)

const (
	// leastOrigins is the number of origins from which a hierarchy can repay its ordering.
	leastOrigins = 16
	// scansPerArc is the number of a hierarchy's edges that take as long to scan as one arc takes Dijkstra's algorithm.
	scansPerArc = 12
)

// hierarchy is a customisable contraction hierarchy (Dibbelt, Strasser and Wagner). Nodes are eliminated as in a
// sparse Cholesky factorisation, and each edge of the factor holds the shortest way between its ends through earlier
// nodes. A shortest path then rises in rank and falls again, so that a search needs no heap.
// Nodes are known here by their ranks.
type hierarchy struct {
	arcs       []mcf.Edge // of the problem
	rank, node []int32
	start      []int32 // of each node's edges, which lead to higher nodes
	head       []int32 // ascending for each node
	edgeOf     []int32 // for each arc, or -1
	rise, fall []way   // along each edge, and against it
	target     []bool  // whether each node is a destination

	// The sweep has the nodes from which a destination can be reached by falling, highest first, and the ways into them.
	sweep   []stop
	entries []entry
	stopOf  []int32
	needed  []bool
}

// way falls along one edge and rises along another. If down is -1, it is the arc up.
type way struct {
	length   float64
	down, up int32
}

type stop struct{ node, lo, hi int32 }

type entry struct {
	from, edge int32
	length     float64
}

// newGraph returns a hierarchy where the predicted work is less than that of Dijkstra's algorithm.
func newGraph(ctx context.Context, p *mcf.Problem, origins int) graph {
	if origins >= leastOrigins {
		h := &hierarchy{arcs: openEdges(p)}
		if h.order(ctx, len(p.Keys)) == nil && h.eliminate(origins) {
			h.index(p.Pairs)
			return h
		}
	}
	return newStar(p)
}

func joins(a *mcf.Edge) bool { return a.Arc >= 0 && a.Tail != a.Head }

func (h *hierarchy) order(ctx context.Context, nodes int) error {
	b := sparse.NewBuilder(nodes, nodes)
	for j := range h.arcs {
		if a := &h.arcs[j]; joins(a) {
			b.Add(int(min(a.Tail, a.Head)), int(max(a.Tail, a.Head)), 1)
		}
	}
	pattern, err := b.CSR()
	if err != nil {
		return err
	}
	if h.node, err = order.MinimumDegree(ctx, pattern); err != nil {
		return err
	}
	h.rank = make([]int32, nodes)
	for r, node := range h.node {
		h.rank[node] = int32(r)
	}
	return nil
}

// eliminate finds the edges. It gives up once they would cost more than they save.
func (h *hierarchy) eliminate(origins int) bool {
	higher := make([][]int32, len(h.node))
	for j := range h.arcs {
		if a := &h.arcs[j]; joins(a) {
			u, v := h.rank[a.Tail], h.rank[a.Head]
			higher[min(u, v)] = append(higher[min(u, v)], max(u, v))
		}
	}
	budget := float64(scansPerArc) * float64(origins) * float64(len(h.arcs))
	h.start = make([]int32, 1, len(h.node)+1)
	for v, list := range higher {
		slices.Sort(list)
		list, higher[v] = slices.Compact(list), nil
		budget -= float64(len(list)) * float64(origins+len(list))
		if budget < 0 || len(h.head)+len(list) > math.MaxInt32 {
			return false
		}
		h.head = append(h.head, list...)
		h.start = append(h.start, int32(len(h.head)))
		if len(list) > 1 {
			higher[list[0]] = append(higher[list[0]], list[1:]...)
		}
	}
	return true
}

func (h *hierarchy) index(pairs []mcf.Pair) {
	h.edgeOf = make([]int32, len(h.arcs))
	for j := range h.arcs {
		h.edgeOf[j] = -1
		if a := &h.arcs[j]; joins(a) {
			u, v := h.rank[a.Tail], h.rank[a.Head]
			lo := h.start[min(u, v)]
			k, _ := slices.BinarySearch(h.head[lo:h.start[min(u, v)+1]], max(u, v))
			h.edgeOf[j] = lo + int32(k)
		}
	}
	h.rise, h.fall = make([]way, len(h.head)), make([]way, len(h.head))
	h.target, h.needed, h.stopOf = make([]bool, len(h.node)), make([]bool, len(h.node)), make([]int32, len(h.node))
	for _, p := range pairs {
		h.target[h.rank[p.Destination]] = true
	}
}

func (h *hierarchy) setLengths(lengths []float64) {
	for e := range h.head {
		h.rise[e].length, h.fall[e].length = math.Inf(1), math.Inf(1)
	}
	for j, e := range h.edgeOf {
		if e < 0 {
			continue
		}
		w := &h.fall[e]
		if h.rank[h.arcs[j].Head] == h.head[e] {
			w = &h.rise[e]
		}
		if lengths[j] < w.length {
			*w = way{lengths[j], -1, int32(j)}
		}
	}
	for v := range h.node {
		h.bypass(h.start[v], h.start[v+1])
	}
	h.planSweep()
}

// bypass offers the ways through one node, whose edges are given, to the edges among its higher neighbours.
func (h *hierarchy) bypass(lo, hi int32) {
	head, rise, fall := h.head, h.rise, h.fall
	for i := lo; i < hi; i++ {
		in, out, e := fall[i].length, rise[i].length, h.start[head[i]]
		for j := i + 1; j < hi; j++ {
			for head[e] != head[j] {
				e++
			}
			if length := in + rise[j].length; length < rise[e].length {
				rise[e] = way{length, i, j}
			}
			if length := fall[j].length + out; length < fall[e].length {
				fall[e] = way{length, j, i}
			}
		}
	}
}

func (h *hierarchy) planSweep() {
	copy(h.needed, h.target)
	for v := range h.node {
		for e := h.start[v]; h.needed[v] && e < h.start[v+1]; e++ {
			if h.fall[e].length <= math.MaxFloat64 {
				h.needed[h.head[e]] = true
			}
		}
	}
	h.sweep, h.entries = h.sweep[:0], h.entries[:0]
	for v := int32(len(h.node)) - 1; v >= 0; v-- {
		if !h.needed[v] {
			continue
		}
		lo := len(h.entries)
		for e := h.start[v]; e < h.start[v+1]; e++ {
			if length := h.fall[e].length; length <= math.MaxFloat64 {
				h.entries = append(h.entries, entry{h.stopOf[h.head[e]], e, length})
			}
		}
		h.stopOf[v] = int32(len(h.sweep))
		h.sweep = append(h.sweep, stop{v, int32(lo), int32(len(h.entries))})
	}
}
