package flow

import (
	"context"
	"iter"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/internal/parallel"
)

const (
	// workingArcsPerNode sizes the working set, apart from the arcs that should enter the tree already.
	workingArcsPerNode = 0.5
	// samples is the number of arcs from which a quantile of the reduced costs is estimated.
	samples     = 1024
	arcsPerTask = 1 << 14
	// The working set is sorted into bins of 1<<binBits nodes.
	binBits = 4

	// Before each pivot, minBlock arcs are priced, and as many more as the last cycleMemory or so cycles were long:
	// the dearer a pivot, the more its choice is worth. The best of them, one in keptShare, stay on offer.
	minBlock    = 32
	cycleMemory = 32
	keptShare   = 8
)

// workingSet holds the ways outside the tree that had the least reduced costs when all were last priced. An arc that
// leaves the tree takes the slot of the one that enters.
type workingSet struct {
	ways       []way
	candidates []candidate
	next       int // the slot at which pricing resumes
	offers     []offer

	potential []int64
	limit     int64     // the reduced cost below which an arc joins
	found     []finding // by each task
	bins      []int32
	sample    []int64
}

// finding is the part of the working set that comes from one range of arcs.
type finding struct {
	ways       []way
	candidates []candidate
	violated   bool // whether any should enter the tree
}

// offer is a slot of the working set with a negative reduced cost.
type offer struct {
	slot  int
	price int64
}

// gather prices every arc and chooses the working set. It reports whether any arc should enter the tree.
func (s *simplex) gather() bool {
	w := &s.working
	tasks := (len(s.state) + arcsPerTask - 1) / arcsPerTask
	if w.found == nil {
		w.found, w.bins = make([]finding, tasks), make([]int32, len(s.nodes)>>binBits+1)
	}
	parallel.For(s.pool, len(s.nodes), s, func(s *simplex, lo, hi int) {
		for v := lo; v < hi; v++ {
			s.working.potential[v] = s.tour.potential(s.position[v])
		}
	})
	w.limit = s.workingLimit()
	parallel.Tasks(s.pool, tasks, s, (*simplex).priceRange)
	if !slices.ContainsFunc(w.found, func(f finding) bool { return f.violated }) {
		return false
	}
	s.fillWorkingSet()
	return true
}

// fillWorkingSet sorts the ways that were found by where they start in the tree, so that pricing reads the potentials
// nearly in order.
func (s *simplex) fillWorkingSet() {
	w := &s.working
	parallel.Tasks(s.pool, len(w.found), s, func(s *simplex, task, _ int) {
		found := &s.working.found[task]
		found.candidates = resized(found.candidates, len(found.ways))
		for i, way := range found.ways {
			found.candidates[i] = s.candidate(way)
		}
	})
	clear(w.bins)
	for _, found := range w.found {
		for _, c := range found.candidates {
			w.bins[c.from>>binBits]++
		}
	}
	size := int(accumulate(w.bins))
	w.ways, w.candidates, w.offers, w.next = resized(w.ways, size), resized(w.candidates, size), w.offers[:0], 0
	for _, found := range w.found {
		for i, c := range found.candidates {
			slot := &w.bins[c.from>>binBits]
			*slot--
			w.ways[*slot], w.candidates[*slot] = found.ways[i], c
		}
	}
}

// resized keeps a slice's storage if it can, but not its contents.
func resized[T any](s []T, length int) []T {
	if length > cap(s) {
		s = memory.Make[T](length + length/4)
	}
	return s[:length]
}

// sampleOf yields indices from all over a list of arcs. Its stride is a prime, so it follows no pattern in their order.
func sampleOf(arcs int) iter.Seq[int] {
	const stride = 2654435761
	return func(yield func(int) bool) {
		for i := range uint64(min(samples, arcs)) {
			if !yield(int(i * stride % uint64(arcs))) {
				return
			}
		}
	}
}

func (s *simplex) workingLimit() int64 {
	w := &s.working
	w.sample = w.sample[:0]
	for a := range sampleOf(len(s.state)) {
		c := s.net.candidate(way(2 * a))
		price := int64(s.state[a]) * (c.cost - w.potential[c.from] + w.potential[c.to])
		if price >= 0 && s.state[a] != settled {
			w.sample = append(w.sample, price)
		}
	}
	rank := int(workingArcsPerNode * float64(len(s.nodes)) * samples / float64(max(samples, len(s.state))))
	if rank >= len(w.sample) {
		return math.MaxInt64
	}
	slices.Sort(w.sample)
	return w.sample[rank] + 1
}

func (s *simplex) priceRange(task, _ int) {
	w, n, lo := &s.working, s.net, task*arcsPerTask
	states := s.state[lo:min(lo+arcsPerTask, len(s.state))]
	tail, head, cost := n.Tail[lo:][:len(states)], n.Head[lo:][:len(states)], n.Cost[lo:][:len(states)]
	if w.found[task].ways == nil {
		w.found[task].ways = make([]way, len(states))
	}
	found, count, least := w.found[task].ways[:len(states)], 0, int64(0)
	potential, limit := w.potential, w.limit
	for i, state := range states {
		price := int64(state) * (int64(cost[i]) - potential[tail[i]+1] + potential[head[i]+1])
		least = min(least, price)
		// Whether an arc joins is too hard to predict for a branch, so each is written and only some are kept.
		found[count] = way(2*(lo+i)) + way(uint8(state)>>7)
		joins := int(state & 1)
		if price >= limit {
			joins = 0
		}
		count += joins
	}
	w.found[task].ways, w.found[task].violated = found[:count], least < 0
}

// improve pivots until no arc of the working set should enter.
func (s *simplex) improve(ctx context.Context) error {
	w := &s.working
	for slot := s.choose(); slot != none; slot = s.choose() {
		if err := s.interruption(ctx); err != nil {
			return err
		}
		if s.climbed > climbsPerArrangement*(len(s.nodes)+len(w.ways)) {
			s.arrange()
		}
		lower, upper := s.net.bounds(w.ways[slot].arc())
		if s.pivot(&w.ways[slot], &w.candidates[slot], upper-lower, 0) {
			continue
		}
		// Short of the full penalty, a cycle that nothing blocks may owe its gain to artificial arcs.
		if s.penalty == s.fullPenalty() {
			return ErrUnbounded
		}
		s.raisePenalty(mostBoost)
	}
	return nil
}

// choose returns the best slot among the earlier offers and a block of others, or none if no arc should enter.
func (s *simplex) choose() int {
	w := &s.working
	offers := w.offers[:0]
	for _, o := range w.offers {
		if o.price = s.reducedCost(w.candidates[o.slot]); o.price < 0 {
			offers = append(offers, o)
		}
	}
	block, seen := minBlock+s.recentCycles/cycleMemory, 0
	for seen < len(w.ways) && (seen == 0 || len(offers) == 0) {
		end := min(w.next+block, len(w.ways))
		offers = s.scan(offers, w.next, end)
		seen, w.next = seen+end-w.next, end%len(w.ways)
	}
	s.work += int64(len(w.offers) + seen)
	if keep := block / keptShare; len(offers) > 2*keep {
		selectLeast(offers, keep)
		offers = offers[:keep]
	}
	w.offers = offers
	best := offer{slot: none}
	for _, o := range offers {
		if o.price < best.price {
			best = o
		}
	}
	return best.slot
}

// scan appends the offers among a range of slots.
func (s *simplex) scan(offers []offer, lo, hi int) []offer {
	place, offset := s.tour.place, s.tour.offset
	for i, c := range s.working.candidates[lo:hi] {
		from, to := &place[c.from], &place[c.to]
		if price := c.cost - from.base - offset[from.piece] + to.base + offset[to.piece]; price < 0 {
			offers = append(offers, offer{lo + i, price})
		}
	}
	return offers
}

// selectLeast moves the k offers of least price to the front.
func selectLeast(list []offer, k int) {
	for lo, hi := 0, len(list)-1; lo < hi; {
		middle, i, j := list[k].price, lo, hi
		for i <= j {
			for list[i].price < middle {
				i++
			}
			for list[j].price > middle {
				j--
			}
			if i <= j {
				list[i], list[j] = list[j], list[i]
				i, j = i+1, j-1
			}
		}
		if j < k {
			lo = i
		}
		if k < i {
			hi = j
		}
	}
}
