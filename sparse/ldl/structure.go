package ldl

import (
	"cmp"
	"slices"

	"github.com/dikin-go/dikin/internal/memory"
)

// panel is a supernode, or a slice of a wide one. Its values are stored by rows: the square diagonal block, then
// one row for each index below it.
type panel struct {
	values, rows int // where its values and its row indices start
	first, width int32
	below        int32
	parent       int32 // the panel that follows it in the tree, or none
}

// end returns where the panel's values end.
func (p *panel) end() int { return p.values + int(p.width)*int(p.width+p.below) }

// update says that the rows lo to hi below the source's diagonal block are columns of the target.
type update struct{ source, lo, hi int32 }

// entry says where a value of A goes among those of L. The place is kept modulo 2³², which is enough to find its
// distance from the start of any run of panels that is loaded at once.
type entry struct {
	from int32
	to   uint32
}

// structure is the pattern of L, and all else about a factorisation that does not depend on values.
type structure struct {
	panels   []panel
	rows     []int32
	panelOf  []int32 // for each column
	diagonal []entry // for each column; from is none if A has no such entry

	updates     []update // by target, then by source
	updateStart []int
	entries     []entry // those off the diagonal, by panel
	entryStart  []int32

	domains []domain
	// The panels from top on are in no domain. Those from root on get the domains' updates as one sum from each.
	top, root int32
}

// firstColumn returns that of panel t, which may be one past the last.
func (s *structure) firstColumn(t int32) int32 {
	if int(t) == len(s.panels) {
		return int32(len(s.panelOf))
	}
	return s.panels[t].first
}

// updatesFrom returns the updates of panel t whose sources are from lo to hi.
func (s *structure) updatesFrom(t, lo, hi int32) []update {
	all, bySource := s.updatesOf(t), func(u update, source int32) int { return cmp.Compare(u.source, source) }
	from, _ := slices.BinarySearchFunc(all, lo, bySource)
	to, _ := slices.BinarySearchFunc(all, hi, bySource)
	return all[from:to]
}

func (s *structure) rowsOf(p *panel) []int32 { return s.rows[p.rows : p.rows+int(p.below)] }
func (s *structure) updatesOf(t int32) []update {
	return s.updates[s.updateStart[t]:s.updateStart[t+1]]
}

func newStructure(sym *Symbolic, e extent) structure {
	s := structure{
		panels:  memory.Make[panel](int(e.panels))[:0],
		rows:    memory.Make[int32](int(e.rows)),
		panelOf: make([]int32, len(sym.perm)),
	}
	a, position := lists{sym.ptr, sym.ind}, inverse(sym.perm)
	nodeOf, next := s.cutPanels(sym.supernodes)
	s.listRows(sym.supernodes, nodeOf, next, permutedRows(a, position))
	s.listUpdates()
	s.listEntries(a, position)
	s.listDomains(sym.domainEnds)
	s.shareRoot(sym.hubs)
	return s
}

// cutPanels lays out the panels. Those of one supernode share a list of rows, each using a shorter tail of it.
// It returns each column's supernode, and where each supernode's rows under its last panel start.
func (s *structure) cutPanels(supernodes []supernode) (nodeOf []int32, tails []int) {
	nodeOf, tails = make([]int32, len(s.panelOf)), make([]int, len(supernodes))
	heads := make([]int32, len(supernodes)+1)
	values, rows := 0, 0
	for k, node := range supernodes {
		step, end := node.panelWidth(), node.first+node.width
		for first := node.first; first < end; first += step {
			width, index := min(step, end-first), int32(len(s.panels))
			for j := first; j < first+width; j++ {
				s.panelOf[j], nodeOf[j] = index, int32(k)
				if first > node.first {
					s.rows[rows] = j
					rows++
				}
			}
			s.panels = append(s.panels, panel{values, rows, first, width, end - first - width + node.below, index + 1})
			values += int(width) * int(end-first+node.below)
		}
		tails[k], heads[k+1] = rows, int32(len(s.panels))
		rows += int(node.below)
	}
	for k, node := range supernodes {
		last := &s.panels[heads[k+1]-1]
		last.parent = none
		if node.parent != none {
			last.parent = heads[nodeOf[node.parent]]
		}
	}
	return nodeOf, tails
}

// listRows adds each row to the supernodes on the paths from its entries in A up to its diagonal.
func (s *structure) listRows(supernodes []supernode, nodeOf []int32, next []int, a lists) {
	seen := filled(len(supernodes), none)
	for row, own := range nodeOf {
		i := int32(row)
		seen[own] = i
		for _, j := range a.at(i) {
			for k := nodeOf[j]; seen[k] != i; k = nodeOf[supernodes[k].parent] {
				seen[k] = i
				s.rows[next[k]] = i
				next[k]++
			}
		}
	}
}

func (s *structure) listUpdates() {
	ends := make([]int, len(s.panels)+2)
	s.eachUpdate(func(target int32, _ update) { ends[target+2]++ })
	accumulate(ends)
	s.updates = memory.Make[update](ends[len(ends)-1])
	s.eachUpdate(func(target int32, u update) {
		s.updates[ends[target+1]] = u
		ends[target+1]++
	})
	s.updateStart = ends[:len(ends)-1]
}

func (s *structure) eachUpdate(visit func(target int32, u update)) {
	for source := range s.panels {
		rows := s.rowsOf(&s.panels[source])
		for lo, hi := 0, 0; lo < len(rows); lo = hi {
			target := s.panelOf[rows[lo]]
			end := s.panels[target].first + s.panels[target].width
			for hi < len(rows) && rows[hi] < end {
				hi++
			}
			visit(target, update{int32(source), int32(lo), int32(hi)})
		}
	}
}

func (s *structure) listEntries(a lists, position []int32) {
	s.diagonal = make([]entry, len(position))
	ends := make([]int32, len(position)+2)
	for i, p := range position {
		for _, j := range a.at(int32(i)) {
			if int(j) > i {
				ends[min(p, position[j])+2]++
			}
		}
	}
	accumulate(ends)
	s.entries = memory.Make[entry](int(ends[len(ends)-1]))
	for i, p := range position {
		s.diagonal[p].from = none
		for k := a.ptr[i]; k < a.ptr[i+1]; k++ {
			if j := a.ind[k]; int(j) == i {
				s.diagonal[p].from = k
			} else if int(j) > i {
				end := &ends[min(p, position[j])+1]
				s.entries[*end] = entry{k, uint32(max(p, position[j]))} // the row, until its offset is known
				*end++
			}
		}
	}
	s.placeEntries(ends)
}

// placeEntries turns the entries' rows into places, given where each column's entries start.
func (s *structure) placeEntries(starts []int32) {
	s.entryStart = make([]int32, len(s.panels)+1)
	offsets := make([]int32, len(s.panelOf))
	for t := range s.panels {
		p := &s.panels[t]
		s.mapRows(offsets, p, 0, p.width+p.below)
		for c := range p.width {
			for k := starts[p.first+c]; k < starts[p.first+c+1]; k++ {
				s.entries[k].to = uint32(p.values) + uint32(offsets[s.entries[k].to]+c)
			}
			s.diagonal[p.first+c].to = uint32(p.values) + uint32(c*(p.width+1))
		}
		s.entryStart[t+1] = starts[p.first+p.width]
	}
}

// mapRows records where the panel's rows from lo to hi start among its values. lo is 0 or below the diagonal block.
func (s *structure) mapRows(offsets []int32, p *panel, lo, hi int32) {
	width := p.width
	for ; lo < width; lo++ {
		offsets[p.first+lo] = lo * width
	}
	offset := lo * width
	for _, row := range s.rows[p.rows+int(lo-width) : p.rows+int(hi-width)] {
		offsets[row] = offset
		offset += width
	}
}
