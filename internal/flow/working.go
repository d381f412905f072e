package flow

import "github.com/dikin-go/dikin/internal/memory"

// The working set is sorted into bins of 1<<binBits nodes.
const binBits = 4

// workingSet holds the ways outside the tree that had the least reduced costs when all were last priced. An arc that
// leaves the tree takes the slot of the one that enters.
type workingSet struct {
	ways       []opening
	candidates []candidate
	next       int // the slot at which pricing resumes
	offers     []offer

	scarcity int64 // the slots priced so far, beyond scarceBlocks for each pivot
	moved    int32 // the top of the subtree that was last hung elsewhere

	sorted          bool
	bins            []int32 // the first slot of each
	spareWays       []opening
	spareCandidates []candidate

	potential  []int64
	limit      int64   // the reduced cost below which an arc joins
	found      [][]way // by each task
	room       []way   // for all that the tasks can find
	violated   []bool
	firstSlots []int // of what each task found
	sample     []offer
}

// sort orders the ways by where they start in the tree, so that pricing reads the potentials nearly in order.
func (w *workingSet) sort(nodes int) {
	w.bins = resized(w.bins, nodes>>binBits+1)
	clear(w.bins)
	for _, c := range w.candidates {
		w.bins[c.from>>binBits]++
	}
	size := int(accumulate(w.bins))
	ways, candidates := resized(w.spareWays, size), resized(w.spareCandidates, size)
	for i, c := range w.candidates {
		slot := &w.bins[c.from>>binBits]
		*slot--
		ways[*slot], candidates[*slot] = w.ways[i], c
	}
	w.ways, w.spareWays, w.candidates, w.spareCandidates = ways, w.ways, candidates, w.candidates
	w.offers, w.sorted = w.offers[:0], true
}

// resized keeps a slice's storage if it can, but not its contents.
func resized[T any](s []T, length int) []T {
	if length > cap(s) {
		s = memory.Make[T](length + length/4)
	}
	return s[:length]
}
