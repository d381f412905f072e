package laplacian

import (
	"slices"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/internal/parallel"
)

// A graph is cut into about maxLeaves parts, of a size that fits a core's cache but is worth a task. The cuts depend
// on the graph alone, never on the number of threads.
const (
	maxLeaves = 32

	minLeafSize, maxLeafSize = 2500, 20000
	// A separator above this share of its part, as in an expander, would leave too little to do in parallel.
	maxSeparatorShare = 0.15
	// lineNodes is the number of a vector's entries in a cache line.
	lineNodes = 8
)

// block is a set of nodes that one task eliminates: a part of the graph, or the separator between two parts.
// Every edge joins a block to itself or to one of its ancestors.
type block struct {
	id       int
	parent   *block
	children []*block
	// nodes lists the block's own nodes and then its halo, the ancestors' nodes that its subtree touches.
	// A place in this list is a local index.
	nodes []int32
	own   int
	// lines has one own node from each cache line of a vector that holds any.
	lines []int32
	// up is the parent's local index of each halo node.
	up []int32
	// edges are those whose earlier end is in this block.
	edges []blockEdge
	blockFactor
}

type blockEdge struct{ u, v, slot int32 }

// partition cuts a graph by repeated breadth-first bisection.
type partition struct {
	graph    *Matrix
	leafSize int
	levels   [][]*block // the root first
	owner    []int32    // the id of each node's block
	half     []uint8
}

// The states of a node while its block is cut.
const (
	unseen = iota
	queued
	near
)

func newPartition(graph *Matrix, cut bool) [][]*block {
	n := graph.Nodes()
	p := &partition{graph: graph, leafSize: n, owner: memory.Make[int32](n), half: make([]uint8, n)}
	if cut {
		p.leafSize = min(max(n/maxLeaves*5/4, minLeafSize), maxLeafSize)
	}
	root := &block{nodes: memory.Make[int32](n)}
	for i := range root.nodes {
		root.nodes[i] = int32(i)
	}
	for level, ids := []*block{root}, 1; len(level) > 0; {
		p.levels = append(p.levels, level)
		parallel.Tasks(graph.pool, len(level), p, func(p *partition, task, _ int) { p.bisect(level[task]) })
		var next []*block
		for _, b := range level {
			for _, child := range b.children {
				child.id, next = ids, append(next, child)
				ids++
			}
		}
		parallel.Tasks(graph.pool, len(next), p, func(p *partition, task, _ int) { p.claim(next[task]) })
		level = next
	}
	p.sortNodes()
	p.link()
	return p.levels
}

// sortNodes puts each block's nodes in the graph's own order, which is usually the order of memory too.
func (p *partition) sortNodes() {
	blocks := slices.Concat(p.levels...)
	for _, b := range blocks {
		b.nodes = memory.Make[int32](b.own + b.own/8)[:0]
	}
	for i, id := range p.owner {
		blocks[id].nodes = append(blocks[id].nodes, int32(i))
	}
}

func (p *partition) claim(b *block) {
	for _, i := range b.nodes {
		p.owner[i], p.half[i] = int32(b.id), unseen
	}
}

// bisect makes b the separator between two new blocks, unless b is small or has no small separator.
func (p *partition) bisect(b *block) {
	size := len(b.nodes)
	b.own = size
	if size <= p.leafSize {
		return
	}
	// The node that a search reaches last is far out, so a second search from it cuts across the long axis.
	order := p.search(b, b.nodes[0], memory.Make[int32](size)[:0])
	p.unmark(order)
	order = p.search(b, order[size-1], order[:0])
	for _, i := range order[:size/2] {
		p.half[i] = near
	}
	var separator, far []int32
	for _, i := range order[size/2:] {
		if p.touchesNear(b, i) {
			separator = append(separator, i)
		} else {
			far = append(far, i)
		}
	}
	if float64(len(separator)) <= maxSeparatorShare*float64(size) {
		b.nodes, b.own = separator, len(separator)
		b.children = []*block{{parent: b, nodes: slices.Clip(order[:size/2])}, {parent: b, nodes: far}}
	}
}

func (p *partition) unmark(nodes []int32) {
	for _, i := range nodes {
		p.half[i] = unseen
	}
}

// search appends b's nodes to order, breadth first from start and then component by component.
func (p *partition) search(b *block, start int32, order []int32) []int32 {
	id, spare := int32(b.id), b.nodes
	for next := 0; next < len(b.nodes); next++ {
		if next == len(order) {
			for p.half[start] != unseen {
				start, spare = spare[0], spare[1:]
			}
			p.half[start], order = queued, append(order, start)
		}
		for slot, end := p.graph.slots(order[next]); slot < end; slot += sliceRows {
			if j := p.graph.neighbor[slot]; p.owner[j] == id && p.half[j] == unseen {
				p.half[j], order = queued, append(order, j)
			}
		}
	}
	return order
}

func (p *partition) touchesNear(b *block, i int32) bool {
	for slot, end := p.graph.slots(i); slot < end; slot += sliceRows {
		if j := p.graph.neighbor[slot]; p.owner[j] == int32(b.id) && p.half[j] == near {
			return true
		}
	}
	return false
}

// link gives each block its halo and its edges, children first. An ancestor has a smaller id than its descendants.
func (p *partition) link() {
	local := memory.Make[int32](len(p.owner))
	for _, level := range slices.Backward(p.levels) {
		for _, b := range level {
			p.linkBlock(b, local)
		}
	}
}

func (p *partition) linkBlock(b *block, local []int32) {
	ends := 0
	for k, i := range b.nodes {
		local[i] = int32(k)
		ends += int(p.graph.degree[i])
		if k == 0 || i/lineNodes != b.nodes[k-1]/lineNodes {
			b.lines = append(b.lines, i)
		}
	}
	index := func(i int32) int32 {
		if k := local[i]; int(k) >= len(b.nodes) || b.nodes[k] != i {
			local[i], b.nodes = int32(len(b.nodes)), append(b.nodes, i)
		}
		return local[i]
	}
	for _, child := range b.children {
		for _, i := range child.nodes[child.own:] {
			child.up = append(child.up, index(i))
		}
	}
	b.edges = memory.Make[blockEdge](ends/2 + ends/16)[:0]
	for k, i := range b.nodes[:b.own] {
		for slot, end := p.graph.slots(i); slot < end; slot += sliceRows {
			if j := p.graph.neighbor[slot]; int(p.owner[j]) < b.id || int(p.owner[j]) == b.id && j > i {
				b.edges = append(b.edges, blockEdge{int32(k), index(j), slot})
			}
		}
	}
}
