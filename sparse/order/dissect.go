package order

import (
	"context"
	"slices"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/sparse"
)

const (
	// leafSize is the size of part below which minimum degree, aware of the separators around it, does as well.
	leafSize = 200
	// A part is not dissected if the separator holds more than this share of it, as in an expander.
	maxSeparatorShare = 0.3
	// The levels near the root are spread over threads until there are this many parts for each.
	partsPerThread = 8
)

// NestedDissection returns an order that puts a small separator last, after the two halves that it leaves, each
// ordered in the same way. It finds separators by the multilevel method of Karypis and Kumar (1998), and orders small
// parts by minimum degree. Rows with very few entries come first, and dense ones after all their neighbours.
// The pool may be nil, and has no effect on the result.
func NestedDissection(ctx context.Context, a *sparse.CSR, pool *sparse.Pool) ([]int32, error) {
	g, err := graphOf(a)
	if err != nil {
		return nil, err
	}
	return g.withDenseAside(func(perm []int32, g *graph) error {
		c, eliminated, err := reduce(ctx, perm, g)
		if err != nil {
			return err
		}
		c.expand(perm[eliminated:], dissect(ctx, &c.graph, pool))
		return ctx.Err()
	})
}

func dissect(ctx context.Context, g *graph, pool *sparse.Pool) []int32 {
	perm := identity(g.size())
	d := &dissection{ctx: ctx, graph: g, workers: make([]*dissector, pool.Threads()), parts: [][]int32{perm}}
	for len(d.parts) > 0 && len(d.parts) < partsPerThread*pool.Threads() {
		d.pieces = make([][][]int32, len(d.parts))
		parallel.Tasks(pool, len(d.parts), d, func(d *dissection, k, worker int) {
			d.pieces[k] = d.worker(worker).divide(d.parts[k])
		})
		d.parts = slices.Concat(d.pieces...)
	}
	parallel.Tasks(pool, len(d.parts), d, func(d *dissection, k, worker int) { d.worker(worker).finish(d.parts[k]) })
	return perm
}

// dissection is the state that threads share. A part is a run of the permutation, which is rearranged in place.
type dissection struct {
	ctx     context.Context
	graph   *graph
	workers []*dissector
	parts   [][]int32
	pieces  [][][]int32 // what each part was divided into
}

// dissector is one thread's workspace. Its results depend only on the part that it is given.
type dissector struct {
	ctx      context.Context
	graph    *graph
	local    []int32 // each vertex's number in the current part, or none
	sub      graph
	vertices []int32
	queue    []int32
	seen     []bool
	bisector bisector
	quotient quotient
}

func (d *dissection) worker(k int) *dissector {
	if d.workers[k] == nil {
		d.workers[k] = &dissector{ctx: d.ctx, graph: d.graph, local: filled(nil, d.graph.size(), none)}
	}
	return d.workers[k]
}

func (d *dissector) finish(part []int32) {
	for _, piece := range d.divide(part) {
		d.finish(piece)
	}
}

// divide rearranges a part, and returns the pieces of it that are still to be ordered.
func (d *dissector) divide(part []int32) [][]int32 {
	if d.ctx.Err() != nil {
		return nil
	}
	if len(part) <= leafSize {
		d.orderLeaf(part)
		return nil
	}
	d.sub.induce(d.graph, part, d.local)
	if pieces := d.components(part); len(pieces) > 1 {
		return pieces
	}
	side := d.bisector.separate(d.ctx, &d.sub)
	var counts [3]int
	for _, s := range side {
		counts[s]++
	}
	if counts[left] == 0 || counts[right] == 0 || float64(counts[separator]) > maxSeparatorShare*float64(len(part)) {
		d.orderLeaf(part)
		return nil
	}
	d.vertices = append(d.vertices[:0], part...)
	next := [3]int{0, counts[left], counts[left] + counts[right]}
	for v, s := range side {
		part[next[s]] = d.vertices[v]
		next[s]++
	}
	return [][]int32{part[:next[left]], part[next[left]:next[right]]}
}

// components sorts a part by connected component, and returns the runs. Small components share a run.
func (d *dissector) components(part []int32) (pieces [][]int32) {
	d.seen = resized(d.seen, len(part))
	clear(d.seen)
	queue, start := resized(d.queue, len(part))[:0], 0
	for root := range int32(len(part)) {
		if d.seen[root] {
			continue
		}
		first := len(queue)
		if queue = d.sub.search(queue, root, d.seen); len(queue)-first == len(part) {
			d.queue = queue
			return nil
		}
		slices.Sort(queue[first:])
		if len(queue)-start > leafSize && first > start {
			pieces, start = append(pieces, part[start:first]), first
		}
	}
	d.queue = queue
	relabel(queue, part)
	copy(part, queue)
	return append(pieces, part[start:])
}

// orderLeaf orders a part by minimum degree. Its neighbours, which all lie in separators, form the halo.
func (d *dissector) orderLeaf(part []int32) {
	d.loadWithHalo(part)
	if d.quotient.order(d.ctx, part, &d.sub) == nil {
		relabel(part, d.vertices)
	}
}

// loadWithHalo sets sub to the graph of the edges that touch the part, and vertices to the part and then its halo.
func (d *dissector) loadWithHalo(part []int32) {
	vertices, ptr, adj := append(d.vertices[:0], part...), append(d.sub.ptr[:0], 0), d.sub.adj[:0]
	for k, v := range part {
		d.local[v] = int32(k)
	}
	for _, v := range part {
		for _, u := range d.graph.neighbours(v) {
			if d.local[u] == none {
				d.local[u], vertices = int32(len(vertices)), append(vertices, u)
			}
			adj = append(adj, d.local[u])
		}
		ptr = append(ptr, int32(len(adj)))
	}
	inner := int32(len(part))
	next := filled(d.queue, len(vertices), 0)
	for _, u := range adj {
		next[u]++
	}
	for u := len(part); u < len(vertices); u++ {
		ptr = append(ptr, ptr[u]+next[u])
		next[u] = ptr[u]
	}
	total := int(ptr[len(vertices)])
	adj = slices.Grow(adj, total-len(adj))[:total]
	for v := range inner {
		for _, u := range adj[ptr[v]:ptr[v+1]] {
			if u >= inner {
				adj[next[u]] = v
				next[u]++
			}
		}
	}
	for _, v := range vertices {
		d.local[v] = none
	}
	d.vertices, d.sub, d.queue = vertices, graph{ptr, adj}, next
}
