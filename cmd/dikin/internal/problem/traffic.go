package problem

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/model/solution"
	"github.com/dikin-go/dikin/model/traffic"
	"github.com/dikin-go/dikin/tr"
)

// Traffic is a traffic assignment.
type Traffic struct{ *traffic.Network }

func (t Traffic) String() string {
	kind := "traffic assignment, "
	if t.SystemOptimum {
		kind = "system-optimal " + kind
	}
	return kind + Count(len(t.Links), "link") + ", " + Count(len(t.Trips), "origin-destination pair")
}

// Names implements [Problem].
func (t Traffic) Names() *solution.File { return solution.ForTraffic(t.Network, nil) }

// WarmStart implements [Problem].
func (t Traffic) WarmStart(earlier *solution.File) (*tr.Result, error) {
	if earlier.ByOrigin == nil {
		return nil, errors.New("traffic starts from stored routes, which only its JSON solution holds")
	}
	return earlier.ByOrigin, nil
}

// Solve implements [Problem].
func (t Traffic) Solve(ctx context.Context, settings *tr.Settings) (*Answer, error) {
	r, err := t.Network.Solve(ctx, settings)
	if err == nil && r.Status == tr.Infeasible {
		r.Reason += skipHint
	}
	return t.answer(r, err)
}

// Pack implements [Routed].
func (t Traffic) Pack(lines []solution.Route) (*tr.Result, error) {
	routes := make([]traffic.Route, len(lines))
	for k, line := range lines {
		if err := checkArcs(k, line, len(t.Links)); err != nil {
			return nil, err
		}
		first, last := t.Links[line.Arcs[0]], t.Links[line.Arcs[len(line.Arcs)-1]]
		routes[k] = traffic.Route{Origin: first.From, Destination: last.To, Links: line.Arcs, Flow: line.Flow, Class: line.Class}
	}
	return t.PackRoutes(routes)
}

// Verify implements [Problem].
func (t Traffic) Verify(ctx context.Context, claim *solution.File, tolerance float64) (*Answer, error) {
	stored := &traffic.Result{Result: claim.Result, ByOrigin: claim.ByOrigin, ClassFlows: claim.ClassFlows}
	a, err := t.answer(t.VerifyResult(ctx, stored, tolerance))
	if flaw, ok := errors.AsType[*tr.ClaimError](err); ok && flaw.Column >= 0 {
		l := t.Links[flaw.Column] // counted from 1, as in the file
		flaw.Place = fmt.Sprintf("link %d, from %s to %s,", flaw.Column+1, t.NodeName(l.From), t.NodeName(l.To))
	}
	return a, err
}

func (t Traffic) answer(r *traffic.Result, err error) (*Answer, error) {
	if r == nil {
		return nil, err
	}
	a := &Answer{
		File: solution.ForTraffic(t.Network, r), RelativeGap: &r.RelativeGap,
		Picture: func() *Picture { return t.picture(r) },
		Evidence: func(limit int) []Table {
			return slices.Concat(t.unrouted(r.Unrouted, limit), t.congested(r, limit), classTotals(r.ClassFlows, "link", limit))
		},
	}
	if r.Flows != nil && t.SkipUnrouted {
		a.Unmet = new(0.0)
		for _, trip := range r.Unrouted {
			*a.Unmet += trip.Volume
		}
		a.Notes = []Fact{{"Set aside", Count(len(r.Unrouted), "pair") + " with no route"}}
	}
	return a, err
}

func (t Traffic) unrouted(trips []traffic.Trip, limit int) []Table {
	return ranked(trips, limit, func(t traffic.Trip) float64 { return t.Volume }).fill(
		Table{Title: "Trips without a route", Header: []string{"origin", "destination", "trips"}, Labels: 2},
		func(trip traffic.Trip) []string {
			return withFigures(ends(t.ZoneName, trip.Origin, trip.Destination, trip.Class), trip.Volume)
		})
}

func (t Traffic) congested(r *traffic.Result, limit int) []Table {
	// delay is the part of a link's time that its flow causes.
	delay := func(j int) float64 {
		l := t.Links[j]
		return l.FreeFlowTime * l.B * math.Pow((l.Preload+r.Flows[j])/l.Capacity, l.Power)
	}
	price := func(j int) float64 { return t.Links[j].Power * delay(j) }
	worst := ranking[int]{limit: limit}
	for j := range r.Flows {
		if p := price(j); p > 0 && vec.Finite(p) {
			worst.add(j, p)
		}
	}
	return worst.fill(Table{
		Title:  "Most congested links",
		Note:   "The price is the delay that one more traveller on the link causes all the others.",
		Header: []string{"link", "from", "to", "flow", "capacity", "travel time", "price"}, Labels: 3,
	}, func(j int) []string {
		l := t.Links[j]
		return withFigures([]string{strconv.Itoa(j + 1), t.NodeName(l.From), t.NodeName(l.To)},
			r.Flows[j], l.Capacity, r.TravelTimes[j], price(j))
	})
}
