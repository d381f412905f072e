package check_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/tr/internal/check"
	"github.com/dikin-go/dikin/tr/internal/program"
	pt "github.com/dikin-go/dikin/tr/internal/programtest"
)

const tolerance = 1e-8

func isOptimal(p *program.Program, x, y, z vec) bool {
	return (&check.Point{Program: p, X: x, Y: y, Z: z}).Measure().Worst() <= tolerance
}

func TestOptimumPassesAndItsNeighboursFail(t *testing.T) {
	pt.Each(t, func(t *testing.T, r pt.Random) {
		p, x, y, z := r.Solved(6, 12)
		m := (&check.Point{Program: p, X: x, Y: y, Z: z}).Measure()
		pt.Near(t, "measures", vec{m.Objective, m.Primal, m.Dual, m.Gap, m.Violation}, vec{pt.Value(p, x), 0, 0, 0, 0}, 1e-12)
		for name, v := range map[string]vec{"x": x, "y": y, "z": z} {
			for k, old := range v {
				for _, change := range (vec{1e-4, -1e-4, nan, inf, -inf}) {
					mayMove := name == "x" && z[k] == 0 && math.Abs(change) < 1 // and stay optimal, in a degenerate program
					if v[k] = old + change; !mayMove && isOptimal(p, x, y, z) {
						t.Errorf("%s[%d] passes when %v is added", name, k, change)
					}
				}
				v[k] = old
			}
		}
	})
}

func TestCompleteFindsTheReducedCosts(t *testing.T) {
	pt.Each(t, func(t *testing.T, r pt.Random) {
		p, x, y, z := r.Solved(6, 150) // several batches
		y[3] = 1                       // on a free row
		point := &check.Point{Program: p, X: x, Y: y, Z: make(vec, p.Cols)}
		point.Complete(tolerance)
		pt.Near(t, "z", point.Z, z, 1e-12)
		if m := point.Measure(); !(m.Worst() <= 1e-12) || y[3] != 0 {
			t.Errorf("%+v, with %v on a free row", m, y[3])
		}
	})
}

func TestMeasureAgreesWithCompleteToTheBit(t *testing.T) {
	pt.Each(t, func(t *testing.T, r pt.Random) {
		p, x, _, _ := r.Solved(3, 70)
		p.Lower, p.Upper = x, x
		point := &check.Point{Program: p, X: x, Y: r.Vector(3, -1, 1), Z: make(vec, p.Cols)}
		if point.Complete(tolerance); point.Measure().Dual != 0 {
			t.Errorf("the dual residual is %v", point.Measure().Dual)
		}
	})
}

func TestGapBoundsTheErrorInTheObjective(t *testing.T) {
	pt.Each(t, func(t *testing.T, r pt.Random) {
		if r.Curved {
			return
		}
		p, best, y, z := r.Solved(6, 12)
		x := pt.Plus(best, 1, r.Vector(12, -0.1, 0.1))
		m := (&check.Point{Program: p, X: x, Y: y, Z: z}).Measure()
		if miss := math.Abs(m.Objective - pt.Value(p, best)); !(m.Gap*(1+math.Abs(m.Objective)) >= miss-1e-12) {
			t.Errorf("%+v, but f is wrong by %v", m, miss)
		}
	})
}

func TestHardClaims(t *testing.T) {
	// One unit must go from node 0 to node 1. A free cycle joins them.
	cycle := pt.Spec{Tail: []int32{0, 1}, Head: []int32{1, 0}, RowLower: vec{1, -1}}
	matrix := pt.Spec{A: rows{{1, -1}, {-1, 1}}, RowLower: vec{1, -1}}
	twice := pt.Spec{A: rows{{1, 1}, {1, 1}}, RowLower: vec{1, 1}, Cost: vec{1, 2}}
	box := func(lower, upper, cost float64) pt.Spec {
		return pt.Spec{Lower: vec{lower}, Upper: vec{upper}, Cost: vec{cost}}
	}
	zero := vec{0, 0}
	for name, c := range map[string]struct {
		spec    pt.Spec
		x, y, z vec
		want    bool
	}{
		"a huge circulation":          {cycle, vec{1e15 + 1, 1e15}, zero, zero, true},
		"that hides the lost unit":    {cycle, vec{1e15, 1e15}, zero, zero, false},
		"the same in a matrix":        {matrix, vec{1e15, 1e15}, zero, zero, false},
		"a unit that the sums lose":   {pt.Spec{A: rows{{1, 1, -1}}, RowLower: vec{0}}, vec{1e17, 1, 1e17}, vec{0}, vec{0, 0, 0}, false},
		"a unit that the sums need":   {pt.Spec{A: rows{{1, 1, -1}}, RowLower: vec{1}}, vec{1e17, 1, 1e17}, vec{0}, vec{0, 0, 0}, true},
		"an infinite circulation":     {cycle, vec{inf, inf}, zero, zero, false},
		"huge multipliers":            {twice, vec{1, 0}, vec{1e12 + 1, -1e12}, vec{0, 1}, true},
		"that hide the wrong vertex":  {twice, vec{0, 1}, vec{1e12 + 2, -1e12}, zero, false},
		"a slight miss, at a price":   {pt.Spec{A: rows{{1}}, RowLower: vec{0}, Cost: vec{1e6}}, vec{1e-9}, vec{1e6}, vec{0}, false},
		"on the bound":                {box(1, 2, 1), vec{1}, nil, vec{1}, true},
		"on the wrong bound":          {box(1, 2, 1), vec{2}, nil, vec{1}, false},
		"just beyond the bound":       {box(1, 2, 0), vec{1 - 1e-6}, nil, vec{0}, false},
		"an absent bound":             {box(-inf, 2, 1e-20), vec{0}, nil, vec{1e-20}, false},
		"a slight slope, a long way":  {box(0, inf, 1e-10), vec{1e10}, nil, vec{0}, false},
		"an objective that overflows": {box(1e300, inf, 1e300), vec{1e300}, nil, vec{1e300}, false},
	} {
		if isOptimal(c.spec.Program(), c.x, c.y, c.z) != c.want {
			t.Errorf("%s: want %v", name, c.want)
		}
	}
}

func TestUsersFunction(t *testing.T) {
	p := pt.Spec{Cost: vec{1}}.Program()
	for name, c := range map[string]struct {
		point check.Point
		want  bool
	}{
		"stationary":                  {check.Point{Value: 3, Gradient: vec{-1}}, true},
		"not stationary":              {check.Point{Gradient: vec{-1.001}}, false},
		"a doubtful gradient":         {check.Point{Gradient: vec{-1}, GradientError: vec{1e-3}}, false},
		"doubt that a bound takes up": {check.Point{Gradient: vec{0}, GradientError: vec{1e-3}}, true},
		"an infinite slope":           {check.Point{Gradient: vec{-inf}}, false},
		"in a fixed column":           {check.Point{Gradient: vec{-inf}, Fixed: func(int) bool { return true }}, true},
		"an infinite value":           {check.Point{Value: inf, Gradient: vec{0}}, false},
		"an undefined value":          {check.Point{Value: nan, Gradient: vec{0}}, false},
	} {
		c.point.Program, c.point.X, c.point.Z = p, vec{0}, vec{0}
		c.point.Complete(tolerance)
		if m := c.point.Measure(); m.Worst() <= tolerance != c.want || c.want && m.Objective != c.point.Value {
			t.Errorf("%s: %+v, want %v", name, m, c.want)
		}
	}
}

func TestFlawsOfAPointHaveAPlace(t *testing.T) {
	measured := func(x, z vec) *check.Point {
		p := pt.Spec{A: rows{{1, 0}, {0, 1}}, RowLower: vec{1, 1}}.Program()
		point := &check.Point{Program: p, X: x, Y: vec{0, 0}, Z: z}
		point.Measure()
		return point
	}
	wantPlace(t, measured(vec{1.1, 2}, nil).PrimalFlaw(tolerance), 1, -1)
	wantPlace(t, measured(vec{1, -1}, nil).PrimalFlaw(tolerance), -1, 1)
	wantPlace(t, measured(vec{1, 1}, vec{1, 2}).DualFlaw(tolerance), -1, 1)
	wantPlace(t, measured(vec{1, 1}, vec{nan, 2}).DualFlaw(tolerance), -1, 0)
}

func TestThreadsChangeNoMeasure(t *testing.T) {
	pool := parallel.NewPool(3)
	defer pool.Close()
	r := pt.Random{Rand: rand.New(rand.NewPCG(1, 1))}
	const n = 5*parallel.Chunk + 3
	p := pt.Spec{A: rows{r.Vector(n, -1, 1)}, RowLower: vec{1}, Cost: r.Vector(n, -1, 1)}.Program()
	x, y, z := r.Vector(n, -1, 1), vec{0.3}, r.Vector(n, 0, 1)
	one, three := check.Point{Program: p, X: x, Y: y, Z: z}, check.Point{Program: p, Pool: pool, X: x, Y: y, Z: z}
	if a, b := one.Measure(), three.Measure(); a != b {
		t.Errorf("%+v on one thread, and %+v on three", a, b)
	}
}
