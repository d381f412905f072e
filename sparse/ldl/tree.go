package ldl

import (
	"context"

	"github.com/dikin-go/dikin/sparse"
)

const none = -1

// tree is an elimination tree. Columns are numbered in the order of elimination.
type tree struct {
	perm   []int32
	parent []int32
	count  []int32 // nonzeros in each column of L
	nnz    int64
	flops  float64
}

func newTree(ctx context.Context, upper *sparse.CSR, perm []int32) (*tree, error) {
	ptr, ind, _ := upper.Raw()
	rows := permutedRows(lists{ptr, ind}, inverse(perm))
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	t := &tree{perm: perm, parent: parents(rows)}
	columns := rows.transposed()
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	t.count = columnCounts(columns, t.parent)
	for _, c := range t.count {
		t.nnz += int64(c)
		t.flops += float64(c) * float64(c)
	}
	return t, ctx.Err()
}

// parents finds the elimination tree by Liu's algorithm, with path compression.
func parents(rows lists) []int32 {
	n := len(rows.ptr) - 1
	parent, ancestor := make([]int32, n), make([]int32, n)
	for i := range int32(n) {
		parent[i], ancestor[i] = none, i
		for _, j := range rows.at(i) {
			for j != i {
				next := ancestor[j]
				ancestor[j] = i
				if next == j {
					parent[j] = i
					break
				}
				j = next
			}
		}
	}
	return parent
}

// postorder returns each column's place in a postorder. Siblings keep the order that they have in sequence.
func postorder(parent, sequence []int32) []int32 {
	size := filled(len(parent), 1)
	for j, p := range parent {
		if p != none {
			size[p] += size[j]
		}
	}
	// A subtree first learns its start within its parent's, and then, from the root down, its true start.
	start, taken := make([]int32, len(parent)), make([]int32, len(parent)+1)
	for _, j := range sequence {
		start[j] = taken[parent[j]+1]
		taken[parent[j]+1] += size[j]
	}
	for j := len(parent) - 1; j >= 0; j-- {
		if p := parent[j]; p != none {
			start[j] += start[p]
		}
		size[j] += start[j] - 1
	}
	return size
}

// columnCounts counts the nonzeros of L in nearly the time it takes to read A (Gilbert, Ng and Peyton 1994).
// Row i of L is a subtree with root i. It adds 1 at each of its entries in A, and takes 1 away where the paths from
// consecutive entries meet and above i. A column's count is then the sum over its descendants.
func columnCounts(columns lists, parent []int32) []int32 {
	n := len(parent)
	count, latest, set := make([]int32, n), filled(n, none), identity(n)
	for _, j := range inverse(postorder(parent, set)) {
		if latest[j] == none {
			count[j]++ // the row has only its diagonal
		}
		for _, i := range columns.at(j) {
			count[j]++
			if latest[i] != none {
				count[find(set, latest[i])]--
			}
			latest[i] = j
		}
		if p := parent[j]; p != none {
			set[j] = p
			count[p] += count[j] - 1
		}
	}
	return count
}

// find returns the highest ancestor of j that is linked so far. Union by size would lose that meaning of a root.
func find(set []int32, j int32) int32 {
	for set[j] != j {
		set[j] = set[set[j]]
		j = set[j]
	}
	return j
}

// byCount lists the columns by ascending count. A postorder in that sequence puts the fullest child next to its
// parent, where the two can share a supernode.
func (t *tree) byCount() []int32 {
	starts := make([]int32, len(t.count)+2)
	for _, c := range t.count {
		starts[c+1]++
	}
	accumulate(starts)
	sorted := make([]int32, len(t.count))
	for j, c := range t.count {
		sorted[starts[c]] = int32(j)
		starts[c]++
	}
	return sorted
}

// renumber moves column j to place[j].
func (t *tree) renumber(place []int32) {
	n := len(place)
	perm, parent, count := make([]int32, n), filled(n, none), make([]int32, n)
	for j, k := range place {
		perm[k], count[k] = t.perm[j], t.count[j]
		if p := t.parent[j]; p != none {
			parent[k] = place[p]
		}
	}
	t.perm, t.parent, t.count = perm, parent, count
}
