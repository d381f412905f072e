package sweep_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/model/commodity"
	"github.com/dikin-go/dikin/model/loaded"
	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/model/sweep"
	"github.com/dikin-go/dikin/model/traffic"
	"github.com/dikin-go/dikin/tr"
)

// depot joins a and c through the hub b, and by a two-way arc with a capacity for each direction.
func depot() *network.Network {
	n := network.New()
	n.Connect("a", "b", 20, 1)
	n.Connect("b", "c", 20, 1)
	n.Connect("c", "a", 2, 3)
	n.Connect("a", "c", network.Unlimited, 9)
	n.Connect("c", "a", network.Unlimited, 8)
	n.SetTwoWay(2, true)
	n.SetReverseCapacity(2, 3)
	n.SetHub(network.Hub{Node: 1, Throughput: 6, HandlingCost: 0.5})
	return n
}

func stockedDepot() loaded.Problem {
	n := depot()
	n.SetSupply(0, 12)
	n.SetSupply(2, -12)
	return loaded.Problem{Network: n}
}

func mixedFreight() loaded.Problem {
	return loaded.Problem{Commodities: &commodity.Problem{
		Network: depot(), Classes: []commodity.Class{{Name: "bulk", Size: 2, Costs: []float64{0.5}}},
		Demands: []commodity.Demand{
			{Origin: 0, Destination: 2, Amount: 4, Class: "bulk"}, {Origin: 0, Destination: 2, Amount: 5, Class: "mail"},
			{Origin: 2, Destination: 0, Amount: 5, Class: "mail", Optional: true, Penalty: 5},
		},
	}}
}

// fleet has zones whose names are other nodes' numbers.
func fleet() loaded.Problem {
	link := func(from, to int, time float64) traffic.Link {
		return traffic.Link{From: from, To: to, Capacity: 5, FreeFlowTime: time, B: 0.15, Power: 4, Toll: 1}
	}
	return loaded.Problem{Traffic: &traffic.Network{
		Links: []traffic.Link{link(1, 2, 1), link(2, 3, 1), link(1, 3, 3), link(3, 1, 2)},
		Trips: []traffic.Trip{
			{Origin: 1, Destination: 3, Volume: 6, Class: "car"}, {Origin: 1, Destination: 3, Volume: 3, Class: "lorry"},
		},
		Classes: []traffic.Class{{Name: "lorry", Size: 2, Tolls: []float64{2}}}, TollWeight: 0.2, SkipUnrouted: true,
		Names: map[int]string{2: "Bridge"}, Zones: map[int]string{1: "3", 3: "1"},
	}}
}

func TestClassesHubsAndPenalties(t *testing.T) {
	type byHand = func(loaded.Problem)
	type change = sweep.Change
	inf, nan := math.Inf(1), math.NaN()
	net := func(p loaded.Problem) *network.Network {
		if p.Commodities != nil {
			return p.Commodities.Network
		}
		return p.Network
	}
	type cases map[string]struct {
		change change
		byHand byHand
	}
	onDepot := cases{
		"throughput": {change{What: sweep.Throughput, Name: "b", Value: 2},
			func(p loaded.Problem) { net(p).SetHub(network.Hub{Node: 1, Throughput: 2, HandlingCost: 0.5}) }},
		"handling": {change{What: sweep.HandlingCost, Value: 4, Multiply: true},
			func(p loaded.Problem) { net(p).SetHub(network.Hub{Node: 1, Throughput: 6, HandlingCost: 2}) }},
		"a node":        {change{What: sweep.Close, Name: "b"}, func(p loaded.Problem) { net(p).SetHub(network.Hub{Node: 1}) }},
		"one direction": {change{What: sweep.Capacity, Arc: 3, From: "a", Value: 1}, func(p loaded.Problem) { net(p).SetReverseCapacity(2, 1) }},
		"both directions": {change{What: sweep.Capacity, Arc: 3, Value: 1.5, Multiply: true}, func(p loaded.Problem) {
			net(p).SetBounds(2, 0, 3)
			net(p).SetReverseCapacity(2, 4.5)
		}},
		"closed both ways": {change{What: sweep.Close, Arc: 3}, func(p loaded.Problem) { net(p).SetCost(2, inf) }},
	}
	mail := func(p loaded.Problem, costs ...float64) {
		p.Commodities.Classes = append(p.Commodities.Classes, commodity.Class{Name: "mail", Costs: costs})
	}
	onFreight := cases{
		"every cost": {change{What: sweep.Cost, Arc: 1, Value: 2, Multiply: true}, func(p loaded.Problem) {
			net(p).SetCost(0, 2)
			p.Commodities.Classes[0].Costs[0] = 1
		}},
		"a class's cost":   {change{What: sweep.Cost, Arc: 2, Class: "mail", Value: 1.5, Multiply: true}, func(p loaded.Problem) { mail(p, nan, 1.5) }},
		"a barred class":   {change{What: sweep.Close, Arc: 1, Class: "mail"}, func(p loaded.Problem) { mail(p, inf) }},
		"a class's demand": {change{What: sweep.Demand, From: "a", To: "c", Class: "mail", Value: 7}, func(p loaded.Problem) { p.Commodities.Demands[1].Amount = 7 }},
		"a penalty":        {change{What: sweep.Penalty, Value: 0.8, Multiply: true}, func(p loaded.Problem) { p.Commodities.Demands[2].Penalty = 4 }},
		"no penalty": {change{What: sweep.Penalty, From: "c", Value: inf}, func(p loaded.Problem) {
			p.Commodities.Demands[2].Optional, p.Commodities.Demands[2].Penalty = false, 0
		}},
	}
	onFleet := cases{
		"a class's toll": {change{What: sweep.Toll, To: "Bridge", Class: "lorry", Value: 0}, func(p loaded.Problem) { p.Traffic.Classes[0].Tolls[0] = 0 }},
		"a barred class": {change{What: sweep.Close, Name: "Bridge", Class: "lorry"}, func(p loaded.Problem) { p.Traffic.Classes[0].Costs = []float64{inf} }},
		"a time":         {change{What: sweep.FreeFlowTime, From: "1", To: "3", Value: 2}, func(p loaded.Problem) { p.Traffic.Links[2].FreeFlowTime = 2 }},
		"a new pair of zones": {change{What: sweep.Demand, From: "1", To: "3", Class: "car", Value: 2}, func(p loaded.Problem) {
			p.Traffic.Trips = append(p.Traffic.Trips, traffic.Trip{Origin: 3, Destination: 1, Volume: 2, Class: "car"})
		}},
	}
	for _, group := range []struct {
		build func() loaded.Problem
		cases cases
	}{{stockedDepot, onDepot}, {mixedFreight, onDepot}, {mixedFreight, onFreight}, {fleet, onFleet}} {
		var scenarios []sweep.Scenario
		for name, c := range group.cases {
			scenarios = append(scenarios, sweep.Scenario{Name: name, Changes: []change{c.change}})
		}
		slices.SortFunc(scenarios, func(a, b sweep.Scenario) int { return strings.Compare(a.Name, b.Name) })
		o := run(t, group.build(), scenarios, sweep.Settings{Solve: tr.Settings{Threads: 1}})
		for _, got := range o.Results {
			p := group.build()
			group.cases[got.Scenario].byHand(p)
			if want := (kind{}).solveCold(t, p); !near(got.Objective, want.Objective) || near(got.Objective, o.Base.Objective) {
				t.Errorf("got %+v, want %g, from the base's %g", got, want.Objective, o.Base.Objective)
			}
		}
	}
}

func TestWhatIsNotServed(t *testing.T) {
	if o := run(t, mixedFreight(), nil, sweep.Settings{}); !near(o.Base.Unmet, 3) {
		t.Errorf("got %+v", o.Base)
	}
	// Trips that are set aside cost nothing, and yet that is the worst.
	scenarios := []sweep.Scenario{
		{Name: "slow", Changes: []sweep.Change{{What: sweep.Cost, Value: 2, Multiply: true}}},
		{Name: "cut off", Changes: []sweep.Change{{What: sweep.Close, From: "1", Class: "lorry"}}},
	}
	if worst := run(t, fleet(), scenarios, sweep.Settings{}).Ranked()[0]; worst.Scenario != "cut off" || worst.Unmet != 3 || worst.Change >= 0 {
		t.Errorf("got %+v", worst)
	}
	p := mixedFreight()
	p.Commodities.GreatestShare = true
	p.Commodities.Network.SetBounds(3, 0, 4)
	if ranked := run(t, p, nil, sweep.Settings{CloseEach: true}).Ranked(); !near(ranked[0].Change, 2.0/5-1) || !near(ranked[1].Objective, 7.0/13) {
		t.Errorf("got %s", summary(ranked))
	}
}

// Every trip crosses a river, so that very many pairs share a few detours, as in a city.
func TestClosingBridges(t *testing.T) {
	const side = 12
	build := func() loaded.Problem {
		n := &traffic.Network{}
		for k := range 4 {
			n.Links = append(n.Links, traffic.Link{From: 1, To: 2, Capacity: 30, FreeFlowTime: 5 + float64(k), B: 0.15, Power: 4})
		}
		for i := range side {
			n.Links = append(n.Links, traffic.Link{From: 100 + i, To: 1}, traffic.Link{From: 2, To: 200 + i})
			for k := range side {
				n.Trips = append(n.Trips, traffic.Trip{Origin: 100 + i, Destination: 200 + k, Volume: 1 + float64(i+k)/10})
			}
		}
		return loaded.Problem{Traffic: n}
	}
	for j, got := range run(t, build(), nil, sweep.Settings{CloseEach: true}).Results[:6] {
		p := build()
		p.Traffic.Links[j].FreeFlowTime = math.Inf(1)
		if want := (kind{}).solveCold(t, p); got.Status != want.Status || j < 4 && !near(got.Objective, want.Objective) {
			t.Errorf("got %+v, want %v at %g", got, want.Status, want.Objective)
		}
	}
}
