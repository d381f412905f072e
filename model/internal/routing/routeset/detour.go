package routeset

import (
	"context"
	"slices"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/model/internal/routing/mcf"
)

const (
	// pruneBatch is the number of trees whose detours are found, on the threads, before they join the others.
	pruneBatch = 64
	// The blocks of arcs double from the first size to the last, so that a great many leave no garbage as they grow.
	firstBlock, lastBlock = 1 << 6, 1 << 20
)

// detour is the difference between a route and its pair's main one. It adds flow to arcs[lo:mid] of a block, and
// takes as much from arcs[mid:hi], for a change in tolls and penalties. Many pairs have the same detour, and one
// variable serves them all.
type detour struct {
	hash               uint64
	toll               float64
	block, lo, mid, hi int32
}

// Detours holds distinct detours, which are the variables of the master problem.
type Detours struct {
	list   []detour
	blocks [][]int32
	block  int     // the one that is being filled
	slots  []int32 // an open hash table of indices in list, plus 1
}

// option is a route other than its pair's main one, which is the pair's first.
type option struct{ pair, route, detour int32 }

// Len returns the number of detours.
func (d *Detours) Len() int { return len(d.list) }

// Arcs returns the arcs that a detour adds flow to, and those that it takes flow from.
func (d *Detours) Arcs(k int32) (plus, minus []int32) {
	at := &d.list[k]
	arcs := d.blocks[at.block]
	return arcs[at.lo:at.mid], arcs[at.mid:at.hi]
}

// Toll returns what a unit of flow on a detour adds to the tolls and penalties.
func (d *Detours) Toll(k int32) float64 { return d.list[k].toll }

// reset empties the set, and readies it for so many detours at most. It frees the blocks that were not used.
func (d *Detours) reset(most int) {
	size := 2
	for size < 2*most {
		size *= 2
	}
	d.list, d.slots = d.list[:0], resized(d.slots, size)
	clear(d.slots)
	d.blocks, d.block = slices.Delete(d.blocks, min(d.block+2, len(d.blocks)), len(d.blocks)), 0
	for k := range d.blocks {
		d.blocks[k] = d.blocks[k][:0]
	}
}

// add returns a detour's index, and adds it if it is new.
func (d *Detours) add(hash uint64, plus, minus []int32, toll float64) int32 {
	mask := uint64(len(d.slots) - 1)
	slot := hash >> 32 & mask
	for ; d.slots[slot] != 0; slot = (slot + 1) & mask {
		if k := d.slots[slot] - 1; d.list[k].hash == hash && d.list[k].toll == toll {
			if p, m := d.Arcs(k); slices.Equal(p, plus) && slices.Equal(m, minus) {
				return k
			}
		}
	}
	arcs := d.room(len(plus) + len(minus))
	lo := len(*arcs)
	*arcs = append(append(*arcs, plus...), minus...)
	d.list = append(d.list, detour{hash, toll, int32(d.block), int32(lo), int32(lo + len(plus)), int32(len(*arcs))})
	d.slots[slot] = int32(len(d.list))
	return d.slots[slot] - 1
}

// room moves on to a block that has room for so many arcs.
func (d *Detours) room(arcs int) *[]int32 {
	for size := firstBlock; ; d.block++ {
		if d.block == len(d.blocks) {
			d.blocks = append(d.blocks, make([]int32, 0, max(size, arcs)))
		}
		block := &d.blocks[d.block]
		if len(*block)+arcs <= cap(*block) {
			return block
		}
		size = min(2*cap(*block), lastBlock)
	}
}

func hashOf(plus, minus []int32) uint64 {
	const odd = 0x9e3779b97f4a7c15
	var a, b uint64
	for _, j := range plus {
		a = (a + uint64(j) + 1) * odd
	}
	for _, j := range minus {
		b = (b + uint64(j) + 1) * odd
	}
	return (a ^ b>>29) * odd
}

// Pruning says which routes to drop: those with at most a share of their pair's demand, and an excess above a margin.
type Pruning struct{ Share, Margin float64 }

// Prune drops routes, and returns those that remain as detours, which hold until routes are next added or dropped.
// The flow of a dropped route goes to the main one. Every pair must have a route.
func (s *Set) Prune(ctx context.Context, rule Pruning) (*Detours, error) {
	options := 0
	for k := range s.trees {
		options += len(s.trees[k].routes) - len(s.trees[k].Pairs)
	}
	s.detours.reset(options)
	s.batch = resized(s.batch, min(pruneBatch, len(s.trees)))
	var merged []int32
	for trees := range slices.Chunk(s.trees, pruneBatch) {
		parallel.Tasks(s.pool, len(trees), trees, func(trees []tree, k, worker int) {
			t, w := &trees[k], s.worker(worker)
			if t.prune(rule); 8*t.dropped > len(t.routes) {
				t.compact(w)
			}
			t.findDetours(s.problem, &s.batch[k], w)
		})
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for k := range trees {
			own, options := &s.batch[k], trees[k].options
			merged = merged[:0]
			for i, d := range own.list {
				plus, minus := own.Arcs(int32(i))
				merged = append(merged, s.detours.add(d.hash, plus, minus, d.toll))
			}
			for i := range options {
				options[i].detour = merged[options[i].detour]
			}
		}
	}
	return &s.detours, nil
}

// prune also puts each pair's fullest route first, and lets it make up the demand exactly.
func (t *tree) prune(rule Pruning) {
	kept := t.routes[:0]
	for k, p := range t.Pairs {
		own, main := t.routesOf(k), len(kept)
		for i := 1; i < len(own); i++ {
			if own[i].flow > own[0].flow {
				own[0], own[i] = own[i], own[0]
			}
		}
		t.first[k], kept = int32(main), append(kept, own[0])
		rest := p.Demand
		for _, r := range own[1:] {
			if r.flow > rule.Share*p.Demand || float64(r.excess) <= rule.Margin {
				kept, rest = append(kept, r), rest-r.flow
			}
		}
		kept[main].flow = rest
	}
	t.dropped += len(t.routes) - len(kept)
	t.first[len(t.Pairs)], t.routes = int32(len(kept)), kept
}

func (t *tree) findDetours(p *mcf.Problem, detours *Detours, w *worker) {
	tolls := p.Class(t.Class()).Tolls
	detours.reset(len(t.routes) - len(t.Pairs))
	w.options = w.options[:0]
	for k := range t.Pairs {
		for r := t.first[k] + 1; r < t.first[k+1]; r++ {
			end, main := t.routes[r].end, t.routes[t.first[k]].end
			plus, minus := w.difference(p, t.steps, end, main)
			toll := t.toll(tolls, plus, k, end) - t.toll(tolls, minus, k, main)
			w.options = append(w.options, option{int32(k), r, detours.add(hashOf(plus, minus), plus, minus, toll)})
		}
	}
	t.options = stored(t.options, w.options)
}

// toll returns what a pair's route pays on some of its arcs, or the penalty if it has none.
func (t *tree) toll(tolls []float64, arcs []int32, pair int, end int32) (sum float64) {
	if end == 0 {
		return t.Pairs[pair].Penalty
	}
	for i := 0; tolls != nil && i < len(arcs); i++ {
		sum += tolls[arcs[i]]
	}
	return sum
}

// difference returns the arcs that only one of two routes takes, for each of them.
func (w *worker) difference(p *mcf.Problem, steps []step, a, b int32) (plus, minus []int32) {
	for a != b && a > 0 && b > 0 && steps[a].edge == steps[b].edge {
		a, b = steps[a].parent, steps[b].parent
	}
	plus, minus = w.path[:0], w.minus[:0]
	for a != b {
		for ; a > b; a = steps[a].parent {
			plus = append(plus, p.ArcOf(steps[a].edge))
		}
		for ; b > a; b = steps[b].parent {
			j := p.ArcOf(steps[b].edge)
			minus, w.onRoute[j] = append(minus, j), true
		}
	}
	w.path, w.minus = plus[:0], minus[:0]
	for _, j := range plus {
		if !w.onRoute[j] {
			w.path = append(w.path, j)
		}
		w.onRoute[j] = false
	}
	for _, j := range minus {
		if w.onRoute[j] {
			w.minus, w.onRoute[j] = append(w.minus, j), false
		}
	}
	return w.path, w.minus
}
