package expr

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/model/internal/dag"
	"github.com/dikin-go/dikin/model/internal/kink"
	"github.com/dikin-go/dikin/model/internal/sense"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

// lifting is a program, and the smooth one that stands for it. The variables and rows of that begin with the user's.
type lifting struct {
	*kink.Lifted
	user, smooth *Program
	sense        sense.Maximize
}

// lift validates p. It returns nil if p has no kinks and no expressions in its rows.
func (p *Program) lift() (*lifting, error) {
	if err := p.validateParts(); err != nil || len(p.Rows) == 0 && !kink.Any(p.graph) {
		return nil, err
	}
	g, rows := p.graph, make(map[int]dag.Expr, len(p.Rows))
	if g == nil {
		g = &dag.Graph{}
	}
	for i, e := range p.Rows {
		rows[i] = dag.Expr(e)
	}
	lifted, err := kink.Lift(p.Base, g, dag.Expr(p.Objective), rows)
	if err != nil {
		return nil, fmt.Errorf("expr: %w", err)
	}
	lifted.Graph.Names = p.Base
	smooth := &Program{Base: lifted.Base, Objective: Expr(lifted.Objective), graph: lifted.Graph}
	if p.Start != nil {
		smooth.Start = lifted.Extend(p.Start)
	}
	return &lifting{lifted, p, smooth, sense.Maximize(p.Base.Maximize)}, nil
}

// isLarger reports whether the smooth program has variables of its own.
func (l *lifting) isLarger() bool { return l.smooth.count() > l.user.count() }

func (l *lifting) solve(ctx context.Context, s tr.Settings) (*model.Result, error) {
	if err := l.adapt(&s); err != nil {
		return nil, err
	}
	solve := l.smooth.solve
	if len(l.Curved) > 0 {
		solve = l.solveByMultipliers
	}
	r, err := solve(ctx, s)
	if err != nil {
		return nil, err
	}
	if r, err = l.restore(r.Result); err != nil {
		return nil, err
	}
	if worst := max(r.Residuals.Primal, r.Residuals.Gap); r.Status == tr.Optimal && !(worst <= s.Tolerance) {
		r.Status = tr.Stalled
		r.Reason = fmt.Sprintf("with the kinks as they are written, the largest residual is %.2g and the tolerance %.2g", worst, s.Tolerance)
	}
	if r.Status == tr.Stalled || r.Status == tr.IterationLimit {
		if term := l.Culprit(r.X); term != "" {
			r.Reason = fmt.Sprintf("the term %s is not smooth, and is not known to enter convexly; %s", term, r.Reason)
		}
	}
	return r, nil
}

// adapt takes the warm start to the smooth program, and keeps its new variables from the callback.
func (l *lifting) adapt(s *tr.Settings) error {
	if !l.isLarger() {
		return nil
	}
	if warm := s.WarmStart; warm != nil {
		if err := l.fits(warm); err != nil || len(warm.X) == 0 {
			return fmt.Errorf("expr: WarmStart has %d values and %d row duals, which do not fit the program", len(warm.X), len(warm.RowDuals))
		}
		s.WarmStart = &tr.Result{X: l.Extend(warm.X)}
		if len(warm.RowDuals) > 0 {
			s.WarmStart.RowDuals = make([]float64, len(l.Base.RowLower))
			copy(s.WarmStart.RowDuals, warm.RowDuals)
		}
	}
	if callback := s.Callback; callback != nil {
		s.Callback = func(it tr.Iteration) {
			if whole := it.X; whole != nil {
				it.X = func() []float64 { return first(whole(), l.user.count()) }
			}
			callback(it)
		}
	}
	return nil
}

// fits returns an error unless each of r's vectors is empty or has the user's size.
func (l *lifting) fits(r *tr.Result) error {
	rows, columns := l.user.Base.Dims()
	proof := r.Certificate
	if proof == nil {
		proof = &tr.Certificate{}
	}
	for k, v := range [][]float64{r.X, r.ReducedCosts, proof.Ray, r.RowDuals, proof.RowDuals} {
		if want := [...]int{columns, columns, columns, rows, rows}[k]; len(v) != 0 && len(v) != want {
			return fmt.Errorf("expr: a vector of the result has %d entries, want %d", len(v), want)
		}
	}
	return nil
}

func first(v []float64, n int) []float64 { return slices.Clip(v[:min(n, len(v))]) }

// restore takes a result of the smooth program back to the user's, and measures it on the expressions as they are written.
func (l *lifting) restore(r tr.Result) (*model.Result, error) {
	rows, columns := l.user.Base.Dims()
	if !l.isLarger() {
		return l.Base.Interpret(l.sense.Result(&r))
	}
	// With the least values of the new variables, the smooth program's first rows are the user's.
	own := model.Program{
		Maximize: l.Base.Maximize, Cost: l.Base.Cost, RowNames: l.user.Base.RowNames, ColumnNames: l.Base.ColumnNames,
	}
	if rows > 0 {
		ptr, ind, val := l.Base.A.Raw()
		own.A, _ = sparse.NewCSR(rows, len(own.Cost), ptr[:rows+1], ind[:ptr[rows]], val[:ptr[rows]]) // a part of a valid one
	}
	if len(r.X) > 0 {
		r.X = l.Extend(r.X[:columns])
		r.Residuals.Primal = max(r.Residuals.Primal, l.violation(r.X))
		if r.Status != tr.Unbounded {
			value := l.user.value(r.X[:columns])
			r.Residuals.Gap += max(0, l.sense.Value(value-r.Objective)) / (1 + math.Abs(value))
			r.Objective = value
		}
	}
	result, err := own.Interpret(l.sense.Result(&r))
	if err != nil {
		return nil, err
	}
	result.X, result.ReducedCosts, result.RowDuals = first(result.X, columns), first(result.ReducedCosts, columns), first(result.RowDuals, rows)
	result.Vertex, result.Basis, result.Ranges = false, nil, nil
	if c := r.Certificate; c != nil {
		result.Certificate = &tr.Certificate{RowDuals: first(c.RowDuals, rows), Ray: first(c.Ray, columns)}
	}
	return result, nil
}

// violation returns the primal residual of the user's rows that have expressions, at an extended point.
func (l *lifting) violation(x []float64) (worst float64) {
	for i := range l.user.Rows {
		var value, size float64
		columns, coefficients := l.Base.A.Row(i)
		for k, j := range columns {
			value, size = value+coefficients[k]*x[j], size+math.Abs(coefficients[k]*x[j])
		}
		lower, upper := l.Base.RowBounds(i)
		worst = max(worst, max(lower-value, value-upper)/(1+size))
	}
	return worst
}

// value returns the whole objective at x.
func (p *Program) value(x []float64) float64 {
	value := p.Base.Constant + vec.Dot(nil, p.Base.Cost, x) + p.Objective.Value(x)
	if p.Base.Quadratic != nil {
		p.Base.Quadratic.DoNonZero(func(i, j int, v float64) { value += v * x[i] * x[j] / 2 })
	}
	return value
}
