package commodity

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/model/internal/routing"
	"github.com/dikin-go/dikin/tr"
)

// Verify checks a claim, such as a stored [Result], by Dijkstra's algorithm and without solving.
//
// The claim Infeasible holds if some demand has no route, or if Overload.Lengths prove it. Unbounded never holds.
// Any other is checked as Optimal, from X and ReducedCosts: both residuals must be within the tolerance (0 for the
// default). If the claim has ByOrigin, its routes must carry the demands and add up to X, which proves X feasible.
// Without routes X must balance at each node, which is needed for that but does not prove it.
//
// If the claim is false, the error is a [*tr.ClaimError], whose Column is an arc's index or -1, and the result holds
// what could be measured. With any other error there is no result.
func (p *Problem) Verify(ctx context.Context, claim *Result, tolerance float64) (*Result, error) {
	f, err := p.formulate()
	tolerance = cmp.Or(tolerance, tr.DefaultTolerance)
	switch {
	case err != nil:
		return nil, err
	case !(tolerance > 0 && tolerance < 1):
		return nil, fmt.Errorf("commodity: the tolerance is %v, want a number between 0 and 1", tolerance)
	case claim == nil:
		return nil, errors.New("commodity: the result is nil")
	}
	r := emptyResult(claim.Status)
	switch claim.Status {
	case tr.Unbounded:
		err = refute(tr.Unbounded, "no cost is negative")
	case tr.Infeasible:
		err = f.verifyInfeasible(ctx, r, claim.Overload)
	default:
		err = f.verifyOptimal(ctx, r, claim, tolerance)
	}
	if _, refuted := errors.AsType[*tr.ClaimError](err); err != nil && !refuted {
		return nil, err
	}
	return r, err
}

func refute(claim tr.Status, format string, args ...any) *tr.ClaimError {
	return &tr.ClaimError{Claim: claim, Row: -1, Column: -1, Cause: fmt.Sprintf(format, args...)}
}

func (f formulation) blame(arc int, claim tr.Status, format string, args ...any) error {
	flaw := refute(claim, format, args...)
	flaw.Column, flaw.Place = arc, f.arcName(arc)
	return flaw
}

func (f formulation) verifyInfeasible(ctx context.Context, r *Result, claim *Overload) error {
	lengths := make([]float64, len(f.engine.Arcs))
	if claim != nil && len(claim.Lengths) != len(lengths) {
		return fmt.Errorf("commodity: %d lengths for %d arcs", len(claim.Lengths), len(lengths))
	}
	distances, err := f.engine.Distances(ctx, lengths)
	if err != nil {
		return err
	}
	var unrouted []int
	for pair, d := range distances {
		if d > 0 {
			unrouted = append(unrouted, pair)
		}
	}
	if unrouted != nil {
		f.setUnrouted(r, unrouted)
		return nil
	}
	if claim == nil {
		return refute(tr.Infeasible, "every demand has a route, and there are no arc lengths")
	}
	if j := slices.IndexFunc(claim.Lengths, func(v float64) bool { return v < 0 || !vec.Finite(v) }); j >= 0 {
		return f.blame(j, tr.Infeasible, "has the length %g", claim.Lengths[j])
	}
	if distances, err = f.engine.Distances(ctx, claim.Lengths); err != nil {
		return err
	}
	proof, holds := f.engine.Overload(claim.Lengths, distances)
	if !holds {
		return refute(tr.Infeasible, "under the arc lengths the demands need %.12g, and the capacities offer %.12g",
			proof.Needed, proof.Offered)
	}
	f.setOverload(r, proof)
	return nil
}

func (f formulation) verifyOptimal(ctx context.Context, r, claim *Result, tolerance float64) error {
	flows, arcs := claim.X, len(f.engine.Arcs)
	if len(flows) == 0 && arcs > 0 {
		return refute(tr.Optimal, "there are no flows")
	}
	if len(flows) != arcs || len(claim.ReducedCosts) != arcs && len(claim.ReducedCosts) != 0 {
		return fmt.Errorf("commodity: %d flows and %d prices for %d arcs", len(flows), len(claim.ReducedCosts), arcs)
	}
	prices, lengths := make([]float64, arcs), make([]float64, arcs)
	for j, z := range claim.ReducedCosts {
		prices[j] -= z
	}
	if err := f.checkSigns(flows, prices); err != nil {
		return err
	}
	f.engine.Lengths(lengths, flows, prices)
	distances, err := f.engine.Distances(ctx, lengths)
	if err != nil {
		return err
	}
	m := f.engine.Measure(flows, prices, lengths, distances)
	f.setPoint(r, flows, prices, distances)
	r.Objective, r.Residuals = m.Objective, tr.Residuals{Primal: m.Overflow, Gap: m.Gap}
	if !(m.Overflow <= tolerance) {
		j := m.Fullest
		return f.blame(j, tr.Optimal, "carries %.12g, above its capacity %.12g", flows[j], f.engine.Arcs[j].Capacity)
	}
	if claim.ByOrigin != nil {
		err = f.checkRoutes(claim.ByOrigin, flows, tolerance)
	} else {
		err = f.checkBalance(flows, tolerance)
	}
	if err == nil && !(m.Gap <= tolerance) {
		return refute(tr.Optimal, "the relative gap is %.3g, above the tolerance %.3g", m.Gap, tolerance)
	}
	return err
}

func (f formulation) checkSigns(flows, prices []float64) error {
	for j, x := range flows {
		switch capacity := f.engine.Arcs[j].Capacity; {
		case x < 0 || !vec.Finite(x):
			return f.blame(j, tr.Optimal, "has the flow %g", x)
		case x > 0 && capacity == 0:
			return f.blame(j, tr.Optimal, "is closed and has the flow %g", x)
		case prices[j] < 0 || !vec.Finite(prices[j]):
			return f.blame(j, tr.Optimal, "has the price %g", prices[j])
		case prices[j] > 0 && math.IsInf(capacity, 1):
			return f.blame(j, tr.Optimal, "has no capacity, and yet the price %g", prices[j])
		}
	}
	return nil
}

func differ(a, b, tolerance float64) bool { return !(math.Abs(a-b) <= tolerance*(a+b)) }

func (f formulation) checkRoutes(packed *tr.Result, flows []float64, tolerance float64) error {
	routes, _, err := routing.Unpack(nil, f.engine, packed)
	if err != nil {
		return fmt.Errorf("commodity: %w", err)
	}
	carried, loads := make([]float64, len(f.engine.Pairs)), make([]float64, len(flows))
	for r := range routes.All() {
		carried[r.Pair] += r.Flow
		for _, j := range r.Arcs {
			loads[j] += r.Flow
		}
	}
	for pair, flow := range carried {
		if d := f.demand(pair); differ(flow, d.Amount, tolerance) {
			return refute(tr.Optimal, "the routes %s carry %.12g, and the demand is %.12g",
				f.between(d.Origin, d.Destination), flow, d.Amount)
		}
	}
	for j, load := range loads {
		if differ(load, flows[j], tolerance) {
			return f.blame(j, tr.Optimal, "has the flow %.12g, and its routes carry %.12g", flows[j], load)
		}
	}
	return nil
}

func (f formulation) checkBalance(flows []float64, tolerance float64) error {
	in, out := make([]float64, len(f.engine.Keys)), make([]float64, len(f.engine.Keys))
	for j, x := range flows {
		out[f.engine.Arcs[j].Tail] += x
		in[f.engine.Arcs[j].Head] += x
	}
	for _, pair := range f.engine.Pairs {
		in[pair.Origin] += pair.Demand
		out[pair.Destination] += pair.Demand
	}
	for i := range in {
		if differ(in[i], out[i], tolerance) {
			return refute(tr.Optimal, "%.12g enters or starts at node %s, and %.12g leaves or ends there",
				in[i], f.Network.NodeName(i), out[i])
		}
	}
	return nil
}
