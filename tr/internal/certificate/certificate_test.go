package certificate_test

import (
	"context"
	"errors"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/dikin-go/dikin/tr"
	"github.com/dikin-go/dikin/tr/internal/certificate"
	"github.com/dikin-go/dikin/tr/internal/program"
	pt "github.com/dikin-go/dikin/tr/internal/programtest"
	"github.com/dikin-go/dikin/tr/internal/standard"
)

type (
	vec  = []float64
	rows = [][]float64
)

var inf = math.Inf(1)

// newSearch returns a search on p's standard form. Its auxiliary programs are solved by package tr, and the solutions
// then spoilt by relative errors of the given size.
func newSearch(t *testing.T, p *program.Program, noise float64) *certificate.Search {
	q, m, err := standard.Form(p, program.Identity(p))
	if err != nil {
		t.Fatal(err)
	}
	solve := func(p *program.Program, tolerance float64) (certificate.Solution, error) {
		r, err := tr.Minimize(t.Context(), &tr.Problem{
			A: p.Matrix(), RowLower: p.RowLower, RowUpper: p.RowUpper, Lower: p.Lower, Upper: p.Upper, Linear: p.Linear,
		}, &tr.Settings{Tolerance: tolerance, Threads: 1})
		if err != nil {
			return certificate.Solution{}, err
		}
		for _, v := range []vec{r.X, r.RowDuals} {
			for k := range v {
				v[k] *= 1 + noise*math.Sin(float64(k))
			}
		}
		return certificate.Solution{X: r.X, Y: r.RowDuals, Objective: r.Objective}, nil
	}
	return &certificate.Search{Program: q, Mapping: &m, Network: q.Network(), Solve: solve, Tolerance: 1e-7}
}

// wantFarkas wants the least yᵀAx that the rows allow to exceed the most that the bounds allow.
func wantFarkas(t *testing.T, p *program.Program, proof *certificate.Proof) {
	t.Helper()
	if proof == nil || proof.RowDuals == nil {
		t.Fatalf("the proof is %+v", proof)
	}
	least := func(weights, lower, upper vec) (sum float64) {
		for k, w := range weights {
			if math.Abs(w) > 1e-12 {
				sum += min(w*lower[k], w*upper[k])
			}
		}
		return sum
	}
	y, prices := proof.RowDuals, pt.Times(p.Matrix().T(), proof.RowDuals)
	floats.Scale(-1, prices)
	if excess := least(y, p.RowLower, p.RowUpper) + least(prices, p.Lower, p.Upper); !(excess > 0) {
		t.Errorf("%v leaves an excess of %v", y, excess)
	}
}

func TestNoProofAgainstAnOptimum(t *testing.T) {
	pt.Each(t, func(t *testing.T, r pt.Random) {
		p, x := r.Interior(4, 8)
		s := newSearch(t, p, 0)
		if pt.Must(s.Conflict(t.Context())) != nil || pt.Must(s.Cycle(t.Context())) != nil || pt.Must(s.SteepestRay()) != nil ||
			pt.Must(s.FromRay(t.Context(), r.Vector(8, -1, 1), x)) != nil || certificate.FromDuals(s.Mapping, r.Vector(4, -1, 1)) != nil {
			t.Error("there is a proof")
		}
	})
}

func TestConflictIsFoundAndPolished(t *testing.T) {
	pt.Each(t, func(t *testing.T, r pt.Random) {
		// A combination of the rows, in free columns, asks for one more than they give.
		a, b := rows{r.Vector(5, -1, 1), r.Vector(5, -1, 1)}, r.Vector(2, -1, 1)
		p := pt.Spec{
			A: append(a, pt.Plus(a[0], 0.7, a[1])), Lower: program.Filled(5, -inf),
			RowLower: append(b, b[0]+0.7*b[1]+1), RowUpper: append(b, inf),
		}.Program()
		wantFarkas(t, p, pt.Must(newSearch(t, p, 1e-8).Conflict(t.Context())))
	})
}

func TestPlainConflictBesideASlightOne(t *testing.T) {
	const huge = 1e15 * math.Pi
	p := pt.Spec{A: rows{{0.5, 0}, {0, 0.5}}, RowLower: vec{huge, -1}, Upper: vec{2 * huge, 1}}.Program()
	s := newSearch(t, p, 0)
	s.Solve = func(*program.Program, float64) (certificate.Solution, error) {
		return certificate.Solution{Y: vec{1, -1}, Objective: 1}, nil
	}
	wantFarkas(t, p, pt.Must(s.Conflict(t.Context())))

	s.Solve = func(*program.Program, float64) (certificate.Solution, error) {
		return certificate.Solution{}, context.Canceled
	}
	if proof, err := s.Conflict(t.Context()); proof != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("after a failed solve: %+v, %v", proof, err)
	}
}

func TestCuts(t *testing.T) {
	for _, c := range []struct {
		supply, capacity float64
		exact            bool
	}{{3, 2, true}, {1e15 + 1, 1e15, true}, {1e9 + 0.01, 1e9, true}, {math.Pi, math.E, false}} {
		path := pt.Spec{Tail: []int32{0, 1}, Head: []int32{1, 2}, RowLower: vec{c.supply, 0, -c.supply}, Upper: vec{inf, c.capacity}}
		p, short := path.Program(), c.supply-c.capacity
		s := newSearch(t, p, 0)
		wantFarkas(t, p, pt.Must(s.Conflict(t.Context())))
		hidden := pt.Must(certificate.HiddenCut(t.Context(), s.Network, s.Mapping, short))
		if (hidden != nil) != c.exact || !certificate.MayHideCut(p, short) {
			t.Errorf("%+v: the exact proof is %+v", c, hidden)
		}
		path.Upper[1] = c.supply
		s = newSearch(t, p, 0)
		if pt.Must(s.Conflict(t.Context())) != nil || pt.Must(certificate.HiddenCut(t.Context(), s.Network, s.Mapping, 1)) != nil {
			t.Errorf("%+v: there is a cut when the capacity is just enough", c)
		}
	}
}

func TestRays(t *testing.T) {
	for name, c := range map[string]struct {
		spec pt.Spec
		want vec // the direction, or nil if the program is infeasible
	}{
		"linear": {pt.Spec{A: rows{{0.3, -0.7, 1}}, RowLower: vec{1}, Upper: vec{inf, inf, 1}, Cost: vec{-1, 0, 0}}, vec{7, 3, 0}},
		"in the kernel of Q": {pt.Spec{
			A: rows{{1, -1, 2}}, RowLower: vec{1}, RowUpper: vec{inf}, Cost: vec{-1, 0, -9}, Q: rows{{1, -1, 0}, {-1, 1, 0}, {0, 0, 1}},
		}, vec{1, 1, 0}},
		"a cycle that avoids curvature": {pt.Spec{
			Tail: []int32{0, 1, 1}, Head: []int32{1, 0, 0}, RowLower: vec{1, -1}, Cost: vec{1, -2, -9}, Q: rows{{0, 0, 0}, {0, 0, 0}, {0, 0, 1}},
		}, vec{1, 1, 0}},
		"with no feasible point": {pt.Spec{A: rows{{2, -2, 0}, {0, 0, 2}}, RowLower: vec{0, -1}, Cost: vec{-1, 0, 0}}, nil},
	} {
		t.Run(name, func(t *testing.T) {
			p, noise := c.spec.Program(), 1e-9
			if p.Coupling != nil { // polishing mends A d = 0, but not Q d = 0
				noise = 0
			}
			s := newSearch(t, p, noise)
			direction := append(pt.Must(s.Cycle(t.Context())), pt.Must(s.SteepestRay())...)
			proof := pt.Must(s.FromRay(t.Context(), direction, make(vec, 3)))
			if c.want == nil {
				wantFarkas(t, p, proof)
				return
			}
			if proof == nil || proof.Ray == nil {
				t.Fatalf("%v gives the proof %+v", direction, proof)
			}
			pt.Near(t, "the ray", pt.Plus(make(vec, 3), c.want[0]/proof.Ray[0], proof.Ray), c.want, 1e-12)
			if v := pt.Times(p.Matrix(), proof.Point)[0]; v < p.RowLower[0]-1e-6 || v > p.RowUpper[0]+1e-6 || floats.Min(proof.Point) < 0 {
				t.Errorf("%v is not feasible", proof.Point)
			}
		})
	}
}
