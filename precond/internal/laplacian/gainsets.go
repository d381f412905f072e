package laplacian

// gainSets are disjoint sets in which each node's value is a known multiple of its root's.
type gainSets []gainLink

type gainLink struct {
	parent, size int32
	multiple     float64 // of the parent's value
}

func (r gainSets) reset() {
	for v := range r {
		r[v] = gainLink{int32(v), 1, 1}
	}
}

func (r gainSets) find(v int32) (root int32, multiple float64) {
	for multiple = 1; r[v].parent != v; v = r[v].parent {
		up := r[r[v].parent]
		r[v].parent, r[v].multiple = up.parent, r[v].multiple*up.multiple
		multiple *= r[v].multiple
	}
	return v, multiple
}

// join says that x_u = gain·x_v. If the two are in one set already, it returns the gain that they have.
func (r gainSets) join(u, v int32, gain float64) (implied float64, joined bool) {
	u, ofU := r.find(u)
	v, ofV := r.find(v)
	if u == v {
		return ofU / ofV, false
	}
	if gain *= ofV / ofU; r[u].size > r[v].size {
		u, v, gain = v, u, 1/gain
	}
	r[u].parent, r[u].multiple, r[v].size = v, gain, r[v].size+r[u].size
	return 0, true
}
