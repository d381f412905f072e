package tr

import (
	"context"

	"github.com/dikin-go/dikin/tr/internal/prepare"
	"github.com/dikin-go/dikin/tr/internal/presolve"
)

// Removal is what one rule of presolve took out of a problem.
type Removal struct {
	// Rule is for people, such as "doubleton equations". The rules and their names may change.
	Rule          string
	Rows, Columns int
}

// Removals returns what presolve removes from p with the default settings, without solving it. Only the rules that
// remove anything are listed, and none are if presolve finds that the constraints conflict.
func Removals(ctx context.Context, p *Problem) ([]Removal, error) {
	q, err := p.program(ctx)
	if err != nil {
		return nil, err
	}
	t := task{guess: p.Start}
	counts, err := prepare.Removed(ctx, q, t.scope())
	return removalsOf(counts), err
}

func removalsOf(counts presolve.Counts) (removals []Removal) {
	for rule, n := range counts {
		if n != (presolve.Count{}) {
			removals = append(removals, Removal{presolve.Rule(rule).String(), n.Rows, n.Columns})
		}
	}
	return removals
}

// scope returns how far presolve may go. The user's model is in the user's columns, a certificate has no digits to
// spare, and a start that is feasible must stay so.
func (t *task) scope() presolve.Scope {
	switch {
	case t.basicPresolve || t.auxiliary || t.settings.ModelHessProd != nil:
		return presolve.Basic
	case t.guess != nil && t.settings.WarmStart == nil:
		return presolve.KeepFeasible
	}
	return presolve.Full
}
