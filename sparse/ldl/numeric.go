package ldl

import (
	"context"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/dense"
	"github.com/dikin-go/dikin/internal/vec"
)

const (
	// pollWork is how many multiply-adds pass between two looks at the context: milliseconds at the slowest.
	pollWork = 1 << 22

	// Small panels are loaded together, up to this many values: short loops cost more than their contents.
	loadRun = 2048

	// An update goes to the dense kernel if it has enough multiply-adds, and enough for each row, to repay packing.
	minKernelWork    = 96
	minKernelRowWork = 8
)

// worker is one thread's state during a factorisation.
type worker struct {
	*Factor
	ctx     context.Context
	a       []float64
	dense   *dense.Workspace
	pivots  pivoter
	offsets []int32 // where each row starts in the current panel
	starts  []int32 // the same for the rows of one update
	work    int64   // since the last look at the context
	// sizes has Σ l²·|d| over the earlier panels, for each column of the panel sized.
	sizes [dense.MaxWidth]float64
	sized int32
}

func (w *worker) runTasks() {
	plan, finished := w.plan, false
	defer func() {
		if !finished { // others may be waiting for this worker's task
			plan.stopped.Store(true)
		}
	}()
	for k := plan.take(); k < len(plan.tasks); k = plan.take() {
		t := plan.tasks[k]
		g := &plan.groups[t.group]
		var done bool
		switch {
		case int(t.group) < len(w.domains):
			done = w.factorDomain(&w.domains[t.group])
		case g.blocks == 1:
			done = w.factorPanels(g.lo, g.hi)
		default:
			done = w.factorBlock(g, t.lo, t.hi)
		}
		if !done {
			return
		}
		g.pending.Add(-1)
	}
	finished = true
}

// factorAll does the work of all the tasks alone.
func (w *worker) factorAll() {
	for k := range w.domains {
		if !w.factorDomain(&w.domains[k]) {
			return
		}
	}
	w.factorPanels(w.top, int32(len(w.panels)))
}

// factorDomain computes a domain's panels, and sums their updates of the root while they are in the cache.
// Like the methods below, it reports false if it was cancelled.
func (w *worker) factorDomain(d *domain) bool {
	if !w.factorPanels(d.lo, d.hi) {
		return false
	}
	clear(d.root)
	for t := w.root; int(t) < len(w.panels); t++ {
		p := &w.panels[t]
		if !w.apply(d.root[p.values-w.panels[w.root].values:], p, w.updatesFrom(t, d.lo, d.hi), 0, p.width+p.below, 0) {
			return false
		}
	}
	return true
}

// factorPanels computes the panels from lo to hi.
func (w *worker) factorPanels(lo, hi int32) bool {
	for t, loaded := lo, lo; t < hi; t++ {
		p := &w.panels[t]
		if t == loaded {
			loaded = w.runEnd(t, hi)
			end := w.panels[loaded-1].end()
			w.load(t, loaded, p.values, end)
			if !w.spend(int64(end-p.values) * int64(entryCost+p.width)) {
				return false
			}
		}
		if w.updateStart[t] < w.updateStart[t+1] && !w.gather(t, 0, p.width+p.below, lo) {
			return false
		}
		w.pivots.first = int(p.first)
		c, d := w.valuesOf(p), w.d[p.first:p.first+p.width]
		if len(d) == 1 {
			d[0] = w.pivots.Pivot(0, c[0])
			inverse := 1 / d[0]
			for i := 1; i < len(c); i++ {
				c[i] *= inverse
			}
			continue
		}
		w.dense.Factor(c, d, &w.pivots)
		w.dense.Divide(c[len(d)*len(d):], c, d)
	}
	return true
}

// runEnd returns the end of the run of panels to load with panel t, at most hi.
func (w *worker) runEnd(t, hi int32) int32 {
	end := t + 1
	for end < hi && w.panels[end].end()-w.panels[t].values <= loadRun {
		end++
	}
	return end
}

// factorBlock computes the rows from lo to hi of a shared panel: its diagonal block, or some below that.
func (w *worker) factorBlock(g *group, lo, hi int32) bool {
	p := &w.panels[g.lo]
	w.load(g.lo, g.hi, p.values+int(lo*p.width), p.values+int(hi*p.width))
	if !w.gather(g.lo, lo, hi, g.lo) {
		return false
	}
	c, d := w.valuesOf(p), w.d[p.first:p.first+p.width]
	if lo == 0 {
		w.pivots.first = int(p.first)
		w.dense.Factor(c, d, &w.pivots)
		g.diagonal.Store(0)
		return true
	}
	if !w.plan.await(&g.diagonal) {
		return false
	}
	w.dense.Prepare(c, d)
	w.dense.Divide(c[lo*p.width:hi*p.width], c, d)
	return true
}

// gather subtracts all updates from the rows from lo to hi of panel t. Panels before own are other tasks'.
func (w *worker) gather(t, lo, hi, own int32) bool {
	p := &w.panels[t]
	c, updates := w.valuesOf(p), w.updatesOf(t)
	if t < w.top || w.plan == nil {
		own = 0
	}
	if t >= w.root {
		updates = w.updatesFrom(t, w.top, t)
		part, start := c[lo*p.width:hi*p.width], p.values-w.panels[w.root].values+int(lo*p.width)
		for _, d := range w.domains {
			if own > 0 && !w.plan.awaitPanel(d.lo) {
				return false
			}
			vec.AddScaled(nil, part, part, 1, d.root[start:][:len(part)])
		}
	}
	return w.apply(c, p, updates, lo, hi, own) && w.spend(int64(hi-lo)*int64(p.width*p.width))
}

// apply subtracts updates from the rows from lo to hi of c, which is laid out as panel p. It waits for sources before own.
func (w *worker) apply(c []float64, p *panel, updates []update, lo, hi, own int32) bool {
	w.mapRows(w.offsets, p, lo, hi)
	whole := hi-lo == p.width+p.below
	for _, u := range updates {
		source := &w.panels[u.source]
		from, to := u.lo, source.below
		if !whole {
			if from, to = w.rowsWithin(u, p, lo, hi); from == to {
				continue
			}
		}
		if u.source < own && !w.plan.awaitPanel(u.source) {
			return false
		}
		if whole && source.width == 1 && !repaysKernel(source, u) {
			w.subtractOuter(c, p.first, source, u)
		} else {
			w.subtract(c, p.first, source, u, from, to)
		}
		if !w.spend(int64(to-from) * int64((u.hi-u.lo)*source.width)) {
			return false
		}
	}
	return true
}

// termsOf returns Σₖ L[j,k]²·|D[k]|, for a column of the panel whose pivots are being chosen. Few pivots ask for it.
func (w *worker) termsOf(j int) float64 {
	t := w.panelOf[j]
	p := &w.panels[t]
	if w.sized != t {
		w.sized = t
		clear(w.sizes[:p.width])
		for _, u := range w.updatesOf(t) {
			source := &w.panels[u.source]
			l, d := w.valuesOf(source)[source.width*source.width:], w.d[source.first:][:source.width]
			for i := u.lo; i < u.hi; i++ {
				w.sizes[w.rowsOf(source)[i]-p.first] += sumOfTerms(l[i*source.width:], d)
			}
		}
	}
	c := int32(j) - p.first
	return w.sizes[c] + sumOfTerms(w.valuesOf(p)[c*p.width:], w.d[p.first:j])
}

func sumOfTerms(l, d []float64) (sum float64) {
	for k, pivot := range d {
		sum += l[k] * l[k] * math.Abs(pivot)
	}
	return sum
}

func (w *worker) spend(work int64) bool {
	w.work += work
	if w.work < pollWork {
		return true
	}
	return w.poll()
}

func (w *worker) poll() bool {
	w.work = 0
	return w.ctx.Err() == nil
}

// load sets the values from start to end, which lie in the panels from lo to hi, to those of A.
func (w *worker) load(lo, hi int32, start, end int) {
	c, a := w.values[start:end], w.a
	clear(c)
	for _, e := range w.entries[w.entryStart[lo]:w.entryStart[hi]] {
		if at := uint(e.to - uint32(start)); at < uint(len(c)) {
			c[at] = a[e.from]
		}
	}
	if start > w.panels[lo].values {
		return
	}
	first, last := w.panels[lo].first, &w.panels[hi-1]
	perm := w.symbolic.perm[first : last.first+last.width]
	for j, e := range w.diagonal[first:][:len(perm)] {
		var value float64
		if e.from != none {
			value = a[e.from]
		}
		c[e.to-uint32(start)] = w.pivots.shifted(int(first)+j, perm[j], value)
	}
}

// rowsWithin returns the rows of an update's source that fall in the block from lo to hi of its target.
func (w *worker) rowsWithin(u update, target *panel, lo, hi int32) (from, to int32) {
	if lo == 0 {
		return u.lo, u.hi
	}
	rows, block := w.rowsOf(&w.panels[u.source])[u.hi:], w.rowsOf(target)[lo-target.width:hi-target.width]
	first, _ := slices.BinarySearch(rows, block[0])
	count, _ := slices.BinarySearch(rows[first:], block[len(block)-1]+1)
	return u.hi + int32(first), u.hi + int32(first+count)
}

// repaysKernel looks at the whole update, so that rounding does not depend on how rows are shared out.
func repaysKernel(source *panel, u update) bool {
	perRow := int64(u.hi-u.lo) * int64(source.width)
	return perRow >= minKernelRowWork && perRow*int64(source.below-u.lo) >= minKernelWork
}

// subtractOuter is subtract for all the rows of a single column. Most updates of a very sparse factor are such.
func (w *worker) subtractOuter(c []float64, origin int32, source *panel, u update) {
	rows, offsets, d := w.rows[source.rows+int(u.lo):source.rows+int(source.below)], w.offsets, w.d[source.first]
	l := w.values[source.values+1+int(u.lo):][:len(rows)]
	for j := range int(u.hi - u.lo) {
		s, column := l[j]*d, rows[j]-origin
		for i := j; i < len(rows); i++ {
			c[offsets[rows[i]]+column] -= l[i] * s
		}
	}
}

// subtract applies the source's rows from from to to, to the target c, whose first column is origin.
func (w *worker) subtract(c []float64, origin int32, source *panel, u update, from, to int32) {
	k := int(source.width)
	rows, l := w.rowsOf(source), w.valuesOf(source)[k*k:]
	d := w.d[source.first : source.first+source.width]
	if repaysKernel(source, u) {
		starts, offsets := w.starts[:to-from], w.offsets
		for i, row := range rows[from:to] {
			starts[i] = offsets[row]
		}
		w.dense.Subtract(&dense.Update{
			C: c, Rows: starts, Columns: rows[u.lo:u.hi], Origin: origin,
			A: l[int(from)*k:], B: l[int(u.lo)*k:], D: d, Diagonal: int(from - u.lo),
		})
		return
	}
	for j := int(u.lo); j < int(u.hi); j++ {
		first := max(j, int(from))
		subtractColumn(c[rows[j]-origin:], w.offsets, rows[first:to], l[first*k:], l[j*k:], d)
	}
}

// subtractColumn sets c[offsets[rows[i]]] -= Σₖ a[i,k] d[k] b[k].
func subtractColumn(c []float64, offsets, rows []int32, a, b, d []float64) {
	switch len(d) {
	case 1:
		s := b[0] * d[0]
		a = a[:len(rows)]
		for i, row := range rows {
			c[offsets[row]] -= a[i] * s
		}
	case 2:
		s0, s1 := b[0]*d[0], b[1]*d[1]
		for i, row := range rows {
			c[offsets[row]] -= a[2*i]*s0 + a[2*i+1]*s1
		}
	default:
		b = b[:len(d)]
		for i, row := range rows {
			var sum float64
			for k, v := range a[i*len(d):][:len(d)] {
				sum += v * (b[k] * d[k])
			}
			c[offsets[row]] -= sum
		}
	}
}
