package explain

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/dikin-go/dikin/model/internal/effort"
	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

// maxLimitsTried bounds the side constraints that are examined, since each takes a solve or two.
const maxLimitsTried = 4

// shortfall asks by how much a network with gains or side constraints, already proved infeasible, falls short.
type shortfall struct {
	net      *Network
	settings tr.Settings
	proof    *tr.Result
}

// Shortfall returns a sentence with figures that further solves find, or else "". It adds their effort to the proof of
// infeasibility, and replaces a certificate that rests on limits if the network fails without them.
func (n *Network) Shortfall(ctx context.Context, s tr.Settings, proof *tr.Result) string {
	if proof.Certificate == nil {
		return ""
	}
	s.Callback = nil
	q := shortfall{n, effort.Auxiliary(s), proof}
	reason := q.blameLimit(ctx)
	if reason == "" && n.Gains && n.involved(proof.Certificate.RowDuals) == nil {
		return q.blameGains(ctx)
	}
	return reason
}

// blameLimit finds a side constraint that cannot be met: alone if there is one, or else beside the others.
func (q shortfall) blameLimit(ctx context.Context) string {
	n, p, y := q.net, q.net.Problem, q.proof.Certificate.RowDuals
	involved := n.involved(y)
	for _, alone := range []bool{true, false}[:min(len(involved), 2)] {
		for _, k := range involved[:min(len(involved), maxLimitsTried)] {
			kept := slices.DeleteFunc(slices.Clone(involved), func(other int) bool { return alone || other == k })
			row := n.Nodes + k
			sign, extreme, limit := 1.0, "least", p.RowUpper[row]
			if y[row] > 0 {
				sign, extreme, limit = -1, "most", p.RowLower[row]
			}
			switch r := q.minimize(ctx, n.withLimits(kept), []int{row}, sign); {
			case r.Status == tr.Infeasible && alone:
				if _, err := tr.Verify(ctx, p, r, q.settings.Tolerance); err == nil {
					q.proof.Certificate = r.Certificate
				}
				return ""
			case r.Status == tr.Optimal && r.Objective > sign*limit:
				beside := ""
				if !alone {
					beside = " and " + n.nameLimits(kept)
				}
				best, bound := Contrast(sign*r.Objective, limit)
				return fmt.Sprintf("the %s %s that meets the demands%s is %s, and the limit is %s",
					extreme, n.Limits[k], beside, best, bound)
			}
		}
	}
	return ""
}

// blameGains finds how much of the demand can be met, or else how much of the supply can be sent.
func (q shortfall) blameGains(ctx context.Context) string {
	for _, kind := range []struct {
		sign       float64
		noun, verb string
	}{{-1, "demand", "met"}, {1, "supply", "sent"}} {
		p := q.net.withLimits(nil)
		var nodes []int
		var total float64
		for i := range q.net.Nodes {
			switch supply := max(p.RowLower[i], min(p.RowUpper[i], 0)); {
			case kind.sign*supply > 0:
				p.RowLower[i], p.RowUpper[i] = min(supply, 0), max(supply, 0)
				nodes, total = append(nodes, i), total+math.Abs(supply)
			case supply > 0: // what is not sent is no part of the answer on demand
				p.RowLower[i] = 0
			}
		}
		r := q.minimize(ctx, p, nodes, -kind.sign)
		if r.Status == tr.Optimal && figure(-r.Objective, optimumDigits) != figure(total, optimumDigits) {
			best, whole := Contrast(0-r.Objective, total)
			return fmt.Sprintf("with the arcs' gains, at most %s of the %s of %s can be %s", best, kind.noun, whole, kind.verb)
		}
	}
	return ""
}

// withLimits returns the problem with only these of its limits, and no cost. Its costs and rows' bounds are its own.
func (n *Network) withLimits(kept []int) *tr.Problem {
	p := n.Problem
	q := &tr.Problem{
		Linear: make([]float64, len(p.Linear)), A: p.A, Lower: p.Lower, Upper: p.Upper,
		RowLower: slices.Clone(p.RowLower), RowUpper: slices.Clone(p.RowUpper),
	}
	for j, cost := range p.Linear {
		if math.IsInf(cost, 1) { // which closes the arc
			q.Linear[j] = cost
		}
	}
	for k := range n.Limits {
		if !slices.Contains(kept, k) {
			q.RowLower[n.Nodes+k], q.RowUpper[n.Nodes+k] = math.Inf(-1), math.Inf(1)
		}
	}
	return q
}

// minimize adds sign times the sum of some rows to p's cost, and solves it. A failure is a stall.
func (q shortfall) minimize(ctx context.Context, p *tr.Problem, rows []int, sign float64) *tr.Result {
	for _, i := range rows {
		columns, values := p.A.(*sparse.CSR).Row(i)
		for k, j := range columns {
			p.Linear[j] += sign * values[k]
		}
	}
	s := effort.After(q.settings, q.proof)
	s.Tolerance = effort.Tightened(s.Tolerance)
	r, err := tr.Minimize(ctx, p, &s)
	if err != nil {
		return &tr.Result{}
	}
	effort.AddPhaseOne(q.proof, *r)
	if math.Abs(r.Objective) < s.Tolerance {
		r.Objective = 0
	}
	return r
}
