package kkt

import (
	"math"

	"github.com/dikin-go/dikin/precond/internal/policy"
	"github.com/dikin-go/dikin/sparse"
)

// blocks are the parts of the KKT matrix: A, Aᵀ, and the pattern of G, which is nil if G is diagonal.
type blocks struct{ byRow, byColumn, coupling *sparse.CSR }

func newBlocks(a *sparse.Product, coupling *sparse.CSR) (blocks, error) {
	if byRow, ok := a.Matrix().(*sparse.CSR); ok {
		return blocks{byRow, a.Columns(), coupling}, nil
	}
	byRow, err := sparse.FromMatrix(a.Matrix())
	if err != nil {
		return blocks{}, err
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
	rows, cols := a.byRow.Dims()
	m := policy.Matrix{Rows: rows, Entries: a.byRow.NNZ()}
	for j := range cols {
		k := a.columnLength(j)
		m.Pairs += k * (k + 1) / 2
	}
	return m
}

// shortestRow returns the fewest entries in a row that column j has an entry in.
func (a blocks) shortestRow(j int) int {
	ptr, _, _ := a.byRow.Raw()
	rows, _ := a.byColumn.Row(j)
	shortest := int32(math.MaxInt32)
	for _, i := range rows {
		shortest = min(shortest, ptr[i+1]-ptr[i])
	}
	return int(shortest)
}
