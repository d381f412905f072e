package solution

import (
	"cmp"
	"strconv"

	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/model/commodity"
	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/model/traffic"
	"github.com/dikin-go/dikin/tr"
)

// ForNetwork puts a network's names to its result, which is the one inside a [network.Result]. It copies neither
// names nor vectors. With a nil result, the file has only the names.
func ForNetwork(net *network.Network, result *tr.Result) *File {
	nodes, arcs := net.Dims()
	f := &File{Result: *cmp.Or(result, &tr.Result{})}
	constraints := net.Constraints()
	f.Constraints = len(constraints)
	f.Rows = Names{nodes + len(constraints), func(i int) string {
		if i >= nodes {
			return constraints[i-nodes].Name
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

// ForTraffic is like [ForNetwork], for a traffic assignment.
func ForTraffic(net *traffic.Network, result *traffic.Result) *File {
	f := &File{
		From: Names{len(net.Links), func(j int) string { return strconv.Itoa(net.Links[j].From) }},
		To:   Names{len(net.Links), func(j int) string { return strconv.Itoa(net.Links[j].To) }},
	}
	if result != nil {
		f.Result, f.TravelTimes, f.ByOrigin = result.Result, result.TravelTimes, result.ByOrigin
		f.Tolls = result.Tolls
		f.Routes = routesOf(result.Routes(), func(r traffic.Route) Route { return Route{r.Links, r.Flow} })
	}
	return f
}

// ForCommodities is like [ForNetwork], for a multicommodity flow.
func ForCommodities(p *commodity.Problem, result *commodity.Result) *File {
	f := ForNetwork(p.Network, nil)
	if f.Rows = (Names{}); result == nil {
		return f
	}
	f.Result, f.PairCosts, f.ByOrigin = result.Result, result.PairCosts, result.ByOrigin
	f.Routes = routesOf(result.Routes(), func(r commodity.Route) Route { return Route{r.Arcs, r.Flow} })
	if result.Overload != nil {
		f.ArcLengths = result.Overload.Lengths
	}
	return f
}
