package sweep

import (
	"context"
	"fmt"
	"slices"

	"github.com/dikin-go/dikin/internal/conflict"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/model/expr"
	"github.com/dikin-go/dikin/tr"
)

func programSubject(base *model.Program) (*subject, error) {
	if err := base.Validate(); err != nil {
		return nil, err
	}
	return algebraicSubject(base, base, (*model.Program).Solve), nil
}

func smoothSubject(base *expr.Program) (*subject, error) {
	if err := base.Validate(); err != nil {
		return nil, err
	}
	solve := func(numbers *model.Program, ctx context.Context, settings *tr.Settings) (*model.Result, error) {
		whole := *base
		whole.Base = numbers
		return whole.Solve(ctx, settings)
	}
	return algebraicSubject([]any{base.Base, base.Objective, base.Start}, base.Base, solve), nil
}

// algebraicSubject is for a problem whose numbers are those of a program.
func algebraicSubject(data any, base *model.Program,
	solve func(*model.Program, context.Context, *tr.Settings) (*model.Result, error)) *subject {
	height, width := base.Dims()
	rows, columns := indexNames("row", height, base.RowName), indexNames("column", width, base.ColumnName)
	return &subject{data: data, maximize: base.Maximize, needsBasis: true, newCopy: func() workingCopy {
		p := *base
		p.Cost = slices.Clone(p.Cost)
		p.Lower, p.Upper = allBounds(width, base.Bounds)
		p.RowLower, p.RowUpper = allBounds(height, base.RowBounds)
		bounds := spanList(p.Lower, p.Upper, columns)
		e := editor{
			Cost:  costList(p.Cost, columns).rule(func(cost *float64, c *Change) { *cost = c.of(*cost) }),
			Lower: bounds.rule(setLower), Capacity: bounds.rule(setUpper),
		}
		addRowRules(e, spanList(p.RowLower, p.RowUpper, rows), rows.describe)
		return workingCopy{e, func(ctx context.Context, settings *tr.Settings) (*answer, error) {
			r, err := solve(&p, ctx, settings)
			if err != nil {
				return nil, err
			}
			if c := r.Certificate; r.Status == tr.Infeasible && c != nil && height > 0 && len(c.RowDuals) == height {
				r.Reason = conflict.Find(&p, p.A, c.RowDuals).String()
			}
			return newAnswer(&r.Result, r.WarmStart()), nil
		}}
	}}
}

// allBounds writes out bounds that a program may leave out.
func allBounds(count int, bounds func(int) (lower, upper float64)) (lower, upper []float64) {
	if count > 0 {
		lower, upper = make([]float64, count), make([]float64, count)
	}
	for k := range count {
		lower[k], upper[k] = bounds(k)
	}
	return lower, upper
}

func spanList(lower, upper []float64, index *names) list[span] {
	return list[span]{
		find: index.find,
		get:  func(k int) span { return span{lower[k], upper[k]} },
		set:  func(k int, r span) { lower[k], upper[k] = r.lower, r.upper },
		check: func(k int) error {
			return span{lower[k], upper[k]}.check(func() string { return index.describe(k) })
		},
	}
}

func costList(costs []float64, index *names) list[float64] {
	return list[float64]{
		find: index.find,
		get:  func(j int) float64 { return costs[j] },
		set:  func(j int, cost float64) { costs[j] = cost },
		check: func(j int) error {
			if !vec.Finite(costs[j]) {
				return fmt.Errorf("%s cannot have the cost %g", index.describe(j), costs[j])
			}
			return nil
		},
	}
}
