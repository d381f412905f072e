package face_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/tr/internal/face"
	"github.com/dikin-go/dikin/tr/internal/program"
	pt "github.com/dikin-go/dikin/tr/internal/programtest"
)

func TestAPointNearThePlantedOptimumSettlesOnIt(t *testing.T) {
	pt.Each(t, func(t *testing.T, r pt.Random) {
		r.Curved = true
		p, x, y, z := r.Solved(5, 30)
		near := func(v []float64) []float64 { return pt.Plus(v, 1e-5, r.Vector(len(v), -1, 1)) }
		s := pt.Must(face.New(p, precond.Options{}))
		gotX, gotY, gotZ, basis := make([]float64, 30), make([]float64, 5), make([]float64, 30), make(program.Basis, 35)
		settle := func(from program.Start) {
			t.Helper()
			if err := s.Solve(t.Context(), p, from, 20); err != nil {
				t.Fatal(err)
			}
			s.Read(gotX, gotY, gotZ, basis)
			pt.Near(t, "x", gotX, x, 1e-10)
			pt.Near(t, "the reduced costs", pt.Reduced(p, gotX, gotY), gotZ, 1e-10)
			for j, multiplier := range z {
				if multiplier != 0 && gotX[j] != x[j] || multiplier == 0 && gotZ[j] != 0 {
					t.Errorf("column %d is at %v with the multiplier %v, want exactly %v or 0", j, gotX[j], gotZ[j], x[j])
				}
			}
		}
		settle(program.Start{X: near(x), Y: near(y), Z: near(z)})

		// A column that should be held is free, which takes a second round.
		wrong := program.Start{X: x, Y: y, Basis: slices.Clone(basis)}
		wrong.Basis[1] = program.Basic
		settle(wrong)
		if err := s.Solve(t.Context(), p, wrong, 1); !errors.Is(err, face.ErrEffort) {
			t.Errorf("with one round: %v", err)
		}
	})
}
