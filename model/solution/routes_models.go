package solution

import (
	"strconv"

	"github.com/dikin-go/dikin/model/commodity"
	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/model/traffic"
)

// limitNames names the rows that follow a network's nodes.
func limitNames(net *network.Network) (names []string) {
	for _, c := range net.Constraints() {
		names = append(names, c.Name)
	}
	for _, h := range net.Hubs() {
		names = append(names, "throughput of "+net.NodeName(h.Node))
	}
	return names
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
		f.Routes = routesOf(result.Routes(), func(r traffic.Route) Route { return Route{Arcs: r.Links, Flow: r.Flow} })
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
	f.Routes = routesOf(result.Routes(), func(r commodity.Route) Route { return Route{Arcs: r.Arcs, Flow: r.Flow} })
	if result.Overload != nil {
		f.ArcLengths = result.Overload.Lengths
	}
	return f
}
