package network

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr"
)

// quadraticStandIn returns p with a quadratic in place of each curve that the solver sees only as a function. The solver cannot
// prove a function unbounded. But a cycle that proves the stand-in unbounded avoids those arcs, so it proves p
// unbounded too, if p's objective is finite at the feasible point.
func quadraticStandIn(t *arcTable, p *tr.Problem) *tr.Problem {
	weights := t.quadraticWeights(true)
	for j, kind := range t.kind {
		if kind > KindQuadratic {
			weights[j] = 1
		}
	}
	q := *p
	q.Func, q.Grad, q.HessDiag, q.Quadratic = nil, nil, nil, mat.NewDiagDense(len(weights), weights)
	return &q
}

// verifyProblem is tr.Verify, and knows more than it about unbounded networks with nonlinear costs.
func verifyProblem(ctx context.Context, t *arcTable, p *tr.Problem, claim *tr.Result, tolerance float64) (*tr.Result, error) {
	checked, err := tr.Verify(ctx, p, claim, tolerance)
	if checked == nil || p.Func == nil || !vec.Finite(checked.Objective) || !claimsPlainRay(t, claim) {
		return checked, err
	}
	proved, err := tr.Verify(ctx, quadraticStandIn(t, p), claim, tolerance)
	if proved != nil {
		proved.Objective, proved.Residuals, proved.Local = checked.Objective, checked.Residuals, checked.Local
	}
	return proved, err
}

// claimsPlainRay reports whether the claim is of a ray that has only linear and quadratic arcs.
func claimsPlainRay(t *arcTable, claim *tr.Result) bool {
	if claim.Status != tr.Unbounded || claim.Certificate == nil {
		return false
	}
	for j, d := range claim.Certificate.Ray {
		if d != 0 && t.kind[j] > KindQuadratic {
			return false
		}
	}
	return true
}

// hasUnboundedArc reports whether some linear arc's cost falls in a direction that no bound limits.
func hasUnboundedArc(t *arcTable) bool {
	for j, cost := range t.cost {
		if t.kind[j] == KindLinear && (cost < 0 && math.IsInf(t.upper[j], 1) || cost > 0 && math.IsInf(t.lower[j], -1)) {
			return true
		}
	}
	return false
}
