package tr

import (
	"context"
	"fmt"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"

	"github.com/dikin-go/dikin/sparse"
)

// FromOptimize returns a problem in n variables with the objective of a gonum problem, to which constraints can be
// added. If it has a Hess, that is a dense n by n matrix, so leave it out when n is large.
//
// Its Status is asked before the solve and after each evaluation. Any answer but NotTerminated ends the solve as
// [Interrupted], with the best point so far, and an error from it is returned by [Minimize].
func FromOptimize(p optimize.Problem, n int) *Problem {
	q := &Problem{Func: p.Func, Grad: p.Grad, Linear: make([]float64, max(n, 0)), status: p.Status}
	if p.Hess != nil {
		q.Hess = func(hess *sparse.Builder, x []float64) {
			dense := mat.NewSymDense(len(x), nil)
			p.Hess(dense, x)
			for i := range x {
				for j := range x {
					hess.Add(i, j, dense.At(i, j))
				}
			}
		}
	}
	return q
}

// minimizeWatched solves a copy of a problem, whose functions cancel the solve once its status says to stop.
func (s *Solver) minimizeWatched(ctx context.Context, p Problem, settings *Settings) (*Result, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var (
		stop    optimize.Status
		failure error
	)
	status, f, grad, hess := p.status, p.Func, p.Grad, p.Hess
	ask := func() {
		if ctx.Err() != nil {
			return
		}
		if stop, failure = status(); stop != optimize.NotTerminated || failure != nil {
			cancel()
		}
	}
	p.status = nil
	if f != nil {
		p.Func = func(x []float64) float64 { defer ask(); return f(x) }
	}
	if grad != nil {
		p.Grad = func(g, x []float64) { grad(g, x); ask() }
	}
	if hess != nil {
		p.Hess = func(h *sparse.Builder, x []float64) { hess(h, x); ask() }
	}
	ask()
	result, err := s.minimize(ctx, &p, settings)
	if failure != nil {
		return nil, fmt.Errorf("tr: the problem's Status: %w", failure)
	}
	if err == nil && stop != optimize.NotTerminated && result.Status == Interrupted {
		result.Reason = fmt.Sprintf("the problem's Status gave %v, so %s", stop, result.Reason)
	}
	return result, err
}
