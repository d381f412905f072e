package laplacian

import (
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/sparse"
)

// Network is A W Aᵀ + δI for a node-arc matrix A: a Laplacian, with parallel and opposite arcs merged.
type Network struct {
	Matrix
	permutation
	// Node i's arcs are arcs[starts[i]:starts[i+1]], those to the ground first and then edge by edge.
	starts []int32
	arcs   []int32
	// ends, if not nil, has each listed arc's entry at that node and at its other end.
	ends [][2]float64

	a     *sparse.Product
	w     []float64
	shift float64
}

// opensEdge marks the first arc of each edge.
const opensEdge = math.MinInt32

// NewNetwork returns the Laplacian of a's matrix, an *Incidence. With reorder, it may hold the nodes in another order, to
// and from which Permute and Unpermute take vectors.
func NewNetwork(a *sparse.Product, reorder bool, pool *sparse.Pool) (*Network, error) {
	nodes, _ := a.Dims()
	s := &Network{a: a, starts: make([]int32, nodes+1)}
	if reorder {
		s.permutation = newPermutation(a)
	}
	s.pool, s.degree = pool, make([]int32, nodes)
	for i := range nodes {
		out, in := a.Incident(s.node(i))
		s.starts[i+1] = s.starts[i] + int32(len(out)+len(in))
	}
	s.arcs = memory.Make[int32](int(s.starts[nodes]))
	parallel.Rows(pool, nodes, len(s.arcs), s, (*Network).groupArcs)
	if err := s.layOut(); err != nil {
		return nil, err
	}
	parallel.Rows(pool, nodes, len(s.arcs), s, (*Network).listNeighbors)
	return s, nil
}

// groupArcs sorts each node's arcs by their other end, and counts its edges.
func (s *Network) groupArcs(lo, hi int) {
	tail, head := s.a.Matrix().(*sparse.Incidence).Arcs()
	keys, merged := make([]int64, 0, 64), make([]int64, 0, 64)
	for i := lo; i < hi; i++ {
		out, in := s.a.Incident(s.node(i))
		keys = keys[:0]
		for _, j := range out {
			keys = append(keys, int64(head[j])<<32|int64(j))
		}
		for _, j := range in {
			keys = append(keys, int64(tail[j])<<32|int64(j))
		}
		merged = sortRuns(merged[:0], keys[:len(out)], keys[len(out):])
		arcs, previous := s.arcs[s.starts[i]:], int64(sparse.Ground)
		for k, key := range merged {
			arcs[k] = int32(key & math.MaxInt32)
			if key>>32 != previous {
				arcs[k] |= opensEdge
				s.degree[i]++
			}
			previous = key >> 32
		}
	}
}

// sortRuns appends two lists to dst in order. Most files have arcs sorted by their ends, and then so are both lists.
func sortRuns(dst, a, b []int64) []int64 {
	for _, list := range [...][]int64{a, b} {
		if !slices.IsSorted(list) {
			slices.Sort(list)
		}
	}
	for len(a) > 0 && len(b) > 0 {
		if b[0] < a[0] {
			dst, b = append(dst, b[0]), b[1:]
		} else {
			dst, a = append(dst, a[0]), a[1:]
		}
	}
	return append(append(dst, a...), b...)
}

func (s *Network) listNeighbors(lo, hi int) {
	tail, head := s.a.Matrix().(*sparse.Incidence).Arcs()
	for i := lo; i < hi; i++ {
		slot, _ := s.slots(int32(i))
		for _, arc := range s.arcs[s.starts[i]:s.starts[i+1]] {
			if j := arc &^ opensEdge; j != arc {
				s.neighbor[slot] = s.place(tail[j] ^ head[j] ^ int32(s.node(i)))
				slot += sliceRows
			}
		}
	}
}

// Assemble sets W and δ. It keeps w.
func (s *Network) Assemble(w []float64, shift float64) {
	s.w, s.shift = w, shift
	sum := (*Network).sumWeights
	if s.ends != nil {
		sum = (*Network).sumTerms
	}
	parallel.Rows(s.pool, s.Nodes(), len(s.arcs), s, sum)
}

func (s *Network) sumWeights(lo, hi int) {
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
