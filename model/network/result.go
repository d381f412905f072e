package network

import (
	"github.com/dikin-go/dikin/tr"

	"github.com/dikin-go/dikin/internal/finitejson"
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
	// Prices is the rest of RowDuals: the rate at which the optimum changes with each side constraint's limit,
	// and then with each hub's throughput.
	// So a budget that makes the flow dearer has a negative price.
	Prices []float64
	// Sent is the amount that reaches the sink, if there is one.
	Sent float64

	// Cut shows why the network is infeasible, and Cycle why it is unbounded. Otherwise they are nil,
	// as they are where gains or side constraints take part in the certificate.
	Cut   *Cut
	Cycle *Cycle
}

// WarmStart returns what [tr.Settings.WarmStart] takes to go on from this result, which shares its storage.
// It is nil, for a cold start, if r is nil or has no point.
func (r *Result) WarmStart() *tr.Result {
	if r == nil || len(r.X) == 0 {
		return nil
	}
	return &r.Result
}

// nameVectors sets the fields that are other names for the vectors.
func (r *Result) nameVectors(nodes int) {
	r.Flows, r.Potentials, r.Prices = r.X, r.RowDuals, nil
	if len(r.RowDuals) > nodes {
		r.Potentials, r.Prices = r.RowDuals[:nodes:nodes], r.RowDuals[nodes:]
	}
}

// Cut is a set of nodes whose supplies cannot be met: Amount + Forced exceeds Limit.
type Cut struct {
	// Nodes are the indices of the set's nodes, ascending.
	Nodes []int
	// Arcs are the indices of the arcs with one end in the set, ascending.
	Arcs []int
	// Surplus is true if the nodes cannot send all that they must, and false if they cannot receive it.
	Surplus bool
	// Amount is the nodes' net supply if Surplus is set, and otherwise their net demand: the least of any range.
	Amount float64
	// Limit is the most that the arcs can carry in the direction needed. Forced is the least that their bounds make
	// them carry in the other.
	Limit, Forced float64
}

// Cycle is a closed walk round which any amount can be sent, to the objective's gain.
// For a maximum flow it may instead be a path from the source to the sink.
type Cycle struct {
	// Arcs[k] joins Nodes[k] to Nodes[k+1]. The last node is the first again, except on a path.
	// An arc that points the other way is one that has no lower bound.
	Nodes, Arcs []int
	// Cost is the sum of the linear costs of sending one unit.
	Cost float64
}

// MarshalJSON writes each field under its own name, those of the embedded result too, with null for a NaN or an infinity.
func (r Result) MarshalJSON() ([]byte, error) { return finitejson.Marshal(r) }
