// Package standard brings a program to the form that the methods work on: A x = b, and room between each column's
// bounds. It also recognises networks.
package standard

import (
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// Form removes fixed columns and free rows, and gives each inequality row a slack s, with aᵀx - s = 0.
func Form(p *program.Program, m program.Mapping) (*program.Program, program.Mapping, error) {
	p, m, err := dropFixed(p, m)
	if err != nil {
		return nil, m, err
	}
	if p.Graph == nil {
		p, m.RowScale = asNetwork(p)
	}
	p, err = WithSlacks(p)
	return p, m, err
}

// WithSlacks is the last step of [Form]. Its right-hand side is its own.
func WithSlacks(p *program.Program) (*program.Program, error) {
	slacks := program.Where(p.Rows, func(i int) bool { return hasRoom(p.RowLower[i], p.RowUpper[i]) })
	q, err := p.AddColumns(slacks, -1)
	if err != nil {
		return nil, err
	}
	b := slices.Clone(p.RowLower)
	for k, i := range slacks {
		q.Lower[p.Cols+k], q.Upper[p.Cols+k], b[i] = p.RowLower[i], p.RowUpper[i], 0
	}
	q.RowLower, q.RowUpper = b, b
	return q, nil
}

// hasRoom reports whether there are numbers enough between two bounds to iterate in.
func hasRoom(lower, upper float64) bool {
	const ulps = 4 * 0x1p-52
	if lower == 0 {
		return upper > 0
	}
	return upper-lower > ulps*min(math.Abs(lower), math.Abs(upper), math.MaxFloat64)
}

func dropFixed(p *program.Program, m program.Mapping) (*program.Program, program.Mapping, error) {
	var x []float64
	for j, lower := range p.Lower {
		if !hasRoom(lower, p.Upper[j]) {
			if x == nil {
				x = make([]float64, p.Cols)
			}
			x[j] = lower
		}
	}
	rows := program.Where(p.Rows, func(i int) bool {
		return vec.Finite(p.RowLower[i]) || vec.Finite(p.RowUpper[i])
	})
	if x == nil && len(rows) == p.Rows {
		return p, m, nil
	}
	if x == nil {
		x = make([]float64, p.Cols)
	}
	cols := program.Where(p.Cols, func(j int) bool { return hasRoom(p.Lower[j], p.Upper[j]) })
	q, err := p.Restrict(rows, cols, x)
	return q, m.Restrict(rows, cols, x), err
}
