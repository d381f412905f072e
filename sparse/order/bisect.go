package order

import "context"

// The sides of a vertex.
const (
	left = iota
	right
	separator
)

const (
	// Coarsening ends at coarsestSize vertices, or when a level keeps more than stalledShare of them.
	coarsestSize = 60
	stalledShare = 0.9
	// growthTrials separators are grown on the coarsest graph.
	growthTrials = 3
	// A graph of at least minRestartSize vertices is coarsened by restartRatio once, and from there restarts times.
	minRestartSize = 2000
	restartRatio   = 20
	restarts       = 5
	// A wavefront is not refined if it costs this many times more than the best separator.
	hopelessRatio = 2.0
)

// champion is the best of several separators of one graph.
type champion struct {
	side  []uint8
	split split
}

func (c *champion) reset() { c.side = c.side[:0] }

func (c *champion) challenge(side []uint8, s split) {
	if len(c.side) == 0 || s.cost() < c.split.cost() {
		c.side, c.split = append(c.side[:0], side...), s
	}
}

// bisector finds vertex separators. The zero value is ready for use, and keeps its storage between graphs.
type bisector struct {
	refiner refiner
	levels  []*level
	random  random
	total   int32

	mate, place, queue []int32
	seen               []bool

	grown, best champion
}

// separate returns the side of each vertex of a connected graph, or nil if cancelled.
// It takes the better of a multilevel separator and a wavefront from one end of the graph.
func (b *bisector) separate(ctx context.Context, g *graph) []uint8 {
	n := g.size()
	b.random, b.total = random(n), int32(n)
	top := b.level(0)
	top.graph, top.weight, top.bond = *g, filled(top.weight, n, 1), filled(top.bond, len(g.adj), 1)
	b.multilevel(ctx)
	if ctx.Err() != nil {
		return nil
	}
	b.best.reset()
	b.best.challenge(top.side, b.refiner.split)
	if s := b.growFrom(top, b.farthest(top, 0)); s.cost() < hopelessRatio*b.best.split.cost() {
		b.refiner.refine(ctx, top)
		b.best.challenge(top.side, b.refiner.split)
	}
	return b.best.side
}

// multilevel separates the finest level by way of coarser ones.
func (b *bisector) multilevel(ctx context.Context) {
	depth, trials := 0, 1
	if n := int(b.total); n >= minRestartSize {
		depth, trials = b.coarsen(ctx, 0, max(n/restartRatio, 2*coarsestSize)), restarts
	}
	b.best.reset()
	for range trials {
		bottom := b.coarsen(ctx, depth, coarsestSize)
		b.grow(ctx, b.levels[bottom])
		b.uncoarsen(ctx, &b.grown, bottom, depth)
		b.best.challenge(b.levels[depth].side, b.refiner.split)
	}
	b.uncoarsen(ctx, &b.best, depth, 0)
}

func (b *bisector) level(depth int) *level {
	if depth == len(b.levels) {
		b.levels = append(b.levels, new(level))
	}
	return b.levels[depth]
}

// coarsen adds levels below the given one until one has at most size vertices, and returns its depth.
func (b *bisector) coarsen(ctx context.Context, depth, size int) int {
	limit := max(2, b.total/coarsestSize*2) // keeps the coarsest vertices light enough to balance
	for l := b.levels[depth]; l.size() > size && ctx.Err() == nil; l = b.levels[depth] {
		depth++
		b.match(l, limit)
		b.contract(b.level(depth), l)
		if float64(b.levels[depth].size()) > stalledShare*float64(l.size()) {
			break
		}
	}
	return depth
}

// uncoarsen carries a separator from one depth up to another, and refines it on each level.
func (b *bisector) uncoarsen(ctx context.Context, start *champion, from, to int) {
	l := b.levels[from]
	l.side, b.refiner.split = append(l.side[:0], start.side...), start.split
	for depth := from - 1; depth >= to && ctx.Err() == nil; depth-- {
		l, sides := b.levels[depth], b.levels[depth+1].side
		l.side = resized(l.side, l.size())
		for v, c := range l.coarse {
			l.side[v] = sides[c]
		}
		b.refiner.refine(ctx, l)
	}
}

// grow sets grown to the best of a few separators that start as wavefronts.
func (b *bisector) grow(ctx context.Context, l *level) {
	b.grown.reset()
	for range growthTrials {
		b.growFrom(l, int32(b.random.below(l.size())))
		b.refiner.refine(ctx, l)
		b.grown.challenge(l.side, b.refiner.split)
	}
}

// growFrom puts the half of the graph nearest to root on the left, and its neighbours in the separator.
// Unlike coarsening, this finds slanted cuts, which in a mesh cross more edges but may have fewer vertices.
func (b *bisector) growFrom(l *level, root int32) split {
	l.side = resized(l.side, l.size())
	for v := range l.side {
		l.side[v] = right
	}
	l.side[root] = separator
	s, queue := split{0, b.total - l.weight[root], l.weight[root]}, append(b.queue[:0], root)
	for k := 0; k < len(queue) && s[left] < s[right]; k++ {
		v := queue[k]
		l.side[v] = left
		s[left] += l.weight[v]
		s[separator] -= l.weight[v]
		for _, u := range l.neighbours(v) {
			if l.side[u] == right {
				l.side[u], queue = separator, append(queue, u)
				s[right] -= l.weight[u]
				s[separator] += l.weight[u]
			}
		}
	}
	b.queue = queue
	return s
}

// farthest returns a vertex as far from root as any.
func (b *bisector) farthest(l *level, root int32) int32 {
	b.seen = resized(b.seen, l.size())
	clear(b.seen)
	b.queue = l.search(b.queue[:0], root, b.seen)
	return b.queue[len(b.queue)-1]
}
