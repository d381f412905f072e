package autodiff

import (
	"slices"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/model/internal/dag"
)

// budget limits an explicit Hessian: the multiplications that fill it, and the entries that it keeps.
type budget struct{ work, entries int64 }

// mostEntries keeps both triangles within 32-bit indices.
const mostEntries = 1 << 29

// budgetFor allows what the products of a few dozen CG steps would cost, and any Hessian that is small outright.
func budgetFor(t *tape) budget {
	const (
		smallWork, workPerStep       = 1 << 23, 64
		smallEntries, entriesPerStep = 1 << 18, 8
	)
	return budget{smallWork + workPerStep*t.size(), min(smallEntries+entriesPerStep*t.size(), mostEntries)}
}

// hessian is the lower triangle of a tape's Hessian, on a fixed pattern. That is the sum, over each node and each two
// of its operands, of the adjoint times the second derivative times the outer product of the operands' gradients.
type hessian struct {
	*jacobian
	// The outer products with a slot on the left are outers[outerStart[slot]:outerStart[slot+1]].
	outerStart []int32
	outers     []outer
	// The gradients' entries in row i's column, where they are on the left of a product.
	factorStart []int32
	factors     []factor

	rowStart, index []int32
	entry           []float64

	blocks []int32     // the first row of each task
	rows   [][]float64 // a dense row of zeros for each thread
}

type outer struct {
	left, right, node int32
	which             uint8 // of the node's second derivatives
}

type factor struct{ slot, entry int32 }

// newHessian returns nil if the Hessian exceeds the budget.
func newHessian(t *tape, most budget) *hessian {
	const smallJacobian = 1 << 22
	h := &hessian{jacobian: newJacobian(t, min(smallJacobian+most.entries, most.work))}
	if h.jacobian == nil || !h.findOuters(most.work) {
		return nil
	}
	h.findFactors()
	if !h.findPattern(most.entries) {
		return nil
	}
	h.entry, h.rows = make([]float64, len(h.index)), make([][]float64, 1)
	if len(h.blocks) > 2 {
		h.rows = make([][]float64, t.pool.Threads())
	}
	for worker := range h.rows {
		h.rows[worker] = make([]float64, t.columns)
	}
	return h
}

func (h *hessian) findOuters(limit int64) bool {
	var all []outer
	for k, op := range h.op {
		bends, sources, node := op.Bends(), h.sources(k), int32(k)
		if bends[0] {
			all = append(all, outer{sources[0], sources[0], node, 0})
		}
		if bends[1] {
			all = append(all, outer{sources[0], sources[1], node, 1}, outer{sources[1], sources[0], node, 1})
		}
		if bends[2] {
			all = append(all, outer{sources[1], sources[1], node, 2})
		}
	}
	var work int64
	for _, o := range all {
		if work += (int64(len(h.columnsOf(o.left)))*int64(len(h.columnsOf(o.right))) + 1) / 2; work > limit {
			return false
		}
	}
	var order []int32
	h.outerStart, order = group(len(h.value), len(all), func(k int) int32 { return all[k].left })
	h.outers = make([]outer, len(all))
	for k, from := range order {
		h.outers[k] = all[from]
	}
	return true
}

func (h *hessian) outersOf(slot int32) []outer {
	return h.outers[h.outerStart[slot]:h.outerStart[slot+1]]
}

func (h *hessian) findFactors() {
	owner := make([]int32, len(h.column))
	for slot := range int32(len(h.value)) {
		for entry := h.start[slot]; entry < h.start[slot+1]; entry++ {
			owner[entry] = slot
		}
	}
	var entries []int32
	h.factorStart, entries = group(h.columns, len(h.column), func(entry int) int32 {
		if len(h.outersOf(owner[entry])) == 0 {
			return -1
		}
		return h.column[entry]
	})
	h.factors = make([]factor, len(entries))
	for k, entry := range entries {
		h.factors[k] = factor{owner[entry], entry}
	}
}

// findPattern also cuts the rows into tasks of about equal work.
func (h *hessian) findPattern(limit int64) bool {
	const taskWork = 16 * parallel.Chunk
	h.rowStart, h.blocks = make([]int32, h.columns+1), []int32{0}
	seenIn := make([]int32, h.columns) // one more than the latest row that has the column
	work := 0
	for i := range int32(h.columns) {
		for _, f := range h.factors[h.factorStart[i]:h.factorStart[i+1]] {
			for _, o := range h.outersOf(f.slot) {
				for _, c := range h.columnsOf(o.right) {
					if work++; c > i {
						break
					} else if seenIn[c] <= i {
						seenIn[c], h.index = i+1, append(h.index, c)
					}
				}
			}
		}
		if int64(len(h.index)) > limit {
			return false
		}
		slices.Sort(h.index[h.rowStart[i]:])
		h.rowStart[i+1] = int32(len(h.index))
		if work >= taskWork || int(i)+1 == h.columns {
			h.blocks, work = append(h.blocks, i+1), 0
		}
	}
	return true
}

func (h *hessian) isDiagonal() bool {
	for i := range h.columns {
		if h.rowStart[i] < h.rowStart[i+1] && int(h.index[h.rowStart[i]]) != i {
			return false
		}
	}
	return true
}

// fill follows the tape's addGradient.
func (h *hessian) fill() {
	h.jacobian.fill()
	parallel.Tasks(h.pool, len(h.blocks)-1, h, (*hessian).fillBlock)
}

func (h *hessian) fillBlock(block, worker int) {
	row := h.rows[worker]
	for i := h.blocks[block]; i < h.blocks[block+1]; i++ {
		for _, f := range h.factors[h.factorStart[i]:h.factorStart[i+1]] {
			for _, o := range h.outersOf(f.slot) {
				bend := dag.Times(h.adjoint[h.columns+int(o.node)], h.second[o.node][o.which])
				scale, slopes := dag.Times(bend, h.slope[f.entry]), h.slope[h.start[o.right]:]
				for k, c := range h.columnsOf(o.right) {
					if c > i {
						break
					}
					row[c] += dag.Times(scale, slopes[k])
				}
			}
		}
		for k := h.rowStart[i]; k < h.rowStart[i+1]; k++ {
			h.entry[k], row[h.index[k]] = row[h.index[k]], 0
		}
	}
}

// each calls add for every entry of both triangles, always in the same order.
func (h *hessian) each(add func(i, j int, v float64)) {
	for i := range h.columns {
		for k := h.rowStart[i]; k < h.rowStart[i+1]; k++ {
			j := int(h.index[k])
			add(i, j, h.entry[k])
			if j != i {
				add(j, i, h.entry[k])
			}
		}
	}
}
