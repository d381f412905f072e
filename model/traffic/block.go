package traffic

import "context"

// block is one origin's part of the problem.
type block struct {
	links      []int32 // one variable for each, ascending
	tail, head []int32 // their ends, as rows of the block
	supply     []float64
	forced     []forcedFlow
	unrouted   []Trip
}

// forcedFlow is an origin's flow on a link that its trips cannot avoid, such as the only one into a zone.
type forcedFlow struct {
	link int32
	flow float64
}

// blockBuilder is one thread's workspace for making blocks.
type blockBuilder struct {
	*pruner
	supply      []float64
	degree, row []int32
}

func newBlockBuilder(r *roads) *blockBuilder {
	nodes := len(r.number)
	return &blockBuilder{newPruner(r), make([]float64, nodes), make([]int32, nodes), make([]int32, nodes)}
}

// build returns a block with no links if a trip has no route, or if ctx ends.
func (w *blockBuilder) build(ctx context.Context, o *origin) block {
	b := block{unrouted: w.prune(ctx, o)}
	if b.unrouted != nil || ctx.Err() != nil {
		return b
	}
	clear(w.supply)
	w.supply[o.node] = o.total()
	for _, d := range o.demands {
		w.supply[d.node] = -d.volume
	}
	clear(w.degree)
	count := 0
	for k, usable := range w.usable {
		if usable {
			w.degree[w.tail[k]]++
			w.degree[w.head[k]]++
			count++
		}
	}
	b.forced = w.peel(o.node)
	count -= len(b.forced)

	for i, degree := range w.degree {
		if degree > 0 {
			w.row[i], b.supply = int32(len(b.supply)), append(b.supply, w.supply[i])
		}
	}
	b.links, b.tail, b.head = make([]int32, 0, count), make([]int32, 0, count), make([]int32, 0, count)
	for k, usable := range w.usable {
		if usable {
			b.links = append(b.links, int32(k))
			b.tail, b.head = append(b.tail, w.row[w.tail[k]]), append(b.head, w.row[w.head[k]])
		}
	}
	return b
}

// peel removes each node that has only one link, whose flow is then known, and passes its supply along that link.
// The origin goes last, so that every flow is a sum of demands, or the total less some of them.
func (w *blockBuilder) peel(origin int32) (forced []forcedFlow) {
	for i := range w.degree {
		for node := int32(i); node != origin && w.degree[node] == 1; {
			k := w.firstUsable(w.in.at(node))
			forced = append(forced, forcedFlow{k, -w.supply[node]})
			node = w.merge(k, node, w.tail[k])
		}
	}
	for node := origin; w.degree[node] == 1; {
		k := w.firstUsable(w.out.at(node))
		forced = append(forced, forcedFlow{k, w.supply[node]})
		node = w.merge(k, node, w.head[k])
	}
	return forced
}

func (w *blockBuilder) firstUsable(links []int32) int32 {
	for !w.usable[links[0]] {
		links = links[1:]
	}
	return links[0]
}

// merge folds a leaf into the other end of its link, which it returns.
func (w *blockBuilder) merge(link, leaf, other int32) int32 {
	w.usable[link] = false
	w.supply[other] += w.supply[leaf]
	w.degree[leaf]--
	w.degree[other]--
	return other
}
