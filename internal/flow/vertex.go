package flow

import (
	"context"
	"errors"
	"math"

	"github.com/dikin-go/dikin/internal/parallel"
)

// The errors with which [Solver.Vertex] reports that there is no optimum.
var (
	ErrInfeasible = errors.New("flow: no flow meets the supplies within the bounds")
	ErrUnbounded  = errors.New("flow: the cost has no lower bound")
)

// ErrEffort reports that [Solver.Vertex] gave up.
var ErrEffort = errors.New("flow: the limit on work was reached")

// Solution is an optimal vertex, with the potentials that prove it so. All are integers.
type Solution struct {
	Flow, Potential []float64
	Pivots          int
}

// Pivots on a whole tree are dear, so resuming is given up after about half the passes that a solve from nothing takes.
const resumingPasses = 50

// Solver finds vertices, and keeps its storage from one to the next. What it finds does not depend on those before.
type Solver struct {
	// Resuming says that the guess is an optimal vertex of a similar network. The arcs that still have no reduced cost
	// then rebuild its tree, which spares the pivots that would join the nodes without flow again.
	Resuming bool
	simplex  simplex
}

// Vertex solves an [Network.Integral] network exactly, from guesses at the flows x and the potentials y.
// Either may be nil, and a poor guess costs only time. The arcs that end strictly between their bounds form no
// cycle, except among arcs that have no bounds at all.
//
// The method is the primal network simplex method. The arcs that the guess puts well inside their bounds make a
// forest, and each of its trees hangs from an extra root by an artificial arc that carries the tree's imbalance.
// An artificial arc costs the guessed potential plus a penalty. The penalty starts small, so that the potentials stay
// near the guess and few arcs need pricing, and grows until no imbalance is left.
//
// Vertex gives up with [ErrEffort] after about as much work as the given number of passes over the arcs and nodes,
// or sooner if it is far behind. Work is counted, not timed, so the outcome is repeatable.
//
// A pure maximum flow goes to push-relabel instead, whatever the guess and the limit. Pivots only take the cycles out
// of its answer.
func (v *Solver) Vertex(ctx context.Context, n *Network, x, y []float64, pool *parallel.Pool, passes int) (*Solution, error) {
	size := int64(len(n.Tail) + len(n.Supply))
	workLimit := int64(passes) * size
	if back := n.returnArc(); back != none {
		x, y, err := n.maximumFlow(ctx, back)
		if err != nil {
			return nil, err
		}
		return v.pivot(ctx, n, x, y, pool, math.MaxInt64)
	}
	if v.Resuming {
		sol, err := v.pivot(ctx, n, x, y, pool, min(workLimit, resumingPasses*size))
		if !errors.Is(err, ErrEffort) {
			return sol, err
		}
		x, y = nil, nil
	}
	c, err := findCore(ctx, n)
	if err != nil {
		return nil, err
	}
	if c == nil {
		return v.pivot(ctx, n, x, y, pool, workLimit)
	}
	x, y = c.restrict(x, y)
	sol, err := v.pivot(ctx, c.Network, x, y, pool, workLimit)
	if err != nil {
		return nil, err
	}
	return c.extend(sol), nil
}

func (v *Solver) pivot(ctx context.Context, n *Network, x, y []float64, pool *parallel.Pool, workLimit int64) (*Solution, error) {
	s := v.simplex.reset(n, pool, workLimit)
	s.resuming = v.Resuming && x != nil && y != nil && workLimit < math.MaxInt64
	err := s.solve(ctx, x, y)
	if errors.Is(err, ErrUnbounded) {
		// A cycle of negative cost proves nothing unless some flow is feasible.
		costless := *n
		costless.Cost = make([]float64, len(n.Cost))
		if err := new(simplex).reset(&costless, pool, workLimit-s.work).solve(ctx, x, nil); err != nil {
			return nil, err
		}
	}
	if err != nil {
		return nil, err
	}
	return s.solution(), nil
}
