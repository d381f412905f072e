package precond

import (
	"context"
	"math"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/internal/vec"
)

const (
	// Each spoilt pivot of a direct factor costs about one round. PCG needs one, to mend rounding in d.
	directRounds, iterativeRounds = 10, 2
	// Refinement ends after so many rounds in a row that each leave more than slowRound of the error.
	slowRounds, slowRound = 2, 0.7
	// Above this share of the right-hand side, PCG's own residual can be trusted.
	looseShare = 1e-5
	// fullPrecision is the default bound on the error, relative to the right-hand side and the solution.
	fullPrecision = 1e-14
)

// correction is a change of the solution, with the change that it makes to the equations' errors.
// Errors list the rows and then the kept columns. In the eliminated columns there is none, by construction.
type correction struct{ d, lambda, effect []float64 }

type refiner struct {
	errors, r   []float64
	corrections []correction
}

// refine minimises the equations' errors by the generalised conjugate residual method (Eisenstat, Elman and Schultz
// 1983), with solve as its preconditioner. Unlike plain refinement, that recovers from pivots lost to cancellation.
//
// It corrects d itself, not only λ. Where G is tiny, d = W(r - Aᵀλ) is a large multiple of a difference that has
// lost most of its digits, and no better λ would restore them.
func (p *Projection) refine(ctx context.Context, d, lambda, r, b []float64) error {
	pool, f, goal, rounds := p.options.Pool, &p.refiner, p.Accuracy.Residual, directRounds
	if math.IsInf(goal, 1) {
		p.stats.Residual = 0
		return nil
	}
	if p.direct == nil {
		rounds = iterativeRounds
		if goal <= 0 || goal > looseShare*vec.MaxAbs(pool, p.rhs) {
			p.stats.Residual = 0
			return nil
		}
	} else if goal <= 0 {
		goal = fullPrecision * max(vec.MaxAbs(pool, p.rhs), vec.MaxAbs(pool, d))
	}
	f.errors = vec.Resize(f.errors, p.rows+len(p.kept()))
	p.measureErrors(f.errors, d, lambda, r, b, r)
	size := vec.MaxAbs(pool, f.errors)
	for round, slow := 0, 0; round < rounds && slow < slowRounds && size > goal; round++ {
		c, err := p.nextCorrection(ctx, round, r, goal)
		if err != nil {
			return err
		}
		length := -vec.Dot(pool, f.errors, c.effect)
		if math.IsNaN(length) {
			break
		}
		vec.AddScaled(pool, d, d, length, c.d)
		vec.AddScaled(pool, lambda, lambda, length, c.lambda)
		vec.AddScaled(pool, f.errors, f.errors, length, c.effect)
		previous := size
		size, slow = vec.MaxAbs(pool, f.errors), slow+1
		if size < slowRound*previous {
			slow = 0
		}
	}
	p.stats.Residual = size
	return nil
}

// nextCorrection solves for the present errors, and makes the effect a unit vector orthogonal to the earlier ones.
func (p *Projection) nextCorrection(ctx context.Context, round int, scale []float64, goal float64) (correction, error) {
	pool, f := p.options.Pool, &p.refiner
	if f.r == nil && len(p.kept()) > 0 {
		f.r = make([]float64, p.cols)
	}
	if round == len(f.corrections) {
		f.corrections = append(f.corrections, correction{
			memory.Make[float64](p.cols), make([]float64, p.rows), make([]float64, len(f.errors)),
		})
	}
	c := f.corrections[round]
	for k, j := range p.kept() {
		f.r[j] = f.errors[p.rows+k] * (1 + math.Abs(scale[j]))
	}
	clear(c.lambda)
	accuracy := Accuracy{Relative: slowRound, Residual: goal / 2}
	if err := p.solve(ctx, c.d, c.lambda, f.r, f.errors[:p.rows], accuracy); err != nil {
		return c, err
	}
	p.measureErrors(c.effect, c.d, c.lambda, nil, nil, scale)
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
	return c, nil
}

func (p *Projection) kept() []int32 {
	if p.direct == nil {
		return nil
	}
	return p.direct.kept()
}

// measureErrors sets errors to the right-hand sides r and b, which are zero if nil, less the left-hand sides.
// A kept column's error is relative to its entry of scale.
func (p *Projection) measureErrors(errors, d, lambda, r, b, scale []float64) {
	pool, rows := p.options.Pool, errors[:p.rows]
	p.a.MulVecTo(rows, d)
	vec.AddScaled(pool, rows, rows, -p.metric.Shift, lambda)
	if b == nil {
		vec.Scale(pool, rows, -1, rows)
	} else {
		vec.AddScaled(pool, rows, b, -1, rows)
	}
	for k, j := range p.kept() {
		var e float64
		if !math.IsInf(p.metric.Diagonal[j], 1) {
			e = -p.columnProduct(int(j), d, lambda)
			if r != nil {
				e += r[j]
			}
		}
		errors[p.rows+k] = e / (1 + math.Abs(scale[j]))
	}
}

// columnProduct returns (G d + Aᵀλ)ⱼ.
func (p *Projection) columnProduct(j int, d, lambda []float64) float64 {
	sum := p.metric.Diagonal[j] * d[j]
	rows, vals := p.direct.kkt.byColumn.Row(j)
	for k, i := range rows {
		sum += vals[k] * lambda[i]
	}
	if p.direct.coupled {
		cols, coupling := p.metric.Coupling.Row(j)
		for k, c := range cols {
			if int(c) != j {
				sum += coupling[k] * d[c]
			}
		}
	}
	return sum
}
