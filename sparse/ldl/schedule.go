package ldl

import (
	"cmp"
	"slices"
	"sync/atomic"

	"github.com/dikin-go/dikin/internal/dense"
	"github.com/dikin-go/dikin/internal/parallel"
)

// Costs are in multiply-adds of the dense kernel.
const (
	entryCost  = 40  // of touching one entry of a target
	updateCost = 400 // of starting an update

	minParallelCost = 8e6 // below this, waking threads takes longer than they save
	maxSerialShare  = 0.7 // above this, as in a banded matrix, threads would only take turns
	minTaskCost     = 3e5 // some microseconds, well above the cost of a hand-over

	// A block of rows packs its own copy of each update's right operand, so it must be tall enough to repay that.
	// It should also stay in the second-level cache.
	minBlockRows = 192
	maxBlockRows = 576

	spinsPerYield = 1 << 10
)

// group is a run of panels that is finished as a whole: a domain, a chain of light panels, or one heavy panel whose rows
// are shared out.
type group struct {
	lo, hi int32
	leaf   bool // whether it is a domain
	cost   float64
	level  int32
	blocks int32 // its number of tasks

	pending  atomic.Int32 // tasks still to finish in the current pass
	diagonal atomic.Int32 // 1 until a shared panel's diagonal block is factored
}

// heavy reports whether the group is one panel that several threads can work on, or that can overlap with the next.
func (g *group) heavy() bool { return !g.leaf && g.cost >= 2*minTaskCost }

// task is a whole group, or the rows from lo to hi of a shared panel.
type task struct{ group, lo, hi int32 }

// schedule orders the work so that each task needs only earlier ones. Threads take tasks in turn, and wait for a
// source only when they come to it, so the panels of a dense root overlap in a pipeline. Every entry receives its
// updates in the order of their sources, however the work is divided.
type schedule struct {
	groups  []group
	groupOf []int32 // for each panel
	order   []int32 // of the groups in the top of the tree
	tasks   []task
	// serialTop reports that the top is little more than a chain, so that a solve gains nothing from threads there.
	serialTop bool

	next    atomic.Int32
	stopped atomic.Bool
}

// newSchedule returns nil if one thread should do all the work.
func newSchedule(s *structure, threads int) *schedule {
	if threads == 1 {
		return nil
	}
	plan := &schedule{groupOf: make([]int32, len(s.panels))}
	inDomains, inTop := plan.formGroups(s)
	serial := plan.sortGroups(s)
	if inDomains+inTop < minParallelCost || serial > maxSerialShare*(inDomains+inTop) {
		return nil
	}
	plan.serialTop = serial > maxSerialShare*inTop
	for k := range s.domains {
		plan.addTasks(s, int32(k), threads)
	}
	for _, g := range plan.order {
		plan.addTasks(s, g, threads)
	}
	return plan
}

func (s *structure) costOf(u update) float64 {
	source := &s.panels[u.source]
	return updateCost + float64(u.hi-u.lo)*float64(source.below-u.lo)*float64(source.width+entryCost/2)
}

// formGroups makes a group of each domain, and of each chain of panels in the top. It returns what each kind costs.
func (plan *schedule) formGroups(s *structure) (inDomains, inTop float64) {
	plan.groups = make([]group, len(s.domains))
	for k, d := range s.domains {
		plan.groups[k].lo, plan.groups[k].hi, plan.groups[k].leaf = d.lo, d.hi, true
		for t := d.lo; t < d.hi; t++ {
			p := &s.panels[t]
			plan.groupOf[t], inDomains = int32(k), inDomains+supernode{width: p.width, below: p.below}.cost()
		}
	}
	for t := s.top; int(t) < len(s.panels); t++ {
		p, updates := &s.panels[t], s.updatesOf(t)
		if t >= s.root {
			updates = s.updatesFrom(t, s.top, t)
		}
		cost := updateCost + float64(p.width)*float64(p.width+p.below)*float64(p.width/2+entryCost)
		for _, u := range updates {
			cost += s.costOf(u)
		}
		if t == s.top || s.panels[t-1].parent != t || plan.groups[len(plan.groups)-1].cost+cost >= minTaskCost {
			plan.groups = append(plan.groups, group{lo: t})
		}
		g := &plan.groups[len(plan.groups)-1]
		g.hi, g.cost, plan.groupOf[t], inTop = t+1, g.cost+cost, int32(len(plan.groups)-1), inTop+cost
	}
	return inDomains, inTop
}

// sortGroups orders the groups of the top by height in the tree, so that neighbours in the order are seldom dependent.
// It returns the cost of the longest path of them that cannot overlap.
func (plan *schedule) sortGroups(s *structure) (serial float64) {
	before := make([]float64, len(plan.groups))
	for k := len(s.domains); k < len(plan.groups); k++ {
		g, path := &plan.groups[k], before[k]
		if !g.heavy() {
			path += g.cost
		}
		serial, plan.order = max(serial, path), append(plan.order, int32(k))
		if parent := s.panels[g.hi-1].parent; parent != none {
			above := plan.groupOf[parent]
			plan.groups[above].level = max(plan.groups[above].level, g.level+1)
			before[above] = max(before[above], path)
		}
	}
	slices.SortStableFunc(plan.order, func(a, b int32) int {
		return cmp.Compare(plan.groups[a].level, plan.groups[b].level)
	})
	return serial
}

func (plan *schedule) addTasks(s *structure, index int32, threads int) {
	g := &plan.groups[index]
	p := &s.panels[g.lo]
	g.blocks = 1
	if !g.heavy() || p.below < minBlockRows {
		plan.tasks = append(plan.tasks, task{group: index})
		return
	}
	plan.tasks = append(plan.tasks, task{index, 0, p.width})
	rows := min(max(p.below/int32(threads), minBlockRows), maxBlockRows) * (dense.MaxWidth / p.width)
	count := int64((p.below-1)/rows + 1)
	for b := range count {
		lo, hi := int64(p.below)*b/count, int64(p.below)*(b+1)/count
		plan.tasks = append(plan.tasks, task{index, p.width + int32(lo), p.width + int32(hi)})
	}
	g.blocks += int32(count)
}

// begin starts a pass, either over the tasks or over whole groups.
func (plan *schedule) begin(byTask bool) {
	plan.next.Store(0)
	plan.stopped.Store(false)
	for k := range plan.groups {
		g := &plan.groups[k]
		if byTask {
			g.pending.Store(g.blocks)
			g.diagonal.Store(1)
		} else {
			g.pending.Store(1)
		}
	}
}

// take returns the number of the next piece of work.
func (plan *schedule) take() int { return int(plan.next.Add(1)) - 1 }

// awaitPanel waits until the panel's group is finished, and reports false if the pass was stopped first.
func (plan *schedule) awaitPanel(t int32) bool {
	return plan.await(&plan.groups[plan.groupOf[t]].pending)
}

func (plan *schedule) await(counter *atomic.Int32) bool {
	for spins := 1; counter.Load() != 0; spins++ {
		if spins%spinsPerYield == 0 {
			if plan.stopped.Load() {
				return false
			}
			parallel.Yield(spins / spinsPerYield)
		}
	}
	return true
}
