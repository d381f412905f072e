// Package verify checks a claim about a multicommodity flow by Dijkstra's algorithm, from the problem and the claim
// alone. It serves every model, in that model's words.
package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/parallel"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/model/internal/routing/mcf"
	"github.com/dikin-go/dikin/model/internal/routing/routeset"
	"github.com/dikin-go/dikin/model/internal/routing/shortest"
	"github.com/dikin-go/dikin/tr"
)

// Claim is a status and its evidence. Any status but Infeasible and Unbounded is checked as Optimal.
type Claim struct {
	Status tr.Status
	// The load's tolls and penalties are taken on trust, so the caller finds them from the evidence.
	mcf.Load
	// Prices has an entry for each arc, unless it is empty.
	Prices []float64
	// Routes are packed, and prove the flows feasible. If they are nil the flows must balance at each node, which is
	// needed for that but does not prove it.
	Routes *tr.Result
	// Lengths prove Infeasible, unless they are nil.
	Lengths []float64
}

// Verifier is a problem, and a model's words for its parts.
type Verifier struct {
	Problem *mcf.Problem
	// Floor is added to a node's flows where its imbalance is measured against them.
	Floor float64
	// Model begins an error. Arc and Demand are nouns.
	Model, Arc, Demand string
	NodeName           func(node int) string
	// NoRoute says that these pairs have no route.
	NoRoute func(pairs []int) string
}

// Check returns what it measured. If the claim is false the error is a [*tr.ClaimError], whose Column is an arc or -1.
// With any other error there is no answer.
func (v Verifier) Check(ctx context.Context, claim Claim, tolerance float64) (*mcf.Answer, error) {
	var a *mcf.Answer
	var err error
	switch claim.Status {
	case tr.Unbounded:
		err = v.unbounded(ctx)
	case tr.Infeasible:
		a, err = v.infeasible(ctx, claim.Lengths)
	default:
		a, err = v.optimal(ctx, claim, tolerance)
	}
	if _, refuted := errors.AsType[*tr.ClaimError](err); err != nil && !refuted {
		return nil, err
	}
	if a == nil {
		a = mcf.NewAnswer(claim.Status, "")
	}
	a.Status = claim.Status
	return a, err
}

// Refute returns a flaw that has no place.
func Refute(claim tr.Status, format string, args ...any) *tr.ClaimError {
	return &tr.ClaimError{Claim: claim, Row: -1, Column: -1, Cause: fmt.Sprintf(format, args...)}
}

// Blame returns a flaw in an arc.
func (v Verifier) Blame(arc int, claim tr.Status, format string, args ...any) error {
	flaw, a := Refute(claim, format, args...), &v.Problem.Arcs[arc]
	flaw.Column, flaw.Place = arc, "the "+v.Arc+" "+v.Between(a.Tail, a.Head)
	return flaw
}

// Between names two ends.
func (v Verifier) Between(from, to int32) string {
	return "from " + v.NodeName(int(from)) + " to " + v.NodeName(int(to))
}

func (v Verifier) checkCount(values []float64, what string) error {
	if arcs := len(v.Problem.Arcs); len(values) != arcs {
		return fmt.Errorf("%s: %d %s for %d %ss", v.Model, len(values), what, arcs, v.Arc)
	}
	return nil
}

// distances uses one of the finder's two methods.
func (v Verifier) distances(ctx context.Context, lengths []float64,
	find func(f *shortest.Finder, ctx context.Context, distances, lengths []float64) error,
) ([]float64, error) {
	pool := parallel.NewPool(0)
	defer pool.Close()
	distances := make([]float64, len(v.Problem.Pairs))
	return distances, find(shortest.NewDijkstra(pool, v.Problem), ctx, distances, lengths)
}

// Unrouted returns the pairs that must be met and that no route joins.
func (v Verifier) Unrouted(ctx context.Context) ([]int, error) {
	distances, err := v.distances(ctx, make([]float64, len(v.Problem.Arcs)), (*shortest.Finder).DistancesWithoutTolls)
	if err != nil {
		return nil, err
	}
	return v.Problem.Stranded(distances), nil
}

// unrouted returns an Infeasible answer with those pairs, or nil if there are none.
func (v Verifier) unrouted(ctx context.Context) (*mcf.Answer, error) {
	pairs, err := v.Unrouted(ctx)
	if pairs == nil {
		return nil, err
	}
	a := mcf.NewAnswer(tr.Infeasible, "")
	a.Unrouted = pairs
	return a, nil
}

func (v Verifier) unbounded(ctx context.Context) error {
	if !v.Problem.LeastCongestion {
		return Refute(tr.Unbounded, "there is no certificate, and no cost is negative")
	}
	distances, err := v.distances(ctx, v.Problem.LimitLengths(), (*shortest.Finder).Distances)
	if err == nil && !v.Problem.AllAtHand(distances) {
		return Refute(tr.Unbounded, "some %s has no route without a capacity", v.Demand)
	}
	return err
}

func (v Verifier) infeasible(ctx context.Context, lengths []float64) (*mcf.Answer, error) {
	if err := v.checkCount(lengths, "lengths"); lengths != nil && err != nil {
		return nil, err
	}
	if a, err := v.unrouted(ctx); a != nil || err != nil {
		return a, err
	}
	if lengths == nil {
		flaw := Refute(tr.Infeasible, "every %s has a route", v.Demand)
		if slices.ContainsFunc(v.Problem.Arcs, func(a mcf.Arc) bool { return a.Bounded() }) {
			flaw.Cause += ", and there are no arc lengths"
		}
		return nil, flaw
	}
	if j := slices.IndexFunc(lengths, impossible); j >= 0 {
		return nil, v.Blame(j, tr.Infeasible, "has the length %g", lengths[j])
	}
	distances, err := v.distances(ctx, lengths, (*shortest.Finder).DistancesWithoutTolls)
	if err != nil {
		return nil, err
	}
	proof, holds := v.Problem.Overload(lengths, distances)
	if !holds {
		return nil, Refute(tr.Infeasible, "under the arc lengths the demands need %.12g, and the capacities offer %.12g",
			proof.Needed, proof.Offered)
	}
	a := mcf.NewAnswer(tr.Infeasible, "")
	a.Proof = proof
	return a, nil
}

func impossible(v float64) bool { return v < 0 || !vec.Finite(v) }

// Measure returns flows with their measures, or else the pairs that no route joins. The prices may be empty.
// For a flow or a price that its arc cannot have, the error is a [*tr.ClaimError].
func (v Verifier) Measure(ctx context.Context, load mcf.Load, prices []float64) (*mcf.Answer, error) {
	p, flows := v.Problem, load.Flows
	if len(prices) == 0 {
		prices = make([]float64, len(p.Arcs))
	}
	if err := cmp.Or(v.checkCount(flows, "flows"), v.checkCount(prices, "prices")); err != nil {
		return nil, err
	}
	if err := v.checkSigns(flows, prices); err != nil {
		return nil, err
	}
	lengths := make([]float64, len(p.Arcs))
	p.Lengths(lengths, flows, prices)
	distances, err := v.distances(ctx, lengths, (*shortest.Finder).Distances)
	if err != nil {
		return nil, err
	}
	if p.Stranded(distances) != nil { // there is no route, or a length has overflowed
		if a, err := v.unrouted(ctx); a != nil || err != nil {
			return a, err
		}
	}
	return p.Answer(load, prices, lengths, distances), nil
}

func (v Verifier) checkSigns(flows, prices []float64) error {
	for j, x := range flows {
		switch capacity := v.Problem.Arcs[j].Capacity; {
		case impossible(x):
			return v.Blame(j, tr.Optimal, "has the flow %g", x)
		case x > 0 && capacity == 0:
			return v.Blame(j, tr.Optimal, "is closed and has the flow %g", x)
		case impossible(prices[j]):
			return v.Blame(j, tr.Optimal, "has the price %g", prices[j])
		case prices[j] > 0 && math.IsInf(capacity, 1):
			return v.Blame(j, tr.Optimal, "has no capacity, and yet the price %g", prices[j])
		}
	}
	return nil
}

func (v Verifier) optimal(ctx context.Context, claim Claim, tolerance float64) (*mcf.Answer, error) {
	if len(claim.Flows) == 0 && len(v.Problem.Arcs) > 0 {
		return nil, Refute(tr.Optimal, "there are no flows")
	}
	a, err := v.Measure(ctx, claim.Load, claim.Prices)
	if err != nil {
		return nil, err
	}
	m := a.Measures
	switch {
	case a.Unrouted != nil:
		return nil, Refute(tr.Optimal, "%s", v.NoRoute(a.Unrouted))
	case !(m.Overflow <= tolerance):
		j := m.Fullest
		err = v.Blame(j, tr.Optimal, "carries %.12g, above its capacity %.12g", a.X[j], v.Problem.Arcs[j].Capacity)
	case claim.Routes != nil:
		err = v.checkRoutes(claim.Routes, a.X, tolerance)
	default:
		err = v.checkBalance(claim.Load, tolerance)
	}
	switch {
	case err != nil:
	case m.Surplus/m.Scale < -tolerance:
		err = Refute(tr.Optimal, "the flows cannot carry the %ss: they cost less than the shortest routes would, "+
			"by a share of %.3g", v.Demand, -m.Surplus/m.Scale)
	case !(m.Gap <= tolerance):
		err = Refute(tr.Optimal, "the relative gap is %.3g, above the tolerance %.3g", m.Gap, tolerance)
	}
	return a, err
}

func differ(a, b, tolerance float64) bool { return !(math.Abs(a-b) <= tolerance*(a+b)) }

func (v Verifier) checkRoutes(packed *tr.Result, flows []float64, tolerance float64) error {
	routes, _, err := routeset.Unpack(nil, v.Problem, packed)
	if err != nil {
		return fmt.Errorf("%s: %w", v.Model, err)
	}
	carried, loads := make([]float64, len(v.Problem.Pairs)), make([]float64, len(flows))
	for r := range routes.All() {
		carried[r.Pair] += r.Flow
		for _, j := range r.Edges {
			loads[v.Problem.ArcOf(int32(j))] += r.Flow
		}
	}
	for k, pair := range v.Problem.Pairs {
		if differ(carried[k], pair.Demand, tolerance) {
			return Refute(tr.Optimal, "the routes %s carry %.12g, and the demand is %.12g",
				v.Between(pair.Origin, pair.Destination), carried[k], pair.Demand)
		}
	}
	for j, load := range loads {
		if differ(load, flows[j], tolerance) {
			return v.Blame(j, tr.Optimal, "has the flow %.12g, and its routes carry %.12g", flows[j], load)
		}
	}
	return nil
}

func (v Verifier) checkBalance(load mcf.Load, tolerance float64) error {
	if worst, node := v.Problem.Imbalance(load, v.Floor); !(worst <= tolerance) {
		return Refute(tr.Optimal, "the flows at node %s miss its %ss by a share of %.3g, above the tolerance %.3g",
			v.NodeName(node), v.Demand, worst, tolerance)
	}
	return nil
}
