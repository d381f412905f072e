package problem

import (
	"cmp"
	"context"
	"math"

	"github.com/dikin-go/dikin/internal/conflict"
	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/model/solution"
	"github.com/dikin-go/dikin/tr"
)

// Program is a linear or quadratic program.
type Program struct{ *model.Program }

func (p Program) String() string {
	kind := "linear program"
	if p.isQuadratic() {
		kind = "quadratic program"
	}
	return p.describe(kind)
}

func (p Program) describe(kind string) string {
	if p.Maximize {
		kind += " (maximise)"
	}
	rows, columns := p.Dims()
	return kind + ", " + Count(rows, "row") + ", " + Count(columns, "column") + ", " + Count(p.nonzeros(), "nonzero")
}

func (p Program) isQuadratic() bool { return p.Quadratic != nil && p.Quadratic.NNZ() > 0 }

func (p Program) nonzeros() int {
	if p.A == nil {
		return 0
	}
	return p.A.NNZ()
}

// Names implements [Problem].
func (p Program) Names() *solution.File { return solution.ForProgram(p.Program, nil) }

// WarmStart implements [Problem].
func (p Program) WarmStart(earlier *solution.File) (*tr.Result, error) {
	if err := p.fits(&earlier.Result); err != nil {
		return byNames(earlier, p, err)
	}
	return startOf(earlier)
}

// byNames matches a solution of another size with the problem. If they have too little in common, it returns the misfit.
func byNames(earlier *solution.File, p Problem, misfit error) (*tr.Result, error) {
	start, err := earlier.WarmStartFor(p.Names())
	if err != nil {
		return nil, misfit
	}
	return start, nil
}

// startOf adds to the point what pivots can go on from.
func startOf(earlier *solution.File) (*tr.Result, error) {
	start, err := pointOf(earlier)
	if err == nil {
		start.Basis, start.Vertex = earlier.Basis, earlier.Vertex
	}
	return start, err
}

// Solve implements [Problem].
func (p Program) Solve(ctx context.Context, settings *tr.Settings) (*Answer, error) {
	return p.answer(p.Program.Solve(ctx, settings))
}

// Verify implements [Problem].
func (p Program) Verify(ctx context.Context, claim *solution.File, tolerance float64) (*Answer, error) {
	if err := p.fits(&claim.Result); err != nil {
		return nil, err
	}
	return p.answer(p.Program.Verify(ctx, &claim.Result, tolerance))
}

func (p Program) fits(r *tr.Result) error {
	rows, columns := p.Dims()
	return cmp.Or(fits(r.X, "value", columns, "column"), fits(r.RowDuals, "row dual", rows, "row"))
}

func (p Program) answer(result *model.Result, err error) (*Answer, error) {
	if result == nil {
		return nil, err
	}
	r := &result.Result
	a := &Answer{File: solution.ForProgram(p.Program, r), Evidence: func(int) []Table { return nil }}
	switch {
	case r.Status == tr.Infeasible && r.Certificate != nil:
		c := p.findConflict(r.Certificate.RowDuals)
		a.Reason, a.Evidence = c.String(), c.tables
	case r.Status == tr.Unbounded && r.Certificate != nil:
		d := direction{p, r.Certificate.Ray}
		a.Reason, a.Evidence = d.String(), d.tables
	case r.Ranges != nil && r.Basis != nil:
		a.Evidence = func(limit int) []Table { return p.ranges(r, limit) }
	case r.Status == tr.Optimal:
		a.Evidence = func(limit int) []Table { return append(p.bindingRows(r, limit), p.bindingBounds(r, limit)...) }
	}
	return a, err
}

func (p Program) bindingRows(r *tr.Result, limit int) []Table {
	if len(r.RowDuals) == 0 {
		return nil
	}
	activity := make([]float64, len(r.RowDuals))
	p.A.MulVecTo(activity, r.X)
	return binding(Table{
		Title:  "Binding rows",
		Note:   "The price is the rate at which the objective grows with the row's right-hand side.",
		Header: []string{"row", "holds at", "price"}, Labels: 2,
	}, limit, activity, r.RowDuals, p.RowName, p.RowBounds)
}

func (p Program) bindingBounds(r *tr.Result, limit int) []Table {
	return binding(Table{
		Title:  "Binding bounds",
		Note:   "The price, or reduced cost, is the rate at which the objective grows with the bound.",
		Header: []string{"column", "holds at", "price"}, Labels: 2,
	}, limit, r.X, r.ReducedCosts, p.ColumnName, p.Bounds)
}

// rangeOf gives the bounds of a row or a column.
type rangeOf func(int) (lower, upper float64)

// binding lists the rows or columns that lie on a bound and have a price.
func binding(t Table, limit int, values, prices []float64, name func(int) string, bounds rangeOf) []Table {
	nearest := func(k int) (bound float64, relation string) {
		lower, upper := bounds(k)
		return conflict.Side(lower, upper, values[k]-lower <= upper-values[k])
	}
	dearest, scale := ranking[int]{limit: limit}, largest(prices)
	for k, price := range prices {
		if bound, _ := nearest(k); binds(values[k], bound, price, scale) {
			dearest.add(k, math.Abs(price))
		}
	}
	return dearest.fill(t, func(k int) []string {
		bound, relation := nearest(k)
		return []string{name(k), relation + " " + Figure(bound), Figure(prices[k])}
	})
}

// Integers returns the number of integer variables, and the name of the first.
func (p Program) Integers() (count int, first string) {
	for j, integer := range p.Integer {
		if integer {
			count++
			if count == 1 {
				first = p.ColumnName(j)
			}
		}
	}
	return count, first
}
