package check_test

import (
	"math"
	"testing"

	"github.com/dikin-go/dikin/tr/internal/check"
	pt "github.com/dikin-go/dikin/tr/internal/programtest"
)

type (
	vec  = []float64
	rows = [][]float64
)

var inf, nan = math.Inf(1), math.NaN()

// clash is x₀ + x₁ ≥ atLeast with x₀ + x₁ ≤ atMost.
func clash(atLeast, atMost float64) pt.Spec {
	return pt.Spec{A: rows{{1, 1}, {1, 1}}, RowLower: vec{atLeast, -inf}, RowUpper: vec{inf, atMost}, Lower: vec{-inf, -inf}}
}

// pipe sends a supply down one arc.
func pipe(supply, capacity float64) pt.Spec {
	return pt.Spec{Tail: []int32{0}, Head: []int32{1}, RowLower: vec{supply, -supply}, Upper: vec{capacity}}
}

func TestInfeasible(t *testing.T) {
	for name, c := range map[string]struct {
		spec pt.Spec
		y    vec
		want bool
	}{
		"rows that clash":           {clash(2, 1), vec{1, -1}, true},
		"in small units":            {clash(2e-30, 1e-30), vec{1e-30, -1e-30}, true},
		"a slight clash":            {clash(math.Pi+1e-7, math.Pi), vec{0.3, -0.3}, true},
		"a defect of rounding":      {clash(2, 1), vec{1, -1 - 1e-15}, true},
		"a cut":                     {pipe(3, 2), vec{1, 0}, true},
		"one unit short in 1e15":    {pipe(1e15+1, 1e15), vec{1, 0}, true},
		"one cent short in 1e9":     {pipe(1e9+0.01, 1e9), vec{1, 0}, true},
		"a bound away from zero":    {pt.Spec{A: rows{{0.7}}, RowLower: vec{0}, Lower: vec{1}}, vec{-0.3}, true},
		"rows that touch":           {clash(1, 1), vec{1, -1}, false},
		"a clash of rounding":       {clash(math.Nextafter(math.Pi, 4), math.Pi), vec{1, -1}, false},
		"a cut that is just enough": {pipe(2, 2), vec{1, 0}, false},
		"a cut with no capacity":    {pipe(3, inf), vec{1, 0}, false},
		"a free column with weight": {clash(2, 1), vec{1, -1 - 1e-10}, false},
		"an absent side of a row":   {clash(2, 1), vec{-1, 1}, false},
		"zero":                      {clash(2, 1), vec{0, 0}, false},
		"NaN":                       {pipe(3, 2), vec{1, nan}, false},
		"infinity":                  {pipe(3, 2), vec{inf, 0}, false},
		"overflow":                  {pipe(1, 2), vec{1e308, -1e308}, false},
		"underflow":                 {pt.Spec{A: rows{{0.1}}, RowLower: vec{1}}, vec{5e-324}, false},
		// Fused, 0.1·0.3 - 0.1·0.3 is not zero, and the bound would magnify what is left.
		"equal products beside a far bound": {pt.Spec{
			A: rows{{0.1}, {0.1}}, RowLower: vec{2, 1}, Lower: vec{-1e30}, Upper: vec{1e30},
		}, vec{0.3, -0.3}, true},
		// x₀ = x₁ = 1 is feasible.
		"a weight that is only rounding": {pt.Spec{
			A: rows{{1, -1}, {1, -1}, {1, -1}}, RowLower: vec{0, 0, 0}, Lower: vec{1, -inf},
		}, vec{-0.1, -0.2, 0.3}, false},
		"a weight that the defect explains": {pt.Spec{
			A: rows{{1, -1}, {1, -1}}, RowLower: vec{0, 0}, Lower: vec{1, -inf},
		}, vec{1, -1 - 1e-13}, false},
	} {
		if flaw := check.Infeasible(c.spec.Program(), c.y); (flaw == nil) != c.want {
			t.Errorf("%s: the flaw is %v, want a proof: %v", name, flaw, c.want)
		}
	}
}

func TestNothingDisprovesAProgramWithAnOptimum(t *testing.T) {
	pt.Each(t, func(t *testing.T, r pt.Random) {
		p, x, y, _ := r.Solved(3, 6)
		for range 200 {
			y, ray := pt.Plus(make(vec, 3), r.NormFloat64(), y), r.Vector(6, -1, 1)
			y[r.IntN(3)], ray[0], ray[1], ray[2], ray[4] = r.NormFloat64(), 0, math.Abs(ray[1]), 0, 0
			if check.Infeasible(p, y) == nil || check.Unbounded(p, x, ray) == nil {
				t.Fatalf("y = %v or the ray %v passes", y, ray)
			}
		}
	})
}

func TestInfeasibleExactly(t *testing.T) {
	for name, c := range map[string]struct {
		spec pt.Spec
		y    vec
		want bool
	}{
		"whole":              {clash(2, 1), vec{3, -3}, true},
		"decimal":            {pipe(0.3, 0.299999), vec{1, 0}, true},
		"fractional weights": {clash(2, 1), vec{0.5, -0.5}, false},
		"fractional entries": {pt.Spec{A: rows{{0.5}}, RowLower: vec{-1}}, vec{-2}, false},
		"a rounded bound":    {pipe(1, 1.0/3), vec{1, 0}, false},
		"beyond 2⁵³":         {pipe(1<<54, 1<<53), vec{1, 0}, false},
		"0.1 + 0.2 is 0.3":   {pt.Spec{A: rows{{1, 1}}, RowLower: vec{0.3}, Lower: vec{0.1, 0.2}}, vec{-1}, false},
	} {
		if check.InfeasibleExactly(c.spec.Program(), c.y) != c.want {
			t.Errorf("%s: want %v", name, c.want)
		}
	}
}

func TestRestsOnTinyBounds(t *testing.T) {
	for _, c := range []struct {
		lower, upper float64
		want         bool
	}{{1e-12, 5, true}, {1e-12, inf, false}, {1, 5, false}} {
		p := pt.Spec{A: rows{{1}}, RowLower: vec{0}, Lower: vec{c.lower}, Upper: vec{c.upper}}.Program()
		if check.RestsOnTinyBounds(p, vec{-1}) != c.want || p.Lower[0] != c.lower {
			t.Errorf("%+v: wrong, or the bound became %v", c, p.Lower[0])
		}
	}
}

func TestUnbounded(t *testing.T) {
	// along is x₀ = x₁ ≥ 0.
	along := func(cost vec, q rows) pt.Spec { return pt.Spec{A: rows{{1, -1}}, RowLower: vec{0}, Cost: cost, Q: q} }
	atLeast := func(row vec) pt.Spec {
		return pt.Spec{A: rows{row}, RowLower: vec{-1}, RowUpper: vec{inf}, Cost: vec{-1, 0}}
	}
	saddle := pt.Spec{Cost: vec{0, 0}, Lower: vec{0, -1}, Upper: vec{inf, 1}, Q: rows{{0, 1}, {1, 0}}}
	falling, ones := along(vec{-2, 1}, nil), vec{1, 1}
	for name, c := range map[string]struct {
		spec   pt.Spec
		x, ray vec
		want   bool
	}{
		"a falling line":         {falling, ones, ones, true},
		"a defect of rounding":   {falling, ones, vec{1, 1 + 1e-15}, true},
		"away from a row":        {atLeast(vec{1, 1}), ones, ones, true},
		"a negative cycle":       {pt.Spec{Tail: []int32{0, 1}, Head: []int32{1, 0}, RowLower: vec{0, 0}, Cost: vec{-2, 1}}, ones, ones, true},
		"concave":                {along(vec{5, 5}, rows{{-1, 0}, {0, 0}}), ones, ones, true},
		"the kernel of Q":        {along(vec{-1, 0}, rows{{0.1, -0.1}, {-0.1, 0.1}}), ones, vec{0.3, 0.3}, true},
		"a slope that x gives":   {saddle, vec{0, -1}, vec{1, 0}, true},
		"and that x takes away":  {saddle, vec{0, 1}, vec{1, 0}, false},
		"slightly convex":        {along(vec{-1, 0}, rows{{1e-30, 0}, {0, 0}}), ones, ones, false},
		"nearly the kernel of Q": {along(vec{-1, 0}, rows{{1, -1}, {-1, 1 + 1e-10}}), ones, ones, false},
		"level":                  {along(vec{-1, 1}, nil), ones, ones, false},
		"a slope of rounding":    {along(vec{-1 - 1e-15, 1}, nil), ones, ones, false},
		"off the row":            {falling, ones, vec{1, 1 + 1e-10}, false},
		"towards a row":          {atLeast(vec{-1, 0}), ones, ones, false},
		"towards a bound":        {atLeast(vec{1, 1}), ones, vec{1, -1e-300}, false},
		"zero":                   {falling, ones, vec{0, 0}, false},
		"NaN":                    {atLeast(vec{1, 0}), ones, vec{1, nan}, false},
		"infinity":               {atLeast(vec{1, 0}), ones, vec{inf, 0}, false},
		"overflow":               {atLeast(vec{-20, 10}), ones, vec{1e308, 1e308}, false},
		"underflow":              {atLeast(vec{-0.1, 0}), ones, vec{5e-324, 0}, false},
	} {
		p := c.spec.Program()
		if flaw := check.Unbounded(p, c.x, c.ray); (flaw == nil) != c.want {
			t.Errorf("%s: the flaw is %v, want a proof: %v", name, flaw, c.want)
		}
		if p.Smooth = true; check.Unbounded(p, c.x, c.ray) == nil {
			t.Errorf("%s: passes with a user's function", name)
		}
	}
}

func TestFlawsOfCertificatesHaveAPlace(t *testing.T) {
	p := clash(2, 1).Program()
	wantPlace(t, check.Infeasible(p, vec{0, 1}), 1, -1)
	wantPlace(t, check.Infeasible(p, vec{1, 0}), -1, 0)
	wantPlace(t, check.Infeasible(p, vec{0, 0}), -1, -1)
	wantPlace(t, check.Unbounded(p, vec{0, 0}, vec{1, 0}), 1, -1)
	wantPlace(t, check.Unbounded(pipe(1, 2).Program(), vec{1}, vec{1}), -1, 0)
}

func wantPlace(t *testing.T, flaw *check.Flaw, row, column int) {
	t.Helper()
	if flaw == nil || flaw.Row != row || flaw.Column != column || flaw.Cause == "" {
		t.Errorf("the flaw is %+v, want one in row %d, column %d", flaw, row, column)
	}
}
