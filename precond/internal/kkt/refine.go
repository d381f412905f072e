package kkt

import (
	"context"
	"math"

	"github.com/dikin-go/dikin/internal/vec"
)

const (
	// Each spoilt pivot of a direct factor costs about one round. PCG needs one, to mend rounding in d.
	directRounds, iterativeRounds = 10, 2
	// Refinement ends after so many rounds in a row that each leave more than slowRound of the residual.
	slowRounds, slowRound = 2, 0.7
	// Above this share of the right-hand side, PCG's own residual can be trusted.
	looseShare = 1e-5
	// fullPrecision is the default bound on the residual, relative to the right-hand side and the solution.
	fullPrecision = 1e-14
)

// Refiner minimises a [System]'s residual by the generalised conjugate residual method (Eisenstat, Elman and Schultz
// 1983), with Solve as its preconditioner. Unlike plain refinement, that recovers from pivots lost to cancellation.
//
// It corrects d itself, not only λ. Where G is tiny, d = W(r - Aᵀλ) is a large multiple of a difference that has
// lost most of its digits, and no better λ would restore them.
type Refiner struct {
	System *System

	residual    []float64
	r           []float64 // the kept columns' residual among zeros
	corrections []correction
}

// correction is a change of the solution, with the change that it makes to the residual.
type correction struct{ d, lambda, effect []float64 }

// Refine improves what the system's last Solve gave, towards Accuracy.Residual = goal. It returns the residual's largest
// entry, or zero if that was not measured.
func (f *Refiner) Refine(ctx context.Context, solver Solver, d, lambda, r, b []float64, goal float64) (float64, error) {
	s, pool := f.System, f.System.pool
	factor, direct := solver.(*Factor)
	goal, rounds := f.budget(direct, d, goal)
	if rounds == 0 {
		return 0, nil
	}
	f.residual = vec.Resize(f.residual, len(lambda)+len(factor.kept()))
	s.residual(f.residual, factor, d, lambda, r, b, r)
	size := vec.MaxAbs(pool, f.residual)
	for round, slow := 0, 0; round < rounds && slow < slowRounds && size > goal; round++ {
		if err := f.solveCorrection(ctx, solver, round, r, goal); err != nil {
			return 0, err
		}
		c := f.orthonormalize(round)
		length := -vec.Dot(pool, f.residual, c.effect)
		if math.IsNaN(length) {
			break
		}
		vec.AddScaled(pool, d, d, length, c.d)
		vec.AddScaled(pool, lambda, lambda, length, c.lambda)
		vec.AddScaled(pool, f.residual, f.residual, length, c.effect)
		previous := size
		size, slow = vec.MaxAbs(pool, f.residual), slow+1
		if size < slowRound*previous {
			slow = 0
		}
	}
	return size, nil
}

// budget returns the residual to aim for, and the most rounds that it may take.
func (f *Refiner) budget(direct bool, d []float64, asked float64) (goal float64, rounds int) {
	pool, rhs := f.System.pool, f.System.rhs
	switch {
	case math.IsInf(asked, 1):
		return asked, 0
	case direct && asked <= 0:
		return fullPrecision * max(vec.MaxAbs(pool, rhs), vec.MaxAbs(pool, d)), directRounds
	case direct:
		return asked, directRounds
	case asked <= 0 || asked > looseShare*vec.MaxAbs(pool, rhs):
		return asked, 0
	}
	return asked, iterativeRounds
}

// solveCorrection sets the round's correction to the solution for the present residual.
func (f *Refiner) solveCorrection(ctx context.Context, solver Solver, round int, scale []float64, goal float64) error {
	s, rows, cols := f.System, len(f.System.rhs), len(f.System.w)
	if round == len(f.corrections) {
		f.corrections = append(f.corrections, correction{d: vec.Zeroed(nil, cols)})
	}
	c := &f.corrections[round]
	c.lambda, c.effect = vec.Zeroed(c.lambda, rows), vec.Resize(c.effect, len(f.residual))

	factor, _ := solver.(*Factor)
	var r []float64
	if len(factor.kept()) > 0 {
		f.r = vec.Resize(f.r, cols)
		r = f.r
	}
	for k, j := range factor.kept() {
		r[j] = f.residual[rows+k] * (1 + math.Abs(scale[j])) / keptWeight
	}
	err := s.Solve(ctx, solver, c.d, c.lambda, r, f.residual[:rows], Accuracy{Relative: slowRound, Residual: goal / 2})
	for _, j := range factor.kept() {
		r[j] = 0
	}
	if err == nil {
		s.residual(c.effect, factor, c.d, c.lambda, nil, nil, scale)
	}
	return err
}

// orthonormalize makes the effect of the round's correction a unit vector, orthogonal to those of the earlier ones.
func (f *Refiner) orthonormalize(round int) correction {
	pool, c := f.System.pool, f.corrections[round]
	for _, earlier := range f.corrections[:round] {
		overlap := vec.Dot(pool, c.effect, earlier.effect)
		vec.AddScaled(pool, c.d, c.d, -overlap, earlier.d)
		vec.AddScaled(pool, c.lambda, c.lambda, -overlap, earlier.lambda)
		vec.AddScaled(pool, c.effect, c.effect, -overlap, earlier.effect)
	}
	inverse := 1 / math.Sqrt(vec.Dot(pool, c.effect, c.effect))
	for _, v := range [3][]float64{c.d, c.lambda, c.effect} {
		vec.Scale(pool, v, inverse, v)
	}
	return c
}
