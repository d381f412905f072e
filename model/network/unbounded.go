package network

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr"
)

// standIn returns p with a quadratic in place of each curve that the solver sees only as a function. The solver cannot
// prove a function unbounded. But a cycle that proves the stand-in unbounded avoids those arcs, so it proves p
// unbounded too, if p's objective is finite at the feasible point.
func (n *Network) standIn(p *tr.Problem) *tr.Problem {
	weights := n.arcs.quadraticWeights(true)
	for j, kind := range n.arcs.kind {
		if kind > KindQuadratic {
			weights[j] = 1
		}
	}
	q := *p
	q.Func, q.Grad, q.HessDiag, q.Quadratic = nil, nil, nil, mat.NewDiagDense(len(weights), weights)
	return &q
}

// verify is tr.Verify, and knows more than it about unbounded networks with nonlinear costs.
func (n *Network) verify(ctx context.Context, p *tr.Problem, claim *tr.Result, tolerance float64) (*tr.Result, error) {
	checked, err := tr.Verify(ctx, p, claim, tolerance)
	if checked == nil || p.Func == nil || !vec.Finite(checked.Objective) || !n.claimsPlainRay(claim) {
		return checked, err
	}
	proved, err := tr.Verify(ctx, n.standIn(p), claim, tolerance)
	if proved != nil {
		proved.Objective, proved.Residuals, proved.Local = checked.Objective, checked.Residuals, checked.Local
	}
	return proved, err
}

// claimsPlainRay reports whether the claim is of a ray that has only linear and quadratic arcs.
func (n *Network) claimsPlainRay(claim *tr.Result) bool {
	if claim.Status != tr.Unbounded || claim.Certificate == nil {
		return false
	}
	for j, d := range claim.Certificate.Ray {
		if d != 0 && n.arcs.kind[j] > KindQuadratic {
			return false
		}
	}
	return true
}

// explainFailure looks for a cycle of linear arcs that kept a solve with nonlinear costs from ending. It returns the
// result that proves the network unbounded, or else the one it was given.
func (n *Network) explainFailure(ctx context.Context, p *tr.Problem, s *tr.Settings, failed *tr.Result) *tr.Result {
	if p.Func == nil || failed.Status != tr.Stalled && failed.Status != tr.IterationLimit || !n.hasEndlessGain() {
		return failed
	}
	search := &tr.Settings{
		Pool: s.Pool, Tolerance: s.Tolerance, MaxIterations: s.MaxIterations, MemoryLimit: s.MemoryLimit,
	}
	if s.TimeLimit > 0 {
		search.TimeLimit = max(s.TimeLimit-failed.Times.Total, 1)
	}
	r, err := tr.Minimize(ctx, n.standIn(p), search)
	if err != nil || r.Status != tr.Unbounded {
		return failed
	}
	if r, err = n.verify(ctx, p, r, s.Tolerance); err != nil {
		return failed
	}
	spent := r.Times.Total
	r.Local, r.Stats, r.Times = failed.Local, failed.Stats, failed.Times
	r.Times.PhaseOne += spent
	r.Times.Verify += spent
	r.Times.Total += spent
	return r
}

// hasEndlessGain reports whether some linear arc's cost falls in a direction that no bound limits.
func (n *Network) hasEndlessGain() bool {
	t := &n.arcs
	for j, cost := range t.cost {
		if t.kind[j] == KindLinear && (cost < 0 && math.IsInf(t.upper[j], 1) || cost > 0 && math.IsInf(t.lower[j], -1)) {
			return true
		}
	}
	return false
}
