package ldl

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/internal/dense"
	"github.com/dikin-go/dikin/internal/parallel"
)

const (
	// minParallelSolve is the number of stored values from which a solve repays threads.
	minParallelSolve = 1 << 18
	// The backward solve takes a panel's rows in runs of this length, last first, so that it can start on a panel
	// before the one just above is finished.
	backwardRun = 256
)

// SolveVecTo sets dst to the solution of L D Lᵀ x = b, in A's own order. dst may be b.
// It panics if a length is wrong, or unless the last [Factor.Factorize] succeeded.
func (f *Factor) SolveVecTo(dst, b []float64) {
	if !f.valid {
		panic(errNotFactored)
	}
	if len(dst) != len(f.x) || len(b) != len(f.x) {
		panic(mat.ErrShape)
	}
	if f.plan == nil || len(f.values) < minParallelSolve {
		permutation{f, b}.gather(0, len(b))
		f.forward(0, int32(len(f.panels)))
		f.backward(0, int32(len(f.panels)), false)
		permutation{f, dst}.scatter(0, len(b))
		return
	}
	parallel.For(f.pool, len(b), permutation{f, b}, permutation.gather)
	f.plan.begin(false)
	parallel.Tasks(f.pool, len(f.workers), f, (*Factor).forwardGroups)
	f.plan.begin(false)
	parallel.Tasks(f.pool, len(f.workers), f, (*Factor).backwardGroups)
	parallel.For(f.pool, len(b), permutation{f, dst}, permutation.scatter)
}

// permutation moves a vector in A's order to and from the factor's.
type permutation struct {
	f *Factor
	v []float64
}

func (p permutation) gather(lo, hi int) {
	x := p.f.x[lo:hi]
	for k, i := range p.f.symbolic.perm[lo:hi] {
		x[k] = p.v[i]
	}
}

func (p permutation) scatter(lo, hi int) {
	x := p.f.x[lo:hi]
	for k, i := range p.f.symbolic.perm[lo:hi] {
		p.v[i] = x[k]
	}
}

// forward solves with the panels from lo to hi of L, and updates no row beyond them.
func (f *Factor) forward(lo, hi int32) {
	x, end := f.x, int32(len(f.x))
	if int(hi) < len(f.panels) {
		end = f.panels[hi].first
	}
	for t := lo; t < hi; t++ {
		p := &f.panels[t]
		rows := f.rowsOf(p)
		if len(rows) > 0 && rows[len(rows)-1] >= end {
			inside, _ := slices.BinarySearch(rows, end)
			rows = rows[:inside]
		}
		if p.width == 1 {
			l, v := f.values[p.values+1:][:len(rows)], x[p.first]
			for i, row := range rows {
				x[row] -= float64(l[i] * v) // unfused, to round as dense.SubtractProduct does in forwardGroups
			}
			continue
		}
		l, v := f.valuesOf(p), x[p.first:p.first+p.width]
		dense.SolveLower(v, l)
		dense.SubtractProduct(x, rows, l[len(v)*len(v):], v)
	}
}

// forwardGroups is one thread's part of the forward solve. A group fetches the updates from other groups itself, so
// no two threads write the same row, and each row is updated in the same order as by one call of forward.
func (f *Factor) forwardGroups(_, _ int) {
	plan := f.plan
	for k := plan.take(); k < len(plan.order); k = plan.take() {
		g := &plan.groups[plan.order[k]]
		for t := g.lo; t < g.hi && !g.leaf; t++ {
			for _, u := range f.updatesOf(t) {
				if u.source >= g.lo {
					break
				}
				plan.awaitPanel(u.source)
				p := &f.panels[u.source]
				l := f.valuesOf(p)[(p.width+u.lo)*p.width:]
				dense.SubtractProduct(f.x, f.rowsOf(p)[u.lo:u.hi], l, f.x[p.first:p.first+p.width])
			}
		}
		f.forward(g.lo, g.hi)
		g.pending.Store(0)
	}
}

// backward solves with the panels from lo to hi of D Lᵀ. If shared, other threads are computing the later panels.
func (f *Factor) backward(lo, hi int32, shared bool) {
	x := f.x
	for t := hi - 1; t >= lo; t-- {
		p := &f.panels[t]
		rows := f.rowsOf(p)
		if p.width == 1 {
			if shared {
				f.awaitRows(rows, hi)
			}
			l, v := f.values[p.values+1:][:len(rows)], x[p.first]/f.d[p.first]
			for i := len(rows) - 1; i >= 0; i-- { // the rows that were computed last come last
				v -= l[i] * x[rows[i]]
			}
			x[p.first] = v
			continue
		}
		l, v := f.valuesOf(p), x[p.first:p.first+p.width]
		for j, d := range f.d[p.first:][:len(v)] {
			v[j] /= d
		}
		for len(rows) > 0 {
			start := max(len(rows)-backwardRun, 0)
			if shared {
				f.awaitRows(rows[start:], hi)
			}
			dense.SubtractTransposed(v, l[(len(v)+start)*len(v):], rows[start:], x)
			rows = rows[:start]
		}
		dense.SolveUpper(v, l)
	}
}

// awaitRows waits for some rows of a panel, unless the first is in a panel before own, the end of the caller's group.
// That suffices, since the first row's panel has waited for the others.
func (f *Factor) awaitRows(rows []int32, own int32) {
	if len(rows) > 0 && f.panelOf[rows[0]] >= own {
		f.plan.awaitPanel(f.panelOf[rows[0]])
	}
}

func (f *Factor) backwardGroups(_, _ int) {
	plan := f.plan
	for k := plan.take(); k < len(plan.order); k = plan.take() {
		g := &plan.groups[plan.order[len(plan.order)-1-k]]
		f.backward(g.lo, g.hi, true)
		g.pending.Store(0)
	}
}
