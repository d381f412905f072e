package kkt

import (
	"github.com/dikin-go/dikin/precond/internal/policy"
	"github.com/dikin-go/dikin/sparse"
)

// blocks are the parts of the KKT matrix: A, Aᵀ, and the pattern of G, which is nil if G is diagonal.
type blocks struct{ byRow, byColumn, coupling *sparse.CSR }

func newBlocks(a *sparse.Product, coupling *sparse.CSR) (_ blocks, err error) {
	byRow, ok := a.Matrix().(*sparse.CSR)
	if !ok {
		if byRow, err = sparse.FromMatrix(a.Matrix()); err != nil {
			return blocks{}, err
		}
	}
	return blocks{byRow, byRow.Transpose(), coupling}, nil
}

func (a blocks) columnLength(j int) int {
	rows, _ := a.byColumn.Row(j)
	return len(rows)
}

// isCoupled reports that G joins column j to another.
func (a blocks) isCoupled(j int) bool {
	if a.coupling == nil {
		return false
	}
	cols, _ := a.coupling.Row(j)
	return len(cols) > 1 || len(cols) == 1 && int(cols[0]) != j
}

func (a blocks) counts() policy.Matrix {
	m := policy.Matrix{Entries: a.byRow.NNZ()}
	_, m.Cols = a.byRow.Dims()
	for j := range m.Cols {
		if !a.isCoupled(j) {
			m.LongestColumn = max(m.LongestColumn, a.columnLength(j))
		}
	}
	return m
}
