package ldl

import (
	"cmp"
	"slices"

	"github.com/dikin-go/dikin/internal/dense"
)

// A domain is a run of complete subtrees, which one thread can factor and solve with alone. The domains' columns come
// first, and the top of the tree last. They depend on the pattern alone, so the threads have no effect on rounding.

const (
	// There are about so many domains, or manyDomains once the whole costs manyDomainsCost.
	someDomains, manyDomains, manyDomainsCost = 16, 64, 1e10
	// A batch of so many supernodes stays in the cache, whatever their order.
	batchLength = 1024
)

// cost estimates the work of a supernode and of its updates.
func (s supernode) cost() float64 {
	width, below := float64(s.width), float64(s.below)
	return updateCost*(1+min(below, 8)) + width*(width+below)*(width/2+entryCost) + below*below/2*(width+entryCost/2)
}

// arrange reorders postordered supernodes, and their columns in perm, into domains and the top. It returns the first
// column after each domain.
func arrange(nodes []supernode, perm []int32) (_ []supernode, _ []int32, ends []int32) {
	nodeOf := make([]int32, len(perm))
	for k, s := range nodes {
		for j := range s.width {
			nodeOf[s.first+j] = int32(k)
		}
	}
	subtree, height, total := make([]float64, len(nodes)), make([]int32, len(nodes)), 0.0
	for k, s := range nodes {
		subtree[k] += s.cost()
		total += s.cost()
		if s.parent != none {
			p := nodeOf[s.parent]
			subtree[p], height[p] = subtree[p]+subtree[k], max(height[p], height[k]+1)
		}
	}
	if total < minParallelCost {
		return nodes, perm, nil
	}
	limit := total / someDomains
	if total > manyDomainsCost {
		limit = total / manyDomains
	}
	sequence := make([]int32, 0, len(nodes))
	var top []int32
	var cost float64
	var start int
	var columns int32
	endDomain := func() {
		sortBatches(sequence[start:], nodes, height)
		ends, start, cost = append(ends, columns), len(sequence), 0
	}
	for k, s := range nodes {
		if subtree[k] > limit {
			top = append(top, int32(k))
			continue
		}
		sequence, columns = append(sequence, int32(k)), columns+s.width
		if s.parent == none || subtree[nodeOf[s.parent]] > limit {
			if cost += subtree[k]; cost >= limit*3/4 {
				endDomain()
			}
		}
	}
	if start < len(sequence) {
		endDomain()
	}
	nodes, perm = reordered(nodes, perm, append(sequence, top...), nodeOf)
	return nodes, perm, ends
}

// sortBatches brings supernodes of one height and shape together. The processor then foresees the lengths of their
// loops, and overlaps them, since they do not depend on each other.
func sortBatches(sequence []int32, nodes []supernode, height []int32) {
	var keys [batchLength]uint64
	for batch := range slices.Chunk(sequence, batchLength) {
		lowest := height[slices.MinFunc(batch, func(a, b int32) int { return cmp.Compare(height[a], height[b]) })]
		for i, k := range batch {
			const most, mostHeight = 1<<6 - 1, 1<<20 - 1
			key := uint64(min(height[k]-lowest, mostHeight)) << 12
			if height[k]-lowest < mostHeight { // beyond that, the present order keeps children first
				key |= uint64(min(nodes[k].width, most))<<6 | uint64(min(nodes[k].below, most))
			}
			keys[i] = key<<32 | uint64(k)
		}
		slices.Sort(keys[:len(batch)])
		for i := range batch {
			batch[i] = int32(keys[i])
		}
	}
}

// reordered returns the supernodes in the given sequence, with their columns. It overwrites place.
func reordered(nodes []supernode, perm, sequence, place []int32) ([]supernode, []int32) {
	moved, movedPerm := make([]supernode, len(nodes)), make([]int32, 0, len(perm))
	for k, from := range sequence {
		s := nodes[from]
		moved[k] = s
		moved[k].first = int32(len(movedPerm))
		for j := s.first; j < s.first+s.width; j++ {
			place[j], movedPerm = int32(len(movedPerm)), append(movedPerm, perm[j])
		}
	}
	for k, s := range moved {
		if s.parent != none {
			moved[k].parent = place[s.parent]
		}
	}
	return moved, movedPerm
}

// domain is the panels from lo to hi, with what they pass to the top of the tree.
type domain struct {
	lo, hi int32
	// boundary has the rows of the top that it updates, and sums its updates of them in a forward solve.
	boundary []int32
	sums     []float64
	// root is its updates of the root panels, laid out as they are.
	root []float64
}

// listDomains sets the domains, and top.
func (s *structure) listDomains(ends []int32) {
	if len(ends) == 0 {
		return
	}
	first := ends[len(ends)-1]
	seen := filled(len(s.panelOf)-int(first), none)
	for k, end := range ends {
		d := domain{lo: s.top, hi: s.panelOf[end-1] + 1}
		for t := d.lo; t < d.hi; t++ {
			if p := &s.panels[t]; p.parent >= d.hi { // a root's rows include those of its subtree
				for _, row := range s.rowsOf(p) {
					if seen[row-first] != int32(k) {
						seen[row-first], d.boundary = int32(k), append(d.boundary, row)
					}
				}
			}
		}
		d.sums = make([]float64, len(d.boundary))
		s.domains, s.top = append(s.domains, d), d.hi
	}
}

const (
	// The root is among the last maxRootColumns, from the first that has hubDegree times the mean number of entries.
	maxRootColumns, hubDegree = 2 * dense.MaxWidth, 8
	// It is summed by domain only if the domains' updates of it cost this many times more than that.
	rootGain = 4
)

// hubColumns returns how many of the last columns may belong to the root.
func hubColumns(a lists, perm []int32) int {
	degree := make([]int32, len(perm))
	for _, j := range a.ind {
		degree[j]++
	}
	for count := min(len(perm), maxRootColumns); count > 0; count-- {
		if j := perm[len(perm)-count]; (int(degree[j])+len(a.at(j)))*len(perm) >= hubDegree*2*len(a.ind) {
			return count
		}
	}
	return 0
}

// shareRoot sets root. A few columns that reach into every domain, such as investments in a model of many hours, would
// otherwise leave one thread to gather most of the updates, from all over the factor.
func (s *structure) shareRoot(hubs int) {
	end := int32(len(s.panels))
	s.root = end
	var saving, best float64
	for t := end - 1; t >= s.top && len(s.panelOf)-int(s.firstColumn(t+1)) < hubs; t-- {
		p := &s.panels[t]
		for _, u := range s.updatesFrom(t, 0, s.top) {
			saving += s.costOf(u)
		}
		saving -= rootGain * entryCost / 2 * float64(len(s.domains)*(p.end()-p.values))
		if saving > best && s.valuesFrom(t) <= maxRootValues(hubs) {
			s.root, best = t, saving
		}
	}
	for k := 0; k < len(s.domains) && s.root < end; k++ {
		s.domains[k].root = make([]float64, s.valuesFrom(s.root))
	}
}

// maxRootValues allows for other columns in the hubs' panels.
func maxRootValues(hubs int) int { return min(2*hubs, maxRootColumns) * min(2*hubs, maxRootColumns) }

// valuesFrom returns the number of values in the panels from t on.
func (s *structure) valuesFrom(t int32) int {
	return s.panels[len(s.panels)-1].end() - s.panels[t].values
}
