package solution

import (
	"iter"
	"math"
	"slices"

	"github.com/dikin-go/dikin/model/commodity"
	"github.com/dikin-go/dikin/model/internal/sense"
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
		From: Names{len(net.Links), func(j int) string { return net.NodeName(net.Links[j].From) }},
		To:   Names{len(net.Links), func(j int) string { return net.NodeName(net.Links[j].To) }},
	}
	if result == nil {
		return f
	}
	f.Result, f.TravelTimes, f.ByOrigin = result.Result, result.TravelTimes, result.ByOrigin
	f.Tolls, f.ClassFlows = result.Tolls, result.ClassFlows
	name := net.ZoneName
	f.Routes = converted(result.Routes(), func(r traffic.Route) Route {
		return Route{r.Links, r.Flow, name(r.Origin), name(r.Destination), r.Class, r.Cost}
	})
	f.Skims = converted(result.Skims(), func(s traffic.Skim) Skim {
		skim := Skim{name(s.Origin), name(s.Destination), s.Class, s.Volume, 0, s.Cost}
		if math.IsInf(s.Cost, 1) {
			skim.Unmet = s.Volume
		}
		return skim
	})
	f.Select = func(link int) []Skim {
		return slices.Collect(converted(slices.Values(result.SelectLink(link)), func(t traffic.Trip) Skim {
			return Skim{Origin: name(t.Origin), Destination: name(t.Destination), Class: t.Class, Demand: t.Volume}
		}))
	}
	return f
}

// ForCommodities is like [ForNetwork], for a multicommodity flow. Its rows are the hubs and the reverse capacities. In
// a proof of infeasibility, their duals are their lengths, negated.
func ForCommodities(p *commodity.Problem, result *commodity.Result) *File {
	net := p.Network
	f, rows, name := ForNetwork(net, nil), limitNames(net), net.NodeName
	for j := range f.From.Len {
		if _, own := net.ReverseCapacity(j); own {
			rows = append(rows, "reverse capacity from "+f.To.At(j)+" to "+f.From.At(j))
		}
	}
	if f.Rows, f.Constraints = namesOf(rows), len(rows); result == nil {
		return f
	}
	f.Result, f.PairCosts, f.ByOrigin = result.Result, result.PairCosts, result.ByOrigin
	if o := result.Overload; o != nil {
		f.ArcLengths, f.RowDuals = o.Lengths, sense.Maximize(true).Values(o.RowLengths)
	}
	f.ClassFlows, f.ReverseFlows, f.Unmet = result.ClassFlows, result.ReverseFlows, result.Unmet
	f.Origins = Names{len(p.Demands), func(k int) string { return name(p.Demands[k].Origin) }}
	f.Destinations = Names{len(p.Demands), func(k int) string { return name(p.Demands[k].Destination) }}
	f.Classes = Names{len(p.Demands), func(k int) string { return p.Demands[k].Class }}
	f.Routes = converted(result.Routes(), func(r commodity.Route) Route {
		return Route{r.Arcs, r.Flow, name(r.Origin), name(r.Destination), r.Class, r.Cost}
	})
	f.Skims = converted(result.Skims(), func(s commodity.Skim) Skim {
		return Skim{name(s.Origin), name(s.Destination), s.Class, s.Demand, s.Unmet, s.Cost}
	})
	f.Select = func(arc int) []Skim {
		return slices.Collect(converted(slices.Values(result.SelectArc(arc)), func(d commodity.Demand) Skim {
			return Skim{Origin: name(d.Origin), Destination: name(d.Destination), Class: d.Class, Demand: d.Amount}
		}))
	}
	return f
}

func converted[T, U any](values iter.Seq[T], convert func(T) U) iter.Seq[U] {
	return func(yield func(U) bool) { values(func(v T) bool { return yield(convert(v)) }) }
}
