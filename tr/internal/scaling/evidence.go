package scaling

import (
	"context"
	"math"

	"github.com/dikin-go/dikin/internal/number"
	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// A source is a kind of number that says something of the solution's size. The first that a program has decides.
type source int

const (
	// rightHandSides include the nearer bounds of the rows' ranges.
	rightHandSides source = iota
	// guessed are the entries of the user's start.
	guessed
	// bounds are often far from the solution.
	bounds
	// curved are the points at which the quadratic term stops each cost's pull.
	curved
	// farLimits may stand for "none", and tinyValues for "positive". Only a linear objective, which has no size of its
	// own, goes by them.
	farLimits
	tinyValues
	sources
)

// evidence is a program in standard form, in the user's units, with the scales that it has been given so far.
type evidence struct {
	*program.Program
	firstSlack int
	guess      []float64 // in the program's columns, or nil
	// Each is nil for ones.
	rowScale, columnScale []float64
}

// visit reports each number that bears on the size of the solution, as scaled, with its row or column and -1.
func (e evidence) visit(report func(s source, row, column int, size float64)) {
	for i, b := range e.RowLower {
		if s, ok := e.sourceOf(b, rightHandSides, false); ok {
			report(s, i, -1, b*program.ScaleIn(e.rowScale, i))
		}
	}
	for j := e.firstSlack; j < e.Cols; j++ {
		nearer, isLimit := e.Lower[j], e.Lower[j] < 0
		if math.Abs(e.Upper[j]) < math.Abs(nearer) {
			nearer, isLimit = e.Upper[j], e.Upper[j] > 0
		}
		if s, ok := e.sourceOf(nearer, rightHandSides, isLimit); ok {
			report(s, -1, j, nearer/program.ScaleIn(e.columnScale, j))
		}
	}
}

// visitColumns is visit for the weaker sources.
func (e evidence) visitColumns(report func(s source, row, column int, size float64)) {
	for j := range e.Cols {
		scale, lower, upper := program.ScaleIn(e.columnScale, j), e.Lower[j], e.Upper[j]
		if s, ok := e.sourceOf(lower, bounds, lower < 0); ok {
			report(s, -1, j, e.credible(lower, lower < 0)/scale)
		}
		if s, ok := e.sourceOf(upper, bounds, upper > 0); ok {
			report(s, -1, j, e.credible(upper, upper > 0)/scale)
		}
		if j < len(e.guess) && math.Abs(e.guess[j]) > number.Tiny && !e.IsLinear() {
			report(guessed, -1, j, e.guess[j]/scale)
		}
		if e.Diagonal != nil && e.Diagonal[j] != 0 && e.Linear[j] != 0 && !e.Smooth {
			report(curved, -1, j, e.Linear[j]/e.Diagonal[j]/scale)
		}
	}
}

// sourceOf returns the source that a bound belongs to, which is usual unless it may stand for something else.
// isLimit says that zero lies within it.
func (e evidence) sourceOf(v float64, usual source, isLimit bool) (source, bool) {
	switch size := math.Abs(v); {
	case size == 0 || math.IsInf(size, 1):
		return 0, false
	case size <= number.Tiny:
		return tinyValues, e.IsLinear()
	case size >= number.Far && isLimit:
		return farLimits, e.IsLinear()
	}
	return usual, true
}

// credible returns the size that a bound suggests. A user's function is written for the user's units, and may overflow
// long before a limit, so there a limit can only make the unit smaller.
func (e evidence) credible(v float64, isLimit bool) float64 {
	if e.Smooth && isLimit {
		return min(math.Abs(v), 1)
	}
	return v
}

// unit returns the typical size by the best source.
func (e evidence) unit(ctx context.Context, pool *parallel.Pool) float64 {
	var by [sources]histogram
	count := func(s source, _, _ int, size float64) { by[s].add(size) }
	if e.visit(count); by[rightHandSides].count == 0 {
		e.visitColumns(count)
	}
	for s := range sources {
		switch {
		case by[s].count == 0:
		case s == farLimits:
			return by[s].least()
		case s == curved && e.Coupling != nil:
			return max(by[s].typical(negligibleDigits), e.coupledSize(ctx, pool))
		default:
			return by[s].typical(negligibleDigits)
		}
	}
	return 1
}
