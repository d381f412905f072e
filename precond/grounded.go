package precond

import (
	"context"
	"math"

	"github.com/dikin-go/dikin/sparse"
)

// Gains agree around a cycle if they do so to this share, which covers rounding along it.
const agreeingGains = 1e-12

// floatingRoots returns a node of each part of the network whose rows are dependent: no arc ties it to the ground, and no
// cycle has a gain.
func floatingRoots(graph *sparse.Incidence, ends [][2]float64) (roots []int32) {
	nodes, _ := graph.Dims()
	parts, tied := make(ratios, nodes), make([]bool, nodes)
	parts.reset()
	tail, head := graph.Arcs()
	for j, t := range tail {
		switch h := head[j]; {
		case t == sparse.Ground:
		case h == sparse.Ground:
			tied[t] = true
		default:
			gain := -ends[j][1] / ends[j][0]
			if implied, joined := parts.join(t, h, gain); !joined && !(math.Abs(implied/gain-1) <= agreeingGains) {
				tied[t] = true
			}
		}
	}
	for i := range int32(nodes) {
		if root, _ := parts.find(i); tied[i] {
			tied[root] = true
		}
	}
	for i := range int32(nodes) {
		if parts[i].parent == i && !tied[i] {
			roots = append(roots, i)
		}
	}
	return roots
}

// groundedSolver is built with each floating part tied down. Otherwise rounding errors over δ would shift that part's
// potentials, which only a plain Laplacian's product cancels exactly.
type groundedSolver struct {
	graphSolver
	graph *laplacian
	roots []int32
	saved [][2]float64
}

func (g *groundedSolver) update(ctx context.Context) error {
	l := g.graph
	g.saved = g.saved[:0]
	for _, root := range g.roots {
		saved, tie := [2]float64{l.excess[root]}, l.diagonal(int(root))
		if l.excess[root] += tie; l.gains != nil {
			saved[1] = l.gains.grounded[root]
			l.gains.grounded[root] += tie
		}
		g.saved = append(g.saved, saved)
	}
	err := g.graphSolver.update(ctx)
	for k, root := range g.roots {
		if l.excess[root] = g.saved[k][0]; l.gains != nil {
			l.gains.grounded[root] = g.saved[k][1]
		}
	}
	return err
}
