package ldl

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/internal/dense"
	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/sparse"
)

const (
	// A solve repays threads from so many stored values in the domains, or in the top of the tree.
	minParallelDomains, minParallelTop = 1 << 15, 1 << 18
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
	var pool *sparse.Pool
	if f.plan != nil && f.top > 0 && f.panels[f.top-1].end() >= minParallelDomains {
		pool = f.pool
	}
	top := f.firstColumn(f.top)
	clear(f.x[top:])
	parallel.Tasks(pool, len(f.domains), solving{f, b}, solving.forwardDomain)
	solving{f, b}.gather(f.x, top, int32(len(b)))
	for _, d := range f.domains {
		for k, row := range d.boundary {
			f.x[row] += d.sums[k]
		}
	}
	f.solveTop()
	solving{f, dst}.scatter(top, int32(len(b)))
	parallel.Tasks(pool, len(f.domains), solving{f, dst}, solving.backwardDomain)
}

// solving is a solve's right-hand side or its result, in A's order.
type solving struct {
	*Factor
	v []float64
}

func (s solving) gather(x []float64, lo, hi int32) {
	x = x[lo:hi]
	for k, i := range s.symbolic.perm[lo:hi] {
		x[k] = s.v[i]
	}
}

func (s solving) scatter(lo, hi int32) {
	x := s.x[lo:hi]
	for k, i := range s.symbolic.perm[lo:hi] {
		s.v[i] = x[k]
	}
}

// forwardDomain works in the thread's own vector, which is zero in the top of the tree before and after.
func (s solving) forwardDomain(k, thread int) {
	d, x := &s.domains[k], s.vectorOf(thread)
	lo, hi := s.firstColumn(d.lo), s.firstColumn(d.hi)
	s.gather(x, lo, hi)
	s.forward(x, d.lo, d.hi, int32(len(x)))
	for k, row := range d.boundary {
		d.sums[k], x[row] = x[row], 0
	}
	if thread > 0 {
		copy(s.x[lo:hi], x[lo:hi])
	}
}

func (s solving) backwardDomain(k, _ int) {
	d := &s.domains[k]
	s.backward(d.lo, d.hi, false)
	s.scatter(s.firstColumn(d.lo), s.firstColumn(d.hi))
}

func (f *Factor) solveTop() {
	end := int32(len(f.panels))
	if f.plan == nil || f.top == end || f.valuesFrom(f.top) < minParallelTop || f.plan.serialTop {
		f.forward(f.x, f.top, end, int32(len(f.x)))
		f.backward(f.top, end, false)
		return
	}
	f.plan.begin(false)
	parallel.Tasks(f.pool, len(f.workers), f, (*Factor).forwardGroups)
	f.plan.begin(false)
	parallel.Tasks(f.pool, len(f.workers), f, (*Factor).backwardGroups)
}

// forward solves with the panels from lo to hi of L, and updates no row from end on.
func (f *Factor) forward(x []float64, lo, hi, end int32) {
	panels, clipped := f.panels[lo:hi], int(end) < len(x)
	for t := range panels {
		p := &panels[t]
		rows := f.rowsOf(p)
		if clipped {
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

// forwardGroups is one thread's part of the forward solve in the top. A group fetches the updates from other groups
// itself, so no two threads write the same row, and each row is updated in the same order as by one call of forward.
func (f *Factor) forwardGroups(_, _ int) {
	plan := f.plan
	for k := plan.take(); k < len(plan.order); k = plan.take() {
		g := &plan.groups[plan.order[k]]
		for t := g.lo; t < g.hi; t++ {
			for _, u := range f.updatesFrom(t, f.top, g.lo) {
				plan.awaitPanel(u.source)
				p := &f.panels[u.source]
				l := f.valuesOf(p)[(p.width+u.lo)*p.width:]
				dense.SubtractProduct(f.x, f.rowsOf(p)[u.lo:u.hi], l, f.x[p.first:p.first+p.width])
			}
		}
		f.forward(f.x, g.lo, g.hi, f.firstColumn(g.hi))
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
