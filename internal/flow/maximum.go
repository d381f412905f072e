package flow

import (
	"context"
	"math"
)

// returnArc recognises a maximum flow: a circulation in which zero flow is feasible, and only one arc has a cost, which
// is negative. It returns that arc, which leads from the sink to the source, or none.
func (n *Network) returnArc() int {
	back := none
	for a, cost := range n.Cost {
		if cost > 0 || cost < 0 && back != none || n.Lower[a] > 0 || n.Upper[a] < 0 {
			return none
		}
		if cost < 0 {
			back = a
		}
	}
	for _, supply := range n.Supply {
		if supply != 0 {
			return none
		}
	}
	// Push-relabel works in floating point, which must stay exact.
	if back == none || n.Tail[back] == n.Head[back] || n.volume(math.Inf(1), 0) >= maxExact/2 {
		return none
	}
	return back
}

// maximumFlow solves a network that has a return arc by push-relabel. The flows and potentials are exact and optimal,
// but need not be a vertex.
func (n *Network) maximumFlow(ctx context.Context, back int) (x, y []float64, err error) {
	sink, source := n.ends(back)
	// Only a path with no limits can carry more than the volume.
	volume := n.volume(math.Inf(1), 0)
	offered := min(n.Upper[back], volume+1)
	p := newPreflow(newResidual(n))
	closed := &p.edges[p.forward[back]]
	closed.room, p.edges[closed.twin].room = 0, 0
	p.excess[source], p.excess[sink] = offered, -offered
	if err := p.drain(ctx); err != nil {
		return nil, nil, err
	}
	value := offered + p.excess[sink]
	if value > volume {
		return nil, nil, ErrUnbounded
	}
	y = make([]float64, len(n.Supply))
	if value < offered {
		p.relabelAll()
		side := func(v int) float64 {
			if p.label[v] == p.stuck {
				return 0
			}
			return n.Cost[back]
		}
		for v := range y {
			y[v] = side(v+1) - side(ground)
		}
		// What did not get through goes back to the source.
		p.excess[source], p.excess[sink] = p.excess[source]-(offered-value), 0
		if err := p.drain(ctx); err != nil {
			return nil, nil, err
		}
	}
	x = p.flows(n)
	x[back] = value
	return x, y, nil
}

// flows reads each arc's flow from the room that it has left. It leaves zero on loops and on arcs with no bounds.
func (r *residual) flows(n *Network) []float64 {
	x := make([]float64, len(n.Tail))
	for a, at := range r.forward {
		switch {
		case n.Tail[a] == n.Head[a]:
		case !math.IsInf(n.Upper[a], 1):
			x[a] = n.Upper[a] - r.edges[at].room
		case !math.IsInf(n.Lower[a], -1):
			x[a] = n.Lower[a] + r.edges[r.edges[at].twin].room
		}
	}
	return x
}
