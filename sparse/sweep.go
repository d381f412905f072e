package sparse

import (
	"math/bits"
	"sync"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
)

const (
	// With fewer arcs than this, a processor learns every node's list.
	leastSweptArcs = 1 << 13
	// A sweep has two parts, or as many more as have arcsPerSum arcs for each node, up to mostParts.
	arcsPerSum, mostParts = 2, 16
)

// arcSweep computes A x arc by arc. Node by node, an irregular graph costs a misprediction for each list, and a cache
// miss in the long vector x for each arc. Here x is read in order, and only the short result is not.
type arcSweep struct {
	graph *Incidence
	loops []int32
	// Each part of the arcs has its own sums, the first for the ground. The parts depend on the graph alone.
	sums [][]float64
	busy sync.Mutex // a Product may be shared
}

func newArcSweep(graph *Incidence) *arcSweep {
	s := &arcSweep{graph: graph}
	for j, t := range graph.tail {
		if t == graph.head[j] {
			s.loops = append(s.loops, int32(j))
		}
	}
	parts := min(max(len(graph.tail)/arcsPerSum/(graph.nodes+1), 2), mostParts)
	for range 1 << (bits.Len(uint(parts)) - 1) {
		s.sums = append(s.sums, memory.Make[float64](graph.nodes+1))
	}
	return s
}

type sweeping struct {
	*arcSweep
	dst, x []float64
}

func (s *arcSweep) netOutflows(pool *Pool, dst, x []float64) {
	s.busy.Lock()
	defer s.busy.Unlock()
	parallel.Tasks(pool, len(s.sums), sweeping{s, dst, x}, sweeping.sumPart)
	parallel.For(pool, len(dst), sweeping{s, dst, x}, sweeping.addParts)
}

func (s sweeping) sumPart(part, _ int) {
	length := (len(s.x) + len(s.sums) - 1) / len(s.sums)
	lo, hi := part*length, min((part+1)*length, len(s.x))
	clear(s.sums[part])
	for _, loop := range s.loops { // which must not round the sums
		if j := int(loop); j >= lo && j < hi {
			s.sumArcs(part, lo, j)
			lo = j + 1
		}
	}
	s.sumArcs(part, lo, hi)
}

func (s sweeping) sumArcs(part, lo, hi int) {
	x, sums := s.x[lo:hi], s.sums[part]
	tail, head := s.graph.tail[lo:][:len(x)], s.graph.head[lo:][:len(x)]
	for j, flow := range x {
		sums[tail[j]+1] += flow
		sums[head[j]+1] -= flow
	}
}

func (s sweeping) addParts(lo, hi int) {
	dst, total := s.dst[lo:hi], s.sums[0][1+lo:1+hi]
	for _, sums := range s.sums[1:] {
		vec.AddScaled(nil, dst, total, 1, sums[1+lo:1+hi])
		total = dst
	}
}
