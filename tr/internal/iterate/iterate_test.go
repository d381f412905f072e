package iterate_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr/internal/bound"
	"github.com/dikin-go/dikin/tr/internal/iterate"
	"github.com/dikin-go/dikin/tr/internal/objective"
	"github.com/dikin-go/dikin/tr/internal/program"
	pt "github.com/dikin-go/dikin/tr/internal/programtest"
)

type vec = []float64

var inf = math.Inf(1)

// at returns an iterate of p at x, or just inside the bounds. Limits from 1e6 on are far.
func at(p *program.Program, x vec, f *objective.Functions) *iterate.Iterate {
	m := program.Identity(p)
	it := iterate.New(&iterate.Vectors{}, p, pt.Must(sparse.NewProduct(p.Matrix(), nil)), nil, 1e-8, func(int) float64 { return 1e6 })
	it.F, it.ValueUnit = objective.New(p, &m, f, nil), 1
	copy(it.X, x)
	it.PlaceInside(1e-3, 0.25, 1e-3)
	it.Evaluate()
	return it
}

func wantDistances(t *testing.T, it *iterate.Iterate) {
	t.Helper()
	pt.Near(t, "x - l", it.Lower.S, pt.Plus(it.X, -1, it.Program.Lower), 1e-14)
	pt.Near(t, "u - x", it.Upper.S, pt.Plus(it.Program.Upper, -1, it.X), 1e-14)
	if !(min(floats.Min(it.Lower.S), floats.Min(it.Upper.S)) > 0) {
		t.Errorf("the distances are %v and %v", it.Lower.S, it.Upper.S)
	}
}

func TestResidualsAndSteps(t *testing.T) {
	pt.Each(t, func(t *testing.T, r pt.Random) {
		p, x := r.Interior(5, 19)
		it, d := at(p, x, nil), r.Vector(19, -1, 1)
		alpha := 0.9 * it.StepToBound(d)
		remainder := it.Remainder(d, alpha)
		fall := it.BarrierDecrease(bound.Barrier{Mu: 2, Range: 1e300}, d, alpha)
		before := slices.Concat(it.Lower.S, it.Upper.S)
		it.Advance(d, alpha)
		pt.Near(t, "x", it.X, pt.Plus(x, alpha, d), 1e-14)
		pt.Near(t, "the remainder", remainder, pt.Value(p, it.X)-pt.Value(p, x)-alpha*floats.Dot(pt.Gradient(p, x), d), 1e-12)
		wantDistances(t, it)
		shares := slices.DeleteFunc(floats.DivTo(before, slices.Concat(it.Lower.S, it.Upper.S), before), math.IsNaN)
		pt.Near(t, "the least share of a distance", floats.Min(shares), 0.1, 1e-12)
		pt.Near(t, "the barrier's fall", fall, 2*math.Log(floats.Prod(shares)), 1e-12)

		copy(it.Y, r.Vector(5, -1, 1))
		it.MeasureRows()
		it.Price()
		pt.Near(t, "b - Ax", it.Residual, pt.Plus(p.RowLower, -1, pt.Times(p.Matrix(), it.X)), 1e-13)
		pt.Near(t, "∇f - Aᵀy", it.Reduced, pt.Reduced(p, it.X, it.Y), 1e-13)
		pt.Near(t, "norms", vec{it.Infeasibility, it.Size()}, vec{floats.Norm(it.Residual, inf), floats.Norm(it.X, inf)}, 0)

		it.Bracket(3, 3)
		pt.Near(t, "Σ s·z", it.Lower.Complementarity(0, 19)+it.Upper.Complementarity(0, 19), 3*float64(len(shares)), 1e-14)
	})
}

// The function's value and gradient are taken over from the trial point, so it must be the new iterate to the bit.
// Close to a bound, x has fewer digits than its distance, and must follow that.
func TestAdvanceGoesWhereTheTrialWas(t *testing.T) {
	pt.Each(t, func(t *testing.T, r pt.Random) {
		p, x := r.Interior(2, 19)
		p.Smooth = true
		var tried vec
		it := at(p, x, &objective.Functions{FuncGrad: func(_, x vec) float64 { tried = slices.Clone(x); return 0 }})
		m, reached, d := program.Identity(p), make(vec, 19), make(vec, 19)
		for range 30 {
			for j, share := range r.Vector(19, 0.9, 1) {
				d[j] = -share * min(it.Lower.S[j], 0.01+float64(j%3%2))
			}
			alpha := 0.97 * it.StepToBound(d)
			it.Remainder(d, alpha)
			it.Advance(d, alpha)
			m.Point(nil, reached, it.X, true)
			pt.Near(t, "x", reached, tried, 0)
			wantDistances(t, it)
		}
		for j, s := range it.Lower.S {
			if j%3 == 1 && !(s < 1e-20 && it.X[j] == p.Lower[j]) {
				t.Errorf("column %d is at %v, and %v from the bound %v", j, it.X[j], s, p.Lower[j])
			}
		}
	})
}

func TestUndefinedTrialLeavesTheIterate(t *testing.T) {
	p := pt.Spec{Cost: vec{0}, Lower: vec{-inf}}.Program()
	p.Smooth = true
	it := at(p, vec{2}, &objective.Functions{FuncGrad: func(g, x vec) float64 { g[0] = 1 / x[0]; return math.Log(x[0]) }})
	if remainder := it.Remainder(vec{-3}, 1); !math.IsNaN(remainder) {
		t.Errorf("the remainder is %v", remainder)
	}
	pt.Near(t, "x, f and f'", vec{it.X[0], it.F.Value, it.F.Gradient[0]}, vec{2, math.Ln2, 0.5}, 1e-15)
}

func TestPlaceInside(t *testing.T) {
	p := pt.Spec{Cost: make(vec, 5), Lower: vec{0, 0, 0, -inf, 0}, Upper: vec{1, 1, 1e-3, inf, inf}}.Program()
	it := at(p, vec{-5, 1, 0, -7, 0.5}, nil)
	pt.Near(t, "x", it.X, vec{1e-3, 0.999, 0.25e-3, -7, 0.5}, 1e-15)
	wantDistances(t, it)
}

func TestFarBoundsAreImposedBeforeTheyAreMet(t *testing.T) {
	p := pt.Spec{Cost: make(vec, 3), Lower: vec{-1e9, 0, 0}, Upper: vec{inf, 1e30, 1e4}}.Program()
	it := at(p, vec{1, 1, 1}, nil)
	it.SetOptimality(iterate.Optimality{Gap: 6})
	if it.Bounds != 3 || it.ImposeBoundsFor(vec{-5, 5, 0}) {
		t.Fatalf("%d bounds are seen, far from the far ones", it.Bounds)
	}
	d := vec{-2e9, 0, 0}
	if !it.ImposeBoundsFor(d) || it.ImposeBoundsFor(d) || it.Bounds != 4 {
		t.Fatalf("%d bounds are seen, for a step that passes one more", it.Bounds)
	}
	pt.Near(t, "the step and s·z", vec{it.StepToBound(d), it.Lower.S[0] * it.Lower.Z[0]}, vec{0.5, 2}, 1e-8)
	pt.Near(t, "the program's bounds", vec{p.Lower[0], p.Upper[1]}, vec{-1e9, 1e30}, 0)
}

func TestDualsGiveHeldColumnsTheRightSign(t *testing.T) {
	p := pt.Spec{A: [][]float64{{1, 2, 0}, {0, 1, 1}}, RowLower: vec{0, 1}, Cost: vec{-3, -2, 1}}.Program()
	it := at(p, vec{0, 0, 1}, nil)
	it.Y[1] = 1
	it.Hold([]int32{0, 1}, vec{-1, 0})
	z := pt.Reduced(p, it.X, it.Duals())
	pt.Near(t, "z", z, vec{0, 3, 0}, 1e-4)
	if it.Price(); z[0] < 0 || it.Bounds != 1 || it.Reduced[0] != 0 || it.Y[0] != 0 {
		t.Errorf("z = %v, y = %v, with %d bounds and the reduced gradient %v", z, it.Y, it.Bounds, it.Reduced)
	}
}

func TestBest(t *testing.T) {
	for _, c := range []struct {
		descent bool
		gaps    vec
		want    float64 // the number of steps to the best
	}{
		{false, vec{3, 2, 1}, 3}, {false, vec{3, 1, 2, 4}, 2}, {false, vec{1, 2, 0.5, 3}, 3}, {false, vec{1, math.NaN()}, 1},
		{true, vec{1, 2, 3}, 3}, {true, vec{1, 2, math.NaN()}, 2},
	} {
		it, d := at(pt.Spec{A: [][]float64{{1}}, RowLower: vec{0}, Lower: vec{-inf}}.Program(), nil, nil), vec{2}
		var best iterate.Best
		pt.Near(t, "the worst of none", best.Worst(), inf, 0)
		for _, it.Gap = range c.gaps {
			it.Advance(d, 0.5)
			it.Y[0]++
			best.Offer(it, d, c.descent)
		}
		x, y := best.Point(it)
		pt.Near(t, fmt.Sprint(c), vec{x[0], y[0], best.Worst()}, vec{c.want, c.want, c.gaps[int(c.want)-1]}, 0)
	}
}
