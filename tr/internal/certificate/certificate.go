// Package certificate looks for proofs that a program is infeasible or unbounded. It returns only those that pass the
// check on the user's program.
package certificate

import (
	"context"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/flow"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/precond"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// auxiliaryTolerance is tight because a certificate must hold almost exactly.
const auxiliaryTolerance = 1e-11

// Proof is in the user's rows and columns. It has either RowDuals, or a Ray with a feasible Point.
type Proof struct{ RowDuals, Ray, Point []float64 }

// Solution is the best point of an auxiliary linear program.
type Solution struct {
	X, Y      []float64
	Objective float64
}

// Search is what a search for a proof needs. It changes none of it.
type Search struct {
	// Program is in standard form and scaled, and Mapping leads from it to the user's.
	Program *program.Program
	Mapping *program.Mapping
	// Network is Program before scaling, if it is a network.
	Network *flow.Network
	// Solve solves an auxiliary linear program.
	Solve     func(p *program.Program, tolerance float64) (Solution, error)
	Options   precond.Options
	Tolerance float64
}

// normalize scales v by a power of two, so that its largest entry has a size from one up to two.
func normalize(v []float64) []float64 {
	if size := vec.MaxAbs(nil, v); size > 0 {
		_, exponent := math.Frexp(size)
		vec.Scale(nil, v, math.Ldexp(2, -exponent), v)
	}
	return v
}

// polisher is polishDuals or polishRay.
type polisher func(context.Context, *program.Program, []float64, *precond.Options) error

// polishRounds allows for entries that one round pushes to the wrong side.
const polishRounds = 6

// solutionNoises are the shares of its largest entry that may be noise in the solution of an auxiliary program.
func solutionNoises() []float64 { return []float64{1e-9, 1e-12, 1e-6, 1e-3} }

// cleanUntil offers versions of v to accept, with the entries below each share of the largest zeroed, as it is and then
// polished. It reports whether one was accepted.
func (s *Search) cleanUntil(ctx context.Context, v []float64, noises []float64, polish polisher, accept func([]float64) bool) bool {
	size := vec.MaxAbs(nil, v)
	for _, noise := range noises {
		clean := slices.Clone(v)
		for k := range clean {
			if math.Abs(clean[k]) <= noise*size {
				clean[k] = 0
			}
		}
		if s.polishUntil(ctx, s.Program, clean, polish, accept) {
			return true
		}
	}
	return false
}

// polishUntil offers v, which belongs to p, as it is and after each round of polishing.
func (s *Search) polishUntil(ctx context.Context, p *program.Program, v []float64, polish polisher, accept func([]float64) bool) bool {
	for round := 0; !accept(v); round++ {
		if round == polishRounds || p.Graph != nil || polish(ctx, p, v, &s.Options) != nil {
			return false
		}
	}
	return true
}
