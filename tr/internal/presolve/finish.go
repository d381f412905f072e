package presolve

import (
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// left lists the lines that have not been removed.
func (l *lines) left() []int32 {
	return program.Where(len(l.gone), func(i int) bool { return !l.gone[i] })
}

// finish builds the reduced program.
func (s *presolver) finish(p *program.Program) (*Reduction, error) {
	r := s.Reduction
	r.rows, r.cols = s.byRow.left(), s.byColumn.left()
	q, err := s.restrictColumns(r.cols)
	if err != nil {
		return nil, err
	}
	q.Rows, q.RowLower, q.RowUpper = len(r.rows), program.Gather(s.work.RowLower, r.rows), program.Gather(s.work.RowUpper, r.rows)
	a, err := s.byColumn.transposed(r.cols, r.rows)
	if err != nil {
		return nil, err
	}
	q.SetA(a)
	r.Program, r.Mapping = q, program.Identity(p)
	r.Mapping.RowOf, r.Mapping.ColumnOf, r.Mapping.Cols, r.Mapping.Fixed = r.rows, r.cols, q.Cols, s.x
	back := *r // which keeps alive only what postsolve reads
	back.Program = &program.Program{A: a, Lower: q.Lower, Upper: q.Upper}
	r.Mapping.Presolve = &back
	return r, nil
}

// restrictColumns returns the objective and the bounds in the given columns, with no rows.
func (s *presolver) restrictColumns(cols []int32) (*program.Program, error) {
	p := s.work
	none, err := sparse.NewCSR(0, p.Cols, []int32{0}, nil, nil)
	if err != nil {
		return nil, err
	}
	p.Rows, p.A = 0, none
	return p.Restrict(nil, cols, s.x)
}
