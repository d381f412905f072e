package shortest

import (
	"math"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/model/internal/routing/mcf"
)

// sweeper searches a hierarchy: up from the origin along its ancestors, and then down over all that lead to a
// destination (the RPHAST of Delling, Goldberg and Werneck).
type sweeper struct {
	*hierarchy
	origin   int32
	climb    []float64 // the distance to each node by rising alone
	climbVia []rung
	distance []float64 // of each stop
}

type rung struct{ from, edge int32 }

func (h *hierarchy) newSearcher() Searcher {
	n := len(h.node)
	s := &sweeper{hierarchy: h, climb: make([]float64, n), climbVia: make([]rung, n), distance: make([]float64, n)}
	vec.Fill(s.climb, math.Inf(1))
	return s
}

func (h *hierarchy) parent(v int32) int32 {
	if h.start[v] == h.start[v+1] {
		return -1
	}
	return h.head[h.start[v]]
}

func (s *sweeper) Search(pairs []mcf.Pair, distances []float64) {
	s.ascend(s.rank[pairs[0].Origin])
	distance, entries, climb := s.distance, s.entries, s.climb
	for k, at := range s.sweep {
		// Numbers that are not negative have the order of their bits, and a least integer needs no branch.
		least := math.Float64bits(climb[at.node])
		for _, e := range entries[at.lo:at.hi] {
			least = min(least, math.Float64bits(distance[e.from]+e.length))
		}
		distance[k] = math.Float64frombits(least)
	}
	for k := range pairs {
		distances[k] = distance[s.stopOf[s.rank[pairs[k].Destination]]]
	}
}

func (s *sweeper) ascend(origin int32) {
	for v := s.origin; v >= 0; v = s.parent(v) {
		s.climb[v] = math.Inf(1)
	}
	s.origin, s.climb[origin] = origin, 0
	for v := origin; v >= 0; v = s.parent(v) {
		here := s.climb[v]
		for e := s.start[v]; e < s.start[v+1]; e++ {
			if d, next := here+s.rise[e].length, s.head[e]; d < s.climb[next] {
				s.climb[next], s.climbVia[next] = d, rung{v, e}
			}
		}
	}
}

func (s *sweeper) Trace(path []int32, destination int32, known []int32) []int32 {
	v := s.rank[destination]
	for k := s.stopOf[v]; known[s.node[v]] < 0 && s.distance[k] != s.climb[v]; v = s.sweep[k].node {
		at := s.sweep[k]
		for _, e := range s.entries[at.lo:at.hi] {
			if s.distance[e.from]+e.length == s.distance[k] {
				path, k = s.unpack(path, s.fall[e.edge]), e.from
				break
			}
		}
	}
	for ; known[s.node[v]] < 0; v = s.climbVia[v].from {
		path = s.unpack(path, s.rise[s.climbVia[v].edge])
	}
	return path
}

// unpack appends a way's arcs, last first.
func (h *hierarchy) unpack(path []int32, w way) []int32 {
	for ; w.down >= 0; w = h.fall[w.down] {
		path = h.unpack(path, h.rise[w.up])
	}
	return append(path, w.up)
}
