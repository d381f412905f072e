package start_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/tr/internal/methodtest"
	"github.com/dikin-go/dikin/tr/internal/objective"
	"github.com/dikin-go/dikin/tr/internal/program"
	pt "github.com/dikin-go/dikin/tr/internal/programtest"
	"github.com/dikin-go/dikin/tr/internal/start"
)

type vec = []float64

func newStarter(t *testing.T, p *program.Program, x vec, f *objective.Functions) start.Starter {
	parts, m := methodtest.New(t, p, x, methodtest.Options{Functions: f}), program.Identity(p)
	return start.Starter{Iterate: parts.Iterate, Subproblem: parts.Subproblem, Step: parts.Step, Mapping: &m}
}

func TestEveryStartIsInterior(t *testing.T) {
	centred := func(s start.Starter) {
		s.Iterate.Evaluate()
		s.Centred()
	}
	pt.Each(t, func(t *testing.T, r pt.Random) {
		p, _ := r.Interior(5, 12)
		wild := r.Vector(12, -9, 9)
		for name, place := range map[string]func(s start.Starter){
			"no guess": func(s start.Starter) { s.Place(nil, true, false); centred(s) },
			"a guess":  func(s start.Starter) { s.Place(wild, true, true); centred(s) },
			"resume":   func(s start.Starter) { s.Resume(wild, r.Vector(5, -1, 1), 1e-8) },
			"near the rows": func(s start.Starter) {
				margin := pt.Must(s.NearRows(t.Context()))
				s.Iterate.Evaluate()
				methodtest.NoError(t, s.Multipliers(t.Context(), margin, true))
			},
			"scatter": func(s start.Starter) { s.Scatter(r.IntN(40)); centred(s) },
		} {
			t.Run(name, func(t *testing.T) {
				s := newStarter(t, p, nil, nil)
				place(s)
				methodtest.WantInterior(t, s.Iterate)
				pt.Near(t, "f", s.Iterate.F.Value, pt.Value(p, s.Iterate.X), 1e-10)
			})
		}
	})
}

func TestStrictlyFeasibleGuessIsKept(t *testing.T) {
	// The last column is the row's slack, which the guess lacks.
	p := pt.Spec{A: [][]float64{{1, 2, -1}}, RowLower: vec{0}, Upper: vec{9, 9, 5}}.Program()
	for _, c := range []struct {
		guess         vec
		respect, want bool
	}{{vec{1e-30, 1}, true, true}, {vec{1e-30, 1}, false, false}, {vec{0, 1}, true, false}, {vec{1e-30, 3}, true, false}} {
		s := newStarter(t, p, nil, nil)
		s.Mapping.Cols = 2
		if s.Place(c.guess, c.respect, false) != c.want || slices.Equal(s.Iterate.X, vec{1e-30, 1, 2}) != c.want {
			t.Errorf("%+v leads to %v", c, s.Iterate.X)
		}
	}
}

func TestLeastSquaresWithoutBounds(t *testing.T) {
	pt.Each(t, func(t *testing.T, r pt.Random) {
		r.Curved = false
		p, _ := r.Interior(5, 12)
		y := r.Vector(5, -1, 1)
		p.Lower, p.Upper, p.Linear = program.Filled(12, math.Inf(-1)), program.Filled(12, math.Inf(1)), pt.Times(p.Matrix().T(), y)
		var shortest mat.VecDense
		methodtest.NoError(t, shortest.SolveVec(p.Matrix(), mat.NewVecDense(5, p.RowLower)))
		s := newStarter(t, p, nil, nil)
		methodtest.NoError(t, s.Multipliers(t.Context(), pt.Must(s.NearRows(t.Context())), true))
		pt.Near(t, "x and y", slices.Concat(s.Iterate.X, s.Iterate.Y), slices.Concat(shortest.RawVector().Data, y), 1e-6)
	})
}

func TestResumeMovesAsFarAsTheSolutionFails(t *testing.T) {
	moved := func(b float64) float64 {
		s := newStarter(t, pt.Spec{A: [][]float64{{1, 1}}, RowLower: vec{b}, Cost: vec{1, 2}}.Program(), nil, nil)
		s.Resume(vec{1, 0}, vec{1}, 1e-8)
		methodtest.WantInterior(t, s.Iterate)
		return floats.Distance(s.Iterate.X, vec{1, 0}, 2)
	}
	if same, near, far := moved(1), moved(1.001), moved(2); !(same < 1e-5 && same < near && near < far) {
		t.Errorf("x moves by %v, %v and %v", same, near, far)
	}
}

func TestSearchForTheDomain(t *testing.T) {
	p := pt.Spec{Cost: vec{0, 0}, Lower: vec{math.Inf(-1), math.Inf(-1)}}.Program()
	p.Smooth = true
	f := &objective.Functions{FuncGrad: func(_, x vec) float64 { return math.Sqrt(x[0]-5) + math.Sqrt(-x[1]-5) }}
	s := newStarter(t, p, nil, f)
	for k := 0; k == 0 || !s.Iterate.Evaluate(); k++ {
		if s.Scatter(k); k == 100 {
			t.Fatal("no scattered point lies in the domain")
		}
	}
	defined := slices.Clone(s.Iterate.X)
	s.Place(nil, false, false)
	if x := s.Iterate.X; !s.BackOff(defined) || !(x[0] >= 5 && x[0] < defined[0] && x[1] <= -5) {
		t.Errorf("backing off towards %v leads to %v", defined, x)
	}
}

func TestImpliedBoundsAreHeld(t *testing.T) {
	// x₀ + x₁ = 0 leaves no room. Phase one's multipliers show that, but for an error on the second row.
	p := pt.Spec{A: [][]float64{{1, 1, 0, 0}, {0, 1, 1, 1}}, RowLower: vec{0, 2}}.Program()
	s := newStarter(t, p, vec{1e-13, 1e-13, 1, 1}, nil)
	it := s.Iterate
	copy(it.Y, vec{-1e13, 1e6})
	methodtest.NoError(t, s.HoldImplied(t.Context(), 1))
	if !slices.Equal(it.Held(), []int32{0, 1}) || !slices.Equal(it.X, vec{0, 0, 1, 1}) {
		t.Fatalf("%v are held, at %v", it.Held(), it.X)
	}
	copy(it.Y, vec{100, 0})
	pt.Near(t, "the second row's multiplier, after lifting", it.Duals()[1], 0, 1e-10)
}
