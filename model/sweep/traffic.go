package sweep

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/dikin-go/dikin/model/traffic"
	"github.com/dikin-go/dikin/tr"
)

func trafficSubject(base *traffic.Network) (*subject, error) {
	if err := base.Validate(); err != nil {
		return nil, err
	}
	untitled := *base
	untitled.Name = ""
	nodes, zones := numberNodes(base)
	classes := classesOf(base.Classes, func(c traffic.Class) string { return c.Name },
		base.Trips, func(t traffic.Trip) string { return t.Class })
	endsOf := func(t *traffic.Trip) ends { return zones.ends(t.Origin, t.Destination) }
	pairs := indexEdges("pair", zones.names("zone", base.ZoneName), classes, len(base.Trips),
		func(k int) ends { return endsOf(&base.Trips[k]) })
	links := indexEdges("link", nodes.names("node", base.NodeName), classes, len(base.Links),
		func(j int) ends { return nodes.ends(base.Links[j].From, base.Links[j].To) })
	return &subject{data: &untitled, arcs: links, strands: base.SkipUnrouted, sparesRoutes: true, newCopy: func() workingCopy {
		r := copyRoads(base, classes)
		e := editor{Demand: pairList[traffic.Trip]{
			entries: &r.Trips, index: pairs, endsOf: endsOf,
			parts: func(t *traffic.Trip) (*float64, string) { return &t.Volume, t.Class },
			between: func(e ends, class string) traffic.Trip {
				return traffic.Trip{Origin: zones.numbers[e.from], Destination: zones.numbers[e.to], Class: class}
			},
		}.setDemand}
		r.addRules(e, links)
		return workingCopy{e, r.solve}
	}}, nil
}

// numbering gives places from 0 to the numbers by which nodes are known.
type numbering struct {
	numbers []int
	place   map[int]int
}

func (n *numbering) add(numbers ...int) {
	for _, number := range numbers {
		if _, ok := n.place[number]; !ok {
			n.place[number], n.numbers = len(n.numbers), append(n.numbers, number)
		}
	}
}

func (n *numbering) ends(from, to int) ends { return ends{n.place[from], n.place[to]} }

func (n *numbering) names(noun string, of func(number int) string) *names {
	return indexNames(noun, len(n.numbers), func(i int) string { return of(n.numbers[i]) })
}

// numberNodes returns the ends of links, and the nodes at which trips may end.
func numberNodes(n *traffic.Network) (nodes, zones *numbering) {
	nodes, zones = &numbering{place: map[int]int{}}, &numbering{place: map[int]int{}}
	for _, l := range n.Links {
		nodes.add(l.From, l.To)
	}
	if zones.add(slices.Sorted(maps.Keys(n.Zones))...); n.Zones == nil {
		zones.add(nodes.numbers...)
	}
	for _, t := range n.Trips {
		zones.add(t.Origin, t.Destination)
	}
	return nodes, zones
}

// roads is a copy of a network, in which every class has a cost and a toll for every link.
type roads struct {
	traffic.Network
	base         *traffic.Network
	costs, tolls byClass
}

func copyRoads(base *traffic.Network, classes *names) *roads {
	r := &roads{Network: *base, base: base}
	r.Links, r.Trips, r.Classes = slices.Clone(r.Links), slices.Clone(r.Trips), slices.Clone(r.Classes)
	for k := range classes.count {
		if k == len(r.Classes) {
			r.Classes = append(r.Classes, traffic.Class{Name: classes.of(k)})
		}
		c := &r.Classes[k]
		c.Costs, c.Tolls = r.costs.add(c.Costs, len(r.Links)), r.tolls.add(c.Tolls, len(r.Links))
	}
	return r
}

type link struct {
	traffic.Link
	cost, toll charge // in the place of Cost and Toll
}

func (r *roads) get(j int) link {
	l := r.Links[j]
	return link{l, r.costs.get(j, l.Cost), r.tolls.get(j, l.Toll)}
}

func (r *roads) set(j int, l link) {
	l.Cost, l.Toll = r.costs.set(j, l.cost), r.tolls.set(j, l.toll)
	r.Links[j] = l.Link
}

// validate asks a network that has just the one link.
func (r *roads) validate(j int) error {
	alone := r.Network
	alone.Links, alone.Trips, alone.Turns, alone.Classes = r.Links[j:j+1], nil, nil, slices.Clone(r.Classes)
	for k := range alone.Classes {
		c := &alone.Classes[k]
		c.Costs, c.Tolls, c.Penalties = c.Costs[j:j+1], c.Tolls[j:j+1], nil
	}
	return cause(alone.Validate())
}

func (r *roads) addRules(e editor, index *edges) {
	links := list[link]{find: index.find, get: r.get, set: r.set, check: func(j int) error {
		if err := r.validate(j); err != nil {
			return fmt.Errorf("%s: %w", index.describe(j), err)
		}
		return nil
	}}
	setTime := func(l *link, c *Change) { l.FreeFlowTime = c.ofCost(l.FreeFlowTime) }
	hasCosts := slices.ContainsFunc(r.Links, func(l traffic.Link) bool { return l.Cost != 0 })
	e[FreeFlowTime] = links.rule(setTime)
	e[Cost] = links.rule(func(l *link, c *Change) {
		if hasCosts || c.Class != "" || c.Multiply {
			l.cost.change(c, index.classes)
		}
		if !hasCosts && c.Class == "" {
			setTime(l, c)
		}
	})
	e[Capacity] = links.rule(func(l *link, c *Change) { l.Capacity = c.of(l.Capacity) })
	e[Close] = links.rule(func(l *link, c *Change) {
		if c.Class != "" {
			l.cost.bar(c.Class, index.classes)
		} else {
			l.FreeFlowTime = math.Inf(1)
		}
	})
	setToll := links.rule(func(l *link, c *Change) { l.toll.change(c, index.classes) })
	e[Toll] = func(c *Change, s *Scenario) (edit, error) {
		if r.TollWeight == 0 && !slices.ContainsFunc(r.Classes, func(c traffic.Class) bool { return c.TollWeight != nil }) {
			return edit{}, errors.New("a toll would change nothing, since the toll weight is 0")
		}
		return setToll(c, s)
	}
}

// solve closes the links whose capacity a scenario has taken away, since one whose time is constant would not notice.
func (r *roads) solve(ctx context.Context, settings *tr.Settings) (*answer, error) {
	n := r.Network
	n.Links = slices.Clone(n.Links)
	for j := range n.Links {
		if l := &n.Links[j]; l.Capacity == 0 && r.base.Links[j].Capacity > 0 {
			l.FreeFlowTime = math.Inf(1)
		}
	}
	solved, err := n.Solve(ctx, settings)
	if err != nil {
		return nil, err
	}
	a := newAnswer(&solved.Result, solved.WarmStart())
	if a.travelTime = 0; n.SkipUnrouted {
		a.unmet = 0
	}
	for j, flow := range solved.Flows {
		if time := solved.TravelTimes[j]; flow > 0 { // a closed link's time is infinite
			a.travelTime += flow * time
		}
	}
	for _, t := range solved.Unrouted {
		a.unmet += t.Volume
	}
	return a, nil
}
