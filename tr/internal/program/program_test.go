package program_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/tr/internal/program"
	pt "github.com/dikin-go/dikin/tr/internal/programtest"
)

type vec = []float64

func TestSumsMatchDenseArithmetic(t *testing.T) {
	pt.Each(t, func(t *testing.T, r pt.Random) {
		p, x, y, _ := r.Solved(5, 9)
		var abs mat.Dense
		abs.Apply(func(_, j int, a float64) float64 { return math.Abs(a * x[j]) }, p.Matrix())
		value, size, exact := r.Vector(5, 1, 2), r.Vector(5, 1, 2), make(vec, 5)
		p.Activities(value, size, x)
		p.ExactActivities(exact, x)
		pt.Near(t, "Ax", value, pt.Times(p.Matrix(), x), 1e-14)
		pt.Near(t, "exact Ax", exact, value, 1e-14)
		pt.Near(t, "|A||x|", size, pt.Times(&abs, program.Filled(9, 1)), 1e-14)

		prices, sizes := make(vec, 7), make(vec, 7)
		p.Prices(prices, sizes, 2, y)
		pt.Near(t, "Aᵀy", prices, pt.Times(p.Matrix().T(), y)[2:], 1e-14)
		for k := range prices {
			price, size := p.Price(2+k, y)
			pt.Near(t, "one price against a batch", vec{price, size}, vec{prices[k], sizes[k]}, 0)
			curve, _ := p.QuadraticRow(k, x)
			pt.Near(t, "Qx", curve, pt.Times(pt.Hessian(p), x)[k], 1e-14)
		}
	})
}

// A fused multiply-add would leave the rounding error of one product.
func TestEqualProductsCancel(t *testing.T) {
	both := [][]float64{{0.1, -0.1}, {-0.1, 0.1}}
	p, x := pt.Spec{A: both, Q: both, RowLower: vec{0, 0}}.Program(), vec{0.3, 0.3}
	value := make(vec, 2)
	p.Activities(value, make(vec, 2), x)
	price, _ := p.Price(0, x)
	curve, _ := p.QuadraticRow(0, x)
	pt.Near(t, "sums", append(value, price, curve), make(vec, 4), 0)
}

// restrict keeps some rows and columns of p, and fixes the others at x.
func restrict(r pt.Random, p *program.Program, m program.Mapping, x vec) (*program.Program, program.Mapping, vec) {
	row, column := r.IntN(p.Rows), r.IntN(3)
	rows := program.Where(p.Rows, func(i int) bool { return i != row })
	cols := program.Where(p.Cols, func(j int) bool { return j%3 != column })
	fixed := slices.Clone(x)
	for _, j := range cols {
		fixed[j] = 0
	}
	return pt.Must(p.Restrict(rows, cols, fixed)), m.Restrict(rows, cols, fixed), program.Gather(x, cols)
}

func TestRestrictTwiceAndBack(t *testing.T) {
	pt.Each(t, func(t *testing.T, r pt.Random) {
		p, x, _, _ := r.Solved(6, 12)
		before := pt.Print(p)
		q, m, part := restrict(r, p, program.Identity(p), x)
		q, m, part = restrict(r, q, m, part)

		back := r.Vector(p.Cols, 1, 2)
		m.Point(nil, back, part, false)
		pt.Near(t, "x", back, x, 0)
		pt.Near(t, "f", pt.Value(q, part), pt.Value(p, x), 1e-13)
		pt.Near(t, "∇f", pt.Gradient(q, part), program.Gather(pt.Gradient(p, x), m.ColumnOf), 1e-13)
		for _, side := range [][2]vec{{q.RowLower, p.RowLower}, {q.RowUpper, p.RowUpper}} {
			want := program.Gather(pt.Plus(side[1], -1, pt.Times(p.Matrix(), x)), m.RowOf)
			pt.Near(t, "room in the rows", pt.Plus(side[0], -1, pt.Times(q.Matrix(), part)), want, 1e-13)
		}
		pt.Near(t, "bounds", append(q.Lower, q.Upper...), append(program.Gather(p.Lower, m.ColumnOf), program.Gather(p.Upper, m.ColumnOf)...), 0)
		for j, place := range m.Places() {
			if int(place) != slices.Index(m.ColumnOf, int32(j)) {
				t.Errorf("column %d has the place %d in %v", j, place, m.ColumnOf)
			}
		}
		if pt.Print(p) != before {
			t.Error("the original has changed")
		}
	})
}

func TestAddColumnsThenRestrictThemAway(t *testing.T) {
	pt.Each(t, func(t *testing.T, r pt.Random) {
		p, x, y, _ := r.Solved(4, 7)
		before := pt.Print(p)
		for _, entry := range (vec{1, -1}) {
			q, longer := pt.Must(p.AddColumns([]int32{1, 3}, entry)), append(x, 2, 5)
			pt.Near(t, "Ax", pt.Times(q.Matrix(), longer), pt.Plus(pt.Times(p.Matrix(), x), entry, vec{0, 2, 0, 5}), 1e-14)
			pt.Near(t, "f", pt.Value(q, longer), pt.Value(p, x), 1e-14)
			price, _ := q.Price(7, y)
			pt.Near(t, "a new column", vec{price, q.Lower[7], q.Upper[7]}, vec{entry * y[1], 0, math.Inf(1)}, 0)
			all := func(int) bool { return true }
			if back := pt.Must(q.Restrict(program.Where(4, all), program.Where(7, all), make(vec, 9))); pt.Print(back) != before {
				t.Errorf("got back\n%s\nwant\n%s", pt.Print(back), before)
			}
		}
		if q := p.WithoutObjective(); pt.Value(q, x) != 0 || !q.IsLinear() || pt.Print(p) != before {
			t.Error("an objective is left, or the original has changed")
		}
	})
}

func TestScaledMappingRoundTrips(t *testing.T) {
	pt.Each(t, func(t *testing.T, r pt.Random) {
		p, x, _, _ := r.Solved(6, 12)
		q, m, part := restrict(r, p, program.Identity(p), x)
		m.Unit, m.Cost, m.RowScale, m.ColumnScale = 8, 0.25, r.Vector(q.Rows, 1, 9), r.Vector(q.Cols, 1, 9)
		m.DerivePoint(part, x)
		back := make(vec, p.Cols)
		m.Point(nil, back, append(part, 7), false) // with a slack
		pt.Near(t, "x", back, x, 1e-15)

		y, original, again := r.Vector(q.Rows, -1, 1), r.Vector(p.Rows, 1, 2), make(vec, q.Rows)
		m.Duals(original, y)
		m.DeriveDuals(again, original)
		pt.Near(t, "y", again, y, 1e-15)
		pt.Near(t, "Σy", floats.Sum(original), m.Cost*floats.Dot(m.RowScale, y), 1e-14)

		// A slope is the same in both programs, but for the objective's unit.
		d, gradient, derived := r.Vector(q.Cols, -1, 1), r.Vector(p.Cols, -1, 1), make(vec, q.Cols)
		m.Direction(nil, back, d)
		m.AddGradient(nil, derived, gradient)
		pt.Near(t, "slope", m.Unit*m.Cost*floats.Dot(derived, d), floats.Dot(gradient, back), 1e-13)
	})
}

func TestPointKeepsToTheBounds(t *testing.T) {
	p := pt.Spec{Cost: make(vec, 4), Lower: vec{0, 1e9, -1, 0}, Upper: vec{1, 2e9, 0, 1e-40}}.Program()
	m, x, beyond := program.Identity(p), make(vec, 4), vec{-1, 3e9, 0, 1}
	m.Point(nil, x, beyond, false)
	pt.Near(t, "x", x, vec{0, 2e9, 0, 1e-40}, 0)
	m.Point(nil, x, beyond, true)
	pt.Near(t, "x inside", x, vec{0, 2e9, 0, 0}, 1e-15)
	for j, v := range x {
		if !(p.Lower[j] < v && v < p.Upper[j]) {
			t.Errorf("x[%d] = %v is not inside", j, v)
		}
	}
}

func TestLessDropsOnlyRounding(t *testing.T) {
	pt.Near(t, "remainders", vec{
		program.Less(0.3, math.Nextafter(0.3, 1), 0.3), program.Less(1e-30, 0, 0), program.Less(1e12+1, 1e12, 1e12), program.Less(math.Inf(1), 1, 1),
	}, vec{0, 1e-30, 1, math.Inf(1)}, 0)
}
