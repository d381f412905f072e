package network

import (
	"context"
	"errors"
	"fmt"

	"github.com/dikin-go/dikin/tr"
)

// Result is the outcome of a solve, in the network's own terms: each vector has one entry for each node or for each
// arc, except that those for the nodes go on with the side constraints. For a maximum flow the objective and the
// multipliers are those of a maximisation. With a certificate, Reason describes it in the network's names.
type Result struct {
	tr.Result

	// Flows is X, by another name. On a two-way arc, a negative flow runs from To to From.
	Flows []float64
	// Potentials is the nodes' part of RowDuals. Sending one more unit from node i to node k changes the optimum by
	// Potentials[i] - Potentials[k]. An arc's reduced cost is its marginal cost less that difference across it.
	Potentials []float64
	// Prices is the rest of RowDuals: the rate at which the optimum changes with each side constraint's limit.
	// So a budget that makes the flow dearer has a negative price.
	Prices []float64
	// Sent is the amount that reaches the sink, if there is one.
	Sent float64

	// Cut shows why the network is infeasible, and Cycle why it is unbounded. Otherwise they are nil,
	// as they are where gains or side constraints take part in the certificate.
	Cut   *Cut
	Cycle *Cycle
}

// Interpret turns a result for [Network.Problem] into the network's own terms. The two may share storage.
// With two-way arcs it checks the netted flows to the default tolerance, and a claim that fails becomes a stall.
func (n *Network) Interpret(solved *tr.Result) (*Result, error) {
	if err := n.buildError(); err != nil {
		return nil, err
	}
	if n.greatest != nil {
		return nil, errTwoProblems()
	}
	s := n.split()
	if err := s.oneWay.checkSizes(solved, len(s.oneWay.arcs.tail)); err != nil {
		return nil, err
	}
	return s.settle(context.Background(), s.oneWay.interpret(solved), 0)
}

func (n *Network) interpret(solved *tr.Result) *Result {
	r := &Result{Result: *solved}
	if c := solved.Certificate; c != nil {
		if r.Status == tr.Infeasible && len(c.RowDuals) > 0 {
			r.Cut, r.Reason = n.explainWeights(c.RowDuals, r.Reason)
		} else if r.Status == tr.Unbounded && len(c.Ray) > 0 {
			r.Cycle, r.Reason = n.explainRay(c.Ray, r.Reason)
		}
		r.Certificate = &tr.Certificate{RowDuals: c.RowDuals, Ray: n.visible(c.Ray)}
	}
	if n.maxFlow {
		if len(r.X) > 0 {
			r.Sent = r.X[n.arcCount()]
		}
		r.Objective, r.X = 0-r.Objective, n.visible(r.X)
		r.RowDuals, r.ReducedCosts = negated(r.RowDuals), negated(n.visible(r.ReducedCosts))
	}
	n.nameVectors(r)
	return r
}

// nameVectors sets the fields of r that are other names for its vectors.
func (n *Network) nameVectors(r *Result) {
	r.Flows, r.Potentials, r.Prices = r.X, r.RowDuals, nil
	if nodes := n.nodeCount(); len(r.RowDuals) > nodes {
		r.Potentials, r.Prices = r.RowDuals[:nodes:nodes], r.RowDuals[nodes:]
	}
}

// forProblem is the reverse of interpret. The two results may share storage.
func (n *Network) forProblem(own *tr.Result) (*tr.Result, error) {
	if err := n.checkSizes(own, n.arcCount()); err != nil {
		return nil, err
	}
	r := *own
	source, sink, ok := n.Terminals()
	if !ok {
		return &r, nil
	}
	r.Objective, r.RowDuals = 0-r.Objective, negated(r.RowDuals)
	if len(r.X) == n.arcCount() {
		r.X = withLast(r.X, n.delivered(sink, r.X))
	}
	if len(r.ReducedCosts) == n.arcCount() && len(r.RowDuals) > 0 {
		// The return arc has only a lower bound, which holds only if nothing can be sent.
		reduced := n.arcs.cost[n.arcCount()] - r.RowDuals[sink]
		if !n.hasGains() {
			reduced += r.RowDuals[source]
		}
		r.ReducedCosts = withLast(negated(r.ReducedCosts), max(0, reduced))
	} else {
		r.ReducedCosts = nil // they mean nothing without potentials
	}
	if c := r.Certificate; c != nil && len(c.Ray) > 0 {
		r.Certificate = &tr.Certificate{RowDuals: c.RowDuals, Ray: withLast(c.Ray, -n.NetOutflows(c.Ray)[sink])}
	}
	return &r, nil
}

// checkSizes returns an error unless each of r's vectors is empty or fits the nodes, or so many arcs.
func (n *Network) checkSizes(r *tr.Result, arcs int) error {
	if r == nil {
		return errors.New("network: the result is nil")
	}
	var c tr.Certificate
	if r.Certificate != nil {
		c = *r.Certificate
	}
	rows := "nodes"
	if len(n.constraints) > 0 {
		rows = "nodes and side constraints"
	}
	for _, v := range []struct {
		what, each string
		got, want  int
	}{
		{"flows", "arcs", len(r.X), arcs},
		{"reduced costs", "arcs", len(r.ReducedCosts), arcs},
		{"potentials", rows, len(r.RowDuals), n.rowCount()},
		{"entries in its certificate", "arcs", len(c.Ray), arcs},
		{"entries in its certificate", rows, len(c.RowDuals), n.rowCount()},
	} {
		if v.got != 0 && v.got != v.want {
			return fmt.Errorf("network: the solution has %d %s, for %d %s", v.got, v.what, v.want, v.each)
		}
	}
	return nil
}

// delivered returns what the flows bring to the sink, on top of its demand.
func (n *Network) delivered(sink int, flows []float64) float64 {
	return max(0, n.Supply(sink)-n.NetOutflows(flows)[sink])
}

// visible drops the return arc's entry.
func (n *Network) visible(v []float64) []float64 {
	count := min(len(v), n.arcCount())
	return v[:count:count]
}

func withLast(v []float64, last float64) []float64 { return append(withRoom(v, len(v)+1), last) }

func negated(v []float64) []float64 {
	if v == nil {
		return nil
	}
	minus := make([]float64, len(v))
	for i, value := range v {
		minus[i] = 0 - value // never -0
	}
	return minus
}
