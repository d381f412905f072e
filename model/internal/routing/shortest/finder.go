// Package shortest finds the shortest paths of a problem's pairs under changing arc lengths, which is the pricing
// problem of column generation. It knows nothing of flows or routes.
package shortest

import (
	"context"
	"math"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/model/internal/routing/mcf"
)

// Searcher is one thread's means of finding shortest paths.
type Searcher interface {
	// Search finds the distances of pairs that share an origin. Where there is no path it gives +∞.
	Search(pairs []mcf.Pair, distances []float64)
	// Trace appends the edges of a shortest path of the last search, from the destination backwards. It may stop at
	// any node whose entry in known is not negative, and does at the origin, which must be one.
	Trace(path []int32, destination int32, known []int32) []int32
}

// graph is a network that is ready for shortest paths.
type graph interface {
	setLengths(lengths []float64)
	newSearcher() Searcher
}

// Finder has a network's open edges, their lengths, and a searcher for each of a pool's threads.
type Finder struct {
	problem   *mcf.Problem
	pool      *parallel.Pool
	origins   []mcf.Origin
	graph     graph
	searchers []Searcher
	lengths   []float64 // of the edges
}

// New returns a finder for many sets of lengths.
func New(ctx context.Context, pool *parallel.Pool, p *mcf.Problem) *Finder {
	f := newFinder(pool, p)
	f.graph = newGraph(ctx, p, len(f.origins)/max(len(p.Classes), 1))
	return f
}

// NewDijkstra returns a finder that uses Dijkstra's algorithm alone.
func NewDijkstra(pool *parallel.Pool, p *mcf.Problem) *Finder {
	f := newFinder(pool, p)
	f.graph = newStar(p)
	return f
}

func newFinder(pool *parallel.Pool, p *mcf.Problem) *Finder {
	return &Finder{
		problem: p, pool: pool, origins: p.Origins(), searchers: make([]Searcher, pool.Threads()),
		lengths: make([]float64, len(p.Arcs)+len(p.Reverses)),
	}
}

// SetLengths gives each arc a length of 0 or more, to which a class adds its tolls, for the searches that follow.
// It returns the edges' lengths, which hold until the next call.
func (f *Finder) SetLengths(lengths []float64, class int32) []float64 {
	return f.setLengths(lengths, class, true)
}

func (f *Finder) setLengths(lengths []float64, class int32, tolled bool) []float64 {
	arcs := copy(f.lengths, lengths)
	for j, toll := range f.problem.Class(class).Tolls {
		if tolled || toll > math.MaxFloat64 {
			f.lengths[j] += toll
		}
	}
	for k, e := range f.problem.Reverses {
		f.lengths[arcs+k] = f.lengths[e.Arc]
	}
	f.graph.setLengths(f.lengths)
	return f.lengths
}

// openEdges returns the edges, with -1 for the arc of each that is closed.
func openEdges(p *mcf.Problem) []mcf.Edge {
	edges := p.Edges()
	for j, e := range edges {
		if p.Arcs[e.Arc].Capacity == 0 {
			edges[j].Arc = -1
		}
	}
	return edges
}

// Searcher returns the searcher of one of the pool's workers.
func (f *Finder) Searcher(worker int) Searcher {
	if f.searchers[worker] == nil {
		f.searchers[worker] = f.graph.newSearcher()
	}
	return f.searchers[worker]
}

// Distances sets each pair's distance under the lengths and its class's tolls, unless the context ends.
func (f *Finder) Distances(ctx context.Context, distances, lengths []float64) error {
	return f.distances(ctx, distances, lengths, true)
}

// DistancesWithoutTolls is like Distances, but a class only keeps off the arcs that bar it.
func (f *Finder) DistancesWithoutTolls(ctx context.Context, distances, lengths []float64) error {
	return f.distances(ctx, distances, lengths, false)
}

func (f *Finder) distances(ctx context.Context, distances, lengths []float64, tolled bool) error {
	for class, origins := range mcf.ByClass(f.origins) {
		f.setLengths(lengths, class, tolled)
		parallel.Tasks(f.pool, len(origins), f, func(f *Finder, k, worker int) {
			if o := origins[k]; ctx.Err() == nil {
				f.Searcher(worker).Search(o.Pairs, distances[o.Offset:])
			}
		})
	}
	return ctx.Err()
}
