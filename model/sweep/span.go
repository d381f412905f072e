package sweep

import (
	"fmt"
	"math"

	"github.com/dikin-go/dikin/internal/number"
	"github.com/dikin-go/dikin/tr"
)

// span is the range of a flow, a supply, a row or a column.
type span struct{ lower, upper float64 }

func setLower(r *span, c *Change) { r.lower = c.of(r.lower) }
func setUpper(r *span, c *Change) { r.upper = c.of(r.upper) }

func (r span) hasLower() bool { return r.lower > -tr.Infinity }
func (r span) hasUpper() bool { return r.upper < tr.Infinity }

// check returns a [crossing], or a mistake, unless the range holds a number.
func (r span) check(item func() string) error {
	switch {
	case r.lower >= tr.Infinity:
		return fmt.Errorf("%s cannot have the lower bound %g", item(), r.lower)
	case r.upper <= -tr.Infinity:
		return fmt.Errorf("%s cannot have the upper bound %g", item(), r.upper)
	case number.Crossed(r.lower, r.upper):
		return crossing{item(), r}
	}
	return nil
}

// addRowRules adds the rules for rows, which have the given names.
func addRowRules(e editor, rows list[span], name func(row int) string) {
	e[RowLower], e[RowUpper] = rows.rule(setLower), rows.rule(setUpper)
	e[RHS] = func(c *Change, _ *Scenario) (edit, error) {
		items, err := rows.find(c)
		if err != nil {
			return edit{}, err
		}
		for _, i := range items {
			r := rows.get(i)
			ranged, free := r.hasLower() && r.hasUpper() && r.lower < r.upper, !r.hasLower() && !r.hasUpper()
			if ranged && !c.Multiply || free && c.Name != "" {
				return edit{}, fmt.Errorf("%s runs from %g to %g, and so has no one right-hand side; change its %s or %s",
					name(i), r.lower, r.upper, RowLower, RowUpper)
			}
		}
		return rows.edit(items, func(r *span) { setRHS(r, c) }), nil
	}
}

// setRHS changes the sides that a row has.
func setRHS(r *span, c *Change) {
	switch {
	case r.hasLower() && r.hasUpper():
		*r = c.ofRange(*r)
	case r.hasLower():
		setLower(r, c)
	case r.hasUpper():
		setUpper(r, c)
	}
}

// closed returns what is left of an arc's range when it may carry nothing.
func (r span) closed() span { return span{math.Max(r.lower, 0), math.Min(r.upper, 0)} }
