package precond

import (
	"context"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/sparse/ldl"
)

const (
	// A pivot below this share of its diagonal entry is rounding error: its row depends on earlier ones.
	pivotThreshold = 1e-15
	// Such a pivot becomes this share. Dropping the row instead would lose it for good; refinement can mend this.
	pivotReplacement = 1e-13
	// Each diagonal entry of A W Aᵀ grows by this share, about its rounding error, so that few pivots come to that.
	roundingShift = 2e-15
	// With columns kept, a row may be eliminated before its columns. Its pivot is then δ alone, and the factor grows
	// by 1/δ, so the factor gets at least this δ. Refinement makes up the difference.
	quasiDefiniteShift = 1e-9
)

// direct solves by a sparse LDLᵀ factorisation, of a reducedKKT or of a network's Laplacian.
type direct struct {
	kkt      *reducedKKT
	network  *peeled
	coupled  bool // whether the matrix holds G's entries off the diagonal
	symbolic *ldl.Symbolic

	factor *ldl.Factor
	pivots ldl.Regularization
	packed []float64
}

func (s *direct) kept() []int32 {
	if s.kkt == nil {
		return nil
	}
	return s.kkt.kept
}

func (s *direct) allocate(rows int, pool *sparse.Pool) (err error) {
	if s.network != nil {
		rows, _ = s.network.Matrix().Dims()
	}
	s.packed = make([]float64, rows+len(s.kept()))
	s.pivots = ldl.Regularization{Threshold: pivotThreshold, Replacement: pivotReplacement}
	s.pivots.Signs = make([]int8, len(s.packed))
	for i := range s.pivots.Signs {
		s.pivots.Signs[i] = 1
		if i >= rows {
			s.pivots.Signs[i] = -1
		}
	}
	s.factor, err = ldl.NewFactor(s.symbolic, pool)
	return err
}

func (s *direct) factorize(ctx context.Context, w []float64, g Metric) error {
	if s.network != nil {
		return s.factor.Factorize(ctx, s.network.assemble(w, g.Shift), &s.pivots)
	}
	if len(s.kkt.kept) > 0 {
		g.Shift = max(g.Shift, quasiDefiniteShift)
	}
	s.kkt.assembleRows(w, g.Shift)
	s.kkt.assembleKept(g.Diagonal, g.Coupling)
	return s.factor.Factorize(ctx, s.kkt.matrix, &s.pivots)
}

// solve sets lambda, given the reduced right-hand side and the r from which the kept columns take theirs.
func (s *direct) solve(lambda, rhs, r []float64) {
	if s.network != nil {
		copy(lambda, rhs)
		s.network.Restrict(s.packed, lambda)
		s.factor.SolveVecTo(s.packed, s.packed)
		s.network.Extend(lambda, s.packed)
		return
	}
	copy(s.packed, rhs)
	for k, j := range s.kept() {
		s.packed[len(rhs)+k] = r[j]
	}
	s.factor.SolveVecTo(s.packed, s.packed)
	copy(lambda, s.packed)
}

// unpackKept sets the kept columns of d from the last solve.
func (s *direct) unpackKept(d []float64) {
	kept := s.kept()
	for k, v := range s.packed[len(s.packed)-len(kept):] {
		d[kept[k]] = -v
	}
}
