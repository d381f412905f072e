package network

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/dikin-go/dikin/sparse"
	"github.com/dikin-go/dikin/tr"
)

const (
	// shortfallDigits are the digits of an optimum that the default tolerance makes good.
	shortfallDigits = 7
	// maxInquiries bounds the side constraints that are examined, since each takes a solve or two.
	maxInquiries = 4
)

// inquiry asks by how much a network with gains or side constraints, already proved infeasible, falls short.
type inquiry struct {
	*Network
	p        *tr.Problem
	settings tr.Settings
	proof    *tr.Result // its effort grows with each question
}

// explainShortfall interprets a proof of infeasibility, and gives it figures where further solves can find them.
func (n *Network) explainShortfall(ctx context.Context, p *tr.Problem, s tr.Settings, proof *tr.Result) *Result {
	s.Callback = nil
	q := inquiry{n, p, auxiliary(s), proof}
	reason := q.blameLimit(ctx)
	if reason == "" && n.hasGains() && len(q.involved()) == 0 {
		reason = q.blameGains(ctx)
	}
	r := n.interpret(proof)
	if reason != "" {
		r.Reason = reason
	}
	return r
}

// involved returns the side constraints that the proof rests on.
func (q inquiry) involved() (constraints []int) {
	if q.proof.Certificate == nil {
		return nil
	}
	y := q.proof.Certificate.RowDuals[q.nodeCount():]
	for k, v := range y {
		if v != 0 {
			constraints = append(constraints, k)
		}
	}
	return constraints
}

// blameLimit finds a side constraint that cannot be met: alone if there is one, or else beside the others.
// If the network fails without any, it puts that proof in place of the first.
func (q inquiry) blameLimit(ctx context.Context) string {
	involved := q.involved()
	for _, alone := range []bool{true, false}[:min(len(involved), 2)] {
		for _, k := range involved[:min(len(involved), maxInquiries)] {
			lower, upper := slices.Clone(q.p.RowLower), slices.Clone(q.p.RowUpper)
			var kept []string
			for other, c := range q.constraints {
				if i := q.nodeCount() + other; alone || other == k || !slices.Contains(involved, other) {
					lower[i], upper[i] = math.Inf(-1), math.Inf(1)
				} else {
					kept = append(kept, c.Name)
				}
			}
			c, sign, extreme := q.constraints[k], 1.0, "least"
			limit, row := c.Upper, q.nodeCount()+k
			if q.proof.Certificate.RowDuals[row] > 0 {
				sign, extreme, limit = -1, "most", c.Lower
			}
			r := q.minimize(ctx, []int{row}, sign, lower, upper)
			switch {
			case r.Status == tr.Infeasible && alone:
				if _, err := tr.Verify(ctx, q.p, r, q.settings.Tolerance); err == nil {
					q.proof.Certificate = r.Certificate
				}
				return ""
			case r.Status == tr.Optimal && r.Objective > sign*limit:
				beside := ""
				if kept != nil {
					beside = " and " + nameLimits(kept)
				}
				best, bound := contrast(sign*r.Objective, limit)
				return fmt.Sprintf("the %s %s that meets the demands%s is %s, and the limit is %s",
					extreme, c.Name, beside, best, bound)
			}
		}
	}
	return ""
}

// blameGains finds how much of the demand can be met, or else how much of the supply can be sent.
func (q inquiry) blameGains(ctx context.Context) string {
	for _, side := range []struct {
		sign       float64
		noun, verb string
	}{{-1, "demand", "met"}, {1, "supply", "sent"}} {
		lower, upper := slices.Clone(q.p.RowLower), slices.Clone(q.p.RowUpper)
		var nodes []int
		var total float64
		for i := range q.nodeCount() {
			switch supply := q.Supply(i); {
			case side.sign*supply > 0:
				lower[i], upper[i] = min(supply, 0), max(supply, 0)
				nodes, total = append(nodes, i), total+math.Abs(supply)
			case supply > 0: // what is not sent is no part of the answer on demand
				lower[i] = 0
			}
		}
		for i := q.nodeCount(); i < len(lower); i++ {
			lower[i], upper[i] = math.Inf(-1), math.Inf(1)
		}
		r := q.minimize(ctx, nodes, -side.sign, lower, upper)
		if r.Status == tr.Optimal && figure(-r.Objective, shortfallDigits) != figure(total, shortfallDigits) {
			best, whole := contrast(0-r.Objective, total)
			return fmt.Sprintf("with the arcs' gains, at most %s of the %s of %s can be %s", best, side.noun, whole, side.verb)
		}
	}
	return ""
}

// minimize minimises sign times the sum of some rows, within new bounds on all rows. A failure is a stall.
func (q inquiry) minimize(ctx context.Context, rows []int, sign float64, lower, upper []float64) *tr.Result {
	cost, a := withoutCosts(q.p.Linear), q.p.A.(*sparse.CSR)
	for _, i := range rows {
		columns, values := a.Row(i)
		for k, j := range columns {
			cost[j] += sign * values[k]
		}
	}
	s := after(q.settings, q.proof)
	s.Tolerance = tightened(s.Tolerance)
	r, err := tr.Minimize(ctx,
		&tr.Problem{Linear: cost, A: a, RowLower: lower, RowUpper: upper, Lower: q.p.Lower, Upper: q.p.Upper}, &s)
	if err != nil {
		return &tr.Result{}
	}
	addPhaseOne(q.proof, *r)
	if math.Abs(r.Objective) < s.Tolerance {
		r.Objective = 0
	}
	return r
}

// withoutCosts returns costs of zero, but for those that close an arc.
func withoutCosts(cost []float64) []float64 {
	free := make([]float64, len(cost), cap(cost))
	for j, c := range cost {
		if math.IsInf(c, 1) {
			free[j] = c
		}
	}
	return free
}

// contrast formats an optimum, and the user's number that it misses.
func contrast(optimum, wanted float64) (string, string) {
	digits := max(shortfallDigits, int(math.Log10(max(math.Abs(optimum), 1)))+1)
	for digits < 17 && figure(optimum, digits) == figure(wanted, digits) {
		digits++
	}
	return figure(optimum, digits), figure(wanted, max(digits, 12))
}
