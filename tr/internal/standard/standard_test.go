package standard_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr/internal/program"
	pt "github.com/dikin-go/dikin/tr/internal/programtest"
	"github.com/dikin-go/dikin/tr/internal/standard"
)

type (
	vec  = []float64
	rows = [][]float64
)

var inf = math.Inf(1)

func form(t *testing.T, p *program.Program) (*program.Program, program.Mapping) {
	t.Helper()
	before := pt.Print(p)
	q, m, err := standard.Form(p, program.Identity(p))
	if err != nil || pt.Print(p) != before {
		t.Fatalf("the error is %v, or the original has changed", err)
	}
	pt.Near(t, "the two sides of the rows", q.RowLower, q.RowUpper, 0)
	return q, m
}

// wantOptimum takes an optimum of m.Original to q, and wants it to be feasible, complementary, and of the same value.
func wantOptimum(t *testing.T, q *program.Program, m program.Mapping, x, y vec) {
	t.Helper()
	qx, qy, back := make(vec, q.Cols), make(vec, q.Rows), make(vec, len(x))
	m.DerivePoint(qx, x)
	m.DeriveDuals(qy, y)
	floats.ScaleTo(qx[m.Cols:], -1, pt.Times(q.Matrix().T(), pt.Times(q.Matrix(), qx))[m.Cols:])
	pt.Near(t, "Ax", pt.Times(q.Matrix(), qx), q.RowLower, 1e-13)
	pt.Near(t, "f", pt.Value(q, qx), pt.Value(m.Original, x), 1e-13)
	for j, z := range pt.Reduced(q, qx, qy) {
		below, above := qx[j]-q.Lower[j], q.Upper[j]-qx[j]
		if !(q.Lower[j] < q.Upper[j]) || min(below, above) < -1e-12 || min(z, below) > 1e-12 || min(-z, above) > 1e-12 {
			t.Errorf("column %d is at %v in [%v, %v], with z = %v", j, qx[j], q.Lower[j], q.Upper[j], z)
		}
	}
	m.Point(nil, back, qx, false)
	pt.Near(t, "x", back, x, 0)
}

func TestFormKeepsTheOptimum(t *testing.T) {
	pt.Each(t, func(t *testing.T, r pt.Random) {
		p, x, y, _ := r.Solved(6, 12)
		q, m := form(t, p)
		wantOptimum(t, q, m, x, y)
		if q.Rows != 5 || m.Cols != 10 || q.Cols != 14 || (q.Graph != nil) != r.Network {
			t.Errorf("%d rows and %d columns, of which %d are original", q.Rows, q.Cols, m.Cols)
		}
	})
}

func TestNetworksAreRecognised(t *testing.T) {
	transport := pt.Spec{
		A:        rows{{1, 1, 0, 0}, {0, 0, 1, 1}, {1, 0, 1, 0}, {0, 1, 0, 1}},
		RowLower: vec{-inf, -inf, 2, 3}, RowUpper: vec{4, 4, inf, 3}, Cost: vec{1, 5, 5, 2},
	}
	q, m := form(t, transport.Program())
	if q.Graph == nil {
		t.Fatal("a transport problem is a network")
	}
	wantOptimum(t, q, m, vec{2, 0, 0, 3}, vec{0, 0, 1, 2})
	for name, a := range map[string]rows{
		"an odd cycle": {{1, 1, 0}, {0, 1, 1}, {1, 0, 1}}, "a gain": {{1}, {-2}, {0}}, "three ends": {{1}, {-1}, {1}},
	} {
		if q, _ := form(t, pt.Spec{A: a, RowLower: vec{1, 1, 1}}.Program()); q.Graph != nil {
			t.Errorf("%s is no network", name)
		}
	}
}

func TestRangeOfOneUlpIsNoRoom(t *testing.T) {
	next := math.Nextafter(1, 2)
	q, _ := form(t, pt.Spec{A: rows{{2, 3}}, RowLower: vec{1}, RowUpper: vec{next}, Lower: vec{1, 0}, Upper: vec{next, 1e-300}}.Program())
	pt.Near(t, "b and the upper bounds", slices.Concat(q.RowLower, q.Upper), vec{-1, 1e-300}, 0)
}

func TestBalance(t *testing.T) {
	// The parts are {0, 1}, {2, 3}, and {4} with the ground.
	p := pt.Spec{Tail: []int32{0, 2, 4}, Head: []int32{1, 3, sparse.Ground}, RowLower: vec{3, -2, 99, -101, 50}}.Program()
	b := standard.NewBalance(p)
	pt.Near(t, "the worst part", b.Worst(0, 0), vec{0, 0, -1, -1, 0}, 0)
	pt.Near(t, "the worst beyond a tenth", b.Worst(0.1, 0), vec{1, 1, 0, 0, 0}, 0)
	if b.Worst(0.5, 0) != nil || b.Worst(0, 2) != nil {
		t.Error("an imbalance within the allowance is reported")
	}
	b.Spread()
	pt.Near(t, "the supplies", p.RowLower, vec{2.4, -2.4, 99.99, -99.99, 50}, 1e-15)
}
