package nl

import (
	"slices"

	"github.com/dikin-go/dikin/model/expr"
	"github.com/dikin-go/dikin/sparse"
)

// checkComplete finds a file that was cut between two segments.
func (r *reader) checkComplete() {
	for _, part := range []struct {
		name       string
		have, want int
	}{
		{"constraint bodies (C)", len(r.rowConstants), r.rows},
		{"objectives (O)", len(r.objectivesSeen), r.objectives},
		{"constraint bounds (r)", len(r.base.RowLower), r.rows},
		{"variable bounds (b)", len(r.base.Lower), r.columns},
		{"constraint nonzeros (J)", len(r.matrix), r.entries},
		{"objective nonzeros (G)", r.gradientEntriesSeen, r.gradientEntries},
	} {
		if part.have < part.want {
			r.failf("the file has %d of its %d %s; it may be truncated", part.have, part.want, part.name)
		}
	}
}

// finish makes the program. The bounds have shown by now that the header's sizes are true.
func (r *reader) finish() {
	base := &r.base
	base.Cost = make([]float64, r.columns)
	for _, e := range r.costs {
		base.Cost[e.column] += e.value
	}
	if len(r.guesses) > 0 {
		r.program.Start = make([]float64, r.columns)
	}
	for _, e := range r.guesses {
		r.program.Start[e.column] = e.value
	}
	for _, span := range r.integers {
		for j := span[0]; j < span[1]; j++ {
			if base.Integer == nil {
				base.Integer = make([]bool, r.columns)
			}
			base.Integer[j] = true
		}
	}
	for i, c := range r.rowConstants {
		base.RowLower[i], base.RowUpper[i] = base.RowLower[i]-c, base.RowUpper[i]-c
	}
	r.program.Objective = expr.Expr(r.objective)

	var err error
	if base.A, err = r.assemble(); err == nil {
		err = r.program.Validate()
	}
	if err != nil {
		r.failf("after combining the file's numbers: %w", err)
	}
}

// assemble takes the entries as they lie if they are in order, as writers leave them.
func (r *reader) assemble() (*sparse.CSR, error) {
	entries := slices.DeleteFunc(r.matrix, func(e entry) bool { return e.value == 0 })
	ptr, ind, val := make([]int32, r.rows+1), make([]int32, len(entries)), make([]float64, len(entries))
	for k, e := range entries {
		if last := entries[max(k-1, 0)]; k > 0 && (e.row < last.row || e.row == last.row && e.column <= last.column) {
			return r.assembleInAnyOrder(entries)
		}
		ptr[e.row+1]++
		ind[k], val[k] = e.column, e.value
	}
	for i := range r.rows {
		ptr[i+1] += ptr[i]
	}
	return sparse.NewCSR(r.rows, r.columns, ptr, ind, val)
}

func (r *reader) assembleInAnyOrder(entries []entry) (*sparse.CSR, error) {
	matrix := sparse.NewBuilder(r.rows, r.columns)
	for _, e := range entries {
		matrix.Add(int(e.row), int(e.column), e.value)
	}
	return matrix.CSR()
}
