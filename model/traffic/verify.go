package traffic

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/dikin-go/dikin/model/internal/routing/ledger"
	"github.com/dikin-go/dikin/model/internal/routing/routeset"
	"github.com/dikin-go/dikin/model/internal/routing/verify"
	"github.com/dikin-go/dikin/tr"
)

// Verify checks a claim, such as a stored [Result], without solving. It reads only the status and X. The claim
// Infeasible holds if some trip has no route, and Unbounded never. Any other is checked as Optimal: the imbalance and
// the relative gap of [Network.Evaluate] must be within the tolerance (0 for the default), and are returned as the
// primal residual and the gap. If there is less than 1 trip in all, that total replaces the 1 in the imbalance.
// Link flows do not tell who goes where, so flows that swap two origins' destinations at no gain can pass.
// [Network.VerifyRoutes] refuses those.
//
// If the claim is false, the error is a [*tr.ClaimError], whose Column is a link's index or -1, and the result holds
// what could be measured. With any other error there is no result.
func (n *Network) Verify(ctx context.Context, claim *tr.Result, tolerance float64) (*Result, error) {
	return n.VerifyRoutes(ctx, claim, nil, tolerance)
}

// VerifyRoutes is like [Network.Verify], and is also given the claim's [Result.ByOrigin]. Those routes must carry the
// trips and add up to X, which proves X feasible. If it is nil, or has the first release's flows by origin, there are
// no routes and the nodes' balance is checked instead.
func (n *Network) VerifyRoutes(ctx context.Context, claim, byOrigin *tr.Result, tolerance float64) (*Result, error) {
	if claim == nil {
		return n.VerifyResult(ctx, nil, tolerance)
	}
	return n.VerifyResult(ctx, &Result{Result: *claim, ByOrigin: byOrigin}, tolerance)
}

// VerifyResult is like [Network.VerifyRoutes], and also reads the claim's ClassFlows. Without routes, it needs those if
// the classes have different costs, and cannot check a network with turns.
func (n *Network) VerifyResult(ctx context.Context, claim *Result, tolerance float64) (*Result, error) {
	tolerance = cmp.Or(tolerance, tr.DefaultTolerance)
	if err := cmp.Or(n.Validate(), checkTolerance(tolerance)); err != nil {
		return nil, err
	}
	if claim == nil {
		return nil, errors.New("traffic: the result is nil")
	}
	a, c := n.formulate(), verify.Claim{Status: claim.Status}
	if claim.ByOrigin != nil && routeset.IsPacked(claim.ByOrigin) {
		c.Routes = claim.ByOrigin
	}
	at, err := a.ledger.Check(ctx, a.verifier(), c, ledger.Flows{Total: claim.X, ByClass: claim.ClassFlows}, tolerance)
	if at == nil {
		return nil, err
	}
	r := a.resultOf(at)
	if err == nil && r.Flows != nil {
		r.ClassFlows = claim.ClassFlows
	}
	return r, err
}

func checkTolerance(tolerance float64) error {
	if !(tolerance > 0 && tolerance < 1) {
		return fmt.Errorf("traffic: the tolerance is %v, want a number between 0 and 1", tolerance)
	}
	return nil
}
