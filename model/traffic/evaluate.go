package traffic

import (
	"context"
	"errors"
	"fmt"

	"github.com/dikin-go/dikin/model/internal/routing/ledger"
	"github.com/dikin-go/dikin/model/internal/routing/mcf"
	"github.com/dikin-go/dikin/tr"
)

// Evaluation measures how far link flows are from the equilibrium. For a system optimum, its times are marginal ones.
type Evaluation struct {
	// Objective is Beckmann's, or for a system optimum the total travel time.
	Objective float64
	// TravelTimes has each link's time, with its toll and length weighed in. A closed link's is infinite.
	TravelTimes []float64
	// TotalTime is the sum of flow times travel time.
	TotalTime float64
	// RelativeGap is the share of TotalTime that would be saved if every trip took a quickest route at these times.
	// It is 0 at the equilibrium. If it is negative beyond rounding, the flows cannot carry the trips.
	RelativeGap float64
	// Imbalance is the worst mismatch between a node's flows and its trips, over 1 + the sum of them, and WorstNode is
	// that node's number. At a node closed to through traffic, what enters and what leaves are measured apart. Link
	// flows do not tell who goes where, so 0 is needed for feasibility but does not prove it.
	Imbalance float64
	WorstNode int
}

// Evaluate measures flows, one for each link, by shortest paths. It returns an error for a negative flow or one on a
// closed link, and a [*NoRouteError] if some trips have no route. Link flows cannot be measured where there are
// turns, or classes with different costs: [Network.VerifyRoutes] can check those.
func (n *Network) Evaluate(ctx context.Context, flows []float64) (*Evaluation, error) {
	if err := n.Validate(); err != nil {
		return nil, err
	}
	a, given := n.formulate(), ledger.Flows{Total: flows}
	v := a.verifier()
	aside, err := a.ledger.SetAside(ctx, v)
	if err != nil {
		return nil, err
	}
	if err := a.ledger.CheckSizes(given, true); err != nil {
		return nil, fmt.Errorf("traffic: %w", err)
	}
	at, err := v.Measure(ctx, a.ledger.Load(given), nil)
	if flaw, ok := errors.AsType[*tr.ClaimError](err); ok {
		return nil, fmt.Errorf("traffic: %s, %s", n.linkName(flaw.Column), flaw.Cause)
	} else if err != nil {
		return nil, err
	}
	if at.Unrouted != nil {
		return nil, &NoRouteError{a.trips(at.Unrouted)}
	}
	at.Unrouted = aside
	return a.evaluation(at), nil
}

// evaluation takes an answer with flows.
func (a *assignment) evaluation(at *mcf.Answer) *Evaluation {
	e := &Evaluation{Objective: at.Objective, TravelTimes: make([]float64, len(a.delays)), RelativeGap: at.Measures.Gap}
	if at.Measures.Surplus < 0 {
		e.RelativeGap = -e.RelativeGap
	}
	for k, d := range a.delays {
		if e.TravelTimes[k] = d.fixed + d.queue(at.X[k]); at.X[k] > 0 {
			e.TotalTime += at.X[k] * e.TravelTimes[k]
		}
	}
	load := mcf.Load{Flows: at.X}
	if at.Unrouted != nil {
		load.Unmet = make([]float64, len(a.problem.Pairs))
	}
	for _, k := range at.Unrouted {
		load.Unmet[k] = a.problem.Pairs[k].Demand
	}
	imbalance, node := a.problem.Imbalance(load, 1)
	e.Imbalance, e.WorstNode = imbalance, a.numbers[node]
	return e
}
