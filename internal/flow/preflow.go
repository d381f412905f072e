package flow

import "context"

// residual is a network with a flow that keeps to the bounds but not yet to the supplies.
type residual struct {
	first   []int32 // the edges out of v are edges[first[v]:first[v+1]]
	edges   []edge
	forward []int32   // the edge in the direction of each arc but a loop
	excess  []float64 // the supply that each node has yet to send
}

// edge is one direction of an arc.
type edge struct {
	to, twin int32
	room     float64
}

// newResidual starts each arc at the flow nearest to zero, so that huge bounds do not swamp the supplies.
func newResidual(n *Network) *residual {
	r := &residual{first: make([]int32, len(n.Supply)+2), excess: append([]float64{0}, n.Supply...)}
	for a := range n.Tail {
		if tail, head := n.ends(a); tail != head {
			r.first[tail]++
			r.first[head]++
		}
	}
	r.edges, r.forward = make([]edge, accumulate(r.first)), make([]int32, len(n.Tail))
	// Each node's edges against its arcs come last. Where labels tie, flow then goes on rather than back.
	for a := range n.Tail {
		if tail, head := n.ends(a); tail != head {
			r.first[head]--
			r.forward[a] = r.first[head] // for now, the twin
		}
	}
	for a, twin := range r.forward {
		tail, head := n.ends(a)
		if tail == head {
			continue
		}
		x := min(max(0, n.Lower[a]), n.Upper[a])
		r.excess[tail] -= x
		r.excess[head] += x
		r.first[tail]--
		r.forward[a] = r.first[tail]
		r.edges[r.first[tail]] = edge{head, twin, n.Upper[a] - x}
		r.edges[twin] = edge{tail, r.first[tail], x - n.Lower[a]}
	}
	return r
}

func (r *residual) out(v int32) []edge { return r.edges[r.first[v]:r.first[v+1]] }

// mirror reverses every arc and negates every supply, which turns unmet demand into excess.
func (r *residual) mirror() {
	for v := range r.excess {
		r.excess[v] = -r.excess[v]
	}
	for i := range r.edges {
		if e := &r.edges[i]; int(e.twin) > i {
			e.room, r.edges[e.twin].room = r.edges[e.twin].room, e.room
		}
	}
}

// relabelCharge is the work that a relabelling counts for, beyond the edges that it scans.
const relabelCharge = 12

// Highest label first and waves take turns, of so much work for each node. The first can send excess down a long path
// one unit at a time, and the second does so while a larger excess climbs.
const turnPerNode = 2

// preflow is Goldberg and Tarjan's push-relabel method: by highest label and in waves, with global relabelling and gaps.
// A label is at most the distance to a node that lacks flow.
type preflow struct {
	*residual
	stuck   int32 // the label of nodes that have no such path
	label   []int32
	current []int32 // the edge at which each node's search resumes

	// The nodes with excess, a stack for each label.
	active, nextActive []int32
	highestActive      int32
	wave               int32 // the label that was last discharged
	inWaves            bool
	// All nodes that are not stuck, a list for each label.
	level, next, prev []int32
	highest           int32

	queue []int32
	work  int
}

func newPreflow(r *residual) *preflow {
	nodes := len(r.excess)
	ints := func() []int32 { return make([]int32, nodes) }
	return &preflow{
		residual: r, stuck: int32(nodes), label: ints(), current: ints(), active: ints(), nextActive: ints(),
		level: ints(), next: ints(), prev: ints(), queue: ints(),
	}
}

// drain moves as much excess as it can to nodes that lack flow.
func (p *preflow) drain(ctx context.Context) error {
	period := len(p.edges) + relabelCharge*len(p.label)
	p.relabelAll()
	for due, check, turn := p.work+period, p.work, p.work; ; {
		if p.work >= check {
			check = p.work + workPerCheck
			if ctx.Err() != nil {
				return ctx.Err()
			}
		}
		if p.work >= due {
			p.relabelAll()
			due = p.work + period
		}
		if p.work >= turn {
			turn, p.inWaves = p.work+turnPerNode*len(p.label), !p.inWaves
		}
		v := p.nextToDischarge()
		if v == none {
			return nil
		}
		p.discharge(v)
	}
}

// nextToDischarge takes the highest node with excess. In a wave, those that have risen above it wait for the next.
func (p *preflow) nextToDischarge() int32 {
	for p.inWaves && p.wave >= 0 && p.active[p.wave] == none {
		p.wave--
		p.work++
	}
	if !p.inWaves || p.wave < 0 {
		for p.highestActive >= 0 && p.active[p.highestActive] == none {
			p.highestActive--
		}
		if p.wave = p.highestActive; p.wave < 0 {
			return none
		}
	}
	v := p.active[p.wave]
	p.active[p.wave] = p.nextActive[v]
	return v
}

// relabelAll makes the labels exact, by a breadth-first search.
func (p *preflow) relabelAll() {
	p.highest, p.highestActive = 0, none
	queue := p.queue[:0]
	for v, excess := range p.excess {
		p.label[v], p.current[v], p.active[v], p.level[v] = p.stuck, p.first[v], none, none
		if excess < 0 {
			p.label[v] = 0
			queue = append(queue, int32(v))
		}
	}
	for i := 0; i < len(queue); i++ {
		v := queue[i]
		p.enlist(v)
		if p.excess[v] > 0 {
			p.activate(v)
		}
		for _, e := range p.out(v) {
			if p.label[e.to] == p.stuck && p.edges[e.twin].room > 0 {
				p.label[e.to] = p.label[v] + 1
				queue = append(queue, e.to)
			}
		}
	}
}

// discharge pushes from v until it has no excess or is stuck.
func (p *preflow) discharge(v int32) {
	for p.label[v] != p.stuck {
		for i, below := p.current[v], p.label[v]-1; i < p.first[v+1]; i++ {
			e := &p.edges[i]
			if e.room == 0 || p.label[e.to] != below {
				continue
			}
			amount, before := min(e.room, p.excess[v]), p.excess[e.to]
			e.room -= amount
			p.edges[e.twin].room += amount
			p.work++
			p.excess[e.to] += amount
			if before <= 0 && p.excess[e.to] > 0 {
				p.activate(e.to)
			}
			p.excess[v] -= amount
			if p.excess[v] == 0 {
				p.current[v] = i
				return
			}
		}
		p.relabel(v)
	}
}

func (p *preflow) relabel(v int32) {
	old := p.label[v]
	p.delist(v)
	p.label[v] = p.stuck
	if p.level[old] == none {
		// No path crosses an empty level.
		for ; p.highest > old; p.highest-- {
			for w := p.level[p.highest]; w != none; w = p.next[w] {
				p.label[w] = p.stuck
			}
			p.level[p.highest], p.active[p.highest] = none, none
		}
		return
	}
	for i, e := range p.out(v) {
		if e.room > 0 && p.label[e.to]+1 < p.label[v] {
			p.label[v], p.current[v] = p.label[e.to]+1, p.first[v]+int32(i)
		}
	}
	p.work += len(p.out(v)) + relabelCharge
	if p.label[v] != p.stuck {
		p.enlist(v)
	}
}

func (p *preflow) activate(v int32) {
	label := p.label[v]
	p.nextActive[v], p.active[label] = p.active[label], v
	p.highestActive = max(p.highestActive, label)
}

func (p *preflow) enlist(v int32) {
	label := p.label[v]
	p.prev[v], p.next[v] = none, p.level[label]
	if p.next[v] != none {
		p.prev[p.next[v]] = v
	}
	p.level[label], p.highest = v, max(p.highest, label)
}

func (p *preflow) delist(v int32) {
	if p.next[v] != none {
		p.prev[p.next[v]] = p.prev[v]
	}
	if p.prev[v] == none {
		p.level[p.label[v]] = p.next[v]
	} else {
		p.next[p.prev[v]] = p.next[v]
	}
}
