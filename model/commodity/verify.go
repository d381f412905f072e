package commodity

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/dikin-go/dikin/model/internal/routing/verify"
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
	c := verify.Claim{Status: claim.Status, Flows: claim.X, Prices: negated(claim.ReducedCosts), Routes: claim.ByOrigin}
	if claim.Overload != nil {
		c.Lengths = claim.Overload.Lengths
	}
	v := verify.Verifier{
		Problem: f.engine, Model: "commodity", Arc: "arc", Demand: "demand", NodeName: p.Network.NodeName, NoRoute: f.noRoute,
	}
	a, err := v.Check(ctx, c, tolerance)
	if a == nil {
		return nil, err
	}
	return f.resultOf(a), err
}
