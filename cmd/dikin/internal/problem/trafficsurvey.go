package problem

import "fmt"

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
	}
	s.fact("Nodes", fmt.Sprintf("%s, open to through traffic from number %d",
		Grouped(len(nodes)), max(t.FirstThruNode, 1)))
	s.fact("Special links", special.String())
	s.fact("Weights", fmt.Sprintf("toll %s, distance %s", Figure(t.TollWeight), Figure(t.DistanceWeight)))
	t.surveyTrips(s, nodes)
	return s
}

func (t Traffic) surveyTrips(s *Survey, nodes map[int]bool) {
	volumes := s.newRange("trips")
	origins := make(map[int]bool)
	var total, local, stranded float64
	for _, trip := range t.Trips {
		volumes.add(trip.Volume)
		origins[trip.Origin], total = true, total+trip.Volume
		if trip.Origin == trip.Destination {
			local += trip.Volume
		} else if !nodes[trip.Origin] || !nodes[trip.Destination] {
			stranded += trip.Volume
		}
	}
	s.fact("Trips", fmt.Sprintf("%s from %s, of which %s stay within their zone",
		Figure(total), Count(len(origins), "origin"), Figure(local)))
	if stranded > 0 {
		s.warn("%s trips start or end at a node that no link touches", Figure(stranded))
	}
}
