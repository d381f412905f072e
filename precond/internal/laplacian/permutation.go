package laplacian

import (
	"math/bits"
	"slices"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/sample"
	"github.com/dikin-go/dikin/sparse"
)

const (
	// With fewer nodes than this a vector stays in the cache, however it is read.
	cachedNodes = 1 << 14
	// Nodes keep their numbers if a quarter of the arcs join two that are closer than this.
	nearNodes = 64
	// spanSamples is how many arcs are asked.
	spanSamples = 255
)

// permutation is the order in which a Laplacian holds a network's nodes. The zero value is the network's own.
type permutation struct {
	nodeAt, placeOf []int32
	lambda, rhs     []float64
}

// newPermutation replaces numbers that have nothing to do with the graph. In breadth-first order neighbours are close in
// memory. An expander has no such order, and goes by degree, so that the rows of a slice need little padding.
func newPermutation(a *sparse.Product) (n permutation) {
	nodes, _ := a.Dims()
	given := n.shortSpan(a)
	if nodes < cachedNodes || given < nearNodes {
		return n
	}
	n = permutation{placeOf: memory.Make[int32](nodes), lambda: memory.Make[float64](nodes), rhs: memory.Make[float64](nodes)}
	if !n.byBreadth(a) {
		n.byDegree(a)
	} else if n.shortSpan(a) >= given {
		return permutation{}
	}
	return n
}

func (n *permutation) node(place int) int {
	if n.nodeAt == nil {
		return place
	}
	return int(n.nodeAt[place])
}

func (n *permutation) place(node int32) int32 {
	if n.placeOf == nil || node == sparse.Ground {
		return node
	}
	return n.placeOf[node]
}

// shortSpan returns the lower quartile of the distances between the places of an arc's ends.
func (n *permutation) shortSpan(a *sparse.Product) int32 {
	tail, head := a.Matrix().(*sparse.Incidence).Arcs()
	spans := make([]int32, 1, spanSamples+1)
	for j := range sample.Of(len(tail), spanSamples) {
		if t, h := n.place(tail[j]), n.place(head[j]); min(t, h) != sparse.Ground {
			spans = append(spans, max(t-h, h-t))
		}
	}
	slices.Sort(spans)
	return spans[len(spans)/4]
}

// byBreadth numbers the nodes as a search reaches them. It gives up, and reports false, if a level is too wide for that
// to bring neighbours close.
func (n *permutation) byBreadth(a *sparse.Product) bool {
	tail, head := a.Matrix().(*sparse.Incidence).Arcs()
	seen, order := make([]bool, len(n.placeOf)), memory.Make[int32](len(n.placeOf))[:0]
	visit := func(v int32) {
		if v != sparse.Ground && !seen[v] {
			seen[v], n.placeOf[v], order = true, int32(len(order)), append(order, v)
		}
	}
	widest := int(maxSeparatorShare * float64(len(seen)))
	for root, next := int32(0), 0; next < len(seen); root++ {
		for visit(root); next < len(order) && len(order)-next <= widest; next++ {
			out, in := a.Incident(int(order[next]))
			for _, j := range out {
				visit(head[j])
			}
			for _, j := range in {
				visit(tail[j])
			}
		}
		if n.nodeAt = order; next < len(order) {
			return false
		}
	}
	return true
}

// byDegree sorts the nodes by their number of arcs, to its leading bits.
func (n *permutation) byDegree(a *sparse.Product) {
	const leading = 5
	var ends [32 << leading]int32
	for v := range n.placeOf {
		out, in := a.Incident(v)
		arcs := uint32(len(out) + len(in))
		shift := max(bits.Len32(arcs)-leading, 0)
		n.placeOf[v] = int32(shift<<leading) + int32(arcs>>shift)
		ends[n.placeOf[v]+1]++
	}
	for k := 1; k < len(ends); k++ {
		ends[k] += ends[k-1]
	}
	n.nodeAt = n.nodeAt[:len(n.placeOf)]
	for v, class := range n.placeOf {
		n.placeOf[v], n.nodeAt[ends[class]] = ends[class], int32(v)
		ends[class]++
	}
}

// Permute returns the two vectors in this order. Unpermute must follow.
func (n *permutation) Permute(pool *sparse.Pool, lambda, rhs []float64) (ownLambda, ownRHS []float64) {
	if n.nodeAt == nil {
		return lambda, rhs
	}
	parallel.For(pool, len(rhs), gathering{n.lambda, lambda, n.nodeAt}, gathering.run)
	parallel.For(pool, len(rhs), gathering{n.rhs, rhs, n.nodeAt}, gathering.run)
	return n.lambda, n.rhs
}

// Unpermute sets lambda from the vector that Permute returned for it.
func (n *permutation) Unpermute(pool *sparse.Pool, lambda []float64) {
	if n.nodeAt != nil {
		parallel.For(pool, len(lambda), gathering{lambda, n.lambda, n.placeOf}, gathering.run)
	}
}

type gathering struct {
	dst, src []float64
	from     []int32
}

func (g gathering) run(lo, hi int) {
	for k, i := range g.from[lo:hi] {
		g.dst[lo+k] = g.src[i]
	}
}
