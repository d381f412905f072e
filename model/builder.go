package model

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/sparse"
)

// Terms is a linear expression: a coefficient for each variable's name.
type Terms map[string]float64

// Builder assembles a [Program] by name. Its zero value is an empty minimisation. Declare a variable before using it.
// The first mistake is reported by [Builder.Program].
type Builder struct {
	Name     string
	Maximize bool
	// Constant is added to the objective.
	Constant float64

	columns, rows     ranges
	cost              []float64
	linear, quadratic []coefficient
	err               error
}

// ranges lists the variables, or the rows.
type ranges struct {
	names        []string
	place        map[string]int
	lower, upper []float64
}

func (r *ranges) add(kind, name string, lower, upper float64) error {
	if _, taken := r.place[name]; taken && name != "" {
		return fmt.Errorf("model: %s %q is declared twice", kind, name)
	}
	if r.place == nil {
		r.place = map[string]int{}
	}
	r.place[name] = len(r.names)
	r.names, r.lower, r.upper = append(r.names, name), append(r.lower, lower), append(r.upper, upper)
	return nil
}

type coefficient struct {
	i, j  int
	value float64
}

// Variable declares a variable with its bounds, which may be infinite, and its coefficient in the objective.
func (b *Builder) Variable(name string, lower, upper, cost float64) {
	if name == "" && b.err == nil {
		b.err = fmt.Errorf("model: the variable of index %d has no name", len(b.cost))
	}
	b.err = cmp.Or(b.err, b.columns.add("variable", name, lower, upper))
	b.cost = append(b.cost, cost)
}

// Quadratic adds factor·x·y to the objective. For a square, name the same variable twice.
func (b *Builder) Quadratic(x, y string, factor float64) {
	i, j := b.use("the objective", x, factor), b.use("the objective", y, factor)
	b.quadratic = append(b.quadratic, coefficient{i, j, factor}, coefficient{j, i, factor})
}

// AtMost adds the row terms ≤ upper.
func (b *Builder) AtMost(name string, terms Terms, upper float64) {
	b.Between(name, terms, math.Inf(-1), upper)
}

// AtLeast adds the row terms ≥ lower.
func (b *Builder) AtLeast(name string, terms Terms, lower float64) {
	b.Between(name, terms, lower, math.Inf(1))
}

// Equal adds the row terms = value.
func (b *Builder) Equal(name string, terms Terms, value float64) {
	b.Between(name, terms, value, value)
}

// Between adds the row lower ≤ terms ≤ upper. A row's name may be empty.
func (b *Builder) Between(name string, terms Terms, lower, upper float64) {
	i := len(b.rows.names)
	b.err = cmp.Or(b.err, b.rows.add("row", name, lower, upper))
	place := fmt.Sprintf("row %q", nameOf(b.rows.names, rowPrefix, i))
	for _, variable := range slices.Sorted(maps.Keys(terms)) {
		b.linear = append(b.linear, coefficient{i, b.use(place, variable, terms[variable]), terms[variable]})
	}
}

// use checks a term and returns its variable's column.
func (b *Builder) use(place, variable string, factor float64) int {
	j, declared := b.columns.place[variable]
	switch {
	case b.err != nil:
	case !declared:
		b.err = fmt.Errorf("model: %s: variable %q is not declared", place, variable)
	case !vec.Finite(factor):
		b.err = fmt.Errorf("model: %s: variable %q: coefficient %v is not finite", place, variable, factor)
	}
	return j
}

// Program returns the program so far, which shares nothing with the builder.
func (b *Builder) Program() (*Program, error) {
	if b.err != nil {
		return nil, b.err
	}
	p := &Program{
		Name: b.Name, Maximize: b.Maximize, Constant: b.Constant, Cost: slices.Clone(b.cost),
		RowLower: slices.Clone(b.rows.lower), RowUpper: slices.Clone(b.rows.upper),
		Lower: slices.Clone(b.columns.lower), Upper: slices.Clone(b.columns.upper),
		RowNames: slices.Clone(b.rows.names), ColumnNames: slices.Clone(b.columns.names),
	}
	var err error
	if p.A, err = matrixOf(len(p.RowNames), len(p.Cost), b.linear); err == nil && len(b.quadratic) > 0 {
		p.Quadratic, err = matrixOf(len(p.Cost), len(p.Cost), b.quadratic)
	}
	if err = cmp.Or(err, p.Validate()); err != nil {
		return nil, err
	}
	return p, nil
}

func matrixOf(rows, columns int, entries []coefficient) (*sparse.CSR, error) {
	matrix := sparse.NewBuilder(rows, columns)
	for _, e := range entries {
		matrix.Add(e.i, e.j, e.value)
	}
	return matrix.CSR()
}
