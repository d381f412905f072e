package problem

import (
	"context"
	"errors"
	"fmt"
	"math"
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
	return t.answer(t.Network.Solve(ctx, settings))
}

// Verify implements [Problem].
func (t Traffic) Verify(ctx context.Context, claim *solution.File, tolerance float64) (*Answer, error) {
	a, err := t.answer(t.VerifyRoutes(ctx, &claim.Result, claim.ByOrigin, tolerance))
	if flaw, ok := errors.AsType[*tr.ClaimError](err); ok && flaw.Column >= 0 {
		l := t.Links[flaw.Column] // counted from 1, as in the file
		flaw.Place = fmt.Sprintf("link %d, from %d to %d,", flaw.Column+1, l.From, l.To)
	}
	return a, err
}

func (t Traffic) answer(r *traffic.Result, err error) (*Answer, error) {
	if r == nil {
		return nil, err
	}
	return &Answer{
		File: solution.ForTraffic(t.Network, r), RelativeGap: &r.RelativeGap,
		Picture: func() *Picture { return t.picture(r) },
		Evidence: func(limit int) []Table {
			if r.Flows != nil {
				return t.congested(r, limit)
			}
			return unrouted(r.Unrouted, limit)
		},
	}, err
}

func unrouted(trips []traffic.Trip, limit int) []Table {
	return ranked(trips, limit, func(t traffic.Trip) float64 { return t.Volume }).fill(
		Table{Title: "Trips without a route", Header: []string{"origin", "destination", "trips"}, Labels: 2},
		func(t traffic.Trip) []string {
			return []string{strconv.Itoa(t.Origin), strconv.Itoa(t.Destination), Figure(t.Volume)}
		})
}

func (t Traffic) congested(r *traffic.Result, limit int) []Table {
	// delay is the part of a link's time that its flow causes.
	delay := func(j int) float64 {
		l := t.Links[j]
		return l.FreeFlowTime * l.B * math.Pow(r.Flows[j]/l.Capacity, l.Power)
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
		return withFigures([]string{strconv.Itoa(j + 1), strconv.Itoa(l.From), strconv.Itoa(l.To)},
			r.Flows[j], l.Capacity, r.TravelTimes[j], price(j))
	})
}
