package starmesh

import (
	"context"
	"slices"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/internal/parallel"
)

const (
	// maxDegree is the most spokes that a star may have, and mostAdded how many more edges its mesh may have.
	maxDegree, mostAdded = 4, 2
	// Sweeps end when fewer than one node in leastYield could go, so together they take linear time.
	leastYield = 64
	// A degree is passed over for a higher one if it has fewer than one in leastShare of the nodes that could go.
	leastShare = 16
)

// peeler eliminates the stars that lie within a range of nodes. It touches no other node.
type peeler struct {
	*graph
	lo, hi int32
	// waiting are the nodes that may still go, and blocked those that only a peeler of a wider range can take.
	waiting, blocked []int32
	free             []int32 // edges
	stars
}

// peel returns the stars of each block, and those that are left for one task to take afterwards.
func (g *graph) peel(ctx context.Context, pool *parallel.Pool) (blocks []stars, seams stars) {
	nodes, spare := int32(len(g.degree)), int32(g.starts[g.blocks()])
	peelers := make([]peeler, g.blocks())
	parallel.Tasks(pool, len(peelers), peelers, func(peelers []peeler, block, _ int) {
		lo := int32(block) * blockNodes
		p := peeler{graph: g, lo: lo, hi: lo + min(blockNodes, nodes-lo)}
		p.waiting, p.free = span(p.lo, p.hi), span(spare+p.lo/nodesPerSpare, spare+p.hi/nodesPerSpare)
		p.sweepAll(ctx)
		peelers[block] = p
	})
	whole := peeler{graph: g, hi: nodes}
	for _, p := range peelers {
		blocks, whole.free = append(blocks, p.stars), append(whole.free, p.free...)
		left := slices.Concat(p.waiting, p.blocked)
		slices.Sort(left)
		whole.waiting = append(whole.waiting, left...)
	}
	whole.sweepAll(ctx)
	return blocks, whole.stars
}

func span(lo, hi int32) []int32 {
	s := make([]int32, hi-lo)
	for k := range s {
		s[k] = lo + int32(k)
	}
	return s
}

// sweepAll eliminates nodes in sweeps, each of one degree. That is close to minimum degree order.
func (p *peeler) sweepAll(ctx context.Context) {
	for degree, count := p.nextDegree(); count > 0 && ctx.Err() == nil; degree, count = p.nextDegree() {
		if p.nodes == nil { // enough for most graphs
			p.nodes, p.stars.edges = memory.Make[int32](3 * count)[:0], memory.Make[int32](5 * count)[:0]
		}
		before, left := len(p.nodes), p.waiting[:0]
		for _, v := range p.waiting {
			switch {
			case p.degree[v] != degree:
				left = append(left, v)
			case p.mayEliminate(v):
				p.eliminate(v)
			default:
				p.blocked = append(p.blocked, v)
			}
		}
		p.runs, p.waiting = append(p.runs, run{int(degree), (len(p.nodes) - before) / int(1+degree)}), left
	}
	p.shares = memory.Make[float64](len(p.nodes))
}

// nextDegree also returns how many nodes could go, or zero if those are too few.
func (p *peeler) nextDegree() (degree uint8, count int) {
	var counts [hub + 1]int
	for _, v := range p.waiting {
		counts[p.degree[v]]++
	}
	for _, c := range counts[:maxDegree+1] {
		count += c
	}
	if count*leastYield <= len(p.waiting) {
		return 0, 0
	}
	for counts[degree]*leastShare < count {
		degree++
	}
	return degree, count
}

func (p *peeler) mayEliminate(v int32) bool {
	for _, u := range p.lists[v].neighbor[:p.degree[v]] {
		if u < p.lo || u >= p.hi {
			return false
		}
	}
	return p.degree[v] < maxDegree || len(p.free) >= mostAdded
}

func (p *peeler) eliminate(v int32) {
	star := &p.lists[v]
	neighbors, spokes := star.neighbor[:p.degree[v]], star.edge[:p.degree[v]]
	p.nodes, p.degree[v] = append(p.nodes, v), gone
	for k, u := range neighbors {
		p.nodes, p.stars.edges, p.free = append(p.nodes, u), append(p.stars.edges, spokes[k]), append(p.free, spokes[k])
		p.graph.edges[spokes[k]] = unused
		p.unlink(u, v)
	}
	for k, u := range neighbors {
		for _, other := range neighbors[:k] {
			p.stars.edges = append(p.stars.edges, p.join(u, other))
		}
	}
}

// join returns the edge between two nodes, which it adds if there is none.
func (p *peeler) join(u, v int32) int32 {
	edge := p.between(u, v)
	if edge < 0 {
		edge, p.free = p.free[len(p.free)-1], p.free[:len(p.free)-1]
		p.graph.edges[edge] = Edge{u, v}
		p.link(edge)
	}
	return edge
}
