package traffic

import (
	"math"
	"slices"

	"github.com/dikin-go/dikin/model/internal/routing/mcf"
)

// assignment is a network as the engine takes it. A node that bars through traffic becomes two there: one that links
// leave, which keeps its index, and one that they enter.
type assignment struct {
	*roads
	problem  *mcf.Problem
	entrance []int32 // for each node, the one that links enter
	numbers  []int   // of the problem's nodes
}

func (r *roads) formulate() *assignment {
	p := &mcf.Problem{Wardrop: true, Arcs: make([]mcf.Arc, len(r.delays))}
	a := &assignment{r, p, make([]int32, len(r.number)), slices.Clone(r.number)}
	for i, number := range r.number {
		if a.entrance[i] = int32(i); !r.through[i] {
			a.entrance[i], a.numbers = int32(len(a.numbers)), append(a.numbers, number)
		}
	}
	for _, number := range a.numbers {
		p.Keys = append(p.Keys, float64(number))
	}
	for k, d := range r.delays {
		arc := &p.Arcs[k]
		if arc.Tail, arc.Head = r.tail[k], a.entrance[r.head[k]]; !math.IsInf(d.fixed, 1) {
			arc.Capacity, arc.Cost = math.Inf(1), d.fixed
		}
		if d.scale > 0 {
			arc.Shape, arc.Weight, arc.Unit, arc.Exponent = mcf.Power, d.scale, d.capacity, d.power
		}
	}
	count := 0
	for _, o := range r.origins {
		count += len(o.demands)
	}
	p.Pairs = make([]mcf.Pair, 0, count)
	for _, o := range r.origins {
		for _, d := range o.demands {
			p.Pairs = append(p.Pairs, mcf.Pair{Origin: o.node, Destination: a.entrance[d.node], Demand: d.volume})
		}
	}
	p.Pairs = mcf.MergePairs(p.Pairs)
	return a
}

func (a *assignment) trip(pair int) Trip {
	p := a.problem.Pairs[pair]
	return Trip{a.numbers[p.Origin], a.numbers[p.Destination], p.Demand}
}

// trips returns the pairs' trips, in order of origin and destination.
func (a *assignment) trips(pairs []int) (trips []Trip) {
	for _, pair := range pairs {
		trips = append(trips, a.trip(pair))
	}
	slices.SortFunc(trips, compareTrips)
	return trips
}
