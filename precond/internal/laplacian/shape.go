package laplacian

import "math"

// maxWidth is a separator too large to factorise, at which the search of an expander can stop.
const maxWidth = 10000

// flopsPerNodeAndWidth fits the factorisations of plane and cubic lattices.
const flopsPerNodeAndWidth = 25

// maxCyclesPerNode is that of the cubic lattice.
const maxCyclesPerNode = 2

// Shape is what a breadth-first search shows of a graph. Each level of the search is a separator.
type Shape struct {
	// Flops estimates a direct factorisation's work. Ordering an expander to count it exactly would take longer
	// than the whole solve.
	Flops float64
	// Expander reports a level that holds much of the graph, which therefore cannot be cut into parts.
	Expander bool
}

// Shape searches the graph.
func (l *Matrix) Shape() (s Shape) {
	seen, order := make([]bool, l.Nodes()), make([]int32, 0, l.Nodes())
	separable := int(maxSeparatorShare * float64(l.Nodes()))
	for root := range seen {
		if seen[root] {
			continue
		}
		seen[root], order = true, append(order[:0], int32(root))
		widest, ends := 0, 0
		for from, to := 0, 1; from < to; from, to = to, len(order) {
			for _, i := range order[from:to] {
				ends += int(l.degree[i])
				for slot, end := l.slots(i); slot < end; slot += sliceRows {
					if j := l.neighbor[slot]; !seen[j] {
						seen[j], order = true, append(order, j)
					}
				}
				if len(order)-to > max(maxWidth, separable) {
					return Shape{math.Inf(1), true}
				}
			}
			widest = max(widest, to-from)
		}
		// Leaves and chains are eliminated for nothing, and a denser graph has more than one level's width to cut.
		n := float64(len(order))
		cycles := min(float64(ends)/2-n+1, maxCyclesPerNode*n)
		n, w := min(n, cycles), min(float64(widest)*cycles/n, n)
		s.Flops += max(n*w*min(w, flopsPerNodeAndWidth), w*w*w)
		s.Expander = s.Expander || widest > separable
	}
	return s
}
