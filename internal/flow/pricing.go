package flow

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/sample"
	"github.com/dikin-go/dikin/internal/simd"
	"github.com/dikin-go/dikin/internal/vec"
)

const (
	// Apart from the arcs that should enter the tree already, the working set has so many for each node, or if that is
	// more, this share of all.
	workingArcsPerNode = 0.5
	leastWorkingShare  = 0.02
	// samples is the number of arcs from which a quantile of the reduced costs is estimated.
	samples     = 1024
	arcsPerTask = 1 << 14
	// shortCycle is the mean length of the cycles from which the working set is sorted.
	shortCycle = 10

	// Before each pivot, minBlock arcs are priced, and as many more as the last cycleMemory or so cycles were long:
	// the dearer a pivot, the more its choice is worth. The best of them, one in keptShare, stay on offer.
	minBlock    = 32
	cycleMemory = 32
	keptShare   = 8
	// Offers are scarce if finding one has taken so many blocks on average.
	scarceBlocks = 3
)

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
		w.found, w.violated, w.room = make([][]way, tasks), make([]bool, tasks), vec.Resize(w.room, len(s.state))
	}
	parallel.For(s.pool, len(s.nodes), s, func(s *simplex, lo, hi int) {
		for v := lo; v < hi; v++ {
			s.working.potential[v] = s.tour.potential(s.position[v])
		}
	})
	w.limit = s.workingLimit()
	parallel.Tasks(s.pool, tasks, s, (*simplex).priceRange)
	if !slices.Contains(w.violated, true) {
		return false
	}
	w.firstSlots = append(w.firstSlots[:0], 0)
	for task, found := range w.found {
		w.firstSlots = append(w.firstSlots, w.firstSlots[task]+len(found))
	}
	size := w.firstSlots[tasks]
	w.ways, w.candidates = resized(w.ways, size), resized(w.candidates, size)
	w.offers, w.next, w.sorted = w.offers[:0], 0, false
	parallel.Tasks(s.pool, tasks, s, (*simplex).fillSlots)
	// In a shallow tree, sorting would only bunch the arcs of each hub.
	if s.recentCycles >= shortCycle*cycleMemory {
		w.sort(len(s.nodes))
	}
	return true
}

func (s *simplex) fillSlots(task, _ int) {
	w, first := &s.working, s.working.firstSlots[task]
	for k, found := range w.found[task] {
		lower, upper := s.net.bounds(found.arc())
		w.ways[first+k], w.candidates[first+k] = opening{found, upper - lower}, s.candidate(found)
	}
}

func (s *simplex) workingLimit() int64 {
	w := &s.working
	w.sample = w.sample[:0]
	for a := range sample.Of(len(s.state), samples) {
		c := s.net.candidate(way(2 * a))
		price := int64(s.state[a]) * (c.cost - w.potential[c.from] + w.potential[c.to])
		if price >= 0 && s.state[a] != settled {
			w.sample = append(w.sample, offer{a, price})
		}
	}
	size := max(workingArcsPerNode*float64(len(s.nodes)), leastWorkingShare*float64(len(s.state)))
	rank := int(size * samples / float64(max(samples, len(s.state))))
	if rank >= len(w.sample) {
		return math.MaxInt64
	}
	selectLeast(w.sample, rank+1)
	return slices.MaxFunc(w.sample[:rank+1], func(a, b offer) int { return cmp.Compare(a.price, b.price) }).price + 1
}

func (s *simplex) priceRange(task, _ int) {
	w, n, lo := &s.working, s.net, task*arcsPerTask
	states := s.state[lo:min(lo+arcsPerTask, len(s.state))]
	tail, head, cost := n.Tail[lo:][:len(states)], n.Head[lo:][:len(states)], n.Cost[lo:][:len(states)]
	found, count, least := w.room[lo:][:len(states)], 0, int64(0)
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
	w.found[task], w.violated[task] = found[:count], least < 0
}

// improve pivots until no arc of the working set should enter.
func (s *simplex) improve(ctx context.Context) error {
	w := &s.working
	for slot := s.choose(); slot != none; slot = s.choose() {
		if err := s.interruption(ctx); err != nil {
			return err
		}
		if s.pivot(&w.ways[slot], &w.candidates[slot], 0) {
			s.keepArranged()
			continue
		}
		// Short of the full penalty, a cycle that nothing blocks may owe its gain to artificial arcs.
		if s.penalty == s.fullPenalty() {
			return ErrUnbounded
		}
		s.raisePenalty(mostBoost)
	}
	w.candidates = w.candidates[:0] // spent, and not worth renumbering
	return nil
}

// choose returns the best slot among the earlier offers and a block of others, or none if no arc should enter.
func (s *simplex) choose() int {
	w := &s.working
	standing := 0
	for _, o := range w.offers {
		o.price = s.reducedCost(w.candidates[o.slot])
		w.offers[standing] = o
		standing += int(uint64(o.price) >> 63)
	}
	offers := w.offers[:standing]
	block, seen := minBlock+s.recentCycles/cycleMemory, 0
	// When offers are scarce, most are new ones at the edge of the subtree that moved last.
	if w.sorted && w.scarcity > 0 {
		w.next = max(int(w.bins[w.moved>>binBits])-block/2, 0) % len(w.ways)
	}
	for seen < len(w.ways) && (seen == 0 || len(offers) == 0) {
		end := min(w.next+block, len(w.ways))
		offers = s.scan(offers, w.next, end)
		seen, w.next = seen+end-w.next, end%len(w.ways)
	}
	s.work += int64(len(w.offers) + seen)
	w.scarcity += int64(seen - scarceBlocks*block)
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
	count := len(offers)
	offers = slices.Grow(offers, hi-lo)[:count+hi-lo]
	scan := scanPlain
	if simd.Enabled() {
		scan = scanFast
	}
	return offers[:count+scan(offers[count:], s.working.candidates[lo:hi], s.tour.place, s.tour.offset, lo)]
}

// scanPlain writes the offers among some candidates, which start at the given slot, and counts them.
func scanPlain(offers []offer, candidates []candidate, places []place, offset []int64, slot int) (count int) {
	for i, c := range candidates {
		from, to := &places[c.from], &places[c.to]
		if price := c.cost - from.base - offset[from.piece] + to.base + offset[to.piece]; price < 0 {
			offers[count] = offer{slot + i, price}
			count++
		}
	}
	return count
}

// selectLeast moves the k offers of least price to the front.
func selectLeast(list []offer, k int) {
	for len(list) > 2 {
		a, b, c := list[0].price, list[len(list)/2].price, list[len(list)-1].price
		middle := max(min(a, b), min(max(a, b), c))
		less := partition(list, middle)
		if less == 0 { // set aside the ties for least
			less = partition(list, middle+1)
			if less >= k {
				return
			}
		}
		switch {
		case less == k:
			return
		case less > k:
			list = list[:less]
		default:
			list, k = list[less:], k-less
		}
	}
	if len(list) == 2 && list[1].price < list[0].price {
		list[0], list[1] = list[1], list[0]
	}
}

// partition moves the offers below a price to the front, and counts them. A branch on each could not be predicted.
func partition(list []offer, price int64) (less int) {
	for i, o := range list {
		list[i], list[less] = list[less], o
		less += int(uint64(o.price-price) >> 63)
	}
	return less
}
