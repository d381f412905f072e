package peer

import (
	"context"
	"math"

	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/tr"
)

func findLemon(ctx context.Context) (*Peer, error) {
	d, err := library{"lemon", "g++ pkg-config liblemon-dev"}.driver(ctx)
	if err != nil {
		return nil, err
	}
	return &Peer{"lemon", d.version, d.solveByLemon}, nil
}

// solveByLemon returns the faster of cost scaling and network simplex, or for a maximum flow the result of preflow.
func (d driver) solveByLemon(ctx context.Context, problem Problem, s *tr.Settings) (*Result, error) {
	net := problem.Network
	if net == nil {
		return nil, unsupported("it is not a network")
	}
	supplies, arcs, err := integerData(net)
	if err != nil {
		return nil, err
	}
	if source, sink, ok := net.Terminals(); ok {
		if !plainMaximumFlow(net) {
			return nil, unsupported("a maximum flow has supplies, costs, lower bounds or an unlimited arc")
		}
		return d.run(ctx, "preflow", s.TimeLimit, supplies, arcs, []float64{float64(source), float64(sink)})
	}
	scaling, err := d.run(ctx, "cost-scaling", s.TimeLimit, supplies, arcs)
	if err != nil {
		return nil, err
	}
	if !decided(scaling) {
		return d.run(ctx, "network-simplex", s.TimeLimit, supplies, arcs)
	}
	// On large networks the simplex can take far longer, so it is stopped once it has lost.
	simplex, err := d.run(ctx, "network-simplex", scaling.Time, supplies, arcs)
	if err != nil || decided(simplex) && simplex.Time < scaling.Time {
		return simplex, err
	}
	return scaling, nil
}

func decided(r *Result) bool {
	return r.Status == tr.Optimal || r.Status == tr.Infeasible || r.Status == tr.Unbounded
}

// integerData returns the supplies, and five numbers for each arc: its ends, its bounds and its cost.
func integerData(net *network.Network) (supplies, arcs []float64, err error) {
	if err := net.Validate(); err != nil {
		return nil, nil, err
	}
	if extensions := net.Extensions(); extensions != nil {
		return nil, nil, unsupported("it has " + extensions[0])
	}
	nodes, count := net.Dims()
	for i := range nodes {
		if !whole(net.Supply(i)) {
			return nil, nil, unsupported("a supply is not a 53-bit integer")
		}
		supplies = append(supplies, net.Supply(i))
	}
	arcs = make([]float64, 0, 5*count)
	for j := range count {
		a := net.Arc(j)
		if a.Curve.Kind != network.KindLinear {
			return nil, nil, unsupported("a cost is not linear")
		}
		if !whole(a.Lower) || !whole(a.Cost) || !whole(a.Capacity) && !math.IsInf(a.Capacity, 1) {
			return nil, nil, unsupported("a bound or cost is not a 53-bit integer")
		}
		arcs = append(arcs, float64(a.From), float64(a.To), a.Lower, a.Capacity, a.Cost)
	}
	return supplies, arcs, nil
}

func whole(v float64) bool { return v == math.Trunc(v) && math.Abs(v) <= 1<<53 }

func plainMaximumFlow(net *network.Network) bool {
	nodes, arcs := net.Dims()
	for i := range nodes {
		if net.Supply(i) != 0 {
			return false
		}
	}
	for j := range arcs {
		if a := net.Arc(j); a.Lower != 0 || a.Cost != 0 || math.IsInf(a.Capacity, 1) {
			return false
		}
	}
	return true
}
