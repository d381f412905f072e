package precond

import (
	"context"

	"github.com/dikin-go/dikin/internal/vec"
)

// levelSolver adds to a light preconditioner the change of all potentials by one constant. Small gains and losses
// leave that direction nearly singular, and PCG would stop without having seen it.
type levelSolver struct {
	graphSolver
	graph   *laplacian
	ones    []float64 // at the nodes that have edges
	inverse float64   // of 1ᵀS 1
}

func newLevelSolver(light graphSolver, graph *laplacian) *levelSolver {
	ones := make([]float64, graph.nodes())
	for i, degree := range graph.degree {
		ones[i] = float64(min(degree, 1))
	}
	return &levelSolver{graphSolver: light, graph: graph, ones: ones}
}

func (l *levelSolver) update(ctx context.Context) error {
	l.inverse = reciprocal(max(0, vec.Dot(l.graph.pool, l.ones, l.graph.excess)))
	return l.graphSolver.update(ctx)
}

// SolveVecTo applies the preconditioner.
func (l *levelSolver) SolveVecTo(dst, r []float64) {
	l.graphSolver.SolveVecTo(dst, r)
	vec.AddScaled(l.graph.pool, dst, dst, l.inverse*vec.Dot(l.graph.pool, l.ones, r), l.ones)
}
