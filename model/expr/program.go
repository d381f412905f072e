package expr

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/model/internal/autodiff"
	"github.com/dikin-go/dikin/model/internal/dag"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

// Program is a [model.Program] with an expression added to its objective. The first mistake in building its
// expressions, such as an unknown name, is reported by [Program.Validate] and by every method that has an error.
type Program struct {
	// Base has the variables, bounds, rows, names and sense, and any part of the objective that is given as data.
	// Its numbers may be changed between solves.
	Base *model.Program
	// Objective is added to that of Base.
	Objective Expr
	// Rows has expressions that are added to rows of Base, by index. Each must be linear in pieces: convex if its row has an
	// upper limit, and concave if it has a lower one. See [Program.AddToRow].
	Rows map[int]Expr
	// Start is a first guess, or nil. It need not be feasible.
	Start []float64
	// StartDuals, if not nil, are the rows' dual values that go with Start. The two are then a warm start for Solve, unless
	// its settings have another.
	StartDuals []float64

	graph         *dag.Graph
	columns, rows map[string]int // by name, built at first need
}

// New returns a program with the given base, which it keeps, and no expression yet.
func New(base *model.Program) *Program { return &Program{Base: base} }

// Column returns variable j.
func (p *Program) Column(j int) Expr {
	p.begin()
	if count := min(p.count(), dag.MaxOperands); j < 0 || j >= count {
		p.graph.Fail(fmt.Errorf("there is no variable of index %d among %d", j, count))
		j = 0
	}
	return Expr(p.graph.Variable(j))
}

func (p *Program) begin() {
	if p.graph == nil {
		p.graph = &dag.Graph{Names: cmp.Or(p.Base, &model.Program{})}
	}
}

func (p *Program) count() int {
	if p.Base == nil {
		return 0
	}
	return len(p.Base.Cost)
}

// Var returns the variable with the given name. As in a [model.Result], a name that was given comes before one made
// from a place, and then the first that repeats.
func (p *Program) Var(name string) Expr {
	if p.columns == nil && p.Base != nil {
		p.columns = indexOf(p.count(), p.Base.ColumnNames, p.Base.ColumnName)
	}
	j, declared := p.columns[name]
	if !declared {
		p.begin()
		p.graph.Fail(fmt.Errorf("variable %q is not declared", name))
	}
	return p.Column(j)
}

func indexOf(count int, given []string, name func(int) string) map[string]int {
	index := make(map[string]int, count)
	for k := range count {
		if other, taken := index[name(k)]; !taken || other >= len(given) || given[other] == "" {
			index[name(k)] = k
		}
	}
	return index
}

// AddToRow adds e to the row of Base with the given name, as for a limit on a sum of absolute values. See [Program.Rows].
func (p *Program) AddToRow(name string, e Expr) {
	if p.rows == nil && p.Base != nil {
		rows, _ := p.Base.Dims()
		p.rows = indexOf(rows, p.Base.RowNames, p.Base.RowName)
	}
	i, declared := p.rows[name]
	if !declared {
		p.begin()
		p.graph.Fail(fmt.Errorf("row %q is not declared", name))
		return
	}
	if p.Rows == nil {
		p.Rows = map[int]Expr{}
	}
	p.Rows[i] = p.Rows[i].Add(e)
}

// Linear returns the linear form with the given coefficient for each variable's name.
func (p *Program) Linear(terms model.Terms) Expr {
	scaled := make([]Expr, 0, len(terms))
	for _, name := range slices.Sorted(maps.Keys(terms)) {
		scaled = append(scaled, p.Var(name).Scale(terms[name]))
	}
	return Sum(scaled...)
}

// Validate returns the error of [model.Program.Validate], or the first mistake in the expressions or in Start.
// It allows finite bounds that cross.
func (p *Program) Validate() error {
	p, _ = p.uncrossed()
	if p == nil || len(p.Rows) == 0 {
		return p.validateParts()
	}
	_, err := p.lift()
	return err
}

// validateParts does not ask whether the rows are convex.
func (p *Program) validateParts() error {
	if p == nil {
		return errors.New("expr: the program is nil")
	}
	if err := p.Base.Validate(); err != nil {
		return err
	}
	if err := cmp.Or(p.checkObjective(), p.checkRows(), p.checkStart()); err != nil {
		return fmt.Errorf("expr: %w", err)
	}
	return nil
}

func (p *Program) checkObjective() error {
	switch g, _ := dag.Expr(p.Objective).Root(); {
	case p.graph != nil && p.graph.Err() != nil:
		return p.graph.Err()
	case g != nil && g != p.graph:
		return cmp.Or(g.Err(), errors.New("the objective is in the variables of another program"))
	case g != nil && g.Columns() > p.count():
		return fmt.Errorf("the expressions use %d variables, but Base now has %d", g.Columns(), p.count())
	case !dag.Expr(p.Objective).AllFinite():
		return autodiff.ErrNotFinite
	}
	return nil
}

func (p *Program) checkRows() error {
	rows, _ := p.Base.Dims()
	for _, i := range slices.Sorted(maps.Keys(p.Rows)) {
		switch g, _ := dag.Expr(p.Rows[i]).Root(); {
		case i < 0 || i >= rows:
			return fmt.Errorf("there is no row of index %d among %d", i, rows)
		case g != nil && g != p.graph:
			return cmp.Or(g.Err(), fmt.Errorf("row %q is in the variables of another program", p.Base.RowName(i)))
		case g != nil && g.Columns() > p.count():
			return fmt.Errorf("the expressions use %d variables, but Base now has %d", g.Columns(), p.count())
		case !dag.Expr(p.Rows[i]).Finite():
			return fmt.Errorf("row %q has a constant that is not finite", p.Base.RowName(i))
		}
	}
	return nil
}

func (p *Program) checkStart() error {
	if rows, _ := p.Base.Dims(); p.StartDuals != nil && len(p.StartDuals) != rows {
		return fmt.Errorf("the start has %d dual values, want %d", len(p.StartDuals), rows)
	}
	if p.Start != nil && len(p.Start) != p.count() {
		return fmt.Errorf("the start has %d entries, want %d", len(p.Start), p.count())
	}
	if j := slices.IndexFunc(p.Start, func(v float64) bool { return !vec.Finite(v) }); j >= 0 {
		return fmt.Errorf("variable %q: start %v is not finite", p.Base.ColumnName(j), p.Start[j])
	}
	return nil
}

// Problem returns the program as a minimisation: with its objective negated if it maximises.
// [model.Program.Interpret] undoes that. The error is that of [Program.Validate], or wraps [model.ErrInteger].
//
// The problem shares data with Base. Its functions run on the pool, which may be nil; give the same one to
// [tr.Settings]. They serve one solve at a time, and allocate nothing.
//
// The problem has only the program's own variables, so kinks stay in its objective, and one in a row is an error.
func (p *Program) Problem(pool *sparse.Pool) (*tr.Problem, error) {
	if p != nil && len(p.Rows) > 0 {
		rowsOnly := *p
		rowsOnly.Objective = Expr{}
		l, err := rowsOnly.lift()
		if err != nil {
			return nil, err
		} else if l.isLarger() {
			return nil, errors.New("expr: a row has a kink or a constant, which needs Solve")
		}
		p = &Program{Base: l.Base, Objective: p.Objective, Start: p.Start, graph: p.graph}
	}
	problem, _, err := p.problem(pool)
	return problem, err
}

// problem also reports whether products were multiplied out.
func (p *Program) problem(pool *sparse.Pool) (problem *tr.Problem, expanded bool, err error) {
	if err := p.validateParts(); err != nil {
		return nil, false, err
	}
	base, err := p.Base.Problem()
	if err != nil {
		return nil, false, err
	}
	objective := p.Objective
	if p.Base.Maximize {
		objective = objective.Scale(-1)
	}
	quadratic, _ := base.Quadratic.(*sparse.CSR)
	data := autodiff.Polynomial{Constant: base.Constant, Linear: base.Linear, Quadratic: quadratic}
	parts, err := autodiff.Split(data, dag.Expr(objective), p.Base.Bounds, pool)
	if err != nil {
		return nil, false, fmt.Errorf("expr: %w", err)
	}
	problem = &parts.Smooth
	problem.Constant, problem.Linear, problem.Start = parts.Constant, parts.Linear, p.Start
	problem.A, problem.RowLower, problem.RowUpper = base.A, base.RowLower, base.RowUpper
	problem.Lower, problem.Upper = base.Lower, base.Upper
	if graph := incidenceOf(p.Base); graph != nil {
		problem.A = graph
	}
	if parts.Quadratic != nil {
		problem.Quadratic = parts.Quadratic
	}
	if problem.Func != nil {
		problem.Fork = func() *tr.Problem {
			fork, _, _ := p.problem(nil) // which has just succeeded
			return fork
		}
	}
	return problem, parts.Expanded, nil
}

// Expanded returns the program as a linear or quadratic one, with its objective multiplied out and without its start.
// It shares data with Base. Convex kinks become further variables and rows, after the program's own. If the objective
// is not quadratic, the error names a function in it.
func (p *Program) Expanded() (*model.Program, error) {
	switch l, err := p.lift(); {
	case err != nil:
		return nil, err
	case l != nil && len(l.Curved) > 0:
		return nil, fmt.Errorf("expr: %w", errors.New("the objective is not quadratic: it has a kink between curved pieces"))
	case l != nil:
		p = l.smooth
	}
	whole := *p.Base
	data := autodiff.Polynomial{Constant: whole.Constant, Linear: whole.Cost, Quadratic: whole.Quadratic}
	data, err := autodiff.Expand(data, dag.Expr(p.Objective))
	if err != nil {
		return nil, fmt.Errorf("expr: %w", err)
	}
	whole.Constant, whole.Cost, whole.Quadratic = data.Constant, data.Linear, data.Quadratic
	return &whole, nil
}
