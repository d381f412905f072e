package program

import (
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/sparse"
)

// WithoutObjective returns p with the objective zero.
func (p *Program) WithoutObjective() *Program {
	q := *p
	q.Constant, q.Linear, q.Diagonal, q.Coupling, q.Smooth = 0, make([]float64, p.Cols), nil, nil, false
	return &q
}

// WithoutMatrices returns p with no rows and no quadratic term.
func (p *Program) WithoutMatrices() *Program {
	none, _ := sparse.NewBuilder(0, p.Cols).CSR() // which has no entry to refuse
	q := &Program{Cols: p.Cols, Lower: p.Lower, Upper: p.Upper, Constant: p.Constant, Linear: p.Linear, Smooth: p.Smooth}
	q.SetA(none)
	return q
}

// AddColumns returns p with one more column for each of the given rows, in ascending order. The column has the entry
// ±1 there, no cost, and the bounds 0 and +∞.
func (p *Program) AddColumns(rows []int32, entry float64) (*Program, error) {
	q, added := *p, len(rows)
	if added == 0 {
		return &q, nil
	}
	zeros := make([]float64, added)
	q.Cols, q.Linear = p.Cols+added, memory.Concat(p.Linear, zeros)
	q.Lower, q.Upper = memory.Concat(p.Lower, zeros), memory.Concat(p.Upper, Filled(added, math.Inf(1)))
	if p.Diagonal != nil {
		q.Diagonal = memory.Concat(p.Diagonal, zeros)
	}
	var err error
	if p.Coupling != nil {
		ptr, ind, val := p.Coupling.Raw()
		ptr = memory.Concat(ptr, slices.Repeat(ptr[p.Cols:], added))
		if q.Coupling, err = sparse.NewCSR(q.Cols, q.Cols, ptr, ind, val); err != nil {
			return nil, err
		}
	}
	if p.Graph != nil {
		tail, head := p.Graph.Arcs()
		from, to := rows, slices.Repeat([]int32{sparse.Ground}, added)
		if entry < 0 {
			from, to = to, from
		}
		q.Graph, err = sparse.NewIncidence(p.Rows, memory.Concat(tail, from), memory.Concat(head, to))
		return &q, err
	}
	ptr, ind, val := p.ByColumn.Raw()
	ptr = slices.Grow(slices.Clip(ptr), added)
	for k := range rows {
		ptr = append(ptr, int32(len(ind)+k+1))
	}
	ind, val = memory.Concat(ind, rows), memory.Concat(val, Filled(added, entry))
	if q.ByColumn, err = sparse.NewCSR(q.Cols, q.Rows, ptr, ind, val); err != nil {
		return nil, err
	}
	q.A, err = withEntries(p.A, rows, entry)
	return &q, err
}

// withEntries returns a with one more column for each of the given rows, which has the entry there.
func withEntries(a *sparse.CSR, rows []int32, entry float64) (*sparse.CSR, error) {
	height, width := a.Dims()
	size, added := a.NNZ()+len(rows), 0
	ptr, ind, val := make([]int32, 1, height+1), memory.Make[int32](size)[:0], memory.Make[float64](size)[:0]
	for i := range height {
		cols, vals := a.Row(i)
		if ind, val = append(ind, cols...), append(val, vals...); added < len(rows) && int(rows[added]) == i {
			ind, val, added = append(ind, int32(width+added)), append(val, entry), added+1
		}
		ptr = append(ptr, int32(len(ind)))
	}
	return sparse.NewCSR(height, width+added, ptr, ind, val)
}
