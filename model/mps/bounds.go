package mps

import (
	"fmt"
	"math"

	"github.com/dikin-go/dikin/internal/text"
)

func (r *reader) readBound(fields [][]byte) error {
	kind := upper(fields[0])
	needsValue := false
	switch kind {
	case "UP", "LO", "FX", "UI", "LI":
		needsValue = true
	case "FR", "MI", "PL", "BV":
	case "SC", "SI":
		return fmt.Errorf("bound type %s: semi-continuous variables are not supported", text.Quote(fields[0]))
	default:
		return fmt.Errorf("bound type %s is not UP, LO, FX, FR, MI, PL, BV, LI or UI", text.Quote(fields[0]))
	}
	setName, name, number, err := r.splitBound(cutComment(fields, &r.ColumnNames)[1:], needsValue)
	if err != nil {
		return err
	}
	j := r.ColumnNames.Find(name)
	if j < 0 {
		return fmt.Errorf("%s is not declared in COLUMNS", text.Quote(name))
	}
	var value float64
	if number != nil {
		if value, err = text.ParseFloat(number); err != nil {
			return err
		}
	}
	if r.inFirstSet(setName) {
		r.setBound(j, kind, value)
	}
	return nil
}

// splitBound names the fields after a bound's type. The set's name may be missing, and a needless value present.
func (r *reader) splitBound(f [][]byte, needsValue bool) (setName, name, number []byte, err error) {
	switch {
	case len(f) == 3:
		return f[0], f[1], f[2], nil
	case len(f) == 1 && !needsValue:
		return nil, f[0], nil, nil
	case len(f) != 2:
		return nil, nil, nil, fmt.Errorf("want a bound's type, set, column and value, but found %d fields", len(f)+1)
	case !needsValue && (r.ColumnNames.Find(f[1]) >= 0 || !isNumber(f[1])):
		return f[0], f[1], nil, nil
	case r.ColumnNames.Find(f[0]) < 0 && r.ColumnNames.Find(f[1]) >= 0:
		return nil, nil, nil, fmt.Errorf("the bound on %s has no value", text.Quote(f[1]))
	}
	return nil, f[0], f[1], nil
}

func (r *reader) setBound(j int, kind string, value float64) {
	c, line, inf := &r.Columns[j], r.Number(), math.Inf(1)
	switch kind {
	case "UP", "UI":
		c.SetUpper(value, line)
	case "LO", "LI":
		c.SetLower(value, line)
	case "FX":
		c.SetLower(value, line)
		c.SetUpper(value, line)
	case "FR":
		c.SetLower(-inf, line)
		c.SetUpper(inf, line)
	case "MI":
		c.SetLower(-inf, line)
	case "PL":
		c.SetUpper(inf, line)
	case "BV":
		c.SetLower(0, line)
		c.SetUpper(1, line)
	}
	c.Integer = c.Integer || kind == "UI" || kind == "LI" || kind == "BV"
}

// finishBounds applies the two defaults that depend on which bounds a column was given.
func (r *reader) finishBounds() {
	for j := range r.Columns {
		switch c := &r.Columns[j]; {
		case c.HasLower:
		case c.Upper < 0:
			c.Lower = math.Inf(-1)
			r.Warnf(c.Line, "a negative upper bound with no lower bound makes the lower bound -inf, as for %s",
				r.QuoteColumn(j))
		case c.Integer && !c.HasUpper && r.dialect.lpSolve == 0: // lp_solve means no limit
			c.Upper = 1
			r.Warnf(c.Line, "an integer variable with no bounds gets the bounds 0 and 1, as for %s", r.QuoteColumn(j))
		}
	}
}
