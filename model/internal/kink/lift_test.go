package kink

import (
	"slices"
	"testing"

	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/model/internal/dag"
)

func TestWhatEachKinkAdds(t *testing.T) {
	base := &model.Program{Cost: make([]float64, 3), Lower: []float64{-9, -9, 1}}
	g := &dag.Graph{Names: base}
	x, y, positive := g.Variable(0), g.Variable(1), g.Variable(2)
	size := x.Apply(dag.Abs)
	for _, c := range []struct {
		e       dag.Expr
		added   []int // variables, rows and curved pieces
		culprit string
	}{
		{size, []int{2, 1, 0}, ""},
		{size.Apply(dag.Exp), []int{1, 2, 0}, ""},
		{y.Pow(2).Div(positive.Combine(dag.Min, x.Shift(10))), []int{1, 2, 0}, ""},
		{dag.Reduce(dag.Max, []dag.Expr{x, y, x.Add(y), dag.Const(1)}), []int{1, 3, 0}, ""},
		{x.Pow(2).Combine(dag.Max, y), []int{1, 1, 1}, ""},
		{positive.Apply(dag.Abs).Scale(-1), []int{0, 0, 0}, ""},
		{y.Apply(dag.Abs).Pow(3), []int{0, 0, 0}, ""},
		{size.Scale(-1), []int{0, 0, 0}, "abs(C1)"},
		{size.Pow(2).Mul(size.Pow(0.85)), []int{0, 0, 0}, "abs(C1)"},
		// A larger variable would make the root defined where it is not.
		{size.Shift(-1).Pow(0.5), []int{0, 0, 0}, "abs(C1)"},
	} {
		nodes := g.Len()
		l, err := Lift(base, g, c.e, nil)
		if err != nil {
			t.Fatal(err)
		}
		rows, columns := l.Base.Dims()
		added, culprit := []int{columns - 3, rows, len(l.Curved)}, l.Culprit(make([]float64, 3))
		if !slices.Equal(added, c.added) || culprit != c.culprit || g.Len() != nodes || g.Columns() != 3 {
			t.Errorf("%s: adds %v and leaves %q, want %v and %q", c.e.Format(99), added, culprit, c.added, c.culprit)
		}
	}
}
