package network

import (
	"errors"
	"fmt"

	"github.com/dikin-go/dikin/tr"
)

// Result is the outcome of a solve, in the network's own terms: each vector has one entry for each node or for each
// arc, and for a maximum flow the objective and the multipliers are those of a maximisation.
// With a Cut or a Cycle, Reason describes it by the nodes' names.
type Result struct {
	tr.Result

	// Flows is X, by another name.
	Flows []float64
	// Potentials is RowDuals, by another name. Sending one more unit from node i to node k changes the optimum by
	// Potentials[i] - Potentials[k]. An arc's reduced cost is its marginal cost less that difference across it.
	Potentials []float64

	// Cut shows why the network is infeasible, and Cycle why it is unbounded. Otherwise they are nil.
	Cut   *Cut
	Cycle *Cycle
}

// Interpret turns a result for [Network.Problem] into the network's own terms. The two may share storage.
func (n *Network) Interpret(solved *tr.Result) (*Result, error) {
	if err := n.buildError(); err != nil {
		return nil, err
	}
	if err := n.checkSizes(solved, len(n.arcs.tail)); err != nil {
		return nil, err
	}
	return n.interpret(solved), nil
}

func (n *Network) interpret(solved *tr.Result) *Result {
	r := &Result{Result: *solved}
	if c := solved.Certificate; c != nil {
		if r.Status == tr.Infeasible && len(c.RowDuals) > 0 {
			r.Cut = n.findCut(c.RowDuals)
		} else if r.Status == tr.Unbounded && len(c.Ray) > 0 {
			r.Cycle = n.findCycle(c.Ray)
		}
		r.Certificate = &tr.Certificate{RowDuals: c.RowDuals, Ray: n.visible(c.Ray)}
	}
	if r.Cut != nil {
		r.Reason = n.describeCut(r.Cut)
	} else if r.Cycle != nil {
		r.Reason = n.describeCycle(r.Cycle)
	}
	if n.maxFlow {
		r.Objective, r.X = 0-r.Objective, n.visible(r.X)
		r.RowDuals, r.ReducedCosts = negated(r.RowDuals), negated(n.visible(r.ReducedCosts))
	}
	r.Flows, r.Potentials = r.X, r.RowDuals
	return r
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
		r.X = withLast(r.X, max(0, n.outflow(source, r.X)-n.Supply(source)))
	}
	if len(r.ReducedCosts) == n.arcCount() && len(r.RowDuals) > 0 {
		// The return arc costs -1 and has only a lower bound, which holds only if nothing can be sent.
		r.ReducedCosts = withLast(negated(r.ReducedCosts), max(0, -1-r.RowDuals[sink]+r.RowDuals[source]))
	} else {
		r.ReducedCosts = nil // they mean nothing without potentials
	}
	if c := r.Certificate; c != nil && len(c.Ray) > 0 {
		r.Certificate = &tr.Certificate{RowDuals: c.RowDuals, Ray: withLast(c.Ray, n.outflow(source, c.Ray))}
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
	for _, v := range []struct {
		what, each string
		got, want  int
	}{
		{"flows", "arcs", len(r.X), arcs},
		{"reduced costs", "arcs", len(r.ReducedCosts), arcs},
		{"potentials", "nodes", len(r.RowDuals), n.nodeCount()},
		{"entries in its certificate", "arcs", len(c.Ray), arcs},
		{"entries in its certificate", "nodes", len(c.RowDuals), n.nodeCount()},
	} {
		if v.got != 0 && v.got != v.want {
			return fmt.Errorf("network: the solution has %d %s, for %d %s", v.got, v.what, v.want, v.each)
		}
	}
	return nil
}

// outflow returns the net flow out of a node.
func (n *Network) outflow(node int, flows []float64) (net float64) {
	for j, x := range flows {
		if int(n.arcs.tail[j]) == node {
			net += x
		}
		if int(n.arcs.head[j]) == node {
			net -= x
		}
	}
	return net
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
