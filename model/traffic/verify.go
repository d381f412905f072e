package traffic

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/dikin-go/dikin/tr"
)

// Verify checks a claim, such as a stored [Result], without solving. It reads only the status and X. The claim
// Infeasible holds if some trip has no route, and Unbounded never. Any other is checked as Optimal: the imbalance and
// the relative gap of [Network.Evaluate] must be within the tolerance (0 for the default), and are returned as the
// primal residual and the gap. Link flows do not tell who goes where, so flows that swap two origins' destinations
// at no gain can pass.
//
// If the claim is false, the error is a [*tr.ClaimError], whose Column is a link's index or -1, and the result holds
// what could be measured. With any other error there is no result.
func (n *Network) Verify(ctx context.Context, claim *tr.Result, tolerance float64) (*Result, error) {
	tolerance = cmp.Or(tolerance, tr.DefaultTolerance)
	if err := cmp.Or(n.Validate(), checkTolerance(tolerance)); err != nil {
		return nil, err
	}
	if claim == nil {
		return nil, errors.New("traffic: the result is nil")
	}
	r := emptyResult(claim.Status)
	switch {
	case claim.Status == tr.Infeasible:
		return n.verifyInfeasible(ctx)
	case claim.Status == tr.Unbounded:
		return r, refute(tr.Unbounded, "there is no certificate, and no travel time is negative")
	case len(claim.X) == 0:
		return r, refute(tr.Optimal, "there are no flows")
	case len(claim.X) == len(n.Links):
		if k, cause := n.impossibleFlow(claim.X); k >= 0 {
			flaw := refute(tr.Optimal, cause)
			flaw.Column, flaw.Place = k, fmt.Sprintf("the link from %d to %d", n.Links[k].From, n.Links[k].To)
			return r, flaw
		}
	}
	e, err := n.Evaluate(ctx, claim.X)
	if noRoute, ok := errors.AsType[*NoRouteError](err); ok {
		return r, refute(tr.Optimal, describeUnrouted(noRoute.Trips))
	} else if err != nil {
		return nil, err
	}
	r.set(n, claim.X, e)
	r.Residuals = tr.Residuals{Primal: e.Imbalance, Gap: math.Abs(e.RelativeGap)}
	if cause := e.flaw(tolerance); cause != "" {
		return r, refute(tr.Optimal, cause)
	}
	return r, nil
}

func checkTolerance(tolerance float64) error {
	if !(tolerance > 0 && tolerance < 1) {
		return fmt.Errorf("traffic: the tolerance is %v, want a number between 0 and 1", tolerance)
	}
	return nil
}

// flaw says why the flows are not an equilibrium to the tolerance. It is empty if they are one.
func (e *Evaluation) flaw(tolerance float64) string {
	switch {
	case !(e.Imbalance <= tolerance):
		return fmt.Sprintf("the flows at node %d miss its trips by a share of %.3g, above the tolerance %.3g",
			e.WorstNode, e.Imbalance, tolerance)
	case e.RelativeGap < -tolerance:
		return fmt.Sprintf("the flows cannot carry the trips: they take less time than the quickest routes would, "+
			"by a share of %.3g", -e.RelativeGap)
	case !(e.RelativeGap <= tolerance):
		return fmt.Sprintf("the relative gap is %.3g, above the tolerance %.3g", e.RelativeGap, tolerance)
	}
	return ""
}

func (n *Network) verifyInfeasible(ctx context.Context) (*Result, error) {
	_, err := n.Evaluate(ctx, make([]float64, len(n.Links)))
	if noRoute, ok := errors.AsType[*NoRouteError](err); ok {
		r := emptyResult(tr.Infeasible)
		r.Reason, r.Unrouted = describeUnrouted(noRoute.Trips), noRoute.Trips
		return r, nil
	} else if err != nil {
		return nil, err
	}
	return emptyResult(tr.Infeasible), refute(tr.Infeasible, "every trip has a route")
}

func refute(claim tr.Status, cause string) *tr.ClaimError {
	return &tr.ClaimError{Claim: claim, Row: -1, Column: -1, Cause: cause}
}
