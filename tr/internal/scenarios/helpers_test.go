package scenarios

import (
	"context"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

type instance struct {
	name       string
	problem    *tr.Problem
	method     tr.Method
	projection precond.Kind
	want       float64
	// Limits on the work, where they are not zero.
	iterations, cgSteps int
}

func run(t *testing.T, table []instance) {
	for _, c := range table {
		t.Run(c.name, func(t *testing.T) {
			r, err := tr.Minimize(context.Background(), c.problem, &tr.Settings{Method: c.method, Projection: c.projection, Threads: 1, TimeLimit: 30 * time.Second})
			if err != nil {
				t.Fatal(err)
			}
			s := r.Stats
			if r.Status != tr.Optimal || !(math.Abs(r.Objective-c.want) <= 1e-6*(1+math.Abs(c.want))) ||
				c.iterations > 0 && s.Iterations > c.iterations || c.cgSteps > 0 && s.SteihaugSteps > c.cgSteps {
				t.Errorf("%v, f = %.10g (want optimal, %.10g), %d iterations, %d CG steps, x = %.4g: %s",
					r.Status, r.Objective, c.want, s.Iterations, s.SteihaugSteps, r.X[:min(4, len(r.X))], r.Reason)
			}
		})
	}
}

var inf = math.Inf(1)

func fill(n int, v float64) []float64 { return slices.Repeat([]float64{v}, n) }

// separable gives p the objective Σ term(j, x[j]), from each term's value and two derivatives.
func separable(p tr.Problem, term func(j int, x float64) (f, g, h float64)) *tr.Problem {
	p.Func = func(x []float64) (sum float64) {
		for j, v := range x {
			f, _, _ := term(j, v)
			sum += f
		}
		return sum
	}
	p.Grad = func(g, x []float64) {
		for j, v := range x {
			_, g[j], _ = term(j, v)
		}
	}
	p.HessDiag = func(h, x []float64) {
		for j, v := range x {
			_, _, h[j] = term(j, v)
		}
	}
	return &p
}

func csr(b *sparse.Builder) *sparse.CSR {
	a, err := b.CSR()
	if err != nil {
		panic(err)
	}
	return a
}
