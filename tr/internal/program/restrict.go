package program

import (
	"math"
	"slices"

	"github.com/dikin-go/dikin/sparse"
)

// Restrict returns the program in the given rows and columns, each list ascending. The other columns take their
// values from x, which must be zero in the columns that stay.
func (p *Program) Restrict(rows, cols []int32, x []float64) (*Program, error) {
	q := &Program{
		Rows: len(rows), Cols: len(cols), Constant: p.Constant, Smooth: p.Smooth,
		RowLower: Gather(p.RowLower, rows), RowUpper: Gather(p.RowUpper, rows),
		Lower: Gather(p.Lower, cols), Upper: Gather(p.Upper, cols), Linear: Gather(p.Linear, cols),
	}
	taken, size := make([]float64, p.Rows), make([]float64, p.Rows)
	p.Activities(taken, size, x)
	for k, i := range rows {
		q.RowLower[k], q.RowUpper[k] = Less(q.RowLower[k], taken[i], size[i]), Less(q.RowUpper[k], taken[i], size[i])
	}
	for j, v := range x {
		if v != 0 {
			curve, _ := p.QuadraticRow(j, x)
			q.Constant += (p.Linear[j] + curve/2) * v
		}
	}
	if err := q.restrictQuadratic(p, cols, x); err != nil {
		return nil, err
	}
	return q, q.restrictMatrix(p, rows, cols)
}

// Less returns bound - taken, or zero if that is only the rounding error of terms of the given size.
// Such a remnant would pass for the scale of the problem.
func Less(bound, taken, size float64) float64 {
	const rounding = 1e-15
	if left := bound - taken; math.Abs(left) > rounding*size {
		return left
	}
	return 0
}

func (p *Program) restrictQuadratic(whole *Program, cols []int32, x []float64) (err error) {
	if whole.Diagonal == nil {
		return nil
	}
	if whole.Coupling != nil {
		for k, j := range cols {
			curve, _ := whole.QuadraticRow(int(j), x)
			p.Linear[k] += curve
		}
		if p.Coupling, err = submatrix(whole.Coupling, cols, cols); err != nil {
			return err
		}
	}
	p.Diagonal = Gather(whole.Diagonal, cols)
	p.DropZeroQuadratic()
	return nil
}

// DropZeroQuadratic sets Coupling and Diagonal to nil where they are zero.
func (p *Program) DropZeroQuadratic() {
	if p.Coupling != nil && p.Coupling.NNZ() == 0 {
		p.Coupling = nil
	}
	if p.Coupling == nil && !slices.ContainsFunc(p.Diagonal, func(v float64) bool { return v != 0 }) {
		p.Diagonal = nil
	}
}

func (p *Program) restrictMatrix(whole *Program, rows, cols []int32) (err error) {
	if whole.Graph == nil {
		a, err := submatrix(whole.A, rows, cols)
		if err == nil {
			p.SetA(a)
		}
		return err
	}
	tail, head := whole.Graph.Arcs()
	tail, head = Gather(tail, cols), Gather(head, cols)
	if len(rows) < whole.Rows {
		place := Places(rows, whole.Rows) // a node that is left out becomes the ground
		for _, ends := range [][]int32{tail, head} {
			for j, node := range ends {
				if node != sparse.Ground {
					ends[j] = place[node]
				}
			}
		}
	}
	p.Graph, err = sparse.NewIncidence(len(rows), tail, head)
	return err
}

func submatrix(a *sparse.CSR, rows, cols []int32) (*sparse.CSR, error) {
	_, width := a.Dims()
	place := Places(cols, width)
	ptr, ind, val := make([]int32, 1, len(rows)+1), make([]int32, 0, a.NNZ()), make([]float64, 0, a.NNZ())
	for _, i := range rows {
		rowCols, rowVals := a.Row(int(i))
		for k, j := range rowCols {
			if place[j] >= 0 {
				ind, val = append(ind, place[j]), append(val, rowVals[k])
			}
		}
		ptr = append(ptr, int32(len(ind)))
	}
	return sparse.NewCSR(len(rows), len(cols), ptr, ind, val)
}

// Gather returns the chosen entries of s.
func Gather[T any](s []T, chosen []int32) []T {
	part := make([]T, len(chosen))
	for k, i := range chosen {
		part[k] = s[i]
	}
	return part
}

// Places returns, for each index below n, its place in chosen or -1.
func Places(chosen []int32, n int) []int32 {
	place := slices.Repeat([]int32{-1}, n)
	for k, i := range chosen {
		place[i] = int32(k)
	}
	return place
}

// Where lists the indices below n that pass the test.
func Where(n int, test func(i int) bool) []int32 {
	chosen := make([]int32, 0, n)
	for i := range n {
		if test(i) {
			chosen = append(chosen, int32(i))
		}
	}
	return chosen
}

// KeepEntries drops zeros and the entries that fail the test, which may be nil. It reuses a's storage.
func KeepEntries(a *sparse.CSR, test func(i int, j int32) bool) (*sparse.CSR, error) {
	rows, cols := a.Dims()
	ptr, ind, val := a.Raw()
	var read, kept int32
	for i := range rows {
		for ; read < ptr[i+1]; read++ {
			if val[read] != 0 && (test == nil || test(i, ind[read])) {
				ind[kept], val[kept] = ind[read], val[read]
				kept++
			}
		}
		ptr[i+1] = kept
	}
	return sparse.NewCSR(rows, cols, ptr, ind[:kept], val[:kept])
}

// SameEntries reports whether two matrices store the same entries.
func SameEntries(a, b *sparse.CSR) bool {
	ptrA, indA, valA := a.Raw()
	ptrB, indB, valB := b.Raw()
	_, colsA := a.Dims()
	_, colsB := b.Dims()
	return a == b || colsA == colsB && slices.Equal(ptrA, ptrB) && slices.Equal(indA, indB) && slices.Equal(valA, valB)
}
