package tr

import (
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"

	"github.com/dikin-go/dikin/sparse"
)

// FromOptimize returns a problem in n variables with the objective of a gonum problem, to which constraints can be
// added. If it has a Hess, that is a dense n by n matrix, so leave it out when n is large.
func FromOptimize(p optimize.Problem, n int) *Problem {
	q := &Problem{Func: p.Func, Grad: p.Grad, Linear: make([]float64, max(n, 0))}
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
