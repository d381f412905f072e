package traffic

import "context"

// pruner finds the links that one origin needs. Times are never negative, so some equilibrium uses only routes that
// visit no node twice. A link u → v is on no such route if every way from the origin to u passes v, or every way from
// v to a destination passes u.
//
// Every link that is left lies on a walk from the origin to a destination, so a strictly positive flow exists.
type pruner struct {
	*roads
	usable []bool // for each link
	tree   dominators
}

func newPruner(r *roads) *pruner {
	return &pruner{roads: r, usable: make([]bool, len(r.tail)), tree: newDominators(len(r.number))}
}

// prune sets p.usable for an origin, and returns the trips that have no route. It stops short if ctx ends.
func (p *pruner) prune(ctx context.Context, o *origin) (unrouted []Trip) {
	for _, k := range p.out.links {
		p.usable[k] = p.through[p.tail[k]] || p.tail[k] == o.node
	}
	forward, backward := direction{p.out, p.in, p.tail, p.head}, direction{p.in, p.out, p.head, p.tail}
	start := []demand{{node: o.node}}
	p.sweep(forward, start)
	for _, d := range o.demands {
		if !p.tree.reached(d.node) {
			unrouted = append(unrouted, Trip{Origin: p.number[o.node], Destination: p.number[d.node], Volume: d.volume})
		}
	}
	for changed := true; changed && ctx.Err() == nil; {
		changed = p.sweep(backward, o.demands) && p.sweep(forward, start)
	}
	return unrouted
}

// sweep drops the links that the roots do not reach, and those that lead back to a dominator of their near end.
// It reports whether there were any. A second sweep the same way would find none.
func (p *pruner) sweep(d direction, roots []demand) (changed bool) {
	p.tree.find(d, p.usable, roots)
	for _, k := range p.out.links {
		if p.usable[k] && (!p.tree.reached(d.near[k]) || p.tree.dominates(d.far[k], d.near[k])) {
			p.usable[k], changed = false, true
		}
	}
	return changed
}
