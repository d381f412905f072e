package tr

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/internal/null"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// structure is a problem's matrices, checked and in a program's form. A Solver keeps it, and what it has built on it, for
// as long as their entries stay the same.
type structure struct {
	lasting      bool
	a, quadratic snapshot
	checked      program.Program
	crosser      crosser
}

// setMatrix gives q the matrix m.
func (s *structure) setMatrix(q *program.Program, m mat.Matrix) error {
	if !s.lasting {
		return setMatrix(q, m)
	}
	kept := &s.checked
	if m = plain(m); !s.a.holds(m, q.Rows, q.Cols) {
		s.a, s.crosser = snapshot{}, crosser{}
		if err := setMatrix(q, m); err != nil {
			return err
		}
		s.a.take(m, q.Rows, q.Cols)
		if kept.Graph, kept.A, kept.ByColumn = nil, nil, q.ByColumn; q.Graph == nil {
			kept.A = q.ByColumn.Transpose() // not the user's storage, which can change
		} else {
			kept.Graph, _ = sparse.NewIncidence(q.Rows, s.a.indices[0], s.a.indices[1]) // as valid as q.Graph
		}
	}
	q.Graph, q.A, q.ByColumn = kept.Graph, kept.A, kept.ByColumn
	return nil
}

// setQuadratic gives q the Hessian m.
func (s *structure) setQuadratic(q *program.Program, m mat.Matrix) error {
	if _, diagonal := m.(*mat.DiagDense); diagonal || !s.lasting {
		return setQuadratic(q, m)
	}
	kept := &s.checked
	if m = plain(m); !s.quadratic.holds(m, q.Cols, q.Cols) {
		s.quadratic = snapshot{}
		if err := setQuadratic(q, m); err != nil {
			return err
		}
		s.quadratic.take(m, q.Cols, q.Cols)
		kept.Diagonal, kept.Coupling = q.Diagonal, q.Coupling
	}
	q.Diagonal, q.Coupling = kept.Diagonal, kept.Coupling
	return nil
}

// snapshot is a copy of a matrix's storage. The zero value holds no matrix.
type snapshot struct {
	shape   shape
	indices [2][]int32
	values  []float64
}

type shape struct {
	form               form
	rows, cols, stride int
}

type form int

const (
	absent form = iota + 1
	compressed
	incidence
	general
	symmetric
)

// plain returns m in a form whose storage can be compared. One that cannot be converted is left for the check to refuse.
func plain(m mat.Matrix) mat.Matrix {
	if viewOf(m, 0, 0).shape.form == 0 {
		if a, err := sparse.FromMatrix(m); err == nil {
			return a
		}
	}
	return m
}

// viewOf returns a snapshot that shares m's storage.
func viewOf(m mat.Matrix, rows, cols int) snapshot {
	v := snapshot{shape: shape{rows: rows, cols: cols}}
	if null.Is(m) {
		v.shape.form = absent
		return v
	}
	switch m := m.(type) {
	case *sparse.CSR:
		v.shape.form = compressed
		v.indices[0], v.indices[1], v.values = m.Raw()
	case *sparse.Incidence:
		v.shape.form = incidence
		v.indices[0], v.indices[1] = m.Arcs()
	case *mat.Dense:
		v.shape.form, v.shape.stride, v.values = general, m.RawMatrix().Stride, m.RawMatrix().Data
	case *mat.SymDense:
		v.shape.form, v.shape.stride, v.values = symmetric, m.RawSymmetric().Stride, m.RawSymmetric().Data
	}
	return v
}

func (s *snapshot) holds(m mat.Matrix, rows, cols int) bool {
	v := viewOf(m, rows, cols)
	return v.shape.form != 0 && v.shape == s.shape &&
		slices.Equal(v.indices[0], s.indices[0]) && slices.Equal(v.indices[1], s.indices[1]) && slices.Equal(v.values, s.values)
}

func (s *snapshot) take(m mat.Matrix, rows, cols int) {
	v := viewOf(m, rows, cols)
	*s = snapshot{v.shape, [2][]int32{slices.Clone(v.indices[0]), slices.Clone(v.indices[1])}, slices.Clone(v.values)}
}
