// Package vertex finishes a linear network with integer or decimal supplies and bounds at a vertex, by network simplex
// pivots on a priced subset of the arcs.
package vertex

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/flow"
	"github.com/dikin-go/dikin/internal/number"
	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// ErrNoOptimum reports that the pivots found the network infeasible or unbounded. It comes with no proof.
var ErrNoOptimum = errors.New("pivots found no optimum")

// Search is a network in integers.
type Search struct {
	whole *flow.Whole
	pool  *parallel.Pool
}

// Vertex is an optimal vertex in the network's own units.
type Vertex struct {
	X, Y   []float64
	Pivots int
	// Exact is false if the costs had to be rounded. See also [AsGiven].
	Exact bool
}

// New returns nil if the network's flows have no unit in which they are whole.
func New(ctx context.Context, n *flow.Network, pool *parallel.Pool) (*Search, error) {
	n, err := n.WithoutIdleLimits(ctx)
	if err != nil {
		return nil, err
	}
	if whole := n.AsWhole(); whole != nil {
		return &Search{whole, pool}, nil
	}
	return nil, nil
}

// AsGiven reports whether every number of p that can bear on the point x is whole or decimal as it stands. Only then is
// an exact vertex of the network exact for p.
func AsGiven(pool *parallel.Pool, p *program.Program, x []float64) bool {
	if parallel.Max(pool, len(x), given{p, x}, given.inexactColumns) > 0 {
		return false
	}
	for i, lower := range p.RowLower {
		if !isDecimalOrIdle(lower) || !isDecimalOrIdle(p.RowUpper[i]) {
			return false
		}
	}
	if p.Graph != nil {
		return true
	}
	_, _, entries := p.A.Raw()
	return !slices.ContainsFunc(entries, func(a float64) bool { return !number.IsDecimal(a) })
}

type given struct {
	*program.Program
	x []float64
}

// inexactColumns returns one if the range has any, and otherwise zero.
func (g given) inexactColumns(lo, hi int) float64 {
	for j := lo; j < hi; j++ {
		x, cost, lower, upper := g.x[j], g.Linear[j], g.Lower[j], g.Upper[j]
		if x == 0 && lower == 0 && number.IsWhole(cost) && number.IsWhole(upper) {
			continue
		}
		if !number.IsDecimal(x) || lower != upper && !number.IsDecimal(cost) || !isDecimalOrIdle(lower) || !isDecimalOrIdle(upper) {
			return 1
		}
	}
	return 0
}

// isDecimalOrIdle accepts a bound that no whole flow can reach.
func isDecimalOrIdle(bound float64) bool {
	return number.IsDecimal(bound) || math.Abs(bound) >= number.MaxWhole
}

// Pivot seeks the vertex from guesses at the flows and potentials, which may be nil and which it overwrites. It returns
// nil if that takes more work than so many passes over the network.
func (s *Search) Pivot(ctx context.Context, solver *flow.Solver, x, y []float64, passes int) (*Vertex, error) {
	whole := s.whole
	for j, v := range x {
		x[j] = min(max(whole.PerFlow*v, whole.Lower[j]), whole.Upper[j])
	}
	vec.Scale(s.pool, y, whole.PerCost, y)
	solution, err := solver.Vertex(ctx, whole.Network, x, y, s.pool, passes)
	switch {
	case errors.Is(err, flow.ErrEffort):
		return nil, nil
	case errors.Is(err, flow.ErrInfeasible), errors.Is(err, flow.ErrUnbounded):
		return nil, ErrNoOptimum
	case err != nil:
		return nil, err
	}
	return &Vertex{
		X: divided(solution.Flow, whole.PerFlow), Y: divided(solution.Potential, whole.PerCost),
		Pivots: solution.Pivots, Exact: whole.Exact,
	}, nil
}

// divided divides rather than multiplies, to give the nearest number to each decimal.
func divided(values []float64, by float64) []float64 {
	for k := 0; by != 1 && k < len(values); k++ {
		values[k] /= by
	}
	return values
}

// SetSlacks completes a point of a network in standard form, whose columns from first on are slacks and zero in x.
func SetSlacks(p *program.Program, x []float64, first int) {
	if first == p.Cols {
		return
	}
	value := make([]float64, p.Rows)
	p.Activities(value, make([]float64, p.Rows), x)
	_, head := p.Graph.Arcs()
	for j := first; j < p.Cols; j++ {
		x[j] = value[head[j]]
	}
}
