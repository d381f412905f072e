package nl

import (
	"errors"

	"github.com/dikin-go/dikin/model/expr"
	"github.com/dikin-go/dikin/model/internal/kink"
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
		{"constraint nonzeros (J)", r.entriesSeen, r.entries},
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
	r.program.Start, r.program.StartDuals = dense(r.guesses, r.columns), dense(r.duals, r.rows)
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
	if len(r.program.Rows) == 0 {
		r.program.Rows = nil
	}
	r.program.Objective = expr.Expr(r.objective)

	var err error
	if base.A, err = r.matrix.CSR(r.rows, r.columns); err == nil {
		err = r.program.Validate()
	}
	if refusal, ok := errors.AsType[*kink.RowError](err); ok {
		r.line, r.start = r.bodies[refusal.Row].line, r.bodies[refusal.Row].start
		r.failf("%w", refusal)
	} else if err != nil {
		r.failf("after combining the file's numbers: %w", err)
	}
}

// dense returns n values, with 0 for those that are not listed, or nil if none is.
func dense(entries []entry, n int) []float64 {
	if len(entries) == 0 {
		return nil
	}
	values := make([]float64, n)
	for _, e := range entries {
		values[e.column] = e.value
	}
	return values
}
