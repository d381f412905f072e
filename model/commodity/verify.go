package commodity

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/model/internal/routing/ledger"
	"github.com/dikin-go/dikin/model/internal/routing/verify"
	"github.com/dikin-go/dikin/tr"
)

// Verify checks a claim, such as a stored [Result], by Dijkstra's algorithm and without solving.
//
// The claim Infeasible holds if some demand has no route, or if Overload.Lengths prove it. Unbounded holds only for
// a greatest share. Any other is checked as Optimal, from X, ReducedCosts and RowDuals: both residuals must be within the tolerance (0 for the
// default). If the claim has ByOrigin, its routes must carry the demands and add up to X, which proves X feasible.
// Without routes X must balance at each node, which is needed for that but does not prove it, and the claim needs
// whichever of ReverseFlows, ClassFlows and Unmet the problem has.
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
	if p.GreatestShare {
		return f.verifyShare(ctx, claim, tolerance)
	}
	return f.verify(ctx, claim, tolerance)
}

func (f formulation) verifier() verify.Verifier {
	return verify.Verifier{
		Problem: f.engine, Model: "commodity", Arc: "arc", Demand: "demand", NodeName: f.nodeName, NoRoute: f.noRoute,
	}
}

func (f formulation) verify(ctx context.Context, claim *Result, tolerance float64) (*Result, error) {
	c := verify.Claim{Status: claim.Status, Prices: negated(claim.ReducedCosts), Routes: claim.ByOrigin}
	if len(c.Prices) > 0 && len(f.engine.Arcs) > f.ledger.Arcs {
		c.Prices = append(c.Prices, negated(claim.RowDuals)...)
	}
	if o := claim.Overload; o != nil && o.Lengths != nil {
		c.Lengths = slices.Concat(o.Lengths, o.RowLengths)
	}
	flows := ledger.Flows{Total: claim.X, Reverse: claim.ReverseFlows, ByClass: claim.ClassFlows, Unmet: claim.Unmet}
	a, err := f.ledger.Check(ctx, f.verifier(), c, flows, tolerance)
	if a == nil {
		return nil, err
	}
	r := f.resultOf(a)
	if err == nil && r.Flows != nil {
		r.ReverseFlows, r.ClassFlows, r.Unmet = flows.Reverse, flows.ByClass, flows.Unmet
	}
	return r, err
}

// verifyShare checks the flows, over the share, as those of least congestion.
func (f formulation) verifyShare(ctx context.Context, claim *Result, tolerance float64) (*Result, error) {
	refute := func(format string, args ...any) (*Result, error) {
		return &Result{Result: tr.Result{Status: claim.Status, Objective: math.NaN()}}, verify.Refute(claim.Status, format, args...)
	}
	switch share := claim.Objective; {
	case claim.Status == tr.Unbounded:
		return f.verify(ctx, claim, tolerance)
	case claim.Status == tr.Infeasible:
		return refute("a share of 0 always fits")
	case share == 0 && !slices.ContainsFunc(claim.X, func(x float64) bool { return x != 0 }):
		r, err := f.verify(ctx, &Result{Result: tr.Result{Status: tr.Infeasible}}, tolerance)
		if r != nil && err != nil {
			return refute("every demand has a route, so some share of them fits")
		}
		return r, err
	case !(share > 0 && vec.Finite(share)):
		return refute("the flows cannot carry a share of %g", share)
	}
	f.ledger.Share = claim.Objective
	r, err := f.verify(ctx, claim, tolerance)
	if err == nil && !(math.Abs(r.Objective-claim.Objective) <= tolerance*r.Objective) {
		err = verify.Refute(tr.Optimal, "the share is %.12g, and at %.12g these flows just fit", claim.Objective, r.Objective)
	}
	return r, err
}
