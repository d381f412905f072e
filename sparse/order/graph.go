package order

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/sparse"
)

const (
	none = -1

	// maxIndices bounds vertices plus edge ends, so that 32 bits can index them and the room that elimination adds.
	maxIndices = math.MaxInt32 / 3 * 2
)

// graph is an undirected graph without loops. Each edge is listed at both ends.
type graph struct {
	ptr, adj []int32
}

func (g *graph) size() int                  { return len(g.ptr) - 1 }
func (g *graph) neighbours(v int32) []int32 { return g.adj[g.ptr[v]:g.ptr[v+1]] }
func (g *graph) degree(v int32) int32       { return g.ptr[v+1] - g.ptr[v] }

// graphOf returns the graph of A + Aᵀ.
func graphOf(a *sparse.CSR) (*graph, error) {
	if a == nil {
		return nil, errors.New("order: the matrix is nil")
	}
	n, cols := a.Dims()
	if n != cols {
		return nil, fmt.Errorf("order: the matrix is %d by %d, not square", n, cols)
	}
	if 2*int64(a.NNZ())+int64(n) > maxIndices {
		return nil, fmt.Errorf("order: %d rows and %d entries are too many for 32-bit indices", n, a.NNZ())
	}
	ptr, ind, _ := a.Raw()
	ends := make([]int32, n+2)
	var above, below bool
	for i := range int32(n) {
		for _, j := range ind[ptr[i]:ptr[i+1]] {
			if j != i {
				ends[i+2]++
				ends[j+2]++
				above, below = above || j > i, below || j < i
			}
		}
	}
	for i := range n {
		ends[i+2] += ends[i+1]
	}
	g := &graph{ends[:n+1], memory.Make[int32](int(ends[n+1]))}
	for i := range int32(n) {
		for _, j := range ind[ptr[i]:ptr[i+1]] {
			if j != i {
				g.adj[ends[i+1]], g.adj[ends[j+1]] = j, i
				ends[i+1]++
				ends[j+1]++
			}
		}
	}
	if above && below {
		g.dropRepeats()
	}
	return g, nil
}

// dropRepeats also sorts each list, so that the graph is the same whichever triangles were given.
func (g *graph) dropRepeats() {
	kept := g.adj[:0]
	for v := range int32(g.size()) {
		list := g.neighbours(v)
		slices.Sort(list)
		g.ptr[v] = int32(len(kept))
		kept = append(kept, slices.Compact(list)...)
	}
	g.ptr[g.size()], g.adj = int32(len(kept)), kept
}

// induce sets g to the subgraph of whole on the given vertices. local is scratch, all none before and after.
func (g *graph) induce(whole *graph, vertices, local []int32) {
	var ends int32
	for k, v := range vertices {
		local[v] = int32(k)
		ends += whole.degree(v)
	}
	ptr, adj := resized(g.ptr, len(vertices)+1), resized(g.adj, int(ends))[:0]
	for k, v := range vertices {
		for _, u := range whole.neighbours(v) {
			if local[u] != none {
				adj = append(adj, local[u])
			}
		}
		ptr[k+1] = int32(len(adj))
	}
	for _, v := range vertices {
		local[v] = none
	}
	g.ptr, g.adj = ptr, adj
}

// search appends to queue, breadth first, the unseen vertices that root reaches, and marks them as seen.
func (g *graph) search(queue []int32, root int32, seen []bool) []int32 {
	seen[root] = true
	queue = append(queue, root)
	for k := len(queue) - 1; k < len(queue); k++ {
		for _, u := range g.neighbours(queue[k]) {
			if !seen[u] {
				seen[u] = true
				queue = append(queue, u)
			}
		}
	}
	return queue
}

// resized returns a slice of length n with any content, in the storage of s if that is large enough.
func resized[T any](s []T, n int) []T {
	if cap(s) < n {
		return memory.Make[T](n)
	}
	return s[:n]
}

// filled is like resized, and sets every entry.
func filled(s []int32, n int, value int32) []int32 {
	s = resized(s, n)
	for i := range s {
		s[i] = value
	}
	return s
}

// relabel replaces each vertex by its label.
func relabel(vertices, labels []int32) {
	for k, v := range vertices {
		vertices[k] = labels[v]
	}
}
