package problem

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/dikin-go/dikin/internal/vec"
)

const (
	// maxNamed is the number of names at which a sentence cuts a list short.
	maxNamed = 5
	// negligibleWeight is the share of a certificate's largest entry, or of a sum's terms, that is left unmentioned.
	negligibleWeight = 1e-9
)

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
	heaviestFirst := func(a, b term) int { return compareSizes(b.weight, a.weight) }
	slices.SortStableFunc(c.rows, heaviestFirst)
	slices.SortStableFunc(c.columns, heaviestFirst)
	return c
}

func compareSizes(a, b float64) int { return cmp.Compare(math.Abs(a), math.Abs(b)) }

func (c *conflict) String() string {
	subject := "row " + nameList(c.rows) + " cannot hold: it"
	if len(c.rows) > 1 {
		subject = "rows " + nameList(c.rows) + " cannot all hold: their weighted sum"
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
		s, nameList(c.columns), most, Digits(allowed, digits))
}

func nameList(terms []term) string {
	var names []string
	for _, t := range terms[:min(len(terms), maxNamed)] {
		names = append(names, t.name)
	}
	if len(terms) > maxNamed {
		return strings.Join(names, ", ") + " and " + Grouped(len(terms)-maxNamed) + " more"
	}
	return strings.Join(names, ", ")
}

func (c *conflict) tables(limit int) []Table {
	list := func(title, noun string, terms []term) []Table {
		first := ranking{limit: limit}
		for k := range terms {
			first.add(k, 0)
		}
		t := Table{Title: title, Header: []string{noun, "must be", "weight"}, Labels: 2}
		return first.fill(t, func(k int) []string {
			return []string{terms[k].name, terms[k].relation + " " + Figure(terms[k].bound), Figure(terms[k].weight)}
		})
	}
	return append(list("Rows in conflict", "row", c.rows), list("Bounds in conflict", "column", c.columns)...)
}

// direction is a certificate of unboundedness.
type direction struct {
	p   Program
	ray []float64
}

func (d direction) moves(limit int) *ranking {
	moving, scale := &ranking{limit: limit}, largest(d.ray)
	for j, v := range d.ray {
		if math.Abs(v) > negligibleWeight*scale {
			moving.add(j, math.Abs(v))
		}
	}
	return moving
}

func (d direction) String() string {
	verbs := map[bool]string{true: "rises", false: "falls"}
	moving := d.moves(maxNamed)
	var changes []string
	for _, entry := range moving.best {
		changes = append(changes, d.p.ColumnName(entry.index)+" "+verbs[d.ray[entry.index] > 0])
	}
	list := strings.Join(changes, ", ")
	if rest := moving.count - len(changes); rest > 0 {
		list += " and " + Grouped(rest) + " more change"
	}
	return fmt.Sprintf("the objective %s for ever as %s, and no row or bound stops that", verbs[d.p.Maximize], list)
}

func (d direction) tables(limit int) []Table {
	scale := largest(d.ray)
	return d.moves(limit).fill(
		Table{Title: "Columns that can move without limit", Header: []string{"column", "rate", "cost"}, Labels: 1},
		func(j int) []string { return withFigures([]string{d.p.ColumnName(j)}, d.ray[j]/scale, d.p.Cost[j]) })
}
