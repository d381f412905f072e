package routeset

import (
	"slices"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/model/internal/routing/mcf"
)

// tree holds the routes of one origin. Those that begin alike share their first steps, so that one pass over the
// steps finds the lengths of all the routes, or the flows that they put on the arcs.
type tree struct {
	mcf.Origin
	steps  []step  // the first is the origin, and each other comes after its parent
	first  []int32 // of each pair's routes
	routes []route
	// dropped counts the routes whose steps may still be there.
	dropped int
	// tolls and penalties are what the routes paid when they were last loaded.
	tolls, penalties float64

	options []option
}

type step struct{ parent, edge int32 }

type route struct {
	end int32 // 0 for unmet demand
	// excess is the length above that of a shortest path, when it was last priced.
	excess float32
	flow   float64
}

// newTrees returns a tree without routes for each origin.
func newTrees(p *mcf.Problem) (trees []tree) {
	for _, o := range p.Origins() {
		trees = append(trees, tree{Origin: o, steps: []step{{}}, first: make([]int32, len(o.Pairs)+1)})
	}
	return trees
}

func (t *tree) routesOf(pair int) []route { return t.routes[t.first[pair]:t.first[pair+1]] }

// addLoad adds the routes' flows to those of their edges, and notes what they pay.
func (t *tree) addLoad(p *mcf.Problem, flows []float64, w *worker) {
	w.along = vec.Resize(w.along, len(t.steps))
	through := w.along
	clear(through)
	for _, r := range t.routes {
		through[r.end] += r.flow
	}
	t.tolls, t.penalties = 0, 0
	for k := 0; through[0] > 0 && k < len(t.Pairs); k++ {
		t.penalties += t.Pairs[k].Penalty * t.unmet(k)
	}
	t.spread(flows, through)
	if tolls := p.Class(t.Class()).Tolls; tolls != nil {
		for k := 1; k < len(t.steps); k++ {
			if through[k] > 0 { // an unused step may be on a barred arc
				t.tolls += through[k] * tolls[p.ArcOf(t.steps[k].edge)]
			}
		}
	}
}

// spread adds to the edges' flows what ends at each step, and leaves in its place what passes the step.
func (t *tree) spread(flows, through []float64) {
	for k := len(t.steps) - 1; k > 0; k-- {
		s := t.steps[k]
		through[s.parent] += through[k]
		flows[s.edge] += through[k]
	}
}

func (t *tree) unmet(pair int) (flow float64) {
	for _, r := range t.routesOf(pair) {
		if r.end == 0 {
			flow += r.flow
		}
	}
	return flow
}

// path sets dst to the edges of a route, in order.
func (t *tree) path(dst []int, end int32) []int {
	for dst = dst[:0]; end > 0; end = t.steps[end].parent {
		dst = append(dst, int(t.steps[end].edge))
	}
	slices.Reverse(dst)
	return dst
}

// compact removes the steps that no route takes.
func (t *tree) compact(w *worker) {
	w.child = resized(w.child, len(t.steps))
	place := w.child
	clear(place)
	for _, r := range t.routes {
		place[r.end] = 1
	}
	for k := len(t.steps) - 1; k > 0; k-- {
		place[t.steps[k].parent] |= place[k]
	}
	place[0] = 0
	kept := int32(1)
	for k, s := range t.steps {
		if place[k] != 0 {
			t.steps[kept], place[k] = step{place[s.parent], s.edge}, kept
			kept++
		}
	}
	for k := range t.routes {
		t.routes[k].end = place[t.routes[k].end]
	}
	t.steps, t.dropped = t.steps[:kept], 0
}

// grower adds steps to a copy of a tree's.
type grower struct {
	grown          []step
	child, sibling []int32 // 0 for none
}

func (g *grower) open(t *tree) {
	g.grown = append(g.grown[:0], t.steps...)
	g.child, g.sibling = resized(g.child, len(t.steps)), resized(g.sibling, len(t.steps))
	clear(g.child)
	for k := 1; k < len(t.steps); k++ {
		parent := t.steps[k].parent
		g.sibling[k], g.child[parent] = g.child[parent], int32(k)
	}
}

// extend returns the step that follows another by an edge, and adds it if it is new.
func (g *grower) extend(from, edge int32) int32 {
	for k := g.child[from]; k != 0; k = g.sibling[k] {
		if g.grown[k].edge == edge {
			return k
		}
	}
	k := int32(len(g.grown))
	g.grown, g.sibling, g.child = append(g.grown, step{from, edge}), append(g.sibling, g.child[from]), append(g.child, 0)
	g.child[from] = k
	return k
}

func resized[T any](s []T, length int) []T { return slices.Grow(s[:0], length)[:length] }

// stored copies src to dst, or to a new slice with a little room to spare if dst is too short or far too long.
// The trees are most of a solve's memory.
func stored[T any](dst, src []T) []T {
	if cap(dst) < len(src) || cap(dst) > 3*len(src) {
		dst = make([]T, 0, len(src)+len(src)/4)
	}
	return append(dst[:0], src...)
}
