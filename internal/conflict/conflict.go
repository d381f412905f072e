// Package conflict puts a program's certificate of infeasibility in the names of its rows and columns.
package conflict

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/internal/words"
)

// NegligibleWeight is the share of a certificate's largest entry, or of a sum's terms, that is left unmentioned.
const NegligibleWeight = 1e-9

// Program has named rows and columns, each with a range.
type Program interface {
	Dims() (rows, columns int)
	RowName(i int) string
	ColumnName(j int) string
	RowBounds(i int) (lower, upper float64)
	Bounds(j int) (lower, upper float64)
}

// Matrix is sparse by rows.
type Matrix interface {
	Row(i int) (columns []int32, values []float64)
}

// Conflict is a certificate of infeasibility: the rows, weighted and added, need more than the bounds allow.
type Conflict struct {
	// Rows and Columns have the heaviest first.
	Rows, Columns []Term
	need, allowed float64
}

// Term is a row or column in a conflict, with the bound of it that takes part.
type Term struct {
	Name, Relation string
	Weight, Bound  float64
}

// Find reads the certificate y of a program with the matrix a.
func Find(p Program, a Matrix, y []float64) *Conflict {
	c := &Conflict{}
	scale := max(slices.Max(y), -slices.Min(y))
	_, width := p.Dims()
	sum, size := make([]float64, width), make([]float64, width)
	for i, v := range y {
		if v == 0 {
			continue
		}
		lower, upper := p.RowBounds(i)
		bound, relation := Side(lower, upper, v > 0)
		weight := v / scale
		c.need += weight * bound
		c.Rows = append(c.Rows, Term{p.RowName(i), relation, weight, bound})
		columns, values := a.Row(i)
		for k, j := range columns {
			sum[j] += weight * values[k]
			size[j] += math.Abs(weight * values[k])
		}
	}
	for j, weight := range sum {
		lower, upper := p.Bounds(j)
		if bound, relation := Side(lower, upper, weight < 0); vec.Finite(bound) {
			c.allowed += weight * bound
			if math.Abs(weight) > NegligibleWeight*size[j] {
				c.Columns = append(c.Columns, Term{p.ColumnName(j), relation, weight, bound})
			}
		}
	}
	heaviestFirst := func(a, b Term) int { return cmp.Compare(math.Abs(b.Weight), math.Abs(a.Weight)) }
	slices.SortStableFunc(c.Rows, heaviestFirst)
	slices.SortStableFunc(c.Columns, heaviestFirst)
	return c
}

func (c *Conflict) String() string {
	name := func(t Term) string { return t.Name }
	subject := "row " + words.List(c.Rows, name) + " cannot hold: it"
	if len(c.Rows) > 1 {
		subject = "rows " + words.List(c.Rows, name) + " cannot all hold: their weighted sum"
	}
	need, allowed, least, most := c.need, c.allowed, "least", "most"
	if len(c.Rows) == 1 && c.Rows[0].Weight < 0 {
		need, allowed, least, most = -need, -allowed, most, least
	}
	digits := 7
	for digits < 17 && words.Digits(need, digits) == words.Digits(allowed, digits) {
		digits++
	}
	s := fmt.Sprintf("%s must be at %s %s", subject, least, words.Digits(need, digits))
	if len(c.Columns) == 0 {
		return s + ", but it is 0 whatever the variables are"
	}
	return fmt.Sprintf("%s, but the bounds on %s make it at %s %s",
		s, words.List(c.Columns, name), most, words.Digits(allowed, digits))
}

// Side returns one end of a range, and the relation that it imposes.
func Side(lower, upper float64, low bool) (bound float64, relation string) {
	switch {
	case lower == upper:
		return lower, "="
	case low:
		return lower, ">="
	}
	return upper, "<="
}
