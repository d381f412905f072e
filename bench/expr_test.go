package bench

import (
	"math"
	"testing"

	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/model/expr"
	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

// BenchmarkEntropy times a network with entropy costs as the network model, and as a general program with an
// expression. The second includes building the expression.
func BenchmarkEntropy(b *testing.B) {
	eachNetwork(b, []Family{Random, Grid2}, sizes(), func(b *testing.B, in Instance) {
		in.Cost = network.KindEntropy
		b.Run("model=network", func(b *testing.B) { measureSolve(b, generate(b, in), nil) })
		b.Run("model=expr", func(b *testing.B) {
			base := linearPart(b, generate(b, in))
			var stats tr.Stats
			measure(b, len(base.Cost), func() { stats = solveWithEntropy(b, base).Stats })
			b.ReportMetric(float64(stats.Iterations), "iterations/op")
			b.ReportMetric(float64(stats.PCGSteps), "pcg-steps/op")
		})
	})
}

// linearPart returns a network without its curves, as a program whose matrix is a general one.
func linearPart(tb testing.TB, net *network.Network) *model.Program {
	p, err := net.Problem(nil)
	check(tb, err)
	a, err := sparse.FromMatrix(p.A)
	check(tb, err)
	return &model.Program{
		Cost: p.Linear, A: a, RowLower: p.RowLower, RowUpper: p.RowUpper, Lower: p.Lower, Upper: p.Upper,
	}
}

func solveWithEntropy(tb testing.TB, base *model.Program) *model.Result {
	p, terms := expr.New(base), make([]expr.Expr, len(base.Cost))
	for j := range terms {
		terms[j] = expr.XLogX(p.Column(j))
	}
	p.Objective = expr.Sum(terms...).Scale(temperature)
	result, err := p.Solve(tb.Context(), nil)
	check(tb, err)
	if result.Status != tr.Optimal || result.Local {
		tb.Fatalf("the status is %v, and Local is %v: %s", result.Status, result.Local, result.Reason)
	}
	return result
}

func TestEntropyIsTheSameAsAnExpression(t *testing.T) {
	net := generate(t, Instance{Family: Random, Arcs: 2000, Cost: network.KindEntropy, Seed: 1})
	got, want := solveWithEntropy(t, linearPart(t, net)).Objective, solve(t, net, nil).Objective
	if math.Abs(got-want) > 1e-7*math.Abs(want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
