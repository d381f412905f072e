package flow

import (
	"context"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/memory"
)

const (
	// maxThroughArcs is the number of arcs at a node on a two-way chain.
	maxThroughArcs = 4
	// Finding the core pays if there is a node to remove for every so many arcs.
	arcsPerRemoval = 24
	// An arc's fate is the shortcut that replaces it, or one of these.
	kept, dropped = 0, -1
)

// core is a network without its dead ends and chains, which are much of a road map.
//
// Only a plain node goes: one with no supply, whose arcs have a positive cost and a lower bound of zero. No optimal flow
// turns back at such a node. So with one neighbour it carries nothing, and with two, each way through it acts as a
// single arc, a shortcut. Shortcuts are numbered after the arcs of the whole network.
type core struct {
	*Network
	whole     *Network
	nodes     []int32 // of the whole network, for each of the core
	arcs      []int32 // or shortcuts, likewise
	shortcuts []shortcut
	fate      []int32
	removed   []int32 // in order

	degree []int32 // of a plain node that is still there, or none
	// The arcs at a plain node v are incident[first[v]:first[v+1]]. Once it is removed, they are those it had then.
	first, incident []int32
}

// passage is an arc with a lower bound of zero.
type passage struct {
	tail, head  int32
	upper, cost float64
}

type shortcut struct {
	passage
	in, out int32
}

// findCore returns nil if there is little to remove.
func findCore(ctx context.Context, n *Network) (*core, error) {
	c := &core{whole: n}
	queue := c.firstRemovals()
	if len(queue) == 0 || len(queue)*arcsPerRemoval < len(n.Tail) {
		return nil, nil
	}
	c.listArcs()
	c.shortcuts = make([]shortcut, 0, len(queue))
	for i := 0; i < len(queue); i++ {
		if i%workPerCheck == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		queue = c.remove(queue[i], queue)
	}
	if c.collect(); len(c.removed) == 0 || c.pathCost() >= maxPathCost {
		return nil, nil
	}
	return c, nil
}

// firstRemovals finds the degrees of the plain nodes, and returns those of low degree.
func (c *core) firstRemovals() (low []int32) {
	n, idle := c.whole, 0
	c.degree = slices.Repeat([]int32{none}, len(n.Supply)+1)
	for v, supply := range n.Supply {
		if supply == 0 {
			c.degree[v+1] = 0
			idle++
		}
	}
	if idle*arcsPerRemoval < len(n.Tail) {
		return nil
	}
	for a, cost := range n.Cost {
		tail, head := n.ends(a)
		for _, v := range [...]int32{tail, head} {
			if cost <= 0 || n.Lower[a] != 0 || tail == head {
				c.degree[v] = none
			} else if c.degree[v] != none {
				c.degree[v]++
			}
		}
	}
	for v := range int32(len(c.degree)) {
		if c.mayGo(v) {
			low = append(low, v)
		}
	}
	return low
}

func (c *core) mayGo(v int32) bool { return c.degree[v] != none && c.degree[v] <= maxThroughArcs }

func (c *core) listArcs() {
	c.first = make([]int32, len(c.degree)+1)
	for v, degree := range c.degree {
		c.first[v] = max(degree, 0)
	}
	c.incident, c.fate = memory.Make[int32](int(accumulate(c.first))), memory.Make[int32](len(c.whole.Tail))
	for a := range c.fate {
		tail, head := c.whole.ends(a)
		for _, v := range [...]int32{tail, head} {
			if c.degree[v] != none {
				c.first[v]--
				c.incident[c.first[v]] = int32(a)
			}
		}
	}
}

func (c *core) passage(arc int32) passage {
	if k := int(arc) - len(c.whole.Tail); k >= 0 {
		return c.shortcuts[k].passage
	}
	tail, head := c.whole.ends(int(arc))
	return passage{tail, head, c.whole.Upper[arc], c.whole.Cost[arc]}
}

// neighbours holds a node's arcs by neighbour, for at most two.
type neighbours struct {
	neighbour, in, out [2]int32
	parallel           bool // whether some arc was overwritten by one beside it
}

// survey brings the list of a node's arcs up to date and sorts them. It reports whether the node can be removed.
func (c *core) survey(v int32) (s neighbours, ok bool) {
	nothing := [2]int32{none, none}
	s = neighbours{neighbour: nothing, in: nothing, out: nothing}
	for i := c.first[v]; i < c.first[v+1]; i++ {
		arc := c.incident[i]
		for arc != dropped && c.fate[arc] != kept {
			arc = c.fate[arc]
		}
		if c.incident[i] = arc; arc == dropped {
			continue
		}
		p := c.passage(arc)
		other, arcs := p.tail, &s.in
		if other == v {
			other, arcs = p.head, &s.out
		}
		side := slices.IndexFunc(s.neighbour[:], func(u int32) bool { return u == other || u == none })
		if side < 0 {
			return s, false
		}
		s.parallel = s.parallel || arcs[side] != none
		s.neighbour[side], arcs[side] = other, arc
	}
	return s, s.neighbour[1] == none || !s.parallel
}

// remove takes a node out if it can, and appends to the queue the neighbours that may follow.
func (c *core) remove(v int32, queue []int32) []int32 {
	if !c.mayGo(v) {
		return queue
	}
	s, ok := c.survey(v)
	if !ok {
		return queue
	}
	c.degree[v], c.removed = none, append(c.removed, v)
	for side, in := range s.in {
		if out := s.out[1-side]; in != none && out != none {
			p, q := c.passage(in), c.passage(out)
			c.fate[in], c.fate[out] = int32(len(c.fate)), int32(len(c.fate))
			c.fate = append(c.fate, kept)
			c.shortcuts = append(c.shortcuts, shortcut{passage{p.tail, q.head, min(p.upper, q.upper), p.cost + q.cost}, in, out})
		}
	}
	for _, arc := range c.incident[c.first[v]:c.first[v+1]] {
		if arc == dropped || c.fate[arc] != kept {
			continue
		}
		c.fate[arc] = dropped
		p := c.passage(arc)
		if other := p.tail ^ p.head ^ v; c.degree[other] != none {
			if c.degree[other]--; c.mayGo(other) {
				queue = append(queue, other)
			}
		}
	}
	return queue
}

// collect makes a network of what is left.
func (c *core) collect() {
	number := make([]int32, len(c.degree))
	for _, v := range c.removed {
		number[v] = none
	}
	number[ground], c.nodes = -1, make([]int32, 0, len(c.whole.Supply)-len(c.removed))
	for v := range int32(len(c.whole.Supply)) {
		if number[v+1] != none {
			number[v+1], c.nodes = int32(len(c.nodes)), append(c.nodes, v)
		}
	}
	c.arcs = make([]int32, 0, len(c.whole.Tail))
	for arc, fate := range c.fate {
		if fate == kept {
			c.arcs = append(c.arcs, int32(arc))
		}
	}
	size := len(c.arcs)
	c.Network = &Network{
		Tail: memory.Make[int32](size), Head: memory.Make[int32](size), Supply: pick(c.whole.Supply, c.nodes),
		Lower: memory.Make[float64](size), Upper: memory.Make[float64](size), Cost: memory.Make[float64](size),
	}
	for a, arc := range c.arcs {
		p := c.passage(arc)
		c.Tail[a], c.Head[a], c.Upper[a], c.Cost[a] = number[p.tail], number[p.head], p.upper, p.cost
		if int(arc) < len(c.whole.Lower) {
			c.Lower[a] = c.whole.Lower[arc]
		}
	}
}

func pick(values []float64, indices []int32) []float64 {
	picked := memory.Make[float64](len(indices))
	for k, i := range indices {
		picked[k] = values[i]
	}
	return picked
}

// restrict turns a guess for the whole network into one for the core.
func (c *core) restrict(x, y []float64) (coreX, coreY []float64) {
	if x != nil {
		x = slices.Grow(slices.Clip(x), len(c.shortcuts))
		for _, s := range c.shortcuts {
			x = append(x, min(x[s.in], x[s.out]))
		}
		coreX = pick(x, c.arcs)
	}
	if y != nil {
		coreY = pick(y, c.nodes)
	}
	return coreX, coreY
}

// extend turns an optimal vertex of the core into one of the whole network.
func (c *core) extend(sol *Solution) *Solution {
	arcs := len(c.whole.Tail)
	x, y := memory.Make[float64](len(c.fate)), make([]float64, len(c.degree))
	for a, arc := range c.arcs {
		x[arc] = sol.Flow[a]
	}
	for k, s := range slices.Backward(c.shortcuts) {
		x[s.in], x[s.out] = x[arcs+k], x[arcs+k]
	}
	for k, v := range c.nodes {
		y[v+1] = sol.Potential[k]
	}
	for _, v := range slices.Backward(c.removed) {
		y[v] = c.potentialAt(v, x, y)
	}
	return &Solution{Flow: x[:arcs:arcs], Potential: y[1:], Pivots: sol.Pivots}
}

// potentialAt returns a potential for a removed node at which none of its arcs should change its flow.
func (c *core) potentialAt(v int32, x, y []float64) float64 {
	least, most := math.Inf(-1), math.Inf(1)
	for _, arc := range c.incident[c.first[v]:c.first[v+1]] {
		if arc == dropped {
			continue
		}
		p := c.passage(arc)
		level, mayGain, mayLose := y[p.tail]-p.cost, x[arc] < p.upper, x[arc] > 0
		if p.tail == v {
			level, mayGain, mayLose = y[p.head]+p.cost, mayLose, mayGain
		}
		if mayGain {
			least = max(least, level)
		}
		if mayLose {
			most = min(most, level)
		}
	}
	if math.IsInf(least, -1) {
		return min(most, 0)
	}
	return least
}
