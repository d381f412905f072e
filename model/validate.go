package model

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/dikin-go/dikin/internal/number"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/sparse"
)

// Validate returns an error if the fields disagree in size, a coefficient is not finite, a range holds no number,
// or Quadratic is not symmetric. It allows integer marks.
func (p *Program) Validate() error {
	if p == nil {
		return errors.New("model: the program is nil")
	}
	for _, check := range []func() error{p.checkSizes, p.checkCosts, p.checkRows, p.checkBounds, p.checkQuadratic} {
		if err := check(); err != nil {
			return fmt.Errorf("model: %w", err)
		}
	}
	return nil
}

func (p *Program) checkSizes() error {
	rows, columns := p.Dims()
	if p.Cost == nil {
		return errors.New("there are no variables: Cost is nil")
	}
	if p.A != nil {
		if _, n := p.A.Dims(); n != columns {
			return fmt.Errorf("the matrix A has %d columns, for %d costs", n, columns)
		}
	}
	if p.Quadratic != nil {
		if m, n := p.Quadratic.Dims(); m != columns || n != columns {
			return fmt.Errorf("the matrix Quadratic is %d by %d, for %d costs", m, n, columns)
		}
	}
	return cmp.Or(
		checkLength("RowLower", p.RowLower, rows), checkLength("RowUpper", p.RowUpper, rows),
		checkLength("RowNames", p.RowNames, rows), checkLength("ColumnNames", p.ColumnNames, columns),
		checkLength("Lower", p.Lower, columns), checkLength("Upper", p.Upper, columns),
		checkLength("Integer", p.Integer, columns))
}

func checkLength[T any](field string, values []T, want int) error {
	if values != nil && len(values) != want {
		return fmt.Errorf("%s has %d entries, want %d", field, len(values), want)
	}
	return nil
}

func (p *Program) checkCosts() error {
	if !vec.Finite(p.Constant) {
		return fmt.Errorf("the objective's constant %v is not finite", p.Constant)
	}
	for j, c := range p.Cost {
		if !vec.Finite(c) {
			return fmt.Errorf("variable %q: cost %v is not finite", p.ColumnName(j), c)
		}
	}
	return nil
}

// checkRows looks again at entries that were finite when A was made, because its values may be changed.
func (p *Program) checkRows() error {
	rows, _ := p.Dims()
	for i := range rows {
		columns, values := p.A.Row(i)
		for k, v := range values {
			if !vec.Finite(v) {
				return fmt.Errorf("row %q: variable %q: coefficient %v is not finite",
					p.RowName(i), p.ColumnName(int(columns[k])), v)
			}
		}
	}
	return nil
}

func (p *Program) checkBounds() error {
	rows, columns := p.Dims()
	for i := range rows {
		if lower, upper := p.RowBounds(i); number.Crossed(lower, upper) {
			return fmt.Errorf("row %q: no number lies between its bounds %v and %v", p.RowName(i), lower, upper)
		}
	}
	for j := range columns {
		if lower, upper := p.Bounds(j); number.Crossed(lower, upper) {
			return fmt.Errorf("variable %q: no number lies between its bounds %v and %v", p.ColumnName(j), lower, upper)
		}
	}
	return nil
}

func (p *Program) checkQuadratic() (err error) {
	if p.Quadratic == nil || isFiniteAndSymmetric(p.Quadratic) {
		return nil
	}
	p.Quadratic.DoNonZero(func(i, j int, v float64) {
		switch mirror := p.Quadratic.At(j, i); {
		case err != nil:
		case !vec.Finite(v):
			err = fmt.Errorf("the matrix Quadratic has %v for %q and %q", v, p.ColumnName(i), p.ColumnName(j))
		case mirror != v:
			err = fmt.Errorf("the matrix Quadratic is not symmetric: it has %v for %q and %q, but %v the other way",
				v, p.ColumnName(i), p.ColumnName(j), mirror)
		}
	})
	return err
}

// isFiniteAndSymmetric takes one pass, since the rows meet each column's entries in the order of its mirror image.
func isFiniteAndSymmetric(a *sparse.CSR) bool {
	ptr, ind, val := a.Raw()
	next := slices.Clone(ptr)
	for i := range int32(len(ptr) - 1) {
		for k := ptr[i]; k < ptr[i+1]; k++ {
			j := ind[k]
			if at := next[j]; at == ptr[j+1] || ind[at] != i || val[at] != val[k] || !vec.Finite(val[k]) {
				return false
			}
			next[j]++
		}
	}
	return true
}
