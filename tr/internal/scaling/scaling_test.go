package scaling_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr/internal/program"
	pt "github.com/dikin-go/dikin/tr/internal/programtest"
	"github.com/dikin-go/dikin/tr/internal/scaling"
)

type vec = []float64

func scale(t *testing.T, p *program.Program, hints scaling.Hints) (*program.Program, program.Mapping) {
	t.Helper()
	before := pt.Print(p)
	q, m, err := scaling.Constraints(t.Context(), nil, p, program.Identity(p), hints)
	if err != nil {
		t.Fatal(err)
	}
	scaling.Objective(nil, q, &m, nil)
	if pt.Print(p) != before {
		t.Error("the original has changed")
	}
	for _, s := range slices.Concat(m.RowScale, m.ColumnScale, vec{m.Unit, m.Cost}) {
		if fraction, _ := math.Frexp(s); fraction != 0.5 {
			t.Errorf("the scale %v is no power of two", s)
		}
	}
	return q, m
}

// changeUnits multiplies each row, each variable and the objective by a power of two, of up to the given exponent.
// A network has one unit for all its flows. It returns x in the new units.
func changeUnits(r pt.Random, p *program.Program, x vec, most int) vec {
	draw := func() float64 { return math.Ldexp(1, r.IntN(2*most+1)-most) }
	flow, cost := draw(), draw()
	row, column := program.Filled(p.Rows, flow), program.Filled(p.Cols, flow)
	rescale := func(a *sparse.CSR, factor func(i, j int) float64) *sparse.CSR {
		b := sparse.NewBuilder(a.Dims())
		a.DoNonZero(func(i, j int, v float64) { b.Add(i, j, v*factor(i, j)) })
		return pt.Must(b.CSR())
	}
	if p.Graph == nil {
		for _, units := range []vec{row, column} {
			for k := range units {
				units[k] = draw()
			}
		}
		p.SetA(rescale(p.A, func(i, j int) float64 { return row[i] / column[j] }))
	}
	if p.Coupling != nil {
		p.Coupling = rescale(p.Coupling, func(i, j int) float64 { return cost / column[i] / column[j] })
	}
	floats.Mul(p.RowLower, row) // and RowUpper, which is the same vector
	for j, unit := range column {
		p.Lower[j], p.Upper[j], p.Linear[j] = p.Lower[j]*unit, p.Upper[j]*unit, p.Linear[j]*cost/unit
		if p.Diagonal != nil {
			p.Diagonal[j] *= cost / unit / unit
		}
	}
	p.Constant *= cost
	return floats.MulTo(column, column, x)
}

func TestScaledProgramIsTheSameProgram(t *testing.T) {
	pt.Each(t, func(t *testing.T, r pt.Random) {
		p, x := r.Interior(5, 9)
		x = changeUnits(r, p, x, 12)
		for _, hints := range []scaling.Hints{{}, {Guess: x}, {Settled: x}} {
			q, m := scale(t, p, hints)
			qx, qy, back, y := make(vec, 9), r.Vector(5, -1, 1), make(vec, 9), make(vec, 5)
			m.DerivePoint(qx, x)
			m.Point(nil, back, qx, false)
			pt.Near(t, "x", back, x, 0)
			m.Direction(nil, back, q.Lower)
			pt.Near(t, "lower bounds", back, p.Lower, 0)
			m.Direction(nil, back, q.Upper)
			pt.Near(t, "upper bounds", back, p.Upper, 0)
			pt.Near(t, "Ax", pt.Times(q.Matrix(), qx), q.RowLower, 1e-12)
			pt.Near(t, "f", pt.Value(q, qx), pt.Value(p, x)/m.Unit/m.Cost, 1e-12)
			m.Duals(y, qy)
			reduced := make(vec, 9)
			m.AddGradient(nil, reduced, pt.Reduced(p, x, y))
			pt.Near(t, "∇f - Aᵀy", pt.Reduced(q, qx, qy), reduced, 1e-12)
			if q.Graph != p.Graph || q.Graph == nil && !mat.Equal(q.A.T(), q.ByColumn) {
				t.Error("the graph has changed, or A and its transpose differ")
			}
		}
	})
}

// Scales are rounded, so the two results may differ by a few binary digits, where the data differ by dozens.
func TestChangeOfUnitsIsUndone(t *testing.T) {
	pt.Each(t, func(t *testing.T, r pt.Random) {
		p, x := r.Interior(12, 20)
		numbers := func() vec {
			q, _ := scale(t, p, scaling.Hints{})
			return slices.Concat(q.RowLower, q.Lower, q.Upper, q.Linear, pt.Hessian(q).RawMatrix().Data, mat.DenseCopyOf(q.Matrix()).RawMatrix().Data)
		}
		want, slack := numbers(), 16.0
		if r.Network {
			slack = 4
		}
		changeUnits(r, p, x, 18)
		for k, got := range numbers() {
			if ratio := got / want[k]; got != want[k] && !(ratio <= slack && ratio >= 1/slack) {
				t.Fatalf("number %d is %v, and was %v", k, got, want[k])
			}
		}
	})
}

func TestUnitComesFromTheBestEvidence(t *testing.T) {
	const size = 1 << 10
	inf, zero, q := math.Inf(1), vec{0, 0}, [][]float64{{1, 0}, {0, 1}}
	for name, c := range map[string]struct {
		spec  pt.Spec
		hints scaling.Hints
		want  float64
	}{
		"supplies before bounds": {spec: pt.Spec{RowLower: vec{size, -size}, Upper: vec{9e5, 9e5}}, want: size},
		"not their remnants":     {spec: pt.Spec{RowLower: vec{size, 1e-8}}, want: size},
		"bounds, but no far one": {spec: pt.Spec{RowLower: zero, Upper: vec{size, 1e30}}, want: size},
		"a guess before bounds":  {pt.Spec{RowLower: zero, Upper: vec{9e5, inf}, Q: q}, scaling.Hints{Guess: vec{size, size}}, size},
		"the pull of a cost":     {spec: pt.Spec{RowLower: zero, Cost: vec{-size, -size}, Q: q}, want: size},
		"an earlier end, first":  {pt.Spec{RowLower: vec{1, -1}}, scaling.Hints{Settled: vec{size, 0}}, size},
		"nothing":                {spec: pt.Spec{RowLower: zero}, want: 1},
	} {
		c.spec.Tail, c.spec.Head = []int32{0, 1}, []int32{1, 0}
		_, m := scale(t, c.spec.Program(), c.hints)
		pt.Near(t, name, m.Unit, c.want, 0)
	}
}

func TestBorderAloneIsScaled(t *testing.T) {
	const nodes = 200 // on a cycle, under one budget
	a := make([][]float64, nodes+1)
	for i := range nodes {
		a[i] = make(vec, nodes)
		a[i][i], a[i][(i+1)%nodes] = 1, -1
	}
	a[nodes] = program.Filled(nodes, 1000)
	p := pt.Spec{A: a, RowLower: make(vec, nodes+1)}.Program()
	q, m, err := scaling.Constraints(t.Context(), nil, pt.Must(p.AddColumns([]int32{nodes}, -1)), program.Identity(p), scaling.Hints{})
	if err != nil || !q.Bordered {
		t.Fatalf("no border is found; the error is %v", err)
	}
	pt.Near(t, "the network's scales", slices.Concat(m.RowScale[:nodes], m.ColumnScale[:nodes]), program.Filled(2*nodes, 1), 0)
	_, budget := q.A.Row(nodes)
	pt.Near(t, "the slack's entry", budget[nodes], -1, 0)
	pt.Near(t, "the exponent of the budget's length", math.Log2(floats.Norm(budget[:nodes], 2)), 0, 0.5)
}

func TestCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	p := pt.Spec{A: [][]float64{{1, 9}}, RowLower: vec{1}}.Program()
	if _, _, err := scaling.Constraints(ctx, nil, p, program.Identity(p), scaling.Hints{}); !errors.Is(err, context.Canceled) {
		t.Errorf("the error is %v", err)
	}
}
