package kkt

import (
	"context"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/precond/internal/laplacian"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/sparse/ldl"
)

const (
	// A pivot below this share of its diagonal entry is rounding error: its row depends on earlier ones.
	pivotThreshold = 1e-15
	// Such a pivot becomes this share. Dropping the row instead would lose it for good; refinement can mend this.
	pivotReplacement = 1e-13
)

// Factor is a sparse LDLᵀ factor, of a reduced KKT matrix or of what star-mesh transforms leave of a network's Laplacian.
type Factor struct {
	reduced  *reduced
	coupled  bool
	network  *laplacian.Network
	starMesh *laplacian.StarMesh
	symbolic *ldl.Symbolic
	pool     *sparse.Pool

	ldl    *ldl.Factor
	pivots ldl.Regularization
	packed []float64 // a vector of the factored matrix: its rows of A, and then the kept columns
}

// Flops returns the work of one factorisation.
func (f *Factor) Flops() float64 { return f.symbolic.Flops() }

// Coupled reports that the matrix holds G's entries off the diagonal.
func (f *Factor) Coupled() bool { return f.coupled }

// Indefinite reports that the last factorisation had to change a pivot of G.
func (f *Factor) Indefinite() bool { return f.ldl.ReplacedNegative() > 0 }

// Allocate takes the storage that a planned factor needs for use, unless it has it already.
func (f *Factor) Allocate() (err error) {
	if f.ldl != nil {
		return nil
	}
	size, _ := f.matrix().Dims()
	f.packed = make([]float64, size)
	f.pivots = ldl.Regularization{Threshold: pivotThreshold, Replacement: pivotReplacement, NoiseFloor: true, Signs: make([]int8, size)}
	for i := range f.pivots.Signs {
		f.pivots.Signs[i] = 1
		if i >= size-len(f.kept()) {
			f.pivots.Signs[i] = -1
		}
	}
	f.ldl, err = ldl.NewFactor(f.symbolic, f.pool)
	return err
}

func (f *Factor) matrix() *sparse.CSR {
	if f.starMesh != nil {
		return f.starMesh.Matrix()
	}
	return f.reduced.matrix
}

func (f *Factor) factorize(ctx context.Context, w []float64, g Metric) error {
	if f.starMesh != nil {
		return f.ldl.Factorize(ctx, f.starMesh.Assemble(w, g.Shift), &f.pivots)
	}
	f.reduced.assembleRows(w, g.Diagonal, g.Shift)
	f.reduced.assembleKept(g.Coupling)
	return f.ldl.Factorize(ctx, f.reduced.matrix, &f.pivots)
}

// Solve sets lambda. The kept columns' part of the right-hand side, and then of the solution, is in keptPart.
func (f *Factor) Solve(_ context.Context, lambda, rhs []float64, _ Accuracy) error {
	if f.starMesh == nil {
		vec.Copy(f.pool, f.packed[:len(rhs)], rhs)
		f.ldl.SolveVecTo(f.packed, f.packed)
		vec.Copy(f.pool, lambda, f.packed[:len(lambda)])
		return nil
	}
	permuted, rhs := f.network.Permute(f.pool, lambda, rhs)
	copy(permuted, rhs)
	f.starMesh.Restrict(f.packed, permuted)
	f.ldl.SolveVecTo(f.packed, f.packed)
	f.starMesh.Extend(permuted, f.packed)
	f.network.Unpermute(f.pool, lambda)
	return nil
}

// kept lists the columns that are not eliminated. A nil factor has none.
func (f *Factor) kept() []int32 {
	if f == nil || f.reduced == nil {
		return nil
	}
	return f.reduced.kept
}

func (f *Factor) keptPart() []float64 {
	if f == nil {
		return nil
	}
	return f.packed[len(f.packed)-len(f.kept()):]
}

// columnProduct returns (G d + Aᵀλ)ⱼ for a kept column.
func (f *Factor) columnProduct(g *Metric, j int, d, lambda []float64) float64 {
	sum := g.Diagonal[j] * d[j]
	rows, vals := f.reduced.byColumn.Row(j)
	for k, i := range rows {
		sum += vals[k] * lambda[i]
	}
	if f.coupled {
		cols, coupling := g.Coupling.Row(j)
		for k, c := range cols {
			if int(c) != j {
				sum += coupling[k] * d[c]
			}
		}
	}
	return sum
}
