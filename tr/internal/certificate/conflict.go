package certificate

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/disjoint"
	"github.com/dikin-go/dikin/tr/internal/check"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// Conflict seeks row multipliers that prove infeasibility: a cut in a network, and otherwise the multipliers of the
// problem of least violation. It returns nil if it finds none.
func (s *Search) Conflict(ctx context.Context) (proof *Proof, err error) {
	if s.Network != nil {
		return s.cut(ctx)
	}
	leastViolation, err := elastic(s.Program)
	if err != nil {
		return nil, err
	}
	solution, err := s.Solve(leastViolation, auxiliaryTolerance)
	if err == nil && solution.Objective > auxiliaryTolerance {
		s.cleanUntil(ctx, solution.Y, solutionNoises(), polishDuals, func(y []float64) bool {
			if proof = s.fromDuals(ctx, y); proof == nil {
				proof = s.fromPart(y)
			}
			return proof != nil
		})
	}
	return proof, err
}

// maxParts bounds the parts of a combination that are tried alone, each of which takes a pass over the program.
const maxParts = 8

// fromPart tries each set of y's rows that shares no column with the others. Among large terms, a slight conflict in
// one would otherwise hide a plain conflict in another.
func (s *Search) fromPart(y []float64) *Proof {
	p, sets := s.Program, disjoint.New(len(y))
	for j := range p.Cols {
		rows, _ := p.ByColumn.Row(j)
		first := int32(-1)
		for _, i := range rows {
			if y[i] != 0 && first < 0 {
				first = i
			} else if y[i] != 0 {
				sets.Join(first, i)
			}
		}
	}
	roots := program.Where(len(y), func(i int) bool { return y[i] != 0 && sets.Find(int32(i)) == int32(i) })
	if len(roots) < 2 {
		return nil
	}
	slices.SortStableFunc(roots, func(a, b int32) int { return cmp.Compare(math.Abs(y[b]), math.Abs(y[a])) })
	part := make([]float64, len(y))
	for _, root := range roots[:min(len(roots), maxParts)] {
		for i, v := range y {
			if part[i] = 0; sets.Find(int32(i)) == root {
				part[i] = v
			}
		}
		if proof := FromDuals(s.Mapping, part); proof != nil {
			return proof
		}
	}
	return nil
}

// fromDuals is FromDuals for Program. Undoing substitutions loses digits, so a proof is polished again after that.
func (s *Search) fromDuals(ctx context.Context, derived []float64) (proof *Proof) {
	p, y := s.Mapping.Original, originalDuals(s.Mapping, derived)
	if proof = asProof(p, y); proof == nil && s.Mapping.Substituted() && check.Infeasible(s.Program, derived) == nil {
		s.polishUntil(ctx, p, y, polishDuals, func(y []float64) bool {
			proof = asProof(p, y)
			return proof != nil
		})
	}
	return proof
}

// FromDuals returns the proof that a derived program's row multipliers give, or nil if they give none.
func FromDuals(m *program.Mapping, derived []float64) *Proof {
	if derived == nil {
		return nil
	}
	return asProof(m.Original, originalDuals(m, derived))
}

func originalDuals(m *program.Mapping, derived []float64) []float64 {
	y := make([]float64, m.Original.Rows)
	m.Duals(y, derived)
	normalize(y)
	if m.Presolve != nil {
		m.Presolve.RestoreDuals(y, make([]float64, m.Original.Cols))
	}
	return y
}

// asProof zeroes the multipliers of absent bounds, and checks the rest.
func asProof(p *program.Program, y []float64) *Proof {
	for i, v := range y {
		if v > 0 && math.IsInf(p.RowLower[i], -1) || v < 0 && math.IsInf(p.RowUpper[i], 1) {
			y[i] = 0
		}
	}
	if check.Infeasible(p, y) != nil || check.RestsOnTinyBounds(p, y) {
		return nil
	}
	return &Proof{RowDuals: y}
}
