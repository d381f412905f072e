package scaling

import (
	"slices"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// Memory spares the scaling of a program what was done for the last one: its room, and while the matrix is the same, all
// that depends on that alone. It changes no result. A scaled program lasts until the next use of its memory.
type Memory struct {
	b, lower, upper, linear, diagonal []float64
	matrix                            matrixMemory
}

type matrixMemory struct {
	a, byColumn *sparse.CSR
	// rows and cols are nil until the exponents have been centred, which left these shifts.
	rows, cols            *exponents
	rowShift, columnShift []float64
	// scaledA and scaledByColumn are for these scales.
	rowScale, columnScale   []float64
	scaledA, scaledByColumn *sparse.CSR
}

// recall returns p with its transpose, and forgets any other matrix. Nobody may change p's afterwards.
func (m *matrixMemory) recall(p *program.Program) *program.Program {
	if m.a == nil || !program.SameEntries(m.a, p.A) {
		if *m = (matrixMemory{a: p.A, byColumn: p.ByColumn}); m.byColumn == nil {
			m.byColumn = p.A.Transpose()
		}
	}
	whole := *p
	whole.A, whole.ByColumn = m.a, m.byColumn
	return &whole
}

// scale returns the scaled matrix and its transpose.
func (m *matrixMemory) scale(rowScale, columnScale []float64) (a, byColumn *sparse.CSR, err error) {
	if m.scaledA == nil || !slices.Equal(rowScale, m.rowScale) || !slices.Equal(columnScale, m.columnScale) {
		if m.scaledByColumn, err = program.Scaled(m.byColumn, columnScale, rowScale, 1); err == nil {
			m.scaledA, err = program.Scaled(m.a, rowScale, columnScale, 1)
		}
		m.rowScale, m.columnScale = rowScale, columnScale
	}
	if err != nil {
		m.scaledA = nil
	}
	return m.scaledA, m.scaledByColumn, err
}
