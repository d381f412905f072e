package traffic

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/dikin-go/dikin/tr"
)

const (
	// leftOver is the share of a pair's trips that is not worth a route of its own in a warm start.
	leftOver = 1e-6
	// mostRoutes bounds the routes that a pair takes from stored flows.
	mostRoutes = 32
)

// routesFromFlows turns the flows by origin that the first release stored into routes. Those have an entry for each
// link of each origin's [block]. It returns nil if ctx ends.
func (a *assignment) routesFromFlows(ctx context.Context, stored []float64) (*tr.Result, error) {
	var routes []Route
	r := newRoads(a.Network)
	builder, flows, count := newBlockBuilder(r), make([]float64, len(a.delays)), 0
	for k := range r.origins {
		o := &r.origins[k]
		b := builder.build(ctx, o)
		if ctx.Err() != nil || b.unrouted != nil {
			return nil, nil // the solve reports either
		}
		if count += len(b.links); count > len(stored) {
			continue
		}
		clear(flows)
		for j, link := range b.links {
			flows[link] = stored[count-len(b.links)+j]
		}
		for _, f := range b.forced {
			flows[f.link] = f.flow
		}
		routes = r.decompose(routes, o, flows)
	}
	switch {
	case count == len(stored):
		return a.pack(routes)
	case len(stored) == len(a.delays):
		return nil, errors.New("traffic: the warm start has flows by link: give the earlier result's WarmStart(), which is its ByOrigin")
	}
	return nil, fmt.Errorf("traffic: a warm start needs the routes of an earlier result, or its %d flows by origin, "+
		"and this one has %d flows", count, len(stored))
}

// decompose appends routes that carry an origin's flows, and uses those up.
func (r *roads) decompose(routes []Route, o *origin, flows []float64) []Route {
	for _, d := range o.demands {
		for left, count := d.volume, 0; left > leftOver*d.volume && count < mostRoutes; count++ {
			route := Route{Origin: r.number[o.node], Destination: r.number[d.node], Flow: left}
			if route.Links = r.fullestRoute(o.node, d.node, flows); route.Links == nil {
				break
			}
			for _, k := range route.Links {
				route.Flow = min(route.Flow, flows[k])
			}
			for _, k := range route.Links {
				flows[k] -= route.Flow
			}
			routes, left = append(routes, route), left-route.Flow
		}
	}
	return routes
}

// fullestRoute goes back from a node by the fullest links. It returns nil if they lead in a circle, or nowhere.
func (r *roads) fullestRoute(origin, node int32, flows []float64) (links []int) {
	for node != origin {
		best := int32(-1)
		for _, k := range r.in.at(node) {
			if flows[k] > 0 && (best < 0 || flows[k] > flows[best]) {
				best = k
			}
		}
		if best < 0 || len(links) == len(r.number) {
			return nil
		}
		links, node = append(links, int(best)), r.tail[best]
	}
	slices.Reverse(links)
	return links
}
