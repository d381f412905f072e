package certificate

import (
	"context"

	"github.com/dikin-go/dikin/internal/flow"
	"github.com/dikin-go/dikin/internal/number"
	"github.com/dikin-go/dikin/tr/internal/check"
	"github.com/dikin-go/dikin/tr/internal/program"
)

// cut decides a network's feasibility by maximum flow: exactly, if its supplies and bounds are whole or decimal.
func (s *Search) cut(ctx context.Context) (*Proof, error) {
	if perFlow := s.Network.FlowDenominator(); perFlow != 0 {
		sourceSet, err := flow.ExactCut(ctx, s.Network.InUnitsOf(perFlow))
		if proof := FromDuals(s.Mapping, sourceSet); sourceSet == nil || proof != nil {
			return proof, err
		}
	}
	sourceSet, err := flow.Cut(ctx, s.Network)
	return FromDuals(s.Mapping, sourceSet), err
}

// unitShare allows for a bound's violation, which counts at both ends of its arc.
const unitShare = 0.25

// MayHideCut is a quick test, which fails for nearly every program and point for which HiddenCut would find nothing.
func MayHideCut(p *program.Program, violation float64) bool {
	return violation*number.MaxDenominator >= unitShare && (p.Graph != nil || p.A.NNZ() <= 2*p.Cols)
}

// HiddenCut returns the proof, if there is one, that a network with whole or decimal data falls short by too little for
// a relative tolerance to see. violation is that of some point, summed over its rows and bounds. A cut falls short by
// a whole unit or not at all, so a point with less than that shows that there is none.
func HiddenCut(ctx context.Context, n *flow.Network, m *program.Mapping, violation float64) (*Proof, error) {
	perFlow := n.FlowDenominator()
	if violation*perFlow < unitShare {
		return nil, nil
	}
	sourceSet, err := flow.ExactCut(ctx, n.InUnitsOf(perFlow))
	return FromWholeDuals(m, sourceSet), err
}

// FromWholeDuals is FromDuals for a proof that must hold in exact arithmetic.
func FromWholeDuals(m *program.Mapping, derived []float64) *Proof {
	if proof := FromDuals(m, derived); proof != nil && check.InfeasibleExactly(m.Original, proof.RowDuals) {
		return proof
	}
	return nil
}
