package sweep

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/dikin-go/dikin/model/commodity"
	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/tr"
)

func commoditySubject(base *commodity.Problem) (*subject, error) {
	if err := base.Validate(); err != nil {
		return nil, err
	}
	untitled, net := *base, *base.Network
	untitled.Network, net.Name = &net, ""
	classes := classesOf(base.Classes, func(c commodity.Class) string { return c.Name },
		base.Demands, func(d commodity.Demand) string { return d.Class })
	s := &subject{data: &untitled, arcs: arcsOf(base.Network, classes), maximize: base.GreatestShare, strands: base.SkipUnrouted}
	endsOf := func(d *commodity.Demand) ends { return ends{d.Origin, d.Destination} }
	pairs := indexEdges("pair", s.arcs.nodes, classes, len(base.Demands), func(k int) ends { return endsOf(&base.Demands[k]) })
	s.newCopy = func() workingCopy {
		p, costs := copyCommodities(base, classes)
		demands := pairList[commodity.Demand]{
			entries: &p.Demands, index: pairs, endsOf: endsOf,
			parts: func(d *commodity.Demand) (*float64, string) { return &d.Amount, d.Class },
			between: func(e ends, class string) commodity.Demand {
				return commodity.Demand{Origin: e.from, Destination: e.to, Class: class}
			},
		}
		e := editor{Demand: demands.setDemand, Penalty: penaltyRule(demands.list())}
		addArcRules(e, arcList(base.Network, p.Network, costs, s.arcs, func(j int) error {
			return validateShared(p, costs, j)
		}), s.arcs)
		addHubRules(e, p.Network, s.arcs.nodes)
		return workingCopy{e, func(ctx context.Context, settings *tr.Settings) (*answer, error) {
			r, err := p.Solve(ctx, settings)
			if err != nil {
				return nil, err
			}
			a := newAnswer(&r.Result, r.WarmStart())
			if r.Unmet != nil || p.SkipUnrouted {
				a.unmet = 0
			}
			for _, unmet := range r.Unmet {
				a.unmet += unmet
			}
			return a, nil
		}}
	}
	return s, nil
}

// copyCommodities gives every class a cost for every arc.
func copyCommodities(base *commodity.Problem, classes *names) (p *commodity.Problem, costs byClass) {
	p = new(*base)
	p.Network, p.Demands, p.Classes = p.Network.Clone(), slices.Clone(p.Demands), slices.Clone(p.Classes)
	_, arcs := p.Network.Dims()
	for k := range classes.count {
		if k == len(p.Classes) {
			p.Classes = append(p.Classes, commodity.Class{Name: classes.of(k)})
		}
		p.Classes[k].Costs = costs.add(p.Classes[k].Costs, arcs)
	}
	return p, costs
}

func penaltyRule(demands list[commodity.Demand]) rule {
	set := demands.rule(func(d *commodity.Demand, c *Change) {
		penalty := math.Inf(1)
		if d.Optional {
			penalty = d.Penalty
		}
		penalty = c.ofCost(penalty)
		if d.Optional, d.Penalty = true, penalty; penalty >= network.Unlimited {
			d.Optional, d.Penalty = false, 0
		}
	})
	return func(c *Change, s *Scenario) (edit, error) {
		if c.Value < 0 {
			return edit{}, fmt.Errorf("a penalty is 0 or more, and %g would make it a reward", c.Value)
		}
		return set(c, s)
	}
}

// validateShared checks an arc that commodities share. Only a problem can say whether a curve makes up for a negative
// cost, so one that has just this arc is asked.
func validateShared(p *commodity.Problem, costs byClass, j int) error {
	a := p.Network.Arc(j)
	own := costs.get(j, a.Cost).own
	if err := p.Network.ValidateArc(j); err != nil || a.Cost >= 0 && !slices.ContainsFunc(own, func(c float64) bool { return c < 0 }) {
		return err
	}
	alone := commodity.Problem{Network: network.NewNumbered(2), Classes: slices.Clone(p.Classes)}
	a.From, a.To, a.Lower = 0, 1, 0
	alone.Network.AddArc(a)
	for k := range own {
		alone.Classes[k].Costs = own[k : k+1]
	}
	return cause(alone.Validate())
}

// cause returns an error without the places that were put before it, which mean nothing for a problem of one arc.
func cause(err error) error {
	for errors.Unwrap(err) != nil {
		err = errors.Unwrap(err)
	}
	return err
}
