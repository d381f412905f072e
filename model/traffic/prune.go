package traffic

// pruner finds the links that one origin needs. Times are never negative, so some equilibrium uses only routes that
// visit no node twice. A link u → v is on no such route if every way from the origin to u passes v, or every way from
// v to a destination passes u. Those are questions about dominators, answered as by Cooper, Harvey and Kennedy (2001).
//
// Every link that is left lies on a walk from the origin to a destination, so a strictly positive flow exists.
type pruner struct {
	*roads
	usable []bool // for each link

	// A search numbers the nodes that it reaches in postorder, from 1. The others have the rank 0. All its roots hang
	// from one more node, of the highest rank.
	rank      []int32
	order     []int32 // the node of each rank
	dominator []int32 // by rank, the rank of the nearest
	isRoot    []bool
	stack     []visit
}

type visit struct{ node, next int32 }

// direction is a way to follow the links, which then lead from near to far.
type direction struct {
	leaving, entering star
	near, far         []int32
}

func newPruner(r *roads) *pruner {
	nodes := len(r.number)
	return &pruner{
		roads: r, usable: make([]bool, len(r.tail)),
		rank: make([]int32, nodes), dominator: make([]int32, nodes+2), isRoot: make([]bool, nodes),
	}
}

// prune sets p.usable for an origin, and returns the trips that have no route.
func (p *pruner) prune(o *origin) (unrouted []Trip) {
	for _, k := range p.out.links {
		p.usable[k] = p.through[p.tail[k]] || p.tail[k] == o.node
	}
	forward, backward := direction{p.out, p.in, p.tail, p.head}, direction{p.in, p.out, p.head, p.tail}
	start := []demand{{node: o.node}}
	p.sweep(forward, start)
	for _, d := range o.demands {
		if p.rank[d.node] == 0 {
			unrouted = append(unrouted, Trip{p.number[o.node], p.number[d.node], d.volume})
		}
	}
	for changed := true; changed; {
		changed = p.sweep(backward, o.demands) && p.sweep(forward, start)
	}
	return unrouted
}

// sweep drops the links that the roots do not reach, and those that lead back to a dominator of their near end.
// It reports whether there were any. A second sweep the same way would find none.
func (p *pruner) sweep(d direction, roots []demand) (changed bool) {
	p.search(d, roots)
	p.findDominators(d)
	for _, k := range p.out.links {
		if !p.usable[k] {
			continue
		}
		near, far := p.rank[d.near[k]], p.rank[d.far[k]]
		for near != 0 && near < far {
			near = p.dominator[near]
		}
		if near == 0 || near == far {
			p.usable[k], changed = false, true
		}
	}
	return changed
}

// search ranks the nodes, depth first.
func (p *pruner) search(d direction, roots []demand) {
	const open = -1
	clear(p.rank)
	clear(p.isRoot)
	p.order = append(p.order[:0], 0)
	for _, root := range roots {
		p.isRoot[root.node] = true
		if p.rank[root.node] == 0 {
			p.rank[root.node], p.stack = open, append(p.stack, visit{node: root.node})
		}
		for len(p.stack) > 0 {
			top := &p.stack[len(p.stack)-1]
			links := d.leaving.at(top.node)
			if int(top.next) == len(links) {
				p.rank[top.node], p.order = int32(len(p.order)), append(p.order, top.node)
				p.stack = p.stack[:len(p.stack)-1]
				continue
			}
			k := links[top.next]
			top.next++
			if p.usable[k] && p.rank[d.far[k]] == 0 {
				p.rank[d.far[k]], p.stack = open, append(p.stack, visit{node: d.far[k]})
			}
		}
	}
}

func (p *pruner) findDominators(d direction) {
	top := int32(len(p.order))
	clear(p.dominator)
	for changed := true; changed; {
		changed = false
		for rank := top - 1; rank > 0; rank-- {
			node, nearest := p.order[rank], int32(0)
			if p.isRoot[node] {
				nearest = top
			}
			for _, k := range d.entering.at(node) {
				if before := p.rank[d.near[k]]; nearest != top && p.usable[k] && p.dominator[before] != 0 {
					nearest = p.commonDominator(before, nearest)
				}
			}
			if nearest != p.dominator[rank] {
				p.dominator[rank], changed = nearest, true
			}
		}
	}
}

// commonDominator returns the nearest rank that dominates both a and b, or a if b is 0.
func (p *pruner) commonDominator(a, b int32) int32 {
	for b != 0 && a != b {
		if a < b {
			a = p.dominator[a]
		} else {
			b = p.dominator[b]
		}
	}
	return a
}
