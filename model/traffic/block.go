package traffic

import "context"

// block is the links among which one origin has a choice. The first release stored a flow for each of them, and
// blocks serve only to read those.
type block struct {
	links    []int32 // ascending
	forced   []forcedFlow
	unrouted []Trip
}

// forcedFlow is an origin's flow on a link that its trips cannot avoid, such as the only one into a zone.
type forcedFlow struct {
	link int32
	flow float64
}

// blockBuilder is a workspace for making blocks.
type blockBuilder struct {
	*pruner
	supply []float64
	degree []int32
}

func newBlockBuilder(r *roads) *blockBuilder {
	nodes := len(r.number)
	return &blockBuilder{newPruner(r), make([]float64, nodes), make([]int32, nodes)}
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
	for k, usable := range w.usable {
		if usable {
			w.degree[w.tail[k]]++
			w.degree[w.head[k]]++
		}
	}
	b.forced = w.peel(o.node)
	for k, usable := range w.usable {
		if usable {
			b.links = append(b.links, int32(k))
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
