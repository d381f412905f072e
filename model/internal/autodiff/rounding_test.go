package autodiff

import (
	"testing"

	"github.com/dikin-go/dikin/model/internal/dag"
)

// These tests can fail only where multiplies and adds are fused, as on arm64.

func TestEqualTermsCancel(t *testing.T) {
	g := new(dag.Graph)
	x, y := g.Variable(0), g.Variable(1)
	for name, term := range map[string]dag.Expr{"linear": x, "curved": x.Apply(dag.Exp)} {
		once := func() dag.Expr { return term.Scale(0.1).Add(y).Scale(0.7) }
		p, err := Expand(Polynomial{Linear: make([]float64, 2)}, once().Sub(once()))
		if err != nil || p.Linear[0] != 0 || p.Linear[1] != 0 {
			t.Errorf("%s: got %v and %v", name, p.Linear, err)
		}
	}
	square := func() dag.Expr { return x.Scale(0.1).Shift(0.3).Pow(2).Scale(0.7) }
	p, err := Expand(Polynomial{Linear: make([]float64, 2)}, square().Sub(square()))
	if err != nil || p.Constant != 0 || p.Linear[0] != 0 || p.Quadratic != nil && p.Quadratic.At(0, 0) != 0 {
		t.Errorf("squares: got %+v and %v", p, err)
	}
}

func TestABoundStaysInsideTheDomain(t *testing.T) {
	g := new(dag.Graph)
	x, y := g.Variable(0), g.Variable(1)
	slack := x.Scale(-0.1).Shift(1)
	for name, e := range map[string]dag.Expr{
		"separable": slack.Pow(1.5), "nested": slack.Pow(1.5).Apply(dag.Sin), "sum": slack.Add(y).Pow(1.5),
	} {
		o, err := Split(Polynomial{Linear: make([]float64, 2)}, e, func(int) (_, _ float64) { return 0, 10 }, nil)
		if err != nil {
			t.Fatal(err)
		}
		if at := []float64{10, 0}; o.Smooth.Func(at) != 0 || e.Value(at) != 0 {
			t.Errorf("%s: %v on the tape and %v in the graph, want 0", name, o.Smooth.Func(at), e.Value(at))
		}
	}
}
