package problem

import (
	"context"

	"github.com/dikin-go/dikin/tr"
)

// Removals returns what presolve would take out of a program, with any integer variables relaxed. It returns nothing
// for other problems, and for data that a solve would refuse. The error is the context's.
func Removals(ctx context.Context, p Problem) ([]tr.Removal, error) {
	var q *tr.Problem
	var err error
	switch p := p.(type) {
	case Program:
		q, err = p.Relaxed().Problem()
	case Smooth:
		q, err = p.relaxedProblem()
	}
	if q == nil || err != nil {
		return nil, nil
	}
	removals, _ := tr.Removals(ctx, q)
	return removals, ctx.Err()
}

// Presolved returns a fact on what presolve removed in all, and one without a label for each rule.
func Presolved(removals []tr.Removal) []Fact {
	if len(removals) == 0 {
		return nil
	}
	facts, all := []Fact{{Label: "Presolve"}}, tr.Removal{}
	for _, r := range removals {
		facts = append(facts, Fact{Text: r.Rule + ": " + sizeOf(r)})
		all.Rows, all.Columns = all.Rows+r.Rows, all.Columns+r.Columns
	}
	facts[0].Text = "removes " + sizeOf(all)
	return facts
}

func sizeOf(r tr.Removal) string {
	switch {
	case r.Rows == 0:
		return Count(r.Columns, "column")
	case r.Columns == 0:
		return Count(r.Rows, "row")
	}
	return Count(r.Rows, "row") + " and " + Count(r.Columns, "column")
}
