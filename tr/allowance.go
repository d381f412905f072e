package tr

import (
	"math"

	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// Work is counted in entries read. A program's size is the number of its entries, columns and rows.
const (
	// An interior iteration takes at least workPerIteration times the size, and a crossover leastCrossover times.
	workPerIteration, leastCrossover = 25, 100
	// A program of up to smallSize is always finished, and may take smallWork.
	smallSize, smallWork = 50_000, 1e9
	// Otherwise crossover may take crossoverShare of the iterations' work, and active sets, which change less, settlingShare.
	// After a warm start crossover may take as much again, as the next solve is likely to gain by the basis.
	crossoverShare, settlingShare = 0.5, 0.125
	// A warm start is given up after the work of so many iterations.
	resumingIterations = 12
	// Ordering a face's matrix costs about so many rounds of active sets, each of which costs an iteration.
	orderingRounds = 3
	// mostRounds is where active sets are taken to cycle.
	mostRounds = 40
)

// allowance limits the work of the simplex method, and the rounds of active sets.
type allowance struct {
	work   int64
	rounds int
}

func sizeOf(p *program.Program) float64 {
	size := p.Rows + 3*p.Cols
	if p.Graph == nil {
		size = p.Rows + p.Cols + p.A.NNZ()
	}
	if p.Coupling != nil {
		size += p.Coupling.NNZ() / 2
	}
	return float64(size)
}

func allowanceForResuming(p *program.Program) allowance {
	const setUp = 1e5 // of an interior solve, however small
	return allowance{int64(setUp + resumingIterations*workPerIteration*sizeOf(p)), resumingIterations / 2}
}

func allowanceForFinishing(t *task, optimum *Result) (allowed allowance, worthwhile bool) {
	size, iterations := sizeOf(t.original), float64(t.stats.Iterations)
	switch {
	case t.settings.Vertex:
		return allowance{math.MaxInt64, mostRounds}, true
	case size <= smallSize:
		return allowance{smallWork, mostRounds / 2}, true
	case optimum.Vertex: // which a basis would add little to
		return allowed, false
	case t.repeated && t.original.IsLinear():
		iterations = max(iterations, resumingIterations)
	case t.original.IsLinear():
		iterations *= crossoverShare
	default:
		iterations *= settlingShare
	}
	allowed = allowance{int64(iterations * workPerIteration * size), int(iterations) - orderingRounds}
	if t.original.IsLinear() {
		return allowed, iterations*workPerIteration >= leastCrossover
	}
	return allowed, allowed.rounds >= 2 && t.stats.Projection == precond.Direct.String()
}
