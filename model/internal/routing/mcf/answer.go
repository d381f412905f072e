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
	// The model gives the reason. With any other status, Unrouted has the pairs that were set aside.
	Unrouted []int
	Proof    *Proof
}

// NewAnswer returns an answer without flows.
func NewAnswer(status tr.Status, reason string) *Answer {
	return &Answer{Result: tr.Result{Status: status, Reason: reason, Objective: math.NaN()}}
}

// Answer measures a load and prices, given their lengths and the pairs' distances under those. It sets no status.
func (p *Problem) Answer(load Load, prices, lengths, distances []float64) *Answer {
	m := p.measure(load, prices, lengths, distances)
	return &Answer{
		Result:   tr.Result{X: load.Flows, Objective: m.Objective, Residuals: tr.Residuals{Primal: m.Overflow, Gap: m.Gap}},
		Measures: m, Prices: prices, Distances: distances,
	}
}
