package tr_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

// BenchmarkLogisticRegression gives one Hessian in two forms: entry by entry, and by its products.
func BenchmarkLogisticRegression(b *testing.B) {
	const samples, n, features = 20000, 200, 10
	rng, builder := rand.New(rand.NewPCG(1, 26)), sparse.NewBuilder(samples, n)
	for k := range samples * features {
		builder.Add(k/features, rng.IntN(n), rng.NormFloat64()+0.2)
	}
	a, margins, moved := must(builder.CSR()), make([]float64, samples), make([]float64, samples)
	byColumn := a.Transpose()
	at := func(x []float64, term func(i int, p float64) float64) []float64 {
		a.MulVecTo(margins, x)
		for i, v := range margins {
			margins[i] = term(i, 1/(1+math.Exp(-v)))
		}
		return margins
	}
	p := tr.Problem{
		Start: filled(n, 0),
		Func: func(x []float64) float64 {
			return floats.Sum(at(x, func(_ int, p float64) float64 { return -math.Log(p) }))
		},
		Grad: func(g, x []float64) { byColumn.MulVecTo(g, at(x, func(_ int, p float64) float64 { return p - 1 })) },
	}
	entries, products := p, p
	entries.Hess = func(h *sparse.Builder, x []float64) {
		for i, w := range at(x, func(_ int, p float64) float64 { return p * (1 - p) }) {
			cols, vals := a.Row(i)
			for k, j := range cols {
				for l, c := range cols {
					h.Add(int(j), int(c), w*(vals[k]*vals[l]))
				}
			}
		}
	}
	products.HessProd = func(dst, x, v []float64) {
		a.MulVecTo(moved, v)
		byColumn.MulVecTo(dst, at(x, func(i int, p float64) float64 { return p * (1 - p) * moved[i] }))
	}
	for name, p := range map[string]*tr.Problem{"Hess": &entries, "HessProd": &products} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if r := must(tr.Minimize(b.Context(), p, nil)); r.Status != tr.Optimal {
					b.Fatal(r.Reason)
				}
			}
		})
	}
}
