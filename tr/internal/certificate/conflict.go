package certificate

import (
	"context"
	"math"

	"github.com/dikin-go/dikin/internal/flow"
	"github.com/dikin-go/dikin/tr/internal/check"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// Conflict seeks row multipliers that prove infeasibility: a cut in a network, and otherwise the multipliers of the
// problem of least violation. It returns nil if it finds none.
func (s *Search) Conflict(ctx context.Context) (proof *Proof, err error) {
	if s.Network != nil {
		side, err := flow.Cut(ctx, s.Network)
		return FromDuals(s.Mapping, side), err
	}
	leastViolation, err := elastic(s.Program)
	if err != nil {
		return nil, err
	}
	solution, err := s.Solve(leastViolation, auxiliaryTolerance)
	if err == nil && solution.Objective > auxiliaryTolerance {
		s.cleanUntil(ctx, solution.Y, polishDuals, func(y []float64) bool {
			proof = FromDuals(s.Mapping, y)
			return proof != nil
		})
	}
	return proof, err
}

// FromDuals returns the proof that a derived program's row multipliers give, or nil if they give none.
func FromDuals(m *program.Mapping, derived []float64) *Proof {
	if derived == nil {
		return nil
	}
	p, y := m.Original, make([]float64, m.Original.Rows)
	m.Duals(y, derived)
	normalize(y)
	if m.Presolve != nil {
		m.Presolve.RestoreDuals(y, make([]float64, p.Cols))
	}
	for i, v := range y {
		if v > 0 && math.IsInf(p.RowLower[i], -1) || v < 0 && math.IsInf(p.RowUpper[i], 1) {
			y[i] = 0
		}
	}
	if check.Infeasible(p, y) != nil {
		return nil
	}
	return &Proof{RowDuals: y}
}
