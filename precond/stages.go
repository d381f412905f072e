package precond

import (
	"fmt"

	"github.com/dikin-go/dikin/precond/internal/normal"
)

// stagesFor returns the preconditioners that PCG goes through under the given options, and their kinds.
func stagesFor(m normal.Matrix, options Options) ([]Kind, []normal.Stage, error) {
	network, _ := m.Network()
	kinds := []Kind{options.Kind}
	switch {
	case options.Preconditioner != nil:
		return []Kind{Auto}, []normal.Stage{normal.FormedStage(m, options.Preconditioner)}, nil
	case options.Kind == Auto && network != nil:
		kinds = []Kind{Forest, ApproxCholesky}
	case options.Kind == Auto:
		kinds = []Kind{Jacobi, IncompleteCholesky}
	}
	stages := make([]normal.Stage, len(kinds))
	for k, kind := range kinds {
		switch {
		case kind == Jacobi:
			stages[k] = normal.JacobiStage(m, options.Pool)
		case kind == IncompleteCholesky:
			stages[k] = normal.FormedStage(m, new(normal.IncompleteCholesky))
		case network == nil || kind == SpanningTree && network.HasGains():
			return nil, nil, fmt.Errorf("precond: the %v preconditioner needs a network, and A is not one", kind)
		case kind == Forest:
			stages[k] = normal.ForestStage(m)
		case kind == SpanningTree:
			stages[k] = normal.SpanningTreeStage(m)
		default:
			stages[k] = normal.ApproxCholeskyStage(m)
		}
	}
	return kinds, stages, nil
}
