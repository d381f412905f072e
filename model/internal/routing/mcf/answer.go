package mcf

import (
	"math"

	"github.com/dikin-go/dikin/tr"
)

// Answer is what a solve found, or what a check of a claim measured. Its X has the arcs' flows, or is nil.
type Answer struct {
	tr.Result
	Measures Measures
	// Prices has an entry for each arc, and Distances for each pair. Distances is nil if there was no time for it.
	Prices, Distances []float64
	// If the status is Infeasible, either Unrouted has the pairs that no route joins, or Proof is set.
	// The model gives the reason.
	Unrouted []int
	Proof    *Proof
}

// NewAnswer returns an answer without flows.
func NewAnswer(status tr.Status, reason string) *Answer {
	return &Answer{Result: tr.Result{Status: status, Reason: reason, Objective: math.NaN()}}
}

// Answer measures flows and prices, given their lengths and the pairs' distances under those. It sets no status.
func (p *Problem) Answer(flows, prices, lengths, distances []float64) *Answer {
	m := p.measure(flows, prices, lengths, distances)
	return &Answer{
		Result:   tr.Result{X: flows, Objective: m.Objective, Residuals: tr.Residuals{Primal: m.Overflow, Gap: m.Gap}},
		Measures: m, Prices: prices, Distances: distances,
	}
}
