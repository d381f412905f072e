package precond

import (
	"context"

	"github.com/dikin-go/dikin/sparse"
)

// graphSolver is a preconditioner for one laplacian.
type graphSolver interface {
	// update follows the graph's present weights.
	update(ctx context.Context) error
	SolveVecTo(dst, r []float64)
}

func newGraphSolver(kind Kind, graph *laplacian) graphSolver {
	if kind == Forest && graph.gains != nil {
		return newLevelSolver(newForest(graph), graph)
	}
	if kind == Forest {
		return newForest(graph)
	}
	return newGraphFactor(graph, kind == SpanningTree)
}

// graphPreconditioner offers a graphSolver for matrices that come as a CSR.
type graphPreconditioner struct {
	kind    Kind
	graph   laplacian
	pattern pattern
	graphSolver
}

func (p *graphPreconditioner) Update(ctx context.Context, s *sparse.CSR) error {
	if err := p.graph.read(s); err != nil {
		return err
	}
	if p.pattern.changed(p.graph.degree, p.graph.neighbor) || p.graphSolver == nil {
		p.graphSolver = newGraphSolver(p.kind, &p.graph)
	}
	return p.update(ctx)
}
