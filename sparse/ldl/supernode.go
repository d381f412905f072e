package ldl

import (
	"math"
	"slices"
	"unsafe"

	"github.com/dikin-go/dikin/internal/dense"
)

// A supernode takes in a child if that adds at most freeZeros stored zeros, which cost less than a visit to one more
// supernode, or if zeros stay below a share of its entries. Narrow supernodes gain most, so they allow more.
const (
	freeZeros       = 4
	narrowSupernode = 16
	narrowZeroShare = 0.3
	mediumSupernode = 48
	mediumZeroShare = 0.1
	wideZeroShare   = 0.03
)

// supernode is a run of columns of L that are stored with the same rows.
type supernode struct {
	first, width int32
	below        int32 // rows under the diagonal block
	parent       int32 // a column of the parent supernode, or none
}

// supernodes divides the columns of a postordered tree into relaxed supernodes (Ashcraft and Grimes 1989).
func (t *tree) supernodes() []supernode {
	var all []supernode
	var zeros float64 // in the last of all
	for end := int32(len(t.parent)); end > 0; {
		first := end - 1
		for first > 0 && t.parent[first-1] == first && t.count[first-1] == t.count[first]+1 {
			first--
		}
		child := supernode{first, end - first, t.count[end-1] - 1, t.parent[end-1]}
		end = first
		if len(all) > 0 && child.parent != none {
			s := &all[len(all)-1]
			added := float64(child.width) * float64(s.width+s.below-child.below)
			if child.parent < s.first+s.width && worthMerging(child.width+s.width, s.below, zeros, added) {
				s.first, s.width, zeros = first, s.width+child.width, zeros+added
				continue
			}
		}
		all, zeros = append(all, child), 0
	}
	slices.Reverse(all)
	return all
}

func worthMerging(width, below int32, zeros, added float64) bool {
	share := (zeros + added) / (float64(width) * (float64(width+1)/2 + float64(below)))
	switch {
	case width <= narrowSupernode:
		return zeros+added <= freeZeros || share <= narrowZeroShare
	case width <= mediumSupernode:
		return share <= mediumZeroShare
	}
	// A wide supernode could hide many nearly empty columns in its share, so the child must be mostly full itself.
	return share <= wideZeroShare && added <= mediumSupernode*float64(width+below)
}

// panelWidth returns the width of the panels that s is cut into; the last may be narrower.
// Panels are about equal, hold whole tiles of the kernels, and are small enough for 32-bit offsets.
func (s supernode) panelWidth() int32 {
	const tile = 24
	width := s.width
	if width > dense.MaxWidth {
		count := (width-1)/dense.MaxWidth + 1
		width = ((width-1)/count/tile + 1) * tile
	}
	if rows := s.width + s.below; int64(width)*int64(rows) > math.MaxInt32 {
		return math.MaxInt32 / rows
	}
	return width
}

// extent holds the lengths of a factor's arrays.
type extent struct {
	panels, rows, values int64
	updates              int64 // an upper bound
	widest, tallest      int32
}

func (s *Symbolic) extent() extent {
	var e extent
	above := make([]int32, len(s.perm)) // panels from a column's supernode up to the root
	for _, node := range slices.Backward(s.supernodes) {
		var ancestors int32
		if node.parent != none {
			ancestors = above[node.parent]
		}
		step, own := node.panelWidth(), int32(0)
		for done := int32(0); done < node.width; done += step {
			e.values += int64(min(step, node.width-done)) * int64(node.width-done+node.below)
			e.updates += int64(own + min(ancestors, node.below))
			own++
		}
		for j := range node.width {
			above[node.first+j] = ancestors + own
		}
		e.panels += int64(own)
		e.rows += int64(node.width - step + node.below)
		e.widest, e.tallest = max(e.widest, step), max(e.tallest, node.width+node.below)
	}
	return e
}

// Bytes bounds the memory that [NewFactor] and the factor's methods allocate, with as many threads as [Options.Pool].
// Each further thread takes about twelve bytes a row.
func (s *Symbolic) Bytes() int64 { return s.bytes(s.extent(), s.threads) }

func (s *Symbolic) bytes(e extent, threads int) int64 {
	const (
		perRow   = 96  // the pivots, the vectors of the solves, and indices used in building the structure
		perEntry = 12  // the map from A to L, and the permuted pattern
		perPanel = 160 // the panel, its lists and its share of the schedule
		perBlock = 128 // a task on a block of rows
		fixed    = 1 << 16
	)
	n := int64(len(s.perm))
	perThread := 12*n + 4*int64(e.tallest) + dense.WorkspaceBytes(int(e.widest)) + fixed
	blocks := e.values / (minBlockRows * dense.MaxWidth)
	values := e.values
	if len(s.domainEnds) > 0 { // their copies of the root panels, and their boundaries
		values += int64(len(s.domainEnds) * maxRootValues(s.hubs))
		values += 2 * min(e.rows, int64(len(s.domainEnds))*(n-int64(s.domainEnds[len(s.domainEnds)-1])))
	}
	total := 8*float64(values) + float64(4*e.rows+int64(unsafe.Sizeof(update{}))*e.updates+perBlock*blocks+
		perPanel*e.panels+perRow*n+perEntry*int64(len(s.ind))+int64(threads)*perThread)
	return int64(min(total, math.MaxInt64/2))
}
