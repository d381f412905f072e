// Package shortest finds the shortest paths of a problem's pairs under changing arc lengths, which is the pricing
// problem of column generation. It knows nothing of flows or routes.
package shortest

import (
	"context"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/model/internal/routing/mcf"
)

// Searcher is one thread's means of finding shortest paths.
type Searcher interface {
	// Search finds the distances of pairs that share an origin. Where there is no path it gives +∞.
	Search(pairs []mcf.Pair, distances []float64)
	// Trace appends the arcs of a shortest path of the last search, from the destination backwards. It may stop at
	// any node whose entry in known is not negative, and does at the origin, which must be one.
	Trace(path []int32, destination int32, known []int32) []int32
}

// graph is a network that is ready for shortest paths.
type graph interface {
	setLengths(lengths []float64)
	newSearcher() Searcher
}

// Finder has a network's open arcs, their lengths, and a searcher for each of a pool's threads.
type Finder struct {
	pool      *parallel.Pool
	origins   []mcf.Origin
	graph     graph
	searchers []Searcher
}

// New returns a finder for many sets of lengths.
func New(ctx context.Context, pool *parallel.Pool, p *mcf.Problem) *Finder {
	origins := p.Origins()
	return &Finder{pool, origins, newGraph(ctx, p, len(origins)), make([]Searcher, pool.Threads())}
}

// NewDijkstra returns a finder that uses Dijkstra's algorithm alone.
func NewDijkstra(pool *parallel.Pool, p *mcf.Problem) *Finder {
	return &Finder{pool, p.Origins(), newStar(p), make([]Searcher, pool.Threads())}
}

// SetLengths gives each arc a length of 0 or more, for the searches that follow.
func (f *Finder) SetLengths(lengths []float64) { f.graph.setLengths(lengths) }

// Searcher returns the searcher of one of the pool's workers.
func (f *Finder) Searcher(worker int) Searcher {
	if f.searchers[worker] == nil {
		f.searchers[worker] = f.graph.newSearcher()
	}
	return f.searchers[worker]
}

// Distances sets each pair's distance under the lengths, unless the context ends.
func (f *Finder) Distances(ctx context.Context, distances, lengths []float64) error {
	f.SetLengths(lengths)
	parallel.Tasks(f.pool, len(f.origins), f, func(f *Finder, k, worker int) {
		if o := f.origins[k]; ctx.Err() == nil {
			f.Searcher(worker).Search(o.Pairs, distances[o.Offset:])
		}
	})
	return ctx.Err()
}
