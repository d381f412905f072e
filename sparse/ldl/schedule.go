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
	tasksPerThread  = 8   // subtrees for each thread, so that uneven ones balance

	// A block of rows packs its own copy of each update's right operand, so it must be tall enough to repay that.
	// It should also stay in the second-level cache.
	minBlockRows = 192
	maxBlockRows = 576

	spinsPerYield = 1 << 10
)

// group is a run of panels that is finished as a whole: some complete subtrees, a chain of light panels, or one heavy
// panel whose rows are shared out.
type group struct {
	lo, hi int32
	leaf   bool // whether it needs no other group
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
	order   []int32 // of the groups
	tasks   []task

	next    atomic.Int32
	stopped atomic.Bool
}

// newSchedule returns nil if one thread should do all the work.
func newSchedule(s *structure, threads int) *schedule {
	if threads == 1 {
		return nil
	}
	own, subtree, total := panelCosts(s)
	if total < minParallelCost {
		return nil
	}
	plan := &schedule{groupOf: make([]int32, len(s.panels))}
	plan.formGroups(s, own, subtree, max(total/float64(tasksPerThread*threads), minTaskCost))
	if plan.sortGroups(s) > maxSerialShare*total {
		return nil
	}
	for _, g := range plan.order {
		plan.addTasks(s, g, threads)
	}
	return plan
}

// panelCosts estimates the cost of computing each panel, each subtree and the whole.
func panelCosts(s *structure) (own, subtree []float64, total float64) {
	own, subtree = make([]float64, len(s.panels)), make([]float64, len(s.panels))
	for t, p := range s.panels {
		cost := updateCost + float64(p.width)*float64(p.width+p.below)*float64(p.width/2+entryCost)
		for _, u := range s.updatesOf(int32(t)) {
			source := &s.panels[u.source]
			cost += updateCost + float64(u.hi-u.lo)*float64(source.below-u.lo)*float64(source.width+entryCost/2)
		}
		own[t] = cost
		subtree[t] += cost
		total += cost
		if p.parent != none {
			subtree[p.parent] += subtree[t]
		}
	}
	return own, subtree, total
}

// formGroups gathers the subtrees that cost at most limit into leaf groups, and the panels above into chains.
// A chain also takes in the light subtrees that hang from it, which would otherwise cut it at every link.
func (plan *schedule) formGroups(s *structure, own, subtree []float64, limit float64) {
	var lo int32
	for t, p := range s.panels {
		leaf, cost := subtree[t] <= limit, own[t]
		if leaf {
			if p.parent != none && subtree[p.parent] <= limit {
				continue
			}
			cost = subtree[t]
		}
		joins := false
		if lo > 0 {
			if last, above := &plan.groups[len(plan.groups)-1], s.panels[lo-1].parent; last.leaf {
				joins = leaf && last.cost < limit/2
			} else {
				joins = (int(above) == t || above == p.parent && leaf) && last.cost+cost < minTaskCost
			}
		}
		if !joins {
			plan.groups = append(plan.groups, group{lo: lo, leaf: leaf})
		}
		g := &plan.groups[len(plan.groups)-1]
		g.hi, g.cost = int32(t+1), g.cost+cost
		for ; lo < g.hi; lo++ {
			plan.groupOf[lo] = int32(len(plan.groups) - 1)
		}
	}
}

// sortGroups orders the groups by height in the tree, so that neighbours in the order are seldom dependent.
// It returns the cost of the longest path of groups that cannot overlap.
func (plan *schedule) sortGroups(s *structure) (serial float64) {
	before := make([]float64, len(plan.groups))
	for k := range plan.groups {
		g, path := &plan.groups[k], before[k]
		if !g.heavy() {
			path += g.cost
		}
		serial = max(serial, path)
		for _, p := range s.panels[g.lo:g.hi] {
			if p.parent >= g.hi {
				above := plan.groupOf[p.parent]
				plan.groups[above].level = max(plan.groups[above].level, g.level+1)
				before[above] = max(before[above], path)
			}
		}
	}
	plan.order = identity(len(plan.groups))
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
