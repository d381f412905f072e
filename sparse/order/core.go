package order

import "context"

// core is what is left of a graph once its vertices of low degree are eliminated. A KKT matrix has mostly such, and
// they only slow the search for separators.
type core struct {
	graph
	// vertices has each one's number in the whole graph. It stands for all those on its ring.
	vertices, ring []int32
}

// A core is formed if leastLowShare of the vertices have degrees up to lowDegree, which a mesh has not. Elimination
// then goes on up to lowScore.
const leastLowShare, lowDegree, lowScore = 0.2, 3, 5

// reduce lists the eliminated vertices at the start of perm, and returns their number. The core is g itself if too few
// would go, or if nearly all would: a tree or a band is dissected for its balance, not for its fill.
func reduce(ctx context.Context, perm []int32, g *graph) (c core, eliminated int, err error) {
	n, low := g.size(), 0
	for v := range int32(n) {
		if g.degree(v) <= lowDegree {
			low++
		}
	}
	if float64(low) >= leastLowShare*float64(n) {
		q := new(quotient)
		q.load(g, n)
		if eliminated, err = q.eliminateUpTo(ctx, perm, lowScore); err != nil {
			return c, 0, err
		}
		if n-eliminated > leafSize {
			return q.core(), eliminated, nil
		}
	}
	all := identity(n)
	return core{*g, all, all}, 0, nil
}

// core returns the variables' graph, with each element written out as a clique.
func (q *quotient) core() core {
	c, place := core{graph: graph{ptr: []int32{0}}, ring: q.ring}, filled(nil, len(q.nodes), none)
	for v := range q.nodes {
		if q.nodes[v].weight > 0 {
			place[v], c.vertices = int32(len(c.vertices)), append(c.vertices, int32(v))
		}
	}
	seenBy := filled(nil, len(q.nodes), none)
	for _, v := range c.vertices {
		x := &q.nodes[v]
		seenBy[v] = v
		join := func(list []int32) {
			for _, u := range list {
				if place[u] != none && seenBy[u] != v {
					seenBy[u], c.adj = v, append(c.adj, place[u])
				}
			}
		}
		for _, e := range q.list(x)[:x.elements] {
			join(q.list(&q.nodes[e]))
		}
		join(q.list(x)[x.elements:])
		c.ptr = append(c.ptr, int32(len(c.adj)))
	}
	return c
}

// expand sets perm to the whole graph's vertices, for an order of the core's.
func (c core) expand(perm, order []int32) {
	perm = perm[:0]
	for _, k := range order {
		perm = appendRing(perm, c.ring, c.vertices[k])
	}
}

// appendRing appends the vertices on v's ring, with v last.
func appendRing(perm, ring []int32, v int32) []int32 {
	for u := ring[v]; u != v; u = ring[u] {
		perm = append(perm, u)
	}
	return append(perm, v)
}

func identity(n int) []int32 {
	s := resized[int32](nil, n)
	for v := range s {
		s[v] = int32(v)
	}
	return s
}
