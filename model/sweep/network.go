package sweep

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/tr"
)

func networkSubject(base *network.Network, unbalanced bool) (*subject, error) {
	if err := base.Validate(); err != nil {
		return nil, err
	}
	untitled := *base
	untitled.Name = ""
	_, _, maximize := base.Terminals()
	_, _, sends := base.LeastCostTerminals()
	s := &subject{data: &untitled, maximize: maximize, arcs: arcsOf(base)}
	constraints := base.Constraints()
	limits := indexNames("limit", len(constraints), func(k int) string { return constraints[k].Name })
	s.newCopy = func() workingCopy {
		net, e := base.Clone(), editor{}
		arcs := arcList(base, net, s.arcs, net.ValidateArc)
		addArcRules(e, arcs)
		e[Lower] = arcs.rule(func(a *arc, c *Change) { a.Lower = c.of(a.Lower) })
		addSupplyRules(e, net, s.arcs.nodes)
		addRowRules(e, limitList(net, limits), limits.describe)
		return workingCopy{e, func(ctx context.Context, settings *tr.Settings) (*answer, error) {
			net := net
			if unbalanced {
				net = net.Clone()
				net.RelaxImbalance()
			}
			r, err := net.Solve(ctx, settings)
			if err != nil {
				return nil, err
			}
			a := newAnswer(&r.Result, r.WarmStart())
			if sends {
				a.sent = r.Sent
			}
			return a, nil
		}}
	}
	return s, nil
}

func arcsOf(net *network.Network) *edges {
	nodes, count := net.Dims()
	arcs := indexEdges("arc", &names{"node", nodes, net.NodeName, net.Lookup}, count, func(j int) ends {
		a := net.Arc(j)
		return ends{a.From, a.To}
	})
	arcs.twoWay = net.TwoWay
	return arcs
}

type arc struct {
	network.Arc
	twoWay bool
}

func arcList(base, net *network.Network, index *edges, validate func(arc int) error) list[arc] {
	return list[arc]{
		find: index.find,
		get:  func(j int) arc { return arc{net.Arc(j), net.TwoWay(j)} },
		set:  func(j int, a arc) { net.SetArc(j, a.Arc) },
		check: func(j int) error {
			err := validate(j)
			if err == nil {
				return nil
			}
			a := net.Arc(j)
			flow := span{a.Lower, a.Capacity}
			if math.IsInf(a.Cost, 1) {
				flow = flow.closed()
			}
			// A capacity below 0 on an arc that never runs backwards is a slip, or meant for no limit.
			if flow.lower > flow.upper && (a.Capacity >= 0 || min(a.Lower, base.Arc(j).Lower) < 0) && !net.TwoWay(j) {
				return flow.check(func() string { return "the flow on " + index.describe(j) })
			}
			return fmt.Errorf("%s: %w", index.describe(j), err)
		},
	}
}

func addArcRules(e editor, arcs list[arc]) {
	e[Cost] = arcs.rule(func(a *arc, c *Change) { a.Cost = c.ofCost(a.Cost) })
	e[Capacity] = arcs.rule(func(a *arc, c *Change) {
		if a.Capacity = c.of(a.Capacity); a.twoWay {
			a.Lower = 0 // which, like any other valid one, leaves the capacity to hold both ways
		}
	})
	e[Close] = arcs.rule(func(a *arc, _ *Change) {
		flow := span{a.Lower, a.Capacity}.closed()
		a.Lower, a.Capacity = flow.lower, flow.upper
	})
}

func addSupplyRules(e editor, net *network.Network, index *names) {
	nodes := supplyList(net, index)
	e[MinSupply], e[MaxSupply] = nodes.rule(setLower), nodes.rule(setUpper)
	consumes := func(node int) bool {
		r := nodes.get(node)
		return r.lower < 0 && r.upper <= 0
	}
	e[Supply] = func(c *Change, s *Scenario) (edit, error) {
		items, err := nodes.find(c)
		if err != nil {
			return edit{}, err
		}
		// Otherwise a factor for all supplies and one for all demands would both apply to the demands.
		if c.Name == "" && slices.ContainsFunc(s.Changes, func(c Change) bool { return c.What == Demand && c.Name == "" }) {
			items = slices.DeleteFunc(items, consumes)
		}
		return nodes.edit(items, func(r *span) { *r = c.ofRange(*r) }), nil
	}
	e[Demand] = func(c *Change, _ *Scenario) (edit, error) {
		items, err := nodes.find(c)
		if err != nil {
			return edit{}, err
		}
		if c.Name == "" || c.Multiply {
			items = slices.DeleteFunc(items, func(node int) bool { return !consumes(node) })
		}
		if len(items) == 0 && c.Name != "" {
			return edit{}, fmt.Errorf("node %q has no demand to multiply", c.Name)
		} else if len(items) == 0 {
			return edit{}, errors.New("no node has a demand")
		} else if c.Value < 0 {
			return edit{}, fmt.Errorf("a demand is 0 or more, and %g would make it a supply", c.Value)
		}
		asSupply := *c
		if !c.Multiply {
			asSupply.Value = 0 - c.Value
		}
		return nodes.edit(items, func(r *span) { *r = asSupply.ofRange(*r) }), nil
	}
}

func supplyList(net *network.Network, index *names) list[span] {
	source, sink, hasTerminals := net.Terminals()
	if !hasTerminals {
		source, sink, hasTerminals = net.LeastCostTerminals()
	}
	get := func(i int) (r span) {
		r.lower, r.upper = net.SupplyRange(i)
		return r
	}
	return list[span]{
		find: index.find, get: get,
		set: func(i int, r span) { net.SetSupplyRange(i, r.lower, r.upper) },
		check: func(i int) error {
			r := get(i)
			if hasTerminals && (i == source || i == sink) && r.lower != r.upper {
				return fmt.Errorf("%s is the source or the sink, and cannot have a range of supply", index.describe(i))
			}
			return r.check(func() string { return "the supply of " + index.describe(i) })
		},
	}
}

func limitList(net *network.Network, index *names) list[span] {
	get := func(k int) span {
		c := net.Constraints()[k]
		return span{c.Lower, c.Upper}
	}
	return list[span]{
		find: index.find, get: get,
		set: func(k int, r span) { net.SetLimits(k, r.lower, r.upper) },
		check: func(k int) error {
			return get(k).check(func() string { return "the sum for " + index.describe(k) })
		},
	}
}
