// Package scaling chooses units in which a program's entries, its solution and its multipliers are all near one, so
// that the solver's constants mean the same for every problem. Scales are powers of two, and so round nothing.
package scaling

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// Hints are points that show how large the solution is. Either may be nil.
type Hints struct {
	// Guess is the user's start, in the user's variables.
	Guess []float64
	// Settled is where an earlier solve ended, in the program's own variables. It overrides what the data suggest.
	Settled []float64
	// Memory may be nil too.
	Memory *Memory
}

// Constraints returns p, which is in standard form, with its rows and variables scaled. A network's matrix stays as
// it is. The objective keeps its value per m.Unit, until [Objective] scales it.
func Constraints(
	ctx context.Context, pool *parallel.Pool, p *program.Program, m program.Mapping, hints Hints,
) (*program.Program, program.Mapping, error) {
	if err := ctx.Err(); err != nil {
		return nil, m, err
	}
	room := cmp.Or(hints.Memory, &Memory{})
	if p.Graph == nil {
		p = room.matrix.recall(p)
	}
	q, e := *p, evidence{Program: p, firstSlack: m.Cols, guess: hints.Guess}
	if e.guess != nil && m.ColumnOf != nil {
		e.guess = program.Gather(e.guess, m.ColumnOf)
	}
	var rowScale, columnScale []float64
	if p.Graph == nil {
		if rowScale, columnScale, q.Bordered = scaleBorder(p, m.Cols); rowScale == nil {
			rowScale, columnScale = equilibrate(ctx, pool, e, &room.matrix)
		}
		if err := ctx.Err(); err != nil {
			return nil, m, err
		}
		if hints.Settled != nil {
			revise(p, hints.Settled, rowScale, columnScale)
		}
		var err error
		if q.A, q.ByColumn, err = room.matrix.scale(rowScale, columnScale); err != nil {
			return nil, m, err
		}
		m.RowScale, m.ColumnScale = rowScale, columnScale
	}
	e.rowScale, e.columnScale = rowScale, columnScale
	switch {
	case hints.Settled == nil:
		m.Unit = e.unit(ctx, pool)
	case p.Graph != nil:
		m.Unit = typicalOf(hints.Settled)
	}
	q.RowLower = times(pool, &room.b, p.RowLower, 1/m.Unit, rowScale, 1)
	q.RowUpper = q.RowLower
	q.Lower, q.Upper = scaledBounds(pool, &room.lower, p.Lower, m.Unit, columnScale), scaledBounds(pool, &room.upper, p.Upper, m.Unit, columnScale)
	q.Constant, q.Linear = p.Constant/m.Unit, times(pool, &room.linear, p.Linear, 1, columnScale, 1)
	q.Diagonal = times(pool, &room.diagonal, p.Diagonal, m.Unit, columnScale, 2)
	var err error
	if p.Coupling != nil {
		q.Coupling, err = program.Scaled(p.Coupling, columnScale, columnScale, m.Unit)
	}
	return &q, m, err
}

// costRoom is how far, as an exponent, a cost may lie above its unit. The multipliers are about as large as the largest
// cost, and δ·y is an error in the rows.
const costRoom = 13

// Objective divides the objective of a result of [Constraints] by the typical size of its gradient.
// smooth is the gradient of the user's function at some point, or nil.
func Objective(pool *parallel.Pool, p *program.Program, m *program.Mapping, smooth []float64) {
	var sizes histogram
	for j, c := range p.Linear {
		size := math.Abs(c)
		if p.Diagonal != nil {
			size += math.Abs(p.Diagonal[j])
		}
		if smooth != nil {
			size += math.Abs(smooth[j])
		}
		sizes.add(size)
	}
	m.Cost = sizes.typical(negligibleCostDigits)
	if p.Graph == nil && !p.Smooth {
		m.Cost = max(m.Cost, powerOfTwo(math.Log2(vec.MaxAbs(pool, p.Linear))-costRoom))
	}
	p.Constant /= m.Cost
	multiply(pool, p.Linear, 1/m.Cost)
	multiply(pool, p.Diagonal, 1/m.Cost)
	if p.Coupling != nil {
		_, _, val := p.Coupling.Raw()
		multiply(pool, val, 1/m.Cost)
	}
}

// scaledBounds shares the storage of bounds that are all zero or absent.
func scaledBounds(pool *parallel.Pool, room *[]float64, bounds []float64, unit float64, scales []float64) []float64 {
	if !slices.ContainsFunc(bounds, func(v float64) bool { return v != 0 && vec.Finite(v) }) {
		return bounds
	}
	return times(pool, room, bounds, 1/unit, scales, -1)
}

type product struct {
	dst, src, scales []float64
	factor           float64
	power            int
}

// times returns factor·s∘scales^power, for a power of -1, 1 or 2. nil scales are ones.
func times(pool *parallel.Pool, room *[]float64, s []float64, factor float64, scales []float64, power int) []float64 {
	if s == nil {
		return nil
	}
	*room = vec.Resize(*room, len(s))
	parallel.For(pool, len(s), product{*room, s, scales, factor, power}, product.run)
	return *room
}

func multiply(pool *parallel.Pool, s []float64, factor float64) {
	parallel.For(pool, len(s), product{dst: s, src: s, factor: factor}, product.run)
}

func (p product) run(lo, hi int) {
	for k := lo; k < hi; k++ {
		v := p.factor * p.src[k]
		switch {
		case p.scales == nil:
		case p.power < 0:
			v /= p.scales[k]
		case p.power == 1:
			v *= p.scales[k]
		default:
			v *= p.scales[k] * p.scales[k]
		}
		p.dst[k] = v
	}
}
