package ledger

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/dikin-go/dikin/model/internal/routing/mcf"
	"github.com/dikin-go/dikin/model/internal/routing/routeset"
	"github.com/dikin-go/dikin/model/internal/routing/verify"
	"github.com/dikin-go/dikin/tr"
)

// SetAside does what a solve would do with pairs that have no route, and returns those that it sets aside.
func (l *Ledger) SetAside(ctx context.Context, v verify.Verifier) (pairs []int, err error) {
	if l.Problem.SkipUnrouted {
		pairs, err = v.Unrouted(ctx)
		l.Problem.SetAside(pairs)
	}
	return pairs, err
}

// Check is [verify.Verifier.Check] for a claim whose flows are the model's. The Column of a [*tr.ClaimError] is the
// model's too. With routes, any part of the flows but Total may be missing.
func (l *Ledger) Check(ctx context.Context, v verify.Verifier, claim verify.Claim, f Flows, tolerance float64) (*mcf.Answer, error) {
	aside, err := l.SetAside(ctx, v)
	if err != nil {
		return nil, err
	}
	if claim.Flows = f.Total; !l.isPlain() && len(f.Total) > 0 && claim.Status != tr.Infeasible && claim.Status != tr.Unbounded {
		claim.Load, err = l.checkedLoad(v, claim.Routes, f, tolerance)
		if _, refuted := errors.AsType[*tr.ClaimError](err); refuted {
			return mcf.NewAnswer(claim.Status, ""), err
		} else if err != nil {
			return nil, fmt.Errorf("%s: %w", v.Model, err)
		}
	}
	a, err := v.Check(ctx, claim, tolerance)
	if flaw, ok := errors.AsType[*tr.ClaimError](err); ok && flaw.Column >= 0 {
		flaw.Column = l.source(flaw.Column)
	}
	if a != nil && a.X != nil {
		a.Unrouted = aside
	}
	return a, err
}

func (l *Ledger) checkedLoad(v verify.Verifier, packed *tr.Result, f Flows, tolerance float64) (mcf.Load, error) {
	if err := l.CheckSizes(f, packed == nil); err != nil {
		return mcf.Load{}, err
	}
	c := checker{l, v, f, tolerance}
	if err := cmp.Or(c.checkParts(), c.checkClasses(), c.checkUnmet()); err != nil {
		return mcf.Load{}, err
	}
	if packed == nil {
		return l.Load(f), nil
	}
	routes, _, err := routeset.Unpack(nil, l.Problem, packed)
	if err != nil {
		return mcf.Load{}, err
	}
	load := routes.Load()
	return load, c.compare(l.Flows(load.Flows, routes))
}

// CheckSizes returns an error unless each part of the flows has its size or is missing. If they must be whole, none
// that the problem needs may be missing.
func (l *Ledger) CheckSizes(f Flows, whole bool) error {
	if whole && l.Turns {
		return errors.New("the flows on links do not tell the turns that they take, so this needs the routes")
	}
	type part struct {
		name      string
		got, want int
		needed    bool
	}
	penalized := slices.ContainsFunc(l.Problem.Pairs, func(p mcf.Pair) bool { return p.Optional && !p.Aside })
	parts := []part{
		{"flows", len(f.Total), l.Arcs, true}, {"reverse flows", len(f.Reverse), l.Arcs, whole && l.hasReverses()},
		{"unmet demands", len(f.Unmet), len(l.entries), whole && penalized},
	}
	for _, c := range l.classes {
		needed := whole && len(l.Problem.Classes) > 0 || len(f.ByClass) > 0
		parts = append(parts, part{fmt.Sprintf("flows of the class %q", c.name), len(f.ByClass[c.name]), l.Arcs, needed})
	}
	for _, p := range parts {
		if p.got != p.want && (p.got > 0 || p.needed) {
			return fmt.Errorf("there are %d %s, want %d", p.got, p.name, p.want)
		}
	}
	return nil
}

// checker finds the flaws in flows that have the right sizes.
type checker struct {
	*Ledger
	words     verify.Verifier
	flows     Flows
	tolerance float64
}

func (c checker) blame(arc int, format string, args ...any) error {
	return c.words.Blame(arc, tr.Optimal, format, args...)
}

// within reports whether a part lies from 0 to its whole.
func (c checker) within(part, whole float64) bool { return part >= 0 && part <= whole*(1+c.tolerance) }

func (c checker) differ(a, b, size float64) bool { return !(math.Abs(a-b) <= c.tolerance*size) }

func (c checker) checkParts() error {
	f := c.flows
	for j, x := range f.Total {
		if !c.within(x, math.MaxFloat64/2) {
			return c.blame(j, "has the flow %g", x)
		}
		if len(f.Reverse) > 0 && !c.within(f.Reverse[j], x) {
			return c.blame(j, "has the flow %g, of which %g runs backwards", x, f.Reverse[j])
		}
	}
	return nil
}

func (c checker) checkClasses() error {
	f := c.flows
	for j := 0; j < c.Arcs && len(f.ByClass) > 0; j++ {
		var sum float64
		for _, class := range c.classes {
			units, tolls := f.ByClass[class.name][j], c.Problem.Class(class.group).Tolls
			if units < 0 || units > 0 && tolls != nil && math.IsInf(tolls[j], 1) {
				return c.blame(j, "cannot carry %g of the class %q", units, class.name)
			}
			sum += class.size * units
		}
		if c.differ(sum, f.Total[j], f.Total[j]) {
			return c.blame(j, "has the flow %.12g, and its classes add up to %.12g", f.Total[j], sum)
		}
	}
	return nil
}

func (c checker) checkUnmet() error {
	for k, units := range c.flows.Unmet {
		e, most := c.entries[k], 0.0
		if e.pair >= 0 && c.Problem.Pairs[e.pair].Optional {
			most = e.amount
		}
		if !c.within(units, most) {
			return verify.Refute(tr.Optimal, "%g is left unmet %s, where at most %g may be", units,
				c.words.Between(e.origin, e.destination), most)
		}
	}
	return nil
}

// compare takes what the claim's routes carry. Where the engine cannot tell demands apart, any division will do.
func (c checker) compare(carried Flows) error {
	f := c.flows
	claimed, routed := c.byGroup(f.ByClass), c.byGroup(carried.ByClass)
	for j, x := range f.Total {
		size := x + carried.Total[j]
		if c.differ(x, carried.Total[j], size) {
			return c.blame(j, "has the flow %.12g, and its routes carry %.12g", x, carried.Total[j])
		}
		if len(f.Reverse) > 0 && carried.Reverse != nil && c.differ(f.Reverse[j], carried.Reverse[j], size) {
			return c.blame(j, "has the reverse flow %.12g, and its routes carry %.12g", f.Reverse[j], carried.Reverse[j])
		}
		for g := 0; g < len(claimed) && len(f.ByClass) > 0 && carried.ByClass != nil; g++ {
			if c.differ(claimed[g][j], routed[g][j], size) {
				return c.blame(j, "has other flows by class than its routes carry")
			}
		}
	}
	if len(f.Unmet) == 0 {
		return nil
	}
	pairs, stated, left := c.Problem.Pairs, c.byPair(f.Unmet), c.byPair(carried.Unmet)
	var miss, demand float64
	for k, p := range pairs {
		if miss, demand = miss+stated[k]-left[k], demand+p.Demand; k+1 < len(pairs) && p.SameTrip(pairs[k+1]) {
			continue
		}
		if c.differ(miss, 0, demand) {
			return verify.Refute(tr.Optimal, "the unmet demand %s is %.12g away from what the routes leave",
				c.words.Between(p.Origin, p.Destination), math.Abs(miss))
		}
		miss, demand = 0, 0
	}
	return nil
}
