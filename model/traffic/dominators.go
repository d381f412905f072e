package traffic

// dominators tells whether every way from some roots to one node passes another. It follows the simple form of
// Lengauer and Tarjan (1979), which takes nearly linear time on any graph.
//
// A search ranks the nodes that it reaches in preorder. The others have the rank 0. All its roots hang from one more
// node, of the rank top.
type dominators struct {
	rank   []int32 // of each node
	isRoot []bool
	ranked []vertex
	stack  []visit
	path   []int32
}

// top is the rank of the node that stands for all the roots.
const top = 1

// vertex is a node that was reached. Other nodes are given by their ranks, and none by 0.
type vertex struct {
	node, parent    int32
	semi, dominator int32
	// The vertices that have been handled form a forest, in which least is the one of the least semi on the way up
	// to ancestor.
	ancestor, least int32
	// waiting starts a list, joined by next, of the vertices that have this one as their semi.
	waiting, next int32
	// The vertices that this one dominates, itself included, have the places from first to just before end.
	first, end int32
}

type visit struct{ node, next int32 }

// direction is a way to follow the links, which then lead from near to far.
type direction struct {
	leaving, entering star
	near, far         []int32
}

func newDominators(nodes int) dominators {
	return dominators{rank: make([]int32, nodes), isRoot: make([]bool, nodes), ranked: make([]vertex, 0, nodes+top+1)}
}

func (t *dominators) reached(node int32) bool { return t.rank[node] != 0 }

// dominates reports whether every way to the node b passes a. Both must have been reached.
func (t *dominators) dominates(a, b int32) bool {
	above, place := &t.ranked[t.rank[a]], t.ranked[t.rank[b]].first
	return above.first <= place && place < above.end
}

// find works out the dominators for the usable links.
func (t *dominators) find(d direction, usable []bool, roots []demand) {
	t.search(d, usable, roots)
	v := t.ranked
	for w := int32(len(v) - 1); w > top; w-- {
		if t.isRoot[v[w].node] {
			v[w].semi = top
		}
		for _, k := range d.entering.at(v[w].node) {
			if before := t.rank[d.near[k]]; usable[k] && before != 0 {
				v[w].semi = min(v[w].semi, v[t.leastAbove(before)].semi)
			}
		}
		semi, parent := v[w].semi, v[w].parent
		v[w].next, v[semi].waiting, v[w].ancestor = v[semi].waiting, w, parent
		for u := v[parent].waiting; u != 0; u = v[u].next {
			v[u].dominator = parent
			if least := t.leastAbove(u); v[least].semi < parent {
				v[u].dominator = least // it has the same dominator as u, which is not yet known
			}
		}
		v[parent].waiting = 0
	}
	for w := top + 1; w < len(v); w++ {
		if v[w].dominator != v[w].semi {
			v[w].dominator = v[v[w].dominator].dominator
		}
	}
	t.place()
}

// search ranks the nodes, depth first.
func (t *dominators) search(d direction, usable []bool, roots []demand) {
	clear(t.rank)
	clear(t.isRoot)
	t.ranked = append(t.ranked[:0], vertex{}, vertex{semi: top, least: top})
	for _, root := range roots {
		t.isRoot[root.node] = true
		t.enter(root.node, top)
		for len(t.stack) > 0 {
			at := &t.stack[len(t.stack)-1]
			links := d.leaving.at(at.node)
			if int(at.next) == len(links) {
				t.stack = t.stack[:len(t.stack)-1]
				continue
			}
			k := links[at.next]
			at.next++
			if usable[k] {
				t.enter(d.far[k], t.rank[at.node])
			}
		}
	}
}

func (t *dominators) enter(node, parent int32) {
	if !t.reached(node) {
		rank := int32(len(t.ranked))
		t.rank[node], t.stack = rank, append(t.stack, visit{node: node})
		t.ranked = append(t.ranked, vertex{node: node, parent: parent, semi: rank, least: rank})
	}
}

// leastAbove returns the vertex of the least semi from w up to, but without, the root of its tree in the forest.
// That root gives itself. It shortens the way for the next call.
func (t *dominators) leastAbove(w int32) int32 {
	v, path := t.ranked, t.path[:0]
	for u := w; v[v[u].ancestor].ancestor != 0; u = v[u].ancestor {
		path = append(path, u)
	}
	for k := len(path) - 1; k >= 0; k-- {
		u := &v[path[k]]
		above := &v[u.ancestor]
		if v[above.least].semi < v[u.least].semi {
			u.least = above.least
		}
		u.ancestor = above.ancestor
	}
	t.path = path
	return v[w].least
}

// place lays out the tree of dominators so that each subtree is a range. A dominator has the lower rank.
func (t *dominators) place() {
	v := t.ranked
	for w := len(v) - 1; w > top; w-- {
		v[v[w].dominator].first += v[w].first + 1 // for now, the number of vertices below
	}
	for w := top + 1; w < len(v); w++ {
		above, size := &v[v[w].dominator], v[w].first+1
		v[w].first, v[w].end = above.end, above.end+1
		above.end += size
	}
}
