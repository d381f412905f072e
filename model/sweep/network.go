package sweep

import (
	"context"
	"errors"
	"fmt"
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
	s := &subject{data: &untitled, maximize: maximize, arcs: arcsOf(base, indexNames("class", 0, nil))}
	constraints := base.Constraints()
	// With these it is a general linear program. Any other network has its tree, or gains nothing from an active set.
	s.needsBasis = len(constraints) > 0 || slices.Contains(base.Extensions(), "gains")
	limits := indexNames("limit", len(constraints), func(k int) string { return constraints[k].Name })
	s.newCopy = func() workingCopy {
		net, e := base.Clone(), editor{}
		arcs := arcList(base, net, nil, s.arcs, net.ValidateArc)
		addArcRules(e, arcs, s.arcs)
		addHubRules(e, net, s.arcs.nodes)
		e[Lower] = arcs.rule(func(a *arc, c *Change) { a.Lower = c.of(a.Lower) })
		addSupplyRules(e, net, s.arcs.nodes)
		addRowRules(e, limitList(net, limits), limits.describe)
		if base.Extensions() != nil { // a hub or a two-way arc rules out some signs of bounds elsewhere
			for _, what := range []What{Lower, RHS, RowLower, RowUpper} {
				e[what] = e[what].checking(net.Validate)
			}
		}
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
