package laplacian

import (
	"cmp"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/disjoint"
	"github.com/dikin-go/dikin/internal/vec"
)

// heavierBy is the factor, as a power of two, by which a path must outweigh an edge for the edge to be dropped.
const heavierBy = 3

// thinning says which edges a factor is made of.
type thinning int

const (
	keepUndominated thinning = iota
	keepAll
	keepTree
)

type edge struct {
	u, v   int32
	weight float64
}

// sparsifier thins a graph without cutting it. Dropping edges that are merely light for their nodes would cut it.
type sparsifier struct {
	parts  disjoint.Sets
	scaled gainSets
	order  []int32
	starts [1<<11 + 1]int32 // one bucket for each binary exponent, heaviest first
}

// dropDominated zeroes the weight of each edge whose ends are joined by a path of much heavier edges.
func (s *sparsifier) dropDominated(nodes int, edges []edge) {
	s.reset(nodes)
	s.sortByExponent(edges)
	s.eachBucket(len(edges), func(heavy, light []int32) {
		for _, k := range heavy {
			if e := edges[k]; e.weight > 0 {
				s.parts.Join(e.u, e.v)
			}
		}
		for _, k := range light {
			if e := &edges[k]; s.parts.Find(e.u) == s.parts.Find(e.v) {
				e.weight = 0
			}
		}
	})
}

// eachBucket visits the sorted edges a bucket at a time, with those that have come to be much heavier than it.
func (s *sparsifier) eachBucket(edges int, visit func(heavy, light []int32)) {
	var joined int32
	for bucket, from := 0, int32(0); int(from) < edges; bucket++ {
		to := s.starts[bucket]
		if to > from && bucket >= heavierBy {
			visit(s.order[joined:s.starts[bucket-heavierBy]], s.order[from:to])
			joined = s.starts[bucket-heavierBy]
		}
		from = to
	}
}

// keepSpanningTree zeroes the weight of each edge outside a maximum spanning forest, by Kruskal's algorithm.
func (s *sparsifier) keepSpanningTree(nodes int, edges []edge) {
	s.reset(nodes)
	slices.SortFunc(edges, func(a, b edge) int { return cmp.Compare(b.weight, a.weight) })
	for k, e := range edges {
		if !s.parts.Join(e.u, e.v) {
			edges[k].weight = 0
		}
	}
}

// sortByExponent lists the edges in order, and leaves in starts where each bucket ends.
func (s *sparsifier) sortByExponent(edges []edge) {
	clear(s.starts[:])
	for _, e := range edges {
		s.starts[bucketOf(e.weight)+1]++
	}
	for bucket := 1; bucket < len(s.starts); bucket++ {
		s.starts[bucket] += s.starts[bucket-1]
	}
	s.order = vec.Resize(s.order, len(edges))
	for k, e := range edges {
		next := &s.starts[bucketOf(e.weight)]
		s.order[*next] = int32(k)
		*next++
	}
}

func bucketOf(weight float64) uint64 { return ^math.Float64bits(weight) >> 52 & (1<<11 - 1) }

func (s *sparsifier) reset(nodes int) {
	s.parts = vec.Resize(s.parts, nodes)
	s.parts.Reset()
}
