package traffic

import (
	"context"
	"fmt"
	"math"

	"github.com/dikin-go/dikin/internal/vec"
)

// Evaluation measures how far link flows are from the equilibrium. For a system optimum, its times are marginal ones.
type Evaluation struct {
	// Objective is Beckmann's, or for a system optimum the total travel time.
	Objective float64
	// TravelTimes has each link's time, with its toll and length weighed in. A closed link's is infinite.
	TravelTimes []float64
	// TotalTime is the sum of flow times travel time.
	TotalTime float64
	// RelativeGap is the share of TotalTime that would be saved if every trip took a quickest route at these times.
	// It is 0 at the equilibrium. If it is negative beyond rounding, the flows cannot carry the trips.
	RelativeGap float64
	// Imbalance is the worst mismatch between a node's flows and its trips, over 1 + the sum of them, and WorstNode is
	// that node's number. Link flows do not tell who goes where, so 0 is needed for feasibility but does not prove it.
	Imbalance float64
	WorstNode int
}

// Evaluate measures flows, one for each link, by shortest paths. It returns an error for a negative flow or one on a
// closed link, and a [*NoRouteError] if some trips have no route.
func (n *Network) Evaluate(ctx context.Context, flows []float64) (*Evaluation, error) {
	r, err := newRoads(n)
	if err != nil {
		return nil, err
	}
	if len(flows) != len(n.Links) {
		return nil, fmt.Errorf("traffic: %d flows for %d links", len(flows), len(n.Links))
	}
	if k, cause := n.impossibleFlow(flows); k >= 0 {
		return nil, fmt.Errorf("traffic: link %d, from %d to %d, %s", k, n.Links[k].From, n.Links[k].To, cause)
	}
	return r.evaluate(ctx, flows)
}

// impossibleFlow returns the first link that cannot have its flow, or -1, and what is to be said of it.
func (n *Network) impossibleFlow(flows []float64) (link int, cause string) {
	for k, x := range flows {
		switch {
		case x < 0 || !vec.Finite(x):
			return k, fmt.Sprintf("has the flow %g", x)
		case x > 0 && n.Links[k].Closed():
			return k, fmt.Sprintf("is closed and has the flow %g", x)
		}
	}
	return -1, ""
}

// times returns the part of an evaluation that needs no shortest paths.
func (r *roads) times(flows []float64) *Evaluation {
	e := &Evaluation{TravelTimes: make([]float64, len(flows))}
	for k, x := range flows {
		l := r.delays[k].at(x)
		e.TravelTimes[k] = l.time
		if x > 0 {
			e.Objective += l.integral
			e.TotalTime += x * l.time
		}
	}
	return e
}

func (r *roads) evaluate(ctx context.Context, flows []float64) (*Evaluation, error) {
	e := r.times(flows)
	least, err := r.leastTime(ctx, e.TravelTimes)
	if err != nil {
		return nil, err
	}
	if least != e.TotalTime {
		e.RelativeGap = (e.TotalTime - least) / max(e.TotalTime, least)
	}
	e.Imbalance, e.WorstNode = r.imbalance(flows)
	return e, nil
}

// imbalance checks that what passes through each node is the same on the way in as on the way out, is not negative,
// and is nothing where through traffic is barred.
func (r *roads) imbalance(flows []float64) (worst float64, number int) {
	type tally struct{ in, out, size float64 }
	nodes := make([]tally, len(r.number))
	for k, x := range flows {
		from, to := &nodes[r.tail[k]], &nodes[r.head[k]]
		from.out, from.size = from.out+x, from.size+x
		to.in, to.size = to.in+x, to.size+x
	}
	for _, o := range r.origins {
		for _, d := range o.demands {
			from, to := &nodes[o.node], &nodes[d.node]
			from.out, from.size = from.out-d.volume, from.size+d.volume
			to.in, to.size = to.in-d.volume, to.size+d.volume
		}
	}
	for i, t := range nodes {
		miss := max(math.Abs(t.in-t.out), -t.in, -t.out)
		if !r.through[i] {
			miss = max(miss, t.in, t.out)
		}
		miss /= 1 + t.size
		if i == 0 || miss > worst || math.IsNaN(miss) {
			worst, number = miss, r.number[i]
		}
	}
	return worst, number
}
