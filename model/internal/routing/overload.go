package routing

import (
	"context"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/number"
	"github.com/dikin-go/dikin/internal/vec"
)

// proofMargin is the share by which the demands must exceed the capacities in a proof, to be beyond rounding.
const proofMargin = 1e-12

// Proof has arc lengths, the least sum of flow times length that the demands need, and the most that the capacities
// offer.
type Proof struct {
	Lengths         []float64
	Needed, Offered float64
}

// Overload measures lengths, given the pairs' distances under them, and reports whether they prove the problem
// infeasible.
func (p *Problem) Overload(lengths, distances []float64) (proof *Proof, holds bool) {
	var offered number.Sum
	for j, length := range lengths {
		if length > 0 {
			offered.Add(length * p.Arcs[j].Capacity)
		}
	}
	proof = &Proof{lengths, p.leastLength(distances), offered.Value()}
	if !vec.Finite(proof.Offered) {
		proof.Offered = math.Inf(1)
	}
	return proof, proof.Needed > proof.Offered*(1+proofMargin)
}

// proveOverload returns arc lengths that prove the demands too great for the capacities, or nil. Where that is so the
// prices grow without limit, and so does the marginal cost of a delay, and their direction becomes such a proof.
func (s *solver) proveOverload(ctx context.Context) *Proof {
	lengths, distances := slices.Clone(s.prices), make([]float64, len(s.Pairs))
	for j := range s.Arcs {
		if a := &s.Arcs[j]; a.bounded() && s.flows[j] > s.states[j].knee {
			lengths[j] = s.lengths[j]
		}
	}
	prove := func(lengths []float64) *Proof {
		var excess float64 // of these flows, which no shortest paths can exceed
		for j, length := range lengths {
			if length > 0 {
				excess += length * (s.flows[j] - s.Arcs[j].Capacity)
			}
		}
		if !(excess > 0) || s.findDistances(ctx, distances, lengths) != nil {
			return nil
		}
		if proof, holds := s.Overload(lengths, distances); holds {
			return proof
		}
		return nil
	}
	first := prove(lengths)
	if first == nil {
		return nil
	}
	// A proof with few arcs, and best of all with equal lengths, is easier to read.
	top, simple := slices.Max(lengths), make([]float64, len(lengths))
	for _, equal := range []bool{true, false} {
		for _, least := range []float64{0.9, 0.5, 0.1, 1e-3, 1e-6} {
			for j, length := range lengths {
				if simple[j] = length / top; simple[j] < least {
					simple[j] = 0
				} else if equal {
					simple[j] = 1
				}
			}
			if proof := prove(simple); proof != nil {
				return proof
			}
		}
	}
	return first
}

// proveOverloadWithoutCosts seeks a proof from the capacities alone, for when steep costs have hidden it.
func (s *solver) proveOverloadWithoutCosts(ctx context.Context) *Proof {
	bare := &Problem{Keys: s.Keys, Pairs: s.Pairs, Arcs: make([]Arc, len(s.Arcs))}
	costly := false
	for j, a := range s.Arcs {
		bare.Arcs[j] = Arc{Tail: a.Tail, Head: a.Head, Capacity: a.Capacity}
		costly = costly || a.Cost != 0 || a.Shape != Straight
	}
	if !costly {
		return nil
	}
	settings := s.settings
	settings.Callback, settings.WarmStart = nil, nil
	r, err := newSolver(ctx, bare, settings).run(ctx)
	if err != nil {
		return nil
	}
	return r.Proof
}
