package problem

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/vec"
)

// negligibleWeight is the share of a certificate's largest entry, or of a sum's terms, that is left unmentioned.
const negligibleWeight = 1e-9

// conflict is a certificate of infeasibility: the rows, weighted and added, need more than the bounds allow.
type conflict struct {
	rows, columns []term
	need, allowed float64
}

// term is a row or column in a conflict, with the bound of it that takes part.
type term struct {
	name, relation string
	weight, bound  float64
}

func (p Program) findConflict(y []float64) *conflict {
	c := &conflict{}
	scale := largest(y)
	sum, size := make([]float64, len(p.Cost)), make([]float64, len(p.Cost))
	for i, v := range y {
		if v == 0 {
			continue
		}
		lower, upper := p.RowBounds(i)
		bound, relation := side(lower, upper, v > 0)
		weight := v / scale
		c.need += weight * bound
		c.rows = append(c.rows, term{p.RowName(i), relation, weight, bound})
		columns, values := p.A.Row(i)
		for k, j := range columns {
			sum[j] += weight * values[k]
			size[j] += math.Abs(weight * values[k])
		}
	}
	for j, weight := range sum {
		lower, upper := p.Bounds(j)
		if bound, relation := side(lower, upper, weight < 0); vec.Finite(bound) {
			c.allowed += weight * bound
			if math.Abs(weight) > negligibleWeight*size[j] {
				c.columns = append(c.columns, term{p.ColumnName(j), relation, weight, bound})
			}
		}
	}
	heaviestFirst := func(a, b term) int { return cmp.Compare(math.Abs(b.weight), math.Abs(a.weight)) }
	slices.SortStableFunc(c.rows, heaviestFirst)
	slices.SortStableFunc(c.columns, heaviestFirst)
	return c
}

func (c *conflict) String() string {
	name := func(t term) string { return t.name }
	subject := "row " + nameList(c.rows, name) + " cannot hold: it"
	if len(c.rows) > 1 {
		subject = "rows " + nameList(c.rows, name) + " cannot all hold: their weighted sum"
	}
	need, allowed, least, most := c.need, c.allowed, "least", "most"
	if len(c.rows) == 1 && c.rows[0].weight < 0 {
		need, allowed, least, most = -need, -allowed, most, least
	}
	digits := 7
	for digits < 17 && Digits(need, digits) == Digits(allowed, digits) {
		digits++
	}
	s := fmt.Sprintf("%s must be at %s %s", subject, least, Digits(need, digits))
	if len(c.columns) == 0 {
		return s + ", but it is 0 whatever the variables are"
	}
	return fmt.Sprintf("%s, but the bounds on %s make it at %s %s",
		s, nameList(c.columns, name), most, Digits(allowed, digits))
}

func (c *conflict) tables(limit int) []Table {
	list := func(title, noun string, terms []term) []Table {
		t := Table{Title: title, Header: []string{noun, "must be", "weight"}, Labels: 2}
		return ranked(terms, limit, inOrder).fill(t, func(e term) []string {
			return []string{e.name, e.relation + " " + Figure(e.bound), Figure(e.weight)}
		})
	}
	return append(list("Rows in conflict", "row", c.rows), list("Bounds in conflict", "column", c.columns)...)
}
