// Package border finds a network among a matrix's rows: a set of them in which no column has more than two entries.
// The entries may be any numbers, as for arcs with gains. The other rows are its border.
package border

import (
	"container/heap"
	"slices"

	"github.com/dikin-go/dikin/sparse"
)

const (
	// MaxRows bounds a border, whose own block of the normal equations is dense.
	MaxRows = 200
	// leastNodes is the number of nodes for each row of the border, and for one more, that make a matrix nearly a network.
	leastNodes = 50
)

// Find returns the border's rows in ascending order, and whether a is nearly a network. It deletes the row with the most
// entries in columns that have too many, until there are none, and then takes back each that fits (Bixby and Fourer 1988).
func Find(a *sparse.CSR) (rows []int32, ok bool) {
	height, width := a.Dims()
	limit := min(MaxRows, height/leastNodes-1)
	if limit < 0 {
		return nil, false
	}
	ptr, ind, _ := a.Raw()
	counts := make([]int32, width)
	for _, j := range ind {
		counts[j]++
	}
	conflicts := func(i int32, most int32) (n int32) {
		for _, j := range ind[ptr[i]:ptr[i+1]] {
			if counts[j] > most {
				n++
			}
		}
		return n
	}
	change := func(i, by int32) {
		for _, j := range ind[ptr[i]:ptr[i+1]] {
			counts[j] += by
		}
	}
	excess := 0
	for _, count := range counts {
		excess += int(max(count-2, 0))
	}
	var queue candidates
	for i := int32(0); int(i) < height && excess > 0; i++ {
		if n := conflicts(i, 2); n > 0 {
			queue = append(queue, candidate{i, n})
		}
	}
	// A row's conflicts only fall, so one that is still the worst after a recount is the worst.
	for heap.Init(&queue); excess > 0; {
		top := &queue[0]
		if n := conflicts(top.row, 2); n < top.conflicts {
			top.conflicts = n
			heap.Fix(&queue, 0)
			continue
		}
		if len(rows) > 2*limit || excess > (2*limit+1-len(rows))*int(top.conflicts) {
			return nil, false
		}
		change(top.row, -1)
		rows, excess = append(rows, top.row), excess-int(top.conflicts)
		heap.Pop(&queue)
	}
	rows = slices.DeleteFunc(rows, func(i int32) bool {
		if conflicts(i, 1) > 0 {
			return false
		}
		change(i, 1)
		return true
	})
	slices.Sort(rows)
	return rows, len(rows) <= limit
}

type candidate struct{ row, conflicts int32 }

// candidates is a heap with the most conflicts on top.
type candidates []candidate

func (c candidates) Len() int           { return len(c) }
func (c candidates) Less(a, b int) bool { return c[a].conflicts > c[b].conflicts }
func (c candidates) Swap(a, b int)      { c[a], c[b] = c[b], c[a] }
func (c *candidates) Push(x any)        { *c = append(*c, x.(candidate)) }

func (c *candidates) Pop() any {
	last := (*c)[len(*c)-1]
	*c = (*c)[:len(*c)-1]
	return last
}
