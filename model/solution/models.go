package solution

import (
	"cmp"

	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/tr"
)

// ForNetwork puts a network's names to its result, which is the one inside a [network.Result]. It copies neither
// names nor vectors. With a nil result, the file has only the names.
func ForNetwork(net *network.Network, result *tr.Result) *File {
	nodes, arcs := net.Dims()
	f := &File{Result: *cmp.Or(result, &tr.Result{})}
	constraints := limitNames(net)
	f.Constraints = len(constraints)
	f.Rows = Names{nodes + len(constraints), func(i int) string {
		if i >= nodes {
			return constraints[i-nodes]
		}
		return net.NodeName(i)
	}}
	if result != nil && hasOpenSupplies(net) {
		f.Supplies = net.NetOutflows(result.X)
	}
	f.From = Names{arcs, func(j int) string { return net.NodeName(net.Arc(j).From) }}
	f.To = Names{arcs, func(j int) string { return net.NodeName(net.Arc(j).To) }}
	return f
}

func hasOpenSupplies(net *network.Network) bool {
	nodes, _ := net.Dims()
	for i := range nodes {
		if least, most := net.SupplyRange(i); least != most {
			return true
		}
	}
	_, _, ok := net.LeastCostTerminals()
	return ok
}

// ForProgram is like [ForNetwork], for a program and the result inside its [model.Result].
func ForProgram(p *model.Program, result *tr.Result) *File {
	rows, columns := p.Dims()
	f := &File{Result: *cmp.Or(result, &tr.Result{})}
	f.Rows, f.Columns = Names{rows, p.RowName}, Names{columns, p.ColumnName}
	return f
}
