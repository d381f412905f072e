package routing

import (
	"context"
	"math"
	"slices"

	"github.com/dikin-go/dikin/model/internal/routing/mcf"
	"github.com/dikin-go/dikin/model/internal/routing/shortest"
	"github.com/dikin-go/dikin/tr"
)

// suspicion is the number of rounds after which an overflow that has not halved suggests infeasibility.
const suspicion = 6

// overflowWatch has the overflow when it was last halved, and the rounds since then.
type overflowWatch struct {
	overflow float64
	rounds   int
}

func newOverflowWatch() *overflowWatch { return &overflowWatch{overflow: math.Inf(1)} }

// suspects reports whether a round is worth a search for a proof of infeasibility.
func (w *overflowWatch) suspects(overflow float64) bool {
	if w.rounds++; overflow <= w.overflow/2 {
		w.overflow, w.rounds = overflow, 0
	}
	return w.rounds%suspicion == suspicion-1
}

// proveOverload returns these arc lengths, or simpler ones, if they prove the demands too great for the capacities.
// The flows are any that meet the demands.
func proveOverload(ctx context.Context, p *mcf.Problem, paths *shortest.Finder, flows, lengths []float64) *mcf.Proof {
	distances := make([]float64, len(p.Pairs))
	prove := func(lengths []float64) *mcf.Proof {
		var excess float64 // of the flows, which no shortest paths can exceed
		for j, length := range lengths {
			if length > 0 {
				excess += length * (flows[j] - p.Arcs[j].Capacity)
			}
		}
		if !(excess > 0) || paths.DistancesWithoutTolls(ctx, distances, lengths) != nil {
			return nil
		}
		if proof, holds := p.Overload(lengths, distances); holds {
			return proof
		}
		return nil
	}
	first := prove(lengths)
	if first == nil {
		return nil
	}
	// A proof with a few arcs of equal length is easier to read.
	top, simple := slices.Max(lengths), make([]float64, len(lengths))
	for _, least := range []float64{0.9, 0.5, 0.1} {
		for j, length := range lengths {
			if simple[j] = 0; length/top >= least {
				simple[j] = 1
			}
		}
		if proof := prove(simple); proof != nil {
			return proof
		}
	}
	return first
}

// proveOverloadWithoutCosts seeks a proof from the capacities alone, for when steep costs have hidden it.
func proveOverloadWithoutCosts(ctx context.Context, p *mcf.Problem, settings tr.Settings) *mcf.Proof {
	bare := &mcf.Problem{Keys: p.Keys, Reverses: p.Reverses, Arcs: make([]mcf.Arc, len(p.Arcs))}
	bare.Pairs = slices.DeleteFunc(slices.Clone(p.Pairs), func(pair mcf.Pair) bool { return pair.Optional })
	costly := len(bare.Pairs) < len(p.Pairs)
	for _, class := range p.Classes {
		bars := slices.Clone(class.Tolls)
		for j, toll := range bars {
			if toll > 0 && !math.IsInf(toll, 1) {
				bars[j], costly = 0, true
			}
		}
		bare.Classes = append(bare.Classes, mcf.Class{Key: class.Key, Tolls: bars})
	}
	for j, a := range p.Arcs {
		bare.Arcs[j] = mcf.Arc{Tail: a.Tail, Head: a.Head, Capacity: a.Capacity}
		costly = costly || a.Cost != 0 || a.Shape != mcf.Straight
	}
	if !costly {
		return nil
	}
	settings.Callback, settings.WarmStart = nil, nil
	r, err := Solve(ctx, bare, settings)
	if err != nil {
		return nil
	}
	return r.Proof
}
