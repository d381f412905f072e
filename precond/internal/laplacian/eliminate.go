package laplacian

import (
	"context"
	"math"
	"math/bits"
	"slices"
	"sort"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/internal/vec"
)

// Shares are rounded to multiples of 1/shareSteps, which single precision holds exactly. They can then sum to exactly
// one, so that the factor keeps the Laplacian's null vector however wide the range of weights.
const shareSteps = 1 << 24

// goldenRatio is that number's fractional part, in units of 2⁻⁶⁴.
const goldenRatio = 0x9e3779b97f4a7c15

// exactDegree is the largest degree at which elimination adds no sampling error: two neighbours make one edge.
const exactDegree = 2

// transfer is two entries of the triangular factor: an eliminated node passes shares of its load to two neighbours.
// The factor is one flat list of these, because loops over short columns would spend their time on mispredictions.
type transfer struct {
	from  int32
	to    [2]int32
	share [2]float32
}

// blockFactor is a block's part of the factor, in local indices.
type blockFactor struct {
	transfers []transfer
	inverse   []float64 // of each own node's pivot
	// schur and excess are the Schur complement on the halo, for the parent. The edges have the parent's indices.
	schur      []edge
	schurGains []float64
	excess     []float64
	values     []float64 // the block's part of a vector during a solve
}

// eliminator is the workspace of randomised Gaussian elimination (Kyng and Sachdeva 2016; Gao, Kyng and Spielman
// 2023). Eliminating a node would join its neighbours in a clique. A random tree with the same expectation takes the
// clique's place, so the graph never grows.
type eliminator struct {
	sparsifier
	edges       []edge
	links       []link
	nodes       []nodeState
	star, spare []spoke
	keys        []uint64
	transfers   []transfer
	waiting     []int32
	ready       []int32
	random      uint64
	// With gains, each link has one, and so has each node of the star.
	hasGains          bool
	gains, spokeGains []float64
}

// link is an edge in the lists of both its ends. Half-edge 2k+s is edge k, seen from end s. Zero weight means gone.
type link struct {
	to, next [2]int32
	weight   float64
}

type nodeState struct {
	first, degree int32
	place         int32 // in the star, while the node is in it
	gone          bool
}

// spoke joins the node being eliminated to one neighbour.
type spoke struct {
	to, half int32
	steps    int32 // its share
	weight   float64
	rest     float64 // the weight of the heavier spokes
}

// eliminateBlock factorises b, given the children's Schur complements.
func (e *eliminator) eliminateBlock(ctx context.Context, b *block, graph *Matrix, keep thinning) {
	e.gather(b, graph)
	thin := keep == keepUndominated && b.children == nil // a separator's edges are many and alike, so together they matter
	if e.hasGains = graph.gains != nil; e.hasGains {
		e.gatherGains(b, graph, thin)
	} else if keep == keepTree {
		e.keepSpanningTree(len(b.nodes), e.edges)
	} else if thin {
		e.dropDominated(len(b.nodes), e.edges)
	}
	e.linkEdges(len(b.nodes))
	e.random = uint64(b.id)
	e.transfers, b.inverse = e.transfers[:0], vec.Resize(b.inverse, b.own)
	b.values = vec.Resize(b.values, len(b.nodes)+1)
	e.waiting = vec.Resize(e.waiting, b.own)
	for v := range e.waiting {
		e.waiting[v] = int32(v)
	}
	for limit := int32(exactDegree); len(e.waiting) > 0 && ctx.Err() == nil; {
		limit = e.sweep(b, limit)
	}
	if cap(b.transfers) < len(e.transfers) {
		b.transfers = memory.Make[transfer](len(e.transfers) + len(e.transfers)/16)[:0]
	}
	b.transfers, b.schur = append(b.transfers[:0], e.transfers...), b.schur[:0]
	b.schurGains = b.schurGains[:0]
	for k, l := range e.links {
		if l.weight > 0 && len(e.waiting) == 0 {
			ed := edge{b.up[int(l.to[0])-b.own], b.up[int(l.to[1])-b.own], l.weight}
			if e.hasGains { // whose w and g are as seen from end 0
				ed.u, ed.v, b.schurGains = ed.v, ed.u, append(b.schurGains, e.gains[k])
			}
			b.schur = append(b.schur, ed)
		}
	}
}

func (e *eliminator) gather(b *block, graph *Matrix) {
	e.edges = vec.Resize(e.edges, len(b.edges))
	for k, be := range b.edges {
		e.edges[k] = edge{be.u, be.v, graph.weight[be.slot]}
	}
	b.excess = vec.Resize(b.excess, len(b.nodes))
	clear(b.excess[b.own:])
	excess := graph.excess
	if graph.gains != nil {
		excess = graph.gains.grounded
	}
	for k, i := range b.nodes[:b.own] {
		b.excess[k] = excess[i]
	}
	for _, child := range b.children {
		e.edges = append(e.edges, child.schur...)
		for k, v := range child.up {
			b.excess[v] += child.excess[child.own+k]
		}
	}
}

func (e *eliminator) linkEdges(nodes int) {
	e.nodes, e.links = vec.Resize(e.nodes, nodes), e.links[:0]
	for v := range e.nodes {
		e.nodes[v] = nodeState{first: -1}
	}
	for _, ed := range e.edges {
		if ed.weight > 0 {
			u, v, half := &e.nodes[ed.u], &e.nodes[ed.v], int32(2*len(e.links))
			e.links = append(e.links, link{[2]int32{ed.v, ed.u}, [2]int32{u.first, v.first}, ed.weight})
			u.first, v.first = half, half+1
			u.degree++
			v.degree++
		}
	}
}

// sweep eliminates each waiting node whose degree is within the limit when its turn comes, and returns the next
// limit. Sweeps come close to minimum degree order without a priority queue, and read memory in sequence.
func (e *eliminator) sweep(b *block, limit int32) int32 {
	for _, v := range e.waiting {
		if node := &e.nodes[v]; node.gone || node.degree > limit {
			continue
		}
		for e.ready = append(e.ready, v); len(e.ready) > 0; {
			last := len(e.ready) - 1
			u := e.ready[last]
			e.ready = e.ready[:last]
			switch {
			case e.nodes[u].gone:
			case e.hasGains:
				e.eliminateWithGains(b, u)
			default:
				e.eliminate(b, u)
			}
		}
	}
	kept, total, least := e.waiting[:0], 0, int32(len(e.links))
	for _, v := range e.waiting {
		if node := &e.nodes[v]; !node.gone {
			kept, total, least = append(kept, v), total+int(node.degree), min(least, node.degree)
		}
	}
	e.waiting = kept
	mean := int32(total / max(len(kept), 1))
	return (least + mean + 1) / 2
}

func (e *eliminator) eliminate(b *block, v int32) {
	star := e.collectStar(v)
	total := sumRests(star)
	pivot := total + b.excess[v]
	b.inverse[v] = 0
	if pivot == 0 { // the last node of a component
		return
	}
	inverse := 1 / pivot
	b.inverse[v] = inverse
	if len(star) == 0 {
		return
	}
	e.recordTransfers(b, v, total, inverse)
	e.sampleClique(inverse)
	e.noteReady(b, star)
}

// sumRests sets each spoke's rest, and returns the weight of all.
func sumRests(star []spoke) (total float64) {
	for k := len(star) - 1; k >= 0; k-- {
		star[k].rest = total
		total += star[k].weight
	}
	return total
}

// noteReady lists the neighbours that can now be eliminated exactly.
func (e *eliminator) noteReady(b *block, star []spoke) {
	for _, s := range star {
		if int(s.to) < b.own && e.nodes[s.to].degree <= exactDegree {
			e.ready = append(e.ready, s.to)
		}
	}
}

// collectStar removes v and lists its neighbours by rising weight, with parallel edges merged.
func (e *eliminator) collectStar(v int32) []spoke {
	star, nodes := e.star[:0], e.nodes
	nodes[v].gone = true
	for half := nodes[v].first; half >= 0; {
		l := &e.links[half>>1]
		if l.weight > 0 {
			to := l.to[half&1]
			u := &nodes[to]
			if k := u.place; int(k) < len(star) && star[k].to == to {
				star[k].weight += l.weight
				l.weight = 0
				u.degree--
			} else {
				u.place, star = int32(len(star)), append(star, spoke{to: to, half: half, weight: l.weight})
			}
		}
		half = l.next[half&1]
	}
	e.star = star
	e.sortStar()
	return e.star
}

// smallStar is the size up to which quadratic loops without branches beat the usual sort and search.
const smallStar = 32

func (e *eliminator) sortStar() {
	star := e.star
	// Positive numbers order as their bits do. The last bits give way to the index, so that no two keys are equal.
	index := max(uint64(1)<<bits.Len(uint(len(star)-1)), smallStar) - 1
	e.keys = slices.Grow(e.keys[:0], len(star))[:len(star)]
	keys, sorted := e.keys, slices.Grow(e.spare[:0], len(star))[:len(star)]
	for k := range star {
		keys[k] = math.Float64bits(star[k].weight)&^index | uint64(k)
	}
	if len(star) > smallStar {
		slices.Sort(keys)
		for rank, key := range keys {
			sorted[rank] = star[key&index]
		}
	} else {
		for k, key := range keys {
			var rank uint64
			for _, other := range keys {
				rank += (other - key) >> 63
			}
			sorted[rank] = star[k]
		}
	}
	e.star, e.spare = sorted, star
}

// recordTransfers writes v's column of the factor. The heaviest neighbour takes what rounding leaves over.
func (e *eliminator) recordTransfers(b *block, v int32, total, inverse float64) {
	star, excessShare := e.star, b.excess[v]*inverse
	left, last := int32(total*inverse*shareSteps+0.5), len(star)-1
	for k := range star {
		s := &star[k]
		b.excess[s.to] += s.weight * excessShare
		s.steps = int32(s.weight * inverse * shareSteps)
		left -= s.steps
	}
	star[last].steps += left
	for k := last; k >= 0 && star[k].steps > 0; k -= 2 {
		t := transfer{v, [2]int32{star[k].to}, [2]float32{float32(star[k].steps) / shareSteps}}
		if k > 0 {
			t.to[1], t.share[1] = star[k-1].to, float32(star[k-1].steps)/shareSteps
		} else {
			t.to[1] = int32(len(b.nodes)) // a spare entry, so that nothing waits on the idle half
		}
		e.transfers = append(e.transfers, t)
	}
}

// heavierThan draws a spoke after the k-th, in proportion to its weight.
func (e *eliminator) heavierThan(k int) int {
	star := e.star
	// The conversion keeps the product from fusing with the subtraction below, so that both searches make the same draw.
	target, chosen := float64(e.uniform()*star[k].rest), k+1
	if len(star) > smallStar {
		return chosen + sort.Search(len(star)-1-chosen, func(i int) bool { return star[chosen+i].rest <= target })
	}
	for j := k + 1; j < len(star); j++ {
		chosen += int(math.Float64bits(target-star[j].rest) >> 63)
	}
	return chosen
}

// sampleClique turns each spoke into an edge to a heavier neighbour.
func (e *eliminator) sampleClique(inverse float64) {
	star := e.star
	last := len(star) - 1
	e.random = e.random*6364136223846793005 + 1442695040888963407
	for k := range last {
		s := &star[k]
		to, side := star[e.heavierThan(k)].to, s.half&1
		l, u := &e.links[s.half>>1], &e.nodes[to]
		l.weight, l.to[side^1], l.next[side] = s.weight*(s.rest*inverse), to, u.first
		u.first = s.half
		u.degree++
	}
	e.links[star[last].half>>1].weight = 0
	e.nodes[star[last].to].degree--
}

// uniform returns a number in [0, 1). Each star starts at random and then steps by the golden ratio, which spreads
// its edges more evenly than independent draws would.
func (e *eliminator) uniform() float64 {
	e.random += goldenRatio
	return float64(int64(e.random>>11)) / (1 << 53)
}
