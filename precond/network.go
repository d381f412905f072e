package precond

import (
	"context"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/sparse"
)

// networkNormal is A W Aᵀ + δI for a node-arc matrix A: a Laplacian, with parallel and opposite arcs merged.
type networkNormal struct {
	laplacian
	// Node i's arcs are arcs[starts[i]:starts[i+1]], those to the ground first and then edge by edge.
	starts []int32
	arcs   []int32
	// ends, if not nil, has each listed arc's entry at that node and at its other end.
	ends [][2]float64

	a      *sparse.Product
	w      []float64
	shift  float64
	stored *sparse.CSR
}

// opensEdge marks the first arc of each edge.
const opensEdge = math.MinInt32

func newNetworkNormal(a *sparse.Product, pool *sparse.Pool) (*networkNormal, error) {
	nodes, _ := a.Dims()
	s := &networkNormal{a: a, starts: make([]int32, nodes+1)}
	s.pool, s.degree = pool, make([]int32, nodes)
	for i := range nodes {
		out, in := a.Incident(i)
		s.starts[i+1] = s.starts[i] + int32(len(out)+len(in))
	}
	s.arcs = memory.Make[int32](int(s.starts[nodes]))
	parallel.Rows(pool, nodes, len(s.arcs), s, (*networkNormal).groupArcs)
	if err := s.layOut(); err != nil {
		return nil, err
	}
	parallel.Rows(pool, nodes, len(s.arcs), s, (*networkNormal).listNeighbors)
	return s, nil
}

// groupArcs sorts each node's arcs by their other end, and counts its edges.
func (s *networkNormal) groupArcs(lo, hi int) {
	tail, head := s.a.Matrix().(*sparse.Incidence).Arcs()
	keys := make([]int64, 0, 64)
	for i := lo; i < hi; i++ {
		out, in := s.a.Incident(i)
		keys = keys[:0]
		for _, j := range out {
			keys = append(keys, int64(head[j])<<32|int64(j))
		}
		for _, j := range in {
			keys = append(keys, int64(tail[j])<<32|int64(j))
		}
		slices.Sort(keys)
		arcs, previous := s.arcs[s.starts[i]:], int64(sparse.Ground)
		for k, key := range keys {
			arcs[k] = int32(key & math.MaxInt32)
			if key>>32 != previous {
				arcs[k] |= opensEdge
				s.degree[i]++
			}
			previous = key >> 32
		}
	}
}

func (s *networkNormal) listNeighbors(lo, hi int) {
	tail, head := s.a.Matrix().(*sparse.Incidence).Arcs()
	for i := lo; i < hi; i++ {
		slot, _ := s.slots(int32(i))
		for _, arc := range s.arcs[s.starts[i]:s.starts[i+1]] {
			if j := arc &^ opensEdge; j != arc {
				s.neighbor[slot] = tail[j] ^ head[j] ^ int32(i)
				slot += sliceRows
			}
		}
	}
}

func (s *networkNormal) assemble(w []float64, shift float64) {
	s.w, s.shift = w, shift
	sum := (*networkNormal).sumWeights
	if s.ends != nil {
		sum = (*networkNormal).sumTerms
	}
	parallel.Rows(s.pool, s.nodes(), len(s.arcs), s, sum)
}

func (s *networkNormal) sumWeights(lo, hi int) {
	w, weight := s.w, s.weight
	vec.Prefetch(w, s.arcs[s.starts[lo]:s.starts[hi]])
	clear(weight[s.ptr[lo/sliceRows]:s.ptr[(hi+sliceRows-1)/sliceRows]])
	for i := lo; i < hi; i++ {
		arcs, excess := s.arcs[s.starts[i]:s.starts[i+1]], s.shift
		for len(arcs) > 0 && arcs[0] >= 0 {
			excess, arcs = excess+w[arcs[0]], arcs[1:]
		}
		s.excess[i] = excess
		slot, _ := s.slots(int32(i))
		slot -= sliceRows
		for _, arc := range arcs {
			slot += arc >> 31 & sliceRows
			weight[slot] += w[arc&^opensEdge]
		}
	}
}

func (s *networkNormal) csr(context.Context) (*sparse.CSR, error) {
	var err error
	s.stored, err = s.matrix(s.stored)
	return s.stored, err
}
