package problem

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/dikin-go/dikin/model/traffic"
)

// Survey implements [Problem].
func (t Traffic) Survey() *Survey {
	s := &Survey{}
	times, capacities := s.newRange("free-flow times"), s.newRange("capacities")
	factors, powers := s.newRange("factors B"), s.newRange("powers")
	nodes := make(map[int]bool)
	var special tally
	for _, l := range t.Links {
		nodes[l.From], nodes[l.To] = true, true
		times.add(l.FreeFlowTime)
		capacities.add(l.Capacity)
		factors.add(l.B)
		powers.add(l.Power)
		special.addIf(l.Closed(), "closed")
		special.addIf(l.FreeFlowTime*l.B*l.Power == 0, "with a constant time")
		special.addIf(l.Toll != 0, "with a toll")
		special.addIf(l.Preload != 0, "with a preload")
		special.addIf(math.IsInf(l.Cost, 1), "for some classes only")
	}
	open := fmt.Sprintf("open to through traffic from number %d", max(t.FirstThruNode, 1))
	if closed := len(slices.Compact(slices.Sorted(slices.Values(t.NoThrough)))); t.FirstThruNode <= 1 && (closed > 0 || t.Network.Names != nil) {
		open = Grouped(closed) + " of them closed to through traffic"
	} else if closed > 0 {
		open += ", but for " + Grouped(closed)
	}
	s.fact("Nodes", Grouped(len(nodes))+", "+open)
	var turns tally
	for _, turn := range t.Turns {
		turns.addIf(math.IsInf(turn.Penalty, 1), "banned")
		turns.addIf(turn.Penalty > 0 && !math.IsInf(turn.Penalty, 1), "with a penalty")
	}
	if len(turns) > 0 {
		s.fact("Turns", turns.String())
	}
	s.fact("Special links", special.String())
	s.fact("Weights", fmt.Sprintf("toll %s, distance %s", Figure(t.TollWeight), Figure(t.DistanceWeight)))
	t.surveyTrips(s, nodes)
	return s
}

func (t Traffic) surveyTrips(s *Survey, nodes map[int]bool) {
	volumes := s.newRange("trips")
	origins, units := map[int]bool{}, map[string]float64{}
	var total, local, stranded float64
	for _, trip := range t.Trips {
		volumes.add(trip.Volume)
		units[trip.Class] += trip.Volume
		origins[trip.Origin], total = true, total+trip.Volume
		if trip.Origin == trip.Destination {
			local += trip.Volume
		} else if !nodes[trip.Origin] || !nodes[trip.Destination] {
			stranded += trip.Volume
		}
	}
	s.fact("Trips", fmt.Sprintf("%s from %s, of which %s stay within their zone",
		Figure(total), Count(len(origins), "origin"), Figure(local)))
	surveyClasses(s, units, "link", func(name string) (size float64, costs [][]float64) {
		if k := slices.IndexFunc(t.Classes, func(c traffic.Class) bool { return c.Name == name }); k >= 0 {
			return t.Classes[k].Size, [][]float64{t.Classes[k].Costs, t.Classes[k].Tolls}
		}
		return 1, nil
	})
	if stranded > 0 {
		s.warn("%s trips start or end at a node that no link touches", Figure(stranded))
	}
}

// surveyClasses takes the units of each class, and a way to find its size and its own costs.
func surveyClasses(s *Survey, units map[string]float64, noun string, find func(class string) (float64, [][]float64)) {
	if _, unnamed := units[""]; unnamed && len(units) == 1 {
		return
	}
	for _, name := range slices.Sorted(maps.Keys(units)) {
		size, costs := find(name)
		var own, barred int
		for _, cost := range slices.Concat(costs...) {
			if math.IsInf(cost, 1) {
				barred++
			} else if !math.IsNaN(cost) {
				own++
			}
		}
		s.fact("Class", fmt.Sprintf("%s: %s of size %s, with %s of its own, barred from %s",
			className(name), Digits(units[name], 12), Figure(cmp.Or(size, 1)), Count(own, "cost"), Count(barred, noun)))
	}
}
