package problem

import "github.com/dikin-go/dikin/internal/conflict"

const negligibleWeight = conflict.NegligibleWeight

// clash is a program's certificate of infeasibility.
type clash struct{ *conflict.Conflict }

func (p Program) findConflict(y []float64) clash { return clash{conflict.Find(p, p.A, y)} }

func (c clash) tables(limit int) []Table {
	list := func(title, noun string, terms []conflict.Term) []Table {
		t := Table{Title: title, Header: []string{noun, "must be", "weight"}, Labels: 2}
		return ranked(terms, limit, inOrder).fill(t, func(e conflict.Term) []string {
			return []string{e.Name, e.Relation + " " + Figure(e.Bound), Figure(e.Weight)}
		})
	}
	return append(list("Rows in conflict", "row", c.Rows), list("Bounds in conflict", "column", c.Columns)...)
}
