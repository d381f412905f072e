package simplex_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dikin-go/dikin/tr/internal/check"
	"github.com/dikin-go/dikin/tr/internal/program"
	pt "github.com/dikin-go/dikin/tr/internal/programtest"
	"github.com/dikin-go/dikin/tr/internal/simplex"
)

type vec = []float64

func solve(t *testing.T, p *program.Program, from program.Start) vec {
	t.Helper()
	s := pt.Must(simplex.New(p))
	if err := s.Solve(t.Context(), p, from, math.MaxInt64); err != nil {
		t.Fatal(err)
	}
	point, basis := check.Point{Program: p, X: make(vec, p.Cols), Y: make(vec, p.Rows), Z: make(vec, p.Cols)}, make(program.Basis, p.Cols+p.Rows)
	s.Read(point.X, point.Y, point.Z, basis)
	if worst := point.Measure().Worst(); !(worst <= 1e-12) || point.BasisFlaw(basis, 1e-12) != nil {
		t.Fatalf("the residual is %g, and the basis %v", worst, basis)
	}
	if basic, rank, err := s.Rank(t.Context(), basis); basic != p.Rows || rank != p.Rows {
		t.Fatalf("%d are basic, of rank %d: %v", basic, rank, err)
	}
	return point.X
}

func TestAnyStartLeadsToThePlantedOptimum(t *testing.T) {
	pt.Each(t, func(t *testing.T, r pt.Random) {
		r.Curved = false
		p, x, y, z := r.Solved(9, 24)
		arbitrary := make(program.Basis, p.Cols+p.Rows)
		for k := range arbitrary {
			arbitrary[k] = program.Position(r.IntN(4))
		}
		for _, from := range []program.Start{{X: x, Y: y, Z: z}, {Basis: arbitrary}, {X: r.Vector(24, -9, 9), Y: r.Vector(9, -1, 1), Z: z}} {
			got := solve(t, p, from)
			pt.Near(t, "the objective", pt.Value(p, got), pt.Value(p, x), 1e-9)
		}
	})
}

func TestWorkMayRunOutAnywhere(t *testing.T) {
	r := pt.Random{Rand: rand.New(rand.NewPCG(1, 2))}
	p, x, y, z := r.Solved(20, 50)
	s := pt.Must(simplex.New(p))
	for _, from := range []program.Start{{X: x, Y: y, Z: z}, {Basis: slices.Repeat(program.Basis{program.AtLower}, 70)}} {
		limit := int64(0)
		for errors.Is(s.Solve(t.Context(), p, from, limit), simplex.ErrEffort) {
			limit += 3000
		}
		if err := s.Solve(t.Context(), p, from, limit); err != nil || limit == 0 {
			t.Errorf("within %d: %v", limit, err)
		}
	}
}

// Beale's example makes the textbook's rule cycle.
func TestDegeneracyDoesNotCycle(t *testing.T) {
	inf := math.Inf(1)
	p := pt.Spec{
		A: [][]float64{{0.25, -60, -0.04, 9}, {0.5, -90, -0.02, 3}, {0, 0, 1, 0}}, RowLower: vec{-inf, -inf, -inf}, RowUpper: vec{0, 0, 1},
		Lower: vec{0, 0, 0, 0}, Upper: vec{inf, inf, inf, inf}, Cost: vec{-0.75, 150, -0.02, 6},
	}.Program()
	const l, b = program.AtLower, program.Basic
	x := solve(t, p, program.Start{Basis: program.Basis{l, l, l, l, b, b, b}})
	pt.Near(t, "x", x, vec{0.04, 0, 1, 0}, 1e-15)
}

func TestAConflictGivesItsRowsAndALimitItsError(t *testing.T) {
	p := pt.Spec{
		A: [][]float64{{3, 1000}, {1, -1}}, RowLower: vec{5000, 0}, RowUpper: vec{6000, 0}, Lower: vec{0, 0}, Upper: vec{2, 9}, Cost: vec{1, 1},
	}.Program()
	s, from := pt.Must(simplex.New(p)), program.Start{Basis: program.Basis{program.AtLower, program.AtLower, program.Basic, program.Basic}}
	proof, ok := errors.AsType[*simplex.Infeasible](s.Solve(t.Context(), p, from, math.MaxInt64))
	if !ok || check.Infeasible(p, proof.RowDuals) != nil {
		t.Errorf("the proof is %v", proof)
	}
	if err := s.Solve(t.Context(), p, from, 10); !errors.Is(err, simplex.ErrEffort) {
		t.Errorf("with too little work allowed: %v", err)
	}
}
