package sweep

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/dikin-go/dikin/model/traffic"
	"github.com/dikin-go/dikin/tr"
)

func trafficSubject(base *traffic.Network) (*subject, error) {
	if err := base.Validate(); err != nil {
		return nil, err
	}
	untitled := *base
	untitled.Name = ""
	numbers, place := numberNodes(base)
	nodes := indexNames("node", len(numbers), func(i int) string { return strconv.Itoa(numbers[i]) })
	endsOf := func(t *traffic.Trip) ends { return ends{place[t.Origin], place[t.Destination]} }
	pairs := indexEdges("pair", nodes, len(base.Trips), func(k int) ends { return endsOf(&base.Trips[k]) })
	s := &subject{data: &untitled, arcs: indexEdges("link", nodes, len(base.Links), func(j int) ends {
		return ends{place[base.Links[j].From], place[base.Links[j].To]}
	})}
	s.newCopy = func() workingCopy {
		n := *base
		n.Links, n.Trips = slices.Clone(n.Links), slices.Clone(n.Trips)
		e := editor{Demand: pairList[traffic.Trip]{
			entries: &n.Trips, index: pairs, endsOf: endsOf,
			amount:  func(t *traffic.Trip) *float64 { return &t.Volume },
			between: func(e ends) traffic.Trip { return traffic.Trip{Origin: numbers[e.from], Destination: numbers[e.to]} },
		}.setDemand}
		addLinkRules(e, &n, s.arcs)
		return workingCopy{e, func(ctx context.Context, settings *tr.Settings) (*answer, error) {
			r, err := closeEmptied(&n, base).Solve(ctx, settings)
			if err != nil {
				return nil, err
			}
			a := newAnswer(&r.Result, r.WarmStart())
			a.travelTime = totalTime(r)
			return a, nil
		}}
	}
	return s, nil
}

// numberNodes returns the nodes' numbers, and the place of each among them.
func numberNodes(n *traffic.Network) (numbers []int, place map[int]int) {
	place = map[int]int{}
	add := func(ends ...int) {
		for _, number := range ends {
			if _, ok := place[number]; !ok {
				place[number], numbers = len(numbers), append(numbers, number)
			}
		}
	}
	for _, l := range n.Links {
		add(l.From, l.To)
	}
	for _, t := range n.Trips {
		add(t.Origin, t.Destination)
	}
	return numbers, place
}

func addLinkRules(e editor, n *traffic.Network, index *edges) {
	links := list[traffic.Link]{
		find: index.find,
		get:  func(j int) traffic.Link { return n.Links[j] },
		set:  func(j int, l traffic.Link) { n.Links[j] = l },
		check: func(j int) error {
			alone := *n
			alone.Links, alone.Trips = n.Links[j:j+1], nil
			if err := alone.Validate(); err != nil {
				return fmt.Errorf("%s: %w", index.describe(j), errors.Unwrap(err))
			}
			return nil
		},
	}
	e[Cost] = links.rule(func(l *traffic.Link, c *Change) { l.FreeFlowTime = c.ofCost(l.FreeFlowTime) })
	e[Capacity] = links.rule(func(l *traffic.Link, c *Change) { l.Capacity = c.of(l.Capacity) })
	e[Close] = links.rule(func(l *traffic.Link, _ *Change) { l.FreeFlowTime = math.Inf(1) })
	setToll := links.rule(func(l *traffic.Link, c *Change) { l.Toll = c.of(l.Toll) })
	e[Toll] = func(c *Change, s *Scenario) (edit, error) {
		if n.TollWeight == 0 {
			return edit{}, errors.New("a toll would change nothing, since the toll weight is 0")
		}
		return setToll(c, s)
	}
}

// closeEmptied closes the links whose capacity a scenario has taken away, since a link whose time is constant would not
// notice. It returns the network to solve.
func closeEmptied(n, base *traffic.Network) *traffic.Network {
	closed := *n
	closed.Links = slices.Clone(n.Links)
	for j := range closed.Links {
		if l := &closed.Links[j]; l.Capacity == 0 && base.Links[j].Capacity > 0 {
			l.FreeFlowTime = math.Inf(1)
		}
	}
	return &closed
}

func totalTime(r *traffic.Result) (total float64) {
	for j, flow := range r.Flows {
		if flow > 0 { // a closed link's time is infinite
			total += flow * r.TravelTimes[j]
		}
	}
	return total
}
