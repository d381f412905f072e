package certificate

import (
	"math"
	"slices"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// elastic returns the problem of least total violation of p's rows, which always has a solution.
// If its value is positive, its row multipliers prove p infeasible.
func elastic(p *program.Program) (*program.Program, error) {
	q, rows := p.WithoutObjective(), program.Where(p.Rows, func(int) bool { return true })
	for _, entry := range []float64{1, -1} {
		var err error
		if q, err = q.AddColumns(rows, entry); err != nil {
			return nil, err
		}
	}
	for j := p.Cols; j < q.Cols; j++ {
		q.Linear[j] = 1
	}
	return q, nil
}

// recession returns the problem of the steepest direction d, in the unit cube, that no bound of p limits and that has
// A d = 0 and Q d = 0. p is in standard form with the matrix A. If the value is negative and p feasible, p is unbounded.
func recession(p *program.Program) (*program.Program, error) {
	q := &program.Program{Rows: p.Rows, Cols: p.Cols, Linear: normalize(slices.Clone(p.Linear))}
	q.Lower, q.Upper = make([]float64, p.Cols), make([]float64, p.Cols)
	var coupled []int
	for j := range p.Cols {
		if p.IsCoupled(j) {
			coupled = append(coupled, j)
		} else if p.Diagonal != nil && p.Diagonal[j] != 0 {
			continue
		}
		if math.IsInf(p.Lower[j], -1) {
			q.Lower[j] = -1
		}
		if math.IsInf(p.Upper[j], 1) {
			q.Upper[j] = 1
		}
	}
	q.Rows += len(coupled)
	rows := sparse.NewBuilder(q.Rows, q.Cols)
	p.A.DoNonZero(rows.Add)
	for k, j := range coupled {
		if p.Diagonal[j] != 0 {
			rows.Add(p.Rows+k, j, p.Diagonal[j])
		}
		cols, vals := p.Coupling.Row(j)
		for t, c := range cols {
			rows.Add(p.Rows+k, int(c), vals[t])
		}
	}
	a, err := rows.CSR()
	if err != nil {
		return nil, err
	}
	q.SetA(a)
	q.RowLower = make([]float64, q.Rows)
	q.RowUpper = q.RowLower
	return q, nil
}

// limitCurved returns the bounds with a finite one in place of each infinite one where p's quadratic term acts.
// Only a column without curvature can be part of a linear descent for ever.
func limitCurved(p *program.Program, bounds []float64) []float64 {
	shared := true
	for j, q := range p.Diagonal {
		if math.IsInf(bounds[j], 0) && (q != 0 || p.IsCoupled(j)) {
			if shared {
				bounds, shared = slices.Clone(bounds), false
			}
			bounds[j] = math.Copysign(math.MaxFloat64, bounds[j])
		}
	}
	return bounds
}
